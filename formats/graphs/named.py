"""Reading back a graph that edgerain wrote with names in place of its ids."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.shape import HYPERGRAPH
from edgerain.formats.graphs.common.listing import Listing
from edgerain.formats.graphs.common.numbered import read_values
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.edgelist.ids import refuse_widths
from edgerain.formats.tables.binary import parquet_errors, stream_parquet
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten

_ROWS_AT_ONCE = 2**20


class _Cells(NamedTuple):
    """One block of a file's rows, with the names not yet turned into ids."""

    names: list[ArrowArray]  # an array for each end, or one with all hyperedges' members
    values: list[Floats]  # the columns of times and weights
    starts: Ints | None = None  # where each hyperedge begins among the members


def read_named(file: InputFile, writer: Writer) -> Listing:
    """Read a graph file that has names, and return its edges with the names turned back into ids.

    `writer` must have the shape, the options and the names with which the file was written.
    """
    naming, read = writer.naming, _from_text if writer.separator else _from_parquet
    assert naming

    def batches() -> Iterator[Batch | Hyperedges]:
        for names, values, starts in read(file, writer):
            ids = [naming.ids(cells, end) for end, cells in enumerate(names)]
            for cells, found in zip(names, ids, strict=True):
                if found.min(initial=0) < 0:
                    name = cells.cast("large_binary")[int(found.argmin())].as_py() or b""
                    raise file.error(f"{shorten(file.decode(name))} is not the name of a vertex")
            if starts is None:
                yield Batch.with_values(ids[0], ids[1], values, writer.weighted)
            else:
                yield Hyperedges(ids[0], starts)

    return Listing(batches(), writer.shape.kind == HYPERGRAPH)


def _from_text(file: InputFile, writer: Writer) -> Iterator[_Cells]:
    width, separator = len(writer.shape.columns), str(writer.separator)
    for block in Text(file).records(separator):
        rows = block.data()
        rows = rows.select(rows.line > (separator != " "))  # CSV and TSV have a header on line 1
        if writer.shape.kind == HYPERGRAPH:
            yield _Cells([rows.strings(rows.all_fields())], [], np.append(0, np.cumsum(rows.width)))
            continue
        refuse_widths(file, rows, rows.width != width)
        values = [read_values(file, rows, rows.column(column)) for column in range(2, width)]
        yield _Cells([rows.strings(rows.column(end)) for end in (0, 1)], values)
    if not file.ends_with_newline:
        raise file.error("its last line has no end, so it is cut short")


def _from_parquet(file: InputFile, writer: Writer) -> Iterator[_Cells]:
    with parquet_errors(file):
        parquet = stream_parquet(file)
        for rows in parquet.iter_batches(_ROWS_AT_ONCE) if parquet.num_row_groups else ():
            columns = [rows[name] for name in writer.shape.columns]
            if writer.shape.kind == HYPERGRAPH:
                starts = as_numpy(columns[0].offsets.cast("int64"), np.int64)
                yield _Cells([columns[0].flatten()], [], starts - starts[0])
            else:
                values = [as_numpy(each.cast("float64"), np.float64) for each in columns[2:]]
                yield _Cells(columns[:2], [each.copy() for each in values])
