"""Elementary functions and sums that give the same bits on every machine.

The last bit of `exp` and `log` varies with the CPU in libm and in NumPy, and one changed bit can
move an edge. The functions here use only the four arithmetic operations, whose results IEEE 754
fixes. Their error is within 4 units in the last place.
"""

import math

import numpy as np

from edgerain.core.numerics.intrinsics import bits_float, float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Floats, word

# ln 2 is split in two. The first part has so few bits that its product with an exponent is exact.
_LN2_HIGH = 0.6931471803691238
_LN2_LOW = 1.9082149292705877e-10
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD
_SMALLEST_NORMAL = 2.2250738585072014e-308
_ATANH_SERIES = tuple(2 / odd for odd in range(21, 1, -2))
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(13, 1, -1))


@inlined
def log(x: float) -> float:
    """Return ln x, for finite x >= 0.

    The method writes x = m 2^k with m near 1, and sums the series of
    ln m = 2 atanh((m - 1) / (m + 1)).
    """
    subnormal = x < _SMALLEST_NORMAL
    bits = float_bits(x * 2.0**54 if subnormal else x)
    exponent = (bits - _ROOT_HALF_BITS) >> 52
    excess = bits_float(bits - (exponent << 52)) - 1.0
    s = excess / (2.0 + excess)
    series = 0.0
    for coefficient in _ATANH_SERIES:
        series = (series + coefficient) * (s * s)
    twos = float(exponent - 54 if subnormal else exponent)
    result: float = twos * _LN2_HIGH + (excess - s * (excess - series) + twos * _LN2_LOW)
    return result if x > 0.0 else -np.inf


@inlined
def log1p(x: float) -> float:
    """Return ln(1 + x) for finite x >= -1, accurately even when x is tiny."""
    rounded = 1.0 + x
    # The quotient corrects for the rounding of 1 + x.
    return x if rounded == 1.0 else log(rounded) * (x / (rounded - 1.0))


@inlined
def _split_exponential(x: float) -> tuple[float, float]:
    """Write x as k ln 2 + r with an integer k and a small r, and return 2^k and e^r - 1.

    The first result is 0 for x below -708, and infinite for x above 709.
    """
    clamped = -708.0 if x < -708.0 else 709.0 if x > 709.0 else x
    twos = int(clamped * 1.4426950408889634 + (0.5 if clamped > 0.0 else -0.5))
    r = (clamped - twos * _LN2_HIGH) - twos * _LN2_LOW
    series = 0.0
    for coefficient in _EXP_SERIES:
        series = (series + coefficient) * r
    power = 0.0 if x < -708.0 else np.inf if x > 709.0 else bits_float((twos + 1023) << 52)
    return power, r + r * series


@inlined
def exp(x: float) -> float:
    """Return e^x. The result is 0 for x below -708, and infinite for x above 709."""
    power, rest = _split_exponential(x)
    return power * (1.0 + rest)


@inlined
def expm1(x: float) -> float:
    """Return e^x - 1 for x <= 709, accurately even when x is tiny."""
    power, rest = _split_exponential(x)
    return power * rest + (power - 1.0)


@inlined
def add_exactly(total: float, lost: float, term: float) -> tuple[float, float]:
    """Add a term to a compensated sum, and return the new `total` and `lost`.

    `lost` collects the rounding errors of `total`, so the value of the sum is `total + lost`.
    """
    rounded = total + term
    kept = rounded - total
    return rounded, lost + ((total - (rounded - kept)) + (term - kept))


@kernel
def ordered_sum(terms: Floats) -> float:
    """Return the compensated sum of the terms, added in the same order on every machine.

    For speed, each group of eight terms is first added without compensation.
    """
    total = lost = 0.0
    whole = len(terms) - len(terms) % 8
    for first in range(0, whole, 8):
        eight = 0.0
        for i in range(8):
            eight += terms[word(first + i)]
        total, lost = add_exactly(total, lost, eight)
    for i in range(whole, len(terms)):
        total, lost = add_exactly(total, lost, terms[i])
    return total + lost


@kernel
def _log_in_place(values: Floats) -> None:
    """Replace each x with ln x."""
    for i in range(len(values)):
        values[i] = log(values[i])


@kernel
def _exp_in_place(values: Floats, less_one: bool) -> None:
    """Replace each x with e^x, or with e^x - 1 if `less_one` is true."""
    for i in range(len(values)):
        values[i] = expm1(values[i]) if less_one else exp(values[i])


def log_each(values: Floats | float) -> Floats:
    """Return ln x for each value x, with the same bits on every machine."""
    result = np.array(values, np.float64, order="C")
    _log_in_place(result.reshape(-1))
    return result


def log1p_each(values: Floats | float) -> Floats:
    """Return ln(1 + x) for each value x, with the same bits on every machine."""
    x = np.asarray(values, np.float64)
    rounded = 1.0 + x
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(rounded == 1.0, x, log_each(rounded) * (x / (rounded - 1.0)))


def exp_each(values: Floats | float, less_one: bool = False) -> Floats:
    """Return e^x for each value x, with the same bits on every machine.

    If `less_one` is true, return e^x - 1, which stays accurate when x is tiny.
    """
    result = np.array(values, np.float64, order="C")
    _exp_in_place(result.reshape(-1), less_one)
    return result
