"""The sampler of contacts: each pair meets at the times of a Poisson process of rate x y / L.

Here x and y are the two weights, and L is the sum of all. All pairs together form one Poisson
process, whose events are called arrivals, and the two ends of each arrival come from alias tables.
The process has no memory, so each span of time can be drawn by a thread of its own, and a longer
duration only adds contacts to those of a shorter one.
"""

import math
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple, Self

import numpy as np

from edgerain.core.engine.light import vertex_in_run
from edgerain.core.numerics import streams
from edgerain.core.numerics.alias import build_alias, pick, slot_of
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import kernel, step
from edgerain.core.numerics.streams import Stream, exponential, fill_words, uniform
from edgerain.core.numerics.times import rounded
from edgerain.core.values.arrays import Floats, Ints, Scratch, Words, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

SPAN_ARRIVALS = 2**17
_AT_ONCE = 512
_NO_HUB = -1


class Clock(NamedTuple):
    """The settings that decide when contacts begin and end, and how those times are written."""

    duration: float
    ticks: float = 0.0  # the ticks in a unit of time, or 0 for times that are not whole
    fixed_life: float = 0.0
    mean_life: float = 0.0  # the mean of the exponential part of a lifetime
    ends: bool = False  # whether the time at which a contact ends is written


class EndTable(NamedTuple):
    """The table from which one end of every contact is drawn, in proportion to its weight."""

    alias: Words
    run_start: Ints  # empty where every run is one vertex
    first_id: int


class Ends(NamedTuple):
    """The tables and the settings from which both ends of a contact are drawn.

    If loops are not wanted, drawing and dropping those of one very heavy vertex, the hub, could
    take nearly all the time. So the hub is left out of the tables. It replaces one end of a contact
    instead, with the probabilities that are given here.
    """

    tails: EndTable
    heads: EndTable
    hub: int  # the hub's id, or `_NO_HUB`
    hub_tail_share: float  # the probability that the hub is an arrival's first end
    hub_either_share: float  # the probability that it is either end
    ordered: bool  # whether the graph is directed; if not, the lower end is put first
    keep_loops: bool


class EventsSampler:
    """A sampler of contacts, sorted by time. Loops are kept only if `multi`.

    Each stripe, which is one thread's unit of work, is a span of time in which `span` contacts are
    expected, counting any loops that are then dropped.
    """

    def __init__(
        self, rates: Rates, seed: int, clock: Clock, multi: bool, span: int = SPAN_ARRIVALS
    ) -> None:
        self._seed, self._clock, self._span = word(seed), clock, span
        out, into = rates.sides[0], rates.sides[-1]
        hub_run = _NO_HUB if multi else _run_of_loop_hub(rates)
        tails, tail_weight = _end_table(out, hub_run, 0)
        heads, head_weight = tails, tail_weight
        if len(rates.sides) == 2:
            heads, head_weight = _end_table(into, hub_run, out.vertices * rates.bipartite)
        as_tail = as_head = 0.0
        if hub_run != _NO_HUB:
            as_tail = out.values[hub_run] * (head_weight / rates.total)
            as_head = into.values[hub_run] * (tail_weight / rates.total)
        both_ways = as_tail + as_head + tail_weight * (head_weight / rates.total)
        self._rate = float(both_ways) * len(rates.sides) / 2
        hub = _NO_HUB if hub_run == _NO_HUB else out.first_vertex(hub_run)
        shares = (float(part / (both_ways or 1.0)) for part in (as_tail, as_tail + as_head))
        self._ends = Ends(tails, heads, hub, next(shares), next(shares), rates.directed, multi)

    @property
    def stripes(self) -> int:
        return math.ceil(self._clock.duration * self._rate / self._span)

    def with_seed(self, seed: int) -> Self:
        """Return a sampler for another seed, which shares this one's tables."""
        other = copy(self)
        other._seed = word(seed)
        return other

    def fingerprint(self) -> str:
        tails, heads = self._ends[:2]
        return fingerprint(np.array([self._rate]), *tails[:2], *heads[:2])

    def stripe_sizes(self) -> None:
        return None

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch]:
        stream = self._seed, stripe >> 44 & (2**44 - 1), stripe & (2**44 - 1)
        span = float(stripe * self._span), float(self._span), self._rate
        words = scratch.take("words", 2 * _AT_ONCE, np.uint64).reshape(2, -1)
        room, count = self._span + self._span // 8 + _AT_ONCE, None
        while count is None or count > room - _AT_ONCE:
            room *= 1 if count is None else 2
            times = scratch.take("times", 2 * room, np.float64).reshape(2, -1)
            count = _draw_times(stream, span, self._clock, words, times)
        ids = scratch.take("ends", 2 * count).reshape(2, -1)
        kept = _draw_ends(stream, self._ends, words, ids, times)
        columns = list(times[: 2 if self._clock.ends else 1, :kept])
        yield Batch.with_values(ids[0, :kept], ids[1, :kept], columns)


def contact_rate(rates: Rates, multi: bool) -> float:
    """Return the expected number of contacts in a unit of time. Loops count only if `multi`.

    The loops are not subtracted from a total, since they may be nearly all of it.
    """
    if multi or rates.bipartite:
        return rates.arrivals
    return rates.over_pairs(rates.sides[0].values * (weight_of_others(rates) / rates.total))


def weight_of_others(rates: Rates, side: int = 0) -> Floats:
    """Return the total weight of the vertices that a vertex can meet, which excludes itself.

    The result has an item for each of `rates.sides[side].values`. In a directed or bipartite graph,
    `side` chooses one of the two lists of weights, and the partners' weights come from the other.
    """
    partners = rates.sides[-1 - side]
    if rates.bipartite:
        return np.full(len(rates.sides[side].values), partners.total)
    others = partners.total - partners.values
    if partners.largest > partners.total / 2:
        is_top = partners.values == partners.largest
        others[is_top] = partners.sum_over_vertices(np.where(is_top, 0.0, partners.values))
    return others


def _run_of_loop_hub(rates: Rates) -> int:
    """Find a vertex so heavy that its loops would be over a quarter of all contacts.

    Return the index of its weight in the weights' `values`, or `_NO_HUB` if there is none. Without
    that vertex, at most half of all contacts are loops.
    """
    if rates.bipartite:
        return _NO_HUB
    shares = (rates.sides[0].values / rates.total) * (rates.sides[-1].values / rates.total)
    return int(shares.argmax()) if shares.max() > 0.2501 else _NO_HUB


def _end_table(weights: Weights, left_out: int, first_id: int) -> tuple[EndTable, float]:
    """Return the table that draws a vertex by its weight, and the total weight in that table.

    `left_out` is the index in `weights.values` of a vertex to leave out, or `_NO_HUB`. `first_id`
    is the id of the first vertex.
    """
    masses = weights.values if weights.counts is None else weights.values * weights.counts
    if left_out != _NO_HUB:
        masses = np.where(np.arange(len(masses)) == left_out, 0.0, masses)
    alias = np.empty(len(masses), np.uint64)
    total = build_alias(masses, alias, np.empty(len(masses), np.int64))
    run_start = np.empty(0, np.int64) if weights.counts is None else weights.starts()
    return EndTable(alias, run_start, first_id), total


@kernel
def _draw_times(
    stream: Stream, span: tuple[float, float, float], clock: Clock, words: Words, times: Floats
) -> int:
    """Draw the times of a Poisson process over one span of time, and return how many there are.

    `span` holds the expected number of contacts before the span, that within it, and that in a unit
    of time. Gaps are exponential. A contact lasts for a fixed time plus an exponential one. The two
    rows of `times` get the starts and the ends, and drawing stops early if they are full. `words`
    is work space for random numbers.
    """
    (seed, a, b), (before, length, rate), time, end = stream, span, times[0], times[1]
    count, elapsed, ended = 0, 0.0, False
    while not ended and count + _AT_ONCE <= len(time):
        fill_words(seed, streams.EVENT_TIMES, a, b, count, words[0], words[1])
        now, until = time[count : count + _AT_ONCE], end[count : count + _AT_ONCE]
        for k in range(_AT_ONCE):
            now[k] = exponential(words[0, k])
        for k in range(_AT_ONCE if clock.ends else 0):
            until[k] = clock.fixed_life + clock.mean_life * exponential(words[1, k])
        for k in range(_AT_ONCE):
            elapsed += now[k]
            exact = (before + elapsed) / rate
            ended = elapsed >= length or exact >= clock.duration
            if ended:
                break
            if clock.ticks:
                now[k] = np.floor(exact * clock.ticks)
                until[k] = np.floor(exact * clock.ticks + until[k] * clock.ticks)
            else:
                now[k] = rounded(exact, 0.0)
                until[k] = rounded(now[k] + until[k], 0.5) if clock.ends else 0.0
            count += 1
    return count


@kernel
def _draw_ends(stream: Stream, ends: Ends, words: Words, ids: Ints, times: Floats) -> int:
    """Draw two independent ends for each contact, each vertex in proportion to its weight.

    The ends go into the two rows of `ids`. Loops are then removed from `ids` and `times`, unless
    `ends.keep_loops` is set. Returns how many contacts are left. `words` is work space for random
    numbers.
    """
    (seed, a, b), src, dst, time, end = stream, ids[0], ids[1], times[0], times[1]
    tails, heads, kept = ends.tails, ends.heads, 0
    for first in range(0, len(src), _AT_ONCE):
        u, v = src[first : first + _AT_ONCE], dst[first : first + _AT_ONCE]
        fill_words(seed, streams.EVENT_RUNS, a, b, first, words[0], words[1])
        _pick_runs(tails.alias, words[0], u)
        _pick_runs(heads.alias, words[1], v)
        if len(tails.run_start) or len(heads.run_start):
            fill_words(seed, streams.EVENT_OFFSETS, a, b, first, words[0], words[1])
            for k in range(len(u) if len(tails.run_start) else 0):
                u[k] = vertex_in_run(tails.run_start, u[k], words[0, k])
            for k in range(len(v) if len(heads.run_start) else 0):
                v[k] = vertex_in_run(heads.run_start, v[k], words[1, k])
        if ends.hub != _NO_HUB:
            fill_words(seed, streams.EVENT_HUB, a, b, first, words[0], words[1])
            for k in range(len(u)):
                if uniform(words[0, k]) < ends.hub_tail_share:
                    u[k] = ends.hub
                elif uniform(words[0, k]) < ends.hub_either_share:
                    v[k] = ends.hub
        for k in range(len(u)):
            tail, head = u[k], v[k] + heads.first_id
            src[kept] = tail if ends.ordered else min(tail, head)
            dst[kept] = head if ends.ordered else max(tail, head)
            time[kept], end[kept] = time[first + k], end[first + k]
            kept += (tail != head) | ends.keep_loops
    return kept


@step
def _pick_runs(alias: Words, words: Words, runs: Ints) -> None:
    """Fill `runs` with indexes drawn from the alias table, one for each random word in `words`."""
    for k in range(len(runs)):
        prefetch(alias, slot_of(len(alias), words[min(k + 32, len(runs) - 1)]))
        runs[k] = pick(alias, 0, len(alias), words[k])
