"""What to expect of a graph with planted communities."""

from dataclasses import replace
from functools import partial

import numpy as np

from edgerain.core.models import forecast
from edgerain.core.models.classes import EdgeClasses
from edgerain.core.models.communities.classes import Planted, community_classes, community_facts
from edgerain.core.models.communities.links import Communities
from edgerain.core.models.communities.parameters import BYTES_A_VERTEX, CommunityParameters
from edgerain.core.models.communities.sampler import CommunitySampler, stripe_edges_among
from edgerain.core.models.communities.seating import planted_labels
from edgerain.core.models.independent import IndependentPairs
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import refuse_endless_repeats, refuse_two_sides
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges

_BYTES_A_COHORT = 100


class CommunityModel(IndependentPairs[CommunityParameters]):
    def __init__(self, parameters: CommunityParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(self.rates, "`communities`")
        weights, labels = Weights(inputs.sides[0].expanded()), planted_labels(parameters, inputs)
        mixing = float(parameters.mixing or 0)
        planted = Communities(weights, labels, inputs.communities, mixing, inputs.affinity)
        if parameters.edges is not None:
            simple_edges = None if parameters.multi else lambda factor: planted.edges(factor)[0]
            factor = to_edges(Rates.of(weights), parameters.edges, simple_edges)
            weights = Weights(scaled(Rates.of(weights), factor).sides[0].expanded())
            planted = replace(planted, weights=weights)
        self._planted, self.rates = planted, Rates.of(weights)
        if parameters.multi or parameters.counts_arrivals:
            refuse_endless_repeats(weights.largest)  # no pair has more than a degree
        self.expected_edges, within = planted.edges()
        if self.shape.multi:
            self.expected_edges = self.rates.arrivals
            totals = np.bincount(planted.labels, planted.values, planted.count)
            within = ordered_sum(totals * planted.own_rates * totals) / 2
        self._crossing = max(self.expected_edges - within, 0.0)

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        own = self.parameters
        return CommunitySampler(
            self._planted, own.seed, own.multi, mirrored, threads, counts=own.counts_arrivals
        )

    def edges_at(self, factor: float) -> float:
        return self._planted.edges(factor)[0]

    def expected_degrees(self) -> list[Floats]:
        return [self._planted.values if self.shape.multi else self._planted.degrees]

    def vertex_degrees(self) -> list[Floats]:
        return self.expected_degrees() if self.shape.multi else [self._planted.own_degrees()]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        return self.rates.between(src, dst) * self._planted.rate_factors(src, dst)

    def edge_variance(self) -> float:
        if self.shape.multi:
            return self.expected_edges
        return max(self._planted.edges(2.0)[0] - self.expected_edges, 0.0)

    def edge_classes(self) -> list[EdgeClasses]:
        planted = self._planted
        degrees_into = partial(planted.degrees_into, multi=self.shape.multi)
        return community_classes(
            Planted(planted.values, planted.labels, planted.count, degrees_into)
        )

    def isolated_vertices(self) -> float:
        no_edge = (1 if self.shape.multi else 2) * self._loops() - self._planted.values
        return float(np.exp(np.minimum(no_edge, 0)).sum())

    def losses(self) -> dict[str, float]:
        loops = 0.0 if self.shape.multi else float(self._loops().sum())
        return forecast.losses(self.rates.arrivals, loops, self.expected_edges)

    def facts(self) -> dict[str, object]:
        return community_facts(self._planted.count, self._crossing)

    def vertex_columns(self) -> dict[str, Numbers]:
        return {"community": self._planted.labels}

    def advice(self) -> str:
        if self._planted.affinity is None and self._planted.count > 2:  # two seldom balance
            return "Give `fit` to treat the weights as degrees, or `multi` to keep repeats"
        return "Give `multi` to keep repeats, or use larger communities"

    def table_bytes(self) -> float:
        vertices, planted = self.shape.vertices, self._planted
        blocks = 2 * planted.edges()[0] / stripe_edges_among(self._planted) + vertices / 2**18 + 1
        return vertices * BYTES_A_VERTEX + blocks * planted.count * _BYTES_A_COHORT

    def batch_entries(self) -> float:
        return min(stripe_edges_among(self._planted), 2 * self.expected_edges)

    def _loops(self) -> Floats:
        planted = self._planted
        loops: Floats = planted.values * planted.own_rates[planted.labels] * planted.values / 2
        return loops


MODEL = CommunityModel
