"""The parameters of planted communities, and of fitted ones."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters, ranged
from edgerain.core.values.shape import Shape

BYTES_A_VERTEX = 130
BYTES_A_ROW = 260  # with an inner and an outer weight


@dataclass(frozen=True, kw_only=True)
class CommunityParameters(WeightedParameters):
    command = "generate"
    chosen_by = ("communities",)
    inputs = ("weights", "communities", "affinity")
    needs = (("weights",), ("mixing", "affinity"))

    mixing: float | None = ranged(0, 1, None)
    multi: bool = False

    @property
    def bare_shape(self) -> Shape:
        return Shape(multi=self.multi)

    @property
    def has_arrivals(self) -> bool:
        return True

    @property
    def model_module(self) -> str:
        return "split.model" if self._is_split else "model"

    def conflict(self) -> str | None:
        if self._is_split and self.mixing is None:
            return "`copies` is not offered with `affinity`. Give `mixing` in its place"
        return super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "communities", BYTES_A_ROW if self._is_split else BYTES_A_VERTEX

    @property
    def _is_split(self) -> bool:
        return (self.copies or 1) > 1


@dataclass(frozen=True, kw_only=True)
class FittedParameters(WeightedParameters):
    command = "generate"
    chosen_by = ("communities", "fit")
    inputs = ("weights", "communities")

    fit: bool = True
    model: str = "nr"
    mixing: float | None = ranged(0, 1, None)  # or None for each vertex's own, in the graph read

    @property
    def bare_shape(self) -> Shape:
        return Shape()

    @property
    def has_arrivals(self) -> bool:
        return self.model == "nr"

    @property
    def model_module(self) -> str:
        return "split.model"

    @property
    def needs_inner_degrees(self) -> bool:
        return self.mixing is None

    def conflict(self) -> str | None:
        if self.model not in ("nr", "grg"):
            return "with `communities` and `fit`, `model` must be nr or grg"
        return super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "communities", BYTES_A_ROW
