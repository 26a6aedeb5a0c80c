"""The tests of each vertex's degree inside its community and outside it."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.checking.classes import DegreeParts, span, weight_classes
from edgerain.core.checking.form import ObservedGraph
from edgerain.core.checking.statistic import Statistic
from edgerain.core.values.arrays import Floats, Ints

_CLASSES = 24
# This share of each mean is added to its variance, as a smaller variance may be lost in rounding.
_VARIANCE_FLOOR = 1e-6


class OuterDegrees:
    """The number of each vertex's edges that leave its community, counted a batch at a time."""

    def __init__(self, parts: DegreeParts) -> None:
        self._parts = parts
        self._ends = np.zeros(len(parts.means[0]) * parts.copies, np.int64)

    def add(self, src: Ints, dst: Ints) -> None:
        """Count those of these edges that join two communities."""
        crossing = self._parts.crosses(src, dst)
        for ids in (src, dst):
            np.add.at(self._ends, ids[crossing], 1)

    def statistics(self, read: ObservedGraph) -> Iterator[Statistic]:
        """Yield statistics of the degrees inside the vertices' communities, and then outside them.

        They are the sum in each class of expected degree, and the degree of the vertex that is
        furthest from its expectation. If the graph repeats each vertex of its input, there is also
        the furthest sum over one vertex's copies.
        """
        parts, outer = self._parts, self._ends // (1 + read.mirrored)
        copies, step = parts.copies, 1 + read.shape.multi
        for kind, seen, means, variances in zip(
            ("inner", "outer"),
            (read.degrees()[0] - outer, outer),
            parts.means,
            parts.variances,
            strict=True,
        ):
            test, variances = f"{kind} degrees", variances + _VARIANCE_FLOOR * means
            by_row = seen.reshape(-1, copies)
            sums, classes = by_row.sum(axis=1), weight_classes(means, _CLASSES)
            # An edge with both ends in one sum counts twice, and so four times in its variance.
            whole = means * copies, 2 * variances * copies
            for chosen in (classes == k for k in np.unique(classes)):
                mean, variance = (float(each[chosen].sum()) for each in whole)
                name = f"those who expect {span(means[chosen])}"
                yield Statistic(test, name, int(sums[chosen].sum()), mean, variance, 2)
            row, copy = _furthest(by_row, means, variances, step)
            name, own = f"vertex {row * copies + copy + read.first_id:,}", int(by_row[row, copy])
            figures = float(means[row]), float(variances[row]), step
            yield Statistic(test, name, own, *figures, furthest_of=len(seen))
            if copies > 1:
                row, _ = _furthest(sums[:, None], *whole, 2)
                name = f"the copies of vertex {row * copies + read.first_id:,}"
                figures = float(whole[0][row]), float(whole[1][row]), 2
                yield Statistic(test, name, int(sums[row]), *figures, furthest_of=len(sums))


def _furthest(seen: Ints, means: Floats, variances: Floats, step: int) -> tuple[int, int]:
    """Return the row and column of the count that is least likely by Bernstein's inequality.

    All counts in a row have that row's mean and variance. `step` is the most that one edge adds to
    a count.
    """
    off = np.maximum(seen.max(axis=1) - means, means - seen.min(axis=1))
    exponents = off * off / np.maximum(variances + step * off / 3, 1e-300)
    row = int(np.where((means == 0) & (off > 0), np.inf, exponents).argmax())
    return row, int(np.abs(seen[row] - means[row]).argmax())
