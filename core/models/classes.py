"""The classes of edges that models with rates give to `check`: by their ends, and by time.

Expectations are sums over levels. A level is a range of weights so narrow that they can all be
taken as their mean. Nothing here decides an edge.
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
    """All ordered pairs of vertices, grouped by the narrow levels of their two weights."""

    rates: Rates
    loops: bool  # whether a vertex is also paired with itself

    def by_weight(self, edges_at: RateFunction, simple: bool) -> EdgeClasses:
        """Return a class of edges for each two classes of weight.

        `edges_at` gives a pair's expected edges from its rate. `simple` says that a pair has at
        most one edge.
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
        """Return the expected number of edges, if `edges_at` gives a pair's from its rate."""
        rates, pairs = self._by_rate
        return float((edges_at(rates) * pairs).sum()) * len(self.rates.sides) / 2

    @property
    def error(self) -> float:
        """A bound on the relative error that comes from taking each level's weights as equal.

        A law with a corner, such as Chung-Lu, is off by an eighth of a level's width at most.
        """
        return 2.0 ** (self._shift - 52) / 4

    @cached_property
    def _shift(self) -> int:
        """The number of a weight's low bits to ignore, so that no side has too many levels."""
        shift = LEVEL_SHIFT
        for side in self.rates.sides:
            while len(levels_of(side, shift)[0].values) > _MOST_LEVELS:
                shift += 1
        return shift

    @cached_property
    def _levels(self) -> list[tuple[Weights, Ints]]:
        """For each side, its levels as runs, and the level of each of its original runs."""
        return [levels_of(side, self._shift) for side in self.rates.sides]

    @cached_property
    def _matrices(self) -> tuple[Floats, Floats]:
        """The rate and the number of ordered pairs for each two levels, as two matrices."""
        (rows, row), (columns, column) = self._levels[0], self._levels[-1]
        pairs = np.multiply.outer(rows.lengths().astype(np.float64), columns.lengths())
        if not (self.loops or self.rates.bipartite):
            own, counts = row * pairs.shape[1] + column, self.rates.sides[0].counts
            pairs -= np.bincount(own, counts, pairs.size).reshape(pairs.shape)
        low, high = (each.outer(rows.values, columns.values) for each in (np.minimum, np.maximum))
        return low * (high / self.rates.total), pairs

    @cached_property
    def _by_rate(self) -> tuple[Floats, Floats]:
        """The mean rate and the number of ordered pairs in each narrow range of rates."""
        rates, pairs = (each[self._matrices[1] > 0] for each in self._matrices)
        if not len(rates):
            return rates, pairs
        level = levels_of(Weights(rates), LEVEL_SHIFT - 2)[1]
        counts = np.bincount(level, pairs).astype(np.float64)
        return np.bincount(level, rates * (pairs / counts[level])).astype(np.float64), counts


def pair_totals(ordered: Floats, undirected: bool) -> Floats:
    """Turn a matrix of sums over ordered pairs into one sum for each class of `between`.

    The matrix has a row and a column for each class of vertices. If `undirected`, it counts every
    pair in both orders.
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
    """Return a class of edges for each two classes of vertices.

    For each side, `of_id` gives every vertex's class, and `titles` names the classes. `ordered`
    holds the expected edges from each class to each other, summed over ordered pairs, and `error`
    is their relative error.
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
