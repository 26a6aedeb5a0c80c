"""The projection of drawn pairs onto a simple graph: sorting them and merging repeats.

This is done for one stripe at a time, which is consecutive rows of the adjacency matrix. For
sorting, a pair, or entry, is packed into one 64-bit word, its key, which has the first end (the
row) in its high bits and the second end (the column) in its low bits.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from edgerain.core.engine.stripes import Stripe, Tiles
from edgerain.core.numerics.intrinsics import leading_zeros
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Ints, Scratch, word
from edgerain.core.values.batch import Batch

OUT_OF_ROOM = -1

# `draw(tiles, src, dst)` puts the tiles' entries into the two arrays, and returns how many they
# are. It returns OUT_OF_ROOM if the arrays are too short.
Draw: TypeAlias = Callable[[Tiles, Ints, Ints], int]


def sorted_edges(stripe: Stripe, draw: Draw, keep_loops: bool, scratch: Scratch) -> Batch:
    """Draw a stripe, some rows of the adjacency matrix, and return its distinct edges, sorted.

    `draw` fills two arrays with unsorted pairs, and is called again with longer ones if they are
    too short. Loops are dropped unless `keep_loops` is true. The batch is stored in `scratch`.
    """
    src = scratch.all_of("src", int(1.3 * stripe.expected) + 16)
    while (count := draw(stripe.tiles, src, dst := scratch.take("dst", len(src)))) == OUT_OF_ROOM:
        src = scratch.all_of("src", 3 * len(src) // 2)
    count = project(src[:count], dst[:count], stripe, keep_loops, scratch)
    return Batch(src[:count], dst[:count], stripe.closed_rows)


def project(src: Ints, dst: Ints, stripe: Stripe, keep_loops: bool, scratch: Scratch) -> int:
    """Sort pairs in place by (src, dst), merge repeats, and return how many pairs are left.

    The ends must lie in `stripe.rows` and `stripe.columns`. Loops are dropped unless `keep_loops`
    is true. In the result, `stripe.columns.start` has been subtracted from `dst`, because a
    directed graph's targets are drawn with numbers that follow all the sources'.
    """
    rows, columns = stripe.rows, stripe.columns
    bits = len(columns).bit_length()
    if len(rows).bit_length() + bits > 63:
        return _project_wide(src, dst, columns.start, keep_loops)
    keys = scratch.take("keys", len(src))
    # A counter for each row would cost more than the entries where rows are far more numerous.
    counters = scratch.take("row counters", len(rows) if len(rows) <= 4 * len(src) else 0)
    long_row = 2 * (stripe.tiles.end_column - stripe.tiles.first_column) + 16
    if not _sort_by_row(src, dst, (rows.start, columns.start, bits), long_row, counters, keys):
        keys.sort()
    return _unpack_distinct(keys, rows.start, bits, keep_loops, src, dst)


@kernel
def _sort_by_row(
    src: Ints, dst: Ints, packing: tuple[int, int, int], long_row: int, places: Ints, keys: Ints
) -> bool:
    """Pack each pair into `keys`, try a cheap sort, and return whether the keys are now sorted.

    A key has the row, `src`, above the column, `dst`. The pairs come in roughly ascending order of
    column, so a counting sort by row leaves few keys out of place, and an insertion sort finishes.
    That takes 3 ns an edge, where NumPy's sort takes from 5 to 40, depending on the CPU. The
    insertion sort gives up if it has to move too many keys.

    `packing` is the first row, the first column and the bits of a column. `places` has a counter
    for each row; if it is empty, the keys are only packed. A row with more than `long_row` keys
    goes through a bucket sort first, which overwrites `src` and `dst`.
    """
    first_row, first_column, bits = packing
    if not len(places):
        for k in range(len(keys)):
            keys[k] = ((src[k] - first_row) << bits) | (dst[k] - first_column)
        return False
    for row in range(len(places)):
        places[row] = 0
    for k in range(len(keys)):
        places[word(src[k] - first_row)] += 1
    taken = 0
    for row in range(len(places)):
        places[row], taken = taken, taken + places[row]
    for k in range(len(keys)):
        row = src[k] - first_row
        place = places[word(row)]
        places[word(row)] = place + 1
        keys[word(place)] = (row << bits) | (dst[k] - first_column)
    start = 0
    for row in range(len(places)):
        if places[row] - start > long_row:
            _sort_into_buckets(keys[start : places[row]], src, dst)
        start = places[row]
    moves = 0
    for k in range(1, len(keys)):
        key = keys[word(k)]
        if key < keys[word(k - 1)]:
            place = k
            while place > 0 and keys[word(place - 1)] > key:
                keys[word(place)] = keys[word(place - 1)]
                place -= 1
            keys[word(place)] = key
            moves += k - place
            if moves > 4 * k + len(keys):
                return False
    return True


@inlined
def _sort_into_buckets(keys: Ints, copies: Ints, places: Ints) -> None:
    """Nearly sort integer keys in place, by a counting sort into as many buckets as keys.

    This is for a vertex with so many neighbours that an insertion sort alone would be slow.
    `copies` and `places` are work space.
    """
    low = high = keys[0]
    for k in range(len(keys)):
        copies[k], places[k] = keys[k], 0
        low, high = min(low, keys[k]), max(high, keys[k])
    shift = 64 - leading_zeros(word((high - low) // len(keys)))
    for k in range(len(keys)):
        places[word((copies[k] - low) >> shift)] += 1
    taken = 0
    for k in range(len(keys)):
        places[k], taken = taken, taken + places[k]
    for k in range(len(keys)):
        bucket = word((copies[k] - low) >> shift)
        keys[word(places[bucket])] = copies[k]
        places[bucket] += 1


@kernel
def _unpack_distinct(
    keys: Ints, first_row: int, bits: int, keep_loops: bool, src: Ints, dst: Ints
) -> int:
    """Unpack sorted keys into `src` and `dst` without repeats, and return the number of pairs.

    The lowest `bits` bits of a key are `dst`, and the rest are `src` minus `first_row`. Loops are
    dropped unless `keep_loops` is true.
    """
    kept, previous = 0, -1
    for k in range(len(keys)):
        key = keys[k]
        u, v = first_row + (key >> bits), key & ((1 << bits) - 1)
        src[word(kept)], dst[word(kept)] = u, v
        kept += (key != previous) & (keep_loops | (u != v))
        previous = key
    return kept


def _project_wide(src: Ints, dst: Ints, first_column: int, keep_loops: bool) -> int:
    """Sort pairs in place, merge repeats and return how many are left, for ids of any width.

    `first_column` is subtracted from `dst`, and loops are dropped unless `keep_loops` is true. This
    slow path is for pairs that do not fit in 63 bits, which takes billions of vertices and few
    edges.
    """
    order = np.lexsort((dst, src))
    u, v = src[order], dst[order] - first_column
    keep = keep_loops | (u != v)
    keep[1:] &= (u[1:] != u[:-1]) | (v[1:] != v[:-1])
    kept = int(np.count_nonzero(keep))
    src[:kept], dst[:kept] = u[keep], v[keep]
    return kept
