"""Guessing a text table's layout from its first rows, in the form that a manifest records."""

from itertools import groupby
from typing import NamedTuple

from edgerain.formats.text import delimiters
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import is_missing, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHOLE_LINE
from edgerain.formats.text.table.header import Start, Top, find_start, header_in_a_comment
from edgerain.formats.text.table.pattern import RowPattern, has_known_name


class Layout(NamedTuple):
    """How a text table is laid out. Lines are counted from 1, and columns from 0."""

    delimiter: str  # a space means any white space, and a line feed that each line is one cell
    width: int  # the usual number of cells in a row of data
    # The first and the last column of each stretch of columns that hold numbers.
    number_columns: list[tuple[int, int]]
    header_line: int | None
    first_line: int  # the line of the first row of data
    names_in_comment: bool  # whether the last comment above the rows names the columns

    def numeric(self) -> list[bool]:
        """Return whether each column holds numbers."""
        holds = [False] * self.width
        for first, last in self.number_columns:
            holds[first : last + 1] = [True] * len(holds[first : last + 1])
        return holds


def guess_layout(
    text: Text, read_options: ReadOptions, needs: int, below: int, warnings: list[str]
) -> Layout:
    """Work out a table's layout, and add any doubts to `warnings`.

    `needs` is the number of columns of numbers that the table must have, or 0 for a list of edges.
    Lines up to the number `below` are ignored. Raises InputError if the table has no data, or can
    be read in two ways.
    """
    file, delimiter = text.file, _find_delimiter(text, read_options, needs)
    rows = [row for row in sample_rows(file, text.sample, delimiter) if row.line > below]
    if not rows:
        raise file.error("it has no values")
    pattern, body = _find_pattern(rows, delimiter, bool(needs))
    names_in_comment = (
        not needs
        and read_options.follows("header_in_a_comment")
        and header_in_a_comment(text, read_options, pattern, body)
    )
    start = find_start(Top(text, read_options, rows, pattern, names_in_comment))
    if pattern.width == 1 and (below_gap := _below_gap_under_title(rows, start)):
        warnings.append(
            f"the empty cell on line {rows[start.row].line} is read as a gap under a title. If it "
            "is a vertex, fill it (0 will do)"
        )
        start = below_gap
    if start.row == len(rows):
        last = shorten(delimiter.join(rows[-1].cells))
        raise file.error(f"{last} is not {'a number' if needs else 'an edge'}", rows[-1].line)
    return Layout(
        delimiter,
        pattern.width,
        _stretches(pattern.numeric),
        header_line=rows[start.row - 1].line if start.has_header else None,
        first_line=rows[start.row].line,
        names_in_comment=names_in_comment,
    )


def _find_delimiter(text: Text, read_options: ReadOptions, needs: int) -> str:
    file = text.file
    if not sample_rows(file, text.sample, WHOLE_LINE):
        raise file.error("it is empty, or holds only comments")
    if given := read_options.delimiter or text.declared_delimiter:
        return given
    if needs:
        return delimiters.delimiter_of_numbers(file, text.sample, read_options, needs == 1)
    return delimiters.delimiter_of_names(file, text.sample)


def _find_pattern(
    rows: list[Row], delimiter: str, holds_values: bool
) -> tuple[RowPattern, list[Row]]:
    """Return what most rows of data look like, and the rows from which that was learnt."""
    body = [row for row in rows if any(row.numeric)] if holds_values else rows
    width = max(usual_width(body or rows), 1)
    body = [row for row in body if len(row.cells) == width]
    numeric = [_is_numeric(body, column) for column in range(width)]
    return RowPattern(delimiter, width, numeric, holds_values), body


def _is_numeric(rows: list[Row], column: int) -> bool:
    """Return whether more than a third of a column's cells that are not missing are numbers.

    So low a share lets a column of one number and its heading count as numbers.
    """
    present = [row.numeric[column] for row in rows if not is_missing(row.cells[column])]
    return 3 * sum(present) > len(present)


def _below_gap_under_title(rows: list[Row], start: Start) -> Start | None:
    """Return the start of a lone column below the empty cells under its title, if there are such.

    A spreadsheet saves the blank row under a title as an empty cell. A title is told from a header
    by having several words, and no usual name for a column.
    """
    first = next((k for k in range(start.row, len(rows)) if rows[k].cells), start.row)
    if first == start.row or not start.has_header or has_known_name(rows[0]):
        return None
    return Start(first, False) if " " in rows[start.row - 1].cells[0] else None


def _stretches(flags: list[bool]) -> list[tuple[int, int]]:
    """Return the first and the last index of each stretch of true flags."""
    groups = (list(group) for flag, group in groupby(range(len(flags)), flags.__getitem__) if flag)
    return [(group[0], group[-1]) for group in groups]
