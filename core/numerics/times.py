"""Times have 15 significant digits, so that text and Parquet hold the very same doubles.

A whole number below 10^15 times or over a power of ten up to 10^22 is rounded once, exactly as
reading the decimal would round it.
"""

import numpy as np

from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import word

DIGITS = 15
LAST_BEFORE_ONE = 0.999999999999999

_LOWEST, _HIGHEST = -8, 36  # the exponents for which the scale is exact
_POWERS = np.array([float(f"1e{exponent}") for exponent in range(_LOWEST - 1, _HIGHEST + 2)])


@inlined
def power_of_ten(exponent: int) -> float:
    return float(_POWERS[word(exponent - _LOWEST + 1)])


@inlined
def decimal_places(time: float) -> int:
    """How many digits follow the point: 22 at most, and below 0 from 10^15 up."""
    below = ((float_bits(time) >> 52) - 1023) * 78913 >> 18  # times log10(2), rounded down
    below = min(max(below, _LOWEST - 1), _HIGHEST - 1)
    return int(DIGITS - 1 - max(below + (time >= power_of_ten(below + 1)), _LOWEST))


@inlined
def shifted(time: float, places: int) -> float:
    """time x 10^places."""
    return time * power_of_ten(places) if places >= 0 else time / power_of_ten(-places)


@inlined
def rounded(time: float, nudge: float) -> float:
    """To 15 digits: down, or with a `nudge` of one half to the nearest."""
    places = decimal_places(time)
    return shifted(float(int(shifted(time, places) + nudge)), -places)


@kernel
def round_down(time: float) -> float:
    """To a time that can be written."""
    return rounded(time, 0.0)
