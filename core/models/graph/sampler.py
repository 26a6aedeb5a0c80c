"""Each pair is an edge with its law's probability at the rate x y / L, independently."""

from collections.abc import Iterator
from copy import copy
from functools import partial
from typing import Self

import numpy as np

from edgerain.core.engine.arrivals import View, arrivals, pair_rates
from edgerain.core.engine.pieces import sorted_pieces
from edgerain.core.engine.plan import Plan
from edgerain.core.engine.stopping import Clocks
from edgerain.core.engine.stripes import Layout
from edgerain.core.engine.tables import Process
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.values.arrays import Floats, Scratch, word
from edgerain.core.values.batch import Batch, Stop, Window
from edgerain.core.weights.laws import probabilities

_PLAIN = View()


class GraphSampler:
    """Edges sorted by (src, dst), each at both of its ends if `mirrored`."""

    def __init__(
        self, plan: Plan, seed: int, view: View, mirrored: bool, window_opens: float = 0.0
    ) -> None:
        self._plan, self._view, self._layout = plan, view, Layout(plan, mirrored)
        self._window_opens, self._whole = window_opens, True
        self._process = Process(word(seed), plan.law, plan.rates.total)
        self.stripes = len(self._layout.stripes)

    def with_seed(self, seed: int) -> Self:
        other = copy(self)
        other._process = self._process._replace(seed=word(seed))
        return other

    def fingerprint(self) -> str:
        return self._plan.fingerprint()

    def stripe_sizes(self) -> Floats:
        simple = partial(probabilities, self._plan.law)
        return self._layout.sizes(np.positive if self._view.multi else simple)

    def batches(self, number: int, scratch: Scratch) -> Iterator[Batch]:
        pieces = self._pieces(number, scratch, self._whole)
        return pieces if self._view == _PLAIN else self._viewed(pieces, scratch)

    def window(self, number: int, scratch: Scratch) -> Window:
        """A stripe's share of the search for the stop. It must not be mirrored."""
        clocks, pieces = self._clocks(scratch), self._pieces(number, scratch, False)
        return Window.of(
            clocks.window(each, self._window_opens, self._view.multi) for each in pieces
        )

    def in_pieces(self) -> Self:
        other = copy(self)
        other._whole = False
        return other

    def unmirrored(self) -> "GraphSampler":
        return GraphSampler(self._plan, self._process.seed, self._view, False, self._window_opens)

    def stopped_at(self, stop: Stop) -> Self:
        other = copy(self)
        other._view = self._view._replace(stop=stop)
        return other

    def _pieces(self, number: int, scratch: Scratch, whole: bool) -> Iterator[Batch]:
        draw = partial(draw_stripe, self._process, self._plan.tables, scratch)
        return sorted_pieces(self._layout.stripe(number), draw, self._view.multi, scratch, whole)

    def _viewed(self, pieces: Iterator[Batch], scratch: Scratch) -> Iterator[Batch]:
        clocks, view = self._clocks(scratch), self._view
        for edges in pieces:
            if view == View(stop=view.stop):
                yield clocks.until(edges, view)
            else:
                rates = clocks.rates_of(edges)
                yield from arrivals(edges, rates, clocks.seed, clocks.column_offset, view, scratch)

    def _clocks(self, scratch: Scratch) -> Clocks:
        offset = self._layout.columns.start
        rates_of = partial(pair_rates, self._plan, column_offset=offset, scratch=scratch)
        return Clocks(self._process.seed, offset, rates_of, scratch)
