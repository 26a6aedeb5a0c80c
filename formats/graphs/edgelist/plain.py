"""The fast parser for lines of an edge list whose ends are plain whole numbers."""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, integer, word
from edgerain.core.values.batch import Batch
from edgerain.formats.text.blocks import Lines
from edgerain.formats.text.numerals import is_zero

_LF, _TAB, _SPACE, _QUOTE, _HASH, _PERCENT, _SLASH, _ZERO = b'\n\t "#%/0'
ANY_WIDTH = 2**62
_LAST_BIT = 61


class Columns(NamedTuple):
    """The layout of the lines of an edge list."""

    delimiter: str
    first_line: int  # the line number of the first entry
    ends: tuple[int, int] = (0, 1)
    values: tuple[int, ...] = ()  # A row that has 0 in all of these columns is counted.
    width: int = ANY_WIDTH  # the most columns that a line may have


def plain_edges(lines: Lines, columns: Columns) -> tuple[Batch, int] | None:
    """Return the edges in a block of lines, and how many of them have the weight 0.

    Return None if any line needs the general parser, as a comment, a quoted cell or a name does.
    """
    if lines.first < columns.first_line or max(columns.values, default=0) > _LAST_BIT:
        return None
    src, dst = np.empty((2, lines.size), np.int64)
    places = *columns.ends, sum(1 << column for column in set(columns.values)), columns.width
    text = np.frombuffer(lines.text, np.uint8)
    zero_weights = _parse_lines(text, ord(columns.delimiter), *places, src, dst)
    return None if zero_weights < 0 else (Batch(src, dst), zero_weights)


@kernel
def _parse_lines(
    text: Bytes, sign: int, first: int, second: int, values: int, width: int, src: Ints, dst: Ints
) -> int:
    """Write each line's ends into `src` and `dst`, and return how many lines have the weight 0.

    `sign` is the delimiter, and `first` and `second` are the columns of the ends. `values` has a
    bit for each column that must be 0 for that count. A line may have `width` columns at most.
    Return -1 if a line is not that simple.
    """
    also = _TAB if sign == _SPACE else sign
    at = zero_weights = integer(0)
    for k in range(len(src)):
        column = found = zeros = 0
        while True:
            while sign == _SPACE and (text[word(at)] == _SPACE) | (text[word(at)] == _TAB):
                at += 1
            start, byte = at, text[word(at)]
            if (column == first) | (column == second):
                number = 0
                while word(byte - _ZERO) < word(10):
                    number, at = 10 * number + integer(byte) - _ZERO, at + 1
                    byte = text[word(at)]
                # With its leading zeros, 007 may be another vertex than 7.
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
                if (column >= width) & (at > start):
                    return -1
                bit = values & (1 << min(column, _LAST_BIT + 1))
                if bit and is_zero(text, start, at):
                    zeros |= bit
            at, column = at + 1, column + 1
            if byte == _LF:
                break
            if (byte != sign) & (byte != also):
                return -1
        if found < 2:
            return -1
        zero_weights += (values > 0) & (zeros == values)
    return zero_weights
