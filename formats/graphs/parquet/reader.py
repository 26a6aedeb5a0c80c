"""Reading graphs from Parquet files, through PyArrow."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.binary import AT_ONCE
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.weights import WeightCollector, as_weight
from edgerain.formats.graphs.recognition.ends import FirstCells, find_alternatives, find_ends
from edgerain.formats.graphs.recognition.headings import value_columns
from edgerain.formats.graphs.recognition.weights import find_weight_column
from edgerain.formats.tables.binary import is_number_type, parquet_errors, stream_parquet
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_bytes, as_numpy
from edgerain.formats.text.columns import describe_column, endpoint_columns, named_ends
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten

if TYPE_CHECKING:
    import pyarrow.parquet


class _Layout(NamedTuple):
    """What the columns of a Parquet file hold."""

    holds: Literal["edges", "hyperedges", "matrix"]
    ends: tuple[int, int] = (0, 1)
    values: tuple[int, ...] = ()  # The columns that seem to hold weights.
    has_ids: bool = True  # The ends are whole numbers, though perhaps saved as text.


def read_parquet(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a Parquet file.

    The file may have two columns of ends among others, a first column of lists that are hyperedges,
    or a matrix.
    """
    from edgerain.formats.graphs.parquet import frames

    two_sets = hints.read_options.two_mode
    listing = Listing(iter(()), two_sets=two_sets, has_columns=True, is_edge_list=True)
    with parquet_errors(file):
        parquet = stream_parquet(file)
        layout = file.reading.decide(
            "columns", _Layout, lambda: _guess(file, parquet, hints, listing)
        )
        if layout.holds == "matrix":
            return frames.read_matrix(file, parquet, hints)
    listing.hyperedges = layout.holds == "hyperedges"
    listing.named = not (hints.judged and layout.has_ids and (hints.ours or not two_sets))
    weight_name = None
    if not listing.hyperedges:
        names = parquet.schema_arrow.names
        listing.notes.append(" and ".join(describe_column(names, end) for end in layout.ends))
        weight_name = _weight_name(hints.weights, parquet, layout.ends) if hints.weights else None
    listing.batches = _batches(file, parquet, hints, layout, listing, weight_name)
    return listing


def _guess(
    file: InputFile, parquet: "pyarrow.parquet.ParquetFile", hints: Hints, listing: Listing
) -> _Layout:
    """Work out what the columns hold, and give the listing any doubts about that."""
    import pyarrow

    from edgerain.formats.graphs.parquet import frames

    said, schema = hints.read_options, parquet.schema_arrow
    names, list_types = schema.names, (pyarrow.ListType, pyarrow.LargeListType)
    starts_with_lists = any(isinstance(first, list_types) for first in schema.types[:1])
    if starts_with_lists and said.column is None and not named_ends(names):
        return _Layout("hyperedges")
    if len(names) < (wanted := 2 + hints.time_columns + hints.weighted):
        raise file.error(f"it needs {wanted} columns for its edges, and has {len(names)}")
    if hints.ours or not said.follows("ends_by_evidence"):
        return _Layout("edges", endpoint_columns(file, said.column, names, len(names)))
    if frames.holds_matrix(file, parquet, said):
        return _Layout("matrix")
    cells = FirstCells(file, said, names, frames.first_rows(parquet))
    ends, doubt = find_ends(cells)
    listing.warnings += filter(None, [doubt])
    listing.alternatives = find_alternatives(cells, ends)
    has_ids = _are_integers(parquet, ends) or all(
        cell.replace(".", "").isdigit() for end in ends for cell in cells.table[end]
    )
    return _Layout("edges", ends, value_columns(names, cells.table, ends), has_ids)


def _are_integers(parquet: "pyarrow.parquet.ParquetFile", columns: tuple[int, int]) -> bool:
    import pyarrow

    return all(pyarrow.types.is_integer(parquet.schema_arrow.types[each]) for each in columns)


def _batches(
    file: InputFile,
    parquet: "pyarrow.parquet.ParquetFile",
    hints: Hints,
    layout: _Layout,
    listing: Listing,
    weight_name: str | None,
) -> Iterator[Batch | Hyperedges | NamedEdges]:
    """Yield the entries, collect any weights, and count the listing's rows of zeros."""
    if not parquet.num_row_groups:  # PyArrow 18 would report such a file as damaged.
        return
    names, before = parquet.schema_arrow.names, 0
    extras = range(2, 2 + hints.time_columns + hints.weighted)
    used = names[:1] if listing.hyperedges else [names[c] for c in (*layout.ends, *extras)]
    values = [] if hints.judged else [names[column] for column in layout.values]
    wanted = dict.fromkeys([*used, *values, *([] if weight_name is None else [weight_name])])
    are_ids = not listing.hyperedges and _are_integers(parquet, layout.ends)
    with parquet_errors(file):
        for rows in parquet.iter_batches(AT_ONCE, columns=list(wanted)):
            _refuse_empty_cells(file, columns := [rows[name] for name in used], before)
            if hints.weights and weight_name is not None:
                _add_weights(hints.weights, rows[weight_name], before)
            before += len(rows)
            listing.zero_weights += _rows_of_zeros([rows[name] for name in values])
            yield _entries(file, columns, hints, listing, are_ids)


def _entries(
    file: InputFile, columns: list[ArrowArray], hints: Hints, listing: Listing, are_ids: bool
) -> Batch | Hyperedges | NamedEdges:
    """Return a batch from its columns. `are_ids` says that the ends are stored as integers."""
    if listing.hyperedges:
        return _hyperedges(file, columns[0], hints)
    if not listing.named:
        return _edges(columns, hints.first_id, hints.weighted)
    if are_ids and "uint64" not in [column.type for column in columns]:
        return _edges(columns, 0, hints.weighted)
    return _named_edges(columns)


def _refuse_empty_cells(file: InputFile, columns: list[ArrowArray], rows_before: int) -> None:
    for column in columns:
        if column.null_count:
            row = rows_before + column.is_null().index(True).as_py() + 1
            raise file.error(f"row {row} has an empty cell. Fill it or drop the row")


def _rows_of_zeros(columns: list[ArrowArray]) -> int:
    """Return how many rows have 0 in each of these columns, if they all hold numbers."""
    if not columns or not all(is_number_type(column.type) for column in columns):
        return 0
    floats = (column.cast("float64", safe=False).fill_null(1) for column in columns)
    return int(np.all([as_numpy(column, np.float64) == 0 for column in floats], axis=0).sum())


def _weight_name(
    weights: WeightCollector, parquet: "pyarrow.parquet.ParquetFile", ends: tuple[int, int]
) -> str | None:
    """Return the name of the column that holds the edge weights, if there is one."""
    from edgerain.formats.graphs.parquet.frames import first_rows

    names = parquet.schema_arrow.names
    with parquet_errors(weights.file):
        column = find_weight_column(weights, names, lambda: first_rows(parquet), ends, len(names))
    if column is not None and names.count(names[column]) > 1:
        problem = f"several columns are called {shorten(names[column])}. Rename all but one"
        weights.give_up(weights.file.error(problem))
        return None
    return None if column is None else str(names[column])


def _add_weights(weights: WeightCollector, column: ArrowArray, rows_before: int) -> None:
    """Pass a batch of the weight column to the collector. An empty cell has no weight."""
    if weights.error is not None:
        return
    if is_number_type(column.type) and "decimal" not in str(column.type):
        values = as_numpy(column.cast("float64", safe=False).fill_null(np.nan), np.float64)
    else:  # Decimals, and numbers that were saved as text, are parsed from their digits.
        try:
            cells = column.cast("large_string").to_pylist()
        except (ValueError, NotImplementedError):  # Arrow's errors derive from these.
            cells = [str(column.type)] * len(column)
        if None in (numbers := list(map(as_weight, cells))):
            cell, row = cells[numbers.index(None)], rows_before + numbers.index(None) + 1
            problem = f"the weight in row {row}, {shorten(cell)}, is not a finite number"
            weights.give_up(weights.file.error(f"{problem}. Correct it"))
            return
        values = np.array(numbers)
    weights.add_numbers(values, lambda index: f"row {rows_before + index + 1}")


def _edges(columns: list[ArrowArray], first_id: int, weighted: bool) -> Batch:
    """Return a batch from two columns of ids, followed by any columns of times and of weights."""
    src, dst = (_numbers(column, "int64") - first_id for column in columns[:2])
    return Batch.with_values(
        src, dst, [_numbers(each, "float64") for each in columns[2:]], weighted
    )


def _named_edges(columns: list[ArrowArray]) -> NamedEdges:
    """Return a batch whose ends are the names in the first two columns."""
    import pyarrow

    ends = pyarrow.concat_arrays(list(map(as_bytes, columns[:2])))
    return NamedEdges(ends.take(as_arrow(np.arange(len(ends)).reshape(2, -1).T.ravel())))


def _hyperedges(file: InputFile, lists: ArrowArray, hints: Hints) -> Hyperedges:
    """Return the hyperedges in a column of lists of ids."""
    if (members := lists.flatten()).null_count:
        raise file.error("a hyperedge has an empty member")
    starts = _numbers(lists.offsets, "int64")
    return Hyperedges(_numbers(members, "int64") - hints.first_id, starts - starts[0])


def _numbers(column: ArrowArray, dtype: str) -> Numbers:
    return as_numpy(column.cast(dtype), dtype).copy()
