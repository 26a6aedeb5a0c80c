"""Counting a graph's edges by class, one batch at a time."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.checking.statistic import Statistic
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, word
from edgerain.core.values.batch import Batch, Hyperedges


class ClassCounts:
    """A running count of a graph's edges in each of some classes, such as ranges of edge weight."""

    def __init__(self, classes: EdgeClasses) -> None:
        self._classes = classes
        # Row 0 counts all entries. Row 1 counts those with src <= dst, which are the edges of a
        # file that lists each edge at both ends.
        self._counts = np.zeros((2, len(classes.names)), np.int64)

    def add(self, batch: Batch | Hyperedges) -> None:
        """Add each edge of a batch to the count of its class. The ids must be in range."""
        found = self._classes.classify(batch)
        src, dst = (found, found) if isinstance(batch, Hyperedges) else (batch.src, batch.dst)
        _count_classes(found, src, dst, self._counts)

    def statistics(self, mirrored: bool) -> Iterator[Statistic]:
        """Yield the count of each class in which any edges were seen or expected.

        `mirrored` says that the file lists each edge at both of its ends.
        """
        classes = self._classes
        for k, seen in enumerate(self._counts[int(mirrored)].tolist()):
            mean, error = float(classes.means[k]), float(classes.errors[k])
            # For a given mean, the variance is largest when all pairs are equally likely.
            share = mean / classes.most[k] if classes.most is not None and mean else 0.0
            variance = mean * max(1 - float(share), 0.0) + error
            if seen or mean:
                yield Statistic(classes.test, classes.names[k], seen, mean, variance, 1, error)


@kernel
def _count_classes(classes: Ints, src: Ints, dst: Ints, counts: Ints) -> None:
    """Add 1 to `counts[0, classes[k]]` for each edge k, and to row 1 too if src <= dst."""
    for k in range(len(classes)):
        counts[0, word(classes[k])] += 1
        counts[1, word(classes[k])] += src[k] <= dst[k]
