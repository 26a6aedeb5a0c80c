"""The model in which a vertex has a weight s inside its community, and a weight u outside it.

A pair's rate, from which its probability follows, is s_i s_j inside a community and u_i u_j across
two. Arrays have an item for each row, which is a vertex of one copy of the graph. Copy k of a row
has the id row * copies + k.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.grid_sums import GroupPairs
from edgerain.core.weights.laws import probabilities
from edgerain.core.weights.pair_sums import RateFunction


class Parts(NamedTuple):
    """Two values for each vertex of one copy: for pairs inside its community, and the rest."""

    inner: Floats
    outer: Floats


@dataclass(frozen=True, eq=False)
class SplitLaw:
    """Communities whose vertices have inner weights s and outer weights u, with sums over pairs.

    A pair's rate is s_i s_j inside a community, and u_i u_j across two. `law` is the formula that
    turns a rate into the probability of an edge.
    """

    weights: Parts  # s and u
    labels: Ints  # each row's community
    count: int  # the number of communities in one copy
    law: int  # NORROS_REITTU or GRG
    copies: int = 1
    solved_degrees: Parts | None = None  # the expected degrees, if a fit has computed them

    @cached_property
    def degrees(self) -> Parts:
        """The expected degrees of one copy's vertices, inside their communities and outside them.

        They are those of the simple graph.
        """
        return self.solved_degrees or self.sums(partial(probabilities, self.law))

    def sums(self, function: RateFunction, included: Floats | None = None) -> Parts:
        """Sum a function of a pair's rate over a vertex's partners in its community, and the rest.

        The result is for each vertex of one copy. If `included` is given, it has a factor for each
        such vertex, by which the terms of all its copies are multiplied.
        """
        return Parts(*(pairs.sums(function, included) for pairs in self._pairs))

    def over_pairs(self, *partner_sums: Floats) -> float:
        """Return a sum over all pairs of all copies, given some of the arrays from `sums`."""
        return sum(map(ordered_sum, partner_sums)) * self.copies / 2

    def scaled(self, factor: float) -> "SplitLaw":
        """Return the same communities with every pair's rate multiplied by `factor`."""
        weights = Parts(*(each * np.sqrt(factor) for each in self.weights))
        return replace(self, weights=weights, solved_degrees=None)

    def edges_at(self, factor: float) -> float:
        """Return the expected edges of the simple graph, with every rate times `factor`."""
        return self.over_pairs(*self.scaled(factor).degrees)

    @cached_property
    def arrivals(self) -> float:
        """The sum of all rates, which is the expected number of edges of the multigraph."""
        inner, outer = (np.bincount(self.labels, each).astype(np.float64) for each in self.weights)
        # Nothing is subtracted, since one community may have nearly all of the outer weight.
        across = ordered_sum(outer[1:] * np.cumsum(outer)[:-1])
        between_copies = ordered_sum(outer) * ordered_sum(outer) * (self.copies - 1) / 2
        return (ordered_sum(inner * inner) / 2 + across + between_copies) * self.copies

    @cached_property
    def possible_edges(self) -> int:
        """The number of pairs of distinct vertices that have any chance of an edge."""
        inner, outer = (np.bincount(self.labels[each > 0]) for each in self.weights)
        inside, not_across = (int((sizes * (sizes - 1) // 2).sum()) for sizes in (inner, outer))
        return math.comb(int(outer.sum()) * self.copies, 2) + (inside - not_across) * self.copies

    @property
    def magnitude(self) -> float:
        """The largest number that rescaling the rates multiplies, which must not overflow."""
        total = ordered_sum(self.weights.inner) + ordered_sum(self.weights.outer) * self.copies
        return max(total * total, 1.0)

    def factor_to_reach(self, rate: float) -> float:
        """Return a factor that raises every positive rate to `rate` or more."""
        least = min(float(each.min(where=each > 0, initial=np.inf)) for each in self.weights)
        return rate / least / least

    def largest_rate(self) -> float:
        """Return an upper bound on the rate of any pair."""
        return max(float(each.max()) for each in self.weights) ** 2

    def crosses(self, src: Ints, dst: Ints) -> NDArray[np.bool_]:
        """Return, for each pair of ids, whether they lie in different communities or copies."""
        (row, copy), (other, other_copy) = np.divmod(src, self.copies), np.divmod(dst, self.copies)
        apart: NDArray[np.bool_] = (copy != other_copy) | (self.labels[row] != self.labels[other])
        return apart

    def rates(self, src: Ints, dst: Ints) -> Floats:
        """Return the rate of each pair of ids, which is the product of its inner or outer weights.

        A loop has half the square of the inner weight.
        """
        row, other, (s, u) = src // self.copies, dst // self.copies, self.weights
        inside = s[row] * s[other] * np.where(src == dst, 0.5, 1.0)
        return np.where(self.crosses(src, dst), u[row] * u[other], inside)

    @cached_property
    def _pairs(self) -> tuple[GroupPairs, GroupPairs]:
        return (
            GroupPairs(self.weights.inner, self.labels, self.count),
            GroupPairs(self.weights.outer, self.labels, self.count, True, self.copies),
        )
