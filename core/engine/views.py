"""The base of the samplers that draw a simple graph, and then add times or repeats to its edges."""

from collections.abc import Iterator
from copy import copy
from typing import Self

from edgerain.core.engine.arrivals import View, arrivals
from edgerain.core.engine.plan import Plan
from edgerain.core.engine.stopping import Clocks
from edgerain.core.engine.stripes import Layout
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch, Stop, Window

_WHOLE_SIMPLE_GRAPH = View()


class ArrivalSampler:
    """A sampler that can add times, repeats or counts to its edges, or stop them early.

    Each pair is drawn by a Poisson process from time 0 to time 1, whose events are called arrivals.
    A subclass draws the pairs that have any, and gives their rates. `view` says which arrivals to
    list. Edges are sorted by (src, dst), and each is listed at both of its ends if `mirrored`.
    `window_opens` is the time from which the last of an exact number of edges is searched for.
    """

    def __init__(self, plan: Plan, view: View, mirrored: bool, window_opens: float) -> None:
        self._plan, self._view, self._window_opens = plan, view, window_opens
        self._whole = True  # whether a long stripe must come as one batch
        self._lay_out(mirrored)

    def batches(self, number: int, scratch: Scratch) -> Iterator[Batch]:
        """Draw the piece of the graph that has this number, and return its edges in sorted batches.

        Each batch is stored in `scratch`, and is valid only until the next is taken.
        """
        pieces = self._pieces(number, scratch, self._whole)
        return pieces if self._view == _WHOLE_SIMPLE_GRAPH else self._viewed(pieces, scratch)

    def window(self, number: int, scratch: Scratch) -> Window:
        """Count the edges that arrive before `window_opens`, and list the times of the later ones.

        This covers the piece of the graph that has the given number. The sampler must list each
        edge only once, or each would count twice.
        """
        clocks, pieces = self._clocks(scratch), self._pieces(number, scratch, False)
        return Window.of(
            clocks.window(each, self._window_opens, self._view.multi) for each in pieces
        )

    def unmirrored(self) -> Self:
        """Return a sampler of the same graph that lists each edge only once."""
        other = copy(self)
        other._lay_out(mirrored=False)
        return other

    def stopped_at(self, stop: Stop) -> Self:
        """Return a copy that leaves out every edge whose time of arrival is after `stop`."""
        other = copy(self)
        other._view = self._view._replace(stop=stop)
        return other

    def _pieces(self, number: int, scratch: Scratch, whole: bool) -> Iterator[Batch]:
        """Draw the piece of the graph that has this number, as batches of sorted, distinct pairs.

        Loops are included only if the view is `multi`. If `whole`, there is a single batch.
        """
        raise NotImplementedError

    def _clocks(self, scratch: Scratch) -> Clocks:
        """Return the seed and the rates from which the times of the edges are drawn."""
        raise NotImplementedError

    def _lay_out(self, mirrored: bool) -> None:
        self._mirrored, self._layout = mirrored, Layout(self._plan, mirrored)
        self.stripes = len(self._layout.stripes)

    def _viewed(self, pieces: Iterator[Batch], scratch: Scratch) -> Iterator[Batch]:
        clocks, view = self._clocks(scratch), self._view
        for edges in pieces:
            if view == View(stop=view.stop):
                yield clocks.until(edges, view)
            else:
                rates = clocks.rates_of(edges)
                yield from arrivals(edges, rates, clocks.seed, clocks.column_offset, view, scratch)
