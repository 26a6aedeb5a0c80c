"""How a pair's rate r = x y / L becomes the probability of an edge.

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
    if law == NORROS_REITTU:
        return -expm1(-rate)
    if law == CHUNG_LU:
        return rate if rate < 1.0 else 1.0
    return rate / (1.0 + rate)


@step
def hazard(law: int, rate: float) -> float:
    """-ln(1 - probability): the rate of arrivals that makes an edge just as likely."""
    if law == NORROS_REITTU:
        return rate
    if law == CHUNG_LU:
        return -log1p(-rate) if rate < 1.0 else np.inf
    return log1p(rate)


def probabilities(law: int, rates: Floats) -> Floats:
    if law == NORROS_REITTU:
        return -exp_each(-rates, less_one=True)
    if law == CHUNG_LU:
        return np.minimum(rates, 1.0)
    return rates / (1.0 + rates)


def slopes(law: int, rates: Floats) -> Floats:
    """How fast the probability rises with the logarithm of the rate. Not for Chung-Lu."""
    if law == NORROS_REITTU:
        return rates * exp_each(-rates)
    return probabilities(law, rates) / (1.0 + rates)


def rate_for_probability(chance: float) -> float:
    """The Norros-Reittu rate that gives `chance`. At a rate of 1000 no draw can miss."""
    return -float(log1p_each(-chance)) if chance < 1.0 else 1000.0
