"""The parameters of the plain graph, from weights or as G(n, p)."""

from dataclasses import dataclass

from edgerain.core import MAX_VERTICES
from edgerain.core.models.parameters import TWO_SIDES, Parameters, WeightedParameters, ranged
from edgerain.core.values.shape import Shape

LAW_NAMES = ("nr", "chung-lu", "grg")


@dataclass(frozen=True, kw_only=True)
class GraphParameters(WeightedParameters):
    command = "generate"
    inputs = TWO_SIDES

    model: str = "nr"
    multi: bool = False
    directed: bool = False
    fit: bool = False
    times: bool = False
    until: float | None = ranged(0, 1, None)

    @property
    def shape(self) -> Shape:
        return Shape(directed=self.directed, multi=self.multi, time_columns=int(self.times))

    def conflict(self) -> str | None:
        if self.model not in LAW_NAMES:
            return f"`model` must be one of {', '.join(LAW_NAMES)}"
        if self.multi and self.model != "nr":
            return f"`multi` is for the nr model; {self.model} has no repeats. Drop one"
        if self.multi and self.fit:
            return "`fit` is for simple graphs; with `multi` the degrees are already exact"
        if (self.times or self.until is not None) and self.model != "nr":
            return f"`times` and `until` are for the nr model; {self.model} has no times. Drop one"
        if self.until is not None and self.edges is not None and (self.fit or not self.until):
            return f"`edges` cannot be met with {'`fit` and `until`' if self.fit else '`until` 0'}"
        return super().conflict()


@dataclass(frozen=True, kw_only=True)
class GnpParameters(Parameters):
    command = "gnp"
    needs = (("n",), ("p",))

    n: int = ranged(1, MAX_VERTICES, 1)
    p: float = ranged(0, 1, 0.0)
    multi: bool = False
    directed: bool = False
    times: bool = False
    until: float | None = ranged(0, 1, None)

    @property
    def shape(self) -> Shape:
        return Shape(directed=self.directed, multi=self.multi, time_columns=int(self.times))

    def conflict(self) -> str | None:
        if self.p == 1 and (self.multi or self.times or self.until is not None):
            name = "multi" if self.multi else "times" if self.times else "until"
            return f"`{name}` needs `p` below 1: at 1 every pair has infinitely many arrivals"
        return None
