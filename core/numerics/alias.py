"""Walker's alias tables, which draw an index in proportion to its mass in constant time.

A table has a slot for each index. A draw picks a slot uniformly, and compares a random number with
the slot's threshold to choose between the slot's own index and another, its alias. The tables are
built by Vose's method, in integers so that rounding leaves no mass over.

A slot is one 64-bit word: the threshold in the high bits, and the alias in just enough low bits for
the table's size. A draw therefore touches one cache line.
"""

import numpy as np

from edgerain.core.numerics.intrinsics import leading_zeros, multiply_high
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import add_exactly
from edgerain.core.values.arrays import Floats, Ints, Word, Words, integer, word

_ALL_ONES, _LOW, _HALF = word(2**64 - 1), word(2**32 - 1), word(32)


@kernel
def total_mass(masses: Floats) -> float:
    """Return the compensated sum of the masses, equal to the last bit to `build_alias`'s result."""
    total = lost = 0.0
    for i in range(len(masses)):
        total, lost = add_exactly(total, lost, masses[i])
    return total + lost


@kernel
def build_alias(masses: Floats, table: Words, stack: Ints) -> float:
    """Fill `table` with Walker's alias table for the masses, and return the sum of the masses.

    A draw from the table gives i with probability masses[i] / sum, so a zero mass is never drawn.
    `stack` is work space at least as long as the table.
    """
    size = len(table)
    if not size:
        return 0.0
    total = lost = 0.0
    largest = 0
    for i in range(size):
        total, lost = add_exactly(total, lost, masses[i])
        if masses[i] > masses[largest]:
            largest = i
    total += lost
    index_bits = 64 - leading_zeros(word(size))
    full = 1 << (62 - index_bits)

    # The mass is divided into `size * full` units, of which a slot has room for `full`. Until a
    # slot gets its threshold and its alias, it holds the number of units that its index has left.
    unassigned = size * full
    for i in range(size):
        share = int(masses[i] / total * (size * full)) if total > 0.0 else 0
        table[i] = share
        unassigned -= share
    table[largest] = np.int64(table[largest]) + unassigned

    # Slots with fewer than `full` units are stacked from the bottom and the others from the top.
    # Writing to both ends avoids a branch.
    short, tall = 0, size
    for i in range(size):
        is_short = int(np.int64(table[i]) < full)
        stack[short] = stack[tall - 1] = i
        short += is_short
        tall -= 1 - is_short
    while short > 0:
        slot, donor = stack[short - 1], stack[tall]
        share = integer(table[slot])
        table[slot] = (word(share) << word(index_bits + 2)) | word(donor)
        left = np.int64(table[donor]) - (full - share)
        table[donor] = left
        spent = int(left < full)
        stack[short - 1] = donor
        short -= 1 - spent
        tall += spent
    for i in range(tall, size):
        table[stack[i]] = stack[i]
    return total


@inlined
def slot_of(size: int, bits: Word) -> int:
    """Turn 64 random bits into a uniform integer in range(size), to within size / 2^64."""
    return int(np.int64(multiply_high(bits, word(size))))


@inlined
def short_slot_of(size: int, bits: Word) -> int:
    """Turn 64 random bits into a uniform integer in range(size), for a size below 2^32.

    The result is floor(bits * size / 2^64), as in `slot_of`, but it is computed from 32-bit halves
    so that a loop over it vectorises.
    """
    narrow = word(size) & _LOW
    return int(integer(((bits >> _HALF) * narrow + ((bits & _LOW) * narrow >> _HALF)) >> _HALF))


@inlined
def slot_or_alias(first: int, size: int, slot: int, entry: Word, bits: Word) -> int:
    """Finish a draw from an alias table: return either the chosen slot or its alias.

    The table has `size` slots from index `first` of a larger array, and both `slot` and the result
    are indices into that array. `entry` is the slot's content: a threshold in the high bits, and
    the alias in the low. The high half of the 128-bit product `bits * size` chose the slot, and its
    low half keeps the slot if it is below the threshold.
    """
    mask = _ALL_ONES >> word(leading_zeros(word(size)))
    keeps_slot = -integer(bits * word(size) < (entry & ~mask))
    alias = first + integer(entry & mask)
    # A branch here would be unpredictable, so a mask makes the choice.
    return int(alias ^ ((alias ^ slot) & keeps_slot))


@inlined
def pick(tables: Words, first: int, size: int, bits: Word) -> int:
    """Draw from the alias table `tables[first : first + size]`, using 64 random bits.

    Each index is drawn in proportion to the mass that the table was built from. The result is an
    index into the whole of `tables`.
    """
    slot = first + slot_of(size, bits)
    return slot_or_alias(first, size, slot, tables[word(slot)], bits)
