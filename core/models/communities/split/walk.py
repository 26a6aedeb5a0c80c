"""Drawing the edges inside sparse communities, or between two, by skipping over their pairs.

A segment is the part of a community that lies in one range of the vertices of one copy. The pairs
between two segments are laid end to end, each as long as its rate, the product of its two weights.
Steps of exponential length are taken along them, which is called the walk. A pair in which a step
ends is a candidate for an edge, and the next step starts from the end of that pair. So no pair is
met twice, and the time taken is proportional to the edges, whatever the rates.

The random numbers depend only on the two segments and on the range of copies, so the threads that
handle an edge's two ends draw the same edges.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends, Tiles
from edgerain.core.engine.tables import last_at_most
from edgerain.core.engine.tiles import orient
from edgerain.core.models.communities.split.row_ranges import RowRanges
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import expm1, log1p
from edgerain.core.numerics.streams import SEGMENT_WALK, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Word, integer, word
from edgerain.core.weights.laws import NORROS_REITTU, probability


class Segments(NamedTuple):
    """The communities cut into segments, each in one range of the vertices of one copy."""

    law: int
    row_ranges: RowRanges

    # These are by member, one segment after another. Within a segment, members fall by the binary
    # exponent of their weight, which keeps `rest` precise.
    row: Ints
    weight: Floats
    rest: Floats  # the weight of the member and of those after it in its segment

    # These are by segment, one community after another, each in order of its ranges of rows.
    start: Ints  # the segment's first member; a last entry holds the number of members
    row_range: Ints  # the range of rows in which the segment lies
    partners: Ints  # the first and the end of the segments that it has edges with, in two columns

    # Range r of rows has the segments `in_range[range_start[r] : range_start[r + 1]]`.
    in_range: Ints
    range_start: Ints


def make_segments(
    weights: Floats, labels: Ints, partner: Ints, law: int, row_ranges: RowRanges
) -> Segments:
    """Cut the communities where `row_ranges` cuts the vertices, leaving out those of weight 0.

    Community c has its edges with the community `partner[c]`, which may be c itself. `law` is the
    formula for an edge's probability, as a constant of `core/weights/laws.py`.
    """
    count = len(row_ranges.width)
    range_of = np.repeat(np.arange(count), np.diff(row_ranges.first_row))
    row = np.flatnonzero(weights)
    for keys in (2047 - (weights.view(np.int64) >> 52), range_of, labels):
        row = row[group_by(keys[row], 0)[0]]
    row_range, community, weight = range_of[row], labels[row], weights[row]
    firsts = np.flatnonzero(np.diff(row_range, prepend=-1) | np.diff(community, prepend=-1))
    start, rest = np.append(firsts, len(row)), np.empty(len(row))
    _sum_from_end(weight, start, rest)
    row_range, community = row_range[firsts], community[firsts]
    first_segment = np.searchsorted(community, np.arange(len(partner) + 1))
    partners = np.column_stack([first_segment[partner], first_segment[partner + 1]])[community]
    return Segments(
        law, row_ranges, row, weight, rest, start, row_range, partners, *group_by(row_range, count)
    )


@kernel
def _sum_from_end(weight: Floats, start: Ints, rest: Floats) -> None:
    """Set `rest[k]` to the sum of `weight` from k to its group's end. Groups begin at `start`."""
    for segment in range(len(start) - 1):
        total = 0.0
        for member in range(start[segment + 1] - 1, start[segment] - 1, -1):
            total += weight[member]
            rest[member] = total


@kernel
def draw_segments(seed: Word, segments: Segments, tiles: Tiles, src: Ints, dst: Ints) -> int:
    """Draw the edges between each community and its partner in `tiles`, pairs of ranges of ids.

    Within each copy, the pairs are independent. The formula `segments.law` gives a pair's
    probability from the product of its two weights, or half that for a loop. `src` and `dst` are
    filled as by the engine's `draw_tiles`. Returns how many edges were written, or `OUT_OF_ROOM`.
    """
    block, first_column, end_column, mirrored = tiles
    _, first_block, width, copies = segments.row_ranges
    home = last_at_most(first_block, 0, len(width), block)
    first_range = last_at_most(first_block, 0, len(width), first_column)
    low = (block - first_block[home]) * width[home]
    high, used = min(low + width[home], copies), integer(0)
    for own in segments.in_range[segments.range_start[home] : segments.range_start[home + 1]]:
        first, end = segments.partners[own, 0], segments.partners[own, 1]
        for other in range(last_at_most(segments.row_range, first, end, first_range - 1), end):
            row_range, copy = segments.row_range[word(other)], low
            if row_range == home and other < own:
                continue
            piece = low // width[word(row_range)] if low else 0
            while copy < high:
                stop = min((piece + 1) * width[word(row_range)], high)
                if first_column <= first_block[word(row_range)] + piece < end_column:
                    pair = (own, other) if own < other else (other, own)
                    ends, before = (src, dst) if own < other else (dst, src), used
                    used = _walk(seed, segments, pair, (copy, stop - copy), ends, used)
                    if row_range == home and before < used <= len(src):
                        used = orient(src, dst, before, used, mirrored)
                    if used > len(src):
                        return OUT_OF_ROOM
                copy, piece = stop, piece + 1
    return used


@inlined
def _walk(
    seed: Word,
    segments: Segments,
    pair: tuple[int, int],
    span: tuple[int, int],
    ends: Ends,
    used: int,
) -> int:
    """Draw the edges between two parts of communities into `ends`, from the position `used` on.

    `pair` holds the parts' indexes in `segments`, and `span` the first copy and the number of
    copies. Pairs are ordered by the first part's member, then the second's, and then the copy.
    Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    row, weight, rest, start = segments.row, segments.weight, segments.rest, segments.start
    (first_copy, copies), all_copies = span, segments.row_ranges.copies
    one, two = start[word(pair[0])], start[word(pair[1])]
    names = row[word(one)] * all_copies + first_copy, row[word(two)] * all_copies + first_copy
    gap, coin = random_words(seed, SEGMENT_WALK, *names, 0)
    if uniform(gap) >= rest[word(one)] * rest[word(two)] * copies:
        return used
    clock, draw, with_itself = -log1p(-uniform(gap)), 0, one == two
    a, a_end, b_end = one, start[word(pair[0] + 1)], start[word(pair[1] + 1)]
    while True:
        if not with_itself:
            a, clock = _skip(rest, a, a_end, rest[word(two)] * copies, clock)
        if a == a_end:
            return used
        b, clock = _skip(rest, a if with_itself else two, b_end, weight[word(a)] * copies, clock)
        while b < b_end:
            rate, left = weight[word(a)] * weight[word(b)], copies
            while left:
                left -= min(int(clock / rate) + 1, left) if clock < (left - 1) * rate else left
                if _is_kept(segments.law, rate, a == b, coin):
                    if used == len(ends[0]):
                        return used + 1
                    copy = first_copy + copies - 1 - left
                    ends[0][word(used)] = row[word(a)] * all_copies + copy
                    ends[1][word(used)] = row[word(b)] * all_copies + copy
                    used += 1
                if not left and a + 1 == a_end and b + 1 == b_end:
                    return used
                draw += 1
                gap, coin = random_words(seed, SEGMENT_WALK, *names, draw)
                clock = -log1p(-uniform(gap))
                if clock >= left * rate:
                    clock, left = clock - left * rate, 0
            b, clock = _skip(rest, b + 1, b_end, weight[word(a)] * copies, clock)
        a += 1


@inlined
def _skip(rest: Floats, first: int, end: int, unit: float, clock: float) -> tuple[int, float]:
    """Take a step of length `clock` along the vertices from `first` up to `end`.

    A vertex is as long as its weight times `unit`, and `rest[k]` is the sum of the weights from k
    up to `end`. Returns the vertex in which the step ends, or else `end`, and the length of the
    step that is left there.
    """
    if first == end:
        return end, clock
    whole = rest[word(first)]
    if clock >= whole * unit:
        return end, clock - whole * unit
    distance, found, span = clock / unit, first, end - first
    while span > 1:
        half = span >> 1
        found += half * int(whole - rest[word(found + half)] <= distance)
        span -= half
    return found, max(clock - (whole - rest[word(found)]) * unit, 0.0)


@inlined
def _is_kept(law: int, rate: float, is_loop: bool, coin: Word) -> bool:
    """Return whether a candidate pair becomes an edge, given the random word `coin`.

    The pair became a candidate with probability 1 - exp(-rate). This lowers that to the probability
    that the formula `law` gives for the rate, or for half of it if the pair is a loop.
    """
    if law == NORROS_REITTU and not is_loop:
        return True
    return uniform(coin) * -expm1(-rate) < probability(law, 0.5 * rate if is_loop else rate)
