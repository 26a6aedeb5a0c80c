"""Reading the affinity matrix, which has a row and a column for each community."""

import numpy as np

from edgerain.core.values.arrays import Floats, symmetric
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.formats.tables.binary import is_npy, read_npy
from edgerain.formats.text.delimiters import delimiter_of_names, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import NumberColumn, shorten
from edgerain.formats.text.records import WHOLE_LINE, Records


def read_affinity(file: InputFile, notes: list[str], communities: list[str]) -> Floats:
    """Read a symmetric matrix from text or .npy, and return it in the order of `communities`.

    A text file with a header of the communities' names may have any order. A line that names the
    first rows is added to `notes`.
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
    """Return the matrix in a text file, and the names of the communities in the file's order."""
    text, count = Text(file), len(communities)
    guess = delimiter_of_names(file, text.sample) if count > 1 else WHOLE_LINE
    fitting = (
        each
        for each in (guess, "\t", ";", ",", " ")
        if any(len(r.cells) - count in (0, 1) for r in sample_rows(file, text.sample, each)[-1:])
    )
    delimiter = text.declared_delimiter or next(fitting, guess)
    blocks = [block.data() for block in text.records(delimiter)]
    rows = [(block, record) for block in blocks for record in range(len(block))]
    above, rows = rows[:-count], rows[-count:]

    def cells(row: tuple[Records, int]) -> list[str]:
        return [file.decode(cell) for cell in row[0].cells(row[1], count + 2)]

    header = cells(above[-1])[-count:] if above else []
    has_header = sorted(header) == sorted(communities)
    titles = sample_rows(file, text.sample, delimiter)[: len(above) - has_header]
    if len(rows) < count or any(len(row.cells) > 1 and row.numeric[-1] for row in titles):
        raise file.error(
            f"it has {quantity(len(above + rows), 'row')} for {quantity(count, 'community')}"
        )
    if not has_header and set(header) & set(communities) and len(header) == count:
        unknown = [name for name in header if name not in communities] or header
        raise file.error(f"its header has {shorten(unknown[0])}. Put each label there once")
    names = header if has_header else communities
    numbers = NumberColumn(file, "affinity", None, delimiter)
    for number, (name, (block, record)) in enumerate(zip(names, rows, strict=True), 1):
        line, width = int(block.line[record]), int(block.width[record])
        own_names = (name,) if has_header else (name, str(number), str(number - 1))
        is_named = bool(above) and width == count + 1 and cells((block, record))[0] in own_names
        if width != count + is_named:
            problem = f"the row has {quantity(width, 'cell')} for {quantity(count, 'community')}"
            raise file.error(f"{problem}. A row's name must be that of its column", line)
        fields = block.first_field[record] + np.arange(is_named, width)
        numbers.add(block, fields, np.full(count, line))
    return numbers.finish().reshape(count, count), names
