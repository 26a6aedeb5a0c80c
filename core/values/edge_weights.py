"""The law of the edges' weights."""

from dataclasses import dataclass

UNIFORM, INTEGER, EXPONENTIAL, LOGNORMAL, COUNT = (
    "uniform", "integer", "exponential", "lognormal", "count",
)  # fmt: skip
KEYS = {
    UNIFORM: ("min", "max"),
    INTEGER: ("min", "max"),
    EXPONENTIAL: ("mean",),
    LOGNORMAL: ("mean", "sigma"),
    COUNT: (),
}
FORMS = "uniform:0,1, integer:1,255, exponential:2, lognormal:mean=1,sigma=2 or count"
# Weights are written as times are, with 15 digits and 22 decimals at most. Within these limits
# that rounding is too fine to matter.
LARGEST, _FINEST, _WIDEST_SIGMA = 1e15, 1e-9, 5.0


@dataclass(frozen=True)
class EdgeWeights:
    kind: str
    first: float = 0.0  # the values of the kind's keys
    second: float = 0.0

    @property
    def are_whole(self) -> bool:
        return self.kind in (INTEGER, COUNT)

    def conflict(self) -> str | None:
        kind, first, second = self.kind, self.first, self.second
        if kind == INTEGER and (first % 1 or second % 1):
            return "needs whole numbers. For fractions give uniform:"
        if kind in (INTEGER, UNIFORM) and first > second:
            return f"has min={first:g} above max={second:g}"
        if kind == UNIFORM and second - first < _FINEST * max(second, 1.0):
            return f"needs max above min by {_FINEST:g} at least, and by that share of itself"
        if kind in (EXPONENTIAL, LOGNORMAL) and first < _FINEST:
            return f"needs a mean of {_FINEST:g} at least"
        if kind == LOGNORMAL and not 1e-6 <= second <= _WIDEST_SIGMA:
            return f"needs a sigma from 1e-06 to {_WIDEST_SIGMA:g}"
        return None
