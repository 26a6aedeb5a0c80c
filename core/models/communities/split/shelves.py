"""Blocks for a graph of copies, cut so that each is some rows in some copies.

A shelf is a range of rows. It is one block, unless it is a single row with too many edges for one;
then its copies are cut into blocks of equal width.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.blocks import cut_side, stripe_edges_for
from edgerain.core.models.communities.split.law import SplitLaw
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.runs import Weights

_COHORT_PAIRS_AN_EDGE = 8  # a pair with no edge costs about a fifth of an edge


class Shelves(NamedTuple):
    """By shelf. The first two end with one more entry."""

    first_row: Ints
    first_block: Ints
    width: Ints  # the copies in each of its blocks but the last
    copies: int

    @property
    def of_block(self) -> Ints:
        return np.repeat(np.arange(len(self.width)), np.diff(self.first_block))

    def block_start(self) -> Ints:
        shelf = self.of_block
        copy = (np.arange(len(shelf)) - self.first_block[shelf]) * self.width[shelf]
        return np.append(
            self.first_row[shelf] * self.copies + copy, self.first_row[-1] * self.copies
        )

    def block_sums(self, by_row: Floats) -> Floats:
        """Of a number that every copy of a row has."""
        rows, shelf = np.diff(self.first_row), self.of_block
        by_shelf = np.bincount(np.repeat(np.arange(len(rows)), rows), by_row)
        sums: Floats = by_shelf[shelf] * (np.diff(self.block_start()) // rows[shelf])
        return sums


def stripe_edges_of(split: SplitLaw) -> float:
    """Stripes grow until the pairs of cohorts are few enough for the edges."""
    edges, rows = split.over_pairs(*split.degrees), len(split.labels)
    limit, sizes = stripe_edges_for(edges), np.bincount(split.labels)
    while (blocks := int(2 * edges / limit)) > 1:
        cohorts = np.minimum(sizes, blocks)
        pairs = int((cohorts * (cohorts - 1) // 2).sum()) * max(blocks / rows, 1.0)
        if pairs <= _COHORT_PAIRS_AN_EDGE * edges:
            break
        limit *= 1.5
    return limit


def cut_shelves(degrees: Floats, copies: int, limit: float) -> Shelves:
    first_row, loads = cut_side(Weights(degrees), degrees * copies, limit)
    first_row = np.append(first_row, len(degrees))
    pieces = np.where(np.diff(first_row) == 1, np.clip(np.ceil(loads / limit), 1, copies), 1)
    width = -(-copies // pieces.astype(np.int64))
    return Shelves(first_row, np.append(0, np.cumsum(-(-copies // width))), width, copies)
