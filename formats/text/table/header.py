"""The rules that find a table's header and its first row of data.

A row that might be data is never skipped as a title, since one lost row would shift every id.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from edgerain.formats.reading.rules import first_match
from edgerain.formats.text import columns
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE
from edgerain.formats.text.table.first_row import FirstRow, end_patterns, is_header
from edgerain.formats.text.table.pattern import RowPattern, has_known_name, starts_like_a_number

_MAX_TITLES = 20  # More rows than this that are unlike the data are a fault, and not a title.
# A header may overrule rows above it that pass for data, but only near the top, where titles are.
_ROWS_FOR_A_PLAIN_HEADER = 4
_ROWS_FOR_A_TWO_ROW_HEADER = 6
_DIGIT = re.compile(r"\d")


class Start(NamedTuple):
    """Where a table's data starts."""

    row: int  # the index of the first row of data
    has_header: bool  # whether the row above it is the header


@dataclass(frozen=True)
class Top:
    """The first rows of a table, with all else that tells where its data starts."""

    text: Text
    read_options: ReadOptions
    rows: list[Row]
    pattern: RowPattern
    names_in_comment: bool  # whether the last comment names the columns

    @cached_property
    def first_fit(self) -> int:
        """The index of the first row that looks like data, or the number of rows if none does."""
        return next(
            (i for i, row in enumerate(self.rows) if self.pattern.fits(row)), len(self.rows)
        )

    @property
    def above(self) -> list[Row]:
        """The rows above the first that looks like data, which may be titles or the header."""
        return self.rows[: min(self.first_fit, _MAX_TITLES)]

    @cached_property
    def possible_headers(self) -> list[int]:
        """The indices of the rows above the data that fit as its header."""
        return [i for i, row in enumerate(self.above) if self.pattern.could_be_header(row)]

    def might_be_data(self, row: Row) -> bool:
        """Return whether a row above the data is too much like data to be skipped as a title."""
        if self.pattern.is_prose_above_numbers(row):
            return not self.read_options.follows("prose_above_numbers") and any(row.numeric)
        return self.pattern.might_be_data(row)

    def under_header(self, header: int) -> Start | None:
        """Return the start below the row with this index, unless that could skip a value."""
        loses_values = self.pattern.width == 1 and any(map(self.might_be_data, self.rows[:header]))
        return None if loses_values else Start(header + 1, True)


def find_start(top: Top) -> Start:
    """Return where the data starts. Raises InputError if a row could be a header or an edge."""
    rules = (
        _no_header_by_option,
        _plain_header,
        _two_row_header,
        _header_above_data,
        _header_like_data,
    )
    return first_match(rules, top, top.read_options.version) or _below_titles(top)


def _no_header_by_option(top: Top) -> Start | None:
    """The user says that there is no header, so every row is data."""
    return Start(0, False) if top.read_options.header is False else None


def _plain_header(top: Top) -> Start | None:
    """One of the first rows has the usual names for the values, or for both ends of an edge.

    "Cities, 2020" passes for data, and an upper row of headings for the header, until such a row
    comes under it. Files that were joined repeat their header, and then the first copy counts.
    """
    rows = top.rows[:_ROWS_FOR_A_PLAIN_HEADER]
    if not (plain := [i for i, row in enumerate(rows) if top.pattern.is_plain_header(row)]):
        return None
    header = plain[-1]
    if top.read_options.follows("repeated_headers"):
        header = next(i for i in plain if rows[i].cells == rows[header].cells)
    return Start(header + 1, True)


def _two_row_header(top: Top) -> Start | None:
    """Edges have a pair of headings, such as "Person A" and "Person B", under merged cells.

    A merged cell is saved with an empty one beside it. No vertex may be named like the headings.
    """
    if top.pattern.holds_values:
        return None
    for i in range(1, min(len(top.rows) - 1, _ROWS_FOR_A_TWO_ROW_HEADER)):
        row, upper = top.rows[i], [*top.rows[i - 1].cells, "", ""]
        if all(upper[:2]) or any(row.numeric) or columns.twin_columns(row.cells) != (0, 1):
            continue
        if not end_patterns([row]) & end_patterns(top.rows[i + 1 :]):
            return Start(i + 1, True)
    return None


def _header_above_data(top: Top) -> Start | None:
    """A row above the data has a word for every column.

    Of several such rows, the header is the first with a usual name for a column. Otherwise it is
    the first that no gap follows, since a gap sets off a title, or else the last.
    """
    rows, headers = top.rows, top.possible_headers
    if not headers:
        return None
    known = [i for i in headers if has_known_name(rows[i])]
    joined = [i for i in headers[:-1] if rows[i + 1].line == rows[i].line + 1]
    return top.under_header((known or (joined if top.pattern.width > 1 else []) or headers[-1:])[0])


def _header_like_data(top: Top) -> Start | None:
    """No row above the data can be its header, and the first row is one, as "city,2020" is."""
    if top.possible_headers or top.first_fit == len(top.rows):
        return None
    row, *later = top.rows[top.first_fit :]
    first = FirstRow(top.text, top.read_options, row, later, top.pattern, top.names_in_comment)
    return top.under_header(top.first_fit) if is_header(first) else None


def _below_titles(top: Top) -> Start:
    """Return the start of a table with no header, which is its first row that might be data."""
    doubtful = (i for i, row in enumerate(top.above) if top.might_be_data(row))
    return Start(next(doubtful, len(top.above)), False)


def header_in_a_comment(
    text: Text, read_options: ReadOptions, pattern: RowPattern, body: list[Row]
) -> bool:
    """Return whether the last comment above a list of edges names its columns.

    Examples are "#node1 node2 score" and SNAP's "# FromNodeId ToNodeId". The comment needs a word
    for each column. Unless two of the words are names for an edge's ends, it must also be set out
    like a row and not like a sentence, and be unlike the rows of data in `body`.
    """
    names = text.names_in_last_comment(pattern.delimiter, pattern.width)
    if not names or any(map(starts_like_a_number, names)):
        return False
    if columns.named_ends(names) or columns.twin_columns(names):
        return True
    last = text.last_comment
    is_formatted = pattern.delimiter != WHITE_SPACE or b"\t" in last or last[1:2].isalpha()
    is_requested = read_options.header and not (body and pattern.is_plain_header(body[0]))
    return is_formatted and (
        any(pattern.numeric) or bool(is_requested) or _heads_codes(names, body)
    )


def _heads_codes(names: list[str], body: list[Row]) -> bool:
    """Return whether a name with no digit stands above a column whose cells all have one."""
    return any(
        not _DIGIT.search(name) and all(map(_DIGIT.search, cells))
        for name, *cells in zip(names, *(row.cells for row in body), strict=True)
    )
