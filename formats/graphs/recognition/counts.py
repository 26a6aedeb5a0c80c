"""Finding the numbers of vertices and edges that an edge list may state in a row or a comment.

A first row of counts looks like an edge, and only the rows below it can tell the two apart.
"""

import re
from typing import Literal, NamedTuple, TypeAlias

from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.recognition.preview import Preview, whole_numbers
from edgerain.formats.reading.record import LargeNumber
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.delimiters import Row, usual_width
from edgerain.formats.text.read_options import ReadOptions

_KONECT = re.compile(rb"\s*% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *\n")
_SNAP = re.compile(rb"(?im)^# *(?:nodes|vertices): *(\d{1,18}),?\s+edges: *(\d{1,18})\s*$")
_ENOUGH_ROWS = 10  # with more rows than this, a count that matches is unlikely to be an accident

# What a first row is read as. The whole file is needed to see whether counts match.
Role: TypeAlias = Literal["counts", "counts_if_they_match", "edge"]


class Counts(NamedTuple):
    """The numbers of vertices and edges that a file states."""

    vertices: tuple[LargeNumber, ...]  # the size of each set of vertices: one or two numbers
    edges: LargeNumber | None
    may_be_doubled: bool = True  # each edge may be listed both ways

    def match(self, rows: int) -> bool:
        """Return whether a file with so many rows of edges agrees with the stated number."""
        return self.edges is None or rows in (self.edges, (1 + self.may_be_doubled) * self.edges)


class FirstRow(NamedTuple):
    """A first row of an edge list that could hold counts, and what it is read as."""

    line: int
    numbers: list[LargeNumber]
    counts: Counts
    role: Role
    is_unlike: bool = False  # the row has another number of cells than the rows below it

    def doubt(self, rows: int) -> str:
        """Return any warning that is due if this row is read as an edge above `rows` others."""
        matches = self.counts.match(rows)
        if not (matches or (self.is_unlike and rows > _ENOUGH_ROWS)):
            return ""
        unlike = "" if matches else f", although {quantity(rows, 'row')} follow"
        return (
            f"line {self.line}, {' '.join(map(str, self.numbers))!r}, is read as an edge. If it "
            f"counts the vertices and edges{unlike}, give {option('header', True)}; if not, "
            f"{option('header', False)}"
        )


def counts_in_comments(opening: bytes, read_options: ReadOptions) -> Counts | None:
    """Return the counts in the opening comments of a KONECT or SNAP file, or None."""
    if not read_options.follows("counts_in_comments"):
        return None
    if found := _KONECT.match(opening):
        edges, *sides = map(int, found.groups())
        return Counts(tuple(sides) if b"bip" in found[0] else (max(sides),), edges)
    # SNAP's comment does not give the size of each of two sets.
    found = None if read_options.two_mode else _SNAP.search(opening)
    return Counts((int(found[1]),), int(found[2])) if found else None


def counts_in_first_row(preview: Preview) -> FirstRow | None:
    """Return the first row if it could hold the numbers of vertices and edges, or else None."""
    read_options, rows = preview.read_options, preview.rows
    if len(rows) < 2 or read_options.header is False:
        return None
    numbers = whole_numbers(rows[0].cells) or []
    if not (read_options.follows("counts_in_first_row") and 1 <= len(numbers) <= 3):
        return None
    more = whole_numbers(rows[1].cells) or []
    if len(numbers) == len(more) == 1 and len(rows) > 2:  # Each count has a line of its own.
        rows, numbers = rows[1:], numbers + more
    if usual_width(rows[1:]) < 2:
        return None
    top = _Top(preview, rows[0], numbers, rows[1:])
    return first_match(_RULES, top, read_options.version) if top.could_count() else None


class _Top:
    """One to three whole numbers at the top of a file, and the rows of edges below them."""

    def __init__(self, preview: Preview, row: Row, numbers: list[int], below: list[Row]) -> None:
        self.preview, self.row, self.numbers, self.below = preview, row, numbers, below
        self.ends = {cell for each in below for cell in each.cells[:2]}
        self.ids = whole_numbers(list(self.ends))
        self.largest = max(self.ids) if self.ids else len(self.ends)
        self.has_names = not any(any(each.numeric[:2]) for each in below)
        self.is_unlike = len(row.cells) != usual_width(below)
        self.is_long = len(below) > _ENOUGH_ROWS
        self.counts = _as_counts(numbers)

    def could_count(self) -> bool:
        """Return whether the counts are large enough for the vertices and the edges in sight."""
        vertices, edges = sum(self.counts.vertices), self.counts.edges
        return edges is None or (vertices >= len(self.ends) and 2 * edges >= len(self.below))

    def read_as(self, role: Role, counts: Counts, is_unlike: bool = False) -> FirstRow:
        return FirstRow(self.row.line, self.numbers, counts, role, is_unlike)


def _lone_number(top: _Top) -> FirstRow | None:
    """Find one number, which is no edge. It counts the vertices unless it fits only the edges."""
    if len(top.numbers) != 1:
        return None
    number, vertices = top.numbers[0], top.largest + ("0" in top.ends)
    is_of_edges = top.preview.is_whole and number == len(top.below) != vertices
    is_of_vertices = top.largest <= number and not is_of_edges
    return top.read_as("counts", Counts((number if is_of_vertices else 0,), None))


def _declared_or_on_two_lines(top: _Top) -> FirstRow | None:
    """Take the numbers for counts if the user says that there is a header, or each has a line."""
    is_so = top.preview.read_options.header or len(top.row.cells) == 1
    return top.read_as("counts", top.counts) if is_so else None


def _numbers_above_names(top: _Top) -> FirstRow | None:
    """Find numbers above edges between names, where the count of edges could be right."""
    could_match = top.counts.match(len(top.below)) or not top.preview.is_whole
    return top.read_as("counts", top.counts) if top.has_names and could_match else None


def _numbers_above_ids(top: _Top) -> FirstRow | None:
    """Judge numbers above edges between ids, which may be just one more edge.

    They are taken for counts, if those match, only where the row would be an odd edge: it has
    another width than the rest, or an end beyond the vertices, or is the size of a square matrix.
    Otherwise counts that match give only a warning.
    """
    if top.has_names:
        return None
    numbers, vertices, edges = top.numbers, max(top.counts.vertices), top.counts.edges or 0
    is_beyond = edges > vertices + 1 and top.is_long
    is_square = len(numbers) == 3 and numbers[0] == numbers[1] and numbers[2] > 1
    counts = top.counts._replace(may_be_doubled=top.is_unlike or (is_beyond and len(numbers) == 2))
    if top.largest <= vertices and (len(top.below) > 2 or is_square):
        is_odd = top.ids and (top.is_unlike or is_beyond or is_square)
        return top.read_as("counts_if_they_match" if is_odd else "edge", counts, top.is_unlike)
    return top.read_as("edge", counts) if top.is_long and numbers[0] <= 2 * edges else None


def _as_counts(numbers: list[int]) -> Counts:
    """Interpret one to three numbers as counts.

    They are the vertices, the edges and perhaps a flag of 0 or 1, or else the rows, columns and
    entries of a matrix.
    """
    if len(numbers) < 3 or numbers[2] < 2:
        return Counts((numbers[0],), numbers[1] if numbers[1:] else None)
    height, width, entries = numbers
    return Counts((height,) if height == width else (height, width), entries)


_RULES = _lone_number, _declared_or_on_two_lines, _numbers_above_names, _numbers_above_ids
