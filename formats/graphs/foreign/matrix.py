"""Reading a matrix in text, with or without names. A cell is an edge unless 0, empty or missing."""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, filled_cells, matrix_listing
from edgerain.formats.graphs.recognition.matrix import find_matrix_layout
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import WHITE_SPACE, Records


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a matrix in text, as a graph with one set of vertices or with two."""
    notes: list[str] = []
    layout = find_matrix_layout(text := Text(file), hints.read_options, notes)
    found: list[Ints] = []
    row_names: list[str] = []
    column_names: list[str] = []
    widths: list[Ints] = []
    lines: list[Ints] = []
    height = entries = 0
    for block in map(Records.data, text.records(layout.delimiter, hints.read_options.threads)):
        for header in np.flatnonzero(block.line == layout.header_line).tolist():
            cells = block.cells(header, block.width[header])
            column_names = [file.decode(cell).replace('""', '"') for cell in cells]
            column_names = column_names[layout.first_heading :]
        rows = block.select(block.line >= layout.first_line)
        if layout.has_row_names:
            names = rows.strings(rows.column(layout.first_column - 1)).to_pylist()
            row_names += map(file.decode, names)
        filled = filled_cells(file, rows, layout.first_column, hints.weights, layout.delimiter)
        found.append(filled + np.array([[height], [0]]))
        widths.append(rows.width - layout.first_column)
        lines.append(rows.line)
        height, entries = height + len(rows), entries + found[-1].shape[1]
        require_memory(64 * entries, f"reading {file.name}")
    own_widths = np.concatenate(widths)
    width = len(column_names) or int(own_widths.max())
    # Spreadsheets leave out empty cells at a row's end; white space cannot mark a gap.
    wrong = own_widths != width if layout.delimiter == WHITE_SPACE else own_widths > width
    if wrong.any():
        problem = f"the row has {quantity(own_widths[wrong.argmax()], 'cell')}, and not {width:,}"
        line = int(np.concatenate(lines)[wrong.argmax()])
        raise file.error(f"{problem}. Fill it, or quote a name that holds the separator", line)
    rows_of, columns_of = np.concatenate(found, axis=1)
    matrix = Cells(rows_of, columns_of, (height, width), row_names or None, column_names or None)
    listing = matrix_listing(file, matrix, hints)
    listing.notes += notes
    return listing
