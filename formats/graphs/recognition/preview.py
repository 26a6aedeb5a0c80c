"""The first rows of a text that holds a graph, which are the evidence for its layout."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from edgerain.formats.reading.record import Character
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.delimiters import Row, delimiter_of_names, sample_rows
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions

# These bound the time that guessing takes, and still show thousands of edges.
_MOST_BYTES, _MOST_ROWS, _LONGEST_LINE = 2**17, 4000, 2**14
# NetworkX writes the date in a comment, but only in its adjacency lists.
_BY_NETWORKX = re.compile(rb"\n\S* ?GMT \w{3} \w{3} ")
_WHOLE = re.compile("0|[1-9][0-9]{0,17}")
_ROW_IN_BRACKETS = re.compile(rb"\s*+[(\[]++ *+[^()\[\], ]++[, ][^()\[\]]++[)\]]++[, ]*+")
_TUPLE = re.compile(rb'(?<!")\([^()"\n]*+\)')
_OPENS_WITH_A_TUPLE = re.compile(rb"\([^(),\n]*+,[^()\n]*+\)[ \t,;|]++[^\s,;|\]]")
_PRINTED_CELLS = re.compile(rb"(?: +\(\d+, ?\d+\)[ \t]+[-+.\de]+\n\n?|(?!))++\n?")

PrintedForm: TypeAlias = Literal["double_colons", "sparse_cells", "tuple_names", "bracketed_rows"]
_AS_PLAIN_ROWS: dict[PrintedForm, Callable[[bytes], bytes]] = {
    "double_colons": lambda lines: lines.replace(b"::", b"\t"),
    "sparse_cells": lambda lines: lines.translate(bytes.maketrans(b"(,)\t", b"    ")),
    "tuple_names": lambda lines: _TUPLE.sub(rb'"\g<0>"', lines),
    "bracketed_rows": lambda lines: lines.translate(bytes.maketrans(b"()[]", b"    ")),
}


class Recognised(NamedTuple):
    """A format that was recognised, and a warning if the choice is doubtful."""

    format: str  # empty for a list of edges
    doubt: str = ""


class Preview:
    """The first few thousand rows of a text, split into cells. The text can still be read whole."""

    def __init__(self, text: Text, read_options: ReadOptions) -> None:
        self.text, self.file, self.read_options = text, text.file, read_options
        self.is_dated = bool(_BY_NETWORKX.search(text.opening))
        self.delimiter = read_options.delimiter or text.declared_delimiter or self._find_delimiter()
        head, ended = text.first_lines(3)
        self.is_cut = False  # a very long row was cut short
        lines, start, size = [text.opening], len(text.opening), 0
        while start < len(head) and size < _MOST_BYTES and len(lines) <= _MOST_ROWS:
            end = head.index(b"\n", start) + 1
            lines.append(self._shortened(head[start : min(end, start + _LONGEST_LINE)]))
            start, size = end, size + len(lines[-1])
        self.is_whole = ended and start >= len(head)  # the preview has all the rows of the file
        self.content = b"".join(lines)
        self.rows: list[Row] = sample_rows(self.file, self.content, self.delimiter, _MOST_ROWS)

    @cached_property
    def filled_rows(self) -> list[Row]:
        """The rows that have at least one cell that is not empty."""
        return [row for row in self.rows if row.cells]

    @cached_property
    def first_cells_differ(self) -> bool:
        """Whether no two rows start with the same cell, as when each row belongs to one vertex."""
        return len({row.cells[0] for row in self.filled_rows}) == len(self.filled_rows)

    @property
    def claims_adjacency_lists(self) -> bool:
        """Whether the extension, or the comments that NetworkX writes, point to adjacency lists."""
        return self.file.extension in (".adjlist", ".adj") or self.is_dated

    def _find_delimiter(self) -> str:
        """Return the delimiter, allowing for an adjacency list in which most lines have none."""
        found = delimiter_of_names(self.file, self.text.sample)
        rows = self.text.sample[len(self.text.opening) :]
        if found == " " and (self.is_dated or not re.search(rb"\S[ \t]+\S", rows)):
            bare = re.sub(rb'\{.*|"[^"]*"', b"", rows)
            return next((sign for sign in "\t;|," if sign.encode() in bare), found)
        return found

    def _shortened(self, line: bytes) -> bytes:
        """Return the line, cut at the end of a cell if it is only the start of a very long one."""
        if line.endswith(b"\n"):
            return line
        self.is_cut = True
        return line[: max(line.rfind(self.delimiter.encode()), line.rfind(b"\t"))] + b"\n"


def find_delimiter(text: Text, read_options: ReadOptions) -> str:
    """Return the character that separates the cells of a text, and record it."""
    return text.file.reading.decide(
        "delimiter", Character, lambda: Preview(text, read_options).delimiter
    )


def whole_numbers(cells: list[str]) -> list[int] | None:
    """Return the cells as integers, or None unless each is 0 or digits that do not start with 0."""
    is_whole = all(map(_WHOLE.fullmatch, cells))
    return list(map(int, cells)) if is_whole else None


def count_up(cells: list[str]) -> bool:
    """Return whether the cells are 0, 1, 2 and so on, or 1, 2, 3 and so on."""
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def plain_text(text: Text, read_options: ReadOptions) -> Text:
    """Return the text, set to be read as delimited cells even if a program printed it otherwise.

    For example, the line `(3, 7)` is then read as `3, 7`. The file itself is not changed.
    """

    def guess() -> PrintedForm | None:
        rows = text.sample[len(text.opening) :]
        rules = _FORM_RULES if read_options.follows("printed_forms") else ()
        return first_match(rules, rows, read_options.version)

    if form := text.file.reading.decide("printed_form", PrintedForm | None, guess):
        text.rewrite(_AS_PLAIN_ROWS[form])
    return text


def _double_colons(rows: bytes) -> PrintedForm | None:
    """Find MovieLens's `1::32::5`. The second cell must be a number, since names may hold `::`."""
    first = rows.split(b"\n", 1)[0]
    is_so = re.fullmatch(rb"\w+(?:::[\w.]+)+", first) and first.split(b"::")[1].isdigit()
    return "double_colons" if is_so else None


def _sparse_cells(rows: bytes) -> PrintedForm | None:
    """Find a sparse matrix as MATLAB or SciPy prints it, with `(2, 1) 0.5` on every line."""
    return "sparse_cells" if _PRINTED_CELLS.fullmatch(rows) else None


def _tuple_names(rows: bytes) -> PrintedForm | None:
    """Find names such as `(0, 1)`, which need quotes unless tabs separate the cells."""
    first = rows.split(b"\n", 1)[0]
    is_so = _OPENS_WITH_A_TUPLE.match(first) and b", " in first and b"\t" not in first
    return "tuple_names" if is_so else None


def _bracketed_rows(rows: bytes) -> PrintedForm | None:
    """Find a whole row within one pair of brackets, as Python prints a tuple or a list."""
    first = rows.split(b"\n", 1)[0]
    is_so = _ROW_IN_BRACKETS.fullmatch(first) and not _OPENS_WITH_A_TUPLE.match(first)
    return "bracketed_rows" if is_so else None


_FORM_RULES = _double_colons, _sparse_cells, _tuple_names, _bracketed_rows
