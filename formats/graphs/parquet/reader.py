"""Parquet, through PyArrow: two columns of ends and any of times, or one column of lists."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.binary import AT_ONCE
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.tables.binary import parquet_errors
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_numpy
from edgerain.formats.text.columns import describe_column, endpoint_columns, named_ends
from edgerain.formats.text.input_file import InputFile


def read_parquet(file: InputFile, hints: Hints) -> Listing:
    import pyarrow.parquet

    with parquet_errors(file):
        source = file.own_path or pyarrow.BufferReader(file.read_all())
        parquet = pyarrow.parquet.ParquetFile(source, pre_buffer=False)
        names, chosen = parquet.schema_arrow.names, hints.reading.column
        list_types = pyarrow.ListType, pyarrow.LargeListType
        lists = any(isinstance(first, list_types) for first in parquet.schema_arrow.types[:1])
    lists = lists and chosen is None and not named_ends(names)
    if len(names) < (wanted := 1 if lists else 2 + hints.time_columns):
        raise file.error(f"it needs {wanted} columns for its edges, and has {len(names)}")
    ends = () if lists else endpoint_columns(file, chosen, names, len(names))
    used = [names[column] for column in (*ends, *range(len(ends), wanted))]

    def batches() -> Iterator[Batch | Hyperedges | NamedEdges]:
        before = 0
        with parquet_errors(file):
            for rows in parquet.iter_batches(AT_ONCE, columns=used):
                columns = [rows[name] for name in used]
                for column in columns:
                    if column.null_count:
                        row = before + column.is_null().index(True).as_py() + 1
                        raise file.error(f"row {row} has an empty cell. Fill it or drop the row")
                before += len(rows)
                yield _hyperedges(file, columns[0], hints) if lists else _edges(columns, hints)

    notes = [" and ".join(describe_column(names, column) for column in ends)] if ends else []
    return Listing(batches(), hyperedges=lists, has_columns=True, notes=notes)


def _edges(columns: list[ArrowArray], hints: Hints) -> Batch | NamedEdges:
    import pyarrow

    if not hints.judged:
        ends = pyarrow.concat_arrays([column.cast("large_string") for column in columns[:2]])
        return NamedEdges(ends.take(as_arrow(np.arange(len(ends)).reshape(2, -1).T.ravel())))
    src, dst = (_numbers(column, "int64") - hints.first_id for column in columns[:2])
    return Batch.timed(src, dst, [_numbers(column, "float64") for column in columns[2:]])


def _hyperedges(file: InputFile, lists: ArrowArray, hints: Hints) -> Hyperedges:
    if (members := lists.flatten()).null_count:
        raise file.error("a hyperedge has an empty member")
    starts = _numbers(lists.offsets, "int64")
    return Hyperedges(_numbers(members, "int64") - hints.first_id, starts - starts[0])


def _numbers(column: ArrowArray, dtype: str) -> Numbers:
    return as_numpy(column.cast(dtype), dtype).copy()
