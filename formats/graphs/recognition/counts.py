"""Finding the numbers of vertices and edges that an edge list may state in a row or a comment.

A first row of counts looks like an edge, and only the rows below it can tell the two apart.
"""

import re
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.recognition.preview import Preview, whole_numbers
from edgerain.formats.text.delimiters import Row, usual_width
from edgerain.formats.text.read_options import ReadOptions

_KONECT = re.compile(rb"\s*% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *\n")
_SNAP = re.compile(rb"(?im)^# *(?:nodes|vertices): *(\d{1,18}),?\s+edges: *(\d{1,18})\s*$")
_ENOUGH_ROWS = 10  # with more rows than this, a count that matches is unlikely to be an accident


class Counts(NamedTuple):
    """The numbers of vertices and edges that a file states."""

    vertices: tuple[int, ...]  # the size of each set of vertices, of which there are one or two
    edges: int | None
    may_be_doubled: bool = True  # each edge may be listed both ways

    def match(self, rows: int) -> bool:
        """Return whether a file with so many rows of edges agrees with the stated number."""
        return self.edges is None or rows in (self.edges, (1 + self.may_be_doubled) * self.edges)


class FirstRow(NamedTuple):
    """A first row of an edge list that could hold counts, and how likely that is."""

    row: Row
    counts: Counts
    is_no_edge: bool = False  # the row cannot be an edge, whatever follows it
    # If the counts match the rows below, they are taken. Without this, a match only gives a
    # warning.
    is_strong: bool = False
    is_unlike: bool = False  # the row has another number of cells than the rows below it

    def doubt(self, rows: int) -> str:
        """Return any warning that is due if this row is read as an edge above `rows` others."""
        matches = self.counts.match(rows)
        if not (matches or (self.is_unlike and rows > _ENOUGH_ROWS)):
            return ""
        unlike = "" if matches else f", although {quantity(rows, 'row')} follow"
        return (
            f"line {self.row.line}, {' '.join(self.row.cells)!r}, is read as an edge. If it "
            f"counts the vertices and edges{unlike}, give {option('header', True)}; if not, "
            f"{option('header', False)}"
        )


def counts_in_comments(opening: bytes, read_options: ReadOptions) -> Counts | None:
    """Return the counts in the opening comments of a KONECT or SNAP file, or None."""
    if found := _KONECT.match(opening):
        edges, *sides = map(int, found.groups())
        return Counts(tuple(sides) if b"bip" in found[0] else (max(sides),), edges)
    # SNAP's comment does not give the size of each of two sets.
    found = None if read_options.two_mode else _SNAP.search(opening)
    return Counts((int(found[1]),), int(found[2])) if found else None


def counts_in_first_row(preview: Preview, read_options: ReadOptions) -> FirstRow | None:
    """Return the first row if it could hold the numbers of vertices and edges, or else None."""
    if (
        not preview.rows
        or read_options.header is False
        or not read_options.follows("counts_in_first_row")
    ):
        return None
    first, below = preview.rows[0], preview.rows[1:]
    if not (numbers := whole_numbers(first.cells)) or len(numbers) > 3 or not below:
        return None
    if (
        len(numbers) == 1
        and len(below) > 1
        and len(more := whole_numbers(below[0].cells) or []) == 1
    ):
        # The two counts are on lines of their own.
        first, below, numbers = below[0], below[1:], numbers + more
    width, ends = usual_width(below), {cell for row in below for cell in row.cells[:2]}
    if width < 2:
        return None
    ids = whole_numbers(list(ends))
    largest = max(ids) if ids else len(ends)
    if len(numbers) == 1:  # A lone number counts the vertices, or else the edges.
        is_of_edges = preview.is_whole and numbers[0] == len(below) != largest + ("0" in ends)
        fits = largest <= numbers[0] and not is_of_edges
        return FirstRow(first, Counts((numbers[0] * fits,), None), is_no_edge=True)
    counts = _as_counts(numbers)
    edges = counts.edges or 0
    fits, is_long = largest <= max(counts.vertices), len(below) > _ENOUGH_ROWS
    if sum(counts.vertices) < len(ends) or 2 * edges < len(below):
        return None
    if read_options.header or len(first.cells) == 1:
        return FirstRow(first, counts, is_no_edge=True)
    # The row has numbers, and the edges have names.
    if not any(any(row.numeric[:2]) for row in below):
        could_match = counts.match(len(below)) or not preview.is_whole
        return FirstRow(first, counts, is_no_edge=True) if could_match else None
    is_unlike = len(first.cells) != width
    is_beyond = edges > max(counts.vertices) + 1 and is_long
    is_square = len(numbers) == 3 and numbers[0] == numbers[1] and numbers[2] > 1
    counts = counts._replace(may_be_doubled=is_unlike or (is_beyond and len(numbers) == 2))
    if fits and (len(below) > 2 or is_square):
        is_strong = bool(ids) and (is_unlike or is_beyond or is_square)
        return FirstRow(first, counts, False, is_strong, is_unlike)
    return FirstRow(first, counts) if is_long and numbers[0] <= 2 * edges else None


def _as_counts(numbers: list[int]) -> Counts:
    """Interpret two or three numbers as counts.

    They are the vertices, the edges and perhaps a flag of 0 or 1, or else the rows, columns and
    entries of a matrix.
    """
    if len(numbers) == 2 or numbers[2] < 2:
        return Counts((numbers[0],), numbers[1])
    height, width, entries = numbers
    return Counts((height,) if height == width else (height, width), entries)
