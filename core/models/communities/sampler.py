"""Drawing planted communities: the rank-1 background, and on top of it the links' own arrivals.

A cell is the part of a community that lies in one block. Cells have tables as blocks do, so a tile
is every linked pair of cells of its two blocks. One exponential clock runs across all of them,
and a pair of cells with no arrival costs a subtraction.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from edgerain.core.engine.arrivals import View
from edgerain.core.engine.heavy import DRAWS_AHEAD, draw_heavy_pairs
from edgerain.core.engine.plan import make_plan, make_tables, stripe_edges_for
from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.tables import Tables
from edgerain.core.engine.tiles import orient
from edgerain.core.models.communities.links import Communities, Links
from edgerain.core.models.graph.sampler import RankOneGraph
from edgerain.core.numerics.alias import pick
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import kernel, step
from edgerain.core.numerics.streams import COMMUNITY_ENDS, COMMUNITY_GAPS, exponential, fill_words
from edgerain.core.values.arrays import (
    Floats,
    Ints,
    Scratch,
    Word,
    Words,
    fingerprint,
    integer,
    word,
)
from edgerain.core.values.batch import Batch
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_AT_ONCE = 32
# Light pairs have rates up to its square. Small communities have many vertices near rate 1, and
# walking each of those through every cell would cost more than their repeats do.
_HEAVY_FROM = 4.0
# Cells and blocks are both numbered from 0, so their heavy pairs need different keys.
_CELL_KEY = 0x9E3779B97F4A7C15


def stripe_edges_among(links: int, edges: float) -> float:
    """Stripes grow with the links, so that pairs of cells stay within twice the edges."""
    return max(stripe_edges_for(edges), math.sqrt(edges * links))


class CommunityGraph(RankOneGraph):
    def __init__(
        self,
        planted: Communities,
        seed: int,
        view: View,
        mirrored: bool,
        threads: int = 1,
        stripe_edges: float | None = None,
    ) -> None:
        self._planted = planted
        links, labels, count = planted.links, planted.labels, planted.count
        limit = stripe_edges or stripe_edges_among(len(links.rate), planted.edges()[0])
        rates = Rates.of(planted.weights)
        plan = make_plan(rates, NORROS_REITTU, seed, threads, [planted.degrees], limit)
        super().__init__(plan, view, mirrored)
        self._tables = plan.tables._replace(total=rates.total / (planted.mixing or 1.0))

        # Weights are scaled by their community's strongest link, so one threshold serves all.
        rows = np.repeat(np.arange(count), np.diff(links.start))
        scales = np.zeros(count)
        np.maximum.at(scales, rows, np.sqrt(links.rate))
        both = scales[rows] * scales[links.partner]
        self._links = links._replace(rate=links.rate / np.where(both > 0, both, 1.0))
        first_cell = np.repeat(np.arange(plan.blocks) * count, np.diff(plan.tables.block_start))
        self._members, starts = group_by(first_cell + labels, plan.blocks * count)
        scaled = Weights((planted.values * scales[labels])[self._members])
        key = seed ^ _CELL_KEY
        self._cells = make_tables(scaled, starts, 1.0, _HEAVY_FROM, NORROS_REITTU, key, threads)
        self._labels = labels.astype(np.uint32)

    def fingerprint(self) -> str:
        cells, blocks = self._cells, self._tables.block_start
        return fingerprint(cells.weight, cells.block_start, self._labels, blocks, *self._links)

    def stripe_sizes(self) -> Floats:
        """Corrected for communities that lie in stretches of ids, as those in a file may."""
        sizes, planted = super().stripe_sizes(), self._planted
        if self._mirrored or planted.affinity is not None:
            return sizes
        cells = np.zeros(self._plan.blocks * planted.count)
        filled = np.flatnonzero(np.diff(self._cells.block_start))
        cells[filled] = np.add.reduceat(self._cells.weight, self._cells.block_start[filled])
        grid = cells.reshape(self._plan.blocks, -1)
        linked = np.cumsum(grid * (np.cumsum(grid[::-1], axis=0)[::-1] - grid / 2), axis=1)[:, -1]
        own = np.add.reduceat(planted.values, self._tables.block_start[:-1])
        plain = own * (np.cumsum(own[::-1])[::-1] - own / 2) / self._plan.tables.total
        ratio = planted.mixing + np.divide(linked, plain, out=np.zeros(len(own)), where=plain > 0)
        corrected: Floats = sizes * ratio[self._layout.stripes.block]
        return corrected

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch]:
        for batch in super().batches(stripe, scratch):
            yield replace(batch, crossing_edges=_count_crossing(self._labels, batch.src, batch.dst))

    def _draw(self, block: int, columns: range, scratch: Scratch, src: Ints, dst: Ints) -> int:
        used = super()._draw(block, columns, scratch, src, dst) if self._planted.mixing else 0
        if used == OUT_OF_ROOM:
            return used
        words = scratch.take("cell words", 2 * _AT_ONCE, np.uint64).reshape(2, -1)
        gaps = scratch.take("gaps", _AT_ONCE, np.float64)
        ahead = scratch.take("ahead", 2 * DRAWS_AHEAD, np.float64)
        return _draw_cells(
            self._cells,
            self._links,
            self._members,
            block,
            columns.start,
            columns.stop,
            self._mirrored,
            words,
            gaps,
            ahead,
            src,
            dst,
            used,
        )

    def _rates(self, edges: Batch, rates: Floats) -> Floats:
        planted, links = self._planted, self._planted.links
        c, d = planted.labels[edges.src], planted.labels[edges.dst]
        if planted.affinity is None:
            linked = np.where(c == d, links.rate[c], 0.0)
        else:
            rows = np.repeat(np.arange(planted.count), np.diff(links.start))
            keys = rows * planted.count + links.partner
            linked = links.rate[np.searchsorted(keys, c * planted.count + d)]
        rates[:] = super()._rates(edges, rates) * (planted.mixing + linked * planted.weights.total)
        return rates


@kernel
def _count_crossing(labels: np.typing.NDArray[np.uint32], src: Ints, dst: Ints) -> int:
    crossing = 0
    for k in range(len(src)):
        crossing += (src[k] < dst[k]) & (labels[word(src[k])] != labels[word(dst[k])])
    return crossing


@step
def _draw_ahead(seed: Word, low: int, high: int, first: int, words: Words, gaps: Floats) -> None:
    fill_words(seed, COMMUNITY_GAPS, low, high, first, words[0], words[1])
    for k in range(_AT_ONCE):
        gaps[k] = exponential(words[0, k])
    fill_words(seed, COMMUNITY_ENDS, low, high, first, words[0], words[1])


@kernel
def _draw_cells(
    cells: Tables,
    links: Links,
    members: Ints,
    block: int,
    first_column: int,
    end_column: int,
    mirrored: bool,
    words: Words,
    gaps: Floats,
    ahead: Floats,
    src: Ints,
    dst: Ints,
    used: int,
) -> int:
    """As `draw_tiles`, after `used` entries, at the rate x y link for each pair."""
    count, start, weight = len(links.start) - 1, cells.block_run, cells.light_weight
    for other in range(first_column, end_column):
        low, high = (other, block) if other < block else (block, other)
        low_ends, high_ends = (dst, src) if other < block else (src, dst)
        tile_start, draw = used, integer(0)
        _draw_ahead(cells.seed, low, high, draw, words, gaps)
        clock = gaps[0]
        for c in range(count):
            one = word(low * count + c)
            for link in range(links.start[c], links.start[c + 1]):
                two, strength = (
                    word(high * count + links.partner[word(link)]),
                    links.rate[word(link)],
                )
                if two < one:
                    continue
                rate = weight[one] * weight[two] * (0.5 * strength if one == two else strength)
                while clock < rate:
                    if used == len(src):
                        return OUT_OF_ROOM
                    slot, after = word(draw & (_AT_ONCE - 1)), word(1)
                    size, other_size = (
                        start[one + after] - start[one],
                        start[two + after] - start[two],
                    )
                    low_ends[used] = pick(cells.alias, start[one], size, words[0, slot])
                    high_ends[used] = pick(cells.alias, start[two], other_size, words[1, slot])
                    used, draw = used + 1, draw + 1
                    if slot == _AT_ONCE - 1:
                        _draw_ahead(cells.seed, low, high, draw, words, gaps)
                    clock += gaps[word(draw & (_AT_ONCE - 1))]
                clock -= rate
                if cells.heavy_vertices[one] or cells.heavy_vertices[two]:
                    pair = integer(one), integer(two), 1.0 / strength
                    used = draw_heavy_pairs(cells, *pair, ahead, low_ends, high_ends, used)
                    if used > len(src):
                        return OUT_OF_ROOM
        for k in range(tile_start, used):
            src[k], dst[k] = members[word(src[k])], members[word(dst[k])]
        if other == block:
            used = orient(src, dst, tile_start, used, mirrored)
            if used > len(src):
                return OUT_OF_ROOM
    return used
