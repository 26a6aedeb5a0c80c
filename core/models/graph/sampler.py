"""The rank-1 graph: each pair is an edge with its law's probability at the rate x y / L."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from edgerain.core.engine.arrivals import View, arrivals
from edgerain.core.engine.heavy import DRAWS_AHEAD
from edgerain.core.engine.light import QUEUE_LENGTH, QUEUE_ROWS
from edgerain.core.engine.plan import Plan
from edgerain.core.engine.projection import draw_with_room, project
from edgerain.core.engine.stripes import Layout
from edgerain.core.engine.tables import last_at_most
from edgerain.core.engine.tiles import draw_tiles
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Floats, Ints, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.laws import probabilities

_SIMPLE = View()


class RankOneGraph:
    """A `Source` of edges sorted by (src, dst), each at both of its ends if `mirrored`."""

    def __init__(self, plan: Plan, view: View = _SIMPLE, mirrored: bool = False) -> None:
        self._plan, self._view, self._mirrored = plan, view, mirrored
        self._tables = plan.tables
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
        simple = partial(probabilities, self._tables.law)
        return self._layout.sizes(np.positive if self._view.multi else simple)

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch]:
        stripes, view = self._layout.stripes, self._view
        block = int(stripes.block[stripe])
        columns = range(int(stripes.first_column[stripe]), int(stripes.end_column[stripe]))
        draw = partial(self._draw, block, columns, scratch)
        src, dst = draw_with_room(draw, self._plan.stripe_edges, scratch)
        rows = range(*self._tables.block_start[block : block + 2].tolist())
        count = project(src, dst, rows, self._columns, len(columns), view.multi, scratch)
        edges = Batch(src[:count], dst[:count], rows if stripes.closes_rows(stripe) else rows[:0])
        if view == _SIMPLE:
            yield edges
        else:
            rates = self._rates(edges, scratch.take("rates", count, np.float64))
            yield from arrivals(edges, rates, self._tables.seed, self._columns.start, view, scratch)

    def _draw(self, block: int, columns: range, scratch: Scratch, src: Ints, dst: Ints) -> int:
        queue = scratch.take("queue", QUEUE_ROWS * QUEUE_LENGTH).reshape(QUEUE_ROWS, -1)
        ahead = scratch.take("ahead", 2 * DRAWS_AHEAD, np.float64)
        span = columns.start, columns.stop
        return draw_tiles(self._tables, block, *span, self._mirrored, queue, ahead, src, dst)

    def _rates(self, edges: Batch, rates: Floats) -> Floats:
        tables = self._plan.tables
        pairs = edges.src, edges.dst, self._columns.start
        _fill_rates(tables.weight, tables.run_start, tables.total, *pairs, rates)
        return rates


@kernel
def _fill_rates(
    weight: Floats, run_start: Ints, total: float, src: Ints, dst: Ints, offset: int, rates: Floats
) -> None:
    """Each pair's rate, rounded alike from either end. A loop has half."""
    runs, row_run = len(run_start) - 1, 0
    for k in range(len(src)):
        u, v = src[k], dst[k] + offset
        if runs > 0:
            if run_start[row_run + 1] <= u:
                row_run = last_at_most(run_start, row_run, runs, u)
            x, y = weight[row_run], weight[last_at_most(run_start, 0, runs, v)]
        else:
            prefetch(weight, dst[min(k + 24, len(src) - 1)] + offset)
            x, y = weight[word(u)], weight[word(v)]
        rates[k] = min(x, y) * (max(x, y) / total) * (0.5 if u == v else 1.0)
