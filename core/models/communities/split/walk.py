"""The edges inside sparse communities, or those between two, by a walk along their pairs.

A cohort is the part of a community that lies on one shelf. Two cohorts have a random stream for
each range of copies that two blocks share, so either block can draw their edges. Their pairs are
laid end to end, each as long as its rate, and exponential steps are taken along them. A pair in
which a step ends has had an arrival, and the next step starts from its end. So no pair is met
twice, and time follows the edges whatever the rates.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends, Tiles
from edgerain.core.engine.tables import last_at_most
from edgerain.core.engine.tiles import orient
from edgerain.core.models.communities.split.shelves import Shelves
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import expm1, log1p
from edgerain.core.numerics.streams import COHORT_WALK, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Word, integer, word
from edgerain.core.weights.laws import NORROS_REITTU, probability


class Cohorts(NamedTuple):
    law: int
    shelves: Shelves

    # By member: cohort after cohort, each by falling octave of weight, which keeps `rest` precise.
    row: Ints
    weight: Floats
    rest: Floats  # the weight of the member and of those after it in its cohort

    # By cohort: community after community, each by shelf.
    start: Ints  # ends with one more entry
    shelf: Ints
    partners: Ints  # in two columns: the range of cohorts that it has edges with

    # The cohorts of each shelf.
    on_shelf: Ints
    shelf_start: Ints


def make_cohorts(
    weights: Floats, labels: Ints, partner: Ints, law: int, shelves: Shelves
) -> Cohorts:
    """Each community has its edges with its `partner`, which may be itself."""
    count = len(shelves.width)
    shelf_of = np.repeat(np.arange(count), np.diff(shelves.first_row))
    row = np.flatnonzero(weights)
    for keys in (2047 - (weights.view(np.int64) >> 52), shelf_of, labels):
        row = row[group_by(keys[row], 0)[0]]
    shelf, community, weight = shelf_of[row], labels[row], weights[row]
    firsts = np.flatnonzero(np.diff(shelf, prepend=-1) | np.diff(community, prepend=-1))
    start, rest = np.append(firsts, len(row)), np.empty(len(row))
    _sum_rests(weight, start, rest)
    shelf, community = shelf[firsts], community[firsts]
    first_cohort = np.searchsorted(community, np.arange(len(partner) + 1))
    partners = np.column_stack([first_cohort[partner], first_cohort[partner + 1]])[community]
    return Cohorts(law, shelves, row, weight, rest, start, shelf, partners, *group_by(shelf, count))


@kernel
def _sum_rests(weight: Floats, start: Ints, rest: Floats) -> None:
    """Add up each cohort's weights from its end."""
    for cohort in range(len(start) - 1):
        total = 0.0
        for member in range(start[cohort + 1] - 1, start[cohort] - 1, -1):
            total += weight[member]
            rest[member] = total


@kernel
def draw_cohorts(seed: Word, cohorts: Cohorts, tiles: Tiles, src: Ints, dst: Ints) -> int:
    """Within each copy, each pair of a community and its partner appears with its law's
    probability, independently; a loop at half the rate.

    Entries are oriented, and counted, as by the engine's `draw_tiles`.
    """
    block, first_column, end_column, mirrored = tiles
    _, first_block, width, copies = cohorts.shelves
    home = last_at_most(first_block, 0, len(width), block)
    first_shelf = last_at_most(first_block, 0, len(width), first_column)
    low = (block - first_block[home]) * width[home]
    high, used = min(low + width[home], copies), integer(0)
    for own in cohorts.on_shelf[cohorts.shelf_start[home] : cohorts.shelf_start[home + 1]]:
        first, end = cohorts.partners[own, 0], cohorts.partners[own, 1]
        for other in range(last_at_most(cohorts.shelf, first, end, first_shelf - 1), end):
            shelf, copy = cohorts.shelf[word(other)], low
            if shelf == home and other < own:
                continue
            piece = low // width[word(shelf)] if low else 0
            while copy < high:
                stop = min((piece + 1) * width[word(shelf)], high)
                if first_column <= first_block[word(shelf)] + piece < end_column:
                    pair = (own, other) if own < other else (other, own)
                    ends, before = (src, dst) if own < other else (dst, src), used
                    used = _walk(seed, cohorts, pair, (copy, stop - copy), ends, used)
                    if shelf == home and before < used <= len(src):
                        used = orient(src, dst, before, used, mirrored)
                    if used > len(src):
                        return OUT_OF_ROOM
                copy, piece = stop, piece + 1
    return used


@inlined
def _walk(
    seed: Word,
    cohorts: Cohorts,
    pair: tuple[int, int],
    span: tuple[int, int],
    ends: Ends,
    used: int,
) -> int:
    """By the first cohort's member, the second's, and then the copy; `span` is the first copy and
    their number. Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    row, weight, rest, start = cohorts.row, cohorts.weight, cohorts.rest, cohorts.start
    (first_copy, copies), all_copies = span, cohorts.shelves.copies
    one, two = start[word(pair[0])], start[word(pair[1])]
    names = row[word(one)] * all_copies + first_copy, row[word(two)] * all_copies + first_copy
    gap, coin = random_words(seed, COHORT_WALK, *names, 0)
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
                if _is_kept(cohorts.law, rate, a == b, coin):
                    if used == len(ends[0]):
                        return used + 1
                    copy = first_copy + copies - 1 - left
                    ends[0][word(used)] = row[word(a)] * all_copies + copy
                    ends[1][word(used)] = row[word(b)] * all_copies + copy
                    used += 1
                if not left and a + 1 == a_end and b + 1 == b_end:
                    return used
                draw += 1
                gap, coin = random_words(seed, COHORT_WALK, *names, draw)
                clock = -log1p(-uniform(gap))
                if clock >= left * rate:
                    clock, left = clock - left * rate, 0
            b, clock = _skip(rest, b + 1, b_end, weight[word(a)] * copies, clock)
        a += 1


@inlined
def _skip(rest: Floats, first: int, end: int, unit: float, clock: float) -> tuple[int, float]:
    """The member in which the step ends, or else `end`, and what is left of the step there.

    A member is as long as its weight times `unit`.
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
    """Thins the chance of an arrival, 1 - exp(-rate), to that of an edge."""
    if law == NORROS_REITTU and not is_loop:
        return True
    return uniform(coin) * -expm1(-rate) < probability(law, 0.5 * rate if is_loop else rate)
