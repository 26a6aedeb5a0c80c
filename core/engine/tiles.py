"""Where an edge is drawn: one stripe's tiles, in order of their column blocks."""

from edgerain.core.engine import light
from edgerain.core.engine.heavy import draw_heavy_pairs, walk_space
from edgerain.core.engine.light import FIRST, NUMBER, OTHER, PLACE, QUEUE_LENGTH, SIZE
from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Tiles
from edgerain.core.engine.tables import Process, Tables
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.poisson import poisson
from edgerain.core.numerics.streams import TILE_COUNT
from edgerain.core.values.arrays import Floats, Ints, Scratch, integer, word


def draw_stripe(
    process: Process, tables: Tables, scratch: Scratch, tiles: Tiles, src: Ints, dst: Ints
) -> int:
    queue = scratch.grid("queue", light.QUEUE_ROWS, QUEUE_LENGTH)
    return draw_tiles(process, tables, tiles, queue, walk_space(scratch, len(src)), src, dst)


@kernel
def draw_tiles(
    process: Process, tables: Tables, tiles: Tiles, queue: Ints, walk: Floats, src: Ints, dst: Ints
) -> int:
    """Draw the tiles between `block` and a range of blocks. Returns how many entries they hold.

    Each pair appears at least once with its law's probability, independently; so does each loop,
    at half the rate. `src` is the end in `block`. Within `block` itself `src <= dst`, or, if
    `mirrored`, every pair is listed both ways.
    """
    block, first_column, end_column, mirrored = tiles
    used = waiting = integer(0)
    for other in range(first_column, end_column):
        low, high = (other, block) if other < block else (block, other)
        ends = (dst, src) if other < block else (src, dst)
        tile_start = used
        least, most = light.hazard_bounds(process, tables, low, high)
        mean = least * light.tile_rate(process, tables, low, high)
        count = poisson(mean, process.seed, TILE_COUNT, low, high)
        if _is_one_vertex(tables, low) & _is_one_vertex(tables, high):
            count = min(count, 1)  # two hubs may have billions of arrivals, and all are one edge
        if used + count > len(src):
            return OUT_OF_ROOM
        queued = 0
        while queued < count:
            joining = min(count - queued, QUEUE_LENGTH - waiting)
            first = tables.block_run[other]
            size = tables.block_run[other + 1] - first
            for k in range(joining):
                spot = word(waiting + k)
                queue[OTHER, spot], queue[FIRST, spot], queue[SIZE, spot] = other, first, size
            for k in range(joining):
                spot = word(waiting + k)
                queue[NUMBER, spot], queue[PLACE, spot] = queued + k, used + k
            queued, waiting, used = queued + joining, waiting + joining, used + joining
            if waiting == QUEUE_LENGTH:
                light.draw_queue(process.seed, tables, block, queue, waiting, src, dst)
                waiting = 0
        if most > least:
            used = light.draw_extra_arrivals(process, tables, low, high, ends, used)
        if tables.heavy_vertices[low] or tables.heavy_vertices[high]:
            used = draw_heavy_pairs(process, tables, low, high, walk, ends, used)
        if other == block and used <= len(src):
            light.draw_queue(process.seed, tables, block, queue, waiting, src, dst)
            used, waiting = orient(src, dst, tile_start, used, mirrored), 0
        if used > len(src):
            return OUT_OF_ROOM
    light.draw_queue(process.seed, tables, block, queue, waiting, src, dst)
    return int(used)


@inlined
def _is_one_vertex(tables: Tables, block: int) -> bool:
    return bool(tables.block_start[word(block + 1)] - tables.block_start[word(block)] == 1)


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
