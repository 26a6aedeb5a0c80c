"""One stripe's tiles, drawn in order of their column blocks."""

import numpy as np

from edgerain.core.arrays import Floats, Ints, word
from edgerain.core.heavy import draw_heavy_pairs
from edgerain.core.jit import kernel, step
from edgerain.core.light import (
    QUEUE_LENGTH,
    draw_extra_arrivals,
    draw_queue,
    hazard_bounds,
    tile_rate,
)
from edgerain.core.poisson import poisson
from edgerain.core.streams import TILE_COUNT
from edgerain.core.tables import Tables

OUT_OF_ROOM = -1


@kernel
def draw_tiles(
    tables: Tables,
    block: int,
    first_column: int,
    end_column: int,
    mirrored: bool,
    queue: Ints,
    ahead: Floats,
    src: Ints,
    dst: Ints,
) -> int:
    """Draw the tiles between `block` and a range of blocks. Returns how many entries they hold.

    Each pair appears at least once with its law's probability, independently; so does each loop,
    at half the rate. `src` is the end in `block`. Within `block` itself `src <= dst`, or, if
    `mirrored`, every pair is listed both ways.
    """
    used = waiting = np.int64(0)
    for other in range(first_column, end_column):
        low, high = (other, block) if other < block else (block, other)
        low_ends, high_ends = (dst, src) if other < block else (src, dst)
        tile_start = used
        least, most = hazard_bounds(tables, low, high)
        count = poisson(least * tile_rate(tables, low, high), tables.seed, TILE_COUNT, low, high)
        if used + count > len(src):
            return OUT_OF_ROOM
        queued = 0
        while queued < count:
            joining = min(count - queued, QUEUE_LENGTH - waiting)
            for k in range(joining):
                spot = word(waiting + k)
                queue[0, spot], queue[1, spot], queue[2, spot] = other, queued + k, used + k
            queued, waiting, used = queued + joining, waiting + joining, used + joining
            if waiting == QUEUE_LENGTH:
                draw_queue(tables, block, queue, waiting, src, dst)
                waiting = 0
        if most > least:
            used = draw_extra_arrivals(tables, low, high, low_ends, high_ends, used)
        if tables.heavy_vertices[low] or tables.heavy_vertices[high]:
            used = draw_heavy_pairs(tables, low, high, ahead, low_ends, high_ends, used)
        copies = used - tile_start if mirrored and other == block else 0
        if used + copies > len(src):
            return OUT_OF_ROOM
        if other == block:
            draw_queue(tables, block, queue, waiting, src, dst)
            waiting = 0
            _orient(src, dst, tile_start, used, copies)
            used += copies
    draw_queue(tables, block, queue, waiting, src, dst)
    return int(used)


@step
def _orient(src: Ints, dst: Ints, first: int, end: int, copies: int) -> None:
    """Put the lower end of these entries first, and the reverse of `copies` of them after."""
    for k in range(first, end):
        src[k], dst[k] = min(src[k], dst[k]), max(src[k], dst[k])
    for k in range(copies):
        src[end + k], dst[end + k] = dst[first + k], src[first + k]
