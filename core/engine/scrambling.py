"""A bijection of the ids that is keyed by the seed, and needs no memory for each vertex.

An id is cut into its low bits and the rest. Six rounds of a Feistel network then add a keyed hash
of each part to the other, modulo its range. The two ranges together pass n by less than its root;
an id that lands there goes through again until it is in range. Few ids get a drawn permutation,
since a network on so few bits would not be near uniform.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.streams import SCRAMBLE_KEYS, fill_words
from edgerain.core.values.arrays import Ints, Word, Words, integer, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.shape import Shape
from edgerain.core.weights.shuffle import permutation

_MOST_IN_A_TABLE = 2**16
_TABLE_STREAM = 3  # and the next, apart from those that shuffle and deal
_ID_BITS = 44
_AT_ONCE = 256
_LOW, _HALF = word(2**32 - 1), word(32)


class _Network(NamedTuple):
    size: int
    low_bits: Word
    highs: Word  # the range of the rest
    keys: tuple[Word, ...]


class Scrambler:
    """Each side of a bipartite graph keeps its range of ids."""

    def __init__(self, shape: Shape, seed: int, backwards: bool = False) -> None:
        self._directed, self._backwards = shape.directed, backwards
        side = shape.first_side
        ranges = [(0, side), (side, shape.vertices - side)] if side else [(0, shape.vertices)]
        self._sides: list[tuple[int, Ints | _Network]] = []
        for number, (first, size) in enumerate(ranges):
            if size <= _MOST_IN_A_TABLE:
                table = permutation(size, seed, _TABLE_STREAM + number)
                self._sides.append((first, np.argsort(table) if backwards else table))
            else:
                keys, bits = np.empty((2, 3), np.uint64), size.bit_length() // 2
                _draw_keys(word(seed), number, keys)
                network = _Network(
                    size, word(bits), word(-(-size >> bits)), tuple(map(word, keys.flat))
                )
                self._sides.append((first, network))

    def renamed(self, ids: Ints) -> Ints:
        """Those that are out of range stay as they are."""
        self.rename(copy := np.array(ids, np.int64))
        return copy

    def rename(self, ids: Ints) -> None:
        for first, how in self._sides:
            if not isinstance(how, _Network):
                _look_up(how, first, ids, first)
            elif self._backwards:
                _run_backwards(how, first, ids)
            else:
                _run_forwards(how, first, ids, np.empty((2, _AT_ONCE), np.uint64))

    def edges(self, batch: Batch, mirrored: bool) -> Batch:
        """In place. An undirected edge that is listed once has its lower end first again."""
        src, dst, rows = batch.src, batch.dst, batch.rows
        if 0 < len(rows) < len(src) // 2:
            _look_up(self.renamed(np.arange(rows.start, rows.stop)), rows.start, src, 0)
        else:
            self.rename(src)
        self.rename(dst)
        if not (self._directed or mirrored):
            _lower_first(src, dst)
        return replace(batch, rows=range(0))

    def hyperedges(self, batch: Hyperedges) -> Hyperedges:
        """In place. Members, which must be in range, ascend again."""
        self.rename(members := batch.members)
        for first in range(0, len(batch), at_once := 1 << (63 - _ID_BITS)):
            starts = batch.starts[first : first + at_once + 1]
            some = members[starts[0] : starts[-1]]
            some |= np.repeat(np.arange(len(starts) - 1) << _ID_BITS, np.diff(starts))
            some.sort()
            some &= (1 << _ID_BITS) - 1
        return batch


@kernel
def _draw_keys(seed: Word, side: int, keys: Words) -> None:
    """Six uniform words."""
    fill_words(seed, SCRAMBLE_KEYS, side, integer(0), integer(0), keys[0], keys[1])


@kernel
def _look_up(table: Ints, first: int, ids: Ints, offset: int) -> None:
    """Rename the ids from `first` on that the table has, to its entries plus `offset`."""
    for k in range(len(ids)):
        if word(ids[k] - first) < word(len(table)):
            ids[k] = offset + table[word(ids[k] - first)]


@kernel
def _lower_first(src: Ints, dst: Ints) -> None:
    """Swap the ends where the second is the lower."""
    for k in range(len(src)):
        src[k], dst[k] = min(src[k], dst[k]), max(src[k], dst[k])


@kernel
def _run_forwards(network: _Network, first: int, ids: Ints, parts: Words) -> None:
    """Rename the network's ids, which start at `first`.

    Each round is a loop over a few hundred of them, at 4 ns an id; all rounds at once take 6.
    """
    size, bits, highs, keys = network
    mask, lows, rests = (word(1) << bits) - word(1), parts[0], parts[1]
    for start in range(0, len(ids), len(lows)):
        some = ids[start : start + len(lows)]
        for k in range(len(some)):
            lows[k], rests[k] = word(some[k] - first) & mask, word(some[k] - first) >> bits
        for turn in range(3):
            one, other = keys[2 * turn], keys[2 * turn + 1]
            for k in range(len(some)):
                lows[k] ^= _hash(rests[k], one) & mask
            for k in range(len(some)):
                rests[k] = _add_hash(rests[k], lows[k], other, highs)
        for k in range(len(some)):
            if word(some[k] - first) < word(size):
                found = integer(rests[k] << bits | lows[k])
                while found >= size:
                    found = _forwards(network, found)
                some[k] = first + found


@kernel
def _run_backwards(network: _Network, first: int, ids: Ints) -> None:
    """Undo `_run_forwards`."""
    for k in range(len(ids)):
        if word(ids[k] - first) < word(network.size):
            found = _backwards(network, ids[k] - first)
            while found >= network.size:
                found = _backwards(network, found)
            ids[k] = first + found


@inlined
def _forwards(network: _Network, value: int) -> int:
    _, bits, highs, keys = network
    mask = (word(1) << bits) - word(1)
    low, high = word(value) & mask, word(value) >> bits
    for turn in range(3):
        low ^= _hash(high, keys[2 * turn]) & mask
        high = _add_hash(high, low, keys[2 * turn + 1], highs)
    return integer(high << bits | low)


@inlined
def _backwards(network: _Network, value: int) -> int:
    _, bits, highs, keys = network
    mask = (word(1) << bits) - word(1)
    low, high = word(value) & mask, word(value) >> bits
    for turn in range(2, -1, -1):
        high -= _hash(low, keys[2 * turn + 1]) * (highs & _LOW) >> _HALF
        high = high + highs if integer(high) < 0 else high
        low ^= _hash(high, keys[2 * turn]) & mask
    return integer(high << bits | low)


@inlined
def _add_hash(high: Word, low: Word, key: Word, highs: Word) -> Word:
    high += _hash(low, key) * (highs & _LOW) >> _HALF
    return high - highs if integer(high) >= integer(highs) else high


@inlined
def _hash(part: Word, key: Word) -> Word:
    """32 bits, by two products whose halves are folded together."""
    first = ((part ^ key) & _LOW) * word(0xD2511F53)
    second = (((first ^ key) >> _HALF ^ first) & _LOW) * word(0xCD9E8D57)
    return (second >> _HALF ^ second) & _LOW
