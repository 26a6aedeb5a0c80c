"""The rank-1 graph: each pair is an edge with its law's probability at the rate x y / L."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from edgerain.core.arrays import Floats, Scratch
from edgerain.core.arrivals import with_repeats
from edgerain.core.batch import Batch
from edgerain.core.heavy import DRAWS_AHEAD
from edgerain.core.laws import probabilities
from edgerain.core.light import QUEUE_LENGTH, QUEUE_ROWS
from edgerain.core.plan import Plan
from edgerain.core.projection import project
from edgerain.core.stripes import Layout
from edgerain.core.tiles import OUT_OF_ROOM, draw_tiles


class RankOneGraph:
    """A `Source` of edges sorted by (src, dst).

    `multi` keeps loops and repeats; `mirrored` lists each undirected edge at both of its ends.
    """

    def __init__(self, plan: Plan, multi: bool = False, mirrored: bool = False) -> None:
        self._plan, self._multi, self._mirrored = plan, multi, mirrored
        self._layout = Layout(plan, mirrored)
        # In the plan, a directed graph's heads follow its tails as vertices of their own.
        vertices = plan.rates.vertices
        first_column = vertices if plan.rates.directed else 0
        self._columns = range(first_column, first_column + vertices)

    @property
    def stripes(self) -> int:
        return len(self._layout.stripes)

    def fingerprint(self) -> str:
        return self._plan.fingerprint()

    def stripe_sizes(self) -> Floats:
        simple = partial(probabilities, self._plan.tables.law)
        return self._layout.sizes(np.positive if self._multi else simple)

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch]:
        edges = self._distinct_edges(stripe, scratch)
        if self._multi:
            yield from with_repeats(edges, self._plan.tables, self._columns.start, scratch)
        else:
            yield edges

    def _distinct_edges(self, stripe: int, scratch: Scratch) -> Batch:
        plan, stripes = self._plan, self._layout.stripes
        block = int(stripes.block[stripe])
        columns = int(stripes.first_column[stripe]), int(stripes.end_column[stripe])
        queue = scratch.take("queue", QUEUE_ROWS * QUEUE_LENGTH).reshape(QUEUE_ROWS, -1)
        ahead = scratch.take("ahead", 2 * DRAWS_AHEAD, np.float64)
        room = int(1.25 * plan.stripe_edges) + 16
        while True:
            src, dst = scratch.take("src", room), scratch.take("dst", room)
            count = draw_tiles(plan.tables, block, *columns, self._mirrored, queue, ahead, src, dst)
            if count != OUT_OF_ROOM:
                break
            room *= 2
        rows = range(*plan.tables.block_start[block : block + 2].tolist())
        count = project(src[:count], dst[:count], rows, self._columns, self._multi, scratch)
        return Batch(src[:count], dst[:count], rows if stripes.closes_rows(stripe) else rows[:0])
