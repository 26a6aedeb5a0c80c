"""Long stripes, drawn and sorted in pieces that fit the CPU's cache.

Stripes grow with the root of the edges. A long one is drawn a few columns at a time, and kept at
one word an entry, with each such part grouped by row. A range of rows is then gathered from all
parts, and sorted as a short stripe would be.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM, Draw, project, sorted_edges
from edgerain.core.engine.stripes import Stripe
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, Scratch, word
from edgerain.core.values.batch import Batch

LONG_ENTRIES = 2**19
PIECE_ENTRIES = 2**17
_GROUP_BITS = 9


def sorted_pieces(
    stripe: Stripe, draw: Draw, keep_loops: bool, scratch: Scratch, whole: bool
) -> Iterator[Batch]:
    """A stripe's edges in order: in one batch if it is short, or if it is wanted `whole`."""
    bits = len(stripe.columns).bit_length()
    if stripe.expected <= LONG_ENTRIES or bits + _group_shift(stripe) > 63:
        yield sorted_edges(stripe, draw, keep_loops, scratch)
        return
    keys, starts = _drawn_keys(stripe, draw, keep_loops, bits, scratch)
    pieces = _hub_pieces(stripe, keys, scratch)
    if len(stripe.rows) > 1:
        pieces = _row_pieces(stripe, keys, starts, (keep_loops, bits), scratch)
    if not whole:
        yield from pieces
        return
    src, dst, used = scratch.take("whole src", len(keys)), keys, 0
    if len(stripe.rows) > 1:  # later pieces still need their keys
        dst = scratch.take("whole dst", len(keys))
    for piece in pieces:
        first, used = used, used + len(piece)
        src[first:used], dst[first:used] = piece.src, piece.dst
    yield Batch(src[:used], dst[:used], stripe.closed_rows)


def _drawn_parts(stripe: Stripe, draw: Draw, scratch: Scratch) -> Iterator[tuple[Ints, Ints]]:
    """Each takes as many columns as would have filled the one before it."""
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


def _drawn_keys(
    stripe: Stripe, draw: Draw, keep_loops: bool, bits: int, scratch: Scratch
) -> tuple[Ints, Ints]:
    """All keys, and by part where each group of rows starts. A hub's are sorted and distinct."""
    keys, used, starts = scratch.all_of("long keys", int(stripe.expected)), 0, []
    for src, dst in _drawn_parts(stripe, draw, scratch):
        first_column = stripe.columns.start
        if len(stripe.rows) == 1:  # most of a hub's arrivals may be repeats
            count, first_column = project(src, dst, stripe, keep_loops, scratch), 0
            src, dst = src[:count], dst[:count]
        if used + len(src) > len(keys):
            drawn, keys = keys[:used], scratch.all_of("long keys", used + len(src))
            keys[:used] = drawn
        starts.append(own := np.zeros(2**_GROUP_BITS + 2, np.int64))
        packing = stripe.rows.start, first_column, bits, _group_shift(stripe)
        _group_keys(src, dst, packing, used, own, keys)
        used += len(src)
    return keys[:used], np.array(starts)


def _row_pieces(
    stripe: Stripe, keys: Ints, starts: Ints, how: tuple[bool, int], scratch: Scratch
) -> Iterator[Batch]:
    (keep_loops, bits), shift = how, _group_shift(stripe)
    before = (starts - starts[:, :1]).sum(axis=0)[: (len(stripe.rows) - 1 >> shift) + 2]
    cuts = np.union1d(np.flatnonzero(np.diff(before // PIECE_ENTRIES)), [0, len(before) - 1])
    for first, end in pairwise(cuts.tolist()):
        size, rows = int(before[end] - before[first]), stripe.rows[first << shift : end << shift]
        src, dst = scratch.take("src", size), scratch.take("dst", size)
        _gather(keys, starts, (first, end), (stripe.rows.start, bits, shift), src, dst)
        own = stripe._replace(rows=rows, columns=range(len(stripe.columns)))
        count = project(src, dst, own, keep_loops, scratch)
        yield Batch(src[:count], dst[:count], rows)


def _hub_pieces(stripe: Stripe, keys: Ints, scratch: Scratch) -> Iterator[Batch]:
    """Its keys are its second ends. Only the last piece may close the row."""
    for first in range(0, len(keys) or 1, PIECE_ENTRIES):
        dst = keys[first : first + PIECE_ENTRIES]
        (src := scratch.take("src", len(dst))).fill(stripe.rows.start)
        is_last = first + PIECE_ENTRIES >= len(keys)
        yield Batch(src, dst, stripe.closed_rows if is_last else stripe.rows[:0])


def _group_shift(stripe: Stripe) -> int:
    return max((len(stripe.rows) - 1).bit_length() - _GROUP_BITS, 0)


@kernel
def _group_keys(
    src: Ints, dst: Ints, packing: tuple[int, int, int, int], used: int, starts: Ints, keys: Ints
) -> None:
    """Add these entries' keys, in a counting sort by group. `starts` must be zeros.

    A key is the row within its group, and then the column.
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
    """The entries of a range of groups, from each part in turn."""
    (first_row, bits, shift), used = packing, 0
    for part in range(len(starts)):
        for group in range(groups[0], groups[1]):
            own = keys[starts[part, group] : starts[part, group + 1]]
            for k in range(len(own)):
                src[word(used + k)] = first_row + (group << shift) + (own[k] >> bits)
                dst[word(used + k)] = own[k] & ((1 << bits) - 1)
            used += len(own)
