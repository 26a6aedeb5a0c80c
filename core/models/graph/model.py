"""What to expect of the plain graph, and of G(n, p) and G(n, m), whose weights are equal."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from edgerain.core.engine.arrivals import View
from edgerain.core.engine.blocks import cut_blocks, stripe_edges_for
from edgerain.core.engine.plan import make_plan
from edgerain.core.engine.stopping import Pace, pace_for
from edgerain.core.models import forecast
from edgerain.core.models.classes import EdgeClasses, PairLevels, by_time
from edgerain.core.models.graph.parameters import (
    MAX_EXACT_EDGES,
    ArrivalParameters,
    GnmParameters,
    GnpParameters,
    GraphParameters,
)
from edgerain.core.models.graph.sampler import GraphSampler
from edgerain.core.models.independent import IndependentPairs
from edgerain.core.models.inputs import Inputs, paired
from edgerain.core.models.model import refuse_endless_repeats
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Sampler, Stop
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.fitting import fit_degrees
from edgerain.core.weights.laws import LAWS, NORROS_REITTU, probabilities, rate_for_probability
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges

_BYTES_A_BLOCK = 200


class GraphModel(IndependentPairs[ArrivalParameters]):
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
            rates, error = fit_degrees(rates, law)
        return inputs._replace(sides=rates.sides, fit_error=error)

    def __init__(self, parameters: ArrivalParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        self.name = (
            parameters.model if isinstance(parameters, GraphParameters) else parameters.command
        )
        self.fitted = inputs.fit_error is not None
        self.until = 1.0 if parameters.until is None else float(parameters.until)
        rates, self._law = self.rates, LAWS.get(self.name, NORROS_REITTU)
        if parameters.multi or parameters.counts_arrivals:
            refuse_endless_repeats(
                rates.sides[0].largest * (rates.sides[-1].largest / rates.total) * self.until
            )
        self.expected_edges = self._final_edges = rates.over_pairs(self._final_degrees[0])
        if parameters.multi or self.until < 1:
            self.expected_edges = rates.over_pairs(self.expected_degrees()[0])
        self._pace = Pace(1.0, 0.0)
        if parameters.exact:
            self.expected_edges = self.exact_edges = edges = self._edges_asked()
            self._take_final_degrees()
            self._pace = pace_for(rates, edges, parameters.multi) if edges else self._pace

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        own, (speed, window_opens) = self.parameters, self._pace
        rates, degrees = replace(self.rates, speed=speed), self._take_final_degrees()
        if speed != 1 or degrees is None:
            del degrees
            degrees = rates.all_degrees(self._law)
        blocks = cut_blocks(rates, self._law, degrees)
        del degrees
        plan = make_plan(rates, self._law, blocks, threads)
        stop = Stop(-1.0) if self.exact_edges == 0 else Stop()
        view = View(own.multi, own.times, self.until, own.counts_arrivals, stop)
        return GraphSampler(plan, own.seed, view, mirrored, window_opens)

    def edges_at(self, factor: float) -> float:
        return self.rates.edges(self._law, self.until * factor)

    def expected_degrees(self) -> list[Floats]:
        rates, until = self.rates, self.until
        if self.shape.multi:
            return [side.values * until for side in rates.sides]
        return self._final_degrees if until == 1 else rates.all_degrees(self._law, until)

    def chances(self, members: Ints) -> Floats:
        if not (self.shape.multi and self.exact_edges):
            return super().chances(members)
        shares = self.pair_rates(*members) / self.rates.arrivals  # each edge falls by these
        with np.errstate(divide="ignore"):
            misses: Floats = self.exact_edges * np.log1p(-np.minimum(shares, 1.0))
        return -np.expm1(misses)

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
        if len(rates.sides) == 1:  # an edge inside the class counts twice, so four times here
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
        if self.name not in LAWS:
            return None
        hub = forecast.worst_hub(self.rates, self.expected_degrees())
        return hub._replace(weight=hub.weight * self.until)

    def advice(self) -> str:
        fit, multi = "`fit` to treat the weights as degrees", "`multi` to keep repeats"
        if self.until < 1:  # a fit is of the whole graph
            return f"Give {multi}"
        return f"Give {fit}, or {multi}" if self.name == "nr" else f"Give {fit}"

    def table_bytes(self) -> float:
        blocks = 2 * self._final_edges / stripe_edges_for(self._final_edges)
        return super().table_bytes() + blocks * _BYTES_A_BLOCK

    def _take_final_degrees(self) -> list[Floats] | None:
        """To make room. They are worked out again if they are asked for."""
        degrees: list[Floats] | None = vars(self).pop("_final_degrees", None)
        return degrees

    def _edges_asked(self) -> int:
        if isinstance(own := self.parameters, GnmParameters):
            return own.m
        asked = own.edges if isinstance(own, GraphParameters) else None
        if (edges := round(self.expected_edges if asked is None else asked)) > MAX_EXACT_EDGES:
            raise ParameterError(
                f"`exact` counts up to {MAX_EXACT_EDGES:,} edges, and {edges:.3g} are expected"
            )
        return edges if own.multi else min(edges, self.rates.possible_edges)

    @cached_property
    def _final_degrees(self) -> list[Floats]:
        return self.rates.all_degrees(self._law)

    @cached_property
    def _variances(self) -> list[Floats]:
        sides = range(len(self.rates.sides))
        return [forecast.degree_variances(self.rates, self._law, k, self.until) for k in sides]


def _equal_weight(own: GnpParameters | GnmParameters) -> float:
    if isinstance(own, GnpParameters):
        return own.n * rate_for_probability(own.p)
    if own.multi:
        return own.m / own.n * (1 if own.directed else 2)
    return own.n * rate_for_probability(own.m / (own.pairs or 1))


MODEL = GraphModel
