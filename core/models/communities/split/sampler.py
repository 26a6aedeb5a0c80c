"""The sampler of communities whose vertices have one weight inside them and another outside.

Edges inside a dense community come from `coins.py`, and those inside a sparse one from `walk.py`.
For the edges between communities, an ordinary graph is drawn from the outer weights, and its pairs
that lie inside a community are dropped.
"""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from edgerain.core.engine.arrivals import View
from edgerain.core.engine.blocks import Blocks, lightest_heavy
from edgerain.core.engine.pieces import sorted_pieces
from edgerain.core.engine.plan import make_plan
from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stopping import Clocks
from edgerain.core.engine.stripes import Tiles
from edgerain.core.engine.tables import Process
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.engine.views import ArrivalSampler
from edgerain.core.models.communities.crossing import count_crossing, keep_crossing
from edgerain.core.models.communities.split import coins
from edgerain.core.models.communities.split.law import SplitLaw
from edgerain.core.models.communities.split.row_ranges import cut_row_ranges, stripe_edges_of
from edgerain.core.models.communities.split.walk import draw_segments, make_segments
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.grid_sums import GroupPairs
from edgerain.core.weights.laws import probabilities
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_INSIDE, _ACROSS = word(0), word(0x9E3779B97F4A7C15)


class SplitSampler(ArrivalSampler):
    """A sampler of the communities `split`. Its batches count the edges between communities.

    `stripe_edges` overrides the usual number of edges in one thread's unit of work. A community
    with fewer than `pairs_an_edge` pairs for each edge has every pair tried. The other arguments
    are as for the `GraphSampler` of graphs with no communities.
    """

    def __init__(
        self,
        split: SplitLaw,
        seed: int,
        view: View,
        mirrored: bool,
        threads: int = 1,
        stripe_edges: float | None = None,
        pairs_an_edge: float = coins.PAIRS_AN_EDGE,
        window_opens: float = 0.0,
    ) -> None:
        self._split = split
        (inner, outer), law, copies = split.weights, split.law, split.copies
        degrees, limit = np.add(*split.degrees), stripe_edges or stripe_edges_of(split)
        self._row_ranges = row_ranges = cut_row_ranges(degrees, copies, limit)
        dense = coins.dense_rows(split, pairs_an_edge)
        self._members = coins.make_members(split, dense) if dense.any() else None
        self._walks = {}  # each key is mixed into the seed, to set that walk's streams apart
        if (sparse := np.where(dense, 0.0, inner)).any():
            partners = np.arange(split.count)
            self._walks[_INSIDE] = make_segments(sparse, split.labels, partners, law, row_ranges)
        if (dominant := _dominant_members(split)) is not None:
            sides = dominant.astype(np.int64)
            self._walks[_ACROSS] = make_segments(outer, sides, np.array([1, 0]), law, row_ranges)
            outer = np.where(dominant, 0.0, outer)
        plain = outer * (ordered_sum(outer) * copies)
        rates = Rates.of(Weights(plain, np.full(len(plain), copies) if copies > 1 else None))
        heavy_from = lightest_heavy(rates, law, rates.all_degrees(law))
        blocks = Blocks(
            row_ranges.block_start(), row_ranges.block_sums(degrees), limit, 0, heavy_from
        )
        super().__init__(make_plan(rates, law, blocks, threads), view, mirrored, window_opens)
        self._labels = split.labels.astype(np.uint32)
        # The law is mixed into the seed. Otherwise a graph that is fitted to one of our own would
        # toss the very coins that made its targets.
        self._salt = int(fingerprint(*split.weights, self._labels), 16) * 0x9E3779B97F4A7C15 % 2**64
        self._process = Process(word(seed ^ self._salt), law, rates.total)

    def with_seed(self, seed: int) -> Self:
        """Return a sampler for another seed, with the same communities and tables."""
        other = copy(self)
        other._process = self._process._replace(seed=word(seed ^ self._salt))
        return other

    def fingerprint(self) -> str:
        split = self._split
        settings = np.array([split.law, split.copies, len(self._walks)])
        return fingerprint(settings, *split.weights, self._labels, self._plan.blocks.start)

    def stripe_sizes(self) -> Floats:
        """Estimate the number of edges listed by each stripe, which is one thread's unit of work.

        A vertex's edges are taken to go to its partners in proportion to their degrees.
        """
        (inner, outer), block = self._split.degrees, self._layout.stripes.block
        if not self._mirrored:
            inner = inner * _later_shares(inner, self._split.labels)
        inside, across = self._row_ranges.block_sums(inner), self._row_ranges.block_sums(outer)
        if not self._mirrored and (total := ordered_sum(across)):
            across *= (np.cumsum(across[::-1])[::-1] - across / 2) / total
        sizes: Floats = ((inside + across) / np.bincount(block))[block]
        return sizes

    def in_pieces(self) -> Self:
        """Return a sampler that yields a large unit of work in small batches, to save memory."""
        other = copy(self)
        other._whole = False
        return other

    def batches(self, number: int, scratch: Scratch) -> Iterator[Batch]:
        for batch in super().batches(number, scratch):
            crossing = count_crossing(self._labels, self._split.copies, batch.src, batch.dst)
            yield replace(batch, crossing_edges=crossing)

    def _pieces(self, number: int, scratch: Scratch, whole: bool) -> Iterator[Batch]:
        stripe = self._layout.stripe(number)
        draw = partial(self._draw, stripe.rows, scratch)
        return sorted_pieces(stripe, draw, self._view.multi, scratch, whole)

    def _clocks(self, scratch: Scratch) -> Clocks:
        def rates_of(edges: Batch) -> Floats:
            return self._split.rates(edges.src, edges.dst)

        return Clocks(self._process.seed, 0, rates_of, scratch)

    def _draw(self, rows: range, scratch: Scratch, tiles: Tiles, src: Ints, dst: Ints) -> int:
        """Draw the edges of `tiles`, which are pairs of ranges of ids, into `src` and `dst`.

        `rows` are the ids of their first ends. Return how many edges were written, or `OUT_OF_ROOM`
        if the arrays are too short.
        """
        used = draw_stripe(self._process, self._plan.tables, scratch, tiles, src, dst)
        if used == OUT_OF_ROOM:
            return used
        used = keep_crossing(self._labels, self._split.copies, src[:used], dst[:used])
        for draw in self._other_draws(rows, tiles, scratch):
            if (more := draw(src[used:], dst[used:])) == OUT_OF_ROOM:
                return more
            used += more
        return used

    def _other_draws(
        self, rows: range, tiles: Tiles, scratch: Scratch
    ) -> Iterator[Callable[[Ints, Ints], int]]:
        """Yield a function for each kind of edge that `coins.py` or `walk.py` draws.

        Each fills a given `src` and `dst`, and returns how many edges it wrote, or `OUT_OF_ROOM`.
        """
        seed = self._process.seed
        if self._members:
            columns = self._plan.blocks.start[[tiles.first_column, tiles.end_column]].tolist()
            span = coins.Span(rows.start, rows.stop, columns[0], columns[1], tiles.mirrored)
            rates = scratch.take("coins", coins.AT_ONCE, np.float64)
            yield partial(coins.toss_coins, seed, self._members, span, rates)
        for own_seed, segments in self._walks.items():
            yield partial(draw_segments, seed ^ own_seed, segments, tiles)


def _dominant_members(split: SplitLaw) -> NDArray[np.bool_] | None:
    """Mark the members of a community that has an end of nearly every edge between communities.

    The result is None if there is no such community. Its members have huge outer weights, so if
    their pairs with each other were drawn and then dropped, those would outnumber the real edges.
    The edges between it and all the rest are therefore drawn by `walk.py`.
    """
    outer, labels, edges = split.weights.outer, split.labels, split.over_pairs(split.degrees.outer)
    totals = np.bincount(labels, outer).astype(np.float64)
    if split.copies > 1 or ordered_sum(totals * totals) / 2 <= edges:
        return None
    dropped = GroupPairs(outer, labels, split.count).sums(partial(probabilities, split.law))
    wasted = np.bincount(labels, dropped) / 2
    return labels == wasted.argmax() if wasted.max() > edges else None


def _later_shares(degrees: Floats, labels: Ints) -> Floats:
    """Return, for each vertex, the share of its fellow members' degrees that larger ids have.

    Fellow members are the other vertices of its community. `degrees` and `labels` have an item for
    each vertex of one copy.
    """
    order, starts = group_by(labels, 0)
    through = np.append(0.0, np.cumsum(degrees[order]))
    own = labels[order]
    later, earlier = through[starts[own + 1]] - through[1:], through[:-1] - through[starts[own]]
    shares = np.empty(len(order))
    shares[order] = later / np.maximum(later + earlier, 1e-300)
    return shares
