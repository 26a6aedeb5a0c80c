"""Stripes: a plan's tiles grouped in the order of the sorted edge list.

A stripe is one block's rows against a range of column blocks. Only a hub with a block to itself
has its row cut into several. Sizes are estimates, from weights grouped by half octave: they
balance the work and have no bearing on the edges.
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

Ends: TypeAlias = tuple[Ints, Ints]  # of a tile's entries: in its lower block, and in its higher

_GROUP_SHIFT = 51


class Tiles(NamedTuple):
    """One block against a range of blocks."""

    block: int
    first_column: int
    end_column: int
    mirrored: bool


class Stripe(NamedTuple):
    tiles: Tiles
    rows: range  # the block's ids
    columns: range  # all ids that a second end may have, as the tables number them
    closes_rows: bool  # False if the next stripe goes on with the same row
    expected: float  # about how many entries it may hold

    @property
    def closed_rows(self) -> range:
        return self.rows if self.closes_rows else self.rows[:0]


@dataclass(frozen=True, eq=False)
class Stripes:
    block: Ints
    first_column: Ints
    end_column: Ints
    opens_rows: Ints  # 1 unless the stripe before holds the start of the same row

    def __len__(self) -> int:
        return len(self.block)


class Layout:
    """The stripes of a plan, with each undirected edge once or, if `mirrored`, at both ends."""

    def __init__(self, plan: Plan, mirrored: bool) -> None:
        self._plan = plan
        self._mirrored = mirrored
        self.stripes = stripes = self._cut_long_rows(self._whole_rows())
        vertices, starts, self._limit = (
            plan.rates.vertices,
            plan.tables.block_start,
            plan.blocks.limit,
        )
        # In the plan, a directed graph's heads follow its tails as vertices of their own.
        self.columns = range(vertices, 2 * vertices) if plan.rates.directed else range(vertices)
        tiles = stripes.block, stripes.first_column, stripes.end_column
        rows = starts[stripes.block], starts[stripes.block + 1]
        self._table = np.column_stack([*tiles, *rows, np.append(stripes.opens_rows[1:], 1)])

    def stripe(self, number: int) -> Stripe:
        block, first_column, end_column, first_row, end_row, closes = self._table[number].tolist()
        tiles = Tiles(block, first_column, end_column, self._mirrored)
        return Stripe(tiles, range(first_row, end_row), self.columns, bool(closes), self._limit)

    def sizes(self, entries_at_rate: RateFunction) -> Floats:
        """About how many entries each stripe writes."""
        stripes = self.stripes
        sizes = np.zeros(len(stripes))
        on_diagonal = (stripes.first_column == stripes.block) & (not self._mirrored)
        for row_weight, reach in self._reaches(entries_at_rate):
            span = reach[stripes.end_column] - reach[stripes.first_column]
            span -= on_diagonal * np.diff(reach)[stripes.block] / 2
            sizes += row_weight[stripes.block] * span
        return sizes

    def _whole_rows(self) -> Stripes:
        blocks, second = len(self._plan.blocks), self._plan.blocks.second_side
        block = np.arange(second if second and not self._mirrored else blocks)
        if second:
            first, end = np.where(block < second, [[second], [blocks]], [[0], [second]])
        else:
            first, end = block * (not self._mirrored), np.full(blocks, blocks)
        return Stripes(block, first, end, np.ones_like(block))

    def _cut_long_rows(self, whole: Stripes) -> Stripes:
        plan = self._plan
        alone = np.diff(plan.tables.block_start)[: len(whole)] == 1
        hubs = np.flatnonzero(alone & (plan.blocks.degree[: len(whole)] > plan.blocks.limit))
        if not len(hubs):
            return whole
        blocks, firsts = [whole.block], [whole.first_column]
        for row_weight, reach in self._reaches(partial(probabilities, plan.law), hubs):
            for hub in hubs[row_weight[hubs] > 0]:
                first, end = whole.first_column[hub], whole.end_column[hub]
                pieces = int(row_weight[hub] * (reach[end] - reach[first]) / plan.blocks.limit) + 1
                marks = reach[first] + (reach[end] - reach[first]) * np.arange(1, pieces) / pieces
                cuts = np.unique(np.searchsorted(reach, marks))
                firsts.append(cuts[(first < cuts) & (cuts < end)])
                blocks.append(np.full(len(firsts[-1]), hub))
        block, first_column = np.concatenate(blocks), np.concatenate(firsts)
        order = np.lexsort((first_column, block))
        block, first_column = block[order], first_column[order]
        closes = np.diff(block, append=-1) != 0
        end_column = np.where(closes, whole.end_column[block], np.roll(first_column, -1))
        return Stripes(block, first_column, end_column, np.roll(closes, 1).astype(np.int64))

    def _reaches(
        self, entries_at_rate: RateFunction, among: Ints | None = None
    ) -> Iterator[tuple[Floats, Floats]]:
        """For each group of weights: how much of it each block holds, and the entries that a unit
        of that weight has in all blocks before each one."""
        block, group, weight, count = self._groups
        blocks, total = len(self._plan.blocks), self._plan.rates.total
        used, group = np.unique(group, return_inverse=True)
        means = np.bincount(group, weight) / np.bincount(group, count)
        for own in range(len(used)) if among is None else np.unique(group[np.isin(block, among)]):
            per_unit = entries_at_rate(means[own] * (means / total)) / means[own] / means
            entries = np.bincount(block, weight * per_unit[group], blocks)
            row_weight = np.bincount(block, weight * (group == own), blocks)
            yield row_weight.astype(np.float64), np.concatenate([[0.0], np.cumsum(entries)])

    @cached_property
    def _groups(self) -> tuple[Ints, Ints, Floats, Floats]:
        """Block, group, weight and vertices, for each group that has weight in a block."""
        tables = self._plan.tables
        largest = max(*(side.largest for side in self._plan.rates.sides), 1e-300)
        # No weight below this has a rate above 1/8, so all of those act alike.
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
    tables: Tables, blocks: tuple[int, int], lowest: int, pending: Floats, keys: Ints, sums: Floats
) -> int:
    """Add up the weight and the vertices of each group in each block. Returns how many have any."""
    weight, run_start, block_run, found = tables.weight, tables.run_start, tables.block_run, 0
    for block in range(blocks[0], blocks[1]):
        light_weight = light_vertices = 0.0  # most are in the first group, and these in registers
        for run in range(block_run[block], block_run[block + 1]):
            group = (float_bits(weight[word(run)]) >> _GROUP_SHIFT) - lowest
            length = run_length(run_start, run)
            if group <= 0:
                light_weight += weight[word(run)] * length
                light_vertices += length
            else:
                pending[group, 0] += weight[word(run)] * length
                pending[group, 1] += length
        pending[0, 0], pending[0, 1] = light_weight, light_vertices
        for group in range(len(pending)):
            if pending[group, 0] > 1e-150:  # less has no edges, and its mean could underflow
                keys[0, found], keys[1, found] = block, group
                sums[0, found], sums[1, found] = pending[group, 0], pending[group, 1]
                found += 1
            pending[group, 0] = pending[group, 1] = 0.0
    return found
