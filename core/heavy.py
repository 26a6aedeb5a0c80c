"""Pairs with a heavy end, decided directly so that time follows the edges and not the arrivals.

Each such pair is an edge with its law's probability, independently. A heavy vertex walks down a
block's ranking, skips a geometric number of vertices at a bound on their probability, and keeps
the one it lands on with the ratio of true to bound (after Miller and Hagberg, 2011).

Functions here return the new `used`, which may pass the end of the arrays they fill.
"""

from edgerain.core.arrays import Ints
from edgerain.core.jit import inlined, step
from edgerain.core.laws import hazard, probability
from edgerain.core.streams import HEAVY_LOOP, HEAVY_WALK, exponential, random_words, uniform
from edgerain.core.tables import Tables, last_at_most, rank_ceiling


@inlined
def _ranked_vertex(tables: Tables, block: int, position: int) -> tuple[int, float]:
    """The id and weight of the vertex at this position of a block's ranking."""
    first = tables.block_run[block]
    if not len(tables.run_start):
        vertex = first + tables.ranking[first + position]
        return vertex, tables.weight[vertex]
    place = last_at_most(tables.ranked_end, first - 1, tables.block_run[block + 1], position) + 1
    run = first + tables.ranking[place]
    return tables.run_start[run + 1] - (tables.ranked_end[place] - position), tables.weight[run]


@step
def _walk(
    tables: Tables,
    hub: int,
    hub_weight: float,
    block: int,
    position: int,
    hub_ends: Ints,
    other_ends: Ints,
    used: int,
) -> int:
    """Decide the pairs of `hub` with a block's vertices from `position` of its ranking on."""
    size = tables.block_start[block + 1] - tables.block_start[block]
    if position >= size:
        return used
    law, share = tables.law, hub_weight / tables.total
    weight = _ranked_vertex(tables, block, position)[1]
    bound, mean_gap, draw = -1.0, 0.0, 0
    while position < size:
        if rank_ceiling(weight) != bound:
            bound = rank_ceiling(weight)
            mean_gap = 1.0 / hazard(law, share * bound)
        skip, coin = random_words(tables.seed, HEAVY_WALK, hub, block, draw)
        draw += 1
        gap = exponential(skip) * mean_gap
        if gap >= size - position:  # compared as a float: it can pass any integer
            break
        position += int(gap)
        vertex, weight = _ranked_vertex(tables, block, position)
        position += 1
        # The laws are concave, so the ratio of weights is a floor that settles most coins.
        u = uniform(coin)
        if u * bound < weight or u * probability(law, share * bound) < probability(
            law, share * weight
        ):
            if used < len(hub_ends):
                hub_ends[used], other_ends[used] = hub, vertex
            used += 1
    return used


@step
def draw_heavy_pairs(
    tables: Tables, low: int, high: int, low_ends: Ints, high_ends: Ints, used: int
) -> int:
    """Decide once each pair of a tile that has a heavy end, and on the diagonal each heavy loop."""
    heavy_in_low = tables.heavy_vertices[low]
    for position in range(heavy_in_low):
        hub, weight = _ranked_vertex(tables, low, position)
        start = position + 1 if low == high else 0
        used = _walk(tables, hub, weight, high, start, low_ends, high_ends, used)
        if low == high:
            coin, _ = random_words(tables.seed, HEAVY_LOOP, hub, hub, 0)
            if uniform(coin) < probability(tables.law, 0.5 * weight * (weight / tables.total)):
                if used < len(low_ends):
                    low_ends[used] = high_ends[used] = hub
                used += 1
    if low != high:
        for position in range(tables.heavy_vertices[high]):
            hub, weight = _ranked_vertex(tables, high, position)
            used = _walk(tables, hub, weight, low, heavy_in_low, high_ends, low_ends, used)
    return used
