"""The classes in which `check` counts edges, by the weights of their ends and by their times.

Each class has an expected number of edges. To compute those quickly, vertices are grouped into
levels, which are ranges of weight so narrow that each weight can be replaced by its level's mean.
Nothing here affects which edges are drawn.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from edgerain.core.checking.classes import EdgeClasses, span, weight_classes
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.times import round_down
from edgerain.core.values.arrays import Bytes, Floats, Ints, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.wording import figure
from edgerain.core.weights.pair_sums import RateFunction
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import LEVEL_SHIFT, Weights, levels_of

_MOST_LEVELS = 1500
_PAIR_CLASSES = 12  # the most classes of positive weight on each side
_TIME_CLASSES = 16


@dataclass(frozen=True, eq=False)
class PairLevels:
    """All ordered pairs of vertices, grouped so that sums over them are quick.

    Vertices of nearly equal weight form a level, and all pairs between two levels are taken to have
    the same rate, which is their expected number of edges in a multigraph.
    """

    rates: Rates
    loops: bool  # whether a vertex is also paired with itself

    def by_weight(self, edges_at: RateFunction, simple: bool) -> EdgeClasses:
        """Sort vertices into ranges of weight, and return a class of edges for each two ranges.

        `edges_at` turns a pair's rate x y / L into its expected number of edges. `simple` says that
        a pair has at most one edge.
        """
        of_id, titles, members = [], [], []
        for side, (levels, level) in zip(self.rates.sides, self._levels, strict=True):
            classes = weight_classes(levels.values, _PAIR_CLASSES, self._shift)
            of_run, count = classes[level], classes.max() + 1
            of_id.append(np.repeat(of_run, side.lengths()))
            titles.append([f"weight {span(side.values[of_run == k])}" for k in range(count)])
            members.append(np.eye(count)[classes])
        rates, pairs = self._matrices
        means, most = (
            members[0].T @ each @ members[-1] for each in (edges_at(rates) * pairs, pairs)
        )
        found = between("pairs", self.rates, of_id, titles, means, self.error)
        return found._replace(most=pair_totals(most, len(of_id) == 1)) if simple else found

    def edges(self, edges_at: RateFunction) -> float:
        """Return the expected number of edges in the graph.

        `edges_at` turns a pair's rate x y / L into its expected number of edges.
        """
        rates, pairs = self._by_rate
        return float((edges_at(rates) * pairs).sum()) * len(self.rates.sides) / 2

    @property
    def error(self) -> float:
        """A bound on the relative error that comes from treating nearly equal weights as equal.

        The worst case is a probability with a kink, such as Chung-Lu's min(rate, 1). That is off by
        at most an eighth of the relative width of a group of weights.
        """
        return 2.0 ** (self._shift - 52) / 4

    @cached_property
    def _shift(self) -> int:
        """How many low bits of a float to ignore when grouping weights, so that groups are few."""
        shift = LEVEL_SHIFT
        for side in self.rates.sides:
            while len(levels_of(side, shift)[0].values) > _MOST_LEVELS:
                shift += 1
        return shift

    @cached_property
    def _levels(self) -> list[tuple[Weights, Ints]]:
        """The groups of nearly equal weights, for each list of weights (there are one or two).

        Each item has the groups' mean weights and sizes, and the group of each original value.
        """
        return [levels_of(side, self._shift) for side in self.rates.sides]

    @cached_property
    def _matrices(self) -> tuple[Floats, Floats]:
        """Two matrices with a row and a column for each group of nearly equal weights.

        The first holds the rate x y / L of a pair between two groups, and the second the number of
        such ordered pairs.
        """
        (rows, row), (columns, column) = self._levels[0], self._levels[-1]
        pairs = np.multiply.outer(rows.lengths().astype(np.float64), columns.lengths())
        if not (self.loops or self.rates.bipartite):
            own, counts = row * pairs.shape[1] + column, self.rates.sides[0].counts
            pairs -= np.bincount(own, counts, pairs.size).reshape(pairs.shape)
        low, high = (each.outer(rows.values, columns.values) for each in (np.minimum, np.maximum))
        return low * (high / self.rates.total), pairs

    @cached_property
    def _by_rate(self) -> tuple[Floats, Floats]:
        """The pairs grouped by nearly equal rates x y / L: each group's mean rate, and its size."""
        rates, pairs = (each[self._matrices[1] > 0] for each in self._matrices)
        if not len(rates):
            return rates, pairs
        level = levels_of(Weights(rates), LEVEL_SHIFT - 2)[1]
        counts = np.bincount(level, pairs).astype(np.float64)
        return np.bincount(level, rates * (pairs / counts[level])).astype(np.float64), counts


def pair_totals(ordered: Floats, undirected: bool) -> Floats:
    """Flatten a matrix of sums over ordered pairs, to one sum for each two classes of vertices.

    The matrix has a row and a column for each class of vertices, and the result is in the order of
    the edge classes that `between` returns. If `undirected`, the matrix counts every pair in both
    orders, and the result counts it once.
    """
    if undirected:
        return (ordered - np.diag(np.diag(ordered)) / 2)[np.triu_indices(len(ordered))]
    return ordered.ravel()


def between(
    test: str,
    rates: Rates,
    of_id: list[Bytes],
    titles: list[list[str]],
    ordered: Floats,
    error: float,
) -> EdgeClasses:
    """Return a class of edges for each two classes of vertices, with its expected count.

    Args:
        test: The name under which `check` reports these classes.
        rates: The weights, which tell whether the graph is directed or bipartite.
        of_id: Every vertex's class. A directed or bipartite graph has two such arrays, for an
            edge's first and second end.
        titles: The names of the classes, with one list for each array of `of_id`.
        ordered: The expected edges from each class to each other, summed over ordered pairs.
        error: The relative error of those expectations.
    """
    undirected, shape = len(of_id) == 1, ordered.shape
    firsts, seconds = np.triu_indices(shape[0]) if undirected else np.indices(shape).reshape(2, -1)
    word_between = "to" if rates.directed else "with"
    names = [
        f"{titles[0][a]} {word_between} {titles[-1][b]}"
        for a, b in zip(firsts, seconds, strict=True)
    ]
    offset = shape[0] if rates.bipartite else 0
    table = np.zeros((max(shape) + offset,) * 2, np.int64)
    table[firsts, seconds + offset] = np.arange(len(names))
    if not rates.directed:
        table[seconds + offset, firsts] = np.arange(len(names))
    if rates.bipartite:
        of_id = [np.concatenate([of_id[0], of_id[1] + np.uint8(offset)])]

    def classify(batch: Batch | Hyperedges) -> Ints:
        assert isinstance(batch, Batch)
        found = np.empty(len(batch), np.int64)
        _look_up(batch.src, batch.dst, of_id[0], of_id[-1], table, found)
        return found

    means = pair_totals(ordered, undirected)
    return EdgeClasses(test, names, means, error * means, classify)


def by_time(
    edges_before: Callable[[float], float],
    end: float,
    error: float,
    ticks: float = 0.0,
    estimate: Callable[[float], float] | None = None,  # a quicker `edges_before`, to place spans
) -> EdgeClasses:
    """Return spans of time from 0 to `end` as classes, each expecting about as many edges.

    `edges_before(t)` is the expected number of edges before the time t, with the relative `error`.
    If `ticks` is not 0, times are written as whole ticks, that many to a unit of time.
    """
    total, marks = edges_before(end), []
    for share in np.arange(1, _TIME_CLASSES) / _TIME_CLASSES:
        low, high = np.log(1e-22), np.log(max(end, 1e-22))
        for _ in range(20):
            middle = (low + high) / 2
            is_early = (estimate or edges_before)(np.exp(middle)) < share * total
            low, high = (middle, high) if is_early else (low, middle)
        marks.append(float(np.exp(high)))
    # Written times are rounded down. That moves none across a mark which can itself be written.
    written = np.unique([np.ceil(mark * ticks) if ticks else round_down(mark) for mark in marks])
    written = written[written / (ticks or 1.0) < end]
    through = np.array([*(edges_before(mark / (ticks or 1.0)) for mark in written), total])
    times = [0.0, *written, end * (ticks or 1.0)]
    names = [f"time {figure(start)} to {figure(stop)}" for start, stop in pairwise(times)]
    means = np.maximum(np.diff(through, prepend=0.0), 0.0)
    return EdgeClasses("times", names, means, error * means, partial(_span_of_time, written))


def _span_of_time(marks: Floats, batch: Batch | Hyperedges) -> Ints:
    assert isinstance(batch, Batch)
    return np.searchsorted(marks, batch.time, "right")


@kernel
def _look_up(src: Ints, dst: Ints, first: Bytes, second: Bytes, table: Ints, found: Ints) -> None:
    """Set `found[k]` to the entry of `table` for the classes of edge k's two ends."""
    for k in range(len(src)):
        prefetch(second, dst[min(k + 32, len(dst) - 1)])
        found[k] = table[first[word(src[k])], second[word(dst[k])]]
