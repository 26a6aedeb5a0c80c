"""Decimal text, eight digits at a time. Written by hand because it is a hot path.

A number may scribble on up to `SLACK` bytes past its end, which the next one overwrites.
"""

import numpy as np

from edgerain.core.arrays import Bytes, Word, word
from edgerain.core.intrinsics import store_word, trailing_zeros
from edgerain.core.jit import inlined

SLACK = 8
NEWLINE, SPACE = ord("\n"), ord(" ")

# The four digits of each number below 10,000, one to a byte, the first digit lowest.
_FOUR_DIGITS = (
    (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10).astype(np.uint8).view("<u4").ravel()
)
_ZEROS = word(0x3030303030303030)
_TEN_TO_EIGHT = word(10**8)


@inlined
def _eight_digits(value: Word) -> Word:
    high = (value * word(109951163)) >> word(40)  # value // 10,000, for any value below 10^8
    low = value - high * word(10_000)
    return word(_FOUR_DIGITS[high]) | (word(_FOUR_DIGITS[low]) << word(32))


@inlined
def _put_short(text: Bytes, at: int, value: Word) -> int:
    digits = _eight_digits(value)
    zeros = trailing_zeros(digits | word(1 << 56)) & 56
    store_word(text, at, (digits | _ZEROS) >> word(zeros))
    return int(at + 8 - (zeros >> 3))


@inlined
def put_number(text: Bytes, at: int, value: int, then: int) -> int:
    """Write 0 <= value < 10^16 and the byte `then`. Returns the next position."""
    if word(value) < _TEN_TO_EIGHT:
        at = _put_short(text, at, word(value))
    else:
        high = word(value) // _TEN_TO_EIGHT
        at = _put_short(text, at, high)
        store_word(text, at, _eight_digits(word(value) - high * _TEN_TO_EIGHT) | _ZEROS)
        at += 8
    text[word(at)] = then
    return at + 1
