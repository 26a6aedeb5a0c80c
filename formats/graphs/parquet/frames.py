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

_LOOKED_AT, _MOST_COLUMNS = 4000, 64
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


def as_matrix(file: InputFile, parquet: ParquetFile, hints: Hints) -> Listing | None:
    """Return the listing of a data frame that holds a matrix, or None if it does not hold one.

    Such a frame has a column of numbers for each vertex, and perhaps a column of the rows' names.
    """
    schema, height = parquet.schema_arrow, parquet.metadata.num_rows
    is_value = [is_number_type(each.type) or each.type == "bool" for each in schema]
    values = [c for c, name in enumerate(schema.names) if is_value[c] and not _INDEX.match(name)]
    others = sorted(set(range(len(schema))) - set(values))
    is_given_as_matrix = hints.read_options.input_format in ("matrix", "incidence")
    could_be = (
        len(values) > 2
        and height > 2
        and not (hints.read_options.column or hints.read_options.input_format)
    )
    if len(others) > 1 or not values or not (is_given_as_matrix or could_be):
        return None

    def numbers(rows: pyarrow.Table) -> Numbers:
        columns = (
            rows[c].cast("float64", safe=False).fill_null(0).combine_chunks() for c in values
        )
        return np.column_stack([as_numpy(column, np.float64) for column in columns])

    if not is_given_as_matrix and height != len(values):
        first = numbers(pyarrow.Table.from_batches([next(parquet.iter_batches(_LOOKED_AT))]))
        if not is_sparse(first) or (named_ends(schema.names) and len(values) < 13):
            return None
    require_memory(24 * height * len(values), f"the matrix in {file.name}")
    table = parquet.read()
    array = numbers(table)
    if not is_given_as_matrix and height == len(values) and not looks_adjacent(array):
        return None
    row_names = list(map(str, table[others[0]].to_pylist())) if others else None
    column_names = [schema.names[c] for c in values]
    cells = Cells.of(array, hints.weights)._replace(row_names=row_names, column_names=column_names)
    return matrix_listing(file, cells, hints)
