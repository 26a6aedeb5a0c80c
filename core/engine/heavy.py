"""The drawing of pairs that have a heavy end: a vertex whose weight reaches a threshold.

Drawing random pairs by weight would repeat these pairs many times. So each is decided directly, and
the time is proportional to the number of edges. Each is an edge with the model's probability,
independently.

The method follows Miller and Hagberg (2011). A heavy vertex, called the hub here, walks along the
ranking of a block, or range of ids, which lists that block's vertices in bands of descending weight
(see `tables.py`). The weights in a band differ by a quarter at most, so one bound q is close to all
of the band's edge probabilities. The hub skips geometric numbers of vertices, which makes each
vertex a candidate with probability q. It keeps a candidate of edge probability p with probability p
/ q.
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

_DRAWS_AHEAD = 16  # Random numbers are drawn for this many candidates at once, in vectors.


def walk_space(scratch: Scratch, entries: int) -> Floats:
    """Return the work space that `draw_heavy_pairs` needs for output arrays of `entries` items.

    It holds the random numbers that are drawn ahead, and a threshold for each candidate neighbour
    of one heavy vertex.
    """
    return scratch.take("walk", 2 * _DRAWS_AHEAD + entries, np.float64)


@step
def draw_heavy_pairs(
    process: Process, tables: Tables, low: int, high: int, walk: Floats, ends: Ends, used: int
) -> int:
    """Draw the edges that have a heavy end between two ranges of ids, blocks `low` and `high`.

    A vertex is heavy if its weight is at least `tables.heavy_from`. Each such pair becomes an edge
    independently, with the probability that `process.law` gives its rate x y / L. If the two blocks
    are the same, each heavy vertex's loop is decided too, at half the rate.

    The edges are appended to `ends`, the arrays for the ends in `low` and in `high`, which already
    have `used` items. `walk` is work space from `walk_space`. Returns the new number of items,
    which exceeds the arrays' length if they are too short.
    """
    ahead, thresholds = walk[: 2 * _DRAWS_AHEAD], walk[2 * _DRAWS_AHEAD :]
    heavy_in_low, draw = tables.heavy_vertices[low], integer(0)
    _draw_ahead(process.seed, low, high, draw, ahead)
    for turn in range(heavy_in_low + (tables.heavy_vertices[high] if low != high else 0)):
        in_low = turn < heavy_in_low
        hub_block, block = (low, high) if in_low else (high, low)
        hub_ends, other_ends = ends if in_low else (ends[1], ends[0])
        hub, weight = _ranked_vertex(tables, hub_block, turn if in_low else turn - heavy_in_low)
        share = weight / process.total
        # Heavy vertices come first in a ranking. Those that have been the hub already are skipped,
        # since their pairs with this hub are decided.
        position = turn + 1 if low == high else 0 if in_low else heavy_in_low
        first = used
        for band in range(tables.block_band[block], tables.band_stop[block]):
            end = tables.band_end[band]
            hazard = _hazard_bound(process.law, share * tables.band_peak[band])
            while position < end:
                # Each vertex that is skipped uses up `hazard` of an exponential number. What is
                # left at the end of a band is again exponential, so it serves for the next band.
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
                thresholds[word(used - first)] = ahead[_DRAWS_AHEAD + slot] * -expm1(-hazard)
                other_ends[used] = position
                used, position, draw = used + 1, position + 1, draw + 1
                if slot == _DRAWS_AHEAD - 1:
                    _draw_ahead(process.seed, low, high, draw, ahead)
        used = first + _keep_edges(
            process.law, tables, block, share, thresholds, other_ends[first:used]
        )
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
    """Return an upper bound on -ln(1 - p), where p is the edge probability of a pair at this rate.

    `law` is a constant from `laws.py`, which selects the formula for p. The bound needs no
    logarithm.
    """
    if law != CHUNG_LU:
        return rate
    return rate / (1.0 - rate) if rate < 1.0 else np.inf


@step
def _draw_ahead(seed: Word, low: int, high: int, first: int, ahead: Floats) -> None:
    """Fill `ahead` with the random numbers for the next candidate edges, from number `first` on.

    The first half gets exponential numbers with mean 1, which decide how many vertices are skipped.
    The second half gets uniform numbers, which decide whether the candidates are kept. `low` and
    `high` number the two ranges of ids, and select the random stream.
    """
    for k in range(_DRAWS_AHEAD):
        skip, coin = random_words(seed, streams.HEAVY_WALK, low, high, first + k)
        ahead[k], ahead[_DRAWS_AHEAD + k] = exponential(skip), uniform(coin)


@inlined
def _ranked_vertex(tables: Tables, block: int, position: int) -> tuple[int, float]:
    """Return the id and the weight of the vertex at `position` in a block's ranking.

    A block is a range of ids, and its ranking lists its vertices in roughly descending weight.
    """
    first = tables.block_run[block]
    if not len(tables.run_start):
        vertex = first + tables.ranking[first + position]
        return vertex, tables.weight[vertex]
    place = last_at_most(tables.ranked_end, first - 1, tables.block_run[block + 1], position) + 1
    run = first + tables.ranking[place]
    return tables.run_start[run + 1] - (tables.ranked_end[place] - position), tables.weight[run]


@inlined
def _keep_edges(
    law: int, tables: Tables, block: int, share: float, thresholds: Floats, candidates: Ints
) -> int:
    """Keep the candidates whose edge probability exceeds their threshold, and return how many.

    `candidates` holds possible neighbours of one hub, as positions in the ranking by weight of
    `block`, a range of ids. The ids of those that are kept replace its first items. A candidate of
    weight y has the rate `share` times y, and `law` selects the formula for its probability. The
    weights are looked up here, after all the candidates are chosen, so that their cache misses
    overlap.
    """
    if not len(tables.run_start):
        start = tables.block_run[block]
        for k in range(len(candidates)):
            prefetch(tables.weight, start + tables.ranking[start + candidates[k]])
    kept = 0
    for k in range(len(candidates)):
        candidates[word(kept)], weight = _ranked_vertex(tables, block, candidates[k])
        kept += int(thresholds[k] < probability(law, share * weight))
    return kept
