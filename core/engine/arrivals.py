"""The arrivals behind a simple graph's edges.

Given that a pair of rate r is an edge, its first arrival is exponential with rate r cut off at
time 1, and the later ones follow as a Poisson process. Drawing them afterwards, from the pair's
own stream, makes a seed's simple graph, multigraph and snapshots views of one process.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.engine.plan import Plan
from edgerain.core.engine.tables import last_at_most
from edgerain.core.numerics.checksum import mix
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import expm1, log1p
from edgerain.core.numerics.streams import PAIR_TIMES, exponential, random_words, uniform
from edgerain.core.numerics.times import LAST_BEFORE_ONE, rounded
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word
from edgerain.core.values.batch import Batch, Stop

Pairs: TypeAlias = tuple[Ints, Ints, int]  # src, dst, and what turns dst into the tables' ids
_Out: TypeAlias = tuple[Ints, Ints, Floats]  # src, dst and time

_BATCH_EDGES = 2**18


class View(NamedTuple):
    """What to show of the process. The default is the simple graph at time 1."""

    multi: bool = False
    times: bool = False
    until: float = 1.0
    counts: bool = False  # each edge of the simple graph has its arrivals as its weight
    stop: Stop = Stop()


def pair_rates(plan: Plan, edges: Batch, column_offset: int, scratch: Scratch) -> Floats:
    """x y / L for each edge."""
    rates, runs = scratch.take("rates", len(edges), np.float64), plan.tables
    pairs = edges.src, edges.dst, column_offset
    _fill_rates(runs.weight, runs.run_start, plan.rates.total, *pairs, rates)
    return rates


def arrivals(
    edges: Batch, rates: Floats, seed: Word, column_offset: int, view: View, scratch: Scratch
) -> Iterator[Batch]:
    """The edges' arrivals in this view, in batches of bounded size however many there are."""
    pairs = edges.src, edges.dst, column_offset
    clocks = first_clocks(seed, pairs, rates, scratch)
    counts = scratch.take("counts", len(edges) * view.counts, np.float64)
    if view.counts:
        count_arrivals(seed, pairs, rates, clocks, view, counts)
    room = max(len(edges), _BATCH_EDGES)
    src, dst = scratch.take("arrivals", 2 * room).reshape(2, -1)
    time = scratch.take("times", room, np.float64)
    cursor = np.zeros(2, np.int64)
    while True:
        count = _list_arrivals(seed, pairs, rates, clocks, view, cursor, (src, dst, time))
        times = time[: count if view.times else 0]
        yield Batch(src[:count], dst[:count], edges.rows, times, weight=counts[counts > 0])
        if cursor[0] == len(edges):
            return


def first_clocks(seed: Word, pairs: Pairs, rates: Floats, scratch: Scratch) -> Floats:
    clocks = scratch.take("clocks", 2 * len(rates), np.float64).reshape(2, -1)
    _first_two(seed, *pairs, rates, clocks[0], clocks[1])
    return clocks


@inlined
def next_gap(seed: Word, u: int, v: int, arrival: int) -> float:
    """The gap after this arrival, which is not the first, on a clock that runs to the rate."""
    return exponential(random_words(seed, PAIR_TIMES, min(u, v), max(u, v), arrival)[1])


@inlined
def tie_of(u: int, v: int, arrival: int) -> int:
    return integer(mix(mix(mix(word(min(u, v))) + word(max(u, v))) + word(arrival)) >> word(1))


@inlined
def _written(time: float) -> float:
    return min(rounded(time, 0.0), LAST_BEFORE_ONE)


@inlined
def _is_in_time(view: View, time: float, u: int, v: int, arrival: int) -> bool:
    if view.until < 1.0:  # times are rounded down to 22 decimals, which may be coarse beside it
        return max(time, _written(time)) < view.until
    if time == view.stop.time:
        return tie_of(u, v, arrival) <= view.stop.tie
    return not time > view.stop.time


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


@kernel
def _first_two(
    seed: Word, src: Ints, dst: Ints, offset: int, rates: Floats, first: Floats, second: Floats
) -> None:
    """Each edge's first two arrivals, on a clock that runs to its rate r.

    The first is exponential with mean 1, given that it is below r. The gap after it is exponential.
    """
    for k in range(len(src)):
        u, v = src[k], dst[k] + offset
        start, gap = random_words(seed, PAIR_TIMES, min(u, v), max(u, v), 0)
        now = -log1p(uniform(start) * expm1(-rates[k]))
        first[k], second[k] = now, now + exponential(gap)


@kernel
def _list_arrivals(
    seed: Word, pairs: Pairs, rates: Floats, clocks: Floats, view: View, cursor: Ints, out: _Out
) -> int:
    """List each edge's first arrival or, if `multi`, all of them, as far as `until`.

    Gaps are exponential with mean 1 / r, so a pair has Poisson(r) arrivals at uniform times.
    `cursor` (edge, arrival) says where to carry on once the arrays are full.
    """
    (edge_src, edge_dst, offset), (src, dst, time) = pairs, out
    edge, arrival, count = cursor[0], cursor[1], 0
    while edge < len(edge_src) and count < len(src):
        src[count], dst[count] = edge_src[edge], edge_dst[edge]
        u, v, exact = edge_src[edge], edge_dst[edge] + offset, clocks[0, edge] / rates[edge]
        if view.times:
            time[count] = _written(exact)
        in_time = _is_in_time(view, exact, u, v, arrival)
        count += in_time
        if view.multi and in_time and clocks[1, edge] < rates[edge]:
            arrival += 1
            clocks[0, edge] = clocks[1, edge]
            clocks[1, edge] += next_gap(seed, u, v, arrival)
        else:
            edge, arrival = edge + 1, 0
    cursor[0], cursor[1] = edge, arrival
    return count


@kernel
def count_arrivals(
    seed: Word, pairs: Pairs, rates: Floats, clocks: Floats, view: View, counts: Floats
) -> None:
    """Each edge's arrivals that come in time: Poisson(r), given that there is one.

    Unless the view `counts`, only the first is looked at.
    """
    src, dst, offset = pairs
    for k in range(len(src)):
        u, v, arrival, now, following = src[k], dst[k] + offset, 0, clocks[0, k], clocks[1, k]
        while _is_in_time(view, now / rates[k], u, v, arrival):
            arrival += 1
            if not (view.counts and following < rates[k]):
                break
            now, following = following, following + next_gap(seed, u, v, arrival)
        counts[k] = arrival
