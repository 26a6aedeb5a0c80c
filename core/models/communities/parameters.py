"""The parameters of graphs with communities, with and without a fit of the degrees."""

from collections.abc import Collection
from dataclasses import dataclass

from edgerain.core.models.parameters import TimedParameters, WeightedParameters
from edgerain.core.models.refusals import GEOMETRY_OPTIONS, TWO_SIDED_OPTIONS, refuse
from edgerain.core.values.shape import Shape

BYTES_A_VERTEX = 130
BYTES_A_ROW = 260  # for a vertex of one copy, which has an inner and an outer weight

_SHARED_REFUSALS = refuse(
    *TWO_SIDED_OPTIONS,
    because="communities are not implemented for directed or bipartite graphs, where each "
    "community would need its own weights on both sides",
) | refuse(
    *GEOMETRY_OPTIONS,
    because="communities and geometry each set the rate of a pair, and no rate that combines "
    "them is implemented",
)


@dataclass(frozen=True, kw_only=True)
class CommunityParameters(TimedParameters, WeightedParameters):
    """The options of communities with no fit, which are linked as `mixing` or `affinity` says."""

    command = "generate"
    chosen_by = ("communities",)
    inputs = ("weights", "communities", "affinity")
    needs = (("weights",), ("mixing", "affinity"))
    refusals = (
        _SHARED_REFUSALS
        | refuse(
            "model",
            because="communities that are not fitted are drawn as a sum of arrivals, which gives "
            "only the nr model",
        )
        | refuse(
            "inner_degrees", because="only a fit can meet a vertex's degree inside its community"
        )
    )

    mixing: float | None = None
    multi: bool = False

    @classmethod
    def missing_message(cls, group: tuple[str, ...], given: Collection[str]) -> str:
        if "mixing" not in group:
            return super().missing_message(group, given)
        message = super().missing_message(("mixing",) if "copies" in given else group, given)
        if "multi" in given or {"until", "edges"} <= set(given):  # A fit would be refused.
            return message
        return (
            f"{message}, to say how the communities are linked. If the weights are a graph's "
            "degrees and the communities its labels, give `fit=True` to keep that graph's mixing"
        )

    @property
    def bare_shape(self) -> Shape:
        return Shape(multi=self.multi, time_columns=int(self.times))

    @property
    def has_arrivals(self) -> bool:
        return True

    @property
    def model_module(self) -> str:
        return "split.model" if self._has_copies else "model"

    def conflict(self) -> str | None:
        if self._has_copies and self.mixing is None:
            return (
                "`copies` is not offered with `affinity`, because the matrix has no entries for "
                "the communities of different copies. Give `mixing` in its place"
            )
        return self.conflict_of_times("nr", False, self.edges) or super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "communities", BYTES_A_ROW if self._has_copies else BYTES_A_VERTEX

    @property
    def _has_copies(self) -> bool:
        return (self.copies or 1) > 1


@dataclass(frozen=True, kw_only=True)
class FittedParameters(TimedParameters, WeightedParameters):
    """The options of communities whose weights are fitted.

    Each vertex has one target degree inside its community, and another to the rest of the graph.
    """

    command = "generate"
    chosen_by = ("communities", "fit")
    inputs = ("weights", "communities")
    refusals = (
        _SHARED_REFUSALS
        | refuse(
            "affinity",
            because="the fit gives each vertex one weight for all other communities, and a fit to "
            "each pair of communities is not implemented",
            alternative="give `mixing` in its place",
        )
        | refuse(
            "multi",
            because="a fit makes up for the repeats that a simple graph loses, and a multigraph "
            "loses none",
        )
    )

    fit: bool = True
    model: str = "nr"
    # None keeps each vertex's own share of crossing edges, as the network that was read has it.
    mixing: float | None = None

    @property
    def bare_shape(self) -> Shape:
        return Shape(time_columns=int(self.times))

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
            return (
                "with `communities` and `fit`, `model` must be nr or grg, because the solver needs "
                "a smooth law, and chung-lu has a corner at the probability 1"
            )
        return self.conflict_of_times(self.model, True, self.edges) or super().conflict()

    def memory_for_each_vertex(self) -> tuple[str, int]:
        return "communities", BYTES_A_ROW
