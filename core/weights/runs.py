"""Vertex weights, held as runs of equal weight."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Ints

# Weights whose bits agree above this shift share a level: 128 levels to an octave. Expectations
# over levels are good to about 1e-6, and the classes of `check` must be made of whole levels.
LEVEL_SHIFT = 45

# Below this mean length, runs cost more memory and time than they save.
_SHORTEST_MEAN_RUN = 4


@dataclass(frozen=True, eq=False)
class Weights:
    """Run k is `counts[k]` consecutive vertices of weight `values[k]`.

    `counts` is None where every run is one vertex. Values are finite and not negative.
    """

    values: Floats
    counts: Ints | None = None

    @staticmethod
    def of(values: ArrayLike, counts: ArrayLike | None = None) -> Weights:
        """The one standard form of this sequence, so a graph depends on its weights alone."""
        levels = np.require(values, np.float64, ["C", "W", "A"])
        lengths = None if counts is None else np.asarray(counts, np.int64)
        if lengths is not None:
            levels, lengths = levels[lengths > 0], lengths[lengths > 0]
        surveys = by_slices(len(levels), partial(_survey, levels))
        changes, has_sign = 1 + sum(s[0] for s in surveys), any(s[1] for s in surveys)
        if has_sign:
            levels = levels + 0.0  # kernels order weights by their bits, and -0.0 would come last
        given = Weights(levels, lengths)
        if min(changes, len(levels)) * _SHORTEST_MEAN_RUN > given.vertices:
            return Weights(given.expanded())
        opens_run = np.ones(len(levels), bool)
        np.not_equal(levels[1:], levels[:-1], out=opens_run[1:])
        firsts = np.flatnonzero(opens_run)
        starts = firsts if lengths is None else given.starts()[firsts]
        return Weights(levels[firsts], np.diff(starts, append=given.vertices))

    @cached_property
    def vertices(self) -> int:
        return len(self.values) if self.counts is None else int(self.counts.sum())

    @cached_property
    def total(self) -> float:
        return self.sum_over_vertices(self.values)

    @cached_property
    def largest(self) -> float:
        return float(self.values[self.heaviest_run])

    @cached_property
    def heaviest_run(self) -> int:
        """The first, where several are."""
        values = self.values
        firsts = by_slices(len(values), lambda some: some.start + values[some].argmax())
        return int(firsts[values[firsts].argmax()])

    def least_above(self, floor: float) -> float:
        """The lightest weight above `floor`, or infinity."""

        def least(some: slice) -> float:
            values = self.values[some]
            lowest = values.min()
            return float(lowest if lowest > floor else values[values > floor].min(initial=np.inf))

        return min(by_slices(len(self.values), least))

    @cached_property
    def positive(self) -> int:
        """How many vertices can have an edge."""
        return self.count_where(self.values > 0)

    def count_where(self, per_run: ArrayLike) -> int:
        chosen = np.asarray(per_run, bool)
        return int(np.count_nonzero(chosen) if self.counts is None else self.counts[chosen].sum())

    def sum_over_vertices(self, per_run: Floats) -> float:
        with np.errstate(over="ignore"):
            return ordered_sum(per_run if self.counts is None else per_run * self.counts)

    def lengths(self) -> Ints:
        return np.ones(len(self.values), np.int64) if self.counts is None else self.counts

    def kernel_lengths(self) -> Ints:
        """`counts` as kernels take it: empty where every run is one vertex."""
        return np.empty(0, np.int64) if self.counts is None else self.counts

    def starts(self) -> Ints:
        """The first vertex of each run, then the number of vertices."""
        return np.concatenate([[0], np.cumsum(self.lengths())])

    def first_vertex(self, run: int) -> int:
        return run if self.counts is None else int(self.counts[:run].sum())

    def expanded(self) -> Floats:
        return self.values if self.counts is None else np.repeat(self.values, self.counts)

    def pieces(self, size: int) -> Iterator[Floats]:
        """Every vertex's weight in order, `size` at a time."""
        for first in range(0, self.vertices, size):
            yield self.at(np.arange(first, min(first + size, self.vertices)))

    def at(self, ids: Ints) -> Floats:
        runs = ids if self.counts is None else np.searchsorted(self._ends, ids, "right")
        return self.values[runs]

    @cached_property
    def _ends(self) -> Ints:
        return self.starts()[1:]

    def select(self, runs: Ints) -> Weights:
        return Weights(self.values[runs], None if self.counts is None else self.counts[runs])

    def repeated(self, copies: int) -> Weights:
        """Each vertex that many times in a row."""
        return Weights.of(self.values, self.lengths() * copies)

    def one_copy(self, copies: int) -> Weights:
        """What was `repeated`."""
        if self.counts is None:
            return Weights(np.ascontiguousarray(self.values[::copies]))
        return Weights(self.values, self.counts // copies)

    def of_ordinary_size(self) -> Weights:
        """In the same proportions, and near enough to 1 that any factor on them is a double."""
        if 1e-20 < self.largest < 1e20:
            return self
        return Weights.of(np.ldexp(self.values, -np.frexp(self.largest)[1]), self.counts)

    def scaled(self, factor: float) -> Weights:
        with np.errstate(over="ignore"):
            return Weights.of(self.values * factor, self.counts)


def _survey(values: Floats, some: slice) -> tuple[int, bool]:
    """How many of these differ from the next, and whether any has a minus sign."""
    own = values[some.start : some.stop + 1]
    return int(np.count_nonzero(own[1:] != own[:-1])), bool(own.view(np.int64).min(initial=0) < 0)


def levels_of(weights: Weights, shift: int) -> tuple[Weights, Ints]:
    """A run for all the weights whose bits agree above `shift`, at their mean, ascending.

    Also each old run's level.
    """
    bits = weights.values.view(np.int64) >> shift
    lowest = bits.min(where=bits > 0, initial=bits.max())
    bits = np.maximum(bits - (lowest - 1), 0) if lowest else bits  # zero has a level of its own
    level = (np.cumsum(np.bincount(bits) > 0) - 1)[bits]
    counts = np.bincount(level, weights.counts)
    means = np.bincount(level, weights.values * weights.lengths()) / counts
    return Weights(means.astype(np.float64), counts.astype(np.int64)), level


def aligned(first: Weights, second: Weights) -> tuple[Weights, Weights]:
    """Two weight sequences of one length, cut into the same runs."""
    if first.counts is None or second.counts is None:
        return Weights(first.expanded()), Weights(second.expanded())
    cuts = np.union1d(first.starts(), second.starts())

    def recut(weights: Weights) -> Weights:
        runs = np.searchsorted(weights.starts(), cuts[:-1], "right") - 1
        return Weights(weights.values[runs], np.diff(cuts))

    return recut(first), recut(second)


def joined(first: Weights, second: Weights) -> Weights:
    """One sequence after the other, with no run across the seam."""
    values = np.concatenate([first.values, second.values])
    if first.counts is None and second.counts is None:
        return Weights(values)
    return Weights(values, np.concatenate([first.lengths(), second.lengths()]))
