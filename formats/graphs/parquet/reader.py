"""Reading graphs from Parquet files, through PyArrow."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.binary import AT_ONCE
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.weights import WeightCollector, as_weight
from edgerain.formats.graphs.recognition.ends import find_ends, weight_column
from edgerain.formats.graphs.recognition.weights import find_weight_column
from edgerain.formats.tables.binary import is_number_type, parquet_errors, stream_parquet
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_bytes, as_numpy
from edgerain.formats.text.columns import describe_column, endpoint_columns, named_ends
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten

if TYPE_CHECKING:
    import pyarrow.parquet


def read_parquet(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a Parquet file.

    The file may have two columns of ends among others, a first column of lists that are hyperedges,
    or a matrix.
    """
    import pyarrow.parquet

    with parquet_errors(file):
        parquet = stream_parquet(file)
        names, chosen = parquet.schema_arrow.names, hints.read_options.column
        list_types = pyarrow.ListType, pyarrow.LargeListType
        lists = any(isinstance(first, list_types) for first in parquet.schema_arrow.types[:1])
    lists = lists and chosen is None and not named_ends(names)
    if len(names) < (wanted := 1 if lists else 2 + hints.time_columns + hints.weighted):
        raise file.error(f"it needs {wanted} columns for its edges, and has {len(names)}")
    ends: tuple[int, ...] = ()
    doubt, zeros, two_sets = "", None, hints.read_options.two_mode
    is_plain = hints.ours or not hints.read_options.follows("ends_by_evidence")
    if not lists and is_plain:
        ends = endpoint_columns(file, chosen, names, len(names))
    elif not lists:
        from edgerain.formats.graphs.parquet import frames

        with parquet_errors(file):
            if matrix := frames.as_matrix(file, parquet, hints):
                return matrix
            cells = frames.first_rows(parquet)
        ends, doubt = find_ends(file, hints.read_options, names, cells, is_sure=True)
        zeros = weight_column(names, cells, ends)
    is_numbered = all(pyarrow.types.is_integer(parquet.schema_arrow.types[end]) for end in ends)
    is_judged = hints.judged and (hints.ours or not two_sets)
    if is_judged and not (is_plain or is_numbered):
        is_judged = all(cell.replace(".", "").isdigit() for end in ends for cell in cells[end])
    used = [names[column] for column in (*ends, *range(len(ends), wanted))]

    weights = hints.weights if ends else None
    weight_name = _weight_name(weights, parquet, (ends[0], ends[1])) if weights else None

    def batches() -> Iterator[Batch | Hyperedges | NamedEdges]:
        if not parquet.num_row_groups:  # PyArrow 18 would report such a file as damaged.
            return
        before = 0
        with parquet_errors(file):
            zero_columns = [] if zeros is None or hints.judged else [names[zeros]]
            weight_columns = [] if weight_name in (None, *used, *zero_columns) else [weight_name]
            for rows in parquet.iter_batches(AT_ONCE, columns=used + zero_columns + weight_columns):
                columns = [rows[name] for name in used]
                for column in columns:
                    if column.null_count:
                        row = before + column.is_null().index(True).as_py() + 1
                        raise file.error(f"row {row} has an empty cell. Fill it or drop the row")
                if weights and weight_name is not None:
                    _add_weights(weights, rows[weight_name], before)
                before += len(rows)
                if zero_columns and is_number_type(rows[zero_columns[0]].type):
                    values = rows[zero_columns[0]].drop_null().cast("float64", safe=False)
                    listing.zero_weights += int((as_numpy(values, np.float64) == 0).sum())
                if lists:
                    yield _hyperedges(file, columns[0], hints)
                elif is_judged or (is_numbered and "uint64" not in [c.type for c in columns]):
                    yield _edges(columns, hints.first_id * is_judged, hints.weighted)
                else:
                    yield _named_edges(columns)

    notes = [" and ".join(describe_column(names, column) for column in ends)] if ends else []
    listing = Listing(batches(), lists, named=not is_judged, two_sets=two_sets, notes=notes)
    listing.has_columns = listing.is_edge_list = True
    listing.warnings += filter(None, [doubt])
    return listing


def _weight_name(
    weights: WeightCollector, parquet: "pyarrow.parquet.ParquetFile", ends: tuple[int, int]
) -> str | None:
    """Return the name of the column that holds the edge weights, if there is one."""
    from edgerain.formats.graphs.parquet.frames import first_rows

    names = parquet.schema_arrow.names
    with parquet_errors(weights.file):
        cells = first_rows(parquet)
    column = find_weight_column(weights, names, cells, ends, len(names))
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
