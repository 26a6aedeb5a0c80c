"""Splitting text into records and fields.

A record is a line, or several lines if a quoted field spans them. The splitter is written by hand
because no fast library takes comments, runs of white space and ragged rows while keeping line
numbers, and the `csv` module is twenty times slower.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Ints, word
from edgerain.formats.text.arrow import ArrowArray, arrow_strings

WHITE_SPACE, WHOLE_LINE = " ", "\n"  # the delimiters for any white space, and for no splitting
DATA, BLANK, COMMENT = range(3)
# At the start of a line, this byte says that the line is no comment. No text file may hold it.
ROW_MARK = b"\0"
_LF, _TAB, _SPACE, _QUOTE, _HASH, _PERCENT, _SLASH = b'\n\t "#%/'


@dataclass(frozen=True, eq=False)
class Records:
    """The whole records in one block of text, as positions in that text.

    A field is referred to by its index in `start` and `end`. A comment is a record whose only field
    is the whole line.
    """

    text: Bytes
    # Where each field lies in `text`, without its quotes and padding. The last field is empty.
    start: Ints
    end: Ints
    # The remaining arrays have an item for each record.
    first_field: Ints
    width: Ints  # the number of fields, up to the last that is not empty
    line: Ints  # the number of the line on which the record starts
    kind: Ints  # DATA, BLANK or COMMENT

    def __len__(self) -> int:
        return len(self.line)

    def select(self, chosen: slice | NDArray[np.bool_]) -> Records:
        """Return the records that a slice or a mask picks. Fields keep their indices."""
        by_record = ("first_field", "width", "line", "kind")
        return replace(self, **{name: getattr(self, name)[chosen] for name in by_record})

    def data(self) -> Records:
        """Return the records that are neither comments nor blank lines."""
        return self.select(self.kind == DATA) if self.kind.any() else self

    def column(self, column: int) -> Ints:
        """Return the index of each record's field in a column, or of an empty field if none."""
        return np.where(column < self.width, self.first_field + column, len(self.start) - 1)

    def all_fields(self) -> Ints:
        """Return the indices of all the records' fields, in order."""
        skipped = self.first_field - (np.cumsum(self.width) - self.width)
        fields: Ints = np.repeat(skipped, self.width) + np.arange(self.width.sum())
        return fields

    def initials(self) -> Bytes:
        """Return the first byte of each record's first field."""
        return self.text[self.start[self.first_field]]

    def field(self, field: int) -> bytes:
        """Return the bytes of the field with this index."""
        return self.text[self.start[field] : self.end[field]].tobytes()

    def cells(self, record: int, most: int = 2**14) -> list[bytes]:
        """Return the bytes of each field of one record, up to `most` fields."""
        first = self.first_field[record]
        return [self.field(first + column) for column in range(min(self.width[record], most))]

    def strings(self, fields: Ints) -> ArrowArray:
        """Return the fields with these indices as an Arrow array of bytes, with quoting undone."""
        offsets = np.zeros(len(fields) + 1, np.int64)
        content = np.empty(int((self.end[fields] - self.start[fields]).sum()), np.uint8)
        _gather(self.text, self.start, self.end, fields, offsets, content)
        return arrow_strings(offsets, content, "large_binary")


def split_text(text: bytes, delimiter: str, first_line: int = 1) -> tuple[Records, int]:
    """Split text into records, and return the whole ones and the number of bytes that they take."""
    array = np.frombuffer(text, np.uint8)
    lines = np.count_nonzero(array == _LF)
    # White space is every byte up to the space, the line ends among them.
    ends = array <= _SPACE if delimiter == WHITE_SPACE else array == ord(delimiter)
    fields = np.empty((2, lines + np.count_nonzero(ends) + 2), np.int64)
    records = np.empty((4, lines), np.int64)
    count, used, consumed = _split(array, ord(delimiter), first_line, fields, records)
    fields[:, used] = 0
    return Records(array, *fields[:, : used + 1], *records[:, :count]), consumed


@inlined
def _is_padding(byte: int, delimiter: int) -> bool:
    return (byte == _SPACE) | ((byte == _TAB) & (delimiter != _TAB))


@inlined
def _is_spreadsheet_error(text: Bytes, at: int) -> bool:
    """Return whether the # at `at` starts a spreadsheet's error value, such as #N/A or #REF!.

    Such a cell is a damaged value, and must not vanish as a comment.
    """
    end = at + 1
    while 65 <= text[end] <= 90 or text[end] == _SLASH or text[end] == 48:
        end += 1
    return bool(end > at + 2 and (text[end] in (33, 63) or text[at + 2] == _SLASH))


@inlined
def _skip_padding(text: Bytes, at: int, delimiter: int) -> int:
    while _is_padding(text[word(at)], delimiter):
        at += 1
    return at


@inlined
def _opens_comment(text: Bytes, at: int) -> bool:
    """Return whether a line whose first sign is at `at` is a comment."""
    byte = text[word(at)]
    if byte == _HASH:
        return not _is_spreadsheet_error(text, at)
    return bool(byte == _PERCENT or (byte == _SLASH and text[at + 1] == _SLASH))


@inlined
def _opens_remark(text: Bytes, at: int, delimiter: int) -> bool:
    """Return whether "# " at `at` starts a comment within a line that white space splits."""
    return bool(delimiter == _SPACE and text[word(at)] == _HASH and text[at + 1] <= _SPACE)


@inlined
def _closing_quote(text: Bytes, at: int, size: int) -> tuple[int, int]:
    """Return where the quotation mark at `at` is closed, and how many line feeds lie between.

    The position is `size` or more if it is not closed before that.
    """
    at, breaks = at + 1, 0
    while at < size and (text[at] != _QUOTE or text[at + 1] == _QUOTE):
        breaks += text[at] == _LF
        at += 2 if text[at] == _QUOTE else 1
    return at, breaks


@inlined
def _end_of_field(text: Bytes, at: int, delimiter: int, also_ends: int) -> int:
    """Return the first position from `at` that holds either delimiter, or a line feed."""
    byte = text[word(at)]
    while (byte != delimiter) & (byte != also_ends) & (byte != _LF):
        at += 1
        byte = text[word(at)]
    return at


@inlined
def _content(text: Bytes, start: int, closing: int, end: int, delimiter: int) -> tuple[int, int]:
    """Return a field's start and end without padding, and without quotes that enclose all of it.

    `closing` is the position of its closing quotation mark, or `start` if it opens with none.
    """
    while end > start and _is_padding(text[word(end - 1)], delimiter):
        end -= 1
    if closing > start and end == closing + 1:
        return start + 1, closing
    return start, end


@kernel
def _split(
    text: Bytes, delimiter: int, line: int, fields: Ints, records: Ints
) -> tuple[int, int, int]:
    """Split text into records, and return the numbers of whole records, fields and bytes used.

    The rows of `fields` receive `Records.start` and `end`. The rows of `records` receive
    `first_field`, `width`, `line` and `kind`. `line` is the number of the first line.
    """
    size = len(text)
    while size > 0 and text[size - 1] != _LF:  # from here on, a line feed ends every scan
        size -= 1
    also_ends = _TAB if delimiter == _SPACE else delimiter
    count = used = at = 0
    while at < size:
        record_start, first, breaks, width = at, used, 0, 0
        is_marked = text[word(at)] == 0  # `ROW_MARK`
        at = _skip_padding(text, at + is_marked, delimiter)
        comment, quoted = _opens_comment(text, at) and not is_marked, False
        while True:
            start = end = at = _skip_padding(text, at, delimiter)
            if comment or _opens_remark(text, at, delimiter):
                while text[word(at)] != _LF:
                    at += 1
                end = at if comment else start
            else:
                if text[word(at)] == _QUOTE:
                    at, inner_breaks = _closing_quote(text, at, size)
                    if at >= size:
                        return count, first, record_start
                    quoted, breaks = True, breaks + inner_breaks
                closing, at = at, _end_of_field(text, at, delimiter, also_ends)
                start, end = _content(text, start, closing, at, delimiter)
            fields[0, used], fields[1, used] = start, end
            used += 1
            width = used - first if end > start else width
            at += 1
            if text[word(at - 1)] == _LF:
                break
        # A lone "" is how an empty cell of a single column is saved.
        empty_cell = quoted and used - first == 1
        records[0, count], records[1, count], records[2, count] = first, width, line
        records[3, count] = COMMENT if comment else DATA if width or empty_cell else BLANK
        count, line = count + 1, line + 1 + breaks
    return count, used, at


@kernel
def _gather(text: Bytes, start: Ints, end: Ints, fields: Ints, offsets: Ints, out: Bytes) -> None:
    """Copy fields end to end into `out`, and record in `offsets` where each ends.

    Inside quotes, a doubled quotation mark stands for one. A cell of several lines may hold
    `ROW_MARK`, which is left out.
    """
    size = 0
    for k in range(len(fields)):
        at, stop = start[fields[k]], end[fields[k]]
        quoted = at > 0 and text[at - 1] == _QUOTE
        while at < stop:
            out[word(size)] = text[word(at)]
            size += text[word(at)] != 0
            at += 2 if quoted and text[word(at)] == _QUOTE else 1
        offsets[k + 1] = size
