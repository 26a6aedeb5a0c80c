"""Working out the layout of an edge list in text from its first rows, before the rest is read."""

import re
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from edgerain.core.values.mentions import either
from edgerain.formats.graphs.common.listing import Alternatives
from edgerain.formats.graphs.recognition.cells import Cells, Pair, are_ends, as_numbers, by_column
from edgerain.formats.graphs.recognition.counts import (
    Counts,
    FirstRow,
    counts_in_comments,
    counts_in_first_row,
)
from edgerain.formats.graphs.recognition.ends import FirstCells, find_alternatives, find_ends
from edgerain.formats.graphs.recognition.headings import value_columns
from edgerain.formats.graphs.recognition.preview import Preview, count_up, plain_text
from edgerain.formats.text.columns import describe_column, named_ends, twin_columns
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.table import Table

_MOST_COLUMNS = 64  # The ends are not sought beyond so many columns, unless the user gives them.
_ROWS_WITH_BRACES = 99  # So many rows in a row end in braces only if NetworkX wrote them.
_EXTENDED_SIF = ["PARTICIPANT_A", "INTERACTION_TYPE", "PARTICIPANT_B"]  # Pathway Commons's header


class EdgeLayout(NamedTuple):
    """What the columns of an edge list in text hold, and what its comments state."""

    ends: Pair
    values: tuple[int, ...]  # The columns that seem to hold weights. Rows of zeros get a warning.
    has_ids: bool  # Some edges join numbers, and not names.
    has_dictionaries: bool  # Each line ends in a dictionary of attributes, as NetworkX writes it.
    counts: Counts | None
    kind: Literal["undirected", "directed", "bipartite"] | None  # as a comment of KONECT says
    is_extended_sif: bool = False  # A table of the vertices follows the edges.


class EdgeRows:
    """An edge list in text, with its layout and the notes and warnings about it.

    Raises InputError if the text is plainly not a list of edges.

    Attributes:
        first_row: A first row that could hold counts, if there is one.
        table: The delimiter, the header and the first rows. It starts below any row of counts.
        layout: What the columns hold.
        alternatives: How else the columns could be read. It is None in a replay.
        has_weights: Whether the first rows have values other than 1. It is False in a replay.
    """

    def __init__(self, text: Text, read_options: ReadOptions) -> None:
        self.text, self._read_options = plain_text(text, read_options), read_options
        self.warnings: list[str] = []
        self.alternatives: Alternatives | None = None
        self.has_weights = False
        decide = text.file.reading.decide
        self.first_row: FirstRow | None = decide(
            "first_row", FirstRow | None, lambda: counts_in_first_row(self._preview)
        )
        if self.first_row and self.first_row.role != "edge":
            below = self.first_row.line
            self.table = Table(text, replace(read_options, header=None), needs=0, below=below)
        else:
            self.table = Table(text, self._with_any_first_dictionary(read_options), needs=0)
        self.names = self.table.header or self.table.commented_header
        self.layout = decide("edges", EdgeLayout, self._guess_layout)

    @property
    def notes(self) -> list[str]:
        """The notes for the summary: the columns of the ends, and what was skipped."""
        chosen = " and ".join(describe_column(self.names, column) for column in self.layout.ends)
        has_more = self.table.width > 2 and not self.layout.has_dictionaries
        return [chosen + (f" of {self.table.width:,}" if has_more else ""), *self.table.notes]

    @cached_property
    def sample(self) -> list[list[str]]:
        """The cells of the first rows of edges."""
        rows = [row for row in self._preview.rows if row.line >= self.table.rows[0].line]
        return [row.cells for row in rows or self.table.rows]

    @cached_property
    def _preview(self) -> Preview:
        return Preview(self.text, self._read_options)

    def _with_any_first_dictionary(self, read_options: ReadOptions) -> ReadOptions:
        """Rule out a title where the first row ends in braces, whatever its number of words."""
        first = self.text.sample[len(self.text.opening) :].split(b"\n", 1)[0]
        is_edge = re.fullmatch(rb"\S+[ \t]+\S+[ \t]+\{(?:'.*)?\}\s*", first)
        if is_edge and read_options.header is None and read_options.follows("first_dictionary"):
            return replace(read_options, header=False)
        return read_options

    def _guess_layout(self) -> EdgeLayout:
        table, read_options = self.table, self._read_options
        self._refuse_one_column()
        width = min(table.width, _MOST_COLUMNS) if read_options.column is None else table.width
        columns = by_column(self.sample, width)
        short = self._short_header(columns)
        self.names = short or self.names
        is_sure = bool(short or table.header)
        cells = FirstCells(table.file, read_options, self.names, columns, is_sure)
        ends, doubt = find_ends(cells)
        self.warnings += filter(None, [doubt])
        self.alternatives = find_alternatives(cells, ends)
        values = value_columns(self.names, columns, ends)
        self.has_weights = self._has_weights([columns[c] for c in values if c < width])
        return EdgeLayout(
            ends,
            values,
            any(all(row.numeric[c : c + 1] == [True] for c in ends) for row in table.rows),
            all(map(_has_braces, self.sample[:_ROWS_WITH_BRACES])),
            counts_in_comments(self.text.opening, read_options),
            _kind_in_comment(self.text.opening),
            (self.names or [])[:3] == _EXTENDED_SIF and read_options.follows("extended_sif"),
        )

    def _refuse_one_column(self) -> None:
        if all(row.numeric == [True] for row in self.table.rows):
            as_weights = either("give it without degrees:", "give its path itself to a model")
            problem = f"it has one column, and so no edges. If it holds weights, {as_weights}"
            raise self.table.file.error(problem, self.table.rows[0].line)

    def _has_weights(self, values: list[Cells]) -> bool:
        in_braces = b"'weight':" in self.text.sample
        return in_braces or any(
            set(as_numbers([c for c in own if c]) or ()) - {1} for own in values
        )

    def _short_header(self, cells: list[Cells]) -> list[str] | None:
        """Return the full header if the file's has no heading for a first column of row names.

        R leaves that heading out, and quotes every name. pandas leaves it blank, which cannot be
        seen if white space separates the cells, and numbers the rows. Return None for other files.
        """
        table = self.table
        names = table.above[-1].cells if table.above else []
        if not (self._read_options.follows("short_header") and 1 < len(names) == table.width - 1):
            return None
        lines = self._preview.content.split(b"\n")[table.above[-1].line - 1 : table.rows[0].line]
        if len(lines) != 2 or len(set(cells[0])) < len(cells[0]):
            return None
        is_by_r = all(line.startswith(b'"') for line in lines)
        if not (is_by_r or _is_by_pandas(lines[0], names, cells)):
            return None
        table.notes.clear()  # The table took this header for a title.
        return ["", *names]


def _is_by_pandas(header_line: bytes, names: list[str], cells: list[Cells]) -> bool:
    """Return whether row numbers stand under a blank, or before columns that are named as ends."""
    is_header = named_ends(names) or twin_columns(names)
    is_index = are_ends(cells, (1, 2)) or not are_ends(cells, (0, 1))
    return count_up(cells[0]) and bool(header_line[:1] in b'" ' or (is_header and is_index))


def _has_braces(row: list[str]) -> bool:
    return any(cell.startswith("{") for cell in row[2:])


def _kind_in_comment(opening: bytes) -> Literal["undirected", "directed", "bipartite"] | None:
    """Return the kind of graph that KONECT's first comment states, if there is one."""
    if re.match(rb"\s*%\s*bip\b", opening):
        return "bipartite"
    first = opening.lstrip(b"% ")
    return "undirected" if first[:4] == b"sym " else "directed" if first[:5] == b"asym " else None
