"""Working out the layout of an edge list from its first rows, before the rest is read."""

import re
from dataclasses import replace
from typing import NamedTuple

from edgerain.formats.graphs.recognition import ends
from edgerain.formats.graphs.recognition.counts import (
    Counts,
    FirstRow,
    counts_in_comments,
    counts_in_first_row,
)
from edgerain.formats.graphs.recognition.preview import Preview, count_up
from edgerain.formats.text.columns import describe_column, named_ends, twin_columns
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.table import Table

_MOST_COLUMNS = 64  # only so many columns are looked at


class EdgeRows(NamedTuple):
    """The layout of an edge list in text, with the notes and warnings about it."""

    table: Table  # it starts below any first row that is sure or likely to hold counts
    ends: tuple[int, int]
    weights: int | None  # the column whose zeros get a warning
    has_dictionaries: bool  # each line ends in a dictionary, as NetworkX writes it
    first_row: FirstRow | None  # a first row that could hold counts
    counts: Counts | None  # any counts that a comment states
    is_symmetric: bool  # KONECT's comment says that the graph is undirected
    is_asymmetric: bool  # KONECT's comment says that it is directed
    two_sets: bool  # the graph is bipartite
    notes: list[str]
    warnings: list[str]
    names: list[str] | None  # the headings, from a header or a comment
    sample: list[list[str]]  # the cells of the first rows of edges
    opening: bytes  # the comments at the top of the file


def find_edge_rows(text: Text, read_options: ReadOptions) -> EdgeRows:
    """Return the layout of an edge list: its header, its columns and any counts that it states.

    Raises InputError if the text is plainly not a list of edges.
    """
    preview = Preview(text, read_options)
    first = counts_in_first_row(preview, read_options)
    if first and (first.is_no_edge or first.is_strong):
        table = Table(text, replace(read_options, header=None), needs=0, below=first.row.line)
    else:
        table = Table(text, read_options, needs=0)
    if all(row.numeric == [True] for row in table.rows):
        problem = (
            "it has one column, and so no edges. If it holds weights, give it without degrees:"
        )
        raise text.file.error(problem, table.rows[0].line)
    rows = [row.cells for row in preview.rows if row.line >= table.rows[0].line]
    rows = rows or [row.cells for row in table.rows]
    width = min(table.width, _MOST_COLUMNS) if read_options.column is None else table.width
    cells = [[row[c] if c < len(row) else "" for row in rows] for c in range(width)]
    header = _short_header(table, preview, cells) if read_options.follows("short_header") else None
    header = header or table.header
    names = header or table.commented_header
    found = ends.find_ends(text.file, read_options, names, cells, is_sure=bool(header))
    has_dictionaries = all(any(cell.startswith("{") for cell in row[2:]) for row in rows[:99])
    chosen = " and ".join(describe_column(names, column) for column in found.columns)
    unread = table.width - 2 if not has_dictionaries else 0
    return EdgeRows(
        table,
        found.columns,
        ends.weight_column(names, cells, found.columns),
        has_dictionaries,
        first,
        counts_in_comments(text.opening, read_options)
        if read_options.follows("counts_in_comments")
        else None,
        is_symmetric=text.opening.lstrip(b"% ").startswith(b"sym "),
        is_asymmetric=text.opening.lstrip(b"% ").startswith(b"asym "),
        two_sets=read_options.two_mode or bool(re.match(rb"\s*%\s*bip\b", text.opening)),
        notes=[chosen + (f" of {table.width:,}" if unread > 0 else ""), *table.notes],
        warnings=[found.doubt] if found.doubt else [],
        names=names,
        sample=rows,
        opening=text.opening,
    )


def _short_header(table: Table, preview: Preview, cells: list[list[str]]) -> list[str] | None:
    """Return the full header if the file's has no heading for a first column of row names.

    R leaves that heading out. pandas leaves it blank, which cannot be seen if white space separates
    the cells. Return None for any other file.
    """
    if not table.above or not 1 < len(names := table.above[-1].cells) == table.width - 1:
        return None
    lines = preview.content.split(b"\n")[table.above[-1].line - 1 : table.rows[0].line]
    if len(lines) != 2 or len(set(cells[0])) < len(cells[0]):
        return None
    is_marked = lines[0].startswith((b'"', b" "))
    is_header = named_ends(names) or twin_columns(names)
    is_index = ends.are_ends(cells, (1, 2)) or not ends.are_ends(cells, (0, 1))
    are_quoted = all(line.startswith(b'"') for line in lines)
    if not (are_quoted or (count_up(cells[0]) and (is_marked or (is_header and is_index)))):
        return None
    table.notes.clear()  # The table took this header for a title.
    return ["", *names]
