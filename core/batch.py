"""What passes from a model to a format: batches, and the shape of the whole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from edgerain.core.arrays import Floats, Ints, Scratch, Word, word
from edgerain.core.jit import inlined, kernel


class Tally(NamedTuple):
    """A count of edges, and the sum of their hashes modulo 2^64."""

    edges: int = 0
    checksum: int = 0

    def plus(self, other: Tally) -> Tally:
        return Tally(self.edges + other.edges, (self.checksum + other.checksum) % 2**64)


@dataclass(frozen=True)
class Shape:
    """What a format must know before the first batch."""

    vertices: int
    directed: bool = False
    first_side: int | None = None  # the size of that side, in a bipartite graph
    multi: bool = False


@dataclass(frozen=True, eq=False)
class Batch:
    """Edges in the order in which they are written, with ids from 0."""

    src: Ints
    dst: Ints
    rows: range = range(0)  # the vertices whose last entry is here or before

    def __len__(self) -> int:
        return len(self.src)

    def tally(self, mirrored: bool) -> Tally:
        """With `mirrored`, an edge that is listed at both ends counts at the lower one."""
        edges, checksum = _tally_edges(self.src, self.dst, mirrored)
        return Tally(edges, int(checksum))


class Source(Protocol):
    """A model, as the rest of the program sees it: numbered stripes that yield batches."""

    @property
    def stripes(self) -> int: ...

    def fingerprint(self) -> str:
        """Differs between machines that would not draw the same graph."""

    def stripe_sizes(self) -> Floats:
        """About how many entries each stripe writes."""

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch]:
        """A stripe's batches. Each may live in `scratch`, and so lasts until the next."""


@inlined
def mix(bits: Word) -> Word:
    """The SplitMix64 step: a bijection in which every bit reaches every other."""
    bits += word(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> word(30))) * word(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> word(27))) * word(0x94D049BB133111EB)
    return bits ^ (bits >> word(31))


@kernel
def _tally_edges(src: Ints, dst: Ints, mirrored: bool) -> tuple[int, Word]:
    edges, checksum = 0, word(0)
    for k in range(len(src)):
        counts = np.int64((src[k] <= dst[k]) | (not mirrored))
        edges += int(counts)
        checksum += mix(mix(word(src[k])) + word(dst[k])) & word(-counts)
    return edges, checksum
