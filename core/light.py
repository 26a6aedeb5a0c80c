"""Arrivals between light vertices.

Blocks a < b get Poisson(W_a W_b / L) arrivals, and a block with itself half of that, where W is a
block's light weight. Each end comes from its block's alias table, so a pair of rate r gets
Poisson(r) arrivals and a loop Poisson(r / 2), all independent.

A tile holds too few arrivals for a vector loop, so they wait in a queue that is drawn at once.
"""

from edgerain.core.alias import pick, slot_of
from edgerain.core.arrays import Ints, Word, word
from edgerain.core.intrinsics import prefetch
from edgerain.core.jit import inlined, step
from edgerain.core.laws import hazard
from edgerain.core.poisson import poisson
from edgerain.core.streams import (
    EXTRA_ARRIVALS,
    EXTRA_COUNT,
    TILE_OFFSETS,
    TILE_RUNS,
    random_words,
    uniform,
)
from edgerain.core.tables import Tables

# The queue's five rows: each arrival's column block, its number within its tile, its place in the
# output, and the random words for its two ends. Together they fit the first-level cache.
QUEUE_ROWS, QUEUE_LENGTH = 5, 512
_LOOK_AHEAD = 32  # arrivals between fetching an entry and using it


@inlined
def tile_rate(tables: Tables, low: int, high: int) -> float:
    """The rates of a tile's light pairs, added up."""
    rate: float = tables.light_weight[low] * (tables.light_weight[high] / tables.total)
    return 0.5 * rate if low == high else rate


@inlined
def hazard_bounds(tables: Tables, low: int, high: int) -> tuple[float, float]:
    """The least and the most that hazard(r) / r can be for a tile's light pairs.

    That ratio starts at 1 and is monotone, so the largest rate gives the other bound.
    """
    peak = tables.light_peak[low] * (tables.light_peak[high] / tables.total)
    ratio = hazard(tables.law, peak) / peak if peak > 0.0 else 1.0
    return (ratio, 1.0) if ratio < 1.0 else (1.0, ratio)


@step
def _fill_words(seed: Word, purpose: Word, block: int, queue: Ints, length: int) -> None:
    """The first word goes to the lower block, so a tile and its transpose have the same edges."""
    others, numbers, row_words, column_words = queue[0], queue[1], queue[3], queue[4]
    for k in range(length):
        other = others[k]
        transposed = other < block
        low, high = (other if transposed else block), (block if transposed else other)
        first, second = random_words(seed, purpose, low, high, numbers[k])
        row_words[k] = second if transposed else first
        column_words[k] = first if transposed else second


@inlined
def vertex_in_run(run_start: Ints, run: int, bits: Word) -> int:
    first = run_start[word(run)]
    return int(first + slot_of(run_start[word(run + 1)] - first, bits))


@inlined
def _are_single_runs(block_run: Ints, first: int, last: int) -> bool:
    return bool(block_run[last + 1] - block_run[first] == last + 1 - first)


@step
def draw_queue(tables: Tables, block: int, queue: Ints, length: int, src: Ints, dst: Ints) -> None:
    """Draw both ends of each waiting arrival: a run by alias, then a vertex of that run."""
    others, places, row_words, column_words = queue[0], queue[2], queue[3], queue[4]
    alias, block_run = tables.alias, tables.block_run
    row_first, row_size = block_run[block], block_run[block + 1] - block_run[block]
    if length and row_size == 1 and _are_single_runs(block_run, others[0], others[length - 1]):
        for k in range(length):
            src[word(places[k])], dst[word(places[k])] = row_first, block_run[word(others[k])]
    else:
        _fill_words(tables.seed, TILE_RUNS, block, queue, length)
        for k in range(-_LOOK_AHEAD, length):
            if k + _LOOK_AHEAD < length:
                soon = word(k + _LOOK_AHEAD)
                first, end = block_run[word(others[soon])], block_run[word(others[soon] + 1)]
                prefetch(alias, first + slot_of(end - first, word(column_words[soon])))
            if k >= 0:
                now = word(k)
                first, end = block_run[word(others[now])], block_run[word(others[now] + 1)]
                src[word(places[now])] = pick(alias, row_first, row_size, word(row_words[now]))
                dst[word(places[now])] = pick(alias, first, end - first, word(column_words[now]))
    if len(tables.run_start):
        _fill_words(tables.seed, TILE_OFFSETS, block, queue, length)
        for k in range(length):
            place = word(places[k])
            src[place] = vertex_in_run(tables.run_start, src[place], word(row_words[k]))
            dst[place] = vertex_in_run(tables.run_start, dst[place], word(column_words[k]))


@step
def draw_extra_arrivals(
    tables: Tables, low: int, high: int, low_ends: Ints, high_ends: Ints, used: int
) -> int:
    """Top up a tile, drawn at its least hazard ratio, to each pair's own hazard.

    Arrivals come at the rate (most - least) r, and are kept with the probability that leaves
    hazard(r) - least r. Returns the new `used`, which may pass the arrays' end.
    """
    least, most = hazard_bounds(tables, low, high)
    seed, block_run = tables.seed, tables.block_run
    count = poisson(tile_rate(tables, low, high) * (most - least), seed, EXTRA_COUNT, low, high)
    for arrival in range(count):
        first, second = random_words(seed, EXTRA_ARRIVALS, low, high, 3 * arrival)
        u = pick(tables.alias, block_run[low], block_run[low + 1] - block_run[low], first)
        coin, _ = random_words(seed, EXTRA_ARRIVALS, low, high, 3 * arrival + 1)
        # A rising ratio is convex, so one end alone turns most arrivals down.
        if most > 1.0 and uniform(coin) * tables.light_peak[low] > tables.weight[u]:
            continue
        v = pick(tables.alias, block_run[high], block_run[high + 1] - block_run[high], second)
        rate = tables.weight[u] * (tables.weight[v] / tables.total)
        if uniform(coin) * (most - least) * rate >= hazard(tables.law, rate) - least * rate:
            continue
        if len(tables.run_start):
            first, second = random_words(seed, EXTRA_ARRIVALS, low, high, 3 * arrival + 2)
            u = vertex_in_run(tables.run_start, u, first)
            v = vertex_in_run(tables.run_start, v, second)
        if used < len(low_ends):
            low_ends[used], high_ends[used] = u, v
        used += 1
    return used
