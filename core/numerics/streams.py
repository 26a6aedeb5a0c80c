"""Random streams from the generator Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011).

A stream is selected by the seed, a purpose and two integers `a` and `b`, such as the ids of a pair
of vertices. The purpose is a constant that keeps different uses of the same integers apart. A draw
is a pure function of its stream and its index, so any thread or machine can make any part of a
graph.

The generator is written here because NumPy does not promise the same streams in every release.
"""

from typing import TypeAlias

import numpy as np

from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import log
from edgerain.core.values.arrays import Word, Words, word

# Purposes. Each names what `a` and `b` are for its streams; changing one changes every graph.
# A block is a range of ids, a tile is the pairs between two blocks, and a stripe is a unit of work.
TILE_COUNT = word(1)  # the tile's two blocks
TILE_RUNS = word(2)
TILE_OFFSETS = word(3)
EXTRA_COUNT = word(4)
EXTRA_ARRIVALS = word(5)
HEAVY_WALK = word(6)
HEAVY_LOOP = word(7)  # a heavy vertex, twice
PAIR_TIMES = word(8)  # the pair's two vertices
SHUFFLE = word(9)  # a position and a side
EVENT_TIMES = word(10)  # a span of time, in two halves
EVENT_RUNS = word(11)
EVENT_OFFSETS = word(12)
EVENT_HUB = word(13)
HYPEREDGE_COUNT = word(14)  # a stripe and a piece of it
HYPEREDGE_TIE = word(15)
HYPEREDGE_MEMBERS = word(16)
HYPEREDGE_OFFSETS = word(17)
COMMUNITY_GAPS = word(18)  # the tile's two blocks
COMMUNITY_ENDS = word(19)
POSITION = word(20)  # a vertex's input row and an axis
NEAR_PAIR = word(21)  # the pair's two vertices
FAR_ARRIVALS = word(22)  # the tile's two blocks
ASSIGNMENT = word(23)  # a vertex's turn in being assigned to a community, and 0
SEGMENT_WALK = word(24)  # the first ids of two segments of communities, in the first copy drawn
PAIR_COIN = word(25)  # the pair's two vertices
SCRAMBLE_KEYS = word(26)  # a side, and 0
EDGE_WEIGHT = word(27)  # the edge's two ends
CONTACT_WEIGHT = word(28)  # a span of time, in two halves

Stream: TypeAlias = tuple[Word, int, int]  # the seed, `a` and `b`; a purpose completes the stream

MAX_DRAWS = 2**32  # the number of draws that one stream has

_LOW = word(0xFFFFFFFF)
_HALF = word(32)


@inlined
def philox(key: Word, c0: Word, c1: Word, c2: Word, c3: Word) -> tuple[Word, Word]:
    """Return the 128 random bits that Philox4x32-10 gives for a key and a counter.

    The counter is the low 32 bits of each of `c0` to `c3`. The four 32-bit outputs are packed into
    two words, with the first of each pair in the low half. Every value is held in 64 bits and
    masked, because LLVM turns that form into vector multiplications.
    """
    k0, k1 = key & _LOW, key >> _HALF
    for _ in range(10):
        first = (c0 & _LOW) * word(0xD2511F53)
        second = (c2 & _LOW) * word(0xCD9E8D57)
        c0, c1, c2, c3 = (second >> _HALF) ^ c1 ^ k0, second, (first >> _HALF) ^ c3 ^ k1, first
        k0 += word(0x9E3779B9)
        k1 += word(0xBB67AE85)
    return (c0 & _LOW) | (c1 << _HALF), (c2 & _LOW) | (c3 << _HALF)


@inlined
def random_words(seed: Word, purpose: Word, a: int, b: int, index: int) -> tuple[Word, Word]:
    """Return draw number `index` of a random stream, as two independent uniform 64-bit words.

    `seed`, `purpose`, `a` and `b` select the stream, and `purpose` is one of this module's
    constants. `a` and `b` may have 44 bits, and `index` 32.
    """
    tops = (purpose << word(24)) | (word(a) >> _HALF << word(12)) | (word(b) >> _HALF)
    return philox(seed, word(index), word(a), word(b), tops)


@step
def fill_words(
    seed: Word, purpose: Word, a: int, b: int, first: int, one: Words, two: Words
) -> None:
    """Fill `one` and `two` with independent uniform 64-bit words from one random stream.

    `seed`, `purpose`, `a` and `b` select the stream. `one[k]` and `two[k]` are the two words of its
    draw number `first + k`. This loop vectorises, unlike separate calls of `random_words`.
    """
    for k in range(len(one)):
        one[k], two[k] = random_words(seed, purpose, a, b, first + k)


@inlined
def uniform(bits: Word) -> float:
    """Turn 64 random bits into a number that is uniform on (0, 1), and never 0 or 1."""
    return (float(np.int64(bits >> word(12))) + 0.5) * 2.0**-52


@inlined
def exponential(bits: Word) -> float:
    """Turn 64 random bits into an exponential number with mean 1, which is never 0."""
    return -log(uniform(bits))
