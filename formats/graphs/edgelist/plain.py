"""The quick way through lines whose ends are plain whole numbers."""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, integer, word
from edgerain.core.values.batch import Batch
from edgerain.formats.text.blocks import Lines
from edgerain.formats.text.numerals import is_zero

_LF, _TAB, _SPACE, _QUOTE, _HASH, _PERCENT, _SLASH, _ZERO = b'\n\t "#%/0'
ANY_WIDTH = 2**62


class Columns(NamedTuple):
    delimiter: str
    first_line: int  # of the entries
    ends: tuple[int, int] = (0, 1)
    weights: int | None = None
    width: int = ANY_WIDTH  # at most


def plain_edges(lines: Lines, columns: Columns) -> tuple[Batch, int] | None:
    """With how many have the weight 0. None if any line needs a closer look."""
    if lines.first < columns.first_line:
        return None
    src, dst = np.empty((2, lines.size), np.int64)
    places = *columns.ends, -1 if columns.weights is None else columns.weights, columns.width
    text = np.frombuffer(lines.text, np.uint8)
    weightless = _parse_lines(text, ord(columns.delimiter), *places, src, dst)
    return None if weightless < 0 else (Batch(src, dst), weightless)


@kernel
def _parse_lines(
    text: Bytes, sign: int, first: int, second: int, weight: int, width: int, src: Ints, dst: Ints
) -> int:
    """Fill in each line's ends, and count the weights of 0. -1 where it cannot."""
    also = _TAB if sign == _SPACE else sign
    at = weightless = integer(0)
    for k in range(len(src)):
        column = found = 0
        while True:
            while sign == _SPACE and (text[word(at)] == _SPACE or text[word(at)] == _TAB):
                at += 1
            start, byte = at, text[word(at)]
            if (column == first) | (column == second):
                number = 0
                while word(byte - _ZERO) < word(10):
                    number, at = 10 * number + integer(byte) - _ZERO, at + 1
                    byte = text[word(at)]
                # 007 may be a name of its own.
                if not 0 < at - start < 19 or (text[word(start)] == _ZERO and at - start > 1):
                    return -1
                (src if column == first else dst)[k] = number
                found += 1
            else:
                if (byte == _HASH) | (byte == _PERCENT) | (byte == _SLASH) | (byte == _SPACE):
                    return -1
                while (byte != sign) & (byte != also) & (byte != _LF) & (byte != _QUOTE):
                    at += 1
                    byte = text[word(at)]
                if column >= width and at > start:
                    return -1
                weightless += column == weight and is_zero(text, start, at)
            at, column = at + 1, column + 1
            if byte == _LF:
                break
            if byte != sign and byte != also:
                return -1
        if found < 2:
            return -1
    return weightless
