"""Expectations of a graph that are worked out without drawing it. None affects its edges."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.corner_sums import Corner, corner_sums
from edgerain.core.weights.laws import CHUNG_LU, GRG, probabilities
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights


class Hub(NamedTuple):
    """The vertex of the largest weight, with that weight and its expected degree."""

    vertex: int  # its id before any scrambling
    weight: float
    degree: float  # its expected degree in the simple graph
    side: int  # 1 for in-weights or the second side of a bipartite graph, and otherwise 0


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """What a dry run reports of a model's graph, besides its expected edges and its size."""

    edge_deviation: float  # the standard deviation of the number of edges
    isolated_vertices: float  # the expected number of vertices with no edge
    exact_edges: int | None = None  # the number of edges, if it is to be reported as certain
    # The expected `arrivals`, and under each key `lost_to_...` how many of them are dropped.
    losses: Mapping[str, float] = field(default_factory=dict)
    hub: Hub | None = None  # None where no degree can fall short of its weight
    fitted: bool = False  # true if the hub's weight was solved for, and so is not its target


def worst_hub(rates: Rates, degrees: list[Floats]) -> Hub:
    """Return the vertex of the largest weight, with its expected degree.

    A directed or bipartite graph has two lists of weights, and so two such vertices. The one whose
    degree is the smaller share of its weight is returned. `degrees` has an array for each list,
    with the expected degree for each of the list's `values`.
    """
    hubs = []
    for number, (side, expected) in enumerate(zip(rates.sides, degrees, strict=True)):
        run = side.heaviest_run
        offset = rates.sides[0].vertices if number and rates.bipartite else 0
        vertex = offset + side.first_vertex(run)
        hubs.append(Hub(vertex, side.largest, float(expected[run]), number))
    return min(hubs, key=lambda hub: hub.degree / hub.weight if hub.weight else 1.0)


def degree_variances(rates: Rates, law: int, side: int, factor: float) -> Floats:
    """Return the variance of a vertex's degree in the simple graph, for each weight.

    Args:
        rates: The weights. The result has an item for each of `rates.sides[side].values`.
        law: The formula for an edge's probability, as a constant of `core/weights/laws.py`.
        side: 1 for in-degrees or for the second set of a bipartite graph, and otherwise 0.
        factor: A number by which every pair's rate x y / L is first multiplied.
    """

    def variance(rate: Floats) -> Floats:
        chance = probabilities(law, rate)
        return chance * (1 - chance)

    cornered = partial(corner_sums, function=variance, corner=Corner(1.0, 1.0, 1.0, 0.0))
    return rates.partner_sums(variance, side, factor, cornered if law == CHUNG_LU else None)


def variance_within(rates: Rates, runs: Ints, law: int, factor: float) -> float:
    """Return twice the variance of the number of edges among some vertices.

    Args:
        rates: The weights of a graph that is neither directed nor bipartite.
        runs: The chosen vertices, as indexes of runs, which are consecutive vertices of equal
            weight.
        law: The formula for an edge's probability, as a constant of `core/weights/laws.py`.
        factor: A number by which every pair's rate x y / L is first multiplied.
    """
    among = Rates.of(rates.sides[0].select(runs))
    return 2 * among.over_pairs(
        degree_variances(among, law, 0, factor * (among.total / rates.total))
    )


def loop_arrivals(rates: Rates) -> float:
    """Return the expected number of loops in the multigraph of these weights."""
    if rates.bipartite:
        return 0.0
    first, second = rates.sides[0], rates.sides[-1]
    return rates.over_pairs(first.values * (second.values / rates.total))


def losses(arrivals: float, loops: float, edges: float) -> dict[str, float]:
    """Return a dry run's account of the random draws of pairs that do not become edges.

    All three arguments are expected numbers. Of the `arrivals`, which are all draws, those that are
    neither `loops` nor `edges` are counted as repeats.
    """
    repeats = max(arrivals - loops - edges, 0.0)
    return {"arrivals": arrivals, "lost_to_loops": loops, "lost_to_repeats": repeats}


def isolated_vertices(rates: Rates, law: int, multi: bool) -> float:
    """Return the expected number of vertices with no edge. With `multi`, a loop is an edge.

    `law` is the formula for an edge's probability, as a constant of `core/weights/laws.py`. The
    result is good to about 1 % where Chung-Lu caps probabilities at 1.
    """

    def hazard(rate: Floats) -> Floats:
        """Return -ln of the probability that a pair of this rate is not an edge."""
        if law == CHUNG_LU:
            return -np.log1p(-np.minimum(rate, 1 - 1e-15))
        return np.log1p(rate) if law == GRG else rate

    hazards = [rates.partner_sums(hazard, side) for side in range(len(rates.sides))]
    if rates.directed:
        hazards = [hazards[0] + hazards[1]]
    if multi and not rates.bipartite:
        own = rates.sides[0].values * (rates.sides[-1].values / rates.total)
        hazards[0] += own * len(rates.sides) / 2
    sets = zip(rates.vertex_sets, hazards, strict=True)
    return sum(side.sum_over_vertices(np.exp(-total)) for side, total in sets)


def mean_digits(degrees: list[Weights], first_side: int | None, first_id: int) -> float:
    """Return the mean number of decimal digits in the id at the end of an edge.

    `degrees` holds the expected degrees, in two lists for a directed or bipartite graph.
    `first_side` is the size of a bipartite graph's first set of vertices, and otherwise None. The
    smallest id is written as `first_id`.
    """
    digits = ends = 0.0
    for number, side in enumerate(degrees):
        first = first_id + number * (first_side or 0)
        ends += _degrees_from(side, 0)
        for power in range(len(str(first + side.vertices))):
            digits += _degrees_from(side, max(10**power - first, 0) if power else 0)
    return digits / ends if ends else 1.0


def _degrees_from(degrees: Weights, vertex: int) -> float:
    """Return the sum of the degrees of this vertex and of all later ones."""
    if degrees.counts is None:
        return float(degrees.values[vertex:].sum())
    return float((degrees.values * np.diff(np.maximum(degrees.starts(), vertex))).sum())
