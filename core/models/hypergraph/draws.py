"""Drawing one piece of a hypergraph: the hyperedges whose next member lies in a range of ids.

An arrival is one random draw of a hyperedge, whose members are independent and chosen by weight.
The ids are cut into ranges called blocks, and a piece may fix the first members of its hyperedges.

Mark one of the m members of an arrival that are not yet fixed. The expected number of arrivals with
the mark in the piece's blocks, and no member in an earlier block, is m k W T^(m-1). Here k is the
expected number of all arrivals of that size, W is the blocks' share of the weight, and T is the
share of these and all later blocks. Keeping only those whose mark is on the smallest member counts
each arrival once.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.light import vertex_in_run
from edgerain.core.engine.tables import Tables
from edgerain.core.models.hypergraph.order import Lists, sort_hyperedges
from edgerain.core.numerics import streams
from edgerain.core.numerics.alias import build_alias, pick, slot_of, total_mass
from edgerain.core.numerics.intrinsics import leading_zeros, prefetch
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.poisson import poisson
from edgerain.core.numerics.portable import exp, expm1, log
from edgerain.core.numerics.streams import Stream, fill_words, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, Words, word

_AT_ONCE = 512
_FEW_MEMBERS, _DIGIT_BITS = 48, 11


class Piece(NamedTuple):
    """The hyperedges that begin with `prefix`, and whose next member lies in a range of ids.

    That range is given as `blocks`, the numbers of consecutive parts into which the ids are cut.
    """

    prefix: tuple[int, ...]  # the first members, which all of the hyperedges share
    sizes: Ints  # the possible numbers of further members, ascending
    rates: Floats  # the expected arrivals for each number, with members drawn from x / L
    blocks: range  # where the smallest further member lies; empty if there is no further member


def draw_piece(
    tables: Tables, masses: Floats, piece: Piece, stream: Stream, multi: bool, scratch: Scratch
) -> tuple[Ints, Ints]:
    """Draw a piece's hyperedges, and return their members and where each hyperedge starts.

    `tables` has an alias table for each block, which is a range of ids. `masses` holds each block's
    share of the weight, from the piece's first block to the last block of all. Repeated members and
    repeated hyperedges are kept only if `multi`.
    """
    prefix, (seed, stripe, number) = np.array(piece.prefix, np.int64), stream
    if not piece.blocks:
        present = _arrives(float(piece.rates[0]), seed, stripe, number * 2**17)
        return (prefix, np.array([0, len(prefix)])) if present else (prefix[:0], np.zeros(1, int))
    shares = total_mass(masses[: len(piece.blocks)]), total_mass(masses)
    counts = np.empty(len(piece.sizes), np.int64)
    _draw_counts(piece.sizes, piece.rates, *shares, (seed, stripe, number * 2**17), counts)

    arrivals, members = int(counts.sum()), int((counts * piece.sizes).sum())
    if not arrivals:
        return prefix[:0], np.zeros(1, int)
    stack = scratch.take("stack", len(masses))
    marked = scratch.take("marked blocks", len(piece.blocks), np.uint64)
    onward = scratch.take("onward blocks", len(masses), np.uint64)
    build_alias(masses, marked, stack)
    build_alias(masses, onward, stack)
    drawn = scratch.take("drawn", members)
    words = scratch.take("words", 2 * _AT_ONCE, np.uint64).reshape(2, -1)
    for turn, (alias, ids) in enumerate([(marked, drawn[:arrivals]), (onward, drawn[arrivals:])]):
        own_stream = seed, stripe, 2 * number + turn
        _draw_members(tables, alias, piece.blocks.start, own_stream, words, ids)
    kept, starts = scratch.take("kept", members), scratch.take("kept starts", arrivals + 1)
    places = scratch.take("digits", 2**_DIGIT_BITS)
    count = _assemble(piece.sizes, counts, drawn, multi, stream, places, (kept, starts))
    rows = range(*tables.block_start[[piece.blocks.start, piece.blocks.stop]].tolist())
    vertices = int(tables.block_start[-1])
    return sort_hyperedges(prefix, (kept, starts[: count + 1]), rows, vertices, multi, scratch)


@kernel
def _arrives(rate: float, seed: Word, a: int, b: int) -> bool:
    """Return True with probability 1 - exp(-rate). `a` and `b` choose the random stream."""
    return uniform(random_words(seed, streams.HYPEREDGE_COUNT, a, b, 0)[0]) < -expm1(-rate)


@kernel
def _draw_counts(
    sizes: Ints, rates: Floats, marked: float, onward: float, stream: Stream, counts: Ints
) -> None:
    """Fill `counts` with the number of candidate hyperedges of each of the `sizes`.

    For the size m that is Poisson(m rate marked onward^(m-1)). `marked` is the share of the weight
    among which a candidate's first member is drawn, and `onward` the share for its other members.
    """
    seed, a, b = stream
    for k in range(len(sizes)):
        others = exp((sizes[k] - 1) * log(onward)) if onward > 0.0 else 0.0
        counts[k] = poisson(
            rates[k] * sizes[k] * marked * others, seed, streams.HYPEREDGE_COUNT, a, b + k
        )


@kernel
def _draw_members(
    tables: Tables, blocks: Words, first_block: int, stream: Stream, words: Words, members: Ints
) -> None:
    """Fill `members` with independent vertices, each drawn in proportion to its weight.

    The alias table `blocks` picks a block, which is a range of ids, from `first_block` on. That
    block's table in `tables` picks a run of vertices of equal weight, and one of those is picked
    uniformly. `words` is work space for random numbers.
    """
    block_run, (seed, a, b) = tables.block_run[first_block:], stream
    for first in range(0, len(members), _AT_ONCE):
        some = members[first : first + _AT_ONCE]
        fill_words(seed, streams.HYPEREDGE_MEMBERS, a, b, first, words[0], words[1])
        for k in range(len(some)):
            some[k] = block = pick(blocks, 0, len(blocks), words[0, k])
            start, end = block_run[word(block)], block_run[word(block + 1)]
            prefetch(tables.alias, start + slot_of(end - start, words[1, k]))
        for k in range(len(some)):
            start, end = block_run[word(some[k])], block_run[word(some[k] + 1)]
            some[k] = pick(tables.alias, start, end - start, words[1, k])
        if len(tables.run_start):
            fill_words(seed, streams.HYPEREDGE_OFFSETS, a, b, first, words[0], words[1])
            for k in range(len(some)):
                some[k] = vertex_in_run(tables.run_start, some[k], words[0, k])


@kernel
def _assemble(
    sizes: Ints, counts: Ints, drawn: Ints, multi: bool, stream: Stream, places: Ints, out: Lists
) -> int:
    """Write to `out` the candidate hyperedges whose first member is their smallest, and count them.

    There are `counts[k]` candidates of the size `sizes[k]`. `drawn` holds every candidate's first
    member, and then all the other members. If the smallest member occurs c times, the candidate is
    kept with probability 1 / c. Unless `multi`, one with a repeated member is dropped. `places` is
    work space for sorting.
    """
    other, (seed, a, b), (kept, starts) = 0, stream, out
    for k in range(len(counts)):
        other += counts[k]
    arrival = count = used = starts[0] = 0
    for k in range(len(sizes)):
        for _ in range(counts[k]):
            own = kept[used : used + sizes[k]]
            own[0], others = drawn[arrival], drawn[other : other + len(own) - 1]
            if len(others) > _FEW_MEMBERS:
                _sort_by_digits(others, own[1:], places)
            else:
                for place in range(len(others)):
                    own[place + 1] = others[place]
                _sort_members(own[1:])
            keep, copies = len(own) == 1 or own[0] <= own[1], 1
            for place in range(1, len(own)):
                keep &= multi | (own[place] != own[place - 1])
                copies += own[place] == own[0]
            if keep and copies > 1:  # Any of these copies could have had the mark.
                keep = (
                    slot_of(copies, random_words(seed, streams.HYPEREDGE_TIE, a, b, arrival)[0])
                    == 0
                )
            arrival, other = arrival + 1, other + len(own) - 1
            count, used = count + keep, used + keep * len(own)
            starts[count] = used
    return count


@inlined
def _sort_members(members: Ints) -> None:
    """Sort in place, by exchanges with no branch up to 8 members, and by Shell's sort beyond."""
    if len(members) <= 8:
        for end in range(1, len(members)):
            for k in range(end, 0, -1):
                low, high = members[word(k - 1)], members[word(k)]
                members[word(k - 1)], members[word(k)] = min(low, high), max(low, high)
        return
    gap = len(members)
    while gap > 1:
        gap = gap // 3 + 1
        for k in range(gap, len(members)):
            member, place = members[k], k
            while place >= gap and members[place - gap] > member:
                members[place], place = members[place - gap], place - gap
            members[place] = member


@step
def _sort_by_digits(members: Ints, ordered: Ints, places: Ints) -> None:
    """Radix-sort `members` into `ordered`, overwriting `members` on the way.

    The radix is about the number of members, up to the length of the working array `places`.
    """
    any_bits = 0
    for k in range(len(members)):
        any_bits |= members[k]
    bits = max(64 - leading_zeros(word(any_bits)), 1)
    passes = -(-bits // min(64 - leading_zeros(word(len(members))), _DIGIT_BITS))
    width, source, target = -(-bits // passes), members, ordered
    mask = (1 << width) - 1
    for shift in range(0, passes * width, width):
        for digit in range(mask + 1):
            places[digit] = 0
        for k in range(len(source)):
            places[word(source[k] >> shift & mask)] += 1
        taken = 0
        for digit in range(mask + 1):
            places[digit], taken = taken, taken + places[digit]
        for k in range(len(source)):
            own = word(source[k] >> shift & mask)
            target[word(places[own])] = source[k]
            places[own] += 1
        source, target = target, source
    for k in range(0 if passes & 1 else len(members)):
        ordered[k] = members[k]
