"""Finding the names and the cells of a matrix in a text, and deciding whether it is a matrix."""

import re
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition.headings import called_weight
from edgerain.formats.graphs.recognition.preview import Preview, count_up
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.numerals import FALSE_WORDS, TRUE_WORDS, is_missing
from edgerain.formats.text.read_options import ReadOptions

_ONE = re.compile(r"1(?:[.,]0*)?(?:e\+?0+)?|" + "|".join(TRUE_WORDS), re.I)
_WORDS = TRUE_WORDS | FALSE_WORDS
_MOST_TITLES = 20
_LOOKED_AT = 200  # only so many rows and columns are looked at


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


def find_grid(preview: Preview, read_options: ReadOptions) -> Grid | None:
    """Return where the header, the row names and the cells would be if the text were a matrix.

    Return None if the rows do not end in values that a matrix could hold.
    """
    rows = [row for row in preview.rows if row.cells]
    if not rows:
        return None
    margin = min(next(c for c, cell in enumerate(row.cells) if cell) for row in rows[-2:])
    texts = [k for k, row in enumerate(rows[:_LOOKED_AT]) if not _has_values(row, margin + 1)]
    if texts and _has_stray_word(rows, texts[-1], margin):
        texts.pop()
    start = texts[-1] + 1 if texts else 0
    widest = max(len(row.cells) for row in rows)
    while start < len(rows) - 1 and _is_title(rows[start], rows[start + 1], widest):
        start += 1
    if start > _MOST_TITLES or start == len(rows):
        return None
    header, body = rows[start - 1] if start else None, rows[start:]
    is_title = header and len(header.cells) < widest - 1 and not preview.is_cut
    if is_title:
        header = None
    if read_options.header is False:
        header = None
    elif (
        not header
        and len(body) > 1
        and (read_options.header or _has_numeric_header(body, margin, preview))
    ):
        header, body = body[0], body[1:]
    if any(len(row.cells) <= margin for row in body):
        return None
    firsts = [row.cells[margin] for row in body]
    width = max(len(row.cells) for row in body)
    is_short = bool(header and len(header.cells) == width - 1 and not preview.is_cut)
    if header and preview.is_cut:
        is_short = header.cells[margin : margin + len(firsts)] == firsts
    is_short = is_short and bool(header and header.cells[0])
    is_named = is_short or not all(_has_values(row, margin, margin + 1) for row in body)
    if header and not is_named:
        above = header.cells[margin:]
        is_named = not any(above[:1]) or (len(firsts) > 2 and above[1 : 1 + len(firsts)] == firsts)
    if is_named:
        return Grid(header, body, margin + 1, True, is_short)
    fits = len(body) == width - margin - 1 if preview.is_whole else count_up(firsts)
    is_guessed = len(set(firsts)) == len(firsts) > 2 and fits
    if header and not is_guessed and len(set(firsts)) == len(firsts) > 2:
        is_guessed = _are_bits([cell for row in body for cell in row.cells[margin + 1 :]])
    return Grid(header, body, margin + is_guessed, is_guessed, 0, is_guessed)


def matrix_evidence(grid: Grid, preview: Preview) -> tuple[bool, str]:
    """Return whether a grid is a matrix and not a list of edges, and a warning if in doubt."""
    names, columns = grid.row_names, grid.column_names
    full = [row.cells[grid.first_column :] for row in grid.body]
    height, width = len(full), max(len(columns), *map(len, full))
    is_even = all(len(row) == width for row in full) or preview.is_cut
    if width < 2 or (not is_even and preview.delimiter == " ") or len(set(names)) < len(names):
        return False, ""
    side = min(width, _LOOKED_AT)
    cells = [(row + [""] * side)[:side] for row in full[:_LOOKED_AT]]
    flat = [cell for row in cells for cell in row]
    is_square = height == width if preview.is_whole and not preview.is_cut else width > height > 2
    has_word_names = bool(names) and not any(
        row.numeric[grid.first_column - 1] for row in grid.body
    )
    corner = [row[: len(cells)] for row in cells[:side]]
    is_symmetric = is_square and corner == [list(each) for each in zip(*corner, strict=True)]
    has_empty_diagonal = is_square and all(_means_no_edge(row[k]) for k, row in enumerate(corner))
    are_bits = _are_bits(flat)
    names_agree = len(names) > 1 and set(names) <= set(columns)
    if names_agree and (
        has_word_names or width > 3 or are_bits or is_symmetric or has_empty_diagonal
    ):
        return True, ""
    if grid.header and (ends := named_ends(grid.header.cells)) and max(ends) < 4 and width < 13:
        return False, ""
    if not is_square and twin_columns(columns) == (0, 1) and called_weight(columns, (0, 1)):
        return False, ""
    if width == 2:
        return bool(grid.header and names and are_bits and height > 1 + (not has_word_names)), ""
    if height < 3:
        return are_bits and (width > 4 or bool(grid.header and names)), ""
    if are_bits and width < 5 and not (is_square or grid.header or names):
        return (
            True,
            f"it is read as a matrix. If it lists edges, give {option('input_format', 'edgelist')}",
        )
    if (are_bits and (is_square or grid.header or not grid.guessed_names)) or is_symmetric:
        return True, ""
    if has_empty_diagonal and (width > 3 or not grid.guessed_names):
        doubt = f"If it lists edges, give {option('input_format', 'edgelist')}"
        return True, f"it is read as an adjacency matrix. {doubt}" if width == 3 else ""
    leading = [[row[column] for row in cells] for column in (0, 1)]
    # As edges, such rows would be loops at vertex 0, or a name's edges to it.
    zeros = sum(
        _means_no_edge(one) and _means_no_edge(other) for one, other in zip(*leading, strict=True)
    )
    is_sparse = 3 * zeros >= len(cells) and 5 * sum(map(_means_no_edge, flat)) >= 2 * len(flat)
    is_sparse &= width > 3 or bool(grid.header) or height > 9
    if is_sparse and (is_square or not grid.guessed_names):
        return True, ""
    if has_word_names and grid.header and (grid.header_shift or not grid.header.cells[0]):
        return True, ""
    if is_square and not grid.guessed_names and all(any(map(_is_fraction, c)) for c in leading):
        return True, ""
    is_uniform = any(map(_is_fraction, flat)) == any(map(_is_fraction, leading[0] + leading[1]))
    if (is_square and width > 4 and is_uniform) or (has_word_names and width > 3):
        kind = "matrix" if is_square else "incidence"
        return (
            False,
            "it is read as a list of edges. If it is a matrix, give "
            f"{option('input_format', kind)}",
        )
    return False, ""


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


def _has_numeric_header(body: list[Row], margin: int, preview: Preview) -> bool:
    """Return whether the first row of `body` is a header although it holds numbers.

    A data frame with numbered columns has such a header. `margin` is the number of empty columns on
    the left.
    """
    first, below = body[0].cells[margin:], body[1:]
    names, width = first[1:], max(len(row.cells) for row in below) - margin
    if not first or len(set(names)) < len(names):
        return False
    if not first[0] or (len(first) == width - 1 and not preview.is_cut):
        return True
    if not body[0].numeric[margin] and all(
        row.numeric[margin : margin + 1] == [True] for row in below
    ):
        return True
    if len(set(first)) < max(len(first), 3):
        return False
    if not preview.is_whole or preview.is_cut:
        return count_up(first) and len(first) > 9
    if _are_bits([cell for row in below for cell in row.cells[margin + 1 :]]):
        return len(below) == len(first) or count_up(first)
    diagonal = ("".join(row.cells[margin + k : margin + k + 1]) for k, row in enumerate(below))
    is_plain = (count_up(first) and len(first) > 4) or all(map(_means_no_edge, diagonal))
    return len(below) == len(first) and is_plain


def _means_no_edge(cell: str) -> bool:
    """Return whether a cell of a matrix means no edge: it is 0, false, empty or missing."""
    return (
        is_missing(cell)
        or cell.lower() in FALSE_WORDS
        or not cell.lower().split("e")[0].strip("0.,-+")
    )


def _is_fraction(cell: str) -> bool:
    return "." in cell and bool(cell.lower().split("e")[0].partition(".")[2].strip("0"))


def _are_bits(cells: list[str]) -> bool:
    """Return whether every cell either means no edge, or is some spelling of 1 or true."""
    return all(_means_no_edge(cell) or _ONE.fullmatch(cell) for cell in set(cells))
