"""Writing edges as text, with one edge or one hyperedge on each line."""

from typing import ClassVar, NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, Scratch, Words, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.gap import pair_list_warnings
from edgerain.formats.text import digits
from edgerain.formats.text.compression import split_extensions
from edgerain.formats.text.digits import NEWLINE, SPACE, put_number, put_time


class Line(NamedTuple):
    """The layout of the line for a weighted edge."""

    left_offset: int  # added to the first id
    right_offset: int
    separator: int
    whole_weights: bool
    tag: int = 0  # the byte of a letter that opens the line, or 0 for none


class EdgeListWriter(Writer):
    """The writer of plain edge lists, and the base of other formats with one edge on a line."""

    is_text = True
    holds_names: ClassVar[bool] = True
    holds_times = True
    holds_hyperedges = True
    holds_weights: ClassVar[tuple[str, ...]] = ("integer", "real")
    separator: ClassVar[str] = " "

    def extension_warnings(self, path: str) -> list[str]:
        if self.write_options.format == "edgelist" and split_extensions(path)[0] == ".el":
            return pair_list_warnings(self.shape, self.narrow_ids)
        return []

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        times = edges * (1 + self.mirrored) * self.shape.time_columns
        each = 2 if self.shape.integer_times else 17  # a whole time may have a single digit
        return super().estimate_size(edges, ids, digits) + times * each

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        width = 2 * self.id_width + self.weight_width + digits.TIME_WIDTH * self.shape.time_columns
        text = scratch.take("text", width * len(batch) + digits.SLACK, np.uint8)
        first, sign = self.first_id, ord(self.separator)
        if self.shape.time_columns:
            values = batch.time, batch.end, batch.weight
            size = _put_timed(batch.src, batch.dst, *values, first, sign, text)
        elif self.weighted:
            line = Line(first, first, sign, self.whole_weights)
            size = put_weighted(batch.src, batch.dst, batch.weight, line, text)
        elif (
            0 < len(batch.rows) < len(batch) // 2
            and batch.rows.stop + first <= digits.ONE_WORD_BELOW
        ):
            texts = scratch.take("row texts", len(batch.rows), np.uint64)
            size = _put_rows(batch.src, batch.dst, batch.rows.start, first, sign, texts, text)
        else:
            size = put_pairs(batch.src, batch.dst, first, first, sign, text)
        if not self.naming:
            return text[:size]
        return self._with_names(text[:size], np.column_stack([batch.src, batch.dst]), 2, scratch)

    def encode_hyperedges(self, batch: Hyperedges, scratch: Scratch) -> Bytes:
        text = scratch.take("text", self.id_width * len(batch.members) + digits.SLACK, np.uint8)
        text = text[: _put_members(batch.members, batch.starts, self.first_id, text)]
        return self._with_names(text, batch.members, len(text), scratch) if self.naming else text

    def _with_names(self, text: Bytes, ids: Ints, id_cells: int, scratch: Scratch) -> Bytes:
        """Return lines of text with the first `id_cells` cells of each replaced by names.

        `ids` holds the ids of those cells, in order.
        """
        assert self.naming
        starts, names = self.naming.name_bytes(ids.ravel())
        named = scratch.take("named text", len(text) + int(starts[-1]), np.uint8)
        return named[: _put_names(text, ord(self.separator), id_cells, starts, names, named)]


@kernel
def put_pairs(
    left: Ints, right: Ints, left_offset: int, right_offset: int, separator: int, text: Bytes
) -> int:
    """Write a line for each pair of ids, with the offsets added, and return the size in bytes."""
    at = 0
    for k in range(len(left)):
        at = put_number(text, at, left[k] + left_offset, separator)
        at = put_number(text, at, right[k] + right_offset, NEWLINE)
    return at


@kernel
def put_weighted(left: Ints, right: Ints, weight: Floats, line: Line, text: Bytes) -> int:
    """Write a line with two ids and a weight for each edge, and return the size in bytes.

    If the weights are whole and `weight` is empty, each weight is written as 1.
    """
    (left_offset, right_offset, separator, whole_weights, tag), at = line, 0
    for k in range(len(left)):
        if tag:
            text[word(at)], text[word(at + 1)], at = tag, separator, at + 2
        at = put_number(text, at, left[k] + left_offset, separator)
        at = put_number(text, at, right[k] + right_offset, separator)
        if whole_weights:
            at = digits.put_small_number(text, at, int(weight[k]) if len(weight) else 1, NEWLINE)
        else:
            at = put_time(text, at, weight[k], NEWLINE)
    return at


@kernel
def _put_rows(
    src: Ints, dst: Ints, first_row: int, first_id: int, separator: int, texts: Words, text: Bytes
) -> int:
    """Write a line for each edge, converting each first end to text only once. Return the size.

    The first ends lie in a range that starts at `first_row`. `texts` is work space with a word for
    each vertex of that range.
    """
    for row in range(len(texts)):
        texts[row] = digits.text_of(first_row + row + first_id)
    at = 0
    for k in range(len(src)):
        at = digits.put_text(text, at, texts[word(src[k] - first_row)], separator)
        at = put_number(text, at, dst[k] + first_id, NEWLINE)
    return at


@kernel
def _put_timed(
    src: Ints,
    dst: Ints,
    time: Floats,
    end: Floats,
    weight: Floats,
    first_id: int,
    separator: int,
    text: Bytes,
) -> int:
    """Write a line with two ids and a time for each edge, and return the size in bytes.

    The arrays `end` and `weight` each give a further column, unless they are empty.
    """
    at = 0
    for k in range(len(src)):
        at = put_number(text, at, src[k] + first_id, separator)
        at = put_number(text, at, dst[k] + first_id, separator)
        at = put_time(text, at, time[k], separator if len(end) or len(weight) else NEWLINE)
        if len(end):
            at = put_time(text, at, end[k], separator if len(weight) else NEWLINE)
        if len(weight):
            at = put_time(text, at, weight[k], NEWLINE)
    return at


@kernel
def _put_members(members: Ints, starts: Ints, first_id: int, text: Bytes) -> int:
    """Write a line of ids for each hyperedge, and return the size in bytes."""
    at = line = 0
    for place in range(len(members)):
        ends_line = int(place + 1 == starts[word(line + 1)])
        at = put_number(text, at, members[place] + first_id, SPACE + ends_line * (NEWLINE - SPACE))
        line += ends_line
    return at


@kernel
def _put_names(
    text: Bytes, separator: int, id_cells: int, starts: Ints, names: Bytes, named: Bytes
) -> int:
    """Copy `text` to `named`, replacing each line's first `id_cells` cells. Return the size.

    The k-th cell that is replaced becomes `names[starts[k] : starts[k + 1]]`.
    """
    at = cell = turn = 0
    for place in range(len(text)):
        byte = text[place]
        ends_cell = (byte == separator) | (byte == NEWLINE)
        if cell < id_cells and ends_cell:
            for k in range(starts[turn], starts[turn + 1]):
                named[word(at)], at = names[word(k)], at + 1
            turn += 1
        if cell >= id_cells or ends_cell:
            named[word(at)], at = byte, at + 1
        cell = 0 if byte == NEWLINE else cell + ends_cell
    return at
