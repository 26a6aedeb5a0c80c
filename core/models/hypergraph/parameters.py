"""The parameters of a hypergraph."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters
from edgerain.core.models.refusals import (
    COMMUNITY_OPTIONS,
    GEOMETRY_OPTIONS,
    TWO_SIDED_OPTIONS,
    refuse,
)
from edgerain.core.values.shape import HYPERGRAPH, Shape


@dataclass(frozen=True, kw_only=True)
class HypergraphParameters(WeightedParameters):
    """The options of a hypergraph, whose hyperedges draw their members by weight."""

    command = "hypergraph"
    inputs = ("weights", "sizes")
    refusals = (
        refuse(*TWO_SIDED_OPTIONS, because="a hyperedge is one set of vertices, with no two sides")
        | refuse(
            "edge_weights",
            because="weights are not implemented for hyperedges: the writers list only the members",
        )
        | refuse(
            "times",
            "until",
            "exact",
            because="times of arrival are not implemented for hyperedges: the sampler draws which "
            "sets arrive, and not when",
        )
        | refuse(
            "model",
            because="the other laws are not implemented for hyperedges: a set is present just if "
            "it has an arrival, as in the nr model",
        )
        | refuse(
            "fit",
            because="a fit is not implemented for hyperedges: the solver sums over pairs only",
            alternative="give `multi=True` in its place, which makes each expected degree equal to "
            "its weight",
        )
        | refuse(
            *COMMUNITY_OPTIONS,
            *GEOMETRY_OPTIONS,
            because="communities and geometry are not implemented for hyperedges: the members of "
            "a hyperedge are drawn independently, by weight alone",
        )
    )

    multi: bool = False

    @property
    def bare_shape(self) -> Shape:
        return Shape(multi=self.multi, kind=HYPERGRAPH)
