"""Turning the nonzero cells of a matrix into a graph, whatever format held the matrix."""

import re
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrix_sides import Matrix, Sides, choose_sides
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

    @property
    def is_triangular(self) -> bool:
        return not ((self.rows < self.columns).any() and (self.rows > self.columns).any())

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
    cells, row = _without_totals(file, "total_row", cells, weights)
    cells, column = _without_totals(file, "total_column", cells.transposed, weights)
    listing = _one_set_or_two(file, cells.transposed, hints)
    for kind, name in ("row", row), ("column", column):
        listing.notes += [f"left out the {kind} {shorten(name)}"] if name else []
    return listing


def _without_totals(
    file: InputFile, key: str, cells: Cells, weights: WeightCollector | None
) -> tuple[Cells, str]:
    """Return the cells without any row of totals, and that row's name or an empty string.

    The row's index is recorded under `key`.
    """
    names, (height, width) = cells.row_names or [], cells.shape
    place = file.reading.decide(key, int | None, lambda: _row_of_totals(cells)) if names else None
    if place is None:
        return cells, ""
    kept, others = cells.rows != place, names[:place] + names[place + 1 :]
    if weights:
        weights.select(kept)
    rows, shape = cells.rows[kept] - (not place), (height - 1, width)
    return Cells(rows, cells.columns[kept], shape, others, cells.column_names), names[place]


def _row_of_totals(cells: Cells) -> int | None:
    """Find a last or first row with a name like "Total", and a value in every column in use."""
    names = cells.row_names or []
    for place in (len(names) - 1, 0) if len(names) > 2 else ():
        is_named = _MARGIN.fullmatch(names[place])
        if is_named and np.isin(cells.columns, cells.columns[cells.rows == place]).all():
            return place
    return None


def _one_set_or_two(file: InputFile, cells: Cells, hints: Hints) -> Listing:
    """Return the matrix as a graph on one set of vertices, or as a bipartite graph."""
    said, (height, width) = hints.read_options, cells.shape
    rows, columns = cells.row_names or [], cells.column_names or []
    doubts: list[str] = []

    def guess() -> Sides:
        choice = choose_sides(
            Matrix(
                *cells.shape,
                rows,
                columns,
                edges=len(cells.rows),
                loops=int(np.count_nonzero(cells.rows == cells.columns)),
                is_symmetric=lambda: cells.is_symmetric,
                is_triangular=cells.is_triangular,
                is_given_as_two_sets=is_given_as_two_sets,
                read_options=said,
            )
        )
        doubts.append(choice.doubt)
        return choice.sides

    is_given_as_two_sets = hints.two_sides or said.two_mode or said.input_format == "incidence"
    sides = file.reading.decide("sides", Sides, guess)
    if sides == "two_sets" and said.input_format == "matrix" and not is_given_as_two_sets:
        raise file.error(
            f"it has {height:,} rows and {width:,} columns, and an adjacency matrix is square. For "
            f"two sets of vertices give {option('input_format', 'incidence')}"
        )
    if sides == "by_name":
        cells = _on_common_names(cells, rows, columns)
    listing = _two_sets(cells) if sides == "two_sets" else _one_set(cells)
    listing.warnings += filter(None, doubts)
    return listing


def _on_common_names(cells: Cells, rows: list[str], columns: list[str]) -> Cells:
    """Return the cells as a square matrix over all the names of the rows and of the columns."""
    names = list(dict.fromkeys(rows + columns))
    place = {name: number for number, name in enumerate(names)}
    moved = np.array([place[name] for name in columns], np.int64)[cells.columns]
    return Cells(cells.rows, moved, (len(names), len(names)), names, names)


def _one_set(cells: Cells) -> Listing:
    """Return the listing of an adjacency matrix."""
    names = cells.row_names or cells.column_names
    return Listing(
        iter([Batch(cells.rows, cells.columns)]),
        vertices=cells.shape[0],
        directed=None if cells.is_triangular or cells.is_symmetric else True,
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
