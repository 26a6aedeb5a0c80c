"""Writing tables with a row for each vertex: the option `vertices`, and lists of weights."""

import io
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
import pyarrow
import pyarrow.compute
import pyarrow.csv

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.wording import printable
from edgerain.formats.storage.output import Output
from edgerain.formats.text.arrow import as_arrow
from edgerain.formats.text.compression import compress, split_extensions
from edgerain.formats.text.spelling import kept_as_text

Cells: TypeAlias = "Numbers | pyarrow.LargeStringArray"
Rows: TypeAlias = dict[str, Cells]  # some rows of a table, as each column's cells by its name


def write_table(output: Output, pieces: Iterable[Rows], header: bool) -> None:
    """Write a table, given in pieces, in the format that the output's extension names.

    An extension other than .parquet, .csv and .tsv gives text with commas if there is a header, and
    with spaces if not.
    """
    extension, codec = split_extensions(output.path)
    if extension == ".parquet":
        _write_parquet(output, map(_as_table, pieces))
        return
    delimiter = {".tsv": "\t", ".csv": ","}.get(extension, "," if header else " ")
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=delimiter)
    for number, rows in enumerate(pieces):
        text = io.BytesIO()
        if header and not number:
            text.write((delimiter.join(rows) + "\n").encode())
        guarded = {name: _kept_as_text(cells) for name, cells in rows.items()}
        if output.is_terminal:
            guarded = {name: _escaped(cells) for name, cells in guarded.items()}
        pyarrow.csv.write_csv(_as_table(guarded), text, options)
        output.write(compress(text.getvalue(), codec))


def write_array(output: Output, pieces: Iterable[Rows], shape: tuple[int, ...]) -> None:
    """Write columns of doubles, given in pieces, as a .npy file of this shape."""
    header = io.BytesIO()
    layout = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, layout)
    output.write(header.getvalue())
    for rows in pieces:
        output.write(np.column_stack(list(rows.values())).tobytes())


def with_copy(names: "pyarrow.LargeStringArray", copies: Numbers) -> Cells:
    """Return each name joined with the number of its copy, as NAME#COPY."""
    sign = pyarrow.scalar("#", names.type)
    return pyarrow.compute.binary_join_element_wise(names, as_arrow(copies).cast(names.type), sign)


def _kept_as_text(cells: Cells) -> Cells:
    return cells if isinstance(cells, np.ndarray) else kept_as_text(cells)


def _escaped(cells: Cells) -> Cells:
    """Return the cells with any control characters escaped, for display on a terminal."""
    if isinstance(cells, np.ndarray):
        return cells
    return pyarrow.array([name and printable(name) for name in cells.to_pylist()], cells.type)


def _as_table(rows: Rows) -> pyarrow.Table:
    columns = [
        as_arrow(cells) if isinstance(cells, np.ndarray) else cells for cells in rows.values()
    ]
    return pyarrow.Table.from_arrays(columns, list(rows))


def _write_parquet(output: Output, tables: Iterator[pyarrow.Table]) -> None:
    import pyarrow.parquet

    class Adapter(io.RawIOBase):
        def writable(self) -> bool:
            return True

        def write(self, data: bytes) -> int:  # type: ignore[override]
            output.write(bytes(data))
            return len(data)

    first = next(tables)
    with pyarrow.parquet.ParquetWriter(Adapter(), first.schema) as writer:
        writer.write_table(first)
        for table in tables:
            writer.write_table(table)
