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
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.portable import expm1, log1p
from edgerain.core.numerics.streams import PAIR_TIMES, exponential, random_words, uniform
from edgerain.core.numerics.times import LAST_BEFORE_ONE, rounded
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, word
from edgerain.core.values.batch import Batch

_Pairs: TypeAlias = tuple[Ints, Ints, int]  # src, dst, and what turns dst into the tables' ids
_Out: TypeAlias = tuple[Ints, Ints, Floats]  # src, dst and time

_BATCH_EDGES = 2**18


class View(NamedTuple):
    """What to show of the process. The default is the simple graph at time 1."""

    multi: bool = False
    times: bool = False
    until: float = 1.0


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
    clocks = scratch.take("clocks", 2 * len(edges), np.float64).reshape(2, -1)
    pairs = edges.src, edges.dst, column_offset
    _first_two(seed, *pairs, rates, clocks[0], clocks[1])
    room = max(len(edges), _BATCH_EDGES)
    src, dst = scratch.take("arrivals", 2 * room).reshape(2, -1)
    time = scratch.take("times", room, np.float64)
    cursor = np.zeros(2, np.int64)
    while True:
        count = _list_arrivals(seed, pairs, rates, clocks, view, cursor, (src, dst, time))
        yield Batch(src[:count], dst[:count], edges.rows, time[: count if view.times else 0])
        if cursor[0] == len(edges):
            return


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
    seed: Word, pairs: _Pairs, rates: Floats, clocks: Floats, view: View, cursor: Ints, out: _Out
) -> int:
    """List each edge's first arrival or, if `multi`, all of them, as far as `until`.

    Gaps are exponential with mean 1 / r, so a pair has Poisson(r) arrivals at uniform times.
    `cursor` (edge, arrival) says where to carry on once the arrays are full.
    """
    (edge_src, edge_dst, offset), (multi, times, until), (src, dst, time) = pairs, view, out
    edge, arrival, count = cursor[0], cursor[1], 0
    while edge < len(edge_src) and count < len(src):
        src[count], dst[count] = edge_src[edge], edge_dst[edge]
        in_time = True
        if times or until < 1.0:
            exact = clocks[0, edge] / rates[edge]
            time[count] = min(rounded(exact, 0.0), LAST_BEFORE_ONE)
            # Times are rounded down to 22 decimals, which may be coarse beside `until`.
            in_time = until == 1.0 or max(exact, time[count]) < until
        count += in_time
        if multi and in_time and clocks[1, edge] < rates[edge]:
            arrival += 1
            u, v = edge_src[edge], edge_dst[edge] + offset
            _, gap = random_words(seed, PAIR_TIMES, min(u, v), max(u, v), arrival)
            clocks[0, edge] = clocks[1, edge]
            clocks[1, edge] += exponential(gap)
        else:
            edge, arrival = edge + 1, 0
    cursor[0], cursor[1] = edge, arrival
    return count
