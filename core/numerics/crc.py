"""The CRC-32 of data whose pieces are checksummed separately, such as by several threads.

Python's zlib has no function that combines the CRCs of the pieces.
"""

import zlib
from functools import partial

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Numbers, integer

# A polynomial over GF(2) is held in 32 bits, of which the highest is the constant term.
_POLYNOMIAL, _X_TO_EIGHT = 0xEDB88320, 1 << 23


def fingerprint(*arrays: Numbers) -> str:
    """Return the CRC-32 of the arrays' bytes, one array after another, as eight hex digits.

    It detects accidental differences, and is no defence against forgery.
    """
    state = 0
    for array in arrays:
        for crc, size in by_slices(len(array), partial(_crc_and_size, array)):
            state = joined_crc(state, crc, size)
    return f"{state:08x}"


def _crc_and_size(array: Numbers, some: slice) -> tuple[int, int]:
    return zlib.crc32(array[some].data), array[some].nbytes


@inlined
def _product(one: int, other: int) -> int:
    """Return the product of two polynomials over GF(2), modulo the CRC's polynomial."""
    product = integer(0)
    for bit in range(31, -1, -1):
        product ^= other * (one >> bit & 1)
        other = (other >> 1) ^ (_POLYNOMIAL * (other & 1))
    return product


@kernel
def joined_crc(first: int, second: int, second_size: int) -> int:
    """Return the CRC-32 of two pieces of data in a row, from the CRC-32 of each.

    `second_size` is the length of the second piece in bytes. As a polynomial, the result is
    first x^(8 second_size) + second, modulo the CRC's polynomial.
    """
    power = integer(_X_TO_EIGHT)
    while second_size:
        if second_size & 1:
            first = _product(first, power)
        power, second_size = _product(power, power), second_size >> 1
    return first ^ second
