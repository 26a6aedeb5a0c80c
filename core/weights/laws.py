"""The three formulas, called laws, that turn a pair's rate r into the probability of an edge.

For vertices of weights x and y, the rate is r = x y / L, where L is the sum of all weights.

| law | probability |
|---|---|
| Norros-Reittu | 1 - exp(-r) |
| Chung-Lu | min(r, 1) |
| generalised random graph | r / (1 + r) |

All three are concave and start with slope 1, which the samplers rely on.
"""

import numpy as np

from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import exp_each, expm1, log1p, log1p_each
from edgerain.core.values.arrays import Floats

NORROS_REITTU, CHUNG_LU, GRG = range(3)
LAWS = {"nr": NORROS_REITTU, "chung-lu": CHUNG_LU, "grg": GRG}


@inlined
def probability(law: int, rate: float) -> float:
    """Return the probability that a pair of vertices with the rate r = x y / L is an edge.

    `law` is `NORROS_REITTU` for 1 - exp(-r), `CHUNG_LU` for min(r, 1), or `GRG` for r / (1 + r).
    """
    if law == NORROS_REITTU:
        return -expm1(-rate)
    if law == CHUNG_LU:
        return rate if rate < 1.0 else 1.0
    return rate / (1.0 + rate)


@step
def hazard(law: int, rate: float) -> float:
    """Return -ln(1 - p), where p is the edge probability of a pair with the rate r = x y / L.

    A Poisson count with this mean is at least 1 with probability p. `law` is `NORROS_REITTU`,
    `CHUNG_LU` or `GRG`, and selects the formula for p.
    """
    if law == NORROS_REITTU:
        return rate
    if law == CHUNG_LU:
        return -log1p(-rate) if rate < 1.0 else np.inf
    return log1p(rate)


def probabilities(law: int, rates: Floats) -> Floats:
    """Return the probability of an edge for each rate r = x y / L in an array.

    It is 1 - exp(-r) if `law` is `NORROS_REITTU`, min(r, 1) if `CHUNG_LU`, and r / (1 + r) if
    `GRG`.
    """
    if law == NORROS_REITTU:
        return -exp_each(-rates, less_one=True)
    if law == CHUNG_LU:
        return np.minimum(rates, 1.0)
    return rates / (1.0 + rates)


def slopes(law: int, rates: Floats) -> Floats:
    """Return dp / d(ln r) at each rate r, where p is the probability of an edge.

    `law` must be `NORROS_REITTU`, for p = 1 - exp(-r), or `GRG`, for p = r / (1 + r).
    """
    if law == NORROS_REITTU:
        return rates * exp_each(-rates)
    return probabilities(law, rates) / (1.0 + rates)


def rate_for_probability(chance: float) -> float:
    """Return the rate r at which the Norros-Reittu edge probability, 1 - exp(-r), is `chance`.

    A chance of 1 gets the rate 1000, at which no draw can miss the edge.
    """
    return -float(log1p_each(-chance)) if chance < 1.0 else 1000.0
