"""The weights of vertices, stored as runs of consecutive vertices that have equal weight."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Ints

# A level is a set of weights so close that a sum may treat them as equal. Weights share a level if
# their bits agree above this shift, which gives 128 levels for each factor of two. Expectations
# over levels are accurate to about 1e-6. The classes that `check` counts must be whole levels.
LEVEL_SHIFT = 45

# Below this mean length, runs cost more memory and time than they save.
_SHORTEST_MEAN_RUN = 4


@dataclass(frozen=True, eq=False)
class Weights:
    """A sequence of vertex weights, stored as runs of consecutive vertices of equal weight.

    Run k is `counts[k]` vertices of weight `values[k]`. `counts` is None if every run is one
    vertex. The values are finite and not negative.
    """

    values: Floats
    counts: Ints | None = None

    @staticmethod
    def of(values: ArrayLike, counts: ArrayLike | None = None) -> Weights:
        """Return the sequence in which `values[k]` occurs `counts[k]` times, in its canonical form.

        Equal neighbours are merged into runs, unless the runs would be short, in which case each
        vertex is stored by itself. One sequence always gets the same runs, however it is given, so
        that a graph depends on its weights alone. `counts` defaults to all ones.
        """
        floats = np.require(values, np.float64, ["C", "W", "A"])
        lengths = None if counts is None else np.asarray(counts, np.int64)
        if lengths is not None:
            floats, lengths = floats[lengths > 0], lengths[lengths > 0]
        scans = by_slices(len(floats), partial(_changes_and_signs, floats))
        changes, has_sign = 1 + sum(s[0] for s in scans), any(s[1] for s in scans)
        if has_sign:
            # Kernels order weights by their bits, where -0.0 would come last, so it becomes 0.0.
            floats = floats + 0.0
        given = Weights(floats, lengths)
        if min(changes, len(floats)) * _SHORTEST_MEAN_RUN > given.vertices:
            return Weights(given.expanded())
        opens_run = np.ones(len(floats), bool)
        np.not_equal(floats[1:], floats[:-1], out=opens_run[1:])
        firsts = np.flatnonzero(opens_run)
        starts = firsts if lengths is None else given.starts()[firsts]
        return Weights(floats[firsts], np.diff(starts, append=given.vertices))

    @cached_property
    def vertices(self) -> int:
        """The number of vertices."""
        return len(self.values) if self.counts is None else int(self.counts.sum())

    @cached_property
    def total(self) -> float:
        """The sum of all vertices' weights."""
        return self.sum_over_vertices(self.values)

    @cached_property
    def largest(self) -> float:
        """The largest weight."""
        return float(self.values[self.heaviest_run])

    @cached_property
    def heaviest_run(self) -> int:
        """The first index in `values` of the largest weight."""
        values = self.values
        firsts = by_slices(len(values), lambda some: some.start + values[some].argmax())
        return int(firsts[values[firsts].argmax()])

    def least_above(self, floor: float) -> float:
        """Return the smallest weight above `floor`, or infinity if there is none."""

        def least(some: slice) -> float:
            values = self.values[some]
            lowest = values.min()
            return float(lowest if lowest > floor else values[values > floor].min(initial=np.inf))

        return min(by_slices(len(self.values), least))

    @cached_property
    def positive(self) -> int:
        """The number of vertices with a positive weight, which are those that can have an edge."""
        return self.count_where(self.values > 0)

    def count_where(self, per_run: ArrayLike) -> int:
        """Count the vertices selected by `per_run`, a mask with an item for each of `values`."""
        chosen = np.asarray(per_run, bool)
        return int(np.count_nonzero(chosen) if self.counts is None else self.counts[chosen].sum())

    def sum_over_vertices(self, per_run: Floats) -> float:
        """Return the sum of `per_run[k] * counts[k]`, so that each vertex counts once."""
        with np.errstate(over="ignore"):
            return ordered_sum(per_run if self.counts is None else per_run * self.counts)

    def lengths(self) -> Ints:
        """Return how many consecutive vertices have each of `values`: `counts`, or all ones."""
        return np.ones(len(self.values), np.int64) if self.counts is None else self.counts

    def kernel_lengths(self) -> Ints:
        """Return `counts` for compiled code, which takes an empty array in place of None."""
        return np.empty(0, np.int64) if self.counts is None else self.counts

    def starts(self) -> Ints:
        """Return the first vertex of each run of equal weights, and then the number of vertices."""
        return np.concatenate([[0], np.cumsum(self.lengths())])

    def first_vertex(self, run: int) -> int:
        """Return the id of the first of the consecutive vertices that `values[run]` stands for."""
        return run if self.counts is None else int(self.counts[:run].sum())

    def expanded(self) -> Floats:
        """Return an array with one weight for each vertex."""
        return self.values if self.counts is None else np.repeat(self.values, self.counts)

    def pieces(self, size: int) -> Iterator[Floats]:
        """Yield every vertex's weight in order, in arrays of at most `size` weights."""
        for first in range(0, self.vertices, size):
            yield self.at(np.arange(first, min(first + size, self.vertices)))

    def at(self, ids: Ints) -> Floats:
        """Return the weights of the vertices that have the given ids."""
        runs = ids if self.counts is None else np.searchsorted(self._ends, ids, "right")
        return self.values[runs]

    @cached_property
    def _ends(self) -> Ints:
        return self.starts()[1:]

    def select(self, runs: Ints) -> Weights:
        """Return the items of `values` and `counts` at the indices `runs`, as a new sequence."""
        return Weights(self.values[runs], None if self.counts is None else self.counts[runs])

    def repeated(self, copies: int) -> Weights:
        """Return the sequence in which each vertex becomes `copies` consecutive ones."""
        return Weights.of(self.values, self.lengths() * copies)

    def one_copy(self, copies: int) -> Weights:
        """Undo `repeated`: return the sequence with one of every `copies` consecutive vertices."""
        if self.counts is None:
            return Weights(np.ascontiguousarray(self.values[::copies]))
        return Weights(self.values, self.counts // copies)

    def of_ordinary_size(self) -> Weights:
        """Return weights in the same proportions, of which the largest is neither huge nor tiny.

        The factor that later scales them to a mean degree or a number of edges then fits a double.
        """
        if 1e-20 < self.largest < 1e20:
            return self
        return Weights.of(np.ldexp(self.values, -np.frexp(self.largest)[1]), self.counts)

    def scaled(self, factor: float) -> Weights:
        """Return the weights multiplied by `factor`."""
        with np.errstate(over="ignore"):
            return Weights.of(self.values * factor, self.counts)


def _changes_and_signs(values: Floats, some: slice) -> tuple[int, bool]:
    """Count the values in a slice that differ from the next, and say if any has a minus sign."""
    own = values[some.start : some.stop + 1]
    return int(np.count_nonzero(own[1:] != own[:-1])), bool(own.view(np.int64).min(initial=0) < 0)


def levels_of(weights: Weights, shift: int) -> tuple[Weights, Ints]:
    """Group nearly equal weights into levels: those that differ only in the low `shift` bits.

    Returns the levels and, for each of `weights.values`, the index of its level. The levels are in
    ascending order, and each has the mean weight and the number of its vertices.
    """
    bits = weights.values.view(np.int64) >> shift
    lowest = bits.min(where=bits > 0, initial=bits.max())
    bits = np.maximum(bits - (lowest - 1), 0) if lowest else bits  # Zero has a level of its own.
    level = (np.cumsum(np.bincount(bits) > 0) - 1)[bits]
    counts = np.bincount(level, weights.counts)
    means = np.bincount(level, weights.values * weights.lengths()) / counts
    return Weights(means.astype(np.float64), counts.astype(np.int64)), level


def aligned(first: Weights, second: Weights) -> tuple[Weights, Weights]:
    """Return two equally long sequences of weights, recut so that they have the same `counts`.

    Index k of `values` then stands for the same consecutive vertices in both.
    """
    if first.counts is None or second.counts is None:
        return Weights(first.expanded()), Weights(second.expanded())
    cuts = np.union1d(first.starts(), second.starts())

    def recut(weights: Weights) -> Weights:
        runs = np.searchsorted(weights.starts(), cuts[:-1], "right") - 1
        return Weights(weights.values[runs], np.diff(cuts))

    return recut(first), recut(second)


def joined(first: Weights, second: Weights) -> Weights:
    """Concatenate two sequences of weights, without merging equal weights where they meet."""
    values = np.concatenate([first.values, second.values])
    if first.counts is None and second.counts is None:
        return Weights(values)
    return Weights(values, np.concatenate([first.lengths(), second.lengths()]))
