"""Reading Pajek: `*Vertices`, then sections of edges, arcs, lists of neighbours, or a matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np
import pyarrow

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, filled_cells
from edgerain.formats.graphs.common.numbered import bipartite_batch, parse_whole, read_ids
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_bytes
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import NOT_A_NUMBER, are_zero, classify_numerals, shorten
from edgerain.formats.text.records import WHITE_SPACE, Records

_OF_ARCS = {"*arcs": True, "*arcslist": True, "*matrix": True, "*edges": False, "*edgeslist": False}
_AFTER_A_NETWORK = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the first network in a Pajek file.

    A project file may go on to other networks, partitions and vectors, which are ignored. So is a
    title above the network.
    """
    network, warnings = None, []
    for heading, line, rows in _sections(file, hints):
        keyword = heading[0].lower()
        if network is None:
            if keyword == "*vertices":
                network = _Network(file, heading, line, hints.weights)
            elif keyword != "*network" and keyword in (*_OF_ARCS, *_AFTER_A_NETWORK):
                break
        elif keyword == "*network" and network.is_begun:
            warnings.append(f"it holds another network from line {line}, which is not read")
            break
        elif keyword not in _OF_ARCS and line != network.line:
            if keyword not in _AFTER_A_NETWORK:
                problem = f"{shorten(heading[0])} cannot come here in a network"
                raise file.error(f"{problem}. Its sections are *Edges, *Arcs or *Matrix", line)
            break
        if network and keyword == "*vertices":
            network.name_vertices(rows)
        elif network and keyword in _OF_ARCS:
            network.add(keyword, line, rows)
    if network is None:
        raise file.error("it does not open with '*Vertices' and their number, as Pajek does")
    return network.listing(warnings)


def _sections(file: InputFile, hints: Hints) -> Iterator[tuple[list[str], int, Records]]:
    """Yield the words of each heading, its line number, and the rows below it.

    A long section is yielded in several pieces, each with the same heading.
    """
    heading, line = [""], 0
    for rows in map(Records.data, Text(file).records(WHITE_SPACE, hints.read_options.threads)):
        starts = np.flatnonzero(rows.initials() == ord("*")).tolist()
        for start, stop in pairwise([-1, *starts, len(rows)]):
            if start >= 0:
                heading, line = list(map(file.decode, rows.cells(start, 3))), int(rows.line[start])
            if line or stop:
                yield heading, line, rows.select(slice(start + 1, stop))


def _spare_column(rows: Records) -> str:
    """Return whether the "first" or the "last" column is spare, in a matrix with one too many.

    The first is spare if it numbers or names the rows. Otherwise the last is, which often holds the
    rows' sums.
    """
    first = rows.column(0)
    are_numbered = len(rows) > 1 and (parse_whole(rows, first) == 1 + np.arange(len(rows))).all()
    are_named = (classify_numerals(rows, first)[0] == NOT_A_NUMBER).all()
    return "first" if are_numbered or are_named else "last"


class _Network:
    """A Pajek network, which is built one section at a time."""

    def __init__(
        self, file: InputFile, heading: list[str], line: int, weights: WeightCollector | None
    ) -> None:
        if len(heading) < 2 or not all(re.fullmatch("[0-9]{1,18}", n) for n in heading[1:]):
            raise file.error("'*Vertices' must be followed by their number", line)
        self.line, self._file, self._vertices = line, file, int(heading[1])
        refuse_size(file, self._vertices)
        self._side = int(heading[2]) if 0 < int([*heading, "0"][2]) < self._vertices else None
        self._names: dict[int, bytes] = {}
        # Arcs under True, edges under False.
        self._batches: dict[bool, list[Batch]] = {True: [], False: []}
        self._matrix_rows: dict[int, int] = {}  # each matrix's rows so far, by its first line
        self._spare: str | None = None  # which column of a two-mode matrix is left out, if any
        self._weightless = 0
        self._weights = weights
        self._sections: list[tuple[str, int]] = []  # each batch's keyword and size, in order

    @property
    def is_begun(self) -> bool:
        """Whether any section of vertex names or of edges has been added."""
        return bool(self._names or self._batches[True] or self._batches[False])

    def name_vertices(self, rows: Records) -> None:
        ids = self._ids(rows, rows.column(0), rows.line).tolist()
        self._names.update(zip(ids, rows.strings(rows.column(1)).to_pylist(), strict=True))

    def add(self, keyword: str, line: int, rows: Records) -> None:
        """Add the edges in some rows of the section that opens with `keyword` on this line."""
        if keyword == "*matrix":
            src, dst = self._cells(line, rows)
            lines = np.full(len(src), line)
        else:
            heads, others, lines = rows.first_field, rows.column(1), rows.line
            if keyword.endswith("list"):
                heads, others = np.repeat(heads, rows.width), rows.all_fields()
                lines = np.repeat(lines, rows.width)
                heads, others, lines = (each[heads != others] for each in (heads, others, lines))
                if self._weights:
                    self._weights.add_none(len(heads))
            else:
                self._weightless += int(are_zero(rows, rows.column(2)).sum())
                if self._weights:
                    self._weights.add_cells(rows, rows.column(2), rows.line)
            src, dst = self._ids(rows, heads, lines), self._ids(rows, others, lines)
        batch = (
            Batch(src, dst)
            if self._side is None
            else bipartite_batch(self._file, src, dst, self._side, lines)
        )
        self._batches[_OF_ARCS[keyword]].append(batch)
        self._sections.append((keyword, len(batch)))

    def listing(self, warnings: list[str]) -> Listing:
        """Return the finished network. If it has arcs, each undirected edge is listed both ways."""
        for line, count in self._matrix_rows.items():
            if count != (due := self._side or self._vertices):
                problem = f"the matrix has {quantity(count, 'row')}, and not {due:,}"
                raise self._file.error(problem, line)
        if self._spare:
            warnings.append(
                "its matrix has one column more than its second set has vertices, and the "
                f"{self._spare} is left out. If that is wrong, correct the numbers after *Vertices"
            )
        arcs, edges = self._batches[True], self._batches[False]
        directed = any(map(len, arcs)) and self._side is None
        back = [Batch(batch.dst, batch.src) for batch in edges if directed]
        if self._weights:
            self._order_weights(self._weights, directed)
        is_mirrored = False
        if directed and self._matrix_rows and not edges:
            ends = (np.concatenate([getattr(b, end) for b in arcs]) for end in ("src", "dst"))
            is_mirrored = Cells(next(ends), next(ends), (0, 0)).is_symmetric
        return Listing(
            iter([*arcs, *edges, *back]),
            vertices=self._vertices,
            directed=None if is_mirrored else directed,
            first_side=self._side,
            first_id=1,
            names=self._all_names() if self._names else None,
            zero_weights=self._weightless,
            warnings=warnings,
        )

    def _order_weights(self, weights: WeightCollector, directed: bool) -> None:
        """Put the weights in the order of the listing: arcs, edges, and any edges reversed."""
        is_arc = np.repeat(
            np.array([_OF_ARCS[keyword] for keyword, _ in self._sections], np.bool_),
            np.array([size for _, size in self._sections], np.int64),
        )
        arcs, edges = np.flatnonzero(is_arc), np.flatnonzero(~is_arc)
        weights.select(np.concatenate([arcs, edges, edges] if directed else [arcs, edges]))
        weights.copies = len(edges) * directed
        weights.is_matrix = all(keyword == "*matrix" for keyword, size in self._sections if size)
        weights.source = (
            "the cells of the matrix" if weights.is_matrix else "the number after the two ends"
        )

    def _all_names(self) -> ArrowArray:
        """Return the name of every vertex. A vertex with no name is called by its number."""
        given = {vertex: name for vertex, name in self._names.items() if name}
        places = np.arange(self._vertices)
        numbers = as_bytes(as_arrow(places + 1))
        places[list(given)] = self._vertices + np.arange(len(given))
        both = pyarrow.concat_arrays([numbers, pyarrow.array(given.values(), "large_binary")])
        return both.take(as_arrow(places))

    def _ids(self, rows: Records, fields: Ints, lines: Ints) -> Ints:
        return read_ids(self._file, rows, fields, lines, self._vertices)

    def _cells(self, line: int, rows: Records) -> tuple[Ints, Ints]:
        """Return the two ends of each edge in some rows of the `*Matrix` that opens at `line`."""
        width = self._vertices - (self._side or 0)
        if (
            self._side
            and not any(self._matrix_rows.values())
            and len(rows)
            and rows.width[0] == width + 1
        ):
            self._spare = self._file.reading.decide(
                "spare_column", Literal["first", "last"], lambda: _spare_column(rows)
            )
        if (wrong := rows.width != (due := width + bool(self._spare))).any():
            problem = f"the row has {quantity(rows.width[wrong.argmax()], 'cell')}, and not {due:,}"
            raise self._file.error(problem, int(rows.line[wrong.argmax()]))
        if self._spare == "last":
            rows = replace(rows, width=rows.width - 1)
        above = self._matrix_rows.get(line, 0)
        self._matrix_rows[line] = above + len(rows)
        row, column = filled_cells(self._file, rows, int(self._spare == "first"), self._weights)
        return row + above, column + (self._side or 0)
