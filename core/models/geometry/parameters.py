"""The parameters of the geometric graph."""

from dataclasses import dataclass

from edgerain.core.models.parameters import WeightedParameters
from edgerain.core.models.refusals import COMMUNITY_OPTIONS, TWO_SIDED_OPTIONS, refuse
from edgerain.core.values.shape import Shape

BYTES_A_VERTEX = 130


@dataclass(frozen=True, kw_only=True)
class GeometryParameters(WeightedParameters):
    """The options of a graph whose vertices lie on a torus, where short edges are more likely."""

    command = "generate"
    chosen_by = ("dimension",)
    refusals = (
        refuse("copies", because="each vertex has a position of its own, which no copy can share")
        | refuse(
            "multi",
            because="the rate of a close pair has no bound, so infinitely many repeats would be "
            "expected",
        )
        | refuse(
            "model",
            because="the other laws are not implemented for geometry: its rates are scaled so that "
            "the nr model keeps the degrees",
        )
        | refuse(
            "fit",
            because="a fit is not implemented for geometry: the solver takes a pair's rate to "
            "depend on its two weights alone",
        )
        | refuse(
            "times",
            "until",
            "exact",
            because="times of arrival are not implemented for geometry: its sampler decides "
            "which pairs are edges, and not when they arrive",
        )
        | refuse(
            *TWO_SIDED_OPTIONS,
            because="geometry is not implemented for directed or bipartite graphs: its sampler "
            "holds one weight for each position, and draws each pair once",
        )
        | refuse(
            *COMMUNITY_OPTIONS,
            because="communities and geometry each set the rate of a pair, and no rate that "
            "combines them is implemented",
        )
    )

    dimension: int = 2
    decay: float = 2.0
    # False keeps a scale that misses `edges`, which replays a manifest that lacks this key.
    fine_scale: bool = True

    @property
    def bare_shape(self) -> Shape:
        return Shape()

    def conflict(self) -> str | None:
        if self.decay <= 1:
            return f"`decay` must be above 1, not {self.decay:g}, or no degree would be finite"
        return super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "dimension", BYTES_A_VERTEX
