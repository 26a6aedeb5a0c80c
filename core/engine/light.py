"""Arrivals between light vertices.

Blocks a < b get Poisson(W_a W_b / L) arrivals, and a block with itself half of that, where W is a
block's light weight. Each end comes from its block's alias table, so a pair of rate r gets
Poisson(r) arrivals and a loop Poisson(r / 2), all independent.

A tile holds too few arrivals for a vector loop, so they wait in a queue that is drawn at once.
"""

from edgerain.core.engine.stripes import Ends
from edgerain.core.engine.tables import Process, Tables
from edgerain.core.numerics import streams
from edgerain.core.numerics.alias import pick, settle, short_slot_of, slot_of
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.poisson import poisson
from edgerain.core.numerics.streams import random_words, uniform
from edgerain.core.values.arrays import Ints, Word, Words, word
from edgerain.core.weights.laws import hazard

# The queue's rows. For each arrival: its column block, that block's first run and size, its number
# within its tile, and its place in the output. Then, for each end, a word, a slot and an entry.
OTHER, FIRST, SIZE, NUMBER, PLACE, _ROW_WORD, _COLUMN_WORD, _ROW_RUN, _COLUMN_RUN = range(9)
_ROW_ENTRY, _COLUMN_ENTRY, QUEUE_ROWS = range(9, 12)
QUEUE_LENGTH = 256  # so that it fits the first-level cache
_LOOK_AHEAD = 32  # arrivals between fetching an entry and using it


@inlined
def tile_rate(process: Process, tables: Tables, low: int, high: int) -> float:
    """The rates of a tile's light pairs, added up."""
    rate: float = tables.light_weight[low] * (tables.light_weight[high] / process.total)
    return 0.5 * rate if low == high else rate


@inlined
def hazard_bounds(process: Process, tables: Tables, low: int, high: int) -> tuple[float, float]:
    """The least and the most that hazard(r) / r can be for a tile's light pairs.

    That ratio starts at 1 and is monotone, so the largest rate gives the other bound.
    """
    peak = tables.light_peak[low] * (tables.light_peak[high] / process.total)
    ratio = hazard(process.law, peak) / peak if peak > 0.0 else 1.0
    return (ratio, 1.0) if ratio < 1.0 else (1.0, ratio)


@step
def _fill_words(seed: Word, purpose: Word, block: int, queue: Ints, length: int) -> None:
    """The first word goes to the lower block, so a tile and its transpose have the same edges."""
    others, numbers = queue[OTHER], queue[NUMBER]
    row_words, column_words = queue[_ROW_WORD], queue[_COLUMN_WORD]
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
def _pick_runs(alias: Words, row_first: int, row_size: int, queue: Ints, length: int) -> None:
    """`pick` for both ends, in steps: the arithmetic vectorises, and only the fetching does not."""
    firsts, sizes = queue[FIRST], queue[SIZE]
    row_words, rows, row_entries = queue[_ROW_WORD], queue[_ROW_RUN], queue[_ROW_ENTRY]
    words, columns, entries = queue[_COLUMN_WORD], queue[_COLUMN_RUN], queue[_COLUMN_ENTRY]
    for k in range(length):
        columns[k] = firsts[k] + short_slot_of(sizes[k], word(words[k]))
    for k in range(min(_LOOK_AHEAD, length)):
        prefetch(alias, columns[k])
    for k in range(length):
        rows[k] = row_first + short_slot_of(row_size, word(row_words[k]))
    for k in range(length):
        prefetch(alias, columns[word(min(k + _LOOK_AHEAD, length - 1))])
        row_entries[k], entries[k] = alias[word(rows[k])], alias[word(columns[k])]
    for k in range(length):
        rows[k] = settle(row_first, row_size, rows[k], word(row_entries[k]), word(row_words[k]))
    for k in range(length):
        columns[k] = settle(firsts[k], sizes[k], columns[k], word(entries[k]), word(words[k]))


@step
def draw_queue(
    seed: Word, tables: Tables, block: int, queue: Ints, length: int, src: Ints, dst: Ints
) -> None:
    """Give each waiting arrival its two ends, each in proportion to weight within its block.

    A run is drawn by alias, and then a vertex of that run uniformly.
    """
    others, places, block_run = queue[OTHER], queue[PLACE], tables.block_run
    rows, columns, run_start = queue[_ROW_RUN], queue[_COLUMN_RUN], tables.run_start
    row_first, row_size = block_run[block], block_run[block + 1] - block_run[block]
    if length and row_size == 1 and _are_single_runs(block_run, others[0], others[length - 1]):
        for k in range(length):
            rows[k], columns[k] = row_first, queue[FIRST, k]
    else:
        _fill_words(seed, streams.TILE_RUNS, block, queue, length)
        _pick_runs(tables.alias, row_first, row_size, queue, length)
    if len(run_start):
        _fill_words(seed, streams.TILE_OFFSETS, block, queue, length)
        for k in range(length):
            place = word(places[k])
            src[place] = vertex_in_run(run_start, rows[k], word(queue[_ROW_WORD, k]))
            dst[place] = vertex_in_run(run_start, columns[k], word(queue[_COLUMN_WORD, k]))
    else:
        for k in range(length):
            src[word(places[k])], dst[word(places[k])] = rows[k], columns[k]


@step
def draw_extra_arrivals(
    process: Process, tables: Tables, low: int, high: int, ends: Ends, used: int
) -> int:
    """Top up a tile, drawn at its least hazard ratio, to each pair's own hazard.

    Arrivals come at the rate (most - least) r, and are kept with the probability that leaves
    hazard(r) - least r. Returns the new `used`, which may pass the arrays' end.
    """
    least, most = hazard_bounds(process, tables, low, high)
    seed, block_run = process.seed, tables.block_run
    mean = tile_rate(process, tables, low, high) * (most - least)
    for arrival in range(poisson(mean, seed, streams.EXTRA_COUNT, low, high)):
        first, second = random_words(seed, streams.EXTRA_ARRIVALS, low, high, 3 * arrival)
        u = pick(tables.alias, block_run[low], block_run[low + 1] - block_run[low], first)
        coin, _ = random_words(seed, streams.EXTRA_ARRIVALS, low, high, 3 * arrival + 1)
        # A rising ratio is convex, so one end alone turns most arrivals down.
        if most > 1.0 and uniform(coin) * tables.light_peak[low] > tables.weight[u]:
            continue
        v = pick(tables.alias, block_run[high], block_run[high + 1] - block_run[high], second)
        rate = tables.weight[u] * (tables.weight[v] / process.total)
        if uniform(coin) * (most - least) * rate >= hazard(process.law, rate) - least * rate:
            continue
        if len(tables.run_start):
            first, second = random_words(seed, streams.EXTRA_ARRIVALS, low, high, 3 * arrival + 2)
            u = vertex_in_run(tables.run_start, u, first)
            v = vertex_in_run(tables.run_start, v, second)
        if used < len(ends[0]):
            ends[0][used], ends[1][used] = u, v
        used += 1
    return used
