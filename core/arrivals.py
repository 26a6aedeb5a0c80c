"""The arrivals behind a simple graph's edges.

Given that a pair of rate r is an edge, its first arrival is exponential with rate r cut off at
time 1, and the later ones follow as a Poisson process. Drawing them afterwards, from the pair's
own stream, makes a seed's simple graph the projection of its multigraph.
"""

from collections.abc import Iterator

import numpy as np

from edgerain.core.arrays import Floats, Ints, Scratch
from edgerain.core.batch import Batch
from edgerain.core.jit import inlined, kernel
from edgerain.core.portable import expm1, log1p
from edgerain.core.streams import PAIR_TIMES, exponential, random_words, uniform
from edgerain.core.tables import Tables, last_at_most

_LONGEST_BATCH = 2**19


def with_repeats(
    edges: Batch, tables: Tables, column_offset: int, scratch: Scratch
) -> Iterator[Batch]:
    """Each edge once for every arrival, in batches of bounded size however many there are."""
    src, dst = scratch.take("arrivals", 2 * _LONGEST_BATCH).reshape(2, -1)
    cursor, clock = np.zeros(2, np.int64), np.zeros(1)
    while cursor[0] < len(edges):
        count = _repeat(tables, edges.src, edges.dst, column_offset, cursor, clock, src, dst)
        yield Batch(src[:count], dst[:count])


@inlined
def _weight_of(tables: Tables, vertex: int) -> float:
    runs = len(tables.run_start) - 1
    run = last_at_most(tables.run_start, 0, runs, vertex) if runs > 0 else vertex
    return float(tables.weight[run])


@kernel
def _repeat(
    tables: Tables,
    edge_src: Ints,
    edge_dst: Ints,
    column_offset: int,
    cursor: Ints,
    clock: Floats,
    src: Ints,
    dst: Ints,
) -> int:
    """Fill `src` and `dst`. `cursor` (edge, arrival) and `clock` say where to carry on.

    The clock runs to r rather than to 1, so that gaps have mean 1.
    """
    edge, arrival, now, count = cursor[0], cursor[1], clock[0], 0
    while edge < len(edge_src) and count < len(src):
        u, v = edge_src[edge], edge_dst[edge] + column_offset
        low, high = min(u, v), max(u, v)
        rate = _weight_of(tables, low) * (_weight_of(tables, high) / tables.total)
        if low == high:
            rate *= 0.5
        finished = False
        while count < len(src) and not finished:
            start, gap = random_words(tables.seed, PAIR_TIMES, low, high, arrival)
            if arrival == 0:
                now = -log1p(uniform(start) * expm1(-rate))
            src[count], dst[count] = u, edge_dst[edge]
            count += 1
            arrival += 1
            now += exponential(gap)
            finished = now > rate
        if finished:
            edge, arrival = edge + 1, 0
    cursor[0], cursor[1], clock[0] = edge, arrival, now
    return count
