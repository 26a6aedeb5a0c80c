"""What passes from a model to a format: batches, and the shape of the whole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word

GRAPH, EVENTS, HYPERGRAPH = "graph", "events", "hypergraph"
_NO_TIMES = np.empty(0)


class Tally(NamedTuple):
    """Sums over edges, which therefore ignore order and sharding."""

    edges: int = 0
    checksum: int = 0  # of their hashes, modulo 2^64
    entries: int = 0  # as listed: twice for an edge at both ends, and once for each member
    crossing_edges: int = 0  # between communities

    def plus(self, other: Tally) -> Tally:
        total = Tally(*(own + more for own, more in zip(self, other, strict=True)))
        return total._replace(checksum=total.checksum % 2**64)


@dataclass(frozen=True)
class Shape:
    """What a format must know before the first batch."""

    vertices: int
    directed: bool = False
    first_side: int | None = None  # the size of that side, in a bipartite graph
    multi: bool = False
    kind: str = GRAPH
    time_columns: int = 0  # `time`, and then `end`
    integer_times: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        if self.kind == HYPERGRAPH:
            return ("members",)
        return ("src", "dst", "time", "end")[: 2 + self.time_columns]


@dataclass(frozen=True, eq=False)
class Batch:
    """Edges in the order in which they are written, with ids from 0."""

    src: Ints
    dst: Ints
    rows: range = range(0)  # the vertices whose last entry is here or before
    time: Floats = field(default_factory=lambda: _NO_TIMES)
    end: Floats = field(default_factory=lambda: _NO_TIMES)
    crossing_edges: int = 0

    def __len__(self) -> int:
        return len(self.src)

    def tally(self, mirrored: bool) -> Tally:
        """With `mirrored`, an edge that is listed at both ends counts at the lower one."""
        edges, checksum = _tally_edges(self.src, self.dst, self.time, self.end, mirrored)
        return Tally(edges, int(checksum), len(self), self.crossing_edges)


@dataclass(frozen=True, eq=False)
class Hyperedges:
    """Hyperedge k is `members[starts[k] : starts[k + 1]]`, ascending."""

    members: Ints
    starts: Ints
    first_label: int = 0  # they are labelled from here up, and no other batch shares a label

    def __len__(self) -> int:
        return len(self.starts) - 1

    def tally(self, mirrored: bool) -> Tally:
        checksum = _sum_hyperedge_hashes(self.members, self.starts)
        return Tally(len(self), int(checksum), len(self.members))


class Source(Protocol):
    """A model, as the rest of the program sees it: numbered stripes that yield batches."""

    @property
    def stripes(self) -> int: ...

    def fingerprint(self) -> str:
        """Differs between machines that would not draw the same graph."""

    def stripe_sizes(self) -> Floats | None:
        """About how many entries each stripe writes, or None if all are alike."""

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch | Hyperedges]:
        """A stripe's batches. Each may live in `scratch`, and so lasts until the next."""


@inlined
def mix(bits: Word) -> Word:
    """The SplitMix64 step: a bijection in which every bit reaches every other."""
    bits += word(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> word(30))) * word(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> word(27))) * word(0x94D049BB133111EB)
    return bits ^ (bits >> word(31))


@kernel
def _tally_edges(
    src: Ints, dst: Ints, time: Floats, end: Floats, mirrored: bool
) -> tuple[int, Word]:
    """An edge's hash starts at 0 and becomes mix(hash + column) for each column in turn."""
    edges, checksum = 0, word(0)
    for k in range(len(src)):
        hashed = mix(mix(word(src[k])) + word(dst[k]))
        if len(time):
            hashed = mix(hashed + word(float_bits(time[k])))
        if len(end):
            hashed = mix(hashed + word(float_bits(end[k])))
        counts = integer((src[k] <= dst[k]) | (not mirrored))
        edges += counts
        checksum += hashed & word(-counts)
    return edges, checksum


@kernel
def _sum_hyperedge_hashes(members: Ints, starts: Ints) -> Word:
    checksum = word(0)
    for k in range(len(starts) - 1):
        hashed = word(0)
        for place in range(starts[k], starts[k + 1]):
            hashed = mix(hashed + word(members[word(place)]))
        checksum += hashed
    return checksum
