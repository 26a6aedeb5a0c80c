"""Sorting hyperedges lexicographically, and merging the equal ones."""

from typing import TypeAlias

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Ints, Scratch, word

Lists: TypeAlias = tuple[Ints, Ints]  # all members, and where each hyperedge starts among them


def sort_hyperedges(
    prefix: Ints, drawn: Lists, rows: range, vertices: int, multi: bool, scratch: Scratch
) -> Lists:
    """Return the `drawn` hyperedges in lexicographic order, with `prefix` put before each.

    The first member of every drawn hyperedge must lie in `rows`. Equal hyperedges are merged unless
    `multi`.
    """
    members, starts = drawn
    count = len(starts) - 1
    keys, index_bits = scratch.take("keys", count), count.bit_length()
    widths = len(rows).bit_length(), vertices.bit_length(), index_bits
    _fill_keys(members, starts, rows.start, widths, keys)
    keys.sort()
    listed = scratch.take("members", int(starts[-1]) + count * len(prefix))
    listed_starts = scratch.take("starts", count + 1)
    count = _list_in_order(prefix, drawn, keys, index_bits, multi, (listed, listed_starts))
    return listed[: listed_starts[count]], listed_starts[: count + 1]


@kernel
def _fill_keys(
    members: Ints, starts: Ints, first_row: int, widths: tuple[int, int, int], keys: Ints
) -> None:
    """Give each hyperedge a sort key: as many of its members' bits as fit, and then its index.

    `widths` holds the numbers of bits for the first member, for each other member, and for the
    index. `first_row` is the least id that a first member may have, and is subtracted from it.
    """
    row_bits, id_bits, index_bits = widths
    for k in range(len(keys)):
        key, free, width, offset = 0, 63 - index_bits, row_bits, -first_row
        for place in range(starts[k], starts[k + 1]):
            value, free = members[word(place)] + offset, free - width
            key |= value << free if free >= 0 else value >> -free
            if free <= 0:
                break
            width, offset = id_bits, 1  # The value 0 means no member, and so sorts first.
        keys[k] = (key << index_bits) | k


@inlined
def _compare(members: Ints, starts: Ints, one: int, other: int) -> int:
    """Compare two hyperedges: negative if `one` sorts first, 0 if equal, and otherwise positive."""
    size, other_size = starts[one + 1] - starts[one], starts[other + 1] - starts[other]
    for k in range(min(size, other_size)):
        difference = members[starts[one] + k] - members[starts[other] + k]
        if difference:
            return int(difference)
    return int(size - other_size)


@kernel
def _list_in_order(
    prefix: Ints, drawn: Lists, keys: Ints, index_bits: int, multi: bool, out: Lists
) -> int:
    """Write the hyperedges to `out` in order, and return their number.

    `keys` are the sorted keys of `_fill_keys`, whose lowest `index_bits` bits index `drawn`. Each
    hyperedge is written after `prefix`, and equal ones are written once unless `multi`.
    """
    (members, starts), (listed, listed_starts), mask = drawn, out, (1 << index_bits) - 1
    first = count = used = listed_starts[0] = 0
    while first < len(keys):
        end = first + 1
        while end < len(keys) and keys[end] >> index_bits == keys[first] >> index_bits:
            end += 1
        gap = end - first
        while gap > 1:  # This is Shell's sort of the hyperedges whose keys tie.
            gap = gap // 3 + 1
            for k in range(first + gap, end):
                key, place = keys[k], k
                while place - gap >= first:
                    if _compare(members, starts, keys[place - gap] & mask, key & mask) <= 0:
                        break
                    keys[place], place = keys[place - gap], place - gap
                keys[place] = key
        for k in range(first, end):
            own = keys[k] & mask
            if k > first and not multi and not _compare(members, starts, keys[k - 1] & mask, own):
                continue
            for place in range(len(prefix)):
                listed[word(used)], used = prefix[place], used + 1
            for place in range(starts[word(own)], starts[word(own + 1)]):
                listed[word(used)], used = members[word(place)], used + 1
            count += 1
            listed_starts[word(count)] = used
        first = end
    return count
