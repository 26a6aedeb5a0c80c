"""Rounding of times to 15 significant digits, so that text and Parquet hold the same doubles.

When a whole number below 10^15 is multiplied or divided by a power of ten up to 10^22, the result
is rounded only once. It is therefore exactly the double that parsing the decimal would give.
"""

import numpy as np

from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import word

DIGITS = 15
LAST_BEFORE_ONE = 0.999999999999999  # the largest time below 1 that has 15 digits

_LOWEST, _HIGHEST = -8, 36  # the decimal exponents of times that an exact power of ten can scale
_POWERS = np.array([float(f"1e{exponent}") for exponent in range(_LOWEST - 1, _HIGHEST + 2)])


@inlined
def power_of_ten(exponent: int) -> float:
    """Return 10^exponent from a table, for an exponent from -9 to 37."""
    return float(_POWERS[word(exponent - _LOWEST + 1)])


@inlined
def decimal_places(time: float) -> int:
    """Return how many digits follow the point when a time is written with 15 significant digits.

    The result is at most 22, and is negative for times of 10^15 and more.
    """
    # This is the binary exponent times log10(2), rounded down.
    below = ((float_bits(time) >> 52) - 1023) * 78913 >> 18
    below = min(max(below, _LOWEST - 1), _HIGHEST - 1)
    return int(DIGITS - 1 - max(below + (time >= power_of_ten(below + 1)), _LOWEST))


@inlined
def shifted(time: float, places: int) -> float:
    """Return the time multiplied by 10^places, where `places` may be negative."""
    return time * power_of_ten(places) if places >= 0 else time / power_of_ten(-places)


@inlined
def rounded(time: float, nudge: float) -> float:
    """Round a time, or another number that is not negative, to 15 significant digits.

    It is rounded down if `nudge` is 0, and to the nearest if `nudge` is 0.5. At most 22 decimals
    are kept.
    """
    places = decimal_places(time)
    return shifted(float(int(shifted(time, places) + nudge)), -places)


@kernel
def round_down(time: float) -> float:
    """Round a time down to 15 significant digits, so that it can be written exactly."""
    return rounded(time, 0.0)
