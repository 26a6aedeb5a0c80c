"""The hypergraph model, and what to expect of its hypergraph."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from edgerain.core.checking.classes import EdgeClasses, span
from edgerain.core.models.hypergraph.parameters import HypergraphParameters
from edgerain.core.models.hypergraph.sampler import MAX_SIZE, HypergraphSampler, Sizes
from edgerain.core.models.hypergraph.set_sums import SetSums, weight_levels
from edgerain.core.models.independent import IndependentPairs, refuse_two_sides
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges, Sampler
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.wording import figure, quantity
from edgerain.core.weights.runs import LEVEL_SHIFT, levels_of
from edgerain.core.weights.scaling import scaled, solve_factor

_DERIVATIVE_STEP = 1e-3
_SIZES_SHOWN = 4


class HypergraphModel(IndependentPairs[HypergraphParameters]):
    """The hypergraph in which each set of vertices is a hyperedge independently of all others.

    `sampler.py` has the formula for a set's probability. To compute expectations quickly, nearly
    equal weights are grouped into levels, and taken as equal.
    """

    def __init__(self, parameters: HypergraphParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(self.rates, "hypergraph")
        self.sizes = _checked_sizes(inputs)
        values, self._counts = weight_levels(self.rates.sides[0])
        self._shares = values / self.rates.total
        self._sums = SetSums(self._shares, self._counts)
        if parameters.edges is not None:
            self.rates = scaled(self.rates, self._factor_for(parameters.edges))
        self._arrivals = self.sizes.rates(self.rates.sides[0].total)
        self.by_size = (
            self._arrivals if self.shape.multi else self._present(self._sums, self._arrivals)
        )
        self.expected_edges = float(self.by_size.sum())

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        weights = self.rates.sides[0]
        return HypergraphSampler(
            weights, self.sizes, self.parameters.seed, self.shape.multi, threads
        )

    def expected_degrees(self) -> list[Floats]:
        """Return approximate degrees: the weights, scaled to the expected sum of the degrees."""
        return [self.rates.sides[0].values * (self.expected_ids / self.rates.total)]

    def vertex_degrees(self) -> list[Floats]:
        """Return each vertex's expected degree, interpolated between groups of similar weight."""
        weights = self.rates.sides[0]
        if self.shape.multi or not weights.total:
            return super().vertex_degrees()
        levels, level = np.unique(self._shares, return_inverse=True)
        means = [self._members_within(self._shares == share).sum() for share in levels]
        per_unit = means / np.bincount(level, self._counts) / levels
        own = weights.expanded() / weights.total
        return [np.interp(own, levels, per_unit) * own]

    def chances(self, members: Ints) -> Floats:
        size, ordered = len(members), np.sort(members, axis=0)
        repeats = np.ones(ordered.shape)  # how often each member has occurred so far
        for place in range(1, size):
            repeats[place] += repeats[place - 1] * (ordered[place] == ordered[place - 1])
        shares = self.rates.sides[0].at(ordered) / self.rates.total
        with np.errstate(divide="ignore", over="ignore"):
            scale = np.log(self._arrivals[self.sizes.sizes == size].sum()) + math.lgamma(size + 1)
            found: Floats = -np.expm1(-np.exp(np.log(shares / repeats).sum(axis=0) + scale))
        return found if self.shape.multi else found * (repeats.max(axis=0) == 1)

    def edge_variance(self) -> float:
        if self.shape.multi:
            return self.expected_edges
        twice = float(self._present(self._sums, 2 * self._arrivals).sum())
        return max(twice - self.expected_edges, 0.0)

    def isolated_vertices(self) -> float:
        """Return about how many vertices are expected to be in no hyperedge.

        Draws that repeat a member are dropped. This assumes that all vertices lose the same share
        of their draws in that way, as they do if the weights are equal.
        """
        weights, kept = self.rates.sides[0], self._arrivals - self._lost_to_repeated_members
        share = float((kept * self.sizes.sizes).sum()) / weights.total if weights.total else 0.0
        return weights.sum_over_vertices(np.exp(-share * weights.values))

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        values, sizes = self.rates.sides[0].values, self.sizes.sizes
        by_size = self._arrivals * sizes * (mean / (self.expected_ids or 1.0))
        if not self.shape.multi:  # A class is a range of weights, and so a range of levels.
            ends = np.array([values[runs].min(), values[runs].max()]) / self.rates.total
            inside = (self._shares > ends[0] * (1 - 1e-9)) & (self._shares < ends[1] * (1 + 1e-9))
            by_size = self._members_within(inside)
        return float(by_size.sum()), float((by_size * sizes).sum())

    def edge_classes(self) -> list[EdgeClasses]:
        """Return three classes of hyperedges: all members light, all members heavy, and mixed.

        The light and the heavy vertices each have about half of the total weight.
        """
        weights, sizes, total = self.rates.sides[0], self.sizes.sizes, self.rates.total
        levels, level = levels_of(weights, LEVEL_SHIFT)
        lighter = np.cumsum(levels.values * levels.lengths())[:-1] / total
        if not lighter.any():
            return []
        is_heavy = level > np.abs(np.where(lighter > 0, lighter, 9.0) - 0.5).argmin()
        means, names = [], []
        for half in (weights.select(np.flatnonzero(chosen)) for chosen in (~is_heavy, is_heavy)):
            values, counts = weight_levels(half)
            inside = self._arrivals * (half.total / total) ** sizes
            if not self.shape.multi:
                inside *= sizes <= half.positive
                inside = self._present(SetSums(values / half.total, counts), inside)
            means.append(float(inside.sum()))
            names.append(f"all of weight {span(half.values)}")
        heavy = np.repeat(is_heavy, weights.lengths())

        def classify(batch: Batch | Hyperedges) -> Ints:
            assert isinstance(batch, Hyperedges)
            through = np.append(0, np.cumsum(heavy[batch.members]))
            count = np.diff(through[batch.starts])
            return np.where(count == np.diff(batch.starts), 1, np.where(count > 0, 2, 0))

        means.append(max(self.expected_edges - sum(means), 0.0))
        errors = np.full(3, 2 * self.accuracy * self.expected_edges)
        return [EdgeClasses("pairs", [*names, "mixed"], np.array(means), errors, classify)]

    def edges_by_size(self) -> dict[int, float]:
        return dict(zip(self.sizes.sizes.tolist(), self.by_size.tolist(), strict=True))

    def losses(self) -> dict[str, float]:
        members = float(self._lost_to_repeated_members.sum())
        equal = max(float(self._arrivals.sum()) - members - self.expected_edges, 0.0)
        return {
            "arrivals": float(self._arrivals.sum()),
            "lost_to_repeated_members": members,
            "lost_to_repeats": equal,
        }

    def facts(self) -> dict[str, object]:
        columns = zip(self.sizes.sizes, self._arrivals, self._lost_to_repeated_members, strict=True)
        keys = ("size", "expected_arrivals", "expected_lost_to_repeated_members")
        rows = [(int(size), *(float(f"{x:.6g}") for x in rest)) for size, *rest in columns]
        return {"sizes": [dict(zip(keys, row, strict=True)) for row in rows]}

    def notes(self) -> list[tuple[str, str]]:
        return [] if self.shape.multi else [("lost", self._describe_lost())]

    def warnings(self, holds_repeats: bool = True) -> list[str]:
        total = self.rates.sides[0].total
        if self.expected_ids >= 0.9 * total:
            return []
        advice = (
            "Give `multi=True` to keep them" if holds_repeats else "Smaller hubs would lose less"
        )
        return [
            f"degrees will fall short of their weights: {figure(self.expected_ids)} members are "
            f"expected of {figure(total)}, as arrivals with a repeated member are dropped and "
            f"equal ones merge. {advice}"
        ]

    @property
    def largest_step(self) -> int:
        return int(self.sizes.sizes[-1])

    @property
    def expected_ids(self) -> float:
        return float((self.by_size * self.sizes.sizes).sum())

    @cached_property
    def hub(self) -> None:
        return None

    def batch_entries(self) -> float:
        return min(self.sizes.stripe_members(self.rates.total)[0], self.expected_ids)

    def _members_within(self, inside: NDArray[np.bool_]) -> Floats:
        """Return, for each size of hyperedge, the expected sum of some vertices' degrees.

        The hypergraph is the simple one. `inside` selects the vertices, with an item for each group
        of similar weights in `self._shares`.
        """
        tilt = _DERIVATIVE_STEP / self.sizes.sizes[-1]
        more, fewer = (
            self._present(SetSums(self._shares, self._counts, 1 + each * inside), self._arrivals)
            for each in (tilt, -tilt)
        )
        members: Floats = np.maximum(more - fewer, 0.0) / (2 * tilt)
        return members

    def _present(self, sums: SetSums, rates: Floats) -> Floats:
        """Return the expected number of hyperedges of each size in the simple hypergraph.

        `rates` has the expected number of draws of each size, before repeats are dropped.
        """
        pairs = zip(self.sizes.sizes.tolist(), rates.tolist(), strict=True)
        return np.array([sums.present(size, rate) if rate else 0.0 for size, rate in pairs])

    @cached_property
    def _lost_to_repeated_members(self) -> Floats:
        """For each size, the expected draws that are dropped because they repeat a member."""
        kept = [1.0 if self.shape.multi else self._sums.distinct(int(s)) for s in self.sizes.sizes]
        lost: Floats = self._arrivals * np.maximum(1 - np.array(kept), 0.0) * (self.sizes.sizes > 1)
        return lost

    def _describe_lost(self) -> str:
        lost = self._lost_to_repeated_members
        shown = np.sort(np.argsort(-lost, kind="stable")[:_SIZES_SHOWN])
        parts = [
            f"size {self.sizes.sizes[k]}: {figure(lost[k])} of {figure(self._arrivals[k])}"
            for k in shown
        ]
        more = "; the manifest has every size" if len(lost) > _SIZES_SHOWN else ""
        return f"to repeated members, on average: {'; '.join(parts)}{more}"

    def _factor_for(self, edges: float) -> float:
        """Return the factor on the weights at which this many hyperedges are expected."""
        rates = self.sizes.rates(self.rates.total)
        lossless = edges / ordered_sum(rates)
        if self.shape.multi or not edges:
            return lossless
        if edges > (most := sum(self._sums.sets(int(size)) for size in self.sizes.sizes)):
            raise ParameterError(
                f"`edges` {edges:,.15g} is out of reach: at most {most:,.0f} hyperedges of these "
                "sizes are possible. Ask for fewer"
            )
        factor = solve_factor(lambda f: self._present(self._sums, rates * f).sum(), edges, lossless)
        return float(f"{factor:.6g}")  # Further digits differ between machines.


def _checked_sizes(inputs: Inputs) -> Sizes:
    """Return the distinct sizes with shares that add up to 1, or raise a `ParameterError`."""
    if inputs.sizes is None:
        raise ParameterError(
            "hypergraph needs `sizes`, such as 3 or 2:0.5,3:0.5, or the degrees of a hypergraph"
        )
    sizes, shares = inputs.sizes
    if (broken := (sizes < 1) | (sizes != np.floor(sizes))).any():
        raise ParameterError(
            f"`sizes`: a size must be a whole number from 1, not {sizes[broken][0]:g}"
        )
    if not shares.any():
        raise ParameterError("`sizes`: every share is 0. Give one size a share above that")
    distinct, place = np.unique(sizes[shares > 0], return_inverse=True)
    weighted = inputs.sides[0].positive
    if distinct[-1] > min(weighted, MAX_SIZE):
        limit = f"the {quantity(weighted, 'vertex')} that have a weight"
        raise ParameterError(
            f"a hyperedge of size {distinct[-1]:,.0f} is larger than "
            f"{limit if distinct[-1] > weighted else f'the limit of {MAX_SIZE:,}'}. "
            "Lower `sizes`, or give more vertices a weight"
        )
    merged = np.bincount(place, shares[shares > 0]).astype(np.float64)
    return Sizes(distinct.astype(np.int64), merged / ordered_sum(merged))


MODEL = HypergraphModel
