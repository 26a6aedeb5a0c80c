"""Reading the affinity matrix, which has a row and a column for each community."""

import unicodedata
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Floats, Ints, symmetric
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.formats.tables.binary import is_npy, read_npy
from edgerain.formats.text.delimiters import delimiter_of_names, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import NumberColumn, shorten
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE, Records


class _Row(NamedTuple):
    """One row of a text, as a block of records and its index there."""

    block: Records
    record: int

    @property
    def line(self) -> int:
        return int(self.block.line[self.record])

    @property
    def width(self) -> int:
        return int(self.block.width[self.record])

    def cells(self, file: InputFile, most: int) -> list[str]:
        """Return the row's first `most` cells."""
        return [file.decode(cell) for cell in self.block.cells(self.record, most)]


def read_affinity(file: InputFile, notes: list[str], communities: list[str]) -> Floats:
    """Read a symmetric matrix from text or .npy, and return it in the order of `communities`.

    A text file that names the communities, above the columns or before the rows, may have any
    order. A line that names the first rows is added to `notes`.
    """
    count, names = len(communities), communities
    if is_npy(file):
        matrix = read_npy(file).astype(np.float64)
        if matrix.shape != (count, count):
            raise file.error(f"it has the shape {matrix.shape} for {quantity(count, 'community')}")
        if not (np.isfinite(matrix) & (matrix >= 0)).all():
            raise file.error("it has a negative or infinite entry. Each must be 0 or more")
    else:
        matrix, names = _from_text(file, communities)
    try:
        matrix = symmetric(matrix)
    except InputError as error:
        raise file.error(f"it is {error.message}") from error
    more = "..." if count > 3 else ""
    notes.append(f"rows are communities {', '.join(map(shorten, names[:3]))}{more}")
    place = {name: k for k, name in enumerate(names)}
    order = [place[name] for name in communities]
    ordered: Floats = matrix[np.ix_(order, order)]
    return ordered


def _from_text(file: InputFile, communities: list[str]) -> tuple[Floats, list[str]]:
    """Return the matrix in a text file, and the names of the communities in the file's order.

    The matrix is the file's last rows. Any rows above it are titles or the header.
    """
    text, count = Text(file, lambda: communities), len(communities)
    delimiter = file.reading.decide("delimiter", str, lambda: _guess_delimiter(text, count))
    blocks = [block.data() for block in text.records(delimiter)]
    rows = [_Row(block, record) for block in blocks for record in range(len(block))]
    labels = _Labels(file, communities)
    if labels.is_lenient:
        rows = [row for row in rows if not _is_remark(file, row, labels, communities)]
    above, body = rows[:-count], rows[-count:]
    last_above = list(map(labels.spelt, above[-1].cells(file, count + 2)[-count:])) if above else []
    has_header = file.reading.decide(
        "header", bool, lambda: _is_header(text, delimiter, last_above, len(rows), communities)
    )
    firsts = [labels.spelt(row.cells(file, 1)[0]) if row.width > count else "" for row in body]
    has_row_names = file.reading.decide(
        "row_names",
        bool,
        lambda: labels.is_lenient and _are_row_names(firsts, has_header, communities),
    )
    columns = last_above if has_header else firsts if has_row_names else communities
    names = firsts if has_row_names else columns
    numbers = NumberColumn(file, "affinity", None, delimiter, has_option=False)
    for number, (name, first, row) in enumerate(zip(names, firsts, body, strict=True), 1):
        own_names = (name,) if has_header else (name, str(number), str(number - 1))
        may_be_named = bool(above or has_row_names) and first in own_names
        fields = _fields_of_numbers(file, row, count, name, may_be_named)
        numbers.add(row.block, fields, np.full(count, row.line))
    place = {name: k for k, name in enumerate(columns)}
    matrix = numbers.finish("decimal").reshape(count, count)
    return matrix[:, [place[name] for name in names]], names


def _is_remark(file: InputFile, row: _Row, labels: "_Labels", communities: list[str]) -> bool:
    """Return whether a row starts like a comment, and names no community first or last.

    Where labels start with #, every line that starts so has been passed on as a row.
    """
    if not row.cells(file, 1)[0].startswith(("#", "%", "//")):
        return False
    cells = row.cells(file, len(communities) + 1)
    return labels.spelt(cells[0]) not in communities and labels.spelt(cells[-1]) not in communities


class _Labels:
    """The communities' labels, which a matrix may spell with other capitals or accent codes."""

    def __init__(self, file: InputFile, communities: list[str]) -> None:
        self.is_lenient = file.read_options.follows("affinity_by_any_names")
        self._by_folded = {_folded(label): label for label in communities}
        if not self.is_lenient or len(self._by_folded) < len(communities):
            self._by_folded = {}

    def spelt(self, cell: str) -> str:
        """Return the label that a cell stands for, or else the cell itself."""
        return self._by_folded.get(_folded(cell), cell)


def _folded(label: str) -> str:
    return unicodedata.normalize("NFD", label).casefold()


def _are_row_names(firsts: list[str], has_header: bool, communities: list[str]) -> bool:
    """Return whether the cells before the rows' numbers are the communities' names.

    With no header, cells that count up are a data frame's index, and name no community.
    """
    numbers = list(map(str, range(len(firsts) + 1)))
    is_index = not has_header and firsts in (numbers[:-1], numbers[1:])
    return sorted(firsts) == sorted(communities) and not is_index


def _guess_delimiter(text: Text, count: int) -> str:
    """Return a delimiter that gives the last row `count` cells, or one more for the row's name."""
    if text.declared_delimiter:
        return text.declared_delimiter
    likeliest = delimiter_of_names(text.file, text.sample) if count > 1 else WHOLE_LINE
    for each in (likeliest, "\t", ";", ",", WHITE_SPACE):
        rows = sample_rows(text.file, text.sample, each)
        if rows and len(rows[-1].cells) - count in (0, 1):
            return each
    return likeliest


def _is_header(
    text: Text, delimiter: str, cells: list[str], rows: int, communities: list[str]
) -> bool:
    """Return whether `cells`, the last of the row above the matrix, are the communities' names.

    `rows` is the number of the file's rows. Raises InputError if they are too few, if a row above
    the matrix looks like one of its own, or if the cells have only some of the names.
    """
    file, count = text.file, len(communities)
    is_header = sorted(cells) == sorted(communities)
    titles = sample_rows(file, text.sample, delimiter)[: max(rows - count, 0) - is_header]
    if rows < count or any(len(row.cells) > 1 and row.numeric[-1] for row in titles):
        raise file.error(
            f"it has {quantity(rows, 'row')} for {quantity(count, 'community')}. Give one row for "
            "each, and no totals"
        )
    if not is_header and set(cells) & set(communities) and len(cells) == count:
        unknown = [name for name in cells if name not in communities] or cells
        raise file.error(f"its header has {shorten(unknown[0])}. Put each label there once")
    return is_header


def _fields_of_numbers(
    file: InputFile, row: _Row, count: int, name: str, may_be_named: bool
) -> Ints:
    """Return the indices of the `count` fields of numbers in the row of the community `name`.

    `may_be_named` says whether its first cell passes for its name. Raises InputError if the row has
    any other cells.
    """
    width = row.width
    is_named = width == count + 1 and may_be_named
    if width != count + is_named:
        problem = f"the row has {quantity(width, 'cell')} for {quantity(count, 'community')}"
        raise file.error(
            f"{problem}. Give a number for each, after its name, {shorten(name)}, or after none",
            row.line,
        )
    fields: Ints = row.block.first_field[row.record] + np.arange(is_named, width)
    return fields
