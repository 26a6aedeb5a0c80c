"""The parameters of a hypergraph."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters
from edgerain.core.values.shape import HYPERGRAPH, Shape


@dataclass(frozen=True, kw_only=True)
class HypergraphParameters(WeightedParameters):
    command = "hypergraph"
    inputs = ("weights", "sizes")

    multi: bool = False

    @property
    def bare_shape(self) -> Shape:
        return Shape(multi=self.multi, kind=HYPERGRAPH)
