"""Counting what a graph file holds: its degrees, and faults such as loops or a wrong order."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from edgerain.core.numerics.checksum import mix, tally
from edgerain.core.numerics.intrinsics import float_bits, prefetch
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, Word, word
from edgerain.core.values.batch import Batch, Hyperedges, Tally

# Each entry gets a byte of marks, with one bit for each of these facts: an id is out of range; it
# is a loop or has a repeated member; it equals the entry before; it sorts before that entry; its
# ids rise; its ids fall; both ends are on one side of a bipartite graph; a time is out of range.
OUTSIDE, LOOP, REPEAT, DISORDER, RISING, FALLING, ONE_SIDE, BAD_TIME = (1 << k for k in range(8))


class Census:
    """The degrees, checksums and faults of a graph, counted one batch at a time.

    If `vertices` is None, their number grows with the largest id seen. `reserve(n)` is called
    before memory is taken for n vertices, and may raise. `first_side` is the size of a bipartite
    graph's first set of vertices, or None. With `by_time`, edges must be sorted by time and not by
    ids. No time may exceed `time_limit`.
    """

    def __init__(
        self,
        vertices: int | None,
        first_side: int | None,
        by_time: bool,
        time_limit: float,
        reserve: Callable[[int], None],
    ) -> None:
        self._known, self._first_side = vertices is not None, first_side or 0
        self._reserve = reserve
        self._by_time, self._time_limit = by_time, time_limit
        self.vertices = vertices or 0
        reserve(self.vertices)
        self._ends = np.zeros((2, self.vertices), np.int64)
        self.listed = Tally()  # the sums over all entries
        self.lower = Tally()  # the sums over the entries with src <= dst
        self.asymmetry = 0  # 0 if every entry's reverse is there too
        self.sizes = np.zeros(1, np.int64)  # the number of hyperedges of each size
        self.counts: Counter[int] = Counter()  # the number of entries with each mark
        # For each mark, the first entry that has it: its number, counted from 1, and its ids.
        self.examples: dict[int, tuple[int, list[int]]] = {}
        self._last_ids, self._last_time = np.array([-1, -1]), 0.0
        self._loops: Counter[int] = Counter()

    @property
    def ends(self) -> Ints:
        """How often each vertex was a first end or a member (row 0), and a second end (row 1)."""
        return self._ends[:, : self.vertices]

    def loops(self) -> Ints:
        """Return each vertex's number of loops. A file with both directions lists a loop once."""
        loops = np.zeros(self.vertices, np.int64)
        loops[list(self._loops)] = list(self._loops.values())
        return loops

    def add(self, batch: Batch | Hyperedges, written: Batch | Hyperedges) -> None:
        """Count the next batch of the graph.

        `batch` has the ids as they were drawn, before any scrambling permuted them. `written` is
        the same batch as the file has it, from which checksums and examples are taken.
        """
        if not len(batch):
            return
        marks = np.empty(len(batch), np.uint8)
        if isinstance(batch, Hyperedges):
            self._add_hyperedges(batch, marks)
        else:
            self._add_edges(batch, marks)
        any_marks = int(np.bitwise_or.reduce(marks))
        for kind in (1 << k for k in range(8) if any_marks >> k & 1):
            self.counts[kind] += int(np.count_nonzero(marks & kind))
            if kind not in self.examples:
                first = int((marks & kind).argmax())
                ids = _ids_of(written, first)[:8].tolist()
                self.examples[kind] = self.listed.edges + first + 1, ids
        self._last_ids = _ids_of(batch, len(batch) - 1).copy()
        self.listed = self.listed.plus(tally(written, False))
        self.lower = self.lower.plus(tally(written, True))

    def _add_edges(self, batch: Batch, marks: Bytes) -> None:
        self._count(batch.src, 0)
        self._count(batch.dst, 1)
        sides = self.vertices, self._first_side
        change = _mark_edges(batch.src, batch.dst, batch.weight, sides, self._last_ids, marks)
        self.asymmetry = (self.asymmetry + int(change)) % 2**64
        self._loops.update(batch.src[marks & (LOOP | OUTSIDE) == LOOP].tolist())
        if len(time := batch.time):
            in_range = (time >= 0) & (time <= self._time_limit)
            marks[~(in_range & (batch.end >= time if len(batch.end) else True))] |= BAD_TIME
        if len(time) and self._by_time:
            marks &= 255 - REPEAT - DISORDER
            marks[time < np.append(self._last_time, time[:-1])] |= DISORDER
            self._last_time = time[-1]

    def _add_hyperedges(self, batch: Hyperedges, marks: Bytes) -> None:
        self._count(batch.members, 0)
        _mark_hyperedges(batch.members, batch.starts, self.vertices, self._last_ids, marks)
        sizes = np.bincount(np.diff(batch.starts), minlength=len(self.sizes))
        sizes[: len(self.sizes)] += self.sizes
        self.sizes = sizes

    def _count(self, ids: Ints, end: int) -> None:
        if not self._known:
            self.vertices = max(self.vertices, int(ids.max(initial=-1)) + 1)
        if self.vertices > self._ends.shape[1]:
            self._reserve(2 * self.vertices)
            self._ends, old = np.zeros((2, self.vertices * 5 // 4), np.int64), self._ends
            self._ends[:, : old.shape[1]] = old
        _count_ids(ids, self._ends[end, : self.vertices])


def _ids_of(batch: Batch | Hyperedges, entry: int) -> Ints:
    if isinstance(batch, Hyperedges):
        return batch.members[batch.starts[entry] : batch.starts[entry + 1]]
    return np.array([batch.src[entry], batch.dst[entry]])


@kernel
def _count_ids(ids: Ints, counts: Ints) -> None:
    """Add one to `counts` for each id, leaving out the ids that are out of range."""
    for k in range(len(ids)):
        prefetch(counts, ids[min(k + 32, len(ids) - 1)])
        if word(ids[k]) < word(len(counts)):
            counts[word(ids[k])] += 1


@kernel
def _mark_edges(
    src: Ints, dst: Ints, weight: Floats, sides: tuple[int, int], last: Ints, marks: Bytes
) -> Word:
    """Fill `marks` with each edge's flags, such as `LOOP`, and return a checksum of asymmetry.

    That is the sum of hash(u, v) - hash(v, u) modulo 2^64, which is 0 over a file that lists every
    edge both ways. `sides` holds the number of vertices, and the size of a bipartite graph's first
    side or 0. `last` is the edge before the first.
    """
    (vertices, side), asymmetry, last_u, last_v = sides, word(0), last[0], last[-1]
    for k in range(len(src)):
        u, v = src[k], dst[k]
        value = word(float_bits(weight[k]) if len(weight) else 0)
        asymmetry += mix(mix(word(u) + value) + word(v)) - mix(mix(word(v) + value) + word(u))
        marks[k] = (
            OUTSIDE * ((min(u, v) < 0) | (max(u, v) >= vertices))
            | LOOP * (u == v)
            | RISING * (u < v)
            | FALLING * (u > v)
            | REPEAT * ((u == last_u) & (v == last_v))
            | DISORDER * ((u < last_u) | ((u == last_u) & (v < last_v)))
            | ONE_SIDE * ((side > 0) & ((u < side) == (v < side)))
        )
        last_u, last_v = u, v
    return asymmetry


@kernel
def _mark_hyperedges(members: Ints, starts: Ints, vertices: int, last: Ints, marks: Bytes) -> None:
    """Fill `marks` with each hyperedge's flags for faults, such as `OUTSIDE` and `REPEAT`.

    Hyperedge k is `members[starts[k] : starts[k + 1]]`. `last` is the hyperedge before the first.
    """
    for k in range(len(marks)):
        own = members[starts[k] : starts[k + 1]]
        found, order = OUTSIDE * (len(own) == 0), 0
        for place in range(len(own)):
            member = own[place]
            found |= OUTSIDE * (not 0 <= member < vertices)
            found |= LOOP * (place > 0 and member == own[place - 1])
            found |= FALLING * (place > 0 and member < own[place - 1])
            if not order and place < len(last):
                order = member - last[place]
        order = order or len(own) - len(last)
        marks[k] = found | REPEAT * (order == 0) | DISORDER * (order < 0)
        last = own
