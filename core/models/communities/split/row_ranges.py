"""Cutting a graph of copies into blocks, so that each block is some rows in some of their copies.

A row is a vertex of one copy. The rows are cut into ranges, and a range with all of its copies is
one block. The exception is a single row with too many edges for one block: its copies are cut into
blocks of equal width.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.blocks import cut_side, stripe_edges_for
from edgerain.core.models.communities.split.law import SplitLaw
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.runs import Weights

_SEGMENT_PAIRS_AN_EDGE = 8  # a pair with no edge costs about a fifth of an edge


class RowRanges(NamedTuple):
    """The ranges into which the vertices of one copy (the rows) are cut, and their blocks."""

    first_row: Ints  # each range's first row, and then the number of rows
    first_block: Ints  # each range's first block, and then the number of blocks
    width: Ints  # the number of copies in each of a range's blocks, except its last
    copies: int

    @property
    def of_block(self) -> Ints:
        """The range of rows to which each block belongs."""
        return np.repeat(np.arange(len(self.width)), np.diff(self.first_block))

    def block_start(self) -> Ints:
        """Return each block's first id, and then the number of vertices in all copies."""
        row_range = self.of_block
        copy = (np.arange(len(row_range)) - self.first_block[row_range]) * self.width[row_range]
        return np.append(
            self.first_row[row_range] * self.copies + copy, self.first_row[-1] * self.copies
        )

    def block_sums(self, by_row: Floats) -> Floats:
        """Sum a value over each block's vertices, where every copy of a row has the row's value."""
        rows, row_range = np.diff(self.first_row), self.of_block
        by_range = np.bincount(np.repeat(np.arange(len(rows)), rows), by_row)
        sums: Floats = by_range[row_range] * (np.diff(self.block_start()) // rows[row_range])
        return sums


def stripe_edges_of(split: SplitLaw) -> float:
    """Return the number of edges that a stripe should hold.

    Stripes grow until the walk has few enough pairs of segments to visit for each edge.
    """
    edges, rows = split.over_pairs(*split.degrees), len(split.labels)
    limit, sizes = stripe_edges_for(edges), np.bincount(split.labels)
    while (blocks := int(2 * edges / limit)) > 1:
        segments = np.minimum(sizes, blocks)
        pairs = int((segments * (segments - 1) // 2).sum()) * max(blocks / rows, 1.0)
        if pairs <= _SEGMENT_PAIRS_AN_EDGE * edges:
            break
        limit *= 1.5
    return limit


def cut_row_ranges(degrees: Floats, copies: int, limit: float) -> RowRanges:
    """Cut the rows and their copies into blocks with a total degree of up to about `limit`."""
    first_row, loads = cut_side(Weights(degrees), degrees * copies, limit)
    first_row = np.append(first_row, len(degrees))
    pieces = np.where(np.diff(first_row) == 1, np.clip(np.ceil(loads / limit), 1, copies), 1)
    width = -(-copies // pieces.astype(np.int64))
    return RowRanges(first_row, np.append(0, np.cumsum(-(-copies // width))), width, copies)
