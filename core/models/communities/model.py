"""The model of communities with no fit, with the counts and the degrees that it expects."""

from functools import partial

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.models import forecast
from edgerain.core.models.communities.assignment import planted_labels
from edgerain.core.models.communities.classes import (
    CLASS_ERROR,
    CommunityLaw,
    community_classes,
    community_facts,
)
from edgerain.core.models.communities.links import Communities
from edgerain.core.models.communities.parameters import BYTES_A_VERTEX, CommunityParameters
from edgerain.core.models.communities.sampler import CommunitySampler, stripe_edges_among
from edgerain.core.models.independent import fit_or_multi, refuse_endless_repeats, refuse_two_sides
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.timed import TimedModel
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import to_edges

_BYTES_A_SEGMENT = 100


class CommunityModel(TimedModel[CommunityParameters]):
    """Communities that are linked as a mixing or an affinity matrix says, with no fit or copies."""

    def __init__(self, parameters: CommunityParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(self.rates, "`communities`")
        weights, labels = Weights(inputs.sides[0].expanded()), planted_labels(parameters, inputs)
        mixing, until = float(parameters.mixing or 0), self.until
        planted = Communities(weights, labels, inputs.communities, mixing, inputs.affinity)
        if parameters.edges is not None:
            simple_edges = None if parameters.multi else planted.edges_at
            factor = to_edges(Rates.of(weights), parameters.edges, simple_edges)
            planted = planted.scaled(factor / until)
        self._planted, self.rates = planted, Rates.of(planted.weights)
        if parameters.multi or parameters.counts_arrivals:
            # No pair's rate is above the weight of either of its ends.
            refuse_endless_repeats(planted.weights.largest * until)
        self.expected_edges, within = planted.edges(until)
        if self.shape.multi:
            self.expected_edges = self.rates.arrivals * until
            totals = np.bincount(planted.labels, planted.values, planted.count)
            within = ordered_sum(totals * planted.own_rates * totals) / 2 * until
        self._crossing = max(self.expected_edges - within, 0.0)
        if parameters.exact:
            crossing_share = self._crossing / (self.expected_edges or 1.0)
            self.make_exact(planted, parameters.edges)
            self._crossing = crossing_share * self.expected_edges

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        speed, opens = self.pace
        planted = self._planted if speed == 1 else self._planted.scaled(speed)
        seed = self.parameters.seed
        return CommunitySampler(planted, seed, self.view, mirrored, threads, window_opens=opens)

    def edges_at(self, factor: float) -> float:
        return self._planted.edges_at(self.until * factor)

    def expected_degrees(self) -> list[Floats]:
        planted, until = self._planted, self.until
        if not self.shape.multi:
            return [planted.degrees_at(until)]
        return [planted.values if until == 1 else planted.values * until]

    def vertex_degrees(self) -> list[Floats]:
        if self.shape.multi:
            return self.expected_degrees()
        return [self._planted.own_degrees(self.until)]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        return self.rates.between(src, dst) * self._planted.rate_factors(src, dst) * self.until

    def edge_variance(self) -> float:
        if self.exact_edges is not None:
            return 0.0
        if self.shape.multi:
            return self.expected_edges
        # A pair's variance is exp(-r) - exp(-2 r), which is what doubling its rate adds.
        return max(self.edges_at(2.0) - self.expected_edges, 0.0)

    def edge_classes(self) -> list[EdgeClasses]:
        planted = self._planted
        degrees_into = partial(planted.degrees_into, multi=self.shape.multi, factor=self.until)
        found = community_classes(
            CommunityLaw(planted.values, planted.labels, planted.count, degrees_into)
        )
        return found + self.time_classes(planted, CLASS_ERROR)

    def isolated_vertices(self) -> float:
        log_chances = (1 if self.shape.multi else 2) * self._loops() - self._planted.values
        return float(np.exp(np.minimum(log_chances, 0) * self.until).sum())

    def losses(self) -> dict[str, float]:
        loops = 0.0 if self.shape.multi else float(self._loops().sum()) * self.until
        return forecast.losses(self.rates.arrivals * self.until, loops, self.expected_edges)

    def facts(self) -> dict[str, object]:
        return community_facts(self._planted.count, self._crossing)

    def vertex_columns(self) -> dict[str, Numbers]:
        return {"community": self._planted.labels}

    def advice(self, offer_multi: bool) -> str:
        # A fit is of the whole graph, and the outer degrees of two communities seldom balance.
        planted = self._planted
        if self.parameters.until is None and planted.affinity is None and planted.count > 2:
            return fit_or_multi(True, offer_multi)
        return f"{fit_or_multi(False, offer_multi)}, or use larger communities"

    def table_bytes(self) -> float:
        vertices, planted = self.shape.vertices, self._planted
        blocks = 2 * planted.edges()[0] / stripe_edges_among(self._planted) + vertices / 2**18 + 1
        return vertices * BYTES_A_VERTEX + blocks * planted.count * _BYTES_A_SEGMENT

    def batch_entries(self) -> float:
        drawn = max(self.expected_edges, self._planted.edges()[0])  # a snapshot draws the whole
        return min(stripe_edges_among(self._planted), 2 * drawn)

    def _loops(self) -> Floats:
        """Return each vertex's expected loops in the whole multigraph, ignoring `until`."""
        planted = self._planted
        loops: Floats = planted.values * planted.own_rates[planted.labels] * planted.values / 2
        return loops


MODEL = CommunityModel
