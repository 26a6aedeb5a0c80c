"""Finding where the names and the cells of a matrix would be in a text."""

import re
from typing import NamedTuple

from edgerain.formats.graphs.recognition.preview import Preview, count_up
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.numerals import FALSE_WORDS, TRUE_WORDS, is_missing

LOOKED_AT = 200  # So many rows and columns show any pattern, and take no time.
_ONE = re.compile(r"1(?:[.,]0*)?(?:e\+?0+)?|" + "|".join(TRUE_WORDS), re.I)
_WORDS = TRUE_WORDS | FALSE_WORDS
_MOST_TITLES = 20  # More rows of words than this are data.
# A row of values does not count 0, 1, 2 and so on for so long, and seldom for the shorter length.
_LONG_COUNT, _SHORT_COUNT = 9, 4


class Grid(NamedTuple):
    """The first rows of a text, divided into names and cells as if the text were a matrix."""

    header: Row | None
    body: list[Row]
    first_column: int  # the first column that holds values
    has_row_names: bool  # the column before that one holds names
    header_shift: int  # 1 where the header has no cell above the row names, as in R
    guessed_names: bool = False  # only the shape says that the first numbers are names

    @property
    def column_names(self) -> list[str]:
        return self.header.cells[self.first_column - self.header_shift :] if self.header else []

    @property
    def row_names(self) -> list[str]:
        return [row.cells[self.first_column - 1] for row in self.body if self.has_row_names]


class _Rows(NamedTuple):
    """A row that is or may be the header of a matrix, and the rows of values below it."""

    header: Row | None
    body: list[Row]
    margin: int  # the number of empty columns on the left
    preview: Preview

    @property
    def headings(self) -> list[str]:
        return self.header.cells[self.margin :] if self.header else []

    @property
    def firsts(self) -> list[str]:
        """The first cell of each row of the body."""
        return [row.cells[self.margin] for row in self.body]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.body) - self.margin

    @property
    def holds_bits(self) -> bool:
        """Whether the body holds only zeros and ones after its first column."""
        return are_bits([cell for row in self.body for cell in row.cells[self.margin + 1 :]])

    def with_names(self, header_shift: int = 0, is_guess: bool = False) -> Grid:
        return Grid(self.header, self.body, self.margin + 1, True, header_shift, is_guess)


def find_grid(preview: Preview) -> Grid | None:
    """Return where the header, the row names and the cells would be if the text were a matrix.

    Return None if the rows do not end in values that a matrix could hold.
    """
    if not (filled := preview.filled_rows):
        return None
    margin = min(next(c for c, cell in enumerate(row.cells) if cell) for row in filled[-2:])
    start = _first_row_of_values(filled, margin)
    if start > _MOST_TITLES or start == len(filled):
        return None
    rows = _with_header(preview, start, margin)
    if any(len(row.cells) <= margin for row in rows.body):
        return None
    named = first_match(_ROW_NAME_RULES, rows, preview.read_options.version)
    return named or Grid(rows.header, rows.body, margin, False, 0)


def _first_row_of_values(rows: list[Row], margin: int) -> int:
    """Return the index of the row below the last that has words after its first cell."""
    texts = [k for k, row in enumerate(rows[:LOOKED_AT]) if not _has_values(row, margin + 1)]
    if texts and _has_stray_word(rows, texts[-1], margin):
        texts.pop()
    start = texts[-1] + 1 if texts else 0
    widest = max(len(row.cells) for row in rows)
    while start < len(rows) - 1 and _is_title(rows[start], rows[start + 1], widest):
        start += 1
    return start


def _with_header(preview: Preview, start: int, margin: int) -> _Rows:
    """Find the header: the row of words above `start` if it is wide enough, or one of numbers."""
    rows, said = preview.filled_rows, preview.read_options.header
    body, widest = rows[start:], max(len(row.cells) for row in rows)
    if said is not False and start and (len(rows[start - 1].cells) >= widest - 1 or preview.is_cut):
        return _Rows(rows[start - 1], body, margin, preview)
    if said is not False and len(body) > 1:
        numeric = _Rows(body[0], body[1:], margin, preview)
        if said or _is_numeric_header(numeric):
            return numeric
    return _Rows(None, body, margin, preview)


def _header_lacks_a_cell(rows: _Rows) -> Grid | None:
    """Find row names under a header that has no cell above them, as R writes it."""
    if not (rows.header and rows.header.cells[0]):
        return None
    if rows.preview.is_cut:
        is_short = rows.headings[: len(rows.body)] == rows.firsts
    else:
        is_short = len(rows.header.cells) == rows.margin + rows.width - 1
    return rows.with_names(header_shift=1) if is_short else None


def _words_first(rows: _Rows) -> Grid | None:
    """Find row names where some row starts with a word."""
    are_values = all(_has_values(row, rows.margin, rows.margin + 1) for row in rows.body)
    return None if are_values else rows.with_names()


def _header_leaves_a_corner(rows: _Rows) -> Grid | None:
    """Find numbers as row names under an empty heading, or where the header repeats them."""
    headings, firsts = rows.headings, rows.firsts
    repeats = len(firsts) > 2 and headings[1 : 1 + len(firsts)] == firsts
    return rows.with_names() if rows.header and (not any(headings[:1]) or repeats) else None


def _distinct_numbers_first(rows: _Rows) -> Grid | None:
    """Guess that distinct first numbers are names, if the rest is square or holds only 0 and 1."""
    firsts = rows.firsts
    fits = len(firsts) == rows.width - 1 if rows.preview.is_whole else count_up(firsts)
    is_so = len(set(firsts)) == len(firsts) > 2 and (fits or (rows.header and rows.holds_bits))
    return rows.with_names(is_guess=True) if is_so else None


_ROW_NAME_RULES = (
    _header_lacks_a_cell,
    _words_first,
    _header_leaves_a_corner,
    _distinct_numbers_first,
)


def _is_numeric_header(rows: _Rows) -> bool:
    """Return whether a row of numbers is a header, as that of a data frame's numbered columns is.

    Its numbers must differ, and the corner or the shape must set it apart from the other rows.
    """
    headings = rows.headings
    if not headings or len(set(headings[1:])) < len(headings) - 1:
        return False
    return _has_a_corner(rows) or (len(set(headings)) == len(headings) >= 3 and _is_apart(rows))


def _has_a_corner(rows: _Rows) -> bool:
    """Return whether the first heading is empty, is left out, or is a word above numbers."""
    assert rows.header
    if not rows.headings[0] or (len(rows.headings) == rows.width - 1 and not rows.preview.is_cut):
        return True
    first = slice(rows.margin, rows.margin + 1)
    are_numbers = all(row.numeric[first] == [True] for row in rows.body)
    return are_numbers and not rows.header.numeric[rows.margin]


def _is_apart(rows: _Rows) -> bool:
    """Return whether distinct numbers count the columns, or stand above a square matrix."""
    headings, is_square = rows.headings, len(rows.body) == len(rows.headings)
    if not rows.preview.is_whole or rows.preview.is_cut:
        return count_up(headings) and len(headings) > _LONG_COUNT
    if rows.holds_bits:
        return is_square or count_up(headings)
    diagonal = ("".join(row.cells[rows.margin + k :][:1]) for k, row in enumerate(rows.body))
    counts = count_up(headings) and len(headings) > _SHORT_COUNT
    return is_square and (counts or all(map(means_no_edge, diagonal)))


def _has_values(row: Row, start: int, stop: int | None = None) -> bool:
    """Return whether a row's cells from `start` to `stop` are numbers, truth values or missing."""
    pairs = zip(row.cells[start:stop], row.numeric[start:stop], strict=True)
    return all(numeric or is_missing(cell) or cell.lower() in _WORDS for cell, numeric in pairs)


def _has_stray_word(rows: list[Row], place: int, margin: int) -> bool:
    """Return whether the row at `place` is a row of values with one stray word, and so no header.

    The row above it must be about as wide. `margin` is the number of empty columns on the left.
    """
    row = rows[place]
    if not place or len(row.cells) < margin + 5 or len(rows[place - 1].cells) < len(row.cells) - 1:
        return False
    cells = row.cells[margin + 1 :]
    words = sum(not _has_values(row, c, c + 1) for c in range(margin + 1, len(row.cells)))
    return words == 1 and len(set(cells)) < len(cells) and place < len(rows) - 1


def _is_title(row: Row, below: Row, widest: int) -> bool:
    """Return whether a row is a lone word above a header of numbers, or above a row of values."""
    is_lone = len(row.cells) == 1 < widest and not row.numeric[0]
    return is_lone and (below.numeric[0] or not below.cells[0])


def means_no_edge(cell: str) -> bool:
    """Return whether a cell of a matrix means no edge: it is 0, false, empty or missing."""
    return (
        is_missing(cell)
        or cell.lower() in FALSE_WORDS
        or not cell.lower().split("e")[0].strip("0.,-+")
    )


def are_bits(cells: list[str]) -> bool:
    """Return whether every cell either means no edge, or is some spelling of 1 or true."""
    return all(means_no_edge(cell) or _ONE.fullmatch(cell) for cell in set(cells))
