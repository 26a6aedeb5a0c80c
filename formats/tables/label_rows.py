"""Finding the titles of a file of labels, and the columns that hold its ids and labels."""

from __future__ import annotations

from typing import NamedTuple

import pyarrow
import pyarrow.compute

from edgerain.core.values.mentions import option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.columns import ID_NAMES, describe_column, named_column, normal_name
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions, Remarks
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE, Records

# fmt: off
_LABEL_NAMES = {
    "community", "communities", "label", "labels", "group", "groups", "cluster", "class",
    "department", "block", "partition", "category", "type", "membership", "module",
}
# fmt: on
_IDS = ("id", "name", "node", "node id", "vertex", "vertex id")
_INDEXES = ("", "index", "unnamed 0", "index level 0", "name")
_NEVER_LABELS = ID_NAMES - _LABEL_NAMES - {"city", "country"}
# The first words of labels such as "North East" and "North West" repeat, and ids do not. The share
# is below 1 so that a file with some ids listed twice is split, and is then refused for that.
_DISTINCT_SHARE = 0.6
_MOST_ROWS_ABOVE = 3  # two titles and a header


class _Rows(NamedTuple):
    """How the rows of a text table of labels are laid out."""

    width: int  # the usual number of cells in a row
    first_line: int  # the line of the first label


def columns_of_text(
    text: Text, read_options: ReadOptions, remarks: Remarks, vertices: int
) -> list[ArrowArray]:
    """Read a text table of labels, and return [ids, labels], or [labels] if it has no ids.

    `vertices` is the graph's number of vertices, which helps to tell a header from a label. A file
    with no rows gives an empty list.
    """
    file, decide, notes = text.file, text.file.reading.decide, remarks.notes
    delimiter = decide("delimiter", str, lambda: _guess_delimiter(text))
    rows = sample_rows(file, text.sample, delimiter)
    blocks = [block.data() for block in text.records(delimiter)]
    if not (count := sum(map(len, blocks))):
        return []
    if decide("one_line", bool, lambda: count == 1 < vertices):
        cells = [block.strings(block.all_fields()) for block in blocks]
        return [decode_names(file, pyarrow.concat_arrays(cells), notes)]
    width, first_line = decide("rows", _Rows, lambda: _guess_rows(file, rows, count - vertices))
    above = [row.cells for row in rows if row.line < first_line]
    if above:
        notes.append(f"labels start on line {first_line}")

    def guess_columns() -> list[int]:
        header = above[-1] if above else None
        if not header and read_options.follows("labels_under_a_comment"):
            header = _header_in_a_comment(text, delimiter, width)
        return choose_columns(file, read_options, remarks, header, width)

    chosen = decide("columns", list[int], guess_columns)
    blocks = [block.select(block.line >= first_line) for block in blocks]
    by_block = [[_cells(file, block, column, width) for column in chosen] for block in blocks]
    by_column = zip(*by_block, strict=True)
    return [decode_names(file, pyarrow.concat_arrays(cells), notes) for cells in by_column]


def _cells(file: InputFile, block: Records, column: int, width: int) -> ArrowArray:
    """Return a column's cells. Raises InputError for an empty one, or a row wider than `width`."""
    fields = block.column(column)
    wrong = (block.end[fields] == block.start[fields]) | (block.width > max(width, 1))
    if not wrong.any():
        return block.strings(fields)
    record = int(wrong.argmax())
    cells, line = block.cells(record, 9), int(block.line[record])
    if width == 2 < len(cells) and b"".join(cells[1:]).isdigit():
        raise file.error(describe_overlap(file.decode(cells[0]), len(cells) - 1), line)
    row = shorten(file.decode(b" ".join(cells)))
    wanted = "an id and a label" if width > 1 else "a label"
    raise file.error(f"{row} is not {wanted}. Fill or quote it", line)


def describe_overlap(vertex: str, communities: int) -> str:
    """Return the message for a vertex that is listed in several communities."""
    count = "two" if communities == 2 else communities
    return f"vertex {vertex[:40]} has {count} communities, and can be in one only. Keep one"


def _guess_delimiter(text: Text) -> str:
    """Return the delimiter of a table of labels, or `WHOLE_LINE` if each line is one label."""
    rules = (_sign_after_ids, _sign_after_each_label)
    return first_match(rules, text, text.file.read_options.version) or WHOLE_LINE


def _sign_after_ids(text: Text) -> str | None:
    """A sign splits most rows, and sets off mostly distinct ids or a header.

    A label may hold a comma or a space, so splitting the rows is enough only for a tab.
    """
    for delimiter in filter(None, (text.declared_delimiter, "\t", ";", "|", ",", WHITE_SPACE)):
        rows = sample_rows(text.file, text.sample, delimiter)
        width = usual_width(rows)
        full = [row for row in rows if len(row.cells) == width]
        has_ids = len({row.cells[0] for row in full if row.cells}) > _DISTINCT_SHARE * len(full)
        if width > 1 and (has_ids or delimiter == "\t" or _is_header(full[0])):
            return delimiter
    return None


def _sign_after_each_label(text: Text) -> str | None:
    """A sign ends every line but perhaps one, as when a spreadsheet saves empty cells."""
    for delimiter in ";,":
        rows = sample_rows(text.file, text.sample, delimiter)
        if text.sample.count(f"{delimiter}\n".encode()) >= len(rows) - 1 > 0:
            return delimiter
    return None


def _guess_rows(file: InputFile, rows: list[Row], surplus: int) -> _Rows:
    """Return the width and the first line of the labels, from a table's first rows.

    `surplus` is how many more rows the table has than the graph has vertices. Raises InputError if
    the header shows that the only column holds ids.
    """
    width = usual_width(rows)
    start = _first_label_row(rows, width, surplus)
    if not start and width > 1 and surplus:  # the ids, and not the count, must tell
        tops = range(1, min(_MOST_ROWS_ABOVE + 1, len(rows)))
        start = max((k for k in tops if _first_label_row(rows, width, k)), default=0)
    header = rows[start - 1].cells if start else None
    if header and width == 1 and normal_name(header[0]) in _NEVER_LABELS:
        raise file.error("it has ids and no labels. Add a column of labels", rows[start].line)
    return _Rows(width, rows[start].line)


def _header_in_a_comment(text: Text, delimiter: str, width: int) -> list[str] | None:
    """Return the cells of the last comment if they say which of over two columns has the labels."""
    names = text.names_in_last_comment(delimiter, width) if width > 2 else None
    return names if names and _names_a_label(names) else None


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
    names = [normal_name(name) for name in header or []][:width]
    headings = _Headings(width, dict(enumerate(names)))
    label = requested
    if label is None:
        label = first_match((_called_label, _ids_after_labels), headings, read_options.version)
    label = width - 1 if label is None else label
    own_id = _id_column(headings, label)
    if requested is None and (alternatives := _other_labels(headings, (own_id, label))):
        remarks.warnings.append(
            f"the labels are read from {describe_column(header, label)}, and could be in "
            f"{describe_column(header, alternatives[0])}. Choose with {option('label_column')}"
        )
    remarks.notes.append(
        f"ids in {describe_column(header, own_id)}, labels in {describe_column(header, label)}"
    )
    return [own_id, label]


class _Headings(NamedTuple):
    """The headings of a table of labels."""

    width: int  # the number of columns
    names: dict[int, str]  # the `normal_name` of each column that has a heading, by its index

    @property
    def of_labels(self) -> list[int]:
        """The columns whose headings have a word such as "community"."""
        return [column for column, name in self.names.items() if set(name.split()) & _LABEL_NAMES]


def _called_label(headings: _Headings) -> int | None:
    """A heading has a word such as "community". The last counts, as "label" may head the ids."""
    return headings.of_labels[-1] if headings.of_labels else None


def _ids_after_labels(headings: _Headings) -> int | None:
    """There are two columns, and only the second has a heading such as "node"."""
    names = headings.names
    return 0 if headings.width == 2 and names.get(1) in _IDS and names[0] not in ID_NAMES else None


def _id_column(headings: _Headings, label: int) -> int:
    """Return the first column besides `label` with a heading such as "id", or else the first."""
    others = [column for column in range(headings.width) if column != label]
    called_id = [column for column in others if headings.names.get(column) in ID_NAMES - {""}]
    return (called_id or others)[0]


def _other_labels(headings: _Headings, chosen: tuple[int, int]) -> list[int]:
    """Return the columns that were not chosen, and that could hold the labels as well."""
    possible = headings.of_labels or range(headings.width)
    return [c for c in possible if c not in chosen and headings.names.get(c) not in _INDEXES]
