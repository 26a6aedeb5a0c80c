"""The base of the models in which every pair of vertices is decided independently."""

from __future__ import annotations

import math
from abc import abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from edgerain.core.checking.classes import DegreeParts, EdgeClasses
from edgerain.core.engine.blocks import stripe_edges_for
from edgerain.core.models.forecast import Forecast, Hub, worst_hub
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import Model, Own
from edgerain.core.models.parameters import BYTES_A_WEIGHT
from edgerain.core.numerics.streams import MAX_DRAWS
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.wording import figure
from edgerain.core.weights.laws import LAWS, NORROS_REITTU, probabilities
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

if TYPE_CHECKING:
    from edgerain.core.checking.law import LawTests

_WARN_BELOW = 0.9  # the share of a weight, or of the arrivals, below which a shortfall is reported
_BYTES_A_RUN = 80


class IndependentPairs(Model[Own]):
    """A model in which the edges of each pair of vertices are independent of all others.

    Each pair is drawn a Poisson number of times. A draw is called an arrival, and their expected
    number is the pair's rate. By default the weights x and y give the rate r = x y / L, where L is
    the sum of all weights, and the pair is an edge with probability 1 - exp(-r). In a hypergraph,
    sets of vertices take the place of pairs.
    """

    name = "nr"
    accuracy = 1e-5  # the largest relative error in the model's expectations
    fitted = False  # true if the weights were solved for, so that the degrees meet their targets
    until = 1.0  # the time at which arrivals end, which is a factor on every rate

    def __init__(self, parameters: Own, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        self.rates = Rates(inputs.sides, self.shape.directed)  # in order of id

    @abstractmethod
    def expected_degrees(self) -> list[Floats]:
        """Return the expected degrees, with one array for each list of weights in `self.rates`.

        An array has one item for each run, which is consecutive vertices of equal weight. The
        degrees are those of the graph that is written, and a loop counts twice.
        """

    @abstractmethod
    def edge_variance(self) -> float:
        """Return the variance of the number of edges."""

    @abstractmethod
    def isolated_vertices(self) -> float:
        """Return the expected number of vertices that have no edge."""

    def degree_runs(self) -> list[Weights]:
        sides = zip(self.expected_degrees(), self.rates.sides, strict=True)
        return [Weights(degrees, side.counts) for degrees, side in sides]

    def weights_at(self, ids: Ints) -> dict[str, Floats]:
        first, second = self.rates.sides[0], self.rates.sides[-1]
        if self.rates.directed:
            return {"weight": first.at(ids), "in_weight": second.at(ids)}
        if not self.rates.bipartite:
            return {"weight": first.at(ids)}
        weights, is_first = np.empty(len(ids)), ids < first.vertices
        weights[is_first] = first.at(ids[is_first])
        weights[~is_first] = second.at(ids[~is_first] - first.vertices)
        return {"weight": weights}

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        """Return the rate of each pair of ids: its expected number of edges in the multigraph.

        An undirected loop gets half of what the formula for two distinct vertices would give.
        """
        return self.rates.between(src, dst) * self.until

    def chances(self, members: Ints) -> Floats:
        src, dst = members
        found = probabilities(LAWS.get(self.name, NORROS_REITTU), self.pair_rates(src, dst))
        return found if self.shape.multi else found * (src != dst)

    def forecast(self) -> Forecast:
        return Forecast(
            edge_deviation=math.sqrt(self.edge_variance()),
            isolated_vertices=self.isolated_vertices(),
            exact_edges=self.exact_edges,
            losses=self.losses(),
            hub=self.hub,
            fitted=self.fitted,
        )

    def losses(self) -> dict[str, float]:
        """Return the expected number of random draws of pairs, and how many of them are dropped.

        The first is under the key `arrivals`, and the others under `lost_to_...` with the cause.
        """
        return {}

    @cached_property
    def hub(self) -> Hub | None:
        """The vertex of the largest weight, or None if no degree can fall short of its weight."""
        return worst_hub(self.rates, self.expected_degrees())

    def warnings(self, holds_repeats: bool = True) -> list[str]:
        if self.shape.multi or self.fitted or not (hub := self.hub):
            return []
        wanted = self.rates.arrivals * self.until
        if hub.degree >= _WARN_BELOW * hub.weight and self.expected_edges >= _WARN_BELOW * wanted:
            return []
        kind = ("out-", "in-")[hub.side] if self.shape.directed else ""
        return [
            f"hubs will fall short of their weights: the largest {kind}weight, "
            f"{figure(hub.weight)}, gives an expected {kind}degree of {figure(hub.degree)}, and "
            f"the expected edges are {figure(self.expected_edges)} of {figure(wanted)}. "
            + self.advice(holds_repeats and not self.parameters.counts_arrivals)
        ]

    def advice(self, offer_multi: bool) -> str:
        """Return the sentence that tells how to keep degrees from falling short of the weights.

        It may name only options that were not given, and that can be added to those that were. It
        may name `multi` only if `offer_multi`.
        """
        return "Use smaller weights"

    def table_bytes(self) -> float:
        sides = self.rates.sides
        each = BYTES_A_WEIGHT if all(side.counts is None for side in sides) else _BYTES_A_RUN
        runs = sum(len(side.values) for side in sides)
        return runs * (each + 8 * (len(sides) - 1))

    def batch_entries(self) -> float:
        return min(stripe_edges_for(self.expected_edges), 2 * self.expected_edges)

    def law_tests(self) -> LawTests:
        # Importing this defines several kernels, which drawing a graph does not need.
        from edgerain.core.checking.pair_tests import PairTests

        return PairTests(self, self.parameters.edge_weights)

    def edges_at(self, factor: float) -> float:
        """Return the expected edges of the simple graph, with every rate multiplied by `factor`.

        A pair's rate is its expected number of edges in the multigraph. Only a model that takes
        `edge_weights="count"` has to define this.
        """
        raise NotImplementedError

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        """Return the mean of the sum of some vertices' degrees, and a bound on its variance.

        Args:
            side: 1 for in-degrees or for the second set of a bipartite graph, and otherwise 0.
            runs: The vertices, as indexes of runs, which are consecutive vertices of equal weight.
            mean: The sum of `expected_degrees` over those vertices, which a model may refine.
        """
        return mean, self.largest_step * mean

    @property
    def largest_step(self) -> int:
        """The most that one edge can add to the sum of degrees that `degree_sum` describes."""
        return 2 if len(self.rates.sides) == 1 else 1

    def edge_classes(self) -> list[EdgeClasses]:
        """Return the ways in which `check` classifies edges, with each class's expected count."""
        return []

    def degree_parts(self) -> DegreeParts | None:
        """Return the expected degrees inside and outside communities, if `check` tests those."""
        return None

    def edges_by_size(self) -> dict[int, float]:
        """Return the expected number of edges with each number of members."""
        return {2: self.expected_edges}


def fit_or_multi(offer_fit: bool, offer_multi: bool) -> str:
    """Return the advice to give `fit` or `multi` against a shortfall of degrees, as far as offered.

    If neither is offered, the advice is to use smaller weights.
    """
    fit, multi = "`fit=True` to treat the weights as degrees", "`multi=True` to keep repeats"
    ways = [fit] * offer_fit + [multi] * offer_multi
    return f"Give {', or '.join(ways)}" if ways else "Use smaller weights"


def refuse_two_sides(rates: Rates, what: str) -> None:
    """Raise a `ParameterError` if the weights are those of a bipartite graph.

    `what` names the option or the command that cannot take them.
    """
    if len(rates.sides) == 2:
        raise ParameterError(
            f"{what} is not offered for a bipartite graph, which the weights give, because it is "
            "implemented for one set of vertices only. Give the weights of one set"
        )


def refuse_endless_repeats(busiest_rate: float) -> None:
    """Raise a `ParameterError` if one pair would have too many repeated edges to draw them all.

    `busiest_rate` is the largest expected number of edges between any two vertices.
    """
    if busiest_rate > MAX_DRAWS / 2:
        raise ParameterError(
            f"one pair would have about {busiest_rate:.3g} arrivals, and `multi` or `edge_weights` "
            f"count takes {MAX_DRAWS // 2:,} at most. Use smaller weights, ask for fewer edges, or "
            "write a simple graph, with drawn weights if any"
        )
