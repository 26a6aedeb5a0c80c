"""The kernel that draws the edges of one stripe, some rows of the adjacency matrix, tile by tile.

A block is a range of ids, and a tile is the set of pairs between two blocks. Pairs that have a
heavy end, one of large weight, are decided one by one (`heavy.py`). The rest are drawn as a Poisson
number of random pairs, called arrivals (`light.py`). A tile's random streams depend only on the
seed and its two blocks, so it has the same edges whichever thread draws it, and from whichever of
the two blocks.
"""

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
    """Draw the edges in `tiles`, a rectangle of the adjacency matrix, into `src` and `dst`.

    Each pair appears independently, with the probability that `process.law` gives its rate,
    unsorted and perhaps repeatedly. Work space is taken from `scratch`. Returns the number of pairs
    written, or `OUT_OF_ROOM` if the arrays are too short.
    """
    queue = scratch.grid("queue", light.QUEUE_ROWS, QUEUE_LENGTH)
    return draw_tiles(process, tables, tiles, queue, walk_space(scratch, len(src)), src, dst)


@kernel
def draw_tiles(
    process: Process, tables: Tables, tiles: Tiles, queue: Ints, walk: Floats, src: Ints, dst: Ints
) -> int:
    """Draw the edges in `tiles`, a rectangle of the adjacency matrix, unsorted and with repeats.

    Each pair appears at least once with the probability that `process.law` gives its rate x y / L,
    independently of the others. So does each loop, at half the rate.

    `src` receives the end that lies in the range of ids `tiles.block`, and `dst` the other end. A
    pair within that block has `src <= dst`, or is listed both ways if `tiles.mirrored` is true.
    `queue` and `walk` are the work space of `light.py` and of `heavy.py`.

    Returns the number of pairs written, or `OUT_OF_ROOM` if `src` and `dst` are too short.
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
            # Two hubs may have billions of arrivals, which all make the same edge.
            count = min(count, 1)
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
    """Put the lower id first in the pairs at positions `first` to `end - 1`; return the new end.

    If `mirrored` is true, the reverse of each pair is appended after them. The result is the
    position after the last pair, and exceeds the arrays' length if those are too short for the
    reverses.
    """
    for k in range(first, end):
        src[k], dst[k] = min(src[k], dst[k]), max(src[k], dst[k])
    copies = end - first if mirrored else 0
    for k in range(min(copies, len(src) - end)):
        src[end + k], dst[end + k] = dst[first + k], src[first + k]
    return end + copies
