"""The parameters of the plain graph, from weights, as G(n, p) or as G(n, m)."""

from dataclasses import dataclass

from edgerain.core import MAX_VERTICES
from edgerain.core.models.parameters import TWO_SIDES, Parameters, WeightedParameters, ranged
from edgerain.core.values.shape import Shape

LAW_NAMES = ("nr", "chung-lu", "grg")
MAX_EXACT_EDGES = 10**14  # expected counts are then still good to a standard deviation


@dataclass(frozen=True, kw_only=True)
class ArrivalParameters(Parameters):
    """What to show of the arrivals."""

    multi: bool = False
    directed: bool = False
    times: bool = False
    until: float | None = ranged(0, 1, None)
    exact: bool = False

    @property
    def bare_shape(self) -> Shape:
        return Shape(directed=self.directed, multi=self.multi, time_columns=int(self.times))

    @property
    def timed_by(self) -> str | None:
        """The name that needs the arrivals' times, if any does."""
        return "times" if self.times else None if self.until is None else "until"

    def conflict(self) -> str | None:
        if self.exact and self.timed_by:
            return (
                f"`exact` sets when the arrivals stop, so it takes no `{self.timed_by}`. Drop one"
            )
        return super().conflict()


@dataclass(frozen=True, kw_only=True)
class GraphParameters(ArrivalParameters, WeightedParameters):
    command = "generate"
    inputs = TWO_SIDES

    model: str = "nr"
    fit: bool = False

    @property
    def has_arrivals(self) -> bool:
        return self.model == "nr"

    def conflict(self) -> str | None:
        if self.model not in LAW_NAMES:
            return f"`model` must be one of {', '.join(LAW_NAMES)}"
        if self.multi and self.model != "nr":
            return f"`multi` is for the nr model; {self.model} has no repeats. Drop one"
        if self.multi and self.fit:
            return "`fit` is for simple graphs; with `multi` the degrees are already exact"
        if self.timed_by and self.model != "nr":
            return f"`times` and `until` are for the nr model; {self.model} has no times. Drop one"
        if self.exact and self.model != "nr":
            return f"`exact` is for the nr model; {self.model} has no order of arrival. Drop one"
        if self.exact and (edges := self.edges) and (edges % 1 or edges > MAX_EXACT_EDGES):
            return f"with `exact`, `edges` must be a whole number up to {MAX_EXACT_EDGES:,}"
        if self.until is not None and self.edges is not None and (self.fit or not self.until):
            return f"`edges` cannot be met with {'`fit` and `until`' if self.fit else '`until` 0'}"
        return super().conflict()


@dataclass(frozen=True, kw_only=True)
class GnpParameters(ArrivalParameters):
    command = "gnp"
    needs = (("n",), ("p",))

    n: int = ranged(1, MAX_VERTICES, 1)
    p: float = ranged(0, 1, 0.0)

    @property
    def has_arrivals(self) -> bool:
        return self.p < 1

    def conflict(self) -> str | None:
        if self.p == 1 and (name := "multi" if self.multi else self.timed_by):
            return f"`{name}` needs `p` below 1: at 1 every pair has infinitely many arrivals"
        return super().conflict()


@dataclass(frozen=True, kw_only=True)
class GnmParameters(ArrivalParameters):
    command = "gnm"
    needs = (("n",), ("m",))

    n: int = ranged(1, MAX_VERTICES, 1)
    m: int = ranged(0, MAX_EXACT_EDGES, 0)
    exact: bool = True

    @property
    def pairs(self) -> int:
        return self.n * (self.n - 1) // (1 if self.directed else 2)

    @property
    def has_arrivals(self) -> bool:
        return self.m < self.pairs

    def conflict(self) -> str | None:
        if self.timed_by:
            return f"gnm stops at its last edge, so it takes no `{self.timed_by}`. Use gnp"
        if self.m > self.pairs and not self.multi:
            return (
                f"`m` is {self.m:,}, and `n` = {self.n:,} has room for {self.pairs:,} edges. "
                "Ask for fewer, or give `multi`"
            )
        return super().conflict()
