"""Pairs with a heavy end, decided directly so that time follows the edges and not the arrivals.

Each such pair is an edge with its law's probability, independently. A heavy vertex walks down a
block's ranking. Within a band the weights differ by a quarter at most, so it skips geometric
numbers of vertices at the band's top probability, and keeps those it lands on with the ratio of
their own probability to that one (after Miller and Hagberg, 2011).
"""

import numpy as np

from edgerain.core.engine.tables import Tables, last_at_most
from edgerain.core.numerics.intrinsics import bits_float, float_bits, prefetch
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import expm1
from edgerain.core.numerics.streams import (
    HEAVY_LOOP,
    HEAVY_WALK,
    exponential,
    random_words,
    uniform,
)
from edgerain.core.values.arrays import Floats, Ints, Word, integer
from edgerain.core.weights.laws import CHUNG_LU, probability

DRAWS_AHEAD = 16  # a tile's skips and coins are drawn this many at a time, in vectors


@step
def draw_heavy_pairs(
    tables: Tables,
    low: int,
    high: int,
    total: float,
    ahead: Floats,
    low_ends: Ints,
    high_ends: Ints,
    used: int,
) -> int:
    """Decide once each pair of a tile that has a heavy end, and on the diagonal each heavy loop.

    Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    heavy_in_low = tables.heavy_vertices[low]
    draw = integer(0)
    _draw_ahead(tables.seed, low, high, draw, ahead)
    for turn in range(heavy_in_low + (tables.heavy_vertices[high] if low != high else 0)):
        in_low = turn < heavy_in_low
        home, block = (low, high) if in_low else (high, low)
        hub_ends, other_ends = (low_ends, high_ends) if in_low else (high_ends, low_ends)
        hub, weight = _ranked_vertex(tables, home, turn if in_low else turn - heavy_in_low)
        share = weight / total
        # Skip the vertices that have had their own turn.
        position = turn + 1 if low == high else 0 if in_low else heavy_in_low
        first = used
        for band in range(tables.block_band[block], tables.band_stop[block]):
            end = tables.band_end[band]
            hazard = _hazard_bound(tables.law, share * tables.band_peak[band])
            while position < end:
                # What is left of an exponential is exponential, so it carries over.
                slot = draw & (DRAWS_AHEAD - 1)
                if ahead[slot] >= (end - position) * hazard:
                    ahead[slot] -= (end - position) * hazard
                    position = end
                    break
                position = min(position + int(ahead[slot] / hazard), end - 1)
                if used >= len(hub_ends):
                    return used + 1
                if not len(tables.run_start):
                    prefetch(tables.ranking, tables.block_run[block] + position)
                bar = ahead[DRAWS_AHEAD + slot] * -expm1(-hazard)
                hub_ends[used], other_ends[used] = float_bits(bar), position
                used, position, draw = used + 1, position + 1, draw + 1
                if slot == DRAWS_AHEAD - 1:
                    _draw_ahead(tables.seed, low, high, draw, ahead)
        used = _keep_edges(tables, hub, share, block, hub_ends, other_ends, first, used)
        if low == high:
            coin, _ = random_words(tables.seed, HEAVY_LOOP, hub, hub, 0)
            if uniform(coin) < probability(tables.law, 0.5 * weight * share):
                if used >= len(hub_ends):
                    return used + 1
                hub_ends[used] = other_ends[used] = hub
                used += 1
    return used


@inlined
def _hazard_bound(law: int, rate: float) -> float:
    """At least -ln(1 - probability), with no logarithm."""
    if law != CHUNG_LU:
        return rate
    return rate / (1.0 - rate) if rate < 1.0 else np.inf


@step
def _draw_ahead(seed: Word, low: int, high: int, first: int, ahead: Floats) -> None:
    for k in range(DRAWS_AHEAD):
        skip, coin = random_words(seed, HEAVY_WALK, low, high, first + k)
        ahead[k], ahead[DRAWS_AHEAD + k] = exponential(skip), uniform(coin)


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


@inlined
def _keep_edges(
    tables: Tables,
    hub: int,
    share: float,
    block: int,
    hub_ends: Ints,
    other_ends: Ints,
    first: int,
    end: int,
) -> int:
    """Turn landings, held as (the bar to pass, position), into edges. Returns where they end.

    Looking weights up after the walk lets the cache misses overlap.
    """
    if not len(tables.run_start):
        start = tables.block_run[block]
        for k in range(first, end):
            prefetch(tables.weight, start + tables.ranking[start + other_ends[k]])
    kept = first
    for k in range(first, end):
        bar = bits_float(hub_ends[k])
        vertex, weight = _ranked_vertex(tables, block, other_ends[k])
        hub_ends[kept], other_ends[kept] = hub, vertex
        kept += int(bar < probability(tables.law, share * weight))
    return kept
