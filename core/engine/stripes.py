"""The division of the adjacency matrix into stripes, the units of work, in sorted order.

An entry is a listed pair: its first end is its row, and its second end is its column. A block is a
range of ids, and a tile is the pairs between two blocks. A stripe is the rows of one block against
a range of column blocks. Usually one stripe has all the tiles of its rows. Only a hub that has a
block to itself has its row cut into several stripes.

The sizes of stripes are estimates, for which weights are put into groups, two for each factor of
two. The estimates only balance the work, and never affect the edges.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.engine.plan import Plan
from edgerain.core.engine.tables import Tables, block_slices, run_length
from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.slices import by_parts
from edgerain.core.values.arrays import Floats, Ints, word
from edgerain.core.weights.laws import probabilities
from edgerain.core.weights.pair_sums import RateFunction

# The first array receives the ends in a tile's lower block, and the second those in its higher.
Ends: TypeAlias = tuple[Ints, Ints]

_GROUP_SHIFT = 51  # Weights whose bits agree above this shift form a group.


class Tiles(NamedTuple):
    """A rectangle of the adjacency matrix: one block of rows by consecutive blocks of columns.

    A block is a range of ids, and is given by its number. A tile is the pairs between two blocks.
    """

    block: int  # the block of the rows
    first_column: int  # the first block of the columns
    end_column: int  # one more than the last block of the columns
    mirrored: bool  # whether each undirected edge is listed at both of its ends


class Stripe(NamedTuple):
    """A unit of work: a rectangle of the adjacency matrix, whose edges are sorted together."""

    tiles: Tiles
    rows: range  # the ids that a first end may have
    columns: range  # all ids that a second end may have, as the tables number them
    closes_rows: bool  # False if the next stripe continues the same row
    expected: float  # about how many entries the stripe may hold

    @property
    def closed_rows(self) -> range:
        """The vertices whose neighbours end here: all of `rows`, or none if more of them follow."""
        return self.rows if self.closes_rows else self.rows[:0]


@dataclass(frozen=True, eq=False)
class Stripes:
    """A table of the stripes, the rectangles of the adjacency matrix that are units of work.

    Each array has an item for each stripe. Ids are cut into numbered ranges, called blocks. A
    stripe has the rows of `block`, and the columns of the blocks in
    `range(first_column, end_column)`.
    """

    block: Ints
    first_column: Ints
    end_column: Ints
    opens_rows: Ints  # 0 if the stripe continues the row of the one before it, and otherwise 1

    def __len__(self) -> int:
        return len(self.block)


class Layout:
    """The division of the adjacency matrix into stripes, or units of work, in the order of output.

    The stripes list each undirected edge once or, if `mirrored` is true, at both of its ends.
    """

    def __init__(self, plan: Plan, mirrored: bool) -> None:
        self._plan = plan
        self._mirrored = mirrored
        self.stripes = stripes = self._cut_long_rows(self._whole_rows())
        vertices, starts, self._limit = (
            plan.rates.vertices,
            plan.tables.block_start,
            plan.blocks.limit,
        )
        # A directed graph's tables list every vertex twice: as a source, and then as a target.
        self.columns = range(vertices, 2 * vertices) if plan.rates.directed else range(vertices)
        tiles = stripes.block, stripes.first_column, stripes.end_column
        rows = starts[stripes.block], starts[stripes.block + 1]
        self._table = np.column_stack([*tiles, *rows, np.append(stripes.opens_rows[1:], 1)])

    def stripe(self, number: int) -> Stripe:
        """Return the rows, the columns and the rough size of the unit of work with this number."""
        block, first_column, end_column, first_row, end_row, closes = self._table[number].tolist()
        tiles = Tiles(block, first_column, end_column, self._mirrored)
        return Stripe(tiles, range(first_row, end_row), self.columns, bool(closes), self._limit)

    def sizes(self, entries_at_rate: RateFunction) -> Floats:
        """Estimate how many pairs each stripe, or unit of work, writes.

        `entries_at_rate` gives the expected number of times that a pair is written, as a function
        of its rate x y / L.
        """
        stripes = self.stripes
        sizes = np.zeros(len(stripes))
        on_diagonal = (stripes.first_column == stripes.block) & (not self._mirrored)
        for row_weight, before in self._entries_by_group(entries_at_rate):
            span = before[stripes.end_column] - before[stripes.first_column]
            span -= on_diagonal * np.diff(before)[stripes.block] / 2
            sizes += row_weight[stripes.block] * span
        return sizes

    def _whole_rows(self) -> Stripes:
        """Return one unit of work for each block: the block's rows of the adjacency matrix.

        A block is a range of ids. If an undirected edge is listed only once, the columns of
        earlier blocks are left out.
        """
        blocks, second = len(self._plan.blocks), self._plan.blocks.second_side
        block = np.arange(second if second and not self._mirrored else blocks)
        if second:
            first, end = np.where(block < second, [[second], [blocks]], [[0], [second]])
        else:
            first, end = block * (not self._mirrored), np.full(blocks, blocks)
        return Stripes(block, first, end, np.ones_like(block))

    def _cut_long_rows(self, whole: Stripes) -> Stripes:
        """Split the row of each hub that has too many edges for one unit of work into several.

        Such a hub's expected degree exceeds `plan.blocks.limit`. The cuts fall between blocks, the
        ranges of ids, and give the pieces about equally many edges.
        """
        plan = self._plan
        alone = np.diff(plan.tables.block_start)[: len(whole)] == 1
        hubs = np.flatnonzero(alone & (plan.blocks.degree[: len(whole)] > plan.blocks.limit))
        if not len(hubs):
            return whole
        blocks, firsts = [whole.block], [whole.first_column]
        for row_weight, before in self._entries_by_group(partial(probabilities, plan.law), hubs):
            for hub in hubs[row_weight[hubs] > 0]:
                first, end = whole.first_column[hub], whole.end_column[hub]
                pieces = (
                    int(row_weight[hub] * (before[end] - before[first]) / plan.blocks.limit) + 1
                )
                marks = (
                    before[first] + (before[end] - before[first]) * np.arange(1, pieces) / pieces
                )
                cuts = np.unique(np.searchsorted(before, marks))
                firsts.append(cuts[(first < cuts) & (cuts < end)])
                blocks.append(np.full(len(firsts[-1]), hub))
        block, first_column = np.concatenate(blocks), np.concatenate(firsts)
        order = np.lexsort((first_column, block))
        block, first_column = block[order], first_column[order]
        closes = np.diff(block, append=-1) != 0
        end_column = np.where(closes, whole.end_column[block], np.roll(first_column, -1))
        return Stripes(block, first_column, end_column, np.roll(closes, 1).astype(np.int64))

    def _entries_by_group(
        self, entries_at_rate: RateFunction, among: Ints | None = None
    ) -> Iterator[tuple[Floats, Floats]]:
        """Yield two arrays for each group of similar weights, from which sizes are estimated.

        The first has the group's total weight in each block, or range of ids. Item b of the second
        is the expected number of written pairs between one unit of the group's weight and all
        blocks before b. If `among` is given, only the groups that occur in those blocks are
        yielded.
        """
        block, group, weight, count = self._groups
        blocks, total = len(self._plan.blocks), self._plan.rates.total
        used, group = np.unique(group, return_inverse=True)
        means = np.bincount(group, weight) / np.bincount(group, count)
        for row_group in (
            range(len(used)) if among is None else np.unique(group[np.isin(block, among)])
        ):
            per_unit = (
                entries_at_rate(means[row_group] * (means / total)) / means[row_group] / means
            )
            entries = np.bincount(block, weight * per_unit[group], blocks)
            row_weight = np.bincount(block, weight * (group == row_group), blocks)
            yield row_weight.astype(np.float64), np.concatenate([[0.0], np.cumsum(entries)])

    @cached_property
    def _groups(self) -> tuple[Ints, Ints, Floats, Floats]:
        """The totals of each group of similar weights in each block, or range of ids, that has any.

        The four arrays hold the block, the group, the sum of the weights and the number of
        vertices.
        """
        tables = self._plan.tables
        largest = max(*(side.largest for side in self._plan.rates.sides), 1e-300)
        # No weight below this floor has a rate above 1/8, so one group serves for all of them.
        floor = min(largest, self._plan.rates.total / largest / 8)
        lowest, highest = np.array([floor, largest]).view(np.int64) >> _GROUP_SHIFT
        groups = int(highest - lowest) + 1

        def groups_of(some: slice) -> tuple[Ints, Floats]:
            runs = tables.block_run[some.stop] - tables.block_run[some.start]
            most = min(runs, groups * (some.stop - some.start))
            keys, sums = np.empty((2, most), np.int64), np.empty((2, most))
            blocks = some.start, some.stop
            found = _sum_groups(tables, blocks, int(lowest), np.zeros((groups, 2)), keys, sums)
            return keys[:, :found], sums[:, :found]

        keys, sums = map(np.hstack, zip(*by_parts(block_slices(tables), groups_of), strict=True))
        return keys[0], keys[1], sums[0], sums[1]


@kernel
def _sum_groups(
    tables: Tables, blocks: tuple[int, int], lowest: int, totals: Floats, keys: Ints, sums: Floats
) -> int:
    """Add up the weight and the vertices of each group of similar weights, block by block.

    A block is a range of ids, and those in `range(*blocks)` are covered. Each block and group with
    any weight gets a column of `keys`, for the block and the group, and a column of `sums`, for the
    weight and the vertices. Returns the number of those columns. Group 0 has the weights whose
    leading bits are at most `lowest`. `totals` is work space that must be zero.
    """
    weight, run_start, block_run, found = tables.weight, tables.run_start, tables.block_run, 0
    for block in range(blocks[0], blocks[1]):
        # Most runs are in group 0, so its sums are local variables, which stay in registers.
        lowest_weight = lowest_vertices = 0.0
        for run in range(block_run[block], block_run[block + 1]):
            group = (float_bits(weight[word(run)]) >> _GROUP_SHIFT) - lowest
            length = run_length(run_start, run)
            if group <= 0:
                lowest_weight += weight[word(run)] * length
                lowest_vertices += length
            else:
                totals[group, 0] += weight[word(run)] * length
                totals[group, 1] += length
        totals[0, 0], totals[0, 1] = lowest_weight, lowest_vertices
        for group in range(len(totals)):
            # A group with less weight than this has no edges, and its mean could underflow.
            if totals[group, 0] > 1e-150:
                keys[0, found], keys[1, found] = block, group
                sums[0, found], sums[1, found] = totals[group, 0], totals[group, 1]
                found += 1
            totals[group, 0] = totals[group, 1] = 0.0
    return found
