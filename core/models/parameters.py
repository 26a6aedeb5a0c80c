"""What the parameters of all models share. Checking them takes neither NumPy nor Numba.

A model combines with the parameters that are its fields, and with the inputs that it lists.
"""

from dataclasses import dataclass, field, fields, replace
from typing import ClassVar, TypeVar

from edgerain.core import MAX_VERTICES
from edgerain.core.values.edge_weights import COUNT, EdgeWeights
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.shape import GRAPH, Shape

BYTES_A_WEIGHT = 24  # with its tables, where the weights are not in runs
TWO_SIDES = ("weights", "in_weights", "bipartite")

Value = TypeVar("Value")


def ranged(least: int, most: float, default: Value) -> Value:
    """A field for a number from `least` to `most`."""
    return field(default=default, metadata={"range": (least, most)})


@dataclass(frozen=True, kw_only=True)
class Parameters:
    command: ClassVar[str]
    # The names whose presence picks this model, where the command has several.
    chosen_by: ClassVar[tuple[str, ...]] = ()
    inputs: ClassVar[tuple[str, ...]] = ()
    # One name of each of these groups must be given, and no more.
    needs: ClassVar[tuple[tuple[str, ...], ...]] = ()

    seed: int = ranged(0, 2**64 - 1, 0)
    scramble: bool = False
    edge_weights: EdgeWeights | None = None

    def __post_init__(self) -> None:
        for each in fields(self):
            value, (least, most) = getattr(self, each.name), each.metadata.get("range", (0, None))
            if None not in (value, most) and not least <= value <= most:
                raise ParameterError(f"`{each.name}` must be from {least} to {most}, not {value}")
        if conflict := self.conflict() or self._conflict_of_edge_weights():
            raise ParameterError(conflict)

    @property
    def shape(self) -> Shape:
        """As far as it is known before the weights are, so that a format can refuse at once."""
        shape, law = replace(self.bare_shape, scrambled=self.scramble), self.edge_weights
        if law is None or not law.are_whole:
            return replace(shape, edge_weights="real" if law else None)
        least, most = (1, None) if law.kind == COUNT else (int(law.first), int(law.second))
        return replace(shape, edge_weights="integer", least_weight=least, most_weight=most)

    @property
    def bare_shape(self) -> Shape:
        """Before any edge weights and scrambling."""
        raise NotImplementedError

    @property
    def counts_arrivals(self) -> bool:
        return self.edge_weights is not None and self.edge_weights.kind == COUNT

    @property
    def has_arrivals(self) -> bool:
        """Is a pair an edge just if one of finitely many arrivals falls on it?"""
        return False

    @property
    def model_module(self) -> str:
        """Within the package that these are in."""
        return "model"

    @property
    def needs_inner_degrees(self) -> bool:
        """Of the graph that gives the weights, under the labels that give the communities."""
        return False

    def conflict(self) -> str | None:
        """Why these values do not go together, if they do not."""
        return None

    def memory_for_each_vertex(self) -> tuple[str, int] | None:
        """The name that makes equal weights take room apart, and the bytes that each takes."""
        return None

    def _conflict_of_edge_weights(self) -> str | None:
        if (law := self.edge_weights) is None:
            return None
        if self.bare_shape.kind != GRAPH:
            return f"`edge_weights` is for graphs, not {self.command}. Drop it"
        if law.kind == COUNT and self.bare_shape.multi:
            return "`edge_weights` count gives each edge its repeats as a weight. Drop `multi`"
        if law.kind == COUNT and not self.has_arrivals:
            return (
                "`edge_weights` count needs a finite number of arrivals on each pair, which only "
                "the nr model has, without geometry and short of a complete graph. Draw the "
                "weights, as with integer:1,255"
            )
        problem = law.conflict()
        return problem and f"`edge_weights` {law.kind}: {problem}"


@dataclass(frozen=True, kw_only=True)
class WeightedParameters(Parameters):
    """Of a model that is given its weights."""

    inputs: ClassVar[tuple[str, ...]] = ("weights",)
    needs: ClassVar[tuple[tuple[str, ...], ...]] = (("weights",),)

    mean_degree: float | None = ranged(0, 1e280, None)
    edges: float | None = ranged(0, 1e280, None)
    shuffle: bool = False
    copies: int | None = ranged(1, MAX_VERTICES, None)

    def conflict(self) -> str | None:
        if self.mean_degree is not None and self.edges is not None:
            return "`mean_degree` and `edges` both set the scale. Give one of them"
        return None

    def memory_for_each_vertex(self) -> tuple[str, int] | None:
        return ("shuffle", BYTES_A_WEIGHT) if self.shuffle else None
