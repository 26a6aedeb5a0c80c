"""The base of the models that give each edge a time, and so take `times`, `until` and `exact`."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.engine.arrivals import View
from edgerain.core.engine.stopping import Pace, ScalableRates, pace_for
from edgerain.core.models import forecast
from edgerain.core.models.classes import by_time
from edgerain.core.models.independent import IndependentPairs
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.parameters import MAX_EXACT_EDGES, TimedParameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Stop
from edgerain.core.values.errors import ParameterError

_EARLIEST = 1e-22  # the first time above 0 that can be written
_FIRST_SHARE = 1 / 32  # of the edges; `by_time` ends no span before this many have come

Timed = TypeVar("Timed", bound=TimedParameters, covariant=True)


class TimedModel(IndependentPairs[Timed]):
    """A model in which edges appear at random times, from 0 (no edges) to 1 (the whole graph).

    Each pair is drawn at the times of a Poisson process, and its first draw makes its edge. The
    model's expectations are those of the snapshot, the graph at the time `until`. Its sampler draws
    the whole graph, with every process sped up by `pace.speed`, and then keeps what `view` selects.
    """

    def __init__(self, parameters: Timed, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        self.until = 1.0 if parameters.until is None else float(parameters.until)
        self.pace = Pace(1.0, 0.0)

    @property
    def view(self) -> View:
        """What the sampler keeps of its draws: repeats or not, times or not, and up to when."""
        own, stop = self.parameters, Stop(-1.0) if self.exact_edges == 0 else Stop()
        return View(self.shape.multi, own.times, self.until, own.counts_arrivals, stop)

    def make_exact(self, rates: ScalableRates, asked: float | None) -> None:
        """Fix the number of edges at `asked`, or else at `expected_edges`, rounded.

        The sampler then stops at that edge. This also sets `pace` to speed the drawing up a little,
        so that it almost certainly yields enough edges. `rates` tells how many edges each speed
        gives.
        """
        if (edges := round(self.expected_edges if asked is None else asked)) > MAX_EXACT_EDGES:
            raise ParameterError(
                f"`exact` counts up to {MAX_EXACT_EDGES:,} edges, and {edges:.3g} are expected"
            )
        if not self.shape.multi:
            edges = min(edges, rates.possible_edges)
        self.expected_edges = self.exact_edges = edges
        if edges:
            self.pace = pace_for(rates, edges, self.shape.multi)

    def chances(self, members: Ints) -> Floats:
        if not (self.shape.multi and self.exact_edges):
            return super().chances(members)
        # Each of the edges falls on a pair with this probability, independently of the others.
        shares = self.pair_rates(*members) / self.rates.arrivals
        with np.errstate(divide="ignore"):
            misses: Floats = self.exact_edges * np.log1p(-np.minimum(shares, 1.0))
        return -np.expm1(misses)

    @cached_property
    def hub(self) -> forecast.Hub | None:
        hub = forecast.worst_hub(self.rates, self.expected_degrees())
        return hub._replace(weight=hub.weight * self.until)

    def time_classes(self, rates: ScalableRates, error: float) -> list[EdgeClasses]:
        """Return the spans of time in which `check` counts the edges, if they have times.

        `rates` tells how many edges are expected by any time, and `error` is the relative error of
        that number.
        """
        if not self.parameters.times:
            return []
        if self.shape.multi:
            return [by_time(lambda time: self.rates.arrivals * time, self.until, error)]
        estimate = _interpolated(rates.edges_at, self.until)
        return [by_time(rates.edges_at, self.until, error, estimate=estimate)]


def _interpolated(edges_at: Callable[[float], float], end: float) -> Callable[[float], float]:
    """Return a quick approximation of `edges_at`, the expected edges by a time, up to `end`.

    Each call of `edges_at` passes over all vertices, so it is called at only a few times.
    """
    times, edges = [end], [edges_at(end)]
    while edges[-1] > _FIRST_SHARE * edges[0] and times[-1] > _EARLIEST:
        times.append(times[-1] / math.e)
        edges.append(edges_at(times[-1]))
    return lambda time: float(np.interp(time, times[::-1], edges[::-1]))
