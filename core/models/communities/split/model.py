"""The model of communities with `fit`, and of communities with `copies`."""

from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from edgerain.core.checking.classes import DegreeParts, EdgeClasses
from edgerain.core.models import forecast
from edgerain.core.models.communities.assignment import planted_labels
from edgerain.core.models.communities.classes import (
    CLASS_ERROR,
    CommunityLaw,
    community_classes,
    community_facts,
)
from edgerain.core.models.communities.parameters import (
    BYTES_A_ROW,
    CommunityParameters,
    FittedParameters,
)
from edgerain.core.models.communities.split.fitting import Fitted, OutOfReach, fit_split
from edgerain.core.models.communities.split.law import Parts, SplitLaw
from edgerain.core.models.communities.split.row_ranges import stripe_edges_of
from edgerain.core.models.communities.split.sampler import SplitSampler
from edgerain.core.models.communities.split.ways_out import ways_out
from edgerain.core.models.independent import fit_or_multi, refuse_endless_repeats, refuse_two_sides
from edgerain.core.models.inputs import Inputs, fit_notes, fit_warnings
from edgerain.core.models.timed import TimedModel
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.wording import figure, quantity
from edgerain.core.weights.group_fitting import TOLERANCE
from edgerain.core.weights.laws import GRG, NORROS_REITTU, probabilities
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges

_BYTES_A_BLOCK = 250
_SURE = 1e4  # rates are capped near this, where a pair is as good as certain to be an edge


class SplitModel(TimedModel[CommunityParameters | FittedParameters]):
    """Communities, in any number of copies, in which each vertex has two weights.

    The inner weight is for pairs inside its community, and the outer one for all others. They are
    fitted to target degrees, or else follow from the mixing.
    """

    draws_in_pieces = True

    def __init__(self, parameters: CommunityParameters | FittedParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(self.rates, "`communities`")
        one_copy = inputs._replace(sides=(inputs.sides[0].one_copy(self.copies),))
        self._fit = None
        if isinstance(parameters, FittedParameters):
            if parameters.edges:
                to_edges(self.rates, parameters.edges, None)  # refuses weights that are all 0
            self._fit, self.fitted, self.name = _fit(parameters, one_copy), True, parameters.model
            self._whole, self._values = self._fit.split, self._fit.targets
        else:
            self._whole, self._values = _law_from_mixing(parameters, self.rates, one_copy)
        # The sampler draws the whole graph, and all expectations are those of the snapshot.
        self._split = self._whole if self.until == 1 else self._whole.scaled(self.until)
        rows = len(self._values)
        self.rates = Rates.of(Weights(self._values, np.full(rows, self.copies)))
        if self.shape.multi or parameters.counts_arrivals:
            refuse_endless_repeats(self._split.largest_rate())
        self.expected_edges = self._split.over_pairs(*self._degrees)
        self._crossing = self._split.over_pairs(self._degrees.outer)
        if parameters.exact:
            crossing_share = self._crossing / (self.expected_edges or 1.0)
            self.make_exact(self._whole, parameters.edges)
            self._crossing = crossing_share * self.expected_edges

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        speed, opens = self.pace
        split = self._whole if speed == 1 else self._whole.scaled(speed)
        seed = self.parameters.seed
        return SplitSampler(split, seed, self.view, mirrored, threads, window_opens=opens)

    def edges_at(self, factor: float) -> float:
        return self._split.edges_at(factor)

    def expected_degrees(self) -> list[Floats]:
        return [np.add(*self._degrees)]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        return self._split.rates(src, dst)

    def edge_variance(self) -> float:
        if self.exact_edges is not None:
            return 0.0
        if self.shape.multi:
            return self.expected_edges
        return self._split.over_pairs(*self._variances)

    def degree_parts(self) -> DegreeParts:
        return DegreeParts(self._split.crosses, self._degrees, self._variances, self.copies)

    def edge_classes(self) -> list[EdgeClasses]:
        split = self._split

        def degrees_into(chosen: NDArray[np.bool_]) -> tuple[Floats, Floats]:
            inner, outer = self._degrees_to(chosen.astype(np.float64))
            return inner + outer, inner

        planted = CommunityLaw(self._values, split.labels, split.count, degrees_into, self.copies)
        return community_classes(planted) + self.time_classes(self._whole, CLASS_ERROR)

    def isolated_vertices(self) -> float:
        def hazard(rates: Floats) -> Floats:
            return np.log1p(rates) if self._split.law == GRG else rates / (1 + rates / _SURE)

        hazards = np.add(*self._split.sums(hazard)) + self.shape.multi * self._loops
        return float(np.exp(-hazards).sum()) * self.copies

    def losses(self) -> dict[str, float]:
        if self.fitted:
            return {}
        loops = 0.0 if self.shape.multi else float(self._loops.sum()) * self.copies
        return forecast.losses(self.rates.arrivals * self.until, loops, self.expected_edges)

    def facts(self) -> dict[str, object]:
        return community_facts(self._split.count * self.copies, self._crossing)

    def notes(self) -> list[tuple[str, str]]:
        return fit_notes(max(self._fit.error, TOLERANCE)) if self._fit else []

    def warnings(self, holds_repeats: bool = True) -> list[str]:
        if not self._fit:
            return super().warnings(holds_repeats)
        moved, found = self._fit.moved, fit_warnings(self._fit.error)
        if not moved.any():
            return found
        edges, vertices = self._split.over_pairs(moved), int(np.count_nonzero(moved)) * self.copies
        full = len(np.unique(self._split.labels[moved > 0])) * self.copies
        degrees = self._whole.degrees
        crossing, total = self._whole.over_pairs(degrees.outer), self._whole.over_pairs(*degrees)
        share, asked = np.array([crossing, crossing - edges]) / total
        return [
            f"{quantity(full, 'community')} cannot hold the inner degree of "
            f"{quantity(vertices, 'vertex')}, so {figure(edges)} expected edges move outside, and "
            f"{share:.2%} of edges cross in place of {abs(asked):.2%}. Degrees are still met. "
            "Larger communities or a larger `mixing` would hold them",
            *found,
        ]

    def advice(self, offer_multi: bool) -> str:
        # A fit would set the degrees of the whole graph, not those of a snapshot.
        return fit_or_multi(self.parameters.until is None, offer_multi)

    def vertex_columns(self) -> dict[str, Numbers]:
        inner, outer = self._whole.weights
        solved = {"inner_weight": inner, "outer_weight": outer} if self.fitted else {}
        return {"community": self._split.labels, **solved}

    def table_bytes(self) -> float:
        blocks = 2 * self._whole.over_pairs(*self._whole.degrees) / stripe_edges_of(self._whole)
        return len(self._values) * BYTES_A_ROW + blocks * _BYTES_A_BLOCK

    def batch_entries(self) -> float:
        drawn = max(self.expected_edges, self._whole.over_pairs(*self._whole.degrees))
        return min(stripe_edges_of(self._whole), 2 * drawn)

    @property
    def _loops(self) -> Floats:
        """The expected number of loops at each vertex of one copy, if loops are kept."""
        return self._split.weights.inner**2 / 2

    @cached_property
    def _degrees(self) -> Parts:
        """The expected degrees of one copy's vertices, inside their communities and outside them.

        They are those of the graph that is written, which may be a multigraph or end at `until`.
        """
        multi = self.shape.multi
        return self._degrees_to(np.ones(len(self._values))) if multi else self._split.degrees

    def _degrees_to(self, included: Floats) -> Parts:
        """Return each vertex's expected edges to some vertices, inside its community and outside.

        `included` holds 1 or 0 for each vertex of one copy, and selects all copies of that vertex.
        The result is also for the vertices of one copy.
        """
        split = self._split
        if not self.shape.multi:
            return split.sums(partial(probabilities, split.law), included)
        (s, u), labels = split.weights, split.labels
        inner, outer = (np.bincount(labels, each * included) for each in (s, u))
        return Parts(
            s * inner[labels], u * (ordered_sum(u * included) * self.copies - outer[labels])
        )

    @cached_property
    def _variances(self) -> Parts:
        """The variances of the degrees whose expectations are `_degrees`."""
        if self.shape.multi:
            return Parts(self._degrees.inner + 2 * self._loops, self._degrees.outer)

        def variance(rates: Floats) -> Floats:
            chances = probabilities(self._split.law, rates)
            return chances * (1 - chances)

        return self._split.sums(variance)


def _fit(parameters: FittedParameters, inputs: Inputs) -> Fitted:
    """Fit the weights, or raise a `ParameterError` that names settings that would succeed."""
    if parameters.mixing is None and inputs.inner_shares is None:
        raise ParameterError(
            "`communities` with `fit` needs `mixing`, unless the weights are a graph's degrees and "
            "the communities its labels"
        )
    try:
        return fit_split(parameters, inputs)
    except OutOfReach as cause:
        raise ParameterError(
            f"`fit` cannot succeed: {cause}. {ways_out(parameters, inputs)}"
        ) from cause


def _law_from_mixing(
    parameters: CommunityParameters, whole: Rates, inputs: Inputs
) -> tuple[SplitLaw, Floats]:
    """Return the model of communities with `copies` and no fit, and the weights of one copy.

    The weights x and y give x y (M / L + (1 - M) / L_c) expected multigraph edges inside a
    community, and x y M / L across two. M is the mixing, L the sum of all weights, and L_c their
    sum in the community. `whole` has the weights of all copies, and `inputs` those of one.
    """
    values, mixing = inputs.sides[0].expanded(), float(parameters.mixing or 0)
    labels, background = planted_labels(parameters, inputs), mixing / max(whole.total, 1e-300)
    totals = np.bincount(labels, values)
    own = np.divide(1 - mixing, totals, out=np.zeros(len(totals)), where=totals > 1e-300)
    weights = Parts(values * np.sqrt(background + own)[labels], values * np.sqrt(background))
    split = SplitLaw(weights, labels, inputs.communities, NORROS_REITTU, parameters.copies or 1)
    if parameters.edges is None:
        return split, values

    factor = to_edges(whole, parameters.edges, None if parameters.multi else split.edges_at)
    factor /= parameters.until or 1.0
    scaled(whole, factor)  # refuses a sum that is too large
    return split.scaled(factor), values * factor


MODEL = SplitModel
