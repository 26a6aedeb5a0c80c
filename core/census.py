"""Counting what a graph file holds: its degrees, and each way in which it breaks the form."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from edgerain.core.arrays import Floats, Ints, Word, word
from edgerain.core.batch import Batch, Hyperedges, Tally, mix
from edgerain.core.jit import inlined, kernel

OUTSIDE, LOOP, REPEAT, DISORDER, RISING, FALLING, ONE_SIDE, BAD_TIME = range(8)
_COUNT, _FIRST = 0, 1


class Census:
    """`ends[0]` counts each vertex as a first end or a member, and `ends[1]` as a second end.

    Where the vertices are not known they are those seen so far, and `reserve` is asked for room.
    """

    def __init__(
        self,
        vertices: int | None,
        first_side: int | None,
        by_time: bool,
        time_limit: float,
        reserve: Callable[[int], None],
    ) -> None:
        self._known, self._first_side, self._reserve = (
            vertices is not None,
            first_side or 0,
            reserve,
        )
        self._by_time, self._time_limit = by_time, time_limit
        self.vertices = vertices or 0
        reserve(self.vertices)
        self._ends = np.zeros((2, self.vertices), np.int64)
        self.listed = Tally()  # every entry
        self.lower = Tally()  # those with src <= dst
        self.asymmetry = 0  # 0 if every entry's reverse is there too
        self.sizes = np.zeros(1, np.int64)
        self.counts = np.zeros(8, np.int64)
        self.examples: dict[int, tuple[int, list[int]]] = {}  # an entry's number, and its ids
        self._last_pair, self._last_time = np.array([-1, -1]), np.zeros(1)
        self._last_members = np.empty(0, np.int64)
        self._loops: Counter[int] = Counter()

    @property
    def ends(self) -> Ints:
        return self._ends[:, : self.vertices]

    def loops(self) -> Ints:
        """By vertex. A list with both directions has a loop only once."""
        loops = np.zeros(self.vertices, np.int64)
        loops[list(self._loops)] = list(self._loops.values())
        return loops

    def add(self, batch: Batch | Hyperedges) -> None:
        if not len(batch):
            return
        found = np.zeros((2, 8), np.int64)
        if isinstance(batch, Hyperedges):
            self._add_hyperedges(batch, found)
        else:
            self._add_edges(batch, found)
        self.counts += found[_COUNT]
        for kind in set(np.flatnonzero(found[_COUNT]).tolist()) - self.examples.keys():
            k = int(found[_FIRST, kind])
            if isinstance(batch, Hyperedges):
                ids = batch.members[batch.starts[k] : batch.starts[k + 1]][:8].tolist()
            else:
                ids = [int(batch.src[k]), int(batch.dst[k])]
            self.examples[kind] = self.listed.edges + k + 1, ids
        self.listed, self.lower = (
            self.listed.plus(batch.tally(False)),
            self.lower.plus(batch.tally(True)),
        )

    def _add_edges(self, batch: Batch, found: Ints) -> None:
        self._make_room(batch.src, batch.dst)
        counts = self._ends[0, : self.vertices], self._ends[1, : self.vertices], found
        change = _count_edges(batch.src, batch.dst, self._first_side, self._last_pair, *counts)
        self.asymmetry = (self.asymmetry + int(change)) % 2**64
        if found[_COUNT, LOOP]:
            looped = batch.src[batch.src == batch.dst]
            self._loops.update(
                dict(
                    zip(
                        *np.unique(
                            looped[(looped >= 0) & (looped < self.vertices)], return_counts=True
                        ),
                        strict=True,
                    )
                )
            )
        if self._by_time:
            found[:, REPEAT] = found[:, DISORDER] = 0
        if len(batch.time):
            limits = self._time_limit, self._by_time, self._last_time
            _check_times(batch.time, batch.end, *limits, found)

    def _add_hyperedges(self, batch: Hyperedges, found: Ints) -> None:
        self._make_room(batch.members)
        degrees = self._ends[0, : self.vertices]
        _count_hyperedges(batch.members, batch.starts, self._last_members, degrees, found)
        self._last_members = batch.members[batch.starts[-2] :].copy()
        sizes = np.bincount(np.diff(batch.starts), minlength=len(self.sizes))
        sizes[: len(self.sizes)] += self.sizes
        self.sizes = sizes

    def _make_room(self, *columns: Ints) -> None:
        if self._known:
            return
        self.vertices = max(self.vertices, *(int(ids.max(initial=-1)) + 1 for ids in columns))
        if self.vertices > self._ends.shape[1]:
            self._reserve(2 * self.vertices)
            self._ends, old = np.zeros((2, self.vertices * 5 // 4), np.int64), self._ends
            self._ends[:, : old.shape[1]] = old


@inlined
def _note(found: Ints, kind: int, entry: int, holds: bool) -> None:
    if holds:
        if not found[_COUNT, kind]:
            found[_FIRST, kind] = entry
        found[_COUNT, kind] += 1


@kernel
def _count_edges(
    src: Ints, dst: Ints, first_side: int, last: Ints, as_first: Ints, as_second: Ints, found: Ints
) -> Word:
    asymmetry, last_u, last_v = word(0), last[0], last[1]
    for k in range(len(src)):
        u, v = src[k], dst[k]
        if min(u, v) < 0 or max(u, v) >= len(as_first):
            _note(found, OUTSIDE, k, True)
            continue
        as_first[word(u)] += 1
        as_second[word(v)] += 1
        asymmetry += mix(mix(word(u)) + word(v)) - mix(mix(word(v)) + word(u))
        _note(found, LOOP, k, u == v)
        _note(found, RISING, k, u < v)
        _note(found, FALLING, k, u > v)
        _note(found, REPEAT, k, (u == last_u) & (v == last_v))
        _note(found, DISORDER, k, (u < last_u) | ((u == last_u) & (v < last_v)))
        _note(found, ONE_SIDE, k, (first_side > 0) & ((u < first_side) == (v < first_side)))
        last_u, last_v = u, v
    last[0], last[1] = last_u, last_v
    return asymmetry


@kernel
def _check_times(
    time: Floats, end: Floats, limit: float, by_time: bool, last: Floats, found: Ints
) -> None:
    for k in range(len(time)):
        _note(
            found,
            BAD_TIME,
            k,
            not 0.0 <= time[k] <= limit or (len(end) > 0 and not end[k] >= time[k]),
        )
        _note(found, DISORDER, k, by_time and time[k] < last[0])
        last[0] = time[k]


@kernel
def _count_hyperedges(members: Ints, starts: Ints, last: Ints, degrees: Ints, found: Ints) -> None:
    for k in range(len(starts) - 1):
        own = members[starts[k] : starts[k + 1]]
        outside, repeated, falling, order = len(own) == 0, False, False, 0
        for place in range(len(own)):
            member = own[place]
            if 0 <= member < len(degrees):
                degrees[member] += 1
            else:
                outside = True
            repeated |= place > 0 and member == own[place - 1]
            falling |= place > 0 and member < own[place - 1]
            if not order and place < len(last):
                order = member - last[place]
        order = order or len(own) - len(last)
        _note(found, OUTSIDE, k, outside)
        _note(found, LOOP, k, repeated)
        _note(found, FALLING, k, falling)
        _note(found, REPEAT, k, order == 0)
        _note(found, DISORDER, k, order < 0)
        last = own
