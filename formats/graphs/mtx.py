"""The Matrix Market format.

An undirected graph is written as the lower triangle of its matrix, and a directed graph as the
whole matrix. A bipartite graph has one side as the rows and the other as the columns.
"""

import contextlib
import re
from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Bytes, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, filled_cells, matrix_listing
from edgerain.formats.graphs.common.numbered import counted_blocks, read_ids, read_values
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.edgelist.writer import Line, put_pairs, put_weighted
from edgerain.formats.graphs.loading import load_reader
from edgerain.formats.graphs.recognition.layouts import by_layout
from edgerain.formats.graphs.recognition.preview import Preview, plain_text
from edgerain.formats.text.delimiters import sample_rows
from edgerain.formats.text.digits import SLACK, SPACE
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import are_zero
from edgerain.formats.text.records import WHITE_SPACE, Records

_BOTH_WAYS = {b"symmetric", b"skew-symmetric", b"hermitian"}
# The Network Repository puts the line of sizes in a comment, just above the first entry.
_SIZE_IN_A_COMMENT = re.compile(rb"% *\d+ +\d+ +\d+ *\n\d+ +\d+ *\n")
_COUNT = re.compile("[0-9]{1,18}")
_AS_EDGES = f"If it is a list of edges, give {option('input_format', 'edgelist')}"


def read_matrix_market(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a Matrix Market file, which may be sparse or dense.

    Many files that are called .mtx lack the line of sizes, and are read as any other text is.
    That is not done under `hints.judged`, or if the user gave the format.
    """
    if hints.ours:
        return _read_matrix(Text(file), hints)
    with file.looking_ahead():
        text = Text(file)
    if file.reading.decide("lacks_sizes", bool, lambda: _lacks_sizes(text)):
        if hints.judged or hints.read_options.input_format:
            raise file.error(f"it lacks the line 'rows columns entries'. {_AS_EDGES}")
        return _read_without_sizes(text, hints)
    return _read_matrix(Text(file), hints)


def _read_without_sizes(text: Text, hints: Hints) -> Listing:
    """Return the listing of a file of edges. With no banner, its rows may also be a matrix."""
    file, read_options, doubts = text.file, hints.read_options, list[str]()

    def guess() -> str:
        if _has_banner(text) or read_options.column:
            return "edgelist"
        with file.looking_ahead():
            found = by_layout(Preview(plain_text(Text(file), read_options), read_options))
        doubts.extend([found.doubt] if found and found.doubt else [])
        return (found and found.format) or "edgelist"

    name = file.reading.decide("format_without_sizes", str, guess)
    listing = load_reader(name)(file, hints)
    listing.notes.insert(0, f"no line of sizes, so read as the format {name}")
    listing.warnings += doubts
    if _BOTH_WAYS & set(_banner(text)):
        listing.directed = False
    return listing


def _has_banner(text: Text) -> bool:
    return b"matrixmarket" in text.opening.lower()


def _banner(text: Text) -> list[bytes]:
    """Return the words of the first comment, in lower case."""
    return text.opening.lstrip().split(b"\n")[0].lower().split()


def _size_in_a_comment(text: Text) -> re.Match[bytes] | None:
    return _SIZE_IN_A_COMMENT.search(text.sample[: len(text.opening) + 80])


def _lacks_sizes(text: Text) -> bool:
    """Return whether the first row of a sparse file is an edge, and not the line of sizes.

    It must be as wide as the rows below it. If it is three whole numbers, as the sizes are, then
    those rows must also contradict it: by their ids where there is no banner, and otherwise both
    by their ids and by their number, since a banner makes a damaged matrix the likelier case.
    """
    if b"array" in _banner(text) or _size_in_a_comment(text):
        return False
    rows = [row.cells for row in sample_rows(text.file, text.sample, WHITE_SPACE)]
    if len({len(row) for row in rows}) != 1:
        return False
    if len(rows[0]) != 3 or not all(map(_COUNT.fullmatch, rows[0])):
        return len(rows[0]) > 1 or "," in rows[0][0]
    height, width, entries = map(int, rows[0])
    ids = [(int(row[0]), int(row[1])) for row in rows[1:] if all(map(_COUNT.fullmatch, row[:2]))]
    has_other_ids = not all(0 < row <= height and 0 < column <= width for row, column in ids)
    return has_other_ids and (len(ids) > entries or not _has_banner(text))


@contextlib.contextmanager
def _advising_edge_list(hints: Hints) -> Iterator[None]:
    """Add to any error in the block that the file could be read as an edge list."""
    try:
        yield
    except InputError as error:
        if hints.ours:
            raise
        raise InputError(f"{error.message}. {_AS_EDGES}") from error


def _read_matrix(text: Text, hints: Hints) -> Listing:
    """Return the listing of a file that has its line of sizes."""
    file, read_options, banner = text.file, hints.read_options, _banner(text)
    weights = hints.weights if b"pattern" not in banner else None
    if weights:
        weights.source = "the cells of the matrix"
        if odd := {b"complex", b"skew-symmetric"}.intersection(banner):
            problem = f"a {min(odd).decode()} matrix has no single real weight for each edge"
            weights.give_up(file.error(f"{problem}. Save its absolute values", 1))
    if b"array" in banner and not (hints.ours and hints.judged):
        return _read_dense(text, bool(_BOTH_WAYS & set(banner)), b"skew-symmetric" in banner, hints)
    if hints.judged and banner[1:3] != [b"matrix", b"coordinate"]:
        raise file.error("it does not open with '%%MatrixMarket matrix coordinate'", 1)
    if size := _size_in_a_comment(text):
        text.rewrite(lambda lines: lines.replace(size[0], size[0][1:], 1))
    with _advising_edge_list(hints):
        (height, width, entries), _, blocks = counted_blocks(
            text, "rows columns entries", range(3, 4), read_options.threads
        )
    two_sides = hints.two_sides or read_options.two_mode or read_options.input_format == "incidence"
    side = height if height != width or two_sides else None
    symmetric = side is None and bool(_BOTH_WAYS & set(banner))

    def batches() -> Iterator[Batch]:
        found = 0
        for rows in map(Records.data, blocks):
            with _advising_edge_list(hints):
                row = read_ids(file, rows, rows.column(0), rows.line, height)
                column = read_ids(file, rows, rows.column(1), rows.line, width)
            ends = (column, row) if symmetric else (row, column + (side or 0))
            is_weighted = hints.weighted and b"pattern" not in banner
            values = [read_values(file, rows, rows.column(2))] if is_weighted else []
            if weights:
                weights.add_cells(rows, rows.column(2), rows.line)
            yield Batch.with_values(*ends, values, is_weighted)
            if side and height == width and _BOTH_WAYS & set(banner):
                if weights:  # A cell on the diagonal is its own mirror image, and counts once.
                    weights.add_cells(rows, rows.column(2), rows.line, factors=row != column)
                yield Batch(column, row + side)
            found += len(rows)
            is_real = rows.width == 3
            listing.zero_weights += int((is_real & are_zero(rows, rows.column(2))).sum())
        if found != entries and not hints.judged:
            problem = f"it announces {quantity(entries, 'entry')} and has {found:,}"
            advice = "It may be cut short" if found < entries else _AS_EDGES
            raise file.error(f"{problem}. {advice}")

    directed = side is None and not symmetric
    vertices = width + (side or 0)
    listing = Listing(batches(), False, False, vertices, entries, directed, side, first_id=1)
    return listing


def _read_dense(text: Text, is_half: bool, lacks_diagonal: bool, hints: Hints) -> Listing:
    """Return the listing of a dense file, which has one value on each line, column by column.

    With `is_half` the file has only the lower triangle, and with `lacks_diagonal` not the diagonal.
    """
    (height, width), line, blocks = counted_blocks(text, "rows columns", range(2, 3))
    for size in (height, width):
        refuse_size(text.file, size)
    found, count, weights = [], 0, hints.weights
    for rows in map(Records.data, blocks):
        if weights and (is_long := rows.width > 1).any():
            problem = "the line has several values, and a dense matrix has one. Correct it"
            weights.give_up(text.file.error(problem, int(rows.line[is_long.argmax()])))
        found.append(count + np.unique(filled_cells(text.file, rows, 0, weights)[0]))
        count += len(rows)
    tops = (np.arange(width) + lacks_diagonal) * is_half
    starts = np.append(0, np.cumsum(height - tops))
    if count != starts[-1] or (is_half and height != width):
        raise text.file.error(f"it has {quantity(count, 'value')}, and not {starts[-1]:,}", line)
    places = np.concatenate(found)
    column = np.searchsorted(starts, places, "right") - 1
    row = places - starts[column] + tops[column]
    if is_half:
        if weights:
            weights.select(np.append(np.arange(len(row)), np.flatnonzero(row != column)))
        row, column = np.append(row, column[row != column]), np.append(column, row[row != column])
    return matrix_listing(text.file, Cells(row, column, (height, width)), hints)


class MatrixMarketWriter(Writer):
    """The writer of sparse Matrix Market files."""

    is_text = True
    fixed_first_id = 1
    counts_first = True
    holds_repeats = False
    holds_weights = ("integer", "real")

    @property
    def _symmetric(self) -> bool:
        return not self.shape.directed and self.shape.first_side is None

    def header(self, tally: Tally) -> bytes:
        vertices, side = self.shape.vertices, self.shape.first_side
        return (
            f"%%MatrixMarket matrix coordinate {self.shape.edge_weights or 'pattern'} "
            f"{'symmetric' if self._symmetric else 'general'}\n"
            f"{side or vertices} {vertices - (side or 0)} {tally.edges:<20}\n"
        ).encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        width, offset = 2 * self.id_width + self.weight_width, 1 - (self.shape.first_side or 0)
        text = scratch.take("text", width * len(batch) + SLACK, np.uint8)
        row, column = (batch.dst, batch.src) if self._symmetric else (batch.src, batch.dst)
        if not self.weighted:
            return text[: put_pairs(row, column, 1, offset, SPACE, text)]
        line = Line(1, offset, SPACE, self.whole_weights)
        return text[: put_weighted(row, column, batch.weight, line, text)]


FORMAT = Format(read_matrix_market, MatrixMarketWriter)
