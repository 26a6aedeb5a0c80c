"""The drawing and sorting of long stripes, in pieces that fit the CPU's cache.

A stripe is consecutive rows of the adjacency matrix, drawn as one unit of work. Its size grows with
the square root of the graph's edges. A long stripe is drawn in several rounds, each of which covers
a few blocks, or ranges, of columns. Every entry (row, column) is packed into one word, its key, and
each round's keys are ordered by groups of consecutive rows. A piece is then a range of those
groups. Its keys are gathered from all rounds, and sorted as a short stripe's would be.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM, Draw, project, sorted_edges
from edgerain.core.engine.stripes import Stripe
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, Scratch, word
from edgerain.core.values.batch import Batch

LONG_ENTRIES = 2**19  # A stripe that expects more entries than this is long.
PIECE_ENTRIES = 2**17  # about how many entries a round or a piece has
_GROUP_BITS = 9  # A stripe's rows form at most 2^9 groups.


def sorted_pieces(
    stripe: Stripe, draw: Draw, keep_loops: bool, scratch: Scratch, whole: bool
) -> Iterator[Batch]:
    """Draw a stripe, some rows of the adjacency matrix, and yield its distinct edges in order.

    `draw` fills two arrays with unsorted pairs. A stripe that expects more than `LONG_ENTRIES` of
    them comes as several batches, unless `whole` is true or its ids are too wide to pack a pair
    into 63 bits. Any other comes as one. Loops are dropped unless `keep_loops` is true. Each batch
    is stored in `scratch`, and is valid only until the next is requested.
    """
    bits = len(stripe.columns).bit_length()
    if stripe.expected <= LONG_ENTRIES or bits + _group_shift(stripe) > 63:
        yield sorted_edges(stripe, draw, keep_loops, scratch)
        return
    keys, starts = _draw_keys(stripe, draw, keep_loops, bits, scratch)
    pieces = _hub_pieces(stripe, keys, scratch)
    if len(stripe.rows) > 1:
        pieces = _row_pieces(stripe, keys, starts, (keep_loops, bits), scratch)
    if not whole:
        yield from pieces
        return
    src, dst, used = scratch.take("whole src", len(keys)), keys, 0
    if len(stripe.rows) > 1:  # Later pieces still need the keys, so `dst` cannot overwrite them.
        dst = scratch.take("whole dst", len(keys))
    for piece in pieces:
        first, used = used, used + len(piece)
        src[first:used], dst[first:used] = piece.src, piece.dst
    yield Batch(src[:used], dst[:used], stripe.closed_rows)


def _draw_in_rounds(stripe: Stripe, draw: Draw, scratch: Scratch) -> Iterator[tuple[Ints, Ints]]:
    """Draw a stripe's rows a range of columns at a time, and yield each round's `src` and `dst`.

    Each round's width is chosen, from the density of the round before, to give about
    `PIECE_ENTRIES` pairs. A round that overflows its arrays is drawn again, narrower or with larger
    arrays.
    """
    first, end = stripe.tiles.first_column, stripe.tiles.end_column
    width, room = int((end - first) * PIECE_ENTRIES / stripe.expected) + 1, 2 * PIECE_ENTRIES
    while first < end:
        tiles = stripe.tiles._replace(first_column=first, end_column=min(first + width, end))
        src = scratch.all_of("src", room)
        dst = scratch.take("dst", len(src))
        count, width = draw(tiles, src, dst), tiles.end_column - first
        if count == OUT_OF_ROOM:
            width, room = max(width // 4, 1), 2 * len(src) if width == 1 else room
            continue
        yield src[:count], dst[:count]
        first, width = tiles.end_column, min(width * PIECE_ENTRIES // (count + 1) + 1, 4 * width)


def _draw_keys(
    stripe: Stripe, draw: Draw, keep_loops: bool, bits: int, scratch: Scratch
) -> tuple[Ints, Ints]:
    """Draw all of a stripe's rows, and return the pairs packed into integer keys, with an index.

    The pairs are drawn in rounds, each for a range of columns, and the rows form groups. Item
    `[r, g]` of the index is the position at which round r's keys for group g start. A key's lowest
    `bits` bits are its column, and the rest are its row within the group. If the stripe is a single
    row, its keys are sorted and distinct.
    """
    keys, used, starts = scratch.all_of("long keys", int(stripe.expected)), 0, []
    for src, dst in _draw_in_rounds(stripe, draw, scratch):
        first_column = stripe.columns.start
        if len(stripe.rows) == 1:  # Most of a hub's arrivals may be repeats, so merge them first.
            count, first_column = project(src, dst, stripe, keep_loops, scratch), 0
            src, dst = src[:count], dst[:count]
        if used + len(src) > len(keys):
            drawn, keys = keys[:used], scratch.all_of("long keys", used + len(src))
            keys[:used] = drawn
        starts.append(round_starts := np.zeros(2**_GROUP_BITS + 2, np.int64))
        packing = stripe.rows.start, first_column, bits, _group_shift(stripe)
        _group_keys(src, dst, packing, used, round_starts, keys)
        used += len(src)
    return keys[:used], np.array(starts)


def _row_pieces(
    stripe: Stripe, keys: Ints, starts: Ints, settings: tuple[bool, int], scratch: Scratch
) -> Iterator[Batch]:
    """Yield the sorted, distinct edges of a stripe of many rows, a range of rows at a time.

    `keys` has the drawn pairs, each packed into an integer, and `starts[r, g]` is where the keys
    from round r of drawing start for group g of rows. `settings` says whether to keep loops, and
    how many bits of a key are its column.
    """
    (keep_loops, bits), shift = settings, _group_shift(stripe)
    before = (starts - starts[:, :1]).sum(axis=0)[: (len(stripe.rows) - 1 >> shift) + 2]
    cuts = np.union1d(np.flatnonzero(np.diff(before // PIECE_ENTRIES)), [0, len(before) - 1])
    for first, end in pairwise(cuts.tolist()):
        size, rows = int(before[end] - before[first]), stripe.rows[first << shift : end << shift]
        src, dst = scratch.take("src", size), scratch.take("dst", size)
        _gather(keys, starts, (first, end), (stripe.rows.start, bits, shift), src, dst)
        piece = stripe._replace(rows=rows, columns=range(len(stripe.columns)))
        count = project(src, dst, piece, keep_loops, scratch)
        yield Batch(src[:count], dst[:count], rows)


def _hub_pieces(stripe: Stripe, keys: Ints, scratch: Scratch) -> Iterator[Batch]:
    """Yield the edges of a stripe that is one vertex's row, in batches of `PIECE_ENTRIES` at most.

    The keys are the edges' second ends, already sorted. Only the last batch may mark the row as
    complete.
    """
    for first in range(0, len(keys) or 1, PIECE_ENTRIES):
        dst = keys[first : first + PIECE_ENTRIES]
        (src := scratch.take("src", len(dst))).fill(stripe.rows.start)
        is_last = first + PIECE_ENTRIES >= len(keys)
        yield Batch(src, dst, stripe.closed_rows if is_last else stripe.rows[:0])


def _group_shift(stripe: Stripe) -> int:
    """Return the least s that cuts `stripe.rows` into at most 512 groups of 2^s rows."""
    return max((len(stripe.rows) - 1).bit_length() - _GROUP_BITS, 0)


@kernel
def _group_keys(
    src: Ints, dst: Ints, packing: tuple[int, int, int, int], used: int, starts: Ints, keys: Ints
) -> None:
    """Pack each (src, dst) into an integer key, and append them to `keys[:used]` by group of rows.

    A key has the row's offset within its group in the high bits, and the column in the low bits.
    `packing` is the first row, the first column, the bits of a column and the shift from a row to
    its group. The method is a counting sort. `starts` must be zeros, and receives the position at
    which each group's keys start.
    """
    first_row, first_column, bits, shift = packing
    for k in range(len(src)):
        starts[word(((src[k] - first_row) >> shift) + 2)] += 1
    starts[0] = starts[1] = used
    for group in range(2, len(starts)):
        starts[group] += starts[group - 1]
    for k in range(len(src)):
        row = src[k] - first_row
        group = word((row >> shift) + 1)
        keys[word(starts[group])] = (row & ((1 << shift) - 1)) << bits | (dst[k] - first_column)
        starts[group] += 1


@kernel
def _gather(
    keys: Ints,
    starts: Ints,
    groups: tuple[int, int],
    packing: tuple[int, int, int],
    src: Ints,
    dst: Ints,
) -> None:
    """Unpack the integer keys of the groups of rows in `range(*groups)` into `src` and `dst`.

    The keys were drawn in rounds, and `starts[r, g]` is the position of round r's keys for group g.
    `packing` is the first row, the number of a key's low bits that hold the column, and the shift
    from a row to its group.
    """
    (first_row, bits, shift), used = packing, 0
    for round_ in range(len(starts)):
        for group in range(groups[0], groups[1]):
            group_keys = keys[starts[round_, group] : starts[round_, group + 1]]
            for k in range(len(group_keys)):
                src[word(used + k)] = first_row + (group << shift) + (group_keys[k] >> bits)
                dst[word(used + k)] = group_keys[k] & ((1 << bits) - 1)
            used += len(group_keys)
