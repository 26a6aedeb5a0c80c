"""Looking into a Parquet file from another program: its first rows, and whether it is a matrix."""

import contextlib
import re

import numpy as np
import pyarrow
from pyarrow.parquet import ParquetFile

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Numbers
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, matrix_listing
from edgerain.formats.graphs.recognition.arrays import is_sparse, looks_adjacent
from edgerain.formats.tables.binary import is_number_type
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.columns import named_ends
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_LOOKED_AT, _MOST_COLUMNS = 4000, 64
_MOST_COLUMNS_OF_EDGES = 12
_INDEX = re.compile(r"__index_level_\d+__")


def first_rows(parquet: ParquetFile) -> list[list[str]]:
    """Return the first rows as text, in one list for each column.

    A cell is empty if it is null or cannot be shown as text, or if its column is beyond the first
    64.
    """
    rows = next(parquet.iter_batches(_LOOKED_AT), None) if parquet.num_row_groups else None
    cells = [[""] * (len(rows) if rows else 1) for _ in parquet.schema_arrow.names]
    for number, column in enumerate(rows.columns[:_MOST_COLUMNS] if rows else []):
        # Lists and raw bytes cannot be cast to text.
        with contextlib.suppress(pyarrow.ArrowException):
            cells[number] = column.cast("large_string").to_pylist()
            cells[number] = [cell or "" for cell in cells[number]]
    return cells


def value_columns(parquet: ParquetFile) -> list[int]:
    """Return the columns that would hold a matrix's values: all numbers but a frame's index."""
    return [
        column
        for column, field in enumerate(parquet.schema_arrow)
        if (is_number_type(field.type) or field.type == "bool") and not _INDEX.match(field.name)
    ]


def holds_matrix(file: InputFile, parquet: ParquetFile, read_options: ReadOptions) -> bool:
    """Guess whether a data frame has a column of numbers for each vertex, and perhaps row names.

    A square must look like an adjacency matrix. Any other shape must be mostly zeros, and must not
    have headings such as "from" and "to" unless it is too wide for a list of edges.
    """
    values, names = value_columns(parquet), parquet.schema_arrow.names
    height = parquet.metadata.num_rows
    if len(names) > len(values) + 1 or not values:
        return False
    if read_options.input_format or read_options.column:
        return read_options.input_format in ("matrix", "incidence")
    if min(height, len(values)) < 3:
        return False
    if height == len(values):
        return looks_adjacent(_numbers(_whole_table(file, parquet), values))
    first = pyarrow.Table.from_batches([next(parquet.iter_batches(_LOOKED_AT))])
    has_ends = named_ends(names) and len(values) <= _MOST_COLUMNS_OF_EDGES
    return is_sparse(_numbers(first, values)) and not has_ends


def read_matrix(file: InputFile, parquet: ParquetFile, hints: Hints) -> Listing:
    """Return the graph of a data frame that holds a matrix."""
    table, values = _whole_table(file, parquet), value_columns(parquet)
    others = [column for column in range(table.num_columns) if column not in values]
    cells = Cells.of(_numbers(table, values), hints.weights)._replace(
        row_names=list(map(str, table[others[0]].to_pylist())) if others else None,
        column_names=[table.column_names[column] for column in values],
    )
    return matrix_listing(file, cells, hints)


def _whole_table(file: InputFile, parquet: ParquetFile) -> pyarrow.Table:
    cells = parquet.metadata.num_rows * parquet.metadata.num_columns
    require_memory(24 * cells, f"the matrix in {file.name}")
    return parquet.read()


def _numbers(rows: pyarrow.Table, columns: list[int]) -> Numbers:
    floats = (rows[c].cast("float64", safe=False).fill_null(0).combine_chunks() for c in columns)
    return np.column_stack([as_numpy(column, np.float64) for column in floats])
