"""Drawing the edges that depend on communities, to add to the graph that ignores them.

The engine cuts the ids into ranges called blocks, and draws the pairs between two blocks, a tile,
together. A segment is the part of a community that lies in one block, and has an alias table of its
own. A tile then consists of every pair of segments whose communities are linked. One Poisson
process runs across all of those pairs, so a pair of segments that gets no edge costs only a
subtraction.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.heavy import draw_heavy_pairs, walk_space
from edgerain.core.engine.plan import make_tables
from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends, Tiles
from edgerain.core.engine.tables import Process, Tables
from edgerain.core.engine.tiles import orient
from edgerain.core.models.communities.links import Communities, Links
from edgerain.core.numerics.alias import pick
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.streams import COMMUNITY_ENDS, COMMUNITY_GAPS, exponential, fill_words
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, Words, integer, word
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.runs import Weights

_AT_ONCE = 32
# The scaled weight from which a vertex is heavy. Light pairs have rates up to its square. Small
# communities have many vertices near rate 1, and walking each of those through every segment
# would cost more than their repeats do.
_HEAVY_FROM = 4.0
# Segments and blocks are both numbered from 0, so their heavy pairs need different seeds.
_OWN_SEED = word(0x9E3779B97F4A7C15)


class Segments(NamedTuple):
    """The alias tables of all segments, which are the parts of communities in ranges of ids.

    Each weight is multiplied by the square root of its community's strongest link, and the links
    are divided to match. So in every community, one threshold tells which vertices are heavy enough
    to have their pairs decided one by one.
    """

    tables: Tables  # each segment is one block of these tables
    links: Links
    members: Ints  # for each vertex of the tables, its id in the graph


class _Space(NamedTuple):
    """Work space: random words, exponential gaps, and room for the pairs of heavy vertices."""

    words: Words
    gaps: Floats
    walk: Floats


def make_segments(planted: Communities, block_start: Ints, threads: int) -> Segments:
    """Cut each community at the ids in `block_start`, and build an alias table for each part."""
    links, labels, count = planted.links, planted.labels, planted.count
    rows, blocks = links.owners(), len(block_start) - 1
    scales = np.zeros(count)
    np.maximum.at(scales, rows, np.sqrt(links.rate))
    both = scales[rows] * scales[links.partner]
    first_segment = np.repeat(np.arange(blocks) * count, np.diff(block_start))
    members, starts = group_by(first_segment + labels, blocks * count)
    scaled = Weights((planted.values * scales[labels])[members])
    links = links._replace(rate=links.rate / np.where(both > 0, both, 1.0))
    return Segments(make_tables(scaled, starts, _HEAVY_FROM, threads), links, members)


def draw_links(
    seed: Word, segments: Segments, tiles: Tiles, scratch: Scratch, src: Ints, dst: Ints
) -> int:
    """Draw the edges that the communities add in `tiles`, which are pairs of ranges of ids.

    The ends go into `src` and `dst`, and may repeat. Returns how many were written, or
    `OUT_OF_ROOM` if the arrays are too short.
    """
    words = scratch.take("segment words", 2 * _AT_ONCE, np.uint64).reshape(2, -1)
    space = _Space(words, scratch.take("gaps", _AT_ONCE, np.float64), walk_space(scratch, len(src)))
    return _draw_tiles(seed ^ _OWN_SEED, segments, tiles, space, src, dst)


@kernel
def _draw_tiles(
    seed: Word, segments: Segments, tiles: Tiles, space: _Space, src: Ints, dst: Ints
) -> int:
    """Draw the edges that the communities add in `tiles`, which are pairs of ranges of ids.

    A pair with the weights x and y appears with probability 1 - exp(-r), independently, where r is
    x y times the link of its communities, or half that for a loop. `src` and `dst` are filled as by
    the engine's `draw_tiles`. Returns how many edges were written, or `OUT_OF_ROOM`.
    """
    block, members, used = tiles.block, segments.members, integer(0)
    for other in range(tiles.first_column, tiles.end_column):
        low, high = (other, block) if other < block else (block, other)
        ends = (dst, src) if other < block else (src, dst)
        first, used = used, _draw_tile(seed, segments, low, high, space, ends, used)
        if used > len(src):
            return OUT_OF_ROOM
        for k in range(first, used):
            src[k], dst[k] = members[word(src[k])], members[word(dst[k])]
        if other == block:
            used = orient(src, dst, first, used, tiles.mirrored)
            if used > len(src):
                return OUT_OF_ROOM
    return used


@inlined
def _draw_tile(
    seed: Word, segments: Segments, low: int, high: int, space: _Space, ends: Ends, used: int
) -> int:
    """Draw the edges between the ranges of ids `low` and `high` into `ends`, from `used` on.

    Take the parts of two linked communities in these ranges. Pairs with a heavy vertex are decided
    one by one. If the other vertices weigh W and W' in all, Poisson(W W' link) pairs are drawn
    among them. Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    tables, links, words, gaps = segments.tables, segments.links, space.words, space.gaps
    count, start, weight = len(links.start) - 1, tables.block_run, tables.light_weight
    draw, (us, vs) = integer(0), ends
    _draw_ahead(seed, low, high, draw, words, gaps)
    clock = gaps[0]
    for community in range(count):
        one = word(low * count + community)
        for link in range(links.start[community], links.start[community + 1]):
            two, strength = word(high * count + links.partner[word(link)]), links.rate[word(link)]
            if two < one:
                continue
            rate = weight[one] * weight[two] * (0.5 * strength if one == two else strength)
            while clock < rate:
                if used == len(us):
                    return used + 1
                slot = word(draw & (_AT_ONCE - 1))
                sizes = start[one + word(1)] - start[one], start[two + word(1)] - start[two]
                us[used] = pick(tables.alias, start[one], sizes[0], words[0, slot])
                vs[used] = pick(tables.alias, start[two], sizes[1], words[1, slot])
                used, draw = used + 1, draw + 1
                if slot == _AT_ONCE - 1:
                    _draw_ahead(seed, low, high, draw, words, gaps)
                clock += gaps[word(draw & (_AT_ONCE - 1))]
            clock -= rate
            if tables.heavy_vertices[one] or tables.heavy_vertices[two]:
                process = Process(seed, integer(NORROS_REITTU), 1.0 / strength)
                pair = integer(one), integer(two)
                used = draw_heavy_pairs(process, tables, *pair, space.walk, ends, used)
                if used > len(us):
                    return used
    return used


@step
def _draw_ahead(seed: Word, low: int, high: int, first: int, words: Words, gaps: Floats) -> None:
    """Prepare random numbers for `_AT_ONCE` draws between the ranges of ids `low` and `high`.

    `first` is the number of the first draw. `gaps` gets the exponential gap before each draw, and
    `words` the two random words that pick its ends.
    """
    fill_words(seed, COMMUNITY_GAPS, low, high, first, words[0], words[1])
    for k in range(_AT_ONCE):
        gaps[k] = exponential(words[0, k])
    fill_words(seed, COMMUNITY_ENDS, low, high, first, words[0], words[1])
