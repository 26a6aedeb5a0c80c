"""The parameters of the geometric graph."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters, ranged
from edgerain.core.values.shape import Shape

BYTES_A_VERTEX = 130


@dataclass(frozen=True, kw_only=True)
class GeometryParameters(WeightedParameters):
    command = "generate"
    chosen_by = ("dimension",)

    dimension: int = ranged(1, 3, 2)
    decay: float = ranged(0, 1000, 2.0)
    # False keeps a scale that misses `edges`, as for a manifest that does not have this key.
    fine_scale: bool = True

    @property
    def bare_shape(self) -> Shape:
        return Shape()

    def conflict(self) -> str | None:
        if self.decay <= 1:
            return f"`decay` must be above 1, not {self.decay:g}, or no degree would be finite"
        if self.copies is not None:
            return "`dimension` is not offered with `copies`, as each vertex has a place. Drop one"
        return super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "dimension", BYTES_A_VERTEX
