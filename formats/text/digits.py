"""Writing numbers as decimal text, eight digits at a time. This is a hot path, so it is hand-made.

Each `put_` function writes into `text` at position `at`, adds the byte `then`, and returns the next
position. It may also overwrite up to `SLACK` bytes past that position.
"""

import numpy as np

from edgerain.core.numerics.intrinsics import leading_zeros, store_word, trailing_zeros
from edgerain.core.numerics.jit import inlined
from edgerain.core.numerics.times import DIGITS, decimal_places, power_of_ten, shifted
from edgerain.core.values.arrays import Bytes, Word, word

SLACK = 24
ONE_WORD_BELOW = 10**8
TIME_WIDTH = 38
NEWLINE, SPACE, _POINT, _ZERO = b"\n .0"

# The four digits of each number below 10,000, one to a byte, the first digit lowest.
_FOUR_DIGITS = (
    (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10).astype(np.uint8).view("<u4").ravel()
)
_ZEROS = word(0x3030303030303030)
_TEN_TO_EIGHT = word(10**8)


@inlined
def _eight_digits(value: Word) -> Word:
    """Return the eight digits of a value below 10^8, one in each byte, the first digit lowest."""
    high = (value * word(109951163)) >> word(40)  # value // 10,000, for any value below 10^8
    low = value - high * word(10_000)
    return word(_FOUR_DIGITS[high]) | (word(_FOUR_DIGITS[low]) << word(32))


@inlined
def text_of(value: int) -> Word:
    """Return the ASCII digits of 0 <= value < 10^8 as one word.

    The first digit is in the lowest byte, and the bytes after the last digit are zero.
    """
    digits = _eight_digits(word(value))
    return (digits | _ZEROS) >> word(trailing_zeros(digits | word(1 << 56)) & 56)


@inlined
def put_text(text: Bytes, at: int, digits: Word, then: int) -> int:
    """Write up to eight ASCII digits at `text[at]`, followed by the separator byte `then`.

    `digits` holds one in each byte, the first lowest, and zero bytes after the last. Returns the
    position after the separator.
    """
    store_word(text, at, digits)
    at += int(8 - (leading_zeros(digits) >> 3))
    text[word(at)] = then
    return at + 1


@inlined
def put_number(text: Bytes, at: int, value: int, then: int) -> int:
    """Write 0 <= value < 10^16 in decimal at `text[at]`, followed by the separator byte `then`.

    Returns the position after the separator. Up to `SLACK` further bytes may be overwritten.
    """
    if word(value) < _TEN_TO_EIGHT:
        return put_text(text, at, text_of(value), then)
    high = word(value) // _TEN_TO_EIGHT
    at = put_text(text, at, text_of(high), then) - 1
    return put_text(text, at, _eight_digits(word(value) - high * _TEN_TO_EIGHT) | _ZEROS, then)


@inlined
def put_small_number(text: Bytes, at: int, value: int, then: int) -> int:
    """Write a number in decimal at `text[at]`, followed by the separator byte `then`.

    Returns the position after the separator. Any 0 <= value < 10^16 is allowed, but one below
    10,000 takes a faster path.
    """
    if value >= 10_000:
        return put_number(text, at, value, then)
    digits = word(_FOUR_DIGITS[word(value)])
    unused = trailing_zeros(digits | word(1 << 24)) & 24
    store_word(text, at, (digits | word(0x30303030) | word(then) << word(32)) >> word(unused))
    return at + 5 - int(unused >> 3)


@inlined
def put_time(text: Bytes, at: int, time: float, then: int) -> int:
    """Write a real number in decimal at `text[at]`, followed by the separator byte `then`.

    Returns the position after the separator. `time` must not be negative, and must have at most 15
    significant digits. It is written with no exponent, and no trailing zeros after its point.
    """
    places = decimal_places(time)
    digits = int(shifted(time, places) + 0.5)
    if places <= 0:
        at = put_number(text, at, digits, _ZERO) - 1
        for _ in range(-places):
            text[word(at)] = _ZERO
            at += 1
    else:
        whole, kept = int(time), min(places, DIGITS)
        at = put_number(text, at, whole, _POINT)
        fraction = word((digits - whole * int(power_of_ten(kept))) * int(power_of_ten(16 - kept)))
        store_word(text, at, _ZEROS)
        at += places - kept if fraction else 0
        high = _eight_digits(fraction // _TEN_TO_EIGHT)
        low = _eight_digits(fraction % _TEN_TO_EIGHT)
        store_word(text, at, high | _ZEROS)
        store_word(text, at + 8, low | _ZEROS)
        unused = leading_zeros(low) >> 3 if low else 8 + (leading_zeros(high) >> 3)
        at += 16 - unused if fraction else -1
    text[word(at)] = then
    return at + 1
