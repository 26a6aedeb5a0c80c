"""Finding the M-th arrival, at which a graph with exactly M edges stops.

An arrival is one random draw of a pair, by a Poisson process that runs from time 0 to time 1. A
simple graph counts only each pair's first arrival, and a multigraph counts them all. The rates are
raised until M arrivals come by time 1 with overwhelming probability. A first pass then counts the
arrivals before a narrow window of time that is as likely to hold the M-th, and keeps the times of
those in the window.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol

import numpy as np

from edgerain.core.engine.arrivals import (
    Pairs,
    View,
    count_arrivals,
    first_clocks,
    next_gap,
    tie_of,
)
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.portable import log_each
from edgerain.core.numerics.streams import PAIR_TIMES, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, word
from edgerain.core.values.batch import Batch, Stop, Window
from edgerain.core.values.errors import ParameterError, RunError
from edgerain.core.weights.scaling import solve_factor

# The window reaches `_MARGIN` standard deviations to each side of the last edge, and may be off by
# `_SLACK` of them. That leaves a chance below 1e-20 of missing the edge on each side.
_MARGIN, _SLACK = 13, 3
_SURE = 50.0  # a rate at which a pair fails to arrive with a chance of 2e-22


class ScalableRates(Protocol):
    """What a model must tell of its pairs' rates, so that they can be scaled to give M edges.

    A pair's rate is the expected number of times that it is drawn.
    """

    @property
    def arrivals(self) -> float:
        """The sum of all rates, which is the expected number of edges of the multigraph."""

    @property
    def possible_edges(self) -> int:
        """The number of pairs of distinct vertices that have a positive rate."""

    @property
    def magnitude(self) -> float:
        """The largest intermediate number that scaling the rates multiplies, such as L or 1 / L.

        A factor is refused if its product with this number could overflow a double.
        """

    def edges_at(self, factor: float, /) -> float:
        """Return the expected edges of the simple graph, with every rate times `factor`."""

    def factor_to_reach(self, rate: float, /) -> float:
        """Return a factor that raises every positive rate to `rate` or more."""


class Pace(NamedTuple):
    """A factor on all rates, and the span of time in which a graph's last edge should then arrive.

    Edges arrive at random times between 0 and 1, and a graph of exactly M edges keeps the first M.
    """

    speed: float  # the factor on all rates
    window_opens: float  # the start of the window, which ends at time 1


def pace_for(rates: ScalableRates, edges: int, multi: bool) -> Pace:
    """Choose a factor on the rates, and a span of time in which to look for the last edge.

    The last edge is number `edges` in order of time, and falls in the span with overwhelming
    probability. The span ends at time 1, when the drawing of pairs ends. Loops and repeats count as
    edges if `multi` is true. `edges` is at least 1, and about what the unscaled rates are expected
    to give.
    """
    deviation = math.sqrt(edges)
    margin, slack = _MARGIN * deviation + 100, _SLACK * deviation

    def speed_for(target: float) -> float:
        lossless, guess = target / rates.arrivals, target / edges
        if multi or target <= 0:
            return max(lossless, 0.0)
        if abs(rates.edges_at(guess) - target) <= slack:
            return guess
        return solve_factor(rates.edges_at, target, lossless)

    if multi or edges + margin < rates.possible_edges:
        speed = speed_for(edges + margin)
    else:
        speed = rates.factor_to_reach(_SURE + float(log_each(float(rates.possible_edges))))
    if not speed * rates.magnitude < 1e300:
        raise ParameterError(
            "`exact` needs pairs whose rates are too small beside the others'. Ask for fewer "
            "edges, or make the smallest weights 0"
        )
    return Pace(speed, speed_for(edges - margin) / speed)


def find_stop(windows: Iterable[Window], edges: int) -> Stop:
    """Return the time and the tie-breaking hash of edge number `edges` in order of time, from 1.

    `windows` hold the times of the edges in one span of time, and the number before it. Together
    they must cover the whole graph. `RunError` is raised if that edge lies outside the span.
    """
    before, times, ties = Window.of(windows)
    if not before < edges <= before + len(times):
        raise RunError(
            f"edge {edges:,} came outside the time that was all but sure for it. Use another seed"
        )
    time = np.partition(times, edges - before - 1)[edges - before - 1]
    level = np.sort(ties[times == time])
    return Stop(float(time), int(level[edges - before - 1 - np.count_nonzero(times < time)]))


class Clocks(NamedTuple):
    """The seed and the rates from which the times of edges, between 0 and 1, are drawn."""

    seed: Word
    column_offset: int  # added to `dst`, since a directed graph's targets follow its sources
    rates_of: Callable[[Batch], Floats]
    scratch: Scratch

    def window(self, edges: Batch, opens: float, multi: bool) -> Window:
        """Count these edges' arrivals before the time `opens`, and list the later ones' times.

        An arrival is one draw of a pair. Only each edge's first is taken, unless `multi` is true.
        """
        late = edges if multi else self._maybe_after(edges, opens)[1]
        pairs, rates = (late.src, late.dst, self.column_offset), self.rates_of(late)
        clocks, room = first_clocks(self.seed, pairs, rates, self.scratch), len(late)
        while True:
            times = self.scratch.take("window times", room, np.float64)
            ties = self.scratch.take("window ties", room)
            before, room = _split_at_window(
                self.seed, pairs, rates, clocks, (multi, opens), (times, ties)
            )
            if room <= len(times):
                return Window(
                    before + len(edges) - len(late), times[:room].copy(), ties[:room].copy()
                )

    def until(self, edges: Batch, view: View) -> Batch:
        """Return those of a simple graph's edges that are first drawn no later than `view.stop`.

        The result reuses the arrays of `edges`.
        """
        places, late = self._maybe_after(edges, view.stop.time)
        pairs, rates = (late.src, late.dst, self.column_offset), self.rates_of(late)
        clocks, counts = first_clocks(self.seed, pairs, rates, self.scratch), np.empty(len(late))
        count_arrivals(self.seed, pairs, rates, clocks, view, counts)
        kept = _drop(places[counts == 0], edges.src, edges.dst)
        return Batch(edges.src[:kept], edges.dst[:kept], edges.rows)

    def _maybe_after(self, edges: Batch, time: float) -> tuple[Ints, Batch]:
        """Return the positions of the edges that may first arrive after `time`, and those edges.

        An edge's first time is made from a uniform number by inversion, and never exceeds that
        number. So this rules out most edges without their rates, which are slow to look up.
        """
        is_late = self.scratch.take("late", len(edges), np.uint8)
        _mark_late(self.seed, (edges.src, edges.dst, self.column_offset), time * 0.999999, is_late)
        places = np.flatnonzero(is_late.view(np.bool_))
        return places, Batch(edges.src[places], edges.dst[places])


@kernel
def _mark_late(seed: Word, pairs: Pairs, time: float, is_late: Ints) -> None:
    """Mark in `is_late` each edge that may first be drawn at `time` or later.

    An edge's first time is made from a uniform number, which it never exceeds. So an edge is marked
    if that number is at least `time`.
    """
    src, dst, offset = pairs
    for k in range(len(src)):
        u, v = src[k], dst[k] + offset
        is_late[k] = uniform(random_words(seed, PAIR_TIMES, min(u, v), max(u, v), 0)[0]) >= time


@kernel
def _split_at_window(
    seed: Word,
    pairs: Pairs,
    rates: Floats,
    clocks: Floats,
    wanted: tuple[bool, float],
    found: tuple[Floats, Ints],
) -> tuple[int, int]:
    """Return how many of the edges' arrivals come before a given time, and how many from then on.

    An edge's arrivals are a Poisson process of its rate r, up to time 1, and `clocks` has r times
    the time of the first two. `wanted` says whether arrivals after the first count, and gives the
    dividing time. The times and tie-breaking hashes of the later arrivals go into `found`, as far
    as it has room.
    """
    (src, dst, offset), (multi, opens), (times, ties) = pairs, wanted, found
    before = within = 0
    for k in range(len(src)):
        u, v, arrival, now, following = src[k], dst[k] + offset, 0, clocks[0, k], clocks[1, k]
        while True:
            is_within = now / rates[k] >= opens
            if is_within and within < len(times):
                times[within], ties[within] = now / rates[k], tie_of(u, v, arrival)
            before, within = before + (not is_within), within + is_within
            if not (multi and following < rates[k]):
                break
            arrival += 1
            now, following = following, following + next_gap(seed, u, v, arrival)
    return before, within


@kernel
def _drop(places: Ints, src: Ints, dst: Ints) -> int:
    """Remove the edges at the ascending positions `places`, and return how many remain."""
    for gone in range(len(places)):
        end = places[gone + 1] if gone + 1 < len(places) else len(src)
        for k in range(places[gone] + 1, end):
            src[word(k - gone - 1)], dst[word(k - gone - 1)] = src[word(k)], dst[word(k)]
    return len(src) - len(places)
