"""A hash table that numbers names in the order of their first appearance.

Arrow's dictionary encoding is not used, because it cannot grow from one batch to the next, and
rebuilding it each time that it doubles takes most of the reading time.
"""

import secrets

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.intrinsics import multiply_high, prefetch
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Ints, Numbers, Word, Words, integer, word
from edgerain.formats.text.arrow import ArrowArray, arrow_strings, as_arrow, as_bytes, as_numpy

_AT_ONCE, _AHEAD = 2**16, 16
_SHORT = 15  # a name of up to this many bytes fits in its key
# A slot has three words: the two halves of a key, and the name's number plus 1 (0 if empty).
_LOW, _HIGH, _CODE, _WIDTH = range(4)
_ODD = word(0x9E3779B97F4A7C15)


class NameTable:
    """A growing table that gives each distinct name a number, counting from 0.

    While all names are integers, each is stored as its eight bytes. The first batch of another type
    turns them all into text.
    """

    def __init__(self, of_integers: bool = True) -> None:
        self._of_integers, self._count = of_integers, 0
        # A random salt keeps a file from making its names collide on purpose.
        self._salt = word(secrets.randbits(64))
        self._slots = np.zeros(0, np.uint64)
        self._offsets, self._content = np.zeros(1, np.int64), np.empty(0, np.uint8)

    @property
    def nbytes(self) -> int:
        return self._slots.nbytes + self._offsets.nbytes + self._content.nbytes

    def names(self) -> ArrowArray:
        """Return the names in the order of their numbers."""
        offsets = self._offsets[: self._count + 1]
        content = self._content[: offsets[-1]]
        if self._of_integers:
            return as_arrow(content.view(np.int64))
        return arrow_strings(offsets, content, "large_binary")

    def codes(self, names: ArrowArray) -> NDArray[np.int32]:
        """Return the number of each name, and add the names that are new to the table."""
        if self._of_integers and names.type != "int64":
            earlier, fresh = self.names(), NameTable(of_integers=False)
            fresh.codes(earlier)
            vars(self).update(vars(fresh))
        if self._of_integers:
            content = as_numpy(names, np.int64).view(np.uint8)
            offsets = np.arange(0, len(content) + 1, 8)
        else:
            names = as_bytes(names)
            _, ends, text = names.buffers()
            offsets = np.frombuffer(ends, np.int64)[names.offset : names.offset + len(names) + 1]
            content = np.frombuffer(text or b"", np.uint8)
        # Numba would compile the kernels once more for writable arrays.
        offsets.flags.writeable = content.flags.writeable = False
        codes, keys = np.empty(len(names), np.int32), np.empty((_AT_ONCE + _AHEAD, 3), np.uint64)
        for first in range(0, len(names), _AT_ONCE):
            own = offsets[first : first + _AT_ONCE + 1]
            self._make_room(len(own), int(own[-1] - own[0]))
            _make_keys(own, content, self._salt, len(self._slots) // _WIDTH, keys)
            table = self._slots, self._offsets, self._content
            self._count = _look_up(own, content, keys, *table, self._count, codes[first:])
        return codes

    def _make_room(self, names: int, size: int) -> None:
        """Grow the table so that it can take so many more names, of `size` bytes in all."""
        count, used = self._count + names, int(self._offsets[self._count])
        if count >= len(self._offsets):
            self._offsets = _grown(self._offsets[: self._count + 1], 2 * count)
        if used + size > len(self._content):
            self._content = _grown(self._content[:used], 2 * (used + size))
        if 4 * count > 3 * (len(self._slots) // _WIDTH):
            earlier, self._slots = self._slots, np.zeros(2 * count * _WIDTH, np.uint64)
            _move_slots(earlier, self._salt, self._slots)


def _grown(array: Numbers, size: int) -> Numbers:
    larger = np.empty(size, array.dtype)
    larger[: len(array)] = array
    return larger


@inlined
def _mix(bits: Word) -> Word:
    return multiply_high(bits, _ODD) ^ (bits * _ODD)


@inlined
def _first_slot(low: Word, high: Word, salt: Word, slots: int) -> int:
    """Return the offset of the slot at which the search for a key starts.

    `low` and `high` are the key's two words, and `slots` is the number of slots in the hash table.
    The offset counts words, of which a slot has `_WIDTH`.
    """
    return _WIDTH * integer(multiply_high(_mix(_mix(low ^ salt) ^ high) * _ODD, word(slots)))


@kernel
def _make_keys(offsets: Ints, content: Bytes, salt: Word, slots: int, keys: Words) -> None:
    """Fill each row of `keys` with a name's two-word key and the slot at which its search starts.

    Name k is `content[offsets[k] : offsets[k + 1]]`, and the hash table has `slots` slots. The key
    of a name of up to 15 bytes is its bytes and its length. The key of a longer name is its hash.
    """
    for k in range(len(offsets) - 1):
        start, size = offsets[k], offsets[k + 1] - offsets[k]
        low, high = word(0), word(min(size, _SHORT + 1)) << word(56)
        if size <= _SHORT:
            for at in range(min(size, 8)):
                low |= word(content[word(start + at)]) << word(8 * at)
            for at in range(8, size):
                high |= word(content[word(start + at)]) << word(8 * at - 64)
        else:
            low = salt
            for at in range(size):
                low = _mix(low ^ word(content[word(start + at)]))
        keys[k, _LOW], keys[k, _HIGH], keys[k, 2] = low, high, _first_slot(low, high, salt, slots)
    keys[len(offsets) - 1 : len(offsets) - 1 + _AHEAD, 2] = 0


@kernel
def _look_up(
    offsets: Ints,
    content: Bytes,
    keys: Words,
    slots: Words,
    own_offsets: Ints,
    own_content: Bytes,
    count: int,
    codes: NDArray[np.int32],
) -> int:
    """Write each name's number into `codes`, add the new names, and return how many the table has.

    `offsets` and `content` hold the names to look up, and `keys` has each one's key and its first
    position in the hash table `slots`. `own_offsets` and `own_content` hold the `count` names that
    are already in the table.
    """
    for k in range(len(offsets) - 1):
        prefetch(slots, integer(keys[k + _AHEAD, 2]))
        low, high, at = keys[k, _LOW], keys[k, _HIGH], integer(keys[k, 2])
        start, size = offsets[k], offsets[k + 1] - offsets[k]
        code = integer(slots[at + _CODE]) - 1
        while code >= 0:
            is_same = slots[at + _LOW] == low and slots[at + _HIGH] == high
            if is_same and size > _SHORT:
                kept = own_offsets[code]
                is_same = own_offsets[code + 1] - kept == size
                for step in range(size * is_same):
                    is_same &= own_content[kept + step] == content[start + step]
            if is_same:
                break
            at = at + _WIDTH if at + _WIDTH < len(slots) else 0
            code = integer(slots[at + _CODE]) - 1
        if code < 0:
            code, count, kept = count, count + 1, own_offsets[count]
            slots[at + _LOW], slots[at + _HIGH], slots[at + _CODE] = low, high, count
            for step in range(size):
                own_content[kept + step] = content[start + step]
            own_offsets[count] = kept + size
        codes[k] = code
    return count


@kernel
def _move_slots(earlier: Words, salt: Word, slots: Words) -> None:
    """Copy each occupied slot of the hash table `earlier` into the larger table `slots`."""
    for old in range(0, len(earlier), _WIDTH):
        if earlier[old + _CODE]:
            at = _first_slot(earlier[old + _LOW], earlier[old + _HIGH], salt, len(slots) // _WIDTH)
            while slots[at + _CODE]:
                at = at + _WIDTH if at + _WIDTH < len(slots) else 0
            for part in range(_WIDTH):
                slots[at + part] = earlier[old + part]
