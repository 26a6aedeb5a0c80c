"""The arrivals behind a simple graph's edges: their times, their repeats and their counts.

Each pair of vertices has a Poisson process of rate r = x y / L, which runs from time 0 to time 1.
Its events are called arrivals, and a pair with at least one is an edge.

Given that a pair is an edge, its first arrival is exponential with rate r, conditioned to come
before time 1, and the later ones follow as a Poisson process. They are drawn after the edges, from
the pair's own random stream. So a seed's simple graph, multigraph and snapshots are views of one
process.

A pair's clock reads r t at the time t, so that the gaps between its arrivals have mean 1.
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

# The arrays src and dst, and an offset that is added to dst. The offset is 0 unless the graph is
# directed, in which case the tables number the targets after all the sources.
Pairs: TypeAlias = tuple[Ints, Ints, int]
_Out: TypeAlias = tuple[Ints, Ints, Floats]  # src, dst and time

_BATCH_EDGES = 2**18


class View(NamedTuple):
    """The settings that say which arrivals a sampler lists, and with which columns.

    An arrival is one random draw of a pair, at a time between 0 and 1. The default lists each pair
    that has any arrival once, which gives the simple graph.
    """

    multi: bool = False  # every arrival is listed, loops too, and not only each pair's first
    times: bool = False  # each arrival is listed with its time
    until: float = 1.0  # arrivals from this time on are left out
    counts: bool = False  # each edge of the simple graph has its arrivals as its weight
    stop: Stop = Stop()  # arrivals after this one are left out


def pair_rates(plan: Plan, edges: Batch, column_offset: int, scratch: Scratch) -> Floats:
    """Return each edge's rate x y / L, from its ends' weights, in a buffer of `scratch`.

    `column_offset` is added to an edge's second end to look up its weight. It is 0 unless the graph
    is directed, in which case `plan` stores the in-weights after the out-weights.
    """
    rates, runs = scratch.take("rates", len(edges), np.float64), plan.tables
    pairs = edges.src, edges.dst, column_offset
    _fill_rates(runs.weight, runs.run_start, plan.rates.total, *pairs, rates)
    return rates


def arrivals(
    edges: Batch, rates: Floats, seed: Word, column_offset: int, view: View, scratch: Scratch
) -> Iterator[Batch]:
    """Draw the times and repeats of a simple graph's edges, and yield those that `view` asks for.

    Edge k gets the arrivals of a Poisson process of rate `rates[k]` on the times 0 to 1, given that
    there is at least one. Its random stream is selected by `seed` and its ends, with
    `column_offset` added to the second. The batches have a bounded size, however many arrivals
    there are.
    """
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
    """Draw the times of each edge's first two arrivals, multiplied by its rate, as two rows.

    The arrivals are those of a Poisson process, given that the first comes before time 1. The
    second may come later than that. `pairs` is `src`, `dst` and an offset that is added to `dst`.
    """
    clocks = scratch.take("clocks", 2 * len(rates), np.float64).reshape(2, -1)
    _first_two(seed, *pairs, rates, clocks[0], clocks[1])
    return clocks


@inlined
def next_gap(seed: Word, u: int, v: int, arrival: int) -> float:
    """Draw the gap after event number `arrival` of the pair (u, v)'s Poisson process.

    The gap is exponential with mean 1, and dividing it by the pair's rate gives a time. Events
    count from 0, but `arrival` must be 1 or more, since `_first_two` draws the first gap.
    """
    return exponential(random_words(seed, PAIR_TIMES, min(u, v), max(u, v), arrival)[1])


@inlined
def tie_of(u: int, v: int, arrival: int) -> int:
    """Return a hash of draw number `arrival` of the pair (u, v), to break ties in time."""
    return integer(mix(mix(mix(word(min(u, v))) + word(max(u, v))) + word(arrival)) >> word(1))


@inlined
def _written(time: float) -> float:
    """Round a time down to the 15 significant digits that a file holds, and keep it below 1."""
    return min(rounded(time, 0.0), LAST_BEFORE_ONE)


@inlined
def _is_in_time(view: View, time: float, u: int, v: int, arrival: int) -> bool:
    """Return whether draw number `arrival` of the pair (u, v), at `time`, is early enough to keep.

    If `view.until` is below 1, the draw must come before it. Otherwise it must not come after
    `view.stop`.
    """
    if view.until < 1.0:
        # The exact time counts too, since `until` may be finer than the 22 decimals of a file.
        return max(time, _written(time)) < view.until
    if time == view.stop.time:
        return tie_of(u, v, arrival) <= view.stop.tie
    return not time > view.stop.time


@kernel
def _fill_rates(
    weight: Floats, run_start: Ints, total: float, src: Ints, dst: Ints, offset: int, rates: Floats
) -> None:
    """Fill `rates` with x y / `total` for each pair's weights x and y, or half of it for a loop.

    The vertices from `run_start[i]` up to the next start have the weight `weight[i]`. If
    `run_start` is empty, `weight` has an item for each vertex. `offset` is added to `dst`. The
    result rounds alike whichever end comes first.
    """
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
    """Draw the first two times of each edge's Poisson process, multiplied by its rate r.

    `first[k]` is exponential with mean 1, given that it is below r, because an edge has arrived by
    time 1. `second[k]` is that plus another exponential with mean 1. `offset` is added to `dst`.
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
    """Write each edge's first arrival into `out`, or all if `view.multi`, and return how many.

    The arrivals are a Poisson process of the edge's rate r on the times 0 to 1, so the gaps are
    exponential with mean 1 / r. Those that come too late for the view are left out. `clocks` has r
    times the time of each edge's next two arrivals, and is advanced. `cursor` holds the edge and
    the arrival at which the next call is to carry on, once the arrays of `out` are full.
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
    """Fill `counts` with how often each edge is drawn before the view's `until` or `stop`.

    The draws, or arrivals, are a Poisson process of the edge's rate r, which ends at time 1. By
    then the count is Poisson(r), given that it is not 0. `clocks` has r times the time of the first
    two. Unless `view.counts` is set, only the first is looked at, so the count is 0 or 1.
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
