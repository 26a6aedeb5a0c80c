"""The normal distribution's quantiles, by Wichura's algorithm AS 241 (1988).

The standard library has the same method, but uses libm's logarithm, which varies with the CPU.
"""

import math

import numpy as np

from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.portable import log
from edgerain.core.values.arrays import Floats

# Each table has the coefficients of a numerator and of a denominator, highest power first.
# fmt: off
_CENTRE = (
    (2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987,
     13731.69376550946, 1971.5909503065514, 133.14166789178438, 3.3871328727963665),
    (5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597,
     5394.196021424751, 687.1870074920579, 42.31333070160091, 1.0),
)
_NEAR_TAIL = (
    (7.745450142783414e-4, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
     3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835),
    (1.0507500716444169e-9, 5.475938084995345e-4, 0.015198666563616457, 0.14810397642748008,
     0.6897673349851, 1.6763848301838038, 2.053191626637759, 1.0),
)
_FAR_TAIL = (
    (2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124,
     0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103),
    (2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 7.868691311456133e-4,
     0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1.0),
)
# fmt: on


def normal_quantile(below: Floats) -> Floats:
    """Return the quantile of the standard normal distribution at each probability in `below`."""
    _quantiles_in_place(found := np.array(below, np.float64))
    return found


@kernel
def _quantiles_in_place(values: Floats) -> None:
    """Replace each probability with the standard normal quantile at that probability."""
    for k in range(len(values)):
        values[k] = quantile(values[k])


@step
def quantile(below: float) -> float:
    """Return the z with P(Z < z) = `below` for a standard normal Z, where 0 < below < 1."""
    off_centre = below - 0.5
    if abs(off_centre) <= 0.425:
        return off_centre * _ratio(_CENTRE, 0.180625 - off_centre * off_centre)
    depth = math.sqrt(-log(min(below, 1.0 - below)))
    tail = _ratio(_NEAR_TAIL, depth - 1.6) if depth <= 5.0 else _ratio(_FAR_TAIL, depth - 5.0)
    return tail if off_centre > 0.0 else -tail


@inlined
def _ratio(polynomials: tuple[tuple[float, ...], ...], x: float) -> float:
    """Evaluate two polynomials of degree 7 at x, and return the first divided by the second."""
    numerator = denominator = 0.0
    for k in range(8):
        numerator = numerator * x + polynomials[0][k]
        denominator = denominator * x + polynomials[1][k]
    return numerator / denominator
