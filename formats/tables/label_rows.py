"""Finding the titles of a file of labels, and the columns that hold its ids and labels."""

from __future__ import annotations

import pyarrow
import pyarrow.compute

from edgerain.core.values.mentions import option
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.columns import ID_NAMES, describe_column, named_column, normal_name
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions, Remarks
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE

# fmt: off
_LABEL_NAMES = {
    "community", "communities", "label", "labels", "group", "groups", "cluster", "class",
    "department", "block", "partition", "category", "type", "membership", "module",
}
# fmt: on
_IDS = ("id", "name", "node", "node id", "vertex", "vertex id")
_INDEXES = ("", "index", "unnamed 0", "index level 0", "name")


def columns_of_text(
    text: Text, read_options: ReadOptions, remarks: Remarks, vertices: int
) -> list[ArrowArray]:
    """Read a text table of labels, and return [ids, labels], or [labels] if it has no ids.

    `vertices` is the graph's number of vertices, which helps to tell a header from a label. A file
    with no rows gives an empty list.
    """
    file, notes = text.file, remarks.notes
    delimiter, rows = _split(text)
    blocks = [block.data() for block in text.records(delimiter)]
    count, width = sum(map(len, blocks)), usual_width(rows)
    if not count:
        return []
    if count == 1 < vertices:
        cells = [block.strings(block.all_fields()) for block in blocks]
        return [decode_names(file, pyarrow.concat_arrays(cells), notes)]
    start = _first_label_row(rows, width, count - vertices)
    if not start and width > 1 and count != vertices:  # the ids, and not the count, must tell
        heads = (k for k in (1, 2, 3) if k < len(rows) and _first_label_row(rows, width, k))
        start = max(heads, default=0)
    if start:
        notes.append(f"labels start on line {rows[start].line}")
    header = rows[start - 1].cells if start else None
    if (
        header
        and width == 1
        and normal_name(header[0]) in ID_NAMES - _LABEL_NAMES - {"city", "country"}
    ):
        raise file.error("it has ids and no labels. Add a column of labels", rows[start].line)
    if not header and width > 2 and read_options.follows("labels_under_a_comment"):
        commented = text.names_in_last_comment(delimiter, width)
        header = commented if commented and _names_a_label(commented) else None
    chosen = choose_columns(file, read_options, remarks, header, width)
    gathered: list[list[ArrowArray]] = [[] for _ in chosen]
    for block in blocks:
        block = block.select(block.line >= rows[start].line)
        for cells, column in zip(gathered, chosen, strict=True):
            fields = block.column(column)
            wrong = (block.end[fields] == block.start[fields]) | (block.width > max(width, 1))
            if wrong.any():
                record = int(wrong.argmax())
                row = shorten(file.decode(b" ".join(block.cells(record, 9))))
                cells_of_row = block.cells(record, 9)
                if width == 2 < len(cells_of_row) and b"".join(cells_of_row[1:]).isdigit():
                    raise file.error(
                        describe_overlap(file.decode(cells_of_row[0]), len(cells_of_row) - 1),
                        int(block.line[record]),
                    )
                problem = (
                    f"{row} is not {'an id and ' if width > 1 else ''}a label. Fill or quote it"
                )
                raise file.error(problem, int(block.line[record]))
            cells.append(block.strings(fields))
    return [decode_names(file, pyarrow.concat_arrays(cells), notes) for cells in gathered]


def describe_overlap(vertex: str, communities: int) -> str:
    """Return the message for a vertex that is listed in several communities."""
    count = "two" if communities == 2 else communities
    return f"vertex {vertex[:40]} has {count} communities, and can be in one only. Keep one"


def _split(text: Text) -> tuple[str, list[Row]]:
    """Return the delimiter of a file of labels, and the first rows split at it.

    A label may hold a comma or a space, so such a sign is the delimiter only if it sets off mostly
    distinct ids or a header.
    """
    for delimiter in filter(None, (text.declared_delimiter, "\t", ";", "|", ",", WHITE_SPACE)):
        rows = sample_rows(text.file, text.sample, delimiter)
        width = usual_width(rows)
        full = [row for row in rows if len(row.cells) == width]
        has_ids = len({row.cells[0] for row in full if row.cells}) > 0.6 * len(full)
        if width > 1 and (has_ids or delimiter == "\t" or _is_header(full[0])):
            return delimiter, rows
    for delimiter in ";,":  # a spreadsheet may end each line with empty cells
        rows = sample_rows(text.file, text.sample, delimiter)
        if rows and text.sample.count(f"{delimiter}\n".encode()) >= len(rows) - 1 > 0:
            return delimiter, rows
    return WHOLE_LINE, sample_rows(text.file, text.sample, WHOLE_LINE)


def _is_header(row: Row) -> bool:
    """Return whether a row has a usual name for a column of ids or of labels."""
    names_an_id = len(row.cells) > 1 and any(normal_name(cell) in _IDS for cell in row.cells)
    return names_an_id or _names_a_label(row.cells)


def _names_a_label(cells: list[str]) -> bool:
    return any(normal_name(cell).removesuffix(" id") in _LABEL_NAMES for cell in cells)


def _first_label_row(rows: list[Row], width: int, surplus: int) -> int:
    """Return the index of the first row that is neither a title nor a header.

    `surplus` is how many more rows there are than vertices. That many are skipped if they cannot be
    labels. With no surplus, only a header with a name such as "community" is skipped.
    """
    if not 0 < surplus < len(rows):
        return int(
            len(rows) > 1 and _names_a_label(rows[0].cells) and _stands_out(rows[0], rows[1:])
        )
    last, below = rows[surplus - 1], rows[surplus:]
    titles = all(len(row.cells) != width or _stands_out(row, below) for row in rows[: surplus - 1])
    numbers = [all(row.numeric[c : c + 1] == [True] for row in below) for c in range(width)]
    heads_numbers = any(n and not own for n, own in zip(numbers, last.numeric, strict=False))
    is_header = _is_header(last) and _stands_out(last, below)
    return surplus if titles and (is_header or heads_numbers or len(last.cells) != width) else 0


def _stands_out(row: Row, others: list[Row]) -> bool:
    """Return whether a row has no numbers, and a last cell that none of the others has."""
    return not any(row.numeric) and all(other.cells[-1:] != row.cells[-1:] for other in others)


def choose_columns(
    file: InputFile,
    read_options: ReadOptions,
    remarks: Remarks,
    header: list[str] | None,
    width: int,
) -> list[int]:
    """Return the indices of the columns of ids and of labels, or [0] if there is only one.

    The choice is noted in `remarks`, with a warning if another column could hold the labels.
    """
    chosen = read_options.label_column
    requested = (
        None if chosen is None else named_column(file, chosen, header, width, "label_column")
    )
    if width <= 1:
        return [0]
    normal = [normal_name(name) for name in header or []][:width]
    named = [c for c, name in enumerate(normal) if set(name.split()) & _LABEL_NAMES]
    ids_last = (
        read_options.follows("ids_after_labels") and width == len(normal) == 2 and normal[1] in _IDS
    )
    last = 0 if ids_last and normal[0] not in ID_NAMES else width - 1
    label = requested if requested is not None else named[-1] if named else last
    others = [column for column in range(width) if column != label]
    called_id = [c for c in others if normal[c : c + 1] and normal[c] in ID_NAMES - {""}]
    own_id = (called_id or others)[0]
    free = [c for c in others if c != own_id and (normal[c : c + 1] or ["?"])[0] not in _INDEXES]
    if requested is None and (alternatives := [c for c in free if c in named or not named]):
        remarks.warnings.append(
            f"the labels are read from {describe_column(header, label)}, and could be in "
            f"{describe_column(header, alternatives[0])}. Choose with {option('label_column')}"
        )
    remarks.notes.append(
        f"ids in {describe_column(header, own_id)}, labels in {describe_column(header, label)}"
    )
    return [own_id, label]
