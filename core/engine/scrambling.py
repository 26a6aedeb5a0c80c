"""A permutation of the ids that is keyed by the seed, and needs no memory for each vertex.

An id is split into its low bits and its high bits. Six rounds of a Feistel network then alternately
change one half by a keyed hash of the other, within that half's range. The two ranges multiply to n
or a little more, with an excess below sqrt(2 n). An id that lands in the excess goes through the
network again, until it is below n.

A graph with few ids, or such a side of a bipartite one, gets a table of a random permutation
instead, since a Feistel network on so few bits would be far from uniform.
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
# The two sides' tables use this stream of `permutation` and the next. The lower streams shuffle
# weights and assign communities.
_TABLE_STREAM = 3
_ID_BITS = 44
_AT_ONCE = 256
_LOW, _HALF = word(2**32 - 1), word(32)


class _FeistelNetwork(NamedTuple):
    """The parameters of a Feistel network that permutes range(size)."""

    size: int
    low_bits: Word  # how many bits the low half of an id has
    high_range: Word  # how many values the high half can take
    keys: tuple[Word, ...]  # one key for each of the six rounds


class Scrambler:
    """A seed's permutation of a graph's ids or, if `backwards` is true, its inverse.

    Each side of a bipartite graph is permuted within its own range of ids.
    """

    def __init__(self, shape: Shape, seed: int, backwards: bool = False) -> None:
        self._directed, self._backwards = shape.directed, backwards
        side = shape.first_side
        ranges = [(0, side), (side, shape.vertices - side)] if side else [(0, shape.vertices)]
        self._sides: list[tuple[int, Ints | _FeistelNetwork]] = []
        for number, (first, size) in enumerate(ranges):
            if size <= _MOST_IN_A_TABLE:
                table = permutation(size, seed, _TABLE_STREAM + number)
                self._sides.append((first, np.argsort(table) if backwards else table))
            else:
                keys, bits = np.empty((2, 3), np.uint64), size.bit_length() // 2
                _draw_keys(word(seed), number, keys)
                network = _FeistelNetwork(
                    size, word(bits), word(-(-size >> bits)), tuple(map(word, keys.flat))
                )
                self._sides.append((first, network))

    def renamed(self, ids: Ints) -> Ints:
        """Return a new array with each id permuted. Ids outside the graph stay as they are."""
        self.rename(copy := np.array(ids, np.int64))
        return copy

    def rename(self, ids: Ints) -> None:
        """Permute the ids in place. Ids outside the graph stay as they are."""
        for first, mapping in self._sides:
            if not isinstance(mapping, _FeistelNetwork):
                _look_up(mapping, first, ids, first)
            elif self._backwards:
                _run_backwards(mapping, first, ids)
            else:
                _run_forwards(mapping, first, ids, np.empty((2, _AT_ONCE), np.uint64))

    def edges(self, batch: Batch, mirrored: bool) -> Batch:
        """Permute the ids of a batch in place, and return the batch, which is then unsorted.

        An undirected edge gets its lower end first again, unless `mirrored` says that every edge is
        listed at both of its ends.
        """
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
        """Permute the members of hyperedges in place, sort each hyperedge, and return the batch.

        Every member must be an id of the graph.
        """
        self.rename(members := batch.members)
        for first in range(0, len(batch), at_once := 1 << (63 - _ID_BITS)):
            starts = batch.starts[first : first + at_once + 1]
            some = members[starts[0] : starts[-1]]
            # With the hyperedge's number above each id, one sort orders all these hyperedges.
            some |= np.repeat(np.arange(len(starts) - 1) << _ID_BITS, np.diff(starts))
            some.sort()
            some &= (1 << _ID_BITS) - 1
        return batch


@kernel
def _draw_keys(seed: Word, side: int, keys: Words) -> None:
    """Fill `keys` with six independent uniform words, the round keys of a Feistel network.

    `side` is 1 for the second set of vertices of a bipartite graph, and otherwise 0.
    """
    fill_words(seed, SCRAMBLE_KEYS, side, integer(0), integer(0), keys[0], keys[1])


@kernel
def _look_up(table: Ints, first: int, ids: Ints, offset: int) -> None:
    """Replace each id with `offset + table[id - first]`, if the table has an item for that id."""
    for k in range(len(ids)):
        if word(ids[k] - first) < word(len(table)):
            ids[k] = offset + table[word(ids[k] - first)]


@kernel
def _lower_first(src: Ints, dst: Ints) -> None:
    """Swap the two ends of each edge whose second end is the lower."""
    for k in range(len(src)):
        src[k], dst[k] = min(src[k], dst[k]), max(src[k], dst[k])


@kernel
def _run_forwards(network: _FeistelNetwork, first: int, ids: Ints, halves: Words) -> None:
    """Permute in place the ids from `first` to `first + network.size - 1`, and leave the others.

    Each round is a loop over a few hundred ids, whose halves are held in the two rows of `halves`.
    That takes 4 ns an id, whereas taking each id through all rounds at once takes 6.
    """
    size, bits, high_range, keys = network
    mask, lows, highs = (word(1) << bits) - word(1), halves[0], halves[1]
    for start in range(0, len(ids), len(lows)):
        some = ids[start : start + len(lows)]
        for k in range(len(some)):
            lows[k], highs[k] = word(some[k] - first) & mask, word(some[k] - first) >> bits
        for turn in range(3):
            one, other = keys[2 * turn], keys[2 * turn + 1]
            for k in range(len(some)):
                lows[k] ^= _hash(highs[k], one) & mask
            for k in range(len(some)):
                highs[k] = _add_hash(highs[k], lows[k], other, high_range)
        for k in range(len(some)):
            if word(some[k] - first) < word(size):
                found = integer(highs[k] << bits | lows[k])
                while found >= size:
                    found = _forwards(network, found)
                some[k] = first + found


@kernel
def _run_backwards(network: _FeistelNetwork, first: int, ids: Ints) -> None:
    """Apply the network's inverse in place to the `network.size` ids that start at `first`."""
    for k in range(len(ids)):
        if word(ids[k] - first) < word(network.size):
            found = _backwards(network, ids[k] - first)
            while found >= network.size:
                found = _backwards(network, found)
            ids[k] = first + found


@inlined
def _forwards(network: _FeistelNetwork, value: int) -> int:
    """Return a value after the six Feistel rounds. The result may be `network.size` or more."""
    _, bits, high_range, keys = network
    mask = (word(1) << bits) - word(1)
    low, high = word(value) & mask, word(value) >> bits
    for turn in range(3):
        low ^= _hash(high, keys[2 * turn]) & mask
        high = _add_hash(high, low, keys[2 * turn + 1], high_range)
    return integer(high << bits | low)


@inlined
def _backwards(network: _FeistelNetwork, value: int) -> int:
    """Return the value that the six Feistel rounds turn into `value`."""
    _, bits, high_range, keys = network
    mask = (word(1) << bits) - word(1)
    low, high = word(value) & mask, word(value) >> bits
    for turn in range(2, -1, -1):
        high -= _hash(low, keys[2 * turn + 1]) * (high_range & _LOW) >> _HALF
        high = high + high_range if integer(high) < 0 else high
        low ^= _hash(high, keys[2 * turn]) & mask
    return integer(high << bits | low)


@inlined
def _add_hash(high: Word, low: Word, key: Word, high_range: Word) -> Word:
    """Return `high` plus a keyed hash of `low`, modulo `high_range`."""
    high += _hash(low, key) * (high_range & _LOW) >> _HALF
    return high - high_range if integer(high) >= integer(high_range) else high


@inlined
def _hash(half: Word, key: Word) -> Word:
    """Return a keyed 32-bit hash of half an id, from two products whose halves are XORed."""
    first = ((half ^ key) & _LOW) * word(0xD2511F53)
    second = (((first ^ key) >> _HALF ^ first) & _LOW) * word(0xCD9E8D57)
    return (second >> _HALF ^ second) & _LOW
