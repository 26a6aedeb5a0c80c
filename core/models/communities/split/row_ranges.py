"""Cutting a graph of copies into blocks, the ranges of ids by which threads share the work.

A row is a vertex of one copy. The rows are cut into ranges, and a range with all of its copies is
one block. The exception is a single row with too many edges for one block: its copies are divided
evenly among several blocks.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.blocks import cut_side, stripe_edges_for
from edgerain.core.models.communities.split.law import SplitLaw
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.runs import Weights

_SEGMENT_PAIRS_AN_EDGE = 8  # a pair with no edge costs about a fifth of an edge


class RowRanges(NamedTuple):
    """The ranges into which the vertices of one copy, called rows, are cut.

    A range with all its copies is one or more blocks, which are the ranges of ids by which threads
    share the work.
    """

    first_row: Ints  # each range's first row, and then the number of rows
    first_block: Ints  # each range's first block, and then the number of blocks
    width: Ints  # the number of copies in each of a range's blocks, except its last
    copies: int

    @property
    def of_block(self) -> Ints:
        """For each block of ids, the index of the range of rows to which it belongs."""
        return np.repeat(np.arange(len(self.width)), np.diff(self.first_block))

    def block_start(self) -> Ints:
        """Return each block's first id, and then the number of vertices in all copies."""
        row_range = self.of_block
        copy = (np.arange(len(row_range)) - self.first_block[row_range]) * self.width[row_range]
        return np.append(
            self.first_row[row_range] * self.copies + copy, self.first_row[-1] * self.copies
        )

    def block_sums(self, by_row: Floats) -> Floats:
        """Sum a value over each block of ids. `by_row` has the values of one copy's vertices."""
        rows, row_range = np.diff(self.first_row), self.of_block
        by_range = np.bincount(np.repeat(np.arange(len(rows)), rows), by_row)
        sums: Floats = by_range[row_range] * (np.diff(self.block_start()) // rows[row_range])
        return sums


def stripe_edges_of(split: SplitLaw) -> float:
    """Return the number of edges for a stripe, which is one thread's unit of work.

    Stripes cut the communities into parts, and `walk.py` visits every two parts of a community. So
    stripes grow until there are few enough such visits for each edge.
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
    """Cut the ids of all copies into blocks, each with a total degree of up to about `limit`.

    `degrees` has the expected degree of each vertex of one copy.
    """
    first_row, loads = cut_side(Weights(degrees), degrees * copies, limit)
    first_row = np.append(first_row, len(degrees))
    pieces = np.where(np.diff(first_row) == 1, np.clip(np.ceil(loads / limit), 1, copies), 1)
    width = -(-copies // pieces.astype(np.int64))
    return RowRanges(first_row, np.append(0, np.cumsum(-(-copies // width))), width, copies)
