"""The counts of vertices and edges that an edge list may state, in its first row or a comment.

A first row of counts looks like an edge, and only the number of rows below it can tell.
"""

import re
from typing import NamedTuple

from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.recognition.preview import Preview, whole_numbers
from edgerain.formats.text.delimiters import Row, usual_width
from edgerain.formats.text.read_options import ReadOptions

_KONECT = re.compile(rb"\s*% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *\n")
_SNAP = re.compile(rb"(?im)^# *(?:nodes|vertices): *(\d{1,18}),?\s+edges: *(\d{1,18})\s*$")
_PLENTY = 10  # rows, so that their number is no accident


class Counts(NamedTuple):
    vertices: tuple[int, ...]  # of one set or of two
    edges: int | None
    may_be_doubled: bool = True  # each edge may be listed both ways

    def match(self, rows: int) -> bool:
        return self.edges is None or rows in (self.edges, (1 + self.may_be_doubled) * self.edges)


class FirstRow(NamedTuple):
    """One that could hold counts."""

    row: Row
    counts: Counts
    is_no_edge: bool = False  # whatever follows
    is_strong: bool = False  # it holds counts if they match; otherwise a match only raises a doubt
    is_unlike: bool = False  # the rows below it

    def doubt(self, rows: int) -> str:
        """Where it is read as an edge, with so many rows below it."""
        matches = self.counts.match(rows)
        if not (matches or (self.is_unlike and rows > _PLENTY)):
            return ""
        unlike = "" if matches else f", although {quantity(rows, 'row')} follow"
        return (
            f"line {self.row.line}, {' '.join(self.row.cells)!r}, is read as an edge. If it counts "
            f"the vertices and edges{unlike}, give --header; if not, --no-header"
        )


def counts_in_comments(opening: bytes, read_options: ReadOptions) -> Counts | None:
    if found := _KONECT.match(opening):
        edges, *sides = map(int, found.groups())
        return Counts(tuple(sides) if b"bip" in found[0] else (max(sides),), edges)
    found = None if read_options.two_mode else _SNAP.search(opening)  # it does not count each set
    return Counts((int(found[1]),), int(found[2])) if found else None


def counts_in_first_row(preview: Preview, read_options: ReadOptions) -> FirstRow | None:
    if not preview.rows or read_options.header is False or read_options.literal:
        return None
    first, below = preview.rows[0], preview.rows[1:]
    if not (numbers := whole_numbers(first.cells)) or len(numbers) > 3 or not below:
        return None
    if (
        len(numbers) == 1
        and len(below) > 1
        and len(more := whole_numbers(below[0].cells) or []) == 1
    ):
        first, below, numbers = below[0], below[1:], numbers + more  # one count on each line
    width, ends = usual_width(below), {cell for row in below for cell in row.cells[:2]}
    if width < 2:
        return None
    ids = whole_numbers(list(ends))
    largest = max(ids) if ids else len(ends)
    if len(numbers) == 1:  # of the vertices, or else of the edges
        is_of_edges = preview.is_whole and numbers[0] == len(below) != largest + ("0" in ends)
        fits = largest <= numbers[0] and not is_of_edges
        return FirstRow(first, Counts((numbers[0] * fits,), None), is_no_edge=True)
    counts = _as_counts(numbers)
    edges = counts.edges or 0
    fits, is_long = largest <= max(counts.vertices), len(below) > _PLENTY
    if sum(counts.vertices) < len(ends) or 2 * edges < len(below):
        return None
    if read_options.header or len(first.cells) == 1:
        return FirstRow(first, counts, is_no_edge=True)
    if not any(any(row.numeric[:2]) for row in below):  # numbers above names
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
    """Vertices and edges, and perhaps a flag; or rows, columns and entries."""
    if len(numbers) == 2 or numbers[2] < 2:
        return Counts((numbers[0],), numbers[1])
    height, width, entries = numbers
    return Counts((height,) if height == width else (height, width), entries)
