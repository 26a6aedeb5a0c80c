"""The sampler of communities with no fit.

It first draws the background, a graph that ignores the communities and has the share `mixing` of
all draws. It then adds the draws that depend on the communities, from `segments.py`.
"""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from edgerain.core.engine.arrivals import View, pair_rates
from edgerain.core.engine.blocks import cut_blocks, stripe_edges_for
from edgerain.core.engine.plan import make_plan
from edgerain.core.engine.projection import OUT_OF_ROOM, sorted_edges
from edgerain.core.engine.stopping import Clocks
from edgerain.core.engine.stripes import Tiles
from edgerain.core.engine.tables import Process
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.engine.views import ArrivalSampler
from edgerain.core.models.communities.crossing import count_crossing
from edgerain.core.models.communities.links import Communities
from edgerain.core.models.communities.segments import draw_links, make_segments
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.values.arrays import Floats, Ints, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.laws import NORROS_REITTU, probabilities
from edgerain.core.weights.rates import Rates


def stripe_edges_among(planted: Communities) -> float:
    """Return the number of edges for a stripe, which is one thread's unit of work.

    Each two stripes visit every linked pair of communities. So stripes grow with the number of such
    pairs, to keep those visits within twice the edges.
    """
    edges = planted.edges()[0]
    return max(stripe_edges_for(edges), math.sqrt(edges * len(planted.links.rate)))


class CommunitySampler(ArrivalSampler):
    """A sampler of the block model `planted`. Its batches count the edges between communities.

    `stripe_edges` overrides the usual number of edges in one thread's unit of work. The other
    arguments are as for the `GraphSampler` of graphs with no communities.
    """

    def __init__(
        self,
        planted: Communities,
        seed: int,
        view: View,
        mirrored: bool,
        threads: int = 1,
        stripe_edges: float | None = None,
        window_opens: float = 0.0,
    ) -> None:
        self._planted = planted
        rates, limit = Rates.of(planted.weights), stripe_edges or stripe_edges_among(planted)
        blocks = cut_blocks(rates, NORROS_REITTU, [planted.degrees], limit)
        super().__init__(
            make_plan(rates, NORROS_REITTU, blocks, threads), view, mirrored, window_opens
        )
        self._background = Process(word(seed), NORROS_REITTU, rates.total / (planted.mixing or 1.0))
        self._segments = make_segments(planted, blocks.start, threads)
        self._labels = planted.labels.astype(np.uint32)

    def with_seed(self, seed: int) -> Self:
        """Return a sampler for another seed, with the same communities and tables."""
        other = copy(self)
        other._background = self._background._replace(seed=word(seed))
        return other

    def fingerprint(self) -> str:
        (tables, links, _), blocks = self._segments, self._plan.blocks.start
        return fingerprint(tables.weight, tables.block_start, self._labels, blocks, *links)

    def stripe_sizes(self) -> Floats:
        """Estimate the number of edges listed by each stripe, which is one thread's unit of work.

        The estimate for a graph with no communities is corrected for communities that fill ranges
        of consecutive ids, as those from a file may.
        """
        planted, blocks, tables = self._planted, self._plan.blocks, self._segments.tables
        simple = partial(probabilities, NORROS_REITTU)
        sizes = self._layout.sizes(np.positive if self._view.multi else simple)
        if self._mirrored or planted.affinity is not None:
            return sizes
        segments = np.zeros(len(blocks) * planted.count)
        filled = np.flatnonzero(np.diff(tables.block_start))
        segments[filled] = np.add.reduceat(tables.weight, tables.block_start[filled])
        grid = segments.reshape(len(blocks), -1)
        linked = np.cumsum(grid * (np.cumsum(grid[::-1], axis=0)[::-1] - grid / 2), axis=1)[:, -1]
        own = np.add.reduceat(planted.values, blocks.start[:-1])
        plain = own * (np.cumsum(own[::-1])[::-1] - own / 2) / self._plan.rates.total
        ratio = planted.mixing + np.divide(linked, plain, out=np.zeros(len(own)), where=plain > 0)
        corrected: Floats = sizes * ratio[self._layout.stripes.block]
        return corrected

    def batches(self, number: int, scratch: Scratch) -> Iterator[Batch]:
        for batch in super().batches(number, scratch):
            crossing = count_crossing(self._labels, 1, batch.src, batch.dst)
            yield replace(batch, crossing_edges=crossing)

    def _pieces(self, number: int, scratch: Scratch, whole: bool) -> Iterator[Batch]:
        stripe = self._layout.stripe(number)
        yield sorted_edges(stripe, partial(self._draw, scratch), self._view.multi, scratch)

    def _clocks(self, scratch: Scratch) -> Clocks:
        def rates_of(edges: Batch) -> Floats:
            rates = pair_rates(self._plan, edges, 0, scratch)
            rates *= self._planted.rate_factors(edges.src, edges.dst)
            return rates

        return Clocks(self._background.seed, 0, rates_of, scratch)

    def _draw(self, scratch: Scratch, tiles: Tiles, src: Ints, dst: Ints) -> int:
        """Draw the edges of `tiles`, which are pairs of ranges of ids, into `src` and `dst`.

        Return how many were written, or `OUT_OF_ROOM` if the arrays are too short.
        """
        used, seed = 0, self._background.seed
        if self._planted.mixing:
            used = draw_stripe(self._background, self._plan.tables, scratch, tiles, src, dst)
        if used == OUT_OF_ROOM:
            return used
        linked = draw_links(seed, self._segments, tiles, scratch, src[used:], dst[used:])
        return linked if linked == OUT_OF_ROOM else used + linked
