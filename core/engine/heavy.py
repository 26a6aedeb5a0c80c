"""Pairs with a heavy end, decided directly so that time follows the edges and not the arrivals.

Each such pair is an edge with its law's probability, independently. A heavy vertex walks down a
block's ranking. Within a band the weights differ by a quarter at most, so it skips geometric
numbers of vertices at the band's top probability, and keeps those it lands on with the ratio of
their own probability to that one (after Miller and Hagberg, 2011).
"""

import numpy as np

from edgerain.core.engine.stripes import Ends
from edgerain.core.engine.tables import Process, Tables, last_at_most
from edgerain.core.numerics import streams
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import expm1
from edgerain.core.numerics.streams import exponential, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word
from edgerain.core.weights.laws import CHUNG_LU, probability

_DRAWS_AHEAD = 16  # a tile's skips and coins are drawn this many at a time, in vectors


def walk_space(scratch: Scratch, entries: int) -> Floats:
    """For `draw_heavy_pairs`: the skips, the coins, and a bar for each of a hub's landings."""
    return scratch.take("walk", 2 * _DRAWS_AHEAD + entries, np.float64)


@step
def draw_heavy_pairs(
    process: Process, tables: Tables, low: int, high: int, walk: Floats, ends: Ends, used: int
) -> int:
    """Make each pair of a tile that has a heavy end an edge with its law's probability.

    On the diagonal each heavy loop is decided too, at half the rate. Returns the new `used`, which
    passes the end of the arrays if they are too short.
    """
    ahead, bars = walk[: 2 * _DRAWS_AHEAD], walk[2 * _DRAWS_AHEAD :]
    heavy_in_low, draw = tables.heavy_vertices[low], integer(0)
    _draw_ahead(process.seed, low, high, draw, ahead)
    for turn in range(heavy_in_low + (tables.heavy_vertices[high] if low != high else 0)):
        in_low = turn < heavy_in_low
        home, block = (low, high) if in_low else (high, low)
        hub_ends, other_ends = ends if in_low else (ends[1], ends[0])
        hub, weight = _ranked_vertex(tables, home, turn if in_low else turn - heavy_in_low)
        share = weight / process.total
        # Skip the vertices that have had their own turn.
        position = turn + 1 if low == high else 0 if in_low else heavy_in_low
        first = used
        for band in range(tables.block_band[block], tables.band_stop[block]):
            end = tables.band_end[band]
            hazard = _hazard_bound(process.law, share * tables.band_peak[band])
            while position < end:
                # What is left of an exponential is exponential, so it carries over.
                slot = draw & (_DRAWS_AHEAD - 1)
                if ahead[slot] >= (end - position) * hazard:
                    ahead[slot] -= (end - position) * hazard
                    position = end
                    break
                position = min(position + int(ahead[slot] / hazard), end - 1)
                if used >= len(hub_ends):
                    return used + 1
                if not len(tables.run_start):
                    prefetch(tables.ranking, tables.block_run[block] + position)
                bars[word(used - first)] = ahead[_DRAWS_AHEAD + slot] * -expm1(-hazard)
                other_ends[used] = position
                used, position, draw = used + 1, position + 1, draw + 1
                if slot == _DRAWS_AHEAD - 1:
                    _draw_ahead(process.seed, low, high, draw, ahead)
        used = first + _keep_edges(process.law, tables, block, share, bars, other_ends[first:used])
        for k in range(first, used):
            hub_ends[word(k)] = hub
        if low == high:
            coin, _ = random_words(process.seed, streams.HEAVY_LOOP, hub, hub, 0)
            if uniform(coin) < probability(process.law, 0.5 * weight * share):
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
    for k in range(_DRAWS_AHEAD):
        skip, coin = random_words(seed, streams.HEAVY_WALK, low, high, first + k)
        ahead[k], ahead[_DRAWS_AHEAD + k] = exponential(skip), uniform(coin)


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
    law: int, tables: Tables, block: int, share: float, bars: Floats, landings: Ints
) -> int:
    """Keep the landings whose probability passes their bar, as ids. Returns how many they are.

    Looking weights up after the walk lets the cache misses overlap.
    """
    if not len(tables.run_start):
        start = tables.block_run[block]
        for k in range(len(landings)):
            prefetch(tables.weight, start + tables.ranking[start + landings[k]])
    kept = 0
    for k in range(len(landings)):
        landings[word(kept)], weight = _ranked_vertex(tables, block, landings[k])
        kept += int(bars[k] < probability(law, share * weight))
    return kept
