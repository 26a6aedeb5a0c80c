"""The parameters of graphs with no communities or geometry: from weights, G(n, p) and G(n, m)."""

from dataclasses import dataclass

from edgerain.core.models.parameters import (
    TWO_SIDES,
    TimedParameters,
    WeightedParameters,
)
from edgerain.core.models.refusals import COMMUNITY_OPTIONS, GEOMETRY_OPTIONS, refuse
from edgerain.core.values.shape import Shape

LAW_NAMES = ("nr", "chung-lu", "grg")

_ERDOS_RENYI_REFUSALS = (
    refuse(
        *TWO_SIDES,
        "fit",
        "shuffle",
        because="its vertices are all alike, and have no weights",
        alternative="use generate",
        command="generate",
    )
    | refuse(
        "model",
        *COMMUNITY_OPTIONS,
        *GEOMETRY_OPTIONS,
        because="all of its pairs are equally likely to be edges",
        alternative="use generate with constant weights",
        command="generate",
    )
    | refuse("copies", because="its vertices are all alike", alternative="raise `n` in its place")
)


@dataclass(frozen=True, kw_only=True)
class ArrivalParameters(TimedParameters):
    """The options that `GraphParameters`, G(n, p) and G(n, m) all have."""

    multi: bool = False
    directed: bool = False

    @property
    def bare_shape(self) -> Shape:
        return Shape(directed=self.directed, multi=self.multi, time_columns=int(self.times))


@dataclass(frozen=True, kw_only=True)
class GraphParameters(ArrivalParameters, WeightedParameters):
    """The options of a graph in which an edge's probability depends only on its ends' weights."""

    command = "generate"
    inputs = TWO_SIDES
    refusals = refuse(
        "mixing", "affinity", "inner_degrees", because="it divides the edges among communities"
    ) | refuse("decay", because="it sets how fast a pair's rate falls with its distance")

    model: str = "nr"
    fit: bool = False

    @property
    def has_arrivals(self) -> bool:
        return self.model == "nr"

    def conflict(self) -> str | None:
        if self.model not in LAW_NAMES:
            return f"`model` must be one of {', '.join(LAW_NAMES)}"
        if self.multi and self.model != "nr":
            return f"`multi` is for the nr model; `model` {self.model} has no repeats. Drop one"
        if self.multi and self.fit:
            return (
                "`fit` is for simple graphs; with `multi` each vertex's expected degree already "
                "equals its weight. Drop one"
            )
        return self.conflict_of_times(self.model, self.fit, self.edges) or super().conflict()


@dataclass(frozen=True, kw_only=True)
class GnpParameters(ArrivalParameters):
    """The options of G(n, p), in which each pair of `n` vertices is an edge with chance `p`."""

    command = "gnp"
    needs = (("n",), ("p",))
    refusals = _ERDOS_RENYI_REFUSALS | refuse(
        "m",
        "edges",
        "mean_degree",
        because="`p` sets the expected number of edges",
        alternative="use gnm with `m` in its place",
        command="gnm",
    )

    n: int = 1
    p: float = 0.0

    @property
    def has_arrivals(self) -> bool:
        return self.p < 1

    def conflict(self) -> str | None:
        if self.p == 1 and (name := "multi" if self.multi else self.timed_by):
            return f"`{name}` needs `p` below 1: at 1 every pair has infinitely many arrivals"
        return super().conflict()


@dataclass(frozen=True, kw_only=True)
class GnmParameters(ArrivalParameters):
    """The options of G(n, m), a uniformly random graph of `n` vertices and `m` edges."""

    command = "gnm"
    needs = (("n",), ("m",))
    refusals = (
        _ERDOS_RENYI_REFUSALS
        | refuse("p", "edges", "mean_degree", because="`m` sets the number of edges")
        | refuse(
            "times",
            "until",
            because="it stops at its last edge, and not at a fixed time",
            alternative="use gnp",
            command="gnp",
        )
    )

    n: int = 1
    m: int = 0
    exact: bool = True

    @property
    def pairs(self) -> int:
        """The number of pairs of distinct vertices, which are ordered if the graph is directed."""
        return self.n * (self.n - 1) // (1 if self.directed else 2)

    @property
    def has_arrivals(self) -> bool:
        return self.m < self.pairs

    def conflict(self) -> str | None:
        if self.m > self.pairs and not self.multi:
            return (
                f"`m` is {self.m:,}, and `n` = {self.n:,} has room for {self.pairs:,} edges. "
                "Ask for fewer, or give `multi=True`"
            )
        return super().conflict()
