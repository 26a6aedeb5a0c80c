"""Drawing inner and outer edges. The first come from coins in dense communities, and from a walk in
the others. The second are the plain graph of the outer weights, less its pairs inside a community.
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
from edgerain.core.models.communities.split.shelves import cut_shelves, stripe_edges_of
from edgerain.core.models.communities.split.walk import draw_cohorts, make_cohorts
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
    """Edges sorted by (src, dst), each at both of its ends if `mirrored`."""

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
        self._shelves = shelves = cut_shelves(degrees, copies, limit)
        dense = coins.dense_rows(split, pairs_an_edge)
        self._members = coins.make_members(split, dense) if dense.any() else None
        self._walks = {}  # by what sets their streams apart
        if (sparse := np.where(dense, 0.0, inner)).any():
            partners = np.arange(split.count)
            self._walks[_INSIDE] = make_cohorts(sparse, split.labels, partners, law, shelves)
        if (dominant := _dominant_members(split)) is not None:
            sides = dominant.astype(np.int64)
            self._walks[_ACROSS] = make_cohorts(outer, sides, np.array([1, 0]), law, shelves)
            outer = np.where(dominant, 0.0, outer)
        plain = outer * (ordered_sum(outer) * copies)
        rates = Rates.of(Weights(plain, np.full(len(plain), copies) if copies > 1 else None))
        heavy_from = lightest_heavy(rates, law, rates.all_degrees(law))
        blocks = Blocks(shelves.block_start(), shelves.block_sums(degrees), limit, 0, heavy_from)
        super().__init__(make_plan(rates, law, blocks, threads), view, mirrored, window_opens)
        self._labels = split.labels.astype(np.uint32)
        # The law is part of the key. Else a twin would toss the very coins that made its targets.
        self._salt = int(fingerprint(*split.weights, self._labels), 16) * 0x9E3779B97F4A7C15 % 2**64
        self._process = Process(word(seed ^ self._salt), law, rates.total)

    def with_seed(self, seed: int) -> Self:
        other = copy(self)
        other._process = self._process._replace(seed=word(seed ^ self._salt))
        return other

    def fingerprint(self) -> str:
        split = self._split
        settings = np.array([split.law, split.copies, len(self._walks)])
        return fingerprint(settings, *split.weights, self._labels, self._plan.blocks.start)

    def stripe_sizes(self) -> Floats:
        """A vertex's edges are taken to go to its partners in proportion to their degrees."""
        (inner, outer), block = self._split.degrees, self._layout.stripes.block
        if not self._mirrored:
            inner = inner * _later_shares(inner, self._split.labels)
        inside, across = self._shelves.block_sums(inner), self._shelves.block_sums(outer)
        if not self._mirrored and (total := ordered_sum(across)):
            across *= (np.cumsum(across[::-1])[::-1] - across / 2) / total
        sizes: Floats = ((inside + across) / np.bincount(block))[block]
        return sizes

    def in_pieces(self) -> Self:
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
        seed = self._process.seed
        if self._members:
            columns = self._plan.blocks.start[[tiles.first_column, tiles.end_column]].tolist()
            span = coins.Span(rows.start, rows.stop, columns[0], columns[1], tiles.mirrored)
            rates = scratch.take("coins", coins.AT_ONCE, np.float64)
            yield partial(coins.toss_coins, seed, self._members, span, rates)
        for own_seed, cohorts in self._walks.items():
            yield partial(draw_cohorts, seed ^ own_seed, cohorts, tiles)


def _dominant_members(split: SplitLaw) -> NDArray[np.bool_] | None:
    """Those of a community whose own pairs, if drawn and dropped, would outnumber the outer edges.

    As a community nears half of all outer degree, its outer weights grow without bound. So its
    outer edges are walked, as those between it and all the rest.
    """
    outer, labels, edges = split.weights.outer, split.labels, split.over_pairs(split.degrees.outer)
    totals = np.bincount(labels, outer).astype(np.float64)
    if split.copies > 1 or ordered_sum(totals * totals) / 2 <= edges:
        return None
    dropped = GroupPairs(outer, labels, split.count).sums(partial(probabilities, split.law))
    wasted = np.bincount(labels, dropped) / 2
    return labels == wasted.argmax() if wasted.max() > edges else None


def _later_shares(degrees: Floats, labels: Ints) -> Floats:
    """Of the degree of each row's partners in its community, the share that is in later rows."""
    order, starts = group_by(labels, 0)
    through = np.append(0.0, np.cumsum(degrees[order]))
    own = labels[order]
    later, earlier = through[starts[own + 1]] - through[1:], through[:-1] - through[starts[own]]
    shares = np.empty(len(order))
    shares[order] = later / np.maximum(later + earlier, 1e-300)
    return shares
