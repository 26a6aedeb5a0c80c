"""Community labels: one for each vertex in order, or an id and a label in any order."""

from __future__ import annotations

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.wording import counted
from edgerain.formats.tables.binary import is_npy, is_parquet, open_parquet, read_npy
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.columns import ID_NAMES, describe_column, normal_name
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import decode_names, name_ranks
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE
from edgerain.formats.text.table import Text

# fmt: off
_LABEL_NAMES = {
    "community", "communities", "label", "labels", "group", "cluster", "class", "department",
    "block", "partition", "category", "type", "membership", "module",
}
# fmt: on


def read_labels(
    file: InputFile, notes: list[str], vertices: int, names: ArrowArray | None
) -> tuple[Ints, ArrowArray]:
    """Each vertex's community, and the communities' names.

    They are in ascending order if all are integers, and else in the order of their first vertices.
    """
    if is_npy(file):
        array = np.atleast_1d(read_npy(file))
        columns = [pyarrow.array(c) for c in array.reshape(len(array), -1).T[:2] if array.size]
    elif is_parquet(file):
        with open_parquet(file) as parquet:
            table = parquet.read()
            chosen = _columns(table.column_names, table.num_columns, notes)
            columns = [table[c].combine_chunks() for c in chosen]
    else:
        columns = _from_text(file, notes, vertices)
    if not columns:
        raise file.error("it holds no labels")
    *ids, labels = (column.cast("large_string") for column in columns)
    if len(labels) != vertices:
        advice = (
            ". If its first line is a header, start it with '# '" if len(labels) > vertices else ""
        )
        raise file.error(
            f"it has {counted(len(labels), 'label')} for {counted(vertices, 'vertex')}{advice}"
        )
    if any(column.null_count for column in (*ids, labels)):
        raise file.error("it has an empty cell. Give every vertex a label")
    if ids:
        labels = labels.take(_rows_by_vertex(file, ids[0], names, notes))
    encoded = labels.dictionary_encode()
    ranks = name_ranks(encoded.dictionary)
    _, firsts, places = np.unique(ranks, return_index=True, return_inverse=True)
    return places[as_numpy(encoded.indices, np.int32)], encoded.dictionary.take(firsts)


def _from_text(file: InputFile, notes: list[str], vertices: int) -> list[ArrowArray]:
    text = Text(file)
    delimiter, rows = _split(text)
    blocks = [block.data() for block in text.records(delimiter)]
    count, width = sum(map(len, blocks)), usual_width(rows)
    if not count:
        return []
    if count == 1 < vertices:
        cells = [block.strings(block.all_fields()) for block in blocks]
        return [decode_names(file, pyarrow.concat_arrays(cells), notes)]
    start = _first_label_row(rows, width, count - vertices)
    if start:
        notes.append(f"labels start on line {rows[start].line}")
    header = rows[start - 1].cells if start else None
    if (
        header
        and width == 1
        and normal_name(header[0]) in ID_NAMES - _LABEL_NAMES - {"city", "country"}
    ):
        raise file.error("it has ids and no labels. Add a column of labels", rows[start].line)
    chosen = _columns(header, width, notes)
    gathered: list[list[ArrowArray]] = [[] for _ in chosen]
    for block in blocks:
        block = block.select(block.line >= rows[start].line)
        for cells, column in zip(gathered, chosen, strict=True):
            fields = block.column(column)
            wrong = (block.end[fields] == block.start[fields]) | (block.width > max(width, 1))
            if wrong.any():
                record = int(wrong.argmax())
                row = shorten(file.decode(b" ".join(block.cells(record, 9))))
                problem = (
                    f"{row} is not {'an id and ' if width > 1 else ''}a label. Fill or quote it"
                )
                raise file.error(problem, int(block.line[record]))
            cells.append(block.strings(fields))
    return [decode_names(file, pyarrow.concat_arrays(cells), notes) for cells in gathered]


def _split(text: Text) -> tuple[str, list[Row]]:
    """A label may hold a comma or a space, so one splits cells only if it sets off distinct ids."""
    for delimiter in filter(None, (text.declared_delimiter, "\t", ";", "|", ",", WHITE_SPACE)):
        rows = sample_rows(text.file, text.sample, delimiter)
        width = usual_width(rows)
        full = [row for row in rows if len(row.cells) == width]
        has_ids = len({row.cells[0] for row in full if row.cells}) > 0.6 * len(full)
        if width > 1 and (has_ids or delimiter == "\t" or _names_a_label(full[0])):
            return delimiter, rows
    for delimiter in ";,":  # a spreadsheet may end each line with empty cells
        rows = sample_rows(text.file, text.sample, delimiter)
        if rows and text.sample.count(f"{delimiter}\n".encode()) >= len(rows) - 1 > 0:
            return delimiter, rows
    return WHOLE_LINE, sample_rows(text.file, text.sample, WHOLE_LINE)


def _names_a_label(row: Row) -> bool:
    return any(normal_name(cell).removesuffix(" id") in _LABEL_NAMES for cell in row.cells)


def _first_label_row(rows: list[Row], width: int, surplus: int) -> int:
    """Rows are titles and a header only if there are too many, and they cannot be labels."""
    if not 0 < surplus < len(rows):
        return int(len(rows) > 1 and _names_a_label(rows[0]) and _is_odd(rows[0], rows[1:]))
    last, below = rows[surplus - 1], rows[surplus:]
    titles = all(len(row.cells) != width or _is_odd(row, below) for row in rows[: surplus - 1])
    numbers = [all(row.numeric[c : c + 1] == [True] for row in below) for c in range(width)]
    heads_numbers = any(n and not own for n, own in zip(numbers, last.numeric, strict=False))
    is_header = _names_a_label(last) and _is_odd(last, below)
    return surplus if titles and (is_header or heads_numbers or len(last.cells) != width) else 0


def _is_odd(row: Row, others: list[Row]) -> bool:
    return not any(row.numeric) and all(other.cells[-1:] != row.cells[-1:] for other in others)


def _columns(header: list[str] | None, width: int, notes: list[str]) -> list[int]:
    """The column of ids, if there is one, and that of labels."""
    if width <= 1:
        return [0]
    normal = [normal_name(name) for name in header or []][:width]
    named = [c for c, name in enumerate(normal) if set(name.split()) & _LABEL_NAMES]
    label = named[-1] if named else width - 1
    others = [column for column in range(width) if column != label]
    called_id = [c for c in others if normal[c : c + 1] and normal[c] in ID_NAMES - {""}]
    own_id = (called_id or others)[0]
    notes.append(
        f"ids in {describe_column(header, own_id)}, labels in {describe_column(header, label)}"
    )
    return [own_id, label]


def _rows_by_vertex(
    file: InputFile, ids: ArrowArray, names: ArrowArray | None, notes: list[str]
) -> Ints:
    """Ids are the vertices' names or, failing that, their numbers from 0 or 1."""
    vertices, compute = len(ids), pyarrow.compute
    if len(distinct := ids.value_counts()) < vertices:
        twice = distinct.filter(compute.greater(distinct.field("counts"), 1))[0]["values"]
        raise file.error(f"the id {shorten(twice.as_py())} is listed more than once. Keep one")
    if names is not None and len(names.unique()) == vertices:
        rows = compute.index_in(names, ids)
        if not rows.null_count:
            return as_numpy(rows, np.int32).astype(np.int64)
    try:
        numbers = as_numpy(ids.cast("float64").cast("int64"), np.int64)
    except pyarrow.ArrowInvalid:
        numbers = np.full(vertices, -1)
    order = np.argsort(numbers)
    if numbers.min() in (0, 1) and (np.diff(numbers[order]) == 1).all():
        notes.append(f"ids count the vertices from {numbers.min()}")
        return order
    known = pyarrow.array(np.arange(vertices) + (numbers.min() > 0)) if names is None else names
    unknown = ids.filter(compute.invert(compute.is_in(ids, known.cast("large_string"))))
    raise file.error(
        f"the id {shorten((unknown if len(unknown) else ids)[0].as_py())} is not that of one "
        "vertex. Use the names in WEIGHTS, or count the vertices from 0 or 1"
    )
