"""The drawing of pairs of light vertices, whose weights are below the threshold for heavy ones.

A block is a range of ids, a tile is the pairs between two blocks, and an arrival is one random draw
of a pair. Let W be the sum of a block's light weights, and L that of all weights. Two blocks a < b
get Poisson(W_a W_b / L) arrivals, and a block with itself gets half of that mean. Each end of an
arrival comes from its block's alias table. So a pair of rate r = x y / L gets Poisson(r) arrivals
and a loop Poisson(r / 2), all independently.

That is the Norros-Reittu law. Another law needs Poisson(hazard(r)) arrivals, where the hazard is
-ln(1 - p) for the edge probability p. A tile is then drawn at the least ratio hazard(r) / r of its
pairs, and `draw_extra_arrivals` adds the rest.

One tile has too few arrivals for a vectorised loop, so the arrivals of several tiles wait in a
queue and get their ends together.
"""

from edgerain.core.engine.stripes import Ends
from edgerain.core.engine.tables import Process, Tables
from edgerain.core.numerics import streams
from edgerain.core.numerics.alias import pick, short_slot_of, slot_of, slot_or_alias
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.poisson import poisson
from edgerain.core.numerics.streams import random_words, uniform
from edgerain.core.values.arrays import Ints, Word, Words, word
from edgerain.core.weights.laws import hazard

# The queue has a column for each arrival, and these are the indices of its rows. The caller fills
# five: the tile's other block, that block's first run and its number of runs, the arrival's number
# within its tile, and its place in the output. The rest are work space. For the end in the stripe's
# block (ROW) and the other end (COLUMN), they hold a random word, a run and an alias table's entry.
OTHER, FIRST, SIZE, NUMBER, PLACE, _ROW_WORD, _COLUMN_WORD, _ROW_RUN, _COLUMN_RUN = range(9)
_ROW_ENTRY, _COLUMN_ENTRY, QUEUE_ROWS = range(9, 12)
QUEUE_LENGTH = 256  # short enough for the queue to fit the CPU's first-level cache
_LOOK_AHEAD = 32  # how many arrivals ahead an alias table's entry is prefetched


@inlined
def tile_rate(process: Process, tables: Tables, low: int, high: int) -> float:
    """Return the sum of x y / L over the light pairs between blocks `low` and `high`.

    A block is a range of ids, and a pair is light if both weights are below `tables.heavy_from`.
    The sum is the expected number of draws of such pairs.
    """
    rate: float = tables.light_weight[low] * (tables.light_weight[high] / process.total)
    return 0.5 * rate if low == high else rate


@inlined
def hazard_bounds(process: Process, tables: Tables, low: int, high: int) -> tuple[float, float]:
    """Return the least and the most of -ln(1 - p) / r between blocks of ids `low` and `high`.

    Here r is a pair's rate x y / L and p is its edge probability. Only pairs of light vertices
    count, whose weights are below `tables.heavy_from`. The ratio is 1 at r = 0 and is monotone, so
    the largest rate gives the other bound.
    """
    peak = tables.light_peak[low] * (tables.light_peak[high] / process.total)
    ratio = hazard(process.law, peak) / peak if peak > 0.0 else 1.0
    return (ratio, 1.0) if ratio < 1.0 else (1.0, ratio)


@step
def _fill_words(seed: Word, purpose: Word, block: int, queue: Ints, length: int) -> None:
    """Give each of the first `length` pairs in the queue 64 uniform bits for each of its ends.

    One end lies in `block`, a range of ids, and the queue names the other end's block. The two
    blocks select the random stream. Its first word goes to the end in the lower block, so that the
    edges between two blocks are the same from whichever of them they are drawn.
    """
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
    """Turn 64 random bits into a uniform id in `range(run_start[run], run_start[run + 1])`."""
    first = run_start[word(run)]
    return int(first + slot_of(run_start[word(run + 1)] - first, bits))


@inlined
def _are_single_runs(block_run: Ints, first: int, last: int) -> bool:
    """Return whether each block, or range of ids, from `first` to `last` is stored as one weight.

    `last` is included. `block_run` has the index of each block's first stored weight.
    """
    return bool(block_run[last + 1] - block_run[first] == last + 1 - first)


@step
def _pick_runs(alias: Words, row_first: int, row_size: int, queue: Ints, length: int) -> None:
    """Draw a run, consecutive vertices of equal weight, for both ends of each pair in the queue.

    Each comes from an alias table, in proportion to the run's total weight. The first end's table
    is the `row_size` slots of `alias` from `row_first` on, and the queue names the second end's.
    Each step of the draw has its own loop, so that everything but the reading of the tables
    vectorises.
    """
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
        rows[k] = slot_or_alias(
            row_first, row_size, rows[k], word(row_entries[k]), word(row_words[k])
        )
    for k in range(length):
        columns[k] = slot_or_alias(
            firsts[k], sizes[k], columns[k], word(entries[k]), word(words[k])
        )


@step
def draw_queue(
    seed: Word, tables: Tables, block: int, queue: Ints, length: int, src: Ints, dst: Ints
) -> None:
    """Draw the two ends of the first `length` pairs that wait in `queue`, into `src` and `dst`.

    `src` gets the end in `block`, a range of ids. The queue gives each pair's other block and its
    position in the output. Each end is chosen in proportion to weight among its block's light
    vertices, those below `tables.heavy_from`: an alias table gives a run of vertices of equal
    weight, and one of them is chosen uniformly.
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
    """Draw more pairs between two blocks of ids, so that each is drawn with its probability p.

    This concerns the pairs whose weights are both below `tables.heavy_from`. A pair of rate r must
    be drawn Poisson(h) times in all, where h = -ln(1 - p). It has been drawn Poisson(least r) times
    already, where least and most are the bounds on h / r from `hazard_bounds`. Candidates are drawn
    at the rate (most - least) r, and are thinned to the rate h - least r.

    The pairs are appended to `ends`, the arrays for the ends in blocks `low` and `high`, which
    already have `used` items. Returns the new number of items, which exceeds the arrays' length if
    they are too short.
    """
    least, most = hazard_bounds(process, tables, low, high)
    seed, block_run = process.seed, tables.block_run
    mean = tile_rate(process, tables, low, high) * (most - least)
    for arrival in range(poisson(mean, seed, streams.EXTRA_COUNT, low, high)):
        first, second = random_words(seed, streams.EXTRA_ARRIVALS, low, high, 3 * arrival)
        u = pick(tables.alias, block_run[low], block_run[low + 1] - block_run[low], first)
        coin, _ = random_words(seed, streams.EXTRA_ARRIVALS, low, high, 3 * arrival + 1)
        # Where hazard(r) / r rises it is convex, so the chance of keeping a candidate is at most
        # u's weight over its block's largest. That rejects most before the other end is drawn.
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
