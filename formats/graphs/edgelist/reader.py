"""Edge lists as people have them: SNAP, KONECT, CSV and the like, and those written here."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges, Unsupported
from edgerain.formats.graphs.edgelist.ids import Columns, id_batches
from edgerain.formats.graphs.edgelist.lookalikes import other_format, other_layout
from edgerain.formats.text.columns import describe_column, endpoint_columns
from edgerain.formats.text.delimiters import sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import NOT_A_NUMBER, classify_numerals, shorten
from edgerain.formats.text.reading import Reading
from edgerain.formats.text.records import WHITE_SPACE, Records
from edgerain.formats.text.table import Table, Text

_LINK_WORDS = {"->", "--", "-", "<->", "pp", "pd", "interacts"}  # between the ends, as in SIF


def read_lines(file: InputFile, hints: Hints) -> Listing:
    text = Text(file)
    if hints.judged or hints.hyperedges:
        return Listing(id_batches(text, _columns_of_ids(text, hints), hints), hints.hyperedges)
    table, ends = _find_ends(text, hints.reading)

    def batches() -> Iterator[NamedEdges]:
        for records in table.blocks():
            fields = np.column_stack([records.column(column) for column in ends]).ravel()
            _refuse_broken_edges(table, records, fields, ends)
            yield NamedEdges(records.strings(fields))

    chosen = " and ".join(describe_column(table.header, column) for column in ends)
    notes = [chosen, *table.notes] if table.header or table.width > 2 else table.notes
    directed = False if text.opening.lstrip(b"% ").startswith(b"sym ") else None
    two_sets = text.is_konect_bipartite
    return Listing(batches(), directed=directed, two_sets=two_sets, has_columns=True, notes=notes)


def _find_ends(text: Text, reading: Reading) -> tuple[Table, tuple[int, int]]:
    if problem := other_format(text):
        raise Unsupported(f"{text.file.name}: {problem}")
    table = Table(text, reading, needs=0)
    ends = endpoint_columns(text.file, reading.column, table.header, table.width)
    if reading.column is None and not table.header:
        if problem := other_layout(table.rows):
            raise Unsupported(f"{text.file.name}: {problem}")
        middles = {row.cells[1] if len(row.cells) == 3 else "" for row in table.rows}
        if len(middles) == 1 and middles <= _LINK_WORDS:
            ends = 0, 2
    return table, ends


def _columns_of_ids(text: Text, hints: Hints) -> Columns:
    """Only a first row that opens with a letter is skipped here, so no edge goes unjudged."""
    file, first_row = text.file, text.sample[len(text.opening) :].split(b"\n", 1)[0]
    has_header = not hints.hyperedges and first_row.lstrip(b'", \t')[:1].isalpha()
    first_line = text.opening.count(b"\n") + 2 if has_header else 0
    if hints.ours or hints.hyperedges or len(sample_rows(file, text.sample, " ")) <= has_header:
        delimiter = next((sign for sign in ",;" if sign.encode() in first_row), WHITE_SPACE)
        return Columns(delimiter, first_line)
    table, ends = _find_ends(text, Reading(header=has_header))
    rows, problem = table.rows, other_layout(table.rows)
    if text.is_konect_bipartite:
        problem = "KONECT numbers both sides from 1. Number the second side after the first"
    if len(rows) > 1 and not any(all(r.numeric[c : c + 1] == [True] for c in ends) for r in rows):
        problem = problem or "its ends are names. Number the vertices"
    if problem:
        raise Unsupported(f"{file.name}: {problem}")
    return Columns(table.delimiter.replace("\t", WHITE_SPACE), first_line, ends)


def _refuse_broken_edges(
    table: Table, records: Records, fields: Ints, columns: tuple[int, int]
) -> None:
    missing = (records.end[fields] == records.start[fields]).reshape(-1, 2).any(axis=1)
    numbered = all(c < len(table.numeric) and table.numeric[c] for c in columns)
    if table.delimiter != WHITE_SPACE:
        wrong = records.width > table.width
    elif numbered:  # weights and times may come and go, but a second header is no edge
        wrong = (classify_numerals(records, fields)[0] == NOT_A_NUMBER).reshape(-1, 2).all(axis=1)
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
