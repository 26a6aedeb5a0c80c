"""Turning the nonzero cells of a matrix into a graph, whatever format held the matrix."""

import re
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.arrow import arrow_names, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import (
    FALSE_WORDS,
    NOT_A_NUMBER,
    TRUE_WORDS,
    are_zero,
    classify_numerals,
    is_missing,
    shorten,
)
from edgerain.formats.text.records import WHITE_SPACE, Records

_MARGIN = re.compile(r"(grand |row |column )?(totals?|sums?)|all|abundance.*|num\. of .*", re.I)


class Cells(NamedTuple):
    """The positions of the cells of a matrix that are edges, with its shape and any names."""

    rows: Ints
    columns: Ints
    shape: tuple[int, int]
    row_names: list[str] | None = None
    column_names: list[str] | None = None

    @staticmethod
    def of(matrix: Numbers, weights: WeightCollector | None = None) -> "Cells":
        """Return the cells of a dense matrix that are neither 0 nor NaN.

        Their values are added to `weights`, if that is given.
        """
        rows, columns = np.nonzero((matrix != 0) & (matrix == matrix))
        cells = Cells(rows, columns, (matrix.shape[0], matrix.shape[1]))
        if weights:
            weights.add_numbers(matrix[rows, columns], cells.describe)
        return cells

    def describe(self, index: int) -> str:
        """Return the place of one of the cells, as a message gives it."""
        return f"row {self.rows[index] + 1}, column {self.columns[index] + 1}"

    @property
    def transposed(self) -> "Cells":
        height, width = self.shape
        return Cells(self.columns, self.rows, (width, height), self.column_names, self.row_names)

    @property
    def is_symmetric(self) -> bool:
        one_way, back = self.rows << 32 | self.columns, self.columns << 32 | self.rows
        return np.array_equal(np.sort(one_way), np.sort(back))


def filled_cells(
    file: InputFile,
    rows: Records,
    first_column: int = 0,
    weights: WeightCollector | None = None,
    delimiter: str = WHITE_SPACE,
) -> Ints:
    """Find the cells in rows of text that are edges. Return their rows above their columns.

    Columns are counted from `first_column`. The cells' values are added to `weights`, if that is
    given. Raises InputError for a word that means neither true, false nor a missing value.
    """
    fields = rows.all_fields()
    fields = fields[~are_zero(rows, fields) & (rows.end[fields] > rows.start[fields])]
    row = np.searchsorted(rows.first_field, fields, "right") - 1
    column = fields - rows.first_field[row] - first_column
    is_edge = column >= 0
    words = np.flatnonzero(is_edge & (classify_numerals(rows, fields)[0] == NOT_A_NUMBER))
    if len(words):
        spelt = rows.strings(fields[words]).dictionary_encode()
        codes, meanings = as_numpy(spelt.indices, np.int32), []
        for code, word in enumerate(map(file.decode, spelt.dictionary.to_pylist())):
            is_true = word.lower() in TRUE_WORDS
            if not (
                is_true or word.lower() in FALSE_WORDS or (is_missing(word) and word[0] != "#")
            ):
                line = int(rows.line[row[words[np.argmax(codes == code)]]])
                raise file.error(
                    f"{shorten(word)} is not a number. Correct it (0 is no edge)", line
                )
            meanings.append(is_true)
        is_edge[words] = np.array(meanings)[codes]
    if weights:
        lines = rows.line[row[is_edge]]
        weights.add_cells(rows, fields[is_edge], lines, delimiter, frozenset(TRUE_WORDS))
    return np.stack([row[is_edge], column[is_edge]])


def matrix_listing(file: InputFile, cells: Cells, hints: Hints) -> Listing:
    """Return the graph of a matrix, leaving out any row and column of totals."""
    if weights := hints.weights:
        weights.source, weights.is_matrix = "the cells of the matrix", True
    cells, row = _without_totals(cells, weights)
    cells, column = _without_totals(cells.transposed, weights)
    listing = _one_set_or_two(file, cells.transposed, hints)
    for kind, name in ("row", row), ("column", column):
        listing.notes += [f"left out the {kind} {shorten(name)}"] if name else []
    return listing


def _without_totals(cells: Cells, weights: WeightCollector | None) -> tuple[Cells, str]:
    """Return the cells without any row of totals, and that row's name or an empty string.

    Such a row is the first or the last, has a name like "Total", and has a value in every column
    that has any.
    """
    names, (height, width) = cells.row_names or [], cells.shape
    for place in (height - 1, 0) if len(names) > 2 else ():
        if not _MARGIN.fullmatch(names[place]):
            continue
        kept = cells.rows != place
        if np.isin(cells.columns, cells.columns[~kept]).all():
            rows, others = cells.rows[kept] - (not place), names[:place] + names[place + 1 :]
            shape = height - 1, width
            if weights:
                weights.select(kept)
            return Cells(rows, cells.columns[kept], shape, others, cells.column_names), names[place]
    return cells, ""


def _one_set_or_two(file: InputFile, cells: Cells, hints: Hints) -> Listing:
    """Return the matrix as a graph on one set of vertices, or as a bipartite graph.

    The options decide, or else the shape and the names of the rows and columns. A doubtful choice
    gets a warning.
    """
    read_options, (height, width) = hints.read_options, cells.shape
    given_format = read_options.input_format
    if hints.two_sides or read_options.two_mode or given_format == "incidence":
        return _two_sets(cells)
    rows, columns, doubt = cells.row_names, cells.column_names, ""
    if (
        rows
        and columns
        and rows != columns
        and len(set(rows)) + len(set(columns)) == height + width
    ):
        shared, numbered = len(set(rows) & set(columns)), "".join(rows + columns).isdigit()
        if shared == height == width or (shared and given_format == "matrix"):
            return _one_set(_on_common_names(cells, rows, columns))
        if 2 * shared >= min(height, width) and not numbered:
            listing = _one_set(_on_common_names(cells, rows, columns))
            listing.warnings.append(
                "its rows and columns share only some names, and are read as one set of "
                f"vertices. If they are two, give {option('two_mode', True)}"
            )
            return listing
        if height == width and given_format != "matrix" and not _are_renamed(rows, columns):
            listing = _two_sets(cells)
            if shared or cells.is_symmetric:
                listing.warnings.append(
                    "its rows and columns have different names, and are read as two sets of "
                    f"vertices. If they are one, give {option('input_format', 'matrix')}"
                )
            return listing
        doubt = "" if height == width or not shared else "share some names"
    if height != width:
        if given_format == "matrix":
            raise file.error(
                f"it has {height:,} rows and {width:,} columns, and an adjacency matrix is "
                f"square. For two sets of vertices give {option('input_format', 'incidence')}"
            )
        listing = _two_sets(cells)
        if doubt:
            listing.warnings.append(
                f"its rows and columns {doubt}, and are read as two sets of vertices. If they are "
                f"one, give {option('input_format', 'matrix')}"
            )
        return listing
    listing = _one_set(cells)
    # A bipartite graph fills the diagonal like any other cells. In an adjacency matrix the diagonal
    # is usually almost empty, or full.
    loops = np.count_nonzero(cells.rows == cells.columns)
    has_loops = 0 < loops < height and 2 * loops * height >= len(cells.rows)
    is_numbered = not (rows and columns) or "".join(columns).isdigit()
    if (
        not given_format
        and is_numbered
        and has_loops
        and listing.directed
        and not read_options.directed
    ):
        listing.warnings.append(
            "it is square but not symmetric, and is read as one set of vertices. If its rows and "
            f"columns are two sets, give {option('two_mode', True)}"
        )
    return listing


def _are_renamed(rows: list[str], columns: list[str]) -> bool:
    """Return whether the column names are the row names as R alters them.

    R calls nameless columns V1 or X1, and changes names that are not valid as its variables.
    """

    def bare(name: str) -> str:
        return "".join(filter(str.isalnum, name))

    pairs = zip(map(bare, rows), map(bare, columns), strict=True)
    return all(column in (row, f"V{row}", f"X{row}") for row, column in pairs)


def _on_common_names(cells: Cells, rows: list[str], columns: list[str]) -> Cells:
    """Return the cells as a square matrix over all the names of the rows and of the columns."""
    names = list(dict.fromkeys(rows + columns))
    place = {name: number for number, name in enumerate(names)}
    moved = np.array([place[name] for name in columns], np.int64)[cells.columns]
    return Cells(cells.rows, moved, (len(names), len(names)), names, names)


def _one_set(cells: Cells) -> Listing:
    """Return the listing of an adjacency matrix."""
    names = cells.row_names or cells.column_names
    is_triangle = not ((cells.rows < cells.columns).any() and (cells.rows > cells.columns).any())
    return Listing(
        iter([Batch(cells.rows, cells.columns)]),
        vertices=cells.shape[0],
        directed=None if is_triangle or cells.is_symmetric else True,
        first_id=0,
        names=arrow_names(names) if names else None,
        notes=[f"an adjacency matrix of {cells.shape[0]:,} by {cells.shape[0]:,}"],
    )


def _two_sets(cells: Cells) -> Listing:
    """Return the listing of a bipartite graph whose first side is the rows."""
    (height, width), names = cells.shape, None
    if cells.row_names or cells.column_names:
        sides = (cells.row_names, height), (cells.column_names, width)
        names = arrow_names(name for own, size in sides for name in own or map(str, range(size)))
    return Listing(
        iter([Batch(cells.rows, cells.columns + height)]),
        vertices=height + width,
        first_side=height,
        first_id=0,
        names=names,
        notes=[f"an incidence matrix of {height:,} by {width:,}"],
    )
