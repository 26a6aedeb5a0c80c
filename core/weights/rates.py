"""The rates of all pairs of vertices, and the expected degrees and edges that follow from them.

A pair's rate is the expected number of times that it is drawn. For weights x and y it is x y / L,
where L is the sum of one side's weights. A side is one list of weights; directed and bipartite
graphs have two. A run is consecutive vertices of equal weight, which are stored as one value.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.laws import CHUNG_LU, probabilities
from edgerain.core.weights.pair_sums import RateFunction, clipped_pair_sums, pair_sums
from edgerain.core.weights.runs import Weights, aligned

_RUNS_AT_ONCE = 2**16


@dataclass(frozen=True, eq=False)
class Rates:
    """A graph's weights, which give each pair its rate x y / L: how often it is drawn on average.

    A side is one list of weights. An undirected graph has one. A directed graph has two, its
    out-weights and its in-weights, which are cut into the same runs of consecutive vertices. A
    bipartite graph has one for each set of vertices. Two sides always have the same sum, L.
    """

    sides: tuple[Weights, ...]
    directed: bool = False
    speed: float = 1.0  # a factor on all rates, which saves making a scaled copy of the weights

    @staticmethod
    def of(*sides: Weights, directed: bool = False) -> Rates:
        """Return the rates for one list of weights, or for a directed or bipartite graph's two.

        Out-weights and in-weights are recut, so that index k means the same vertices in both.
        """
        return Rates(aligned(*sides) if directed else sides, directed)

    @property
    def bipartite(self) -> bool:
        return len(self.sides) == 2 and not self.directed

    @property
    def vertex_sets(self) -> tuple[Weights, ...]:
        """The weights of each separate set of vertices: two sets if bipartite, and otherwise one.

        For a directed graph these are the out-weights.
        """
        return self.sides[:1] if self.directed else self.sides

    @property
    def vertices(self) -> int:
        """The number of vertices in the graph."""
        return sum(side.vertices for side in self.vertex_sets)

    @property
    def total(self) -> float:
        """The divisor in a rate x y / total, which is L divided by `speed`.

        L is the sum of the first list of weights. If all weights are 0, L is taken as 1, so that
        dividing is always safe.
        """
        return (self.sides[0].total or 1.0) / self.speed

    @property
    def arrivals(self) -> float:
        """The expected number of pairs drawn, with loops and repeats: the multigraph's edges."""
        return self.sides[0].total * self.speed * len(self.sides) / 2

    @cached_property
    def possible_edges(self) -> int:
        """The number of pairs of different vertices that have a positive chance of an edge."""
        first, second = self.sides[0], self.sides[-1]
        if self.bipartite:
            return first.positive * second.positive
        loops = first.count_where((first.values > 0) & (second.values > 0))
        return (first.positive * second.positive - loops) * len(self.sides) // 2

    @cached_property
    def _has_a_pair(self) -> bool:
        """Whether any pair of different vertices has a positive chance of an edge.

        The first weights usually show such a pair, which saves a pass over the rest.
        """
        firsts = (Weights(side.values[:_RUNS_AT_ONCE]) for side in self.sides)
        return bool(Rates(tuple(firsts), self.directed).possible_edges or self.possible_edges)

    def with_values(self, values: list[Floats]) -> Rates:
        """Return the rates of the same vertices with new weights.

        `values[s][k]` replaces `sides[s].values[k]`, for all the vertices that share that weight.
        """
        sides = (Weights.of(v, side.counts) for v, side in zip(values, self.sides, strict=True))
        return Rates.of(*sides, directed=self.directed)

    def scaled(self, factor: float) -> Rates:
        """Return the rates with every weight, and therefore every rate, multiplied by `factor`."""
        return Rates.of(*(side.scaled(factor) for side in self.sides), directed=self.directed)

    def repeated(self, copies: int) -> Rates:
        """Return the rates of the graph in which each vertex becomes `copies` consecutive ones."""
        return Rates.of(*(side.repeated(copies) for side in self.sides), directed=self.directed)

    def one_copy(self, copies: int) -> Rates:
        """Undo `repeated`: keep one of every `copies` consecutive vertices."""
        return Rates(tuple(side.one_copy(copies) for side in self.sides), self.directed)

    def between(self, src: Ints, dst: Ints) -> Floats:
        """Return the rate x y / L of each pair of ids `src[k]` and `dst[k]`.

        An undirected loop has half the rate. Two ids on one side of a bipartite graph have rate 0.
        """
        first, second = self.sides[0], self.sides[-1]
        share = 1.0 if self.directed else np.where(src == dst, 0.5, 1.0)
        if self.bipartite:
            low, high = np.minimum(src, dst), np.maximum(src, dst) - first.vertices
            share = ((low < first.vertices) & (high >= 0)).astype(np.float64)
            src, dst = np.minimum(low, first.vertices - 1), np.maximum(high, 0)
        rates: Floats = first.at(src) * (second.at(dst) / self.total) * share
        return rates

    def degrees(self, law: int, side: int = 0, factor: float = 1.0) -> Floats:
        """Return the expected degrees in the simple graph, one for each of `sides[side].values`.

        `law` is a constant from `laws.py`, which selects the formula for the probability of an
        edge. Every rate is first multiplied by `factor`.
        """
        function = partial(probabilities, law)
        summer = clipped_pair_sums if law == CHUNG_LU else None
        return self.partner_sums(function, side, factor, summer)

    def all_degrees(self, law: int, factor: float = 1.0) -> list[Floats]:
        """Return the simple graph's expected degrees, as an array for each list of weights.

        Item `[s][k]` is for a vertex of weight `sides[s].values[k]`. `law` is a constant from
        `laws.py`, and every rate is first multiplied by `factor`.
        """
        return [self.degrees(law, side, factor) for side in range(len(self.sides))]

    def edges(self, law: int, factor: float = 1.0) -> float:
        """Return the simple graph's expected number of edges, with every rate times `factor`.

        `law` is a constant from `laws.py`, which selects the formula for the probability of an
        edge.
        """
        return self.over_pairs(self.degrees(law, 0, factor))

    def _scaled_in_same_runs(self, factor: float) -> Rates:
        """Multiply every weight by `factor`, without merging any neighbours that become equal."""
        return Rates(tuple(Weights(s.values * factor, s.counts) for s in self.sides), self.directed)

    def over_pairs(self, partner_sums: Floats) -> float:
        """Return the sum of a quantity over all pairs, given each vertex's sum over its own pairs.

        `partner_sums[k]` is that sum for a vertex of weight `sides[0].values[k]`. Expected degrees,
        for example, give the expected number of edges.
        """
        return self.sides[0].sum_over_vertices(partner_sums) * len(self.sides) / 2

    def partner_sums(
        self,
        function: RateFunction,
        side: int = 0,
        factor: float = 1.0,
        summer: Callable[[Weights, Weights, float], Floats] | None = None,
    ) -> Floats:
        """Return, for each x in `sides[side].values`, the sum of `function(x y / L)` over all y.

        The y are the weights of a vertex's partners, the other vertices to which it could have an
        edge. The function must not be negative. Every rate x y / L is first multiplied by `factor`.

        `summer(rows, others, total)` takes the place of `pair_sums`, which interpolates, for a
        function that is not smooth enough.
        """
        rows, others = self.sides[side], self.sides[-1 - side]
        if not self._has_a_pair or not factor:
            return np.zeros(len(rows.values))
        # If the divisor might overflow, the factor is applied to the weights.
        if (total := self.total / factor) > 1e300 and factor < 1:
            return self._scaled_in_same_runs(factor).partner_sums(function, side, 1.0, summer)
        # With one side, a vertex's term with itself is a smooth function of its weight, so
        # `pair_sums` can subtract that term before it interpolates.
        less_own = len(self.sides) == 1 and not summer
        sums = (summer or partial(pair_sums, function=function, less_own=less_own))(
            rows, others, total
        )
        if not self.bipartite and not less_own:
            for first in range(0, len(sums), _RUNS_AT_ONCE):
                some = slice(first, first + _RUNS_AT_ONCE)
                sums[some] -= function(rows.values[some] * (others.values[some] / total))
        by_slices(len(sums), lambda some: np.maximum(sums[some], 0.0, out=sums[some]))
        return sums
