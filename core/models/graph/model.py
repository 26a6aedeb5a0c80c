"""The model of graphs with no communities or geometry. In G(n, p) and G(n, m) weights are equal."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.engine.blocks import cut_blocks, stripe_edges_for
from edgerain.core.engine.plan import make_plan
from edgerain.core.models import forecast
from edgerain.core.models.classes import PairLevels, by_time
from edgerain.core.models.graph.parameters import (
    ArrivalParameters,
    GnmParameters,
    GnpParameters,
    GraphParameters,
)
from edgerain.core.models.graph.sampler import GraphSampler
from edgerain.core.models.independent import fit_or_multi, refuse_endless_repeats
from edgerain.core.models.inputs import Inputs, paired
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.timed import TimedModel
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.fitting import fit_degrees
from edgerain.core.weights.laws import LAWS, NORROS_REITTU, probabilities, rate_for_probability
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges

_BYTES_A_BLOCK = 200


class GraphModel(TimedModel[ArrivalParameters]):
    """The graph in which an edge's probability is a function of r = x y / L, the pair's rate.

    Here x and y are the two weights, and L is the sum of all. The option `model` chooses the
    function: 1 - exp(-r) for nr, min(r, 1) for chung-lu, and r / (1 + r) for grg.
    """

    draws_in_pieces = True

    @staticmethod
    def prepare(parameters: Parameters, inputs: Inputs) -> Inputs:
        if isinstance(own := parameters, GnpParameters | GnmParameters):
            equal = Weights.of([_equal_weight(own)], [own.n])
            rates = Rates.of(*[equal] * (1 + own.directed), directed=own.directed)
            return inputs._replace(sides=rates.sides)
        assert isinstance(own, GraphParameters)
        rates, law, error = paired(own, inputs.sides), LAWS[own.model], None
        if own.edges is not None:
            # Fitted degrees lose nothing, so their scale is that of the multigraph.
            simple_edges = None if own.multi or own.fit else partial(rates.edges, law)
            rates = scaled(rates, to_edges(rates, own.edges, simple_edges) / (own.until or 1.0))
        if own.fit:
            rates, error = fit_degrees(rates, law, own.edges is not None)
        return inputs._replace(sides=rates.sides, fit_error=error)

    def __init__(self, parameters: ArrivalParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        self.name = (
            parameters.model if isinstance(parameters, GraphParameters) else parameters.command
        )
        self.fitted = inputs.fit_error is not None
        rates, self._law = self.rates, LAWS.get(self.name, NORROS_REITTU)
        if parameters.multi or parameters.counts_arrivals:
            refuse_endless_repeats(
                rates.sides[0].largest * (rates.sides[-1].largest / rates.total) * self.until
            )
        self.expected_edges = self._final_edges = rates.over_pairs(self._final_degrees[0])
        if parameters.multi or self.until < 1:
            self.expected_edges = rates.over_pairs(self.expected_degrees()[0])
        if parameters.exact:
            self._release_final_degrees()
            self.make_exact(_PlainRates(rates), _edges_asked(parameters))

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        speed, window_opens = self.pace
        rates, degrees = replace(self.rates, speed=speed), self._release_final_degrees()
        if speed != 1 or degrees is None:
            del degrees
            degrees = rates.all_degrees(self._law)
        blocks = cut_blocks(rates, self._law, degrees)
        del degrees
        plan = make_plan(rates, self._law, blocks, threads)
        return GraphSampler(plan, self.parameters.seed, self.view, mirrored, window_opens)

    def edges_at(self, factor: float) -> float:
        return self.rates.edges(self._law, self.until * factor)

    def expected_degrees(self) -> list[Floats]:
        rates, until = self.rates, self.until
        if self.shape.multi:
            return [side.values * until for side in rates.sides]
        return self._final_degrees if until == 1 else rates.all_degrees(self._law, until)

    def edge_variance(self) -> float:
        if self.exact_edges is not None:
            return 0.0
        rates = self.rates
        return self.expected_edges if self.shape.multi else rates.over_pairs(self._variances[0])

    def isolated_vertices(self) -> float:
        rates = self.rates.scaled(self.until)
        return forecast.isolated_vertices(rates, self._law, self.shape.multi)

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        if self.shape.multi:
            return super().degree_sum(side, runs, mean)
        rates = self.rates
        variance = rates.sides[side].select(runs).sum_over_vertices(self._variances[side][runs])
        if len(rates.sides) == 1:
            # An edge inside the class counts twice in the sum, and so four times in its variance.
            variance += forecast.variance_within(rates, runs, self._law, self.until)
        return mean, variance

    def edge_classes(self) -> list[EdgeClasses]:
        levels, multi = PairLevels(self.rates, self.shape.multi), self.shape.multi

        def edges_by(time: float, rates: Floats) -> Floats:
            return rates * time if multi else probabilities(self._law, rates * time)

        found = [levels.by_weight(partial(edges_by, self.until), not multi)]
        if self.parameters.times:
            found.append(
                by_time(lambda t: levels.edges(partial(edges_by, t)), self.until, levels.error)
            )
        return found

    def losses(self) -> dict[str, float]:
        if self.name not in LAWS and not (self.parameters.has_arrivals or self.shape.multi):
            return {}
        rates, until = self.rates, self.until
        loops = 0.0 if self.shape.multi else forecast.loop_arrivals(rates) * until
        return forecast.losses(rates.arrivals * until, loops, self.expected_edges)

    @cached_property
    def hub(self) -> forecast.Hub | None:
        return super().hub if self.name in LAWS else None

    def advice(self, offer_multi: bool) -> str:
        # A fit would set the degrees of the whole graph, not those of a snapshot.
        return fit_or_multi(self.parameters.until is None, offer_multi and self.name == "nr")

    def table_bytes(self) -> float:
        blocks = 2 * self._final_edges / stripe_edges_for(self._final_edges)
        return super().table_bytes() + blocks * _BYTES_A_BLOCK

    def _release_final_degrees(self) -> list[Floats] | None:
        """Drop `_final_degrees` from the cache to save memory. Return them if it had them."""
        degrees: list[Floats] | None = vars(self).pop("_final_degrees", None)
        return degrees

    @cached_property
    def _final_degrees(self) -> list[Floats]:
        """The expected degrees of the whole simple graph, even if `until` keeps only a part.

        They are laid out as those of `expected_degrees` are.
        """
        return self.rates.all_degrees(self._law)

    @cached_property
    def _variances(self) -> list[Floats]:
        """The variances of the degrees of the simple graph that has appeared by the time `until`.

        They are laid out as the result of `expected_degrees` is.
        """
        sides = range(len(self.rates.sides))
        return [forecast.degree_variances(self.rates, self._law, k, self.until) for k in sides]


@dataclass(frozen=True)
class _PlainRates:
    """The Norros-Reittu graph of some weights, in the form that `make_exact` needs."""

    rates: Rates

    @property
    def arrivals(self) -> float:
        return self.rates.arrivals

    @property
    def possible_edges(self) -> int:
        return self.rates.possible_edges

    @property
    def magnitude(self) -> float:
        return max(self.rates.total, 1 / self.rates.total)

    def edges_at(self, factor: float) -> float:
        return self.rates.edges(NORROS_REITTU, factor)

    def factor_to_reach(self, rate: float) -> float:
        sides = self.rates.sides
        least = [side.values.min(where=side.values > 0, initial=np.inf) for side in sides]
        return rate * (self.rates.total / float(least[0])) / float(least[-1])


def _edges_asked(own: ArrivalParameters) -> float | None:
    """Return the number of edges that the options ask for, or None if they name none."""
    if isinstance(own, GnmParameters):
        return own.m
    return own.edges if isinstance(own, GraphParameters) else None


def _equal_weight(own: GnpParameters | GnmParameters) -> float:
    """Return the weight that every vertex has in G(n, p) or G(n, m).

    It gives each pair the probability `p`, or the graph about `m` edges.
    """
    if isinstance(own, GnpParameters):
        return own.n * rate_for_probability(own.p)
    if own.multi:
        return own.m / own.n * (1 if own.directed else 2)
    return own.n * rate_for_probability(own.m / (own.pairs or 1))


MODEL = GraphModel
