"""The degree-corrected block model, and the sums over pairs that give its expectations.

A pair's rate is its expected number of edges in the multigraph. For the weights x and y it is x y
(background / L + link). L is the sum of all weights, the background is the same for all pairs, and
the link is a number that belongs to the pair's two communities.

Under a mixing M the background is M, and a community c of total weight L_c has one link, (1 - M) /
L_c, to itself. Under an affinity matrix K there is no background, and the link between the
communities a and b is s_a K_ab s_b, with scales s that are solved for. Either way, a vertex's
expected degree in the multigraph is its weight.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import expm1, ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import InputError
from edgerain.core.weights.laws import NORROS_REITTU, probabilities
from edgerain.core.weights.pair_sums import pair_sums
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import LEVEL_SHIFT, Weights
from edgerain.core.weights.scaling import scaled

_Sums: TypeAlias = tuple[Floats, Floats, Floats]  # two results by level, and work space

_TERMS = 12  # the terms that are taken of the series of 1 - exp(-r)
_BALANCED = 1e-11  # the error at which an affinity counts as balanced


class Links(NamedTuple):
    """How strongly each two communities are linked, as a sparse matrix in compressed rows.

    Community c has the links from `start[c]` up to `start[c + 1]`.
    """

    start: Ints
    partner: Ints  # the community at each link's other end
    rate: Floats  # the rate that the link adds to a pair with a weight of 1 at each end

    def owners(self) -> Ints:
        """Return the community from which each link starts."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))


class Levels(NamedTuple):
    """Each community's weights in ascending order, with nearly equal ones grouped.

    Such a group is called a level. Sums over pairs take all its weights as equal to their mean.
    """

    start: Ints  # each community's first level, and then the number of levels
    value: Floats  # each level's mean weight
    vertices: Floats  # the number of vertices in each level
    of_vertex: Ints  # each vertex's level


@dataclass(frozen=True, eq=False)
class Communities:
    """A degree-corrected block model: the weights, the labels, and a mixing or an affinity.

    A pair's rate is its expected number of edges in the multigraph. The module's docstring gives
    the formula, and defines the background and the links.
    """

    weights: Weights  # one for each vertex, not in runs
    labels: Ints  # each vertex's community
    count: int  # the number of communities
    mixing: float = 0.0
    affinity: Floats | None = None

    @property
    def values(self) -> Floats:
        """Each vertex's weight."""
        return self.weights.values

    @cached_property
    def links(self) -> Links:
        """How strongly each two communities are linked, by the mixing or by the scaled affinity."""
        totals = np.bincount(self.labels, self.values, self.count).astype(np.float64)
        if self.affinity is None:
            own = np.divide(
                1 - self.mixing, totals, out=np.zeros(self.count), where=totals > 1e-300
            )
            return Links(np.arange(self.count + 1), np.arange(self.count), own)
        scales = _balance(self.affinity, totals)
        rates = np.multiply.outer(scales, scales) * self.affinity
        rows, partners = np.nonzero(rates)
        start = np.searchsorted(rows, np.arange(self.count + 1))
        return Links(start, np.ascontiguousarray(partners), rates[rows, partners])

    @cached_property
    def own_rates(self) -> Floats:
        """For each community, the expected multigraph edges between two members of weight 1."""
        links = self.links
        owners = links.owners()
        linked = np.bincount(owners, links.rate * (owners == links.partner), self.count)
        return linked.astype(np.float64) + self.mixing / (self.weights.total or 1.0)

    @cached_property
    def degrees(self) -> Floats:
        """Each vertex's expected degree in the simple graph."""
        return self._degrees_from(self._sums)

    @property
    def arrivals(self) -> float:
        """The expected number of edges of the multigraph."""
        return self.weights.total / 2

    @cached_property
    def possible_edges(self) -> int:
        """The number of pairs of distinct vertices that have any chance of an edge."""
        if self.mixing:
            return Rates.of(self.weights).possible_edges
        links, sizes = self.links, np.bincount(self.labels[self.values > 0], minlength=self.count)
        owners = links.owners()
        partners = sizes[links.partner] - (owners == links.partner)
        return int((sizes[owners] * partners)[links.rate > 0].sum()) // 2

    @property
    def magnitude(self) -> float:
        """The largest number that rescaling the weights multiplies, which must not overflow."""
        return max(self.weights.total, 1 / self.weights.total, float(self.links.rate.max()))

    def factor_to_reach(self, rate: float) -> float:
        """Return a factor on the weights at which each possible pair expects `rate` edges or more.

        The edges are those of the multigraph.
        """
        lightest, weakest = (
            float(each.min(where=each > 0, initial=np.inf))
            for each in (self.values, self.links.rate)
        )
        inverse = self.weights.total / self.mixing if self.mixing else 1 / weakest
        return rate * (inverse / lightest) / lightest

    def scaled(self, factor: float) -> Communities:
        """Return the same communities with every weight multiplied by `factor`."""
        weights = scaled(Rates.of(self.weights), factor).sides[0]
        return replace(self, weights=Weights(weights.expanded()))

    def degrees_at(self, factor: float) -> Floats:
        """Return each vertex's expected degree in the simple graph, with weights times `factor`."""
        return self.degrees if factor == 1 else self._degrees_from(self._sums_at(factor))

    def own_degrees(self, factor: float = 1.0) -> Floats:
        """Return what `degrees_at` does, but without the error of merging nearly equal weights.

        Each vertex is summed by itself, which is slower.
        """
        order = np.lexsort((self.values, self.labels))
        start = np.searchsorted(self.labels[order], np.arange(self.count + 1))
        levels = Levels(start, self.values[order], np.ones(len(order)), np.argsort(order))
        added, within = np.zeros((2, len(order)))
        background = self.mixing * factor / (self.weights.total or 1.0)
        _sum_links(levels, self.links, background, factor, (added, within, np.empty(_TERMS)))
        plain = (self._sums if factor == 1 else self._sums_at(factor))[2]
        return np.maximum(added[levels.of_vertex] + plain, 0.0)

    def edges(self, factor: float = 1.0) -> tuple[float, float]:
        """Return the expected edges of the simple graph, and how many lie inside communities.

        Every weight is first multiplied by `factor`.
        """
        added, within, background = self._sums if factor == 1 else self._sums_at(factor)
        count = self._levels.vertices
        ends = ordered_sum(added * count) + ordered_sum(background)
        return max(ends / 2, 0.0), max(ordered_sum(within * count) / 2, 0.0)

    def edges_at(self, factor: float) -> float:
        """Return the expected edges of the simple graph, with every weight times `factor`."""
        return self.edges(factor)[0]

    def degrees_into(
        self, chosen: NDArray[np.bool_], multi: bool, factor: float = 1.0
    ) -> tuple[Floats, Floats]:
        """Return each vertex's expected edges to the `chosen`: in all, and inside its community.

        The edges are those of the multigraph if `multi`. Every weight is first multiplied by
        `factor`. Vertices of one community with nearly equal weights (see `Levels`) must all be
        chosen, or none.
        """
        links, labels, values = self.links, self.labels, self.values
        if multi:
            totals = np.bincount(labels, values * chosen, self.count) * factor
            linked = np.bincount(links.owners(), links.rate * totals[links.partner], self.count)
            background = self.mixing * (totals.sum() / (self.weights.total or 1.0))
            inside = (self.own_rates * totals)[labels]
            return values * (linked[labels] + background), values * inside
        levels, total, mixing = self._levels, self.weights.total or 1.0, self.mixing * factor
        partners = levels._replace(
            vertices=np.bincount(levels.of_vertex, chosen).astype(np.float64)
        )
        added, within = np.zeros((2, len(levels.value)))
        _sum_links(partners, links, mixing / total, factor, (added, within, np.empty(_TERMS)))
        degrees = added[levels.of_vertex]
        if mixing * total and chosen.any():

            def chance(rates: Floats) -> Floats:
                return probabilities(NORROS_REITTU, rates * mixing)

            degrees += pair_sums(self.weights, Weights(values[chosen]), total, chance)
            degrees -= chosen * chance(values * (values / total))
        return degrees, within[levels.of_vertex]

    def rate_factors(self, src: Ints, dst: Ints) -> Floats:
        """Return the factor by which communities change each pair's expected multigraph edges.

        Without communities, that expectation would be x y / L.
        """
        links, c, d = self.links, self.labels[src], self.labels[dst]
        if self.affinity is None:
            linked = np.where(c == d, links.rate[c], 0.0)
        else:
            keys = np.append(links.owners() * self.count + links.partner, -1)
            wanted = c * self.count + d
            places = np.searchsorted(keys[:-1], wanted)
            linked = np.append(links.rate, 0.0)[places] * (keys[places] == wanted)
        return self.mixing + linked * self.weights.total

    def _degrees_from(self, sums: tuple[Floats, Floats, Floats]) -> Floats:
        """Turn the result of `_sums_at` into each vertex's expected degree."""
        levels, (added, _, background) = self._levels, sums
        per_unit = np.divide(added, levels.value, out=np.zeros(len(added)), where=levels.value > 0)
        degrees: Floats = per_unit[levels.of_vertex] * self.values + background
        return np.maximum(degrees, 0.0, out=degrees)

    @cached_property
    def _sums(self) -> tuple[Floats, Floats, Floats]:
        return self._sums_at(1.0)

    def _sums_at(self, factor: float) -> tuple[Floats, Floats, Floats]:
        """Return three parts of the simple graph's expected degrees, with weights times `factor`.

        The first is what the links between communities add to the background, which is the graph
        that ignores communities. The second is the whole degree inside the community. Both have an
        item for each group of `_levels`. The third is each vertex's degree in the background alone.
        """
        added, within = np.zeros((2, len(self._levels.value)))
        rates = Rates.of(self.weights)
        background = self.mixing * factor / rates.total
        _sum_links(self._levels, self.links, background, factor, (added, within, np.empty(_TERMS)))
        return added, within, rates.degrees(NORROS_REITTU, 0, self.mixing * factor)

    @cached_property
    def _levels(self) -> Levels:
        ranks = self.values.view(np.int64) >> LEVEL_SHIFT
        by_rank, _ = group_by(ranks, 0)
        by_label, label_start = group_by(self.labels[by_rank], self.count)
        order = by_rank[by_label]
        opens = np.diff(ranks[order], prepend=-1) != 0
        opens[label_start[:-1][label_start[:-1] < len(order)]] = True
        of_vertex = np.empty(len(order), np.int64)
        of_vertex[order] = np.cumsum(opens) - 1
        count = np.bincount(of_vertex).astype(np.float64)
        start = np.searchsorted(np.flatnonzero(opens), label_start)
        return Levels(start, np.bincount(of_vertex, self.values) / count, count, of_vertex)


def _balance(affinity: Floats, totals: Floats) -> Floats:
    """Return the scales of the communities that make each expected degree equal to its weight.

    These are the s for which sum_b s_a K_ab s_b L_b = 1 wherever L_a > 0. `affinity` is K, and
    `totals` has each community's weight L_a. `InputError` is raised if damped Sinkhorn steps find
    no such scales.
    """
    live = np.flatnonzero(totals > 0)
    scales, whole = np.zeros(len(totals)), ordered_sum(totals)
    if not len(live):
        return scales
    matrix, shares = affinity[np.ix_(live, live)], totals[live] / whole
    largest = float(matrix.max()) or 1.0
    found, sums = np.ones(len(live)), np.empty(len(live))
    steps = min(max(2000, 10**9 // matrix.size), 10**6)
    if not _sinkhorn(np.ascontiguousarray(matrix / largest), shares, steps, found, sums):
        worst = live[np.nan_to_num(np.abs(sums * found - 1), nan=np.inf).argmax()]
        raise InputError(
            f"the affinity cannot be balanced: no scaling gives row {worst + 1} and the rows that "
            "it links to their communities' weights. Give it more positive entries, such as its "
            "diagonal"
        )
    scales[live] = found / np.sqrt(largest) / np.sqrt(whole)
    return scales


@kernel
def _sinkhorn(matrix: Floats, shares: Floats, steps: int, scales: Floats, sums: Floats) -> bool:
    """Scale a symmetric matrix by damped Sinkhorn steps, and return whether they converged.

    The aim is that `scales[a] * sum_b matrix[a, b] * scales[b] * shares[b]` is 1 for every a.
    `scales` is updated in place for at most `steps` steps, and `sums` is left with the sums over b.
    """
    for _ in range(steps):
        for a in range(len(sums)):
            sums[a] = 0.0
        for b in range(len(sums)):
            for a in range(len(sums)):
                sums[a] += matrix[b, a] * (scales[b] * shares[b])
        error = 0.0
        for a in range(len(sums)):
            if not 1e-100 < sums[a] < 1e100:
                return False
            error = max(error, abs(sums[a] * scales[a] - 1.0))
        if error < _BALANCED:
            return True
        for a in range(len(sums)):
            scales[a] = np.sqrt(scales[a] / sums[a])
    return False


@kernel
def _sum_links(levels: Levels, links: Links, background: float, factor: float, sums: _Sums) -> None:
    """Add up two expected degrees for each level, which is a community's nearly equal weights.

    The first array of `sums` gets what the links add to the degree in the background, the graph
    that ignores communities. The second gets the degree inside the community. `background` is that
    graph's expected multigraph edges between two vertices of weight 1, and `factor` multiplies the
    links only.
    """
    for c in range(len(links.start) - 1):
        for link in range(links.start[c], links.start[c + 1]):
            rate = background + links.rate[link] * factor
            _add_chances(levels, c, links.partner[link], rate, 1.0, sums)
            if background > 0.0:
                _add_chances(levels, c, c, background, -1.0, sums)


@inlined
def _add_chances(levels: Levels, c: int, d: int, rate: float, sign: float, sums: _Sums) -> None:
    """Add `sign` times the expected edges to community d to the `sums` of community c's `levels`.

    A pair is an edge with probability 1 - exp(-r), where r is `rate` times the two weights. Terms
    with r <= 1 are summed by their power series, and the others directly.
    """
    added, within, powers = sums
    value, count = levels.value, levels.vertices
    for k in range(_TERMS):
        powers[k] = 0.0
    column, end, previous = levels.start[d], levels.start[d + 1], 0.0
    for row in range(levels.start[c + 1] - 1, levels.start[c] - 1, -1):
        reach = value[row] * rate
        ratio, scale = (reach / previous if previous > 0.0 else 0.0), 1.0
        for k in range(_TERMS):
            scale *= ratio
            powers[k] *= scale
        while column < end and value[column] * reach <= 1.0:
            term = count[column]
            for k in range(_TERMS):
                term *= value[column] * reach
                powers[k] += term
            column += 1
        total, previous = 0.0, reach
        for k in range(_TERMS, 0, -1):
            total = (powers[k - 1] - total) * (1.0 / k)
        for other in range(column, end):
            total -= count[other] * expm1(-value[other] * reach)
        if c == d:
            total += expm1(-value[row] * reach) if count[row] else 0.0
            within[row] += total if sign > 0.0 else 0.0
        added[row] += sign * total
