"""Deciding whether rows of values in a text are a matrix, or a list of edges with more columns."""

from functools import cached_property
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition.grid import (
    LOOKED_AT,
    Grid,
    are_bits,
    find_grid,
    means_no_edge,
)
from edgerain.formats.graphs.recognition.headings import called_weight
from edgerain.formats.graphs.recognition.preview import Preview, Recognised, plain_text
from edgerain.formats.reading.record import Character
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions

# An edge usually has two ends and a weight, perhaps a time too, and hardly ever over 12 values.
_USUAL_COLUMNS, _MORE_COLUMNS, _MOST_COLUMNS = 3, 4, 12
_FEW_ROWS = 9  # In so few edges, a third could be loops at vertex 0 by chance.
_MATRIX, _EDGES = Recognised("matrix"), Recognised("")
_IF_EDGES = f"If it lists edges, give {option('input_format', 'edgelist')}"


class MatrixLayout(NamedTuple):
    """Where the names and the values of a matrix are in a text."""

    delimiter: Character
    header_line: int | None
    first_line: int  # of the values
    first_column: int  # of the values
    first_heading: int  # the header's cell that names the first column of values
    has_row_names: bool  # They are in the column before the values.


def find_matrix_layout(text: Text, read_options: ReadOptions, notes: list[str]) -> MatrixLayout:
    """Return the layout of a text that is known to be a matrix, and record it.

    A title that is skipped is mentioned in `notes`.
    """

    def guess() -> MatrixLayout:
        preview = Preview(text, read_options)
        if (grid := find_grid(preview)) is None:
            problem = f"it has no rows of numbers, as a matrix has. Drop {option('input_format')}"
            raise text.file.error(problem)
        if grid.header and grid.header is not preview.rows[0]:
            notes.append(f"skipped the title {shorten(' '.join(preview.rows[0].cells))}")
        return MatrixLayout(
            preview.delimiter,
            grid.header.line if grid.header else None,
            grid.body[0].line,
            grid.first_column,
            grid.first_column - grid.header_shift,
            grid.has_row_names,
        )

    return plain_text(text, read_options).file.reading.decide("matrix", MatrixLayout, guess)


def judge_matrix(preview: Preview) -> Recognised | None:
    """Return the format `matrix`, or a list of edges with a warning that it may be one, or None."""
    if (grid := find_grid(preview)) is None:
        return None
    found = first_match(_RULES, _Values(grid, preview), preview.read_options.version)
    return None if found == _EDGES else found


class _Values:
    """The cells of a text that would be a matrix's values, and what can be seen in them."""

    def __init__(self, grid: Grid, preview: Preview) -> None:
        self.grid, self.preview = grid, preview
        self.names, self.headings = grid.row_names, grid.column_names
        self.full_rows = [row.cells[grid.first_column :] for row in grid.body]
        self.height = len(grid.body)
        self.width = max(len(self.headings), *map(len, self.full_rows))
        side = min(self.width, LOOKED_AT)
        self.rows = [(row + [""] * side)[:side] for row in self.full_rows[:LOOKED_AT]]
        self.cells = [cell for row in self.rows for cell in row]
        self.are_bits = are_bits(self.cells)
        self.is_labelled = bool(grid.header and self.names)

    @property
    def is_square(self) -> bool:
        """Whether the matrix is square or, if only its start is seen, could be."""
        if self.preview.is_whole and not self.preview.is_cut:
            return self.height == self.width
        return self.width > self.height > 2

    @property
    def has_word_names(self) -> bool:
        column = self.grid.first_column - 1
        return bool(self.names) and not any(row.numeric[column] for row in self.grid.body)

    @cached_property
    def corner(self) -> list[list[str]]:
        """The largest square of cells that is seen, at the top left."""
        return [row[: len(self.rows)] for row in self.rows[: min(self.width, LOOKED_AT)]]

    @property
    def is_symmetric(self) -> bool:
        return self.is_square and self.corner == list(map(list, zip(*self.corner, strict=True)))

    @property
    def has_empty_diagonal(self) -> bool:
        return self.is_square and all(means_no_edge(row[k]) for k, row in enumerate(self.corner))

    def has_fractions(self, column: int) -> bool:
        return any(_is_fraction(row[column]) for row in self.rows)


def _impossible_shape(values: _Values) -> Recognised | None:
    """Rule out one column, a row name that is repeated, and uneven rows with spaces between cells.

    With another delimiter, a spreadsheet may have left out the empty cells at a row's end.
    """
    is_even = all(len(row) == values.width for row in values.full_rows) or values.preview.is_cut
    is_broken = not is_even and values.preview.delimiter == " "
    is_so = values.width < 2 or is_broken or len(set(values.names)) < len(values.names)
    return _EDGES if is_so else None


def _rows_named_like_columns(values: _Values) -> Recognised | None:
    """Find row names that all head columns too. A few small numbers need a second sign."""
    if len(values.names) < 2 or not set(values.names) <= set(values.headings):
        return None
    is_no_accident = values.has_word_names or values.width > _USUAL_COLUMNS
    is_adjacency = values.are_bits or values.is_symmetric or values.has_empty_diagonal
    return _MATRIX if is_no_accident or is_adjacency else None


def _headed_like_edges(values: _Values) -> Recognised | None:
    """Find early headings such as "from" and "to", or such as "gene1", "gene2" and "weight"."""
    ends = named_ends(values.grid.header.cells) if values.grid.header else None
    if ends and max(ends) < _MORE_COLUMNS and values.width <= _MOST_COLUMNS:
        return _EDGES
    is_pair = twin_columns(values.headings) == (0, 1) and called_weight(values.headings, (0, 1))
    return _EDGES if is_pair and not values.is_square else None


def _two_columns(values: _Values) -> Recognised | None:
    """Take two columns for a matrix only if they hold 0 and 1, under a header and beside names."""
    if values.width != 2:
        return None
    has_rows = values.height > (1 if values.has_word_names else 2)
    return _MATRIX if values.is_labelled and values.are_bits and has_rows else _EDGES


def _one_or_two_rows(values: _Values) -> Recognised | None:
    """Take so few rows for a matrix only if they hold 0 and 1, and are wide or have names."""
    if values.height > 2:
        return None
    is_so = values.are_bits and (values.width > _MORE_COLUMNS or values.is_labelled)
    return _MATRIX if is_so else _EDGES


def _zeros_and_ones(values: _Values) -> Recognised | None:
    """Find only 0 and 1, which as edges would join just two vertices.

    Bare narrow rows get a warning. If the first column was only guessed to be names, the rows could
    be edges to the vertices 0 and 1, so the matrix must be square or have a header.
    """
    grid = values.grid
    if not values.are_bits:
        return None
    if values.width <= _MORE_COLUMNS and not (values.is_square or grid.header or values.names):
        return Recognised("matrix", f"it is read as a matrix. {_IF_EDGES}")
    return _MATRIX if values.is_square or grid.header or not grid.guessed_names else None


def _symmetric(values: _Values) -> Recognised | None:
    """Find a symmetric square of three rows or more."""
    return _MATRIX if values.is_symmetric else None


def _empty_diagonal(values: _Values) -> Recognised | None:
    """Find a square with no loops. Three weighted edges could be one, so those get a warning."""
    if not values.has_empty_diagonal:
        return None
    if values.width > _USUAL_COLUMNS:
        return _MATRIX
    doubt = f"it is read as an adjacency matrix. {_IF_EDGES}"
    return None if values.grid.guessed_names else Recognised("matrix", doubt)


def _many_zeros(values: _Values) -> Recognised | None:
    """Find two empty cells at the start of a third of the rows, and two in five empty in all.

    As edges, such rows would be loops at vertex 0, or a name's edges to it.
    """
    loops = sum(means_no_edge(row[0]) and means_no_edge(row[1]) for row in values.rows)
    zeros = sum(map(means_no_edge, values.cells))
    is_sparse = 3 * loops >= len(values.rows) and 5 * zeros >= 2 * len(values.cells)
    is_large = values.width > _USUAL_COLUMNS or values.grid.header or values.height > _FEW_ROWS
    has_shape = values.is_square or not values.grid.guessed_names
    return _MATRIX if is_sparse and is_large and has_shape else None


def _data_frame(values: _Values) -> Recognised | None:
    """Find words as row names with no heading above them, as R and pandas save a matrix."""
    grid = values.grid
    is_so = (
        values.has_word_names and grid.header and (grid.header_shift or not grid.header.cells[0])
    )
    return _MATRIX if is_so else None


def _square_of_fractions(values: _Values) -> Recognised | None:
    """Find a square with fractions in both of its first columns, which can hold no ids."""
    is_bare_square = values.is_square and not values.grid.guessed_names
    return (
        _MATRIX if is_bare_square and values.has_fractions(0) and values.has_fractions(1) else None
    )


def _wide_square_or_named_rows(values: _Values) -> Recognised | None:
    """Warn of a wide square whose first columns are like the rest, or of wide named rows."""
    starts_with_fractions = values.has_fractions(0) or values.has_fractions(1)
    is_uniform = any(map(_is_fraction, values.cells)) == starts_with_fractions
    is_wide_square = values.is_square and values.width > _MORE_COLUMNS and is_uniform
    if not (is_wide_square or (values.has_word_names and values.width > _USUAL_COLUMNS)):
        return None
    given = option("input_format", "matrix" if values.is_square else "incidence")
    return Recognised("", f"it is read as a list of edges. If it is a matrix, give {given}")


def _is_fraction(cell: str) -> bool:
    return "." in cell and bool(cell.lower().split("e")[0].partition(".")[2].strip("0"))


_RULES = (
    _impossible_shape,
    _rows_named_like_columns,
    _headed_like_edges,
    _two_columns,
    _one_or_two_rows,
    _zeros_and_ones,
    _symmetric,
    _empty_diagonal,
    _many_zeros,
    _data_frame,
    _square_of_fractions,
    _wide_square_or_named_rows,
)
