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
    """A model in which each pair has a rate, and its edges do not depend on any other pair's.

    By default the weights x and y give a pair the rate r = x y / L, and the pair is an edge with
    probability 1 - exp(-r). In a hypergraph, sets of vertices take the place of pairs.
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
        """Return the expected degree of a vertex in each run of each side of `self.rates`.

        The degrees are those of the graph that is written, and a loop counts twice.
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
        """Return the expected arrivals of each pair. An undirected loop has half its rate."""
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
        """Return the expected `arrivals`, and under each key `lost_to_...` how many are dropped."""
        return {}

    @cached_property
    def hub(self) -> Hub | None:
        """The heaviest vertex, or None in a model where no degree falls short of its weight."""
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

        Only a model whose edge weights can count arrivals has to define this.
        """
        raise NotImplementedError

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        """Return the mean of the sum of the degrees in these runs, and a bound on its variance.

        `mean` is the sum of `expected_degrees` over the vertices of the runs.
        """
        return mean, self.largest_step * mean

    @property
    def largest_step(self) -> int:
        """The most that one edge can add to a sum of degrees on one side."""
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
    """Raise a `ParameterError` if the weights have two sides. `what` names the option at fault."""
    if len(rates.sides) == 2:
        raise ParameterError(
            f"{what} is not offered for a bipartite graph, which the weights give, because it is "
            "implemented for one set of vertices only. Give the weights of one set"
        )


def refuse_endless_repeats(busiest_rate: float) -> None:
    """Raise a `ParameterError` if a pair of this rate has too many arrivals to draw them all."""
    if busiest_rate > MAX_DRAWS / 2:
        raise ParameterError(
            f"one pair would have about {busiest_rate:.3g} arrivals, and `multi` or `edge_weights` "
            f"count takes {MAX_DRAWS // 2:,} at most. Use smaller weights, ask for fewer edges, or "
            "write a simple graph, with drawn weights if any"
        )
