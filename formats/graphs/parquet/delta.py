"""Parquet's DELTA_BINARY_PACKED encoding: blocks of 128 differences, in four groups of 32."""

from edgerain.core.numerics.intrinsics import leading_zeros, store_word
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Ints, word

BLOCK, _GROUP = 128, 32


def most_bytes(values: int) -> int:
    """Return a size of buffer that is enough for `pack_deltas` to encode so many values."""
    return 9 * (values + BLOCK)


@inlined
def _put_varint(packed: Bytes, at: int, number: int) -> int:
    """Write a number at `packed[at]`, seven bits a byte and lowest first; return the next index."""
    while number >= 128:
        packed[at] = (number & 127) | 128
        at, number = at + 1, number >> 7
    packed[at] = number
    return at + 1


@kernel
def pack_deltas(values: Ints, offset: int, deltas: Ints, packed: Bytes) -> int:
    """Encode `values + offset` into `packed` as DELTA_BINARY_PACKED, and return the size in bytes.

    The sums must lie in [0, 2^55). `deltas` is work space for one block of 128 differences.
    """
    at = 0
    for number in (BLOCK, BLOCK // _GROUP, len(values), 2 * (values[0] + offset)):
        at = _put_varint(packed, at, number)
    for first in range(1, len(values), BLOCK):
        count = min(BLOCK, len(values) - first)
        least = 2**62
        for k in range(count):
            deltas[k] = values[word(first + k)] - values[word(first + k - 1)]
            least = min(least, deltas[k])
        for k in range(count, BLOCK):
            deltas[k] = least
        widths = _put_varint(packed, at, (least << 1) ^ (least >> 63))
        at = widths + BLOCK // _GROUP
        for group in range(BLOCK // _GROUP):
            any_bits = 0
            for k in range(_GROUP):
                any_bits |= deltas[group * _GROUP + k] - least
            width = 64 - leading_zeros(word(any_bits))
            packed[widths + group] = width
            pending, filled = word(0), 0
            for k in range(_GROUP):
                pending |= word(deltas[group * _GROUP + k] - least) << word(filled)
                filled += width
                store_word(packed, at, pending)
                at += filled >> 3
                pending >>= word(filled & 56)
                filled &= 7
    return at
