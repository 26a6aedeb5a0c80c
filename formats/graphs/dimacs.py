"""The DIMACS and PACE formats: a problem line with the counts, then an edge on each line.

Ids count from 1. The problem line `p n m` of KaGen and NetworKit is read too. Files are written as
`p sp`, the format of the 9th DIMACS Challenge, which lists arcs.
"""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.arrays import Bytes, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbered import bipartite_batch, read_ids, read_values
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.edgelist.writer import Line, put_weighted
from edgerain.formats.graphs.gap import weighted_warnings
from edgerain.formats.text.columns import describe_column, named_column
from edgerain.formats.text.digits import SLACK, SPACE
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import WHITE_SPACE, Records

_PROBLEM = re.compile(
    r"p(?: ([a-z]+))? (\d{1,18}) (\d{1,18})(?: (\d{1,18}))?((?: \w+)*)", re.ASCII | re.I
)
_ARCS = ("sp", "max", "min", "asn")
_NO_GRAPHS = ("cnf", "wcnf", "hs", "htd")
_NO_EDGES = np.frombuffer(b"cnvdx", np.uint8)  # the letters of comments and of lines about vertices


def read_dimacs(file: InputFile, hints: Hints) -> Listing:
    """Open a DIMACS or PACE file, and return the counts that it states and its edges."""
    text = Text(file)
    # A comment may leave a quotation mark open, which would swallow the lines after it.
    text.rewrite(lambda lines: lines.replace(b'"', b"'"))
    blocks = (
        rows.select(~np.isin(rows.initials(), _NO_EDGES))
        for rows in map(Records.data, text.records(WHITE_SPACE, hints.read_options.threads))
    )
    if (first := next(filter(len, blocks), None)) is None:
        raise file.error("it has no problem line, such as 'p edge 5 4'")
    words = file.decode(b" ".join(first.cells(0, 9)))
    if not (found := _PROBLEM.fullmatch(words)) or found[1] in _NO_GRAPHS:
        problem = f"{shorten(words)} is not a graph's problem line, such as 'p edge 5 4'"
        raise file.error(problem, int(first.line[0]))
    kind, vertices, edges, side = found[1], int(found[2]), int(found[3]), None
    if kind == "ocr" and found[4]:  # The line gives the sizes of two sides, and then the edges.
        vertices, edges, side = vertices + edges, int(found[4]), vertices
    flags = found[5].split()
    first_id = 0 if not kind and flags[-1:] == ["0"] else 1
    # Our own file gives each arc the length 1 if the graph has no weights.
    is_unweighted = hints.weights and hints.weights.own_columns[-1:] == ("dst",)
    if weights := None if is_unweighted else hints.weights:
        weights.source, weights.has_choice = "the number after the two ends", True

    def batches() -> Iterator[Batch]:
        count = 0
        for rows in chain([first.select(slice(1, None))], blocks):
            is_tagged = np.isin(rows.initials(), np.frombuffer(b"ae", np.uint8))
            src, dst = (
                read_ids(
                    file,
                    rows,
                    np.where(is_tagged, rows.column(end + 1), rows.column(end)),
                    rows.line,
                    vertices,
                    first_id,
                )
                for end in (0, 1)
            )
            count += len(rows)
            if weights and len(rows):
                _add_weights(weights, rows, is_tagged)
            if side is not None:
                yield bipartite_batch(file, src, dst, side, rows.line)
            else:
                is_weighted = hints.weighted and kind in _ARCS
                values = [read_values(file, rows, rows.column(3))] if is_weighted else []
                yield Batch.with_values(src, dst, values, is_weighted)
        # Some files list each edge twice, and KaGen's count each twice.
        if edges not in (count, count / 2) and (kind or edges != 2 * count):
            problem = f"it announces {quantity(edges, 'edge')} and has {count:,}"
            if edges == 2 * count:
                problem += ". Unless it counts each at both ends, as many do, it is cut short"
            elif count < edges or hints.judged:
                raise file.error(f"{problem}. It may be cut short")
            listing.warnings.append(problem)

    directed = None if kind in _ARCS or not kind else False
    listing = Listing(
        batches(), vertices=vertices, directed=directed, first_side=side, first_id=first_id
    )
    return listing


def _add_weights(weights: WeightCollector, rows: Records, is_tagged: NDArray[np.bool_]) -> None:
    """Pass on the number after the ends of each edge, or the one that the user chose.

    The `a` or `e` that opens a tagged line counts as column 1.
    """
    file, fields = weights.file, np.where(is_tagged, rows.column(3), rows.column(2))
    if weights.chosen is not None:
        width = max(int(rows.width.max()), 3)
        column = named_column(file, weights.chosen, None, width, "weight_column")
        if column < 2 + is_tagged.any():
            raise file.error(
                f"the weights come after the two ends. Give a larger {option('weight_column')}"
            )
        weights.source, fields = describe_column(None, column), rows.column(column)
    elif (is_long := rows.width > 3 + is_tagged).any():
        problem = (
            "several numbers after the two ends could be the weight. Choose one with "
            f"{option('weight_column')}, in which the letter that opens a line is column 1"
        )
        weights.give_up(file.error(problem, int(rows.line[is_long.argmax()])))
    weights.add_cells(rows, fields, rows.line)


class DimacsWriter(Writer):
    """The writer of DIMACS shortest-path files, in which every arc has a length."""

    is_text = True
    fixed_first_id = 1
    counts_first = True
    adjacency = True
    holds_weights = ("integer",)

    def warnings(self, edges: float, groups: float) -> list[str]:
        return weighted_warnings(self.shape, self.narrow_ids, "hangs")

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        tag_and_length = edges * (1 + self.mirrored) * (2 if self.weighted else 4)
        return super().estimate_size(edges, ids, digits) + tag_and_length

    def header(self, tally: Tally) -> bytes:
        return f"p sp {self.shape.vertices} {tally.entries:<20}\n".encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        width = 2 * self.id_width + self.weight_width + 4
        text = scratch.take("text", width * len(batch) + SLACK, np.uint8)
        line = Line(1, 1, SPACE, True, ord("a"))
        return text[: put_weighted(batch.src, batch.dst, batch.weight, line, text)]


FORMAT = Format(read_dimacs, DimacsWriter)
