"""The factors that scale weights to a mean degree, or to an expected number of edges."""

import math
from collections.abc import Callable

from edgerain.core.numerics.portable import exp_each, log_each
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.rates import Rates

_TOLERANCE = 1e-10


def to_mean_degree(rates: Rates, mean: float) -> float:
    """Return the factor on all weights that makes their mean equal to `mean`.

    In a directed graph the mean is that of the out-weights. In a bipartite graph it is taken over
    both sides.
    """
    total = sum(side.total for side in rates.vertex_sets)
    if not total and mean:
        raise ParameterError(f"`mean_degree` {mean:g} is out of reach: every weight is 0")
    return mean * rates.vertices / (total or 1.0)


def to_edges(rates: Rates, edges: float, simple_edges: Callable[[float], float] | None) -> float:
    """Return the factor on all weights at which the expected number of edges is `edges`.

    Scaling the weights scales every pair's rate, x y / L, by the same factor. `simple_edges`
    returns the expected edges of the simple graph at a given factor. It is None for a multigraph,
    which keeps all loops and repeats.

    Raises:
        ParameterError: No factor gives that many edges.
    """
    if not edges:
        return 0.0
    most = rates.possible_edges if simple_edges else math.inf if rates.arrivals else 0
    if edges > most:
        raise ParameterError(
            f"`edges` {edges:,.15g} is out of reach: at most {most:,} "
            f"{'edge is' if most == 1 else 'edges are'} possible among the vertices that have "
            "weight. Ask for fewer, or give more vertices a weight"
        )
    lossless = edges / rates.arrivals
    return solve_factor(simple_edges, edges, lossless) if simple_edges else lossless


def scaled(rates: Rates, factor: float) -> Rates:
    """Return the rates with every weight multiplied by `factor`, and refuse a sum above 1e300."""
    rates = rates.scaled(factor)
    if not rates.total < 1e300:
        raise ParameterError("the scaled weights add up to more than 1e300. Ask for less")
    return rates


def solve_factor(expected: Callable[[float], float], target: float, low: float) -> float:
    """Return the factor, `low` or more, at which the rising function `expected` meets `target`.

    The result aims at a relative error of 1e-10 in the function's value. Expected edges are close
    to a power of the factor, so the search works on logarithms. It takes growing steps until the
    target is bracketed, and then closes in by the Illinois rule.

    SciPy's solvers are not used. Importing them takes 0.3 s, and the root's last bit, which decides
    edges, could change with SciPy's release.

    Raises:
        ParameterError: The function stays below the target.
    """

    def log_ratio(log_factor: float) -> float:
        reached = expected(float(exp_each(log_factor)))
        return float(log_each(max(reached / target, 1e-300)))

    x0 = x1 = float(log_each(low))
    y0 = y1 = log_ratio(x0)
    stride = min(-2 * y0, 1.0)
    while y1 < -_TOLERANCE:
        x0, y0, x1, stride = x1, y1, x1 + stride, min(4 * stride, 20.0)
        if x1 - log_each(low) > 600:
            raise ParameterError(
                f"`edges` {target:,.15g} is out of reach: no scaling of the weights gives it. "
                "Ask for fewer edges"
            )
        y1 = log_ratio(x1)
    damped_y0 = y0
    while abs(y1) > _TOLERANCE and abs(x1 - x0) > 1e-13 and damped_y0 != y1:
        x = x1 - y1 * (x1 - x0) / (y1 - damped_y0)
        y = log_ratio(x)
        x0, damped_y0 = (x1, y1) if (y < 0) != (y1 < 0) else (x0, damped_y0 / 2)
        x1, y1 = x, y
    return float(exp_each(x1))
