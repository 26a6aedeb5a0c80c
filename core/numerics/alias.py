"""Alias tables (Walker; Vose's construction), built in integers so that nothing is left over.

An entry is one word: a threshold in the high bits, and the alias in just enough low bits for the
table's size. A draw therefore touches one cache line.
"""

import numpy as np

from edgerain.core.numerics.intrinsics import leading_zeros, multiply_high
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import add_exactly
from edgerain.core.values.arrays import Floats, Ints, Word, Words, integer, word

_ALL_ONES, _LOW, _HALF = word(2**64 - 1), word(2**32 - 1), word(32)


@kernel
def total_mass(masses: Floats) -> float:
    """The sum that `build_alias` returns, with no table."""
    total = lost = 0.0
    for i in range(len(masses)):
        total, lost = add_exactly(total, lost, masses[i])
    return total + lost


@kernel
def build_alias(masses: Floats, table: Words, stack: Ints) -> float:
    """Fill `table` so that `pick` gives i with probability masses[i] / sum, and return the sum.

    A zero mass is never picked. `stack` is work space at least as long as the table.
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

    # Until its slot is settled, an entry holds its share of the `size * full` units.
    unassigned = size * full
    for i in range(size):
        share = int(masses[i] / total * (size * full)) if total > 0.0 else 0
        table[i] = share
        unassigned -= share
    table[largest] = np.int64(table[largest]) + unassigned

    # Short slots stack up from the bottom and the others down from the top, with no branch.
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
    """Uniform on range(size), to within size / 2^64."""
    return int(np.int64(multiply_high(bits, word(size))))


@inlined
def short_slot_of(size: int, bits: Word) -> int:
    """`slot_of` for a size below 2^32, in a form that vectorises."""
    narrow = word(size) & _LOW
    return int(integer(((bits >> _HALF) * narrow + ((bits & _LOW) * narrow >> _HALF)) >> _HALF))


@inlined
def settle(first: int, size: int, slot: int, entry: Word, bits: Word) -> int:
    """The slot or its alias. The word times the size has the coin in its low half."""
    mask = _ALL_ONES >> word(leading_zeros(word(size)))
    keeps_slot = -integer(bits * word(size) < (entry & ~mask))
    alias = first + integer(entry & mask)
    return int(alias ^ ((alias ^ slot) & keeps_slot))  # a branch would be a coin toss


@inlined
def pick(tables: Words, first: int, size: int, bits: Word) -> int:
    """Draw an index into `tables` from the table that fills `size` entries from `first`."""
    slot = first + slot_of(size, bits)
    return settle(first, size, slot, tables[word(slot)], bits)
