"""Sums of f(x y / L) over pairs of weights, for an f that bends too sharply to interpolate.

The function is a quadratic below its bend and is constant above it. The weights y are sorted, so
that those two ranges can be summed in closed form. Only the terms whose argument lies within the
bend are summed one by one. `pair_sums.py` has the method for smooth functions.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Floats
from edgerain.core.weights.pair_sums import RateFunction
from edgerain.core.weights.runs import Weights

_PAIRS_AT_ONCE = 2**20


class Corner(NamedTuple):
    """The range in which a function of r bends sharply, and its formula below and above that range.

    The function is r - `square` r^2 up to r = `low`, and the constant `beyond` above `high`.
    """

    low: float
    high: float
    square: float
    beyond: float


def corner_sums(
    rows: Weights, others: Weights, total: float, function: RateFunction, corner: Corner
) -> Floats:
    """Return, for each x in `rows.values`, the sum of `function(x y / total)` over all y.

    The weights y are those of all vertices of `others`. The function is called only for arguments
    between `corner.low` and `corner.high`, since `corner` gives its formula elsewhere.
    """
    order, x = np.argsort(others.values, kind="stable"), rows.values
    shares, counts = others.values[order] / total, others.lengths()[order].astype(np.float64)
    with np.errstate(divide="ignore", over="ignore"):
        first, end = (np.searchsorted(shares, rate / x, "right") for rate in corner[:2])
    below, squares = (np.append(0.0, np.cumsum(counts * y)) for y in (shares, shares * shares))
    count_from = np.append(np.cumsum(counts[::-1])[::-1], 0.0)
    sums: Floats = x * below[first] + corner.beyond * count_from[end]
    sums -= corner.square * x * (x * squares[first])
    turning = np.flatnonzero(end > first)
    stride = max(1, _PAIRS_AT_ONCE // int((end - first).max(initial=1) or 1))
    for some in (turning[at : at + stride] for at in range(0, len(turning), stride)):
        widths = end[some] - first[some]
        starts = np.cumsum(widths) - widths
        partners = np.arange(widths.sum()) + np.repeat(first[some] - starts, widths)
        terms = function(np.repeat(x[some], widths) * shares[partners]) * counts[partners]
        sums[some] += np.add.reduceat(terms, starts)
    return sums
