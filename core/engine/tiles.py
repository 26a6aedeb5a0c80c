"""One stripe's tiles, drawn in order of their column blocks."""

from edgerain.core.engine.heavy import draw_heavy_pairs
from edgerain.core.engine.light import (
    FIRST,
    NUMBER,
    OTHER,
    PLACE,
    QUEUE_LENGTH,
    SIZE,
    draw_extra_arrivals,
    draw_queue,
    hazard_bounds,
    tile_rate,
)
from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.tables import Tables
from edgerain.core.numerics.jit import kernel, step
from edgerain.core.numerics.poisson import poisson
from edgerain.core.numerics.streams import TILE_COUNT
from edgerain.core.values.arrays import Floats, Ints, integer, word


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
    used = waiting = integer(0)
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
            first, end = tables.block_run[other], tables.block_run[other + 1]
            for k in range(joining):
                spot = word(waiting + k)
                queue[OTHER, spot], queue[FIRST, spot], queue[SIZE, spot] = (
                    other,
                    first,
                    end - first,
                )
            for k in range(joining):
                spot = word(waiting + k)
                queue[NUMBER, spot], queue[PLACE, spot] = queued + k, used + k
            queued, waiting, used = queued + joining, waiting + joining, used + joining
            if waiting == QUEUE_LENGTH:
                draw_queue(tables, block, queue, waiting, src, dst)
                waiting = 0
        if most > least:
            used = draw_extra_arrivals(tables, low, high, low_ends, high_ends, used)
        if tables.heavy_vertices[low] or tables.heavy_vertices[high]:
            used = draw_heavy_pairs(
                tables, low, high, tables.total, ahead, low_ends, high_ends, used
            )
        if other == block and used <= len(src):
            draw_queue(tables, block, queue, waiting, src, dst)
            used, waiting = orient(src, dst, tile_start, used, mirrored), 0
        if used > len(src):
            return OUT_OF_ROOM
    draw_queue(tables, block, queue, waiting, src, dst)
    return int(used)


@step
def orient(src: Ints, dst: Ints, first: int, end: int, mirrored: bool) -> int:
    """Put the lower end of these entries first and, if `mirrored`, their reverses after them.

    Returns where they end, which passes the end of the arrays if they are too short.
    """
    for k in range(first, end):
        src[k], dst[k] = min(src[k], dst[k]), max(src[k], dst[k])
    copies = end - first if mirrored else 0
    for k in range(min(copies, len(src) - end)):
        src[end + k], dst[end + k] = dst[first + k], src[first + k]
    return end + copies
