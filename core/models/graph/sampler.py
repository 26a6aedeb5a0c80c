"""Each pair is an edge with its law's probability at the rate x y / L, independently."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from edgerain.core.engine.arrivals import View, arrivals, pair_rates
from edgerain.core.engine.plan import Plan
from edgerain.core.engine.projection import sorted_edges
from edgerain.core.engine.stripes import Layout
from edgerain.core.engine.tables import Process
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.values.arrays import Floats, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.laws import probabilities


class GraphSampler:
    """Edges sorted by (src, dst), each at both of its ends if `mirrored`."""

    def __init__(self, plan: Plan, seed: int, view: View, mirrored: bool) -> None:
        self._plan, self._view, self._layout = plan, view, Layout(plan, mirrored)
        self._process = Process(word(seed), plan.law, plan.rates.total)
        self.stripes = len(self._layout.stripes)

    def fingerprint(self) -> str:
        return self._plan.fingerprint()

    def stripe_sizes(self) -> Floats:
        simple = partial(probabilities, self._plan.law)
        return self._layout.sizes(np.positive if self._view.multi else simple)

    def batches(self, number: int, scratch: Scratch) -> Iterator[Batch]:
        stripe = self._layout.stripe(number)
        draw = partial(draw_stripe, self._process, self._plan.tables, stripe, scratch)
        edges = sorted_edges(stripe, draw, self._view.multi, scratch)
        if self._view == View():
            yield edges
        else:
            offset = stripe.columns.start
            rates = pair_rates(self._plan, edges, offset, scratch)
            yield from arrivals(edges, rates, self._process.seed, offset, self._view, scratch)
