"""Graphs that are lists of edges between labels: SNAP, KONECT, CSV, Parquet and NumPy.

Vertices are numbered by ascending label if all labels are integers, else by first appearance.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow

from edgerain.core.values.arrays import Ints
from edgerain.formats.graphs.edgelist.lookalikes import other_format, other_layout
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.tables.binary import as_numpy, open_parquet, read_npy
from edgerain.formats.text.columns import describe_column, endpoint_columns
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.numerals import NOT_A_NUMBER, shorten, spell
from edgerain.formats.text.reading import Reading
from edgerain.formats.text.records import WHITE_SPACE, Records
from edgerain.formats.text.table import Table, Text

BYTES_AN_EDGE = 100  # at the peak of reading a graph
_LINK_WORDS = {"->", "--", "-", "<->", "pp", "pd", "interacts"}  # between the ends, as in SIF


@dataclass
class Edges:
    """A graph as its file lists it, with vertices numbered from 0."""

    src: Ints
    dst: Ints
    sizes: tuple[int, ...]  # two for a bipartite graph, whose sides both start at 0
    names: Any = None
    notes: list[str] = field(default_factory=list)
    symmetric: bool = False  # the file says that every edge goes both ways


def edges_from_text(text: Text, reading: Reading, bipartite: bool) -> Edges:
    if problem := other_format(text):
        raise text.file.error(problem)
    table = Table(text, reading, needs=0)
    columns = endpoint_columns(text.file, reading.column, table.header, table.width)
    if reading.column is None and not table.header:
        if problem := other_layout(table.rows):
            raise text.file.error(problem)
        middles = {row.cells[1] if len(row.cells) == 3 else "" for row in table.rows}
        if len(middles) == 1 and middles <= _LINK_WORDS:
            columns = 0, 2
    labels, edges = [], 0
    for records in table.blocks():
        fields = np.column_stack([records.column(column) for column in columns]).ravel()
        _refuse_broken_edges(table, records, fields, columns)
        labels.append(records.strings(fields))
        edges += len(records)
        require_memory(BYTES_AN_EDGE * edges, f"reading {text.file.name}")
    ends = pyarrow.concat_arrays(labels)
    del labels
    graph = _numbered(text.file, reading, ends, bipartite)
    graph.symmetric = text.opening.lstrip(b"% ").startswith(b"sym ")
    if table.header or table.width > 2:
        graph.notes.append(" and ".join(describe_column(table.header, c) for c in columns))
    graph.notes += table.notes
    return graph


def edges_from_parquet(file: InputFile, reading: Reading) -> Edges:
    with open_parquet(file) as parquet:
        names = parquet.schema_arrow.names
        if len(names) < 2:
            raise file.error("it has one column, and an edge needs two")
        columns = endpoint_columns(file, reading.column, names, len(names))
        rows = parquet.metadata.num_rows
        require_memory(BYTES_AN_EDGE * rows, f"reading {file.name}")
        table = parquet.read([names[column] for column in columns])
        ends = [table[names[column]].cast("large_string").combine_chunks() for column in columns]
        for end in ends:
            if end.null_count:
                row = end.is_null().index(True).as_py() + 1
                raise file.error(f"the edge in row {row} lacks an end. Fill it or drop the row")
        in_turn = np.arange(2 * rows).reshape(2, rows).T.ravel()
        graph = _numbered(file, reading, pyarrow.concat_arrays(ends).take(_arrow(in_turn)), False)
    graph.notes.append(" and ".join(describe_column(names, column) for column in columns))
    return graph


def edges_from_npy(file: InputFile, reading: Reading) -> Edges:
    array = read_npy(file)
    if array.ndim == 2 and array.shape[0] == 2 != array.shape[1]:
        array = array.T
    if array.ndim != 2 or array.shape[1] != 2 or array.dtype.kind == "f":
        raise file.error(f"it holds {array.dtype} in the shape {array.shape}, not m by 2 integers")
    return edges_from_pairs(file, reading, array)


def edges_from_pairs(file: InputFile, reading: Reading, pairs: Ints) -> Edges:
    return _numbered(file, reading, _arrow(pairs.astype(np.int64).ravel()), False)


def _arrow(numbers: Ints) -> Any:
    buffers = [None, pyarrow.py_buffer(numbers)]
    return pyarrow.Array.from_buffers(pyarrow.int64(), len(numbers), buffers)


def _refuse_broken_edges(
    table: Table, records: Records, fields: Ints, columns: tuple[int, int]
) -> None:
    missing = (records.end[fields] == records.start[fields]).reshape(-1, 2).any(axis=1)
    numbered = all(c < len(table.numeric) and table.numeric[c] for c in columns)
    if table.delimiter != WHITE_SPACE:
        wrong = records.width > table.width
    elif numbered:  # weights and times may come and go, but a second header is no edge
        wrong = (spell(records, fields)[0] == NOT_A_NUMBER).reshape(-1, 2).all(axis=1)
        wrong &= all(all(row.numeric[:2]) for row in table.rows[:3])
    else:  # names that hold spaces
        wrong = (records.width != table.width) & (table.width == 2)
    if (missing | wrong).any():
        record = int((missing | wrong).argmax())
        row = shorten(table.file.decode(table.delimiter.encode().join(records.cells(record, 9))))
        problem = "lacks an end" if missing[record] else "is not like the other edges"
        raise table.file.error(
            f"{row} {problem}. Correct it, quote its names, or start the line with '# '",
            int(records.line[record]),
        )


def _numbered(file: InputFile, reading: Reading, ends: Any, bipartite: bool) -> Edges:
    """`ends` holds each edge's two labels in turn."""
    if not len(ends):
        raise file.error("it has no edges")
    encoded = ends.dictionary_encode()
    labels, ids = encoded.dictionary, as_numpy(encoded.indices, np.int32)
    rank = label_ranks(labels)
    sides = [ids[0::2], ids[1::2]] if bipartite else [ids]
    numbered, chosen = [], []
    for side in sides:
        used = np.flatnonzero(np.bincount(side, minlength=len(labels)))
        _, firsts, places = np.unique(rank[used], return_index=True, return_inverse=True)
        number = np.zeros(len(labels), np.int64)
        number[used] = places
        numbered.append(number[side])
        chosen.append(used[firsts])
    src, dst = numbered if bipartite else (numbered[0][0::2], numbered[0][1::2])
    graph = Edges(src, dst, tuple(map(len, chosen)))
    if reading.with_names:
        graph.names = decode_names(file, labels.take(_arrow(np.concatenate(chosen))), graph.notes)
    return graph


def label_ranks(labels: Any) -> Ints:
    """What orders the labels: their values if all are integers, else their places."""
    try:
        return as_numpy(labels.cast("int64"), np.int64)
    except pyarrow.ArrowInvalid:
        pass
    try:  # 1.0, or 1.000e+00 as NumPy writes it
        values = as_numpy(labels.cast("float64"), np.float64)
    except pyarrow.ArrowInvalid:
        return np.arange(len(labels))
    whole = (np.abs(values) < 2**53).all() and (values == np.floor(values)).all()
    return values.astype(np.int64) if whole else np.arange(len(labels))
