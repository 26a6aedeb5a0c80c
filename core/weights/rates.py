"""The pairs that may become edges, their rates x y / L, and what to expect of them."""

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
    """One side for an undirected graph; out- and in-weights; or the sides of a bipartite graph.

    Two sides have the same sum. Those of a directed graph are cut into the same runs.
    """

    sides: tuple[Weights, ...]
    directed: bool = False
    speed: float = 1.0  # a factor on all rates, for which no weight need be copied

    @staticmethod
    def of(*sides: Weights, directed: bool = False) -> Rates:
        return Rates(aligned(*sides) if directed else sides, directed)

    @property
    def bipartite(self) -> bool:
        return len(self.sides) == 2 and not self.directed

    @property
    def vertex_sets(self) -> tuple[Weights, ...]:
        """The sides that have ids of their own."""
        return self.sides[:1] if self.directed else self.sides

    @property
    def vertices(self) -> int:
        return sum(side.vertices for side in self.vertex_sets)

    @property
    def total(self) -> float:
        """L over the speed. It is not 0 where all weights are, so that it can always divide."""
        return (self.sides[0].total or 1.0) / self.speed

    @property
    def arrivals(self) -> float:
        """The expected edges of the multigraph."""
        return self.sides[0].total * self.speed * len(self.sides) / 2

    @cached_property
    def possible_edges(self) -> int:
        """The pairs with a positive rate."""
        first, second = self.sides[0], self.sides[-1]
        if self.bipartite:
            return first.positive * second.positive
        loops = first.count_where((first.values > 0) & (second.values > 0))
        return (first.positive * second.positive - loops) * len(self.sides) // 2

    @cached_property
    def _has_a_pair(self) -> bool:
        """The first few runs mostly tell, with no pass over the rest."""
        firsts = (Weights(side.values[:_RUNS_AT_ONCE]) for side in self.sides)
        return bool(Rates(tuple(firsts), self.directed).possible_edges or self.possible_edges)

    def with_values(self, values: list[Floats]) -> Rates:
        """The same runs with other weights."""
        sides = (Weights.of(v, side.counts) for v, side in zip(values, self.sides, strict=True))
        return Rates.of(*sides, directed=self.directed)

    def scaled(self, factor: float) -> Rates:
        return Rates.of(*(side.scaled(factor) for side in self.sides), directed=self.directed)

    def repeated(self, copies: int) -> Rates:
        return Rates.of(*(side.repeated(copies) for side in self.sides), directed=self.directed)

    def one_copy(self, copies: int) -> Rates:
        return Rates(tuple(side.one_copy(copies) for side in self.sides), self.directed)

    def between(self, src: Ints, dst: Ints) -> Floats:
        """The rate of each pair of ids. An undirected loop has half."""
        first, second = self.sides[0], self.sides[-1]
        share = 1.0 if self.directed else np.where(src == dst, 0.5, 1.0)
        if self.bipartite:
            low, high = np.minimum(src, dst), np.maximum(src, dst) - first.vertices
            share = ((low < first.vertices) & (high >= 0)).astype(np.float64)
            src, dst = np.minimum(low, first.vertices - 1), np.maximum(high, 0)
        rates: Floats = first.at(src) * (second.at(dst) / self.total) * share
        return rates

    def degrees(self, law: int, side: int = 0, factor: float = 1.0) -> Floats:
        """The expected simple degree in each run of a side, with every rate times `factor`."""
        function = partial(probabilities, law)
        summer = clipped_pair_sums if law == CHUNG_LU else None
        return self.partner_sums(function, side, factor, summer)

    def all_degrees(self, law: int, factor: float = 1.0) -> list[Floats]:
        return [self.degrees(law, side, factor) for side in range(len(self.sides))]

    def edges(self, law: int, factor: float = 1.0) -> float:
        """The expected edges of the simple graph."""
        return self.over_pairs(self.degrees(law, 0, factor))

    def _times(self, factor: float) -> Rates:
        """As `scaled`, but in the same runs."""
        return Rates(tuple(Weights(s.values * factor, s.counts) for s in self.sides), self.directed)

    def over_pairs(self, partner_sums: Floats) -> float:
        """A sum over all pairs, from the `partner_sums` of side 0."""
        return self.sides[0].sum_over_vertices(partner_sums) * len(self.sides) / 2

    def partner_sums(
        self,
        function: RateFunction,
        side: int = 0,
        factor: float = 1.0,
        summer: Callable[[Weights, Weights, float], Floats] | None = None,
    ) -> Floats:
        """For each run of a side, a non-negative function of the rate summed over its partners.

        A vertex is not its own partner.
        """
        rows, others = self.sides[side], self.sides[-1 - side]
        if not self._has_a_pair or not factor:
            return np.zeros(len(rows.values))
        if (total := self.total / factor) > 1e300 and factor < 1:  # or it may overflow
            return self._times(factor).partner_sums(function, side, 1.0, summer)
        # With one side, a vertex's own term is one more smooth function of its weight.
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
