"""Batches of edges, which pass from a model to a format, and the samplers that draw them."""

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
    """The counts and the checksum of a set of edges.

    Each field is a sum over the edges, so it depends neither on their order nor on how they were
    divided among threads and processes.
    """

    edges: int = 0
    checksum: int = 0  # the sum of the edges' hashes, modulo 2^64
    # An edge that is listed at both ends is two entries, and a hyperedge is one for each member.
    entries: int = 0
    crossing_edges: int = 0  # the edges that join two different communities

    def plus(self, other: Tally) -> Tally:
        """Return the counts and the checksum of both sets of edges together."""
        return Tally(
            self.edges + other.edges,
            (self.checksum + other.checksum) % 2**64,
            self.entries + other.entries,
            self.crossing_edges + other.crossing_edges,
        )

    def unlike(self, recorded: Tally) -> str | None:
        """Describe how these counts and checksum differ from those `recorded` in a file's manifest.

        Returns a clause for an error message, or None if edges, checksum and entries all agree.
        """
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
    """A consecutive piece of a graph's edge list, as arrays with an item for each edge.

    Edge k goes from `src[k]` to `dst[k]`, and ids count from 0. The arrays `time`, `end` and
    `weight` have one value for each edge, or are empty if the graph has no such column.
    """

    src: Ints
    dst: Ints
    # These source vertices have their last entry in this batch or in an earlier one, so an
    # adjacency format can finish their lists of neighbours.
    rows: range = range(0)
    time: Floats = field(default_factory=lambda: _NONE)
    end: Floats = field(default_factory=lambda: _NONE)
    crossing_edges: int = 0  # how many of the edges join two different communities
    weight: Floats = field(default_factory=lambda: _NONE)  # floats, even if the weights are whole

    @staticmethod
    def with_values(src: Ints, dst: Ints, columns: list[Floats], weighted: bool = False) -> Batch:
        """Return a batch of the edges from `src[k]` to `dst[k]`, with their times and weights.

        `columns` holds the times if there are any, then the end times if there are any, and last
        the edge weights if `weighted` is true.
        """
        time, end = [*columns[: len(columns) - weighted], _NONE, _NONE][:2]
        return Batch(src, dst, time=time, end=end, weight=columns[-1] if weighted else _NONE)

    def __len__(self) -> int:
        return len(self.src)


@dataclass(frozen=True, eq=False)
class Hyperedges:
    """A batch of a hypergraph's hyperedges.

    Hyperedge k has the vertices `members[starts[k] : starts[k + 1]]`, in ascending order.
    """

    members: Ints
    starts: Ints
    first_label: int = 0  # Hyperedge k is labelled first_label + k. Batches share no label.

    def __len__(self) -> int:
        return len(self.starts) - 1


class Stop(NamedTuple):
    """The point at which a graph with an exact number of edges is cut off.

    Edges are drawn with random times of arrival. This identifies the last arrival that is kept.
    """

    time: float = math.inf
    tie: int = 0  # a hash of the arrival's edge, which orders arrivals that have the same time


class Window(NamedTuple):
    """The times of the edges in a short span of time, and the number of edges before that span.

    Edges are drawn with random times of arrival, and a graph of exactly M edges keeps the first M.
    The span is chosen so that it holds the M-th with overwhelming probability.
    """

    before: int  # how many edges arrived before the span
    times: Floats  # the time of each arrival within the span
    ties: Ints  # for each of those arrivals, the hash that orders equal times, as in `Stop`

    @staticmethod
    def of(parts: Iterable[Window]) -> Window:
        """Combine windows that cover the same span of time for disjoint sets of edges."""
        befores, times, ties = zip(Window(0, _NONE, np.empty(0, np.int64)), *parts, strict=True)
        return Window(sum(befores), np.concatenate(times), np.concatenate(ties))

    @property
    def edges(self) -> int:
        """The number of edges that have arrived by the end of the span of time."""
        return self.before + len(self.times)


class Sampler(Protocol):
    """An object that draws a model's graph for one seed, in numbered pieces called stripes.

    Any thread or machine can draw any stripe by itself. The stripes in order make up the output.
    """

    @property
    def stripes(self) -> int:
        """The number of stripes: the pieces of the graph that can be drawn separately."""

    def fingerprint(self) -> str:
        """Return a short hash of the tables and settings from which the edges are drawn.

        Machines that share a graph compare it, to confirm that they would draw the same edges.
        """

    def stripe_sizes(self) -> Floats | None:
        """Estimate the size of the output of each stripe, a separately drawn piece of the graph.

        Only the proportions matter, for sharing out the work. None means that all are equal.
        """

    def batches(self, stripe: int, scratch: Scratch, /) -> Iterator[Batch | Hyperedges]:
        """Draw the piece of the graph that has the number `stripe`, and yield its edges in batches.

        A batch may use the buffers of `scratch`, so it is valid only until the next is requested.
        """


@runtime_checkable
class Reseedable(Sampler, Protocol):
    """A sampler whose tables do not depend on the seed, so that other seeds can share them."""

    def with_seed(self, seed: int, /) -> Sampler:
        """Return a sampler that has the same tables and another seed."""


@runtime_checkable
class Divisible(Sampler, Protocol):
    """A sampler that can yield a large piece of the graph in many small batches, to save memory."""

    def in_pieces(self) -> Sampler:
        """Return a sampler of the same edges that splits large batches into small ones."""


@runtime_checkable
class Stoppable(Sampler, Protocol):
    """The sampler of a model with an exact number of edges.

    Each edge has a random time of arrival, and the graph keeps the first M. The sampler draws more
    than M until it is told which is the last. A counting pass over the whole graph finds that edge.
    """

    def unmirrored(self) -> Stoppable:
        """Return a sampler of the same graph that lists each edge once, for the counting pass."""

    def window(self, stripe: int, scratch: Scratch, /) -> Window:
        """Draw piece number `stripe` of the graph, and return what the counting pass needs of it.

        That is the times of its edges in the span of time where the graph's last edge is expected,
        and the number of its edges before that span.
        """

    def stopped_at(self, stop: Stop) -> Sampler:
        """Return a sampler that leaves out every edge whose time of arrival is after `stop`."""
