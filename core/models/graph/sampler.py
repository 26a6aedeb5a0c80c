"""The sampler of graphs with no communities or geometry."""

from collections.abc import Iterator
from copy import copy
from functools import partial
from typing import Self

import numpy as np

from edgerain.core.engine.arrivals import View, pair_rates
from edgerain.core.engine.pieces import sorted_pieces
from edgerain.core.engine.plan import Plan
from edgerain.core.engine.stopping import Clocks
from edgerain.core.engine.tables import Process
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.engine.views import ArrivalSampler
from edgerain.core.values.arrays import Floats, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.laws import probabilities


class GraphSampler(ArrivalSampler):
    """A sampler that decides each pair of vertices independently, from its two weights.

    Args:
        plan: The weights, the formula for an edge's probability, and the alias tables.
        seed: The seed of the graph.
        view: What to keep of the draws: repeats or not, times or not, and up to when.
        mirrored: Whether each undirected edge is listed at both of its ends.
        window_opens: For an exact number of edges, the earliest time that the last edge may have.
    """

    def __init__(
        self, plan: Plan, seed: int, view: View, mirrored: bool, window_opens: float = 0.0
    ) -> None:
        super().__init__(plan, view, mirrored, window_opens)
        self._process = Process(word(seed), plan.law, plan.rates.total)

    def with_seed(self, seed: int) -> Self:
        """Return a sampler for another seed, which shares this one's tables."""
        other = copy(self)
        other._process = self._process._replace(seed=word(seed))
        return other

    def fingerprint(self) -> str:
        """Return a hash of the tables, which differs wherever the graph would differ."""
        return self._plan.fingerprint()

    def stripe_sizes(self) -> Floats:
        """Estimate the number of edges in each stripe, which is one thread's unit of work."""
        simple = partial(probabilities, self._plan.law)
        return self._layout.sizes(np.positive if self._view.multi else simple)

    def in_pieces(self) -> Self:
        """Return a sampler that yields a large unit of work in small batches, to save memory."""
        other = copy(self)
        other._whole = False
        return other

    def _pieces(self, number: int, scratch: Scratch, whole: bool) -> Iterator[Batch]:
        draw = partial(draw_stripe, self._process, self._plan.tables, scratch)
        return sorted_pieces(self._layout.stripe(number), draw, self._view.multi, scratch, whole)

    def _clocks(self, scratch: Scratch) -> Clocks:
        offset = self._layout.columns.start
        rates_of = partial(pair_rates, self._plan, column_offset=offset, scratch=scratch)
        return Clocks(self._process.seed, offset, rates_of, scratch)
