"""The parameters of planted communities."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters, ranged
from edgerain.core.values.shape import Shape

BYTES_A_VERTEX = 130


@dataclass(frozen=True, kw_only=True)
class CommunityParameters(WeightedParameters):
    command = "generate"
    chosen_by = "communities"
    inputs = ("weights", "communities", "affinity")
    needs = (("weights",), ("mixing", "affinity"))

    mixing: float | None = ranged(0, 1, None)
    multi: bool = False

    @property
    def shape(self) -> Shape:
        return Shape(multi=self.multi)

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "communities", BYTES_A_VERTEX
