"""The parameters that models share. Checking them imports neither NumPy nor Numba.

A model takes the options that are fields of its parameters, and the arrays that are named in
`inputs`. It gives a reason for refusing each of the others. The range of each option is checked
where the option is declared, before any parameters are made.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from typing import ClassVar

from edgerain.core.models.refusals import GENERAL_REFUSALS, UNKNOWN_OPTION, Refusal
from edgerain.core.values.edge_weights import COUNT, EdgeWeights
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.shape import Shape

BYTES_A_WEIGHT = 24  # the memory of one weight and its tables, where the weights are not in runs
TWO_SIDES = ("weights", "in_weights", "bipartite")
MAX_EXACT_EDGES = 10**14  # up to here, an expected count is accurate to a standard deviation


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The options of one model. Creating them raises `ParameterError` if they do not combine."""

    command: ClassVar[str]
    # The options whose presence picks this model, where the command has several models.
    chosen_by: ClassVar[tuple[str, ...]] = ()
    # The options that give the model an array, such as its weights.
    inputs: ClassVar[tuple[str, ...]] = ()
    # Exactly one option of each of these groups must be given.
    needs: ClassVar[tuple[tuple[str, ...], ...]] = ()
    # Why the model does not take each option. An inherited field is refused if it is listed here.
    refusals: ClassVar[Mapping[str, Refusal]] = {}

    seed: int = 0
    scramble: bool = False
    edge_weights: EdgeWeights | None = None

    def __post_init__(self) -> None:
        for each in fields(self):
            if each.name in self.refusals and getattr(self, each.name) != each.default:
                raise ParameterError(self.refusal_message(each.name))
        if conflict := self.conflict() or self._conflict_of_edge_weights():
            raise ParameterError(conflict)

    @classmethod
    def title(cls) -> str:
        """Return the model's name in messages: the options that pick it, or else its command."""
        return " with ".join(f"`{name}`" for name in cls.chosen_by) or cls.command

    @classmethod
    def takes(cls, name: str) -> bool:
        """Return whether the model takes the option or the input of this name."""
        is_known = name in cls.inputs or any(each.name == name for each in fields(cls))
        return is_known and name not in cls.refusals

    @classmethod
    def refusal(cls, name: str) -> Refusal:
        """Return the reason why the model does not take the named option."""
        return cls.refusals.get(name) or GENERAL_REFUSALS.get(name, UNKNOWN_OPTION)

    @classmethod
    def refusal_message(cls, name: str, advice: str = "") -> str:
        """Return the error message for an option that the model does not take.

        The message ends in `advice`, or by default in the advice to drop the option.
        """
        reason, advice = cls.refusal(name).reason, advice or f"Drop `{name}`"
        return f"{cls.title()} is not offered with `{name}`, because {reason}. {advice}"

    @classmethod
    def missing_message(cls, group: tuple[str, ...], given: Collection[str]) -> str:
        """Return the error message for a `group` of `needs` of which no option is `given`."""
        return f"{cls.title()} needs " + " or ".join(f"`{name}`" for name in group)

    @property
    def shape(self) -> Shape:
        """The kind of graph (directed, weighted and so on), without its number of vertices.

        It is known before any input is read, so a format that cannot hold the graph refuses it at
        once.
        """
        shape, law = replace(self.bare_shape, scrambled=self.scramble), self.edge_weights
        if law is None or not law.are_whole:
            return replace(shape, edge_weights="real" if law else None)
        least, most = (1, None) if law.kind == COUNT else (int(law.first), int(law.second))
        return replace(shape, edge_weights="integer", least_weight=least, most_weight=most)

    @property
    def bare_shape(self) -> Shape:
        """The model's own part of `shape`, to which edge weights and scrambling are then added."""
        raise NotImplementedError

    @property
    def counts_arrivals(self) -> bool:
        """Whether each edge's weight is the number of times that it occurs in the multigraph."""
        return self.edge_weights is not None and self.edge_weights.kind == COUNT

    @property
    def has_arrivals(self) -> bool:
        """Whether the simple graph is a finite multigraph with its loops and repeats removed.

        Only then can an edge's weight count its repeats.
        """
        return False

    @property
    def model_module(self) -> str:
        """The name of the module that holds the model, within the package of these parameters."""
        return "model"

    @property
    def needs_inner_degrees(self) -> bool:
        """Whether the model needs each vertex's degree inside its community in a real network."""
        return False

    def conflict(self) -> str | None:
        """Return a message that says why these values do not combine, or None if they do."""
        return None

    def memory_for_each_vertex(self) -> tuple[str, int] | None:
        """Return the option that needs memory for every vertex, and the bytes for each.

        The result is None if no option does. Consecutive vertices of equal weight then take the
        memory of one.
        """
        return None

    def _conflict_of_edge_weights(self) -> str | None:
        if (law := self.edge_weights) is None:
            return None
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
    """The options of every model that is given its vertices' weights."""

    inputs: ClassVar[tuple[str, ...]] = ("weights",)
    needs: ClassVar[tuple[tuple[str, ...], ...]] = (("weights",),)

    mean_degree: float | None = None
    edges: float | None = None
    shuffle: bool = False
    copies: int | None = None

    def conflict(self) -> str | None:
        if self.mean_degree is not None and self.edges is not None:
            return "`mean_degree` and `edges` both set the scale. Give one of them"
        return None

    def memory_for_each_vertex(self) -> tuple[str, int] | None:
        return ("shuffle", BYTES_A_WEIGHT) if self.shuffle else None


@dataclass(frozen=True, kw_only=True)
class TimedParameters(Parameters):
    """The options of a graph whose edges appear at random times, from 0 until it is whole at 1."""

    times: bool = False
    until: float | None = None
    exact: bool = False

    @property
    def timed_by(self) -> str | None:
        """The option, `times` or `until`, that needs each edge's time, if one is given."""
        return "times" if self.times else None if self.until is None else "until"

    def conflict(self) -> str | None:
        if self.exact and self.timed_by:
            return (
                f"`exact` sets when the arrivals stop, so it takes no `{self.timed_by}`. Drop one"
            )
        return super().conflict()

    def conflict_of_times(self, model: str, fit: bool, edges: float | None) -> str | None:
        """Return why `times`, `until` or `exact` does not combine with these options, or None."""
        if self.timed_by and model != "nr":
            return f"`{self.timed_by}` is for the nr model; `model` {model} has no times. Drop one"
        if self.exact and model != "nr":
            return f"`exact` is for the nr model; `model` {model} has no order of arrival. Drop one"
        if self.exact and edges and (edges % 1 or edges > MAX_EXACT_EDGES):
            return f"with `exact`, `edges` must be a whole number up to {MAX_EXACT_EDGES:,}"
        if self.until == 0 and edges is not None:
            return "`edges` cannot be met with `until` 0, because nothing has arrived. Drop one"
        if self.until is not None and edges is not None and fit:
            return (
                "`edges` cannot be met with `fit` and `until`, because it counts the snapshot's "
                "edges, and the fit sets the degrees of the whole graph. Drop one"
            )
        return None
