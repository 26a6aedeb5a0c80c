"""What passes from a model to a format: batches, and the sums over them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from edgerain.core.values.arrays import Floats, Ints, Scratch
from edgerain.core.values.wording import quantity

_NONE = np.empty(0)


class Tally(NamedTuple):
    """Sums over edges, which therefore ignore order and sharding."""

    edges: int = 0
    checksum: int = 0  # of their hashes, modulo 2^64
    entries: int = 0  # as listed: twice for an edge at both ends, and once for each member
    crossing_edges: int = 0  # between communities

    def plus(self, other: Tally) -> Tally:
        return Tally(
            self.edges + other.edges,
            (self.checksum + other.checksum) % 2**64,
            self.entries + other.entries,
            self.crossing_edges + other.crossing_edges,
        )

    def unlike(self, recorded: Tally) -> str | None:
        """How a file's sums differ from its manifest's, if they do."""
        said = "and the manifest says"
        if self.edges != recorded.edges:
            return f"it has {quantity(self.edges, 'edge')}, {said} {recorded.edges:,}"
        if self.checksum != recorded.checksum:
            return f"its checksum is {self.checksum:016x}, {said} {recorded.checksum:016x}"
        if self.entries != recorded.entries:
            return f"it lists {quantity(self.entries, 'entry')}, {said} {recorded.entries:,}"
        return None


@dataclass(frozen=True, eq=False)
class Batch:
    """Edges in the order in which they are written, with ids from 0."""

    src: Ints
    dst: Ints
    rows: range = range(0)  # the vertices whose last entry is here or before
    time: Floats = field(default_factory=lambda: _NONE)
    end: Floats = field(default_factory=lambda: _NONE)
    crossing_edges: int = 0
    weight: Floats = field(default_factory=lambda: _NONE)  # whole ones too

    @staticmethod
    def with_values(src: Ints, dst: Ints, columns: list[Floats], weighted: bool = False) -> Batch:
        """The columns are any `time`, any `end`, and then the weight if there is one."""
        time, end = [*columns[: len(columns) - weighted], _NONE, _NONE][:2]
        return Batch(src, dst, time=time, end=end, weight=columns[-1] if weighted else _NONE)

    def __len__(self) -> int:
        return len(self.src)


@dataclass(frozen=True, eq=False)
class Hyperedges:
    """Hyperedge k is `members[starts[k] : starts[k + 1]]`, ascending."""

    members: Ints
    starts: Ints
    first_label: int = 0  # they are labelled from here up, and no other batch shares a label

    def __len__(self) -> int:
        return len(self.starts) - 1


class Stop(NamedTuple):
    """The last arrival of a graph with an exact number of edges."""

    time: float = math.inf
    tie: int = 0  # a hash of its edge, which orders equal times


class Window(NamedTuple):
    """The arrivals among which a stop is looked for, and how many came before them."""

    before: int
    times: Floats
    ties: Ints

    @staticmethod
    def of(parts: Iterable[Window]) -> Window:
        befores, times, ties = zip(Window(0, _NONE, np.empty(0, np.int64)), *parts, strict=True)
        return Window(sum(befores), np.concatenate(times), np.concatenate(ties))

    @property
    def edges(self) -> int:
        return self.before + len(self.times)


class Sampler(Protocol):
    """What draws a model's graph for one seed: numbered stripes that yield batches."""

    @property
    def stripes(self) -> int: ...

    def fingerprint(self) -> str:
        """Differs between machines that would not draw the same graph."""

    def stripe_sizes(self) -> Floats | None:
        """About how many entries each stripe writes, or None if all are alike."""

    def batches(self, stripe: int, scratch: Scratch, /) -> Iterator[Batch | Hyperedges]:
        """A stripe's batches. Each may live in `scratch`, and so lasts until the next."""


@runtime_checkable
class Reseedable(Sampler, Protocol):
    """A sampler whose tables hold nothing of the seed."""

    def with_seed(self, seed: int, /) -> Sampler: ...


@runtime_checkable
class Divisible(Sampler, Protocol):
    """A sampler that can give a long stripe as many short batches."""

    def in_pieces(self) -> Sampler: ...


@runtime_checkable
class Stoppable(Sampler, Protocol):
    """The sampler of a model with an exact number of edges. It draws too many until stopped."""

    def unmirrored(self) -> Stoppable: ...

    def window(self, stripe: int, scratch: Scratch, /) -> Window: ...

    def stopped_at(self, stop: Stop) -> Sampler: ...
