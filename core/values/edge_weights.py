"""The distributions from which the weights of edges can be drawn."""

from dataclasses import dataclass

UNIFORM, INTEGER, EXPONENTIAL, LOGNORMAL, COUNT = (
    "uniform", "integer", "exponential", "lognormal", "count",
)  # fmt: skip
# The names of each kind's parameters, in order.
KEYS = {
    UNIFORM: ("min", "max"),
    INTEGER: ("min", "max"),
    EXPONENTIAL: ("mean",),
    LOGNORMAL: ("mean", "sigma"),
    COUNT: (),
}
FORMS = "uniform:0,1, integer:1,255, exponential:2, lognormal:mean=1,sigma=2 or count"
# Edge weights, like times, are written with at most 15 significant digits and 22 decimals. While
# the parameters stay within these limits, that rounding is too fine to matter.
LARGEST, _FINEST, _WIDEST_SIGMA = 1e15, 1e-9, 5.0


@dataclass(frozen=True)
class EdgeWeights:
    """A distribution of edge weights, with its parameters.

    The kind "count" has no parameters. It weights each edge by the number of times that its pair
    was drawn, which is its multiplicity in the multigraph.
    """

    kind: str  # one of the keys of `KEYS`
    first: float = 0.0  # the value of the first parameter that `KEYS` names for the kind
    second: float = 0.0  # the value of the second, if there is one

    @property
    def are_whole(self) -> bool:
        """Whether every weight is a whole number."""
        return self.kind in (INTEGER, COUNT)

    def conflict(self) -> str | None:
        """Return what is wrong with the parameters, or None if they are valid.

        The text is the end of a message, which the caller begins by naming the distribution.
        """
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
