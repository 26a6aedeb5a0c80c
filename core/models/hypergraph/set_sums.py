"""Sums over all sets of s vertices, for a hypergraph's expectations, without listing the sets.

A set is a hyperedge with probability 1 - exp(-r), where its rate r is proportional to the product
of its members' weights. So the sum of a power r^w over all sets is an elementary symmetric
polynomial. And 1 - exp(-r) is an integral of such powers along a line in the complex plane (the
Mellin transform). The last digits of the results differ between machines.
"""

import math
from itertools import combinations_with_replacement
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Floats
from edgerain.core.weights.runs import LEVEL_SHIFT, Weights

Complexes: TypeAlias = NDArray[np.complex128]

# Above this size a saddle-point approximation is used, and repeats of a set are ignored.
_LARGEST_EXACT = 200
_FEW_KINDS = 3000  # Up to this many combinations of levels are summed one by one.
_STEP, _REACH = 0.05, 20.0  # the integral's step, and the imaginary part at which it ends
_LINES = (0.125, 0.25, 0.5, 0.75, 1.25, 1.5)  # the real parts that its line may have


def weight_levels(weights: Weights) -> tuple[Floats, Floats]:
    """Group nearly equal positive weights, and return each group's mean weight and its size.

    If `weights` stores only a few values, each of those is a group.
    """
    live = weights.values > 0
    values, counts = weights.values[live], weights.lengths()[live].astype(np.float64)
    if len(values) <= 400:
        return values, counts
    level = values.view(np.int64) >> LEVEL_SHIFT
    sums, counts = (np.bincount(level, w).astype(np.float64) for w in (values * counts, counts))
    return sums[counts > 0] / counts[counts > 0], counts[counts > 0]


class SetSums:
    """Sums over all vertex sets, where `counts[k]` vertices each have `shares[k]` of the weight.

    `tilts[k]` is a factor for each of those vertices, and a set's term is multiplied by the factors
    of all its members. The derivative of `present` by `tilts[k]` is then the expected sum of those
    vertices' degrees.
    """

    def __init__(self, shares: Floats, counts: Floats, tilts: Floats | float = 1.0) -> None:
        self._shares, self._counts, self._tilts = shares, counts, tilts
        self._known: dict[tuple[float, int, int], Complexes] = {}

    def sets(self, size: int) -> float:
        """Return the number of sets of this size, up to 1e300, or infinity for a large size."""
        vertices = int(self._counts.sum())
        return float(min(math.comb(vertices, size), 10**300)) if size <= _LARGEST_EXACT else np.inf

    def distinct(self, size: int) -> float:
        """Return the probability that `size` members, drawn independently by weight, all differ."""
        if size > _LARGEST_EXACT:
            return self._distinct_by_saddle_point(size)
        return math.exp(self._log_sum(1.0, size) + math.lgamma(size + 1))

    def present(self, size: int, rate: float) -> float:
        """Return the expected number of distinct sets of this size that are drawn at least once.

        `rate` is the expected number of draws of that size, including those that repeat a member.
        """
        if rate and size <= 8 and math.comb(len(self._shares) + size - 1, size) <= _FEW_KINDS:
            return self._present_by_listing(size, rate)
        arrivals = rate * self.distinct(size)
        if not arrivals or size > _LARGEST_EXACT:
            return arrivals
        scale = math.log(rate) + math.lgamma(size + 1)
        if 2 * scale + self._log_sum(2.0, size) < math.log(arrivals) - 20:
            return arrivals

        def log_error(line: float) -> float:
            aliasing = math.exp(-2 * math.pi * abs(line - round(line)) / _STEP)
            return line * scale + self._log_sum(line, size) + math.log(1e-14 + aliasing)

        line = min(_LINES, key=log_error)
        powers = line + 1j * np.arange(0, _REACH, _STEP).astype(np.complex128)
        logs = (
            _log_gamma(-powers) + powers * scale + self._log_sums(line, size, len(powers))[:, size]
        )
        terms = np.exp(logs).real
        found = arrivals * (line > 1) - (terms.sum() - terms[0] / 2) * _STEP / math.pi
        return float(min(max(found, 0.0), arrivals, self.sets(size)))

    def _present_by_listing(self, size: int, rate: float) -> float:
        """Compute `present` at any rate, by listing every way to take members from the groups."""
        kinds = np.array(list(combinations_with_replacement(range(len(self._shares)), size)))
        ways, taken = np.ones(len(kinds)), np.zeros(len(kinds))
        for place, level in enumerate(kinds.T):
            taken = (taken + 1) * (level == kinds[:, place - 1]) if place else taken
            ways *= np.maximum(self._counts[level] - taken, 0) / (taken + 1)
        with np.errstate(divide="ignore", over="ignore"):
            logs = np.log(self._shares)[kinds].sum(axis=1) + math.log(rate) + math.lgamma(size + 1)
            tilts = np.broadcast_to(self._tilts, len(self._shares))[kinds].prod(axis=1)
            return float((ways * tilts * -np.expm1(-np.exp(logs))).sum())

    def _log_sum(self, power: float, size: int) -> float:
        """Return the logarithm of the sum of prod(share^power) over all sets of this size."""
        most = next(most for most in (4, 16, 64, _LARGEST_EXACT) if size <= most)
        return float(self._log_sums(power, most, 1)[0, size].real)

    def _log_sums(self, line: float, most: int, points: int) -> Complexes:
        if (key := (line, most, points)) not in self._known:
            self._known[key] = self._log_power_sums(*key)
        return self._known[key]

    def _log_power_sums(self, line: float, most: int, points: int) -> Complexes:
        """Return the logarithms of the sums of prod(share^w) over all sets of each size.

        Row p is for the complex power w = line + i p `_STEP`, for p below `points`. The columns are
        the sizes from 0 to `most`.
        """
        logs = np.log(np.maximum(self._shares, 1e-300))
        moduli = np.exp(line * (logs - logs.max()))
        norm = float((moduli * self._counts).sum())
        phases = np.exp(np.outer(1j * _STEP * np.arange(points), logs))
        ordered = np.zeros((points, most + 1), complex)
        _sum_distinct_tuples(phases * (moduli * self._tilts / norm), self._counts, ordered)
        sizes = np.arange(most + 1)
        factorials = np.cumsum(np.log(np.maximum(sizes, 1)))
        with np.errstate(divide="ignore"):
            found: Complexes = np.log(ordered) - factorials
        found += sizes * (math.log(norm) + line * logs.max())
        return found

    def _distinct_by_saddle_point(self, size: int) -> float:
        """Approximate `distinct` for a large size by the saddle-point method."""
        shares, counts = self._shares * self._tilts, self._counts
        low, high = math.log(size) - 1, math.log(size) + 40
        for _ in range(45):
            middle = (low + high) / 2
            chances = 1 - 1 / (1 + shares * math.exp(middle))
            low, high = (middle, high) if (chances * counts).sum() < size else (low, middle)
        spread = max(float((chances * (1 - chances) * counts).sum()), 1.0)
        log = (np.log1p(shares * math.exp(middle)) * counts).sum()
        return math.exp(log + size * (math.log(size) - middle - 1)) * math.sqrt(size / spread)


def _log_gamma(z: Complexes) -> Complexes:
    """Return ln gamma(z), from Stirling's series at z + 20 and the recurrence back to z."""
    far = z + 20
    series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / far**2) / far**2) / far**2) / far
    steps = np.log(z[:, None] + np.arange(20)).sum(axis=1)
    logs: Complexes = (far - 0.5) * np.log(far) - far + math.log(2 * math.pi) / 2 + series - steps
    return logs


@kernel
def _sum_distinct_tuples(values: Complexes, counts: Floats, sums: Complexes) -> None:
    """Set `sums[p, s]` to the sum of the products of values over s-tuples of distinct vertices.

    `counts[k]` vertices have the value `values[p, k]`. `sums` must start as zeros.
    """
    for point in range(len(sums)):
        sums[point, 0] = 1.0
        for level in range(len(counts)):
            for size in range(sums.shape[1] - 1, 0, -1):
                ways, total = 1.0 + 0j, sums[point, size]
                for taken in range(int(min(size, counts[level]))):
                    choices = (size - taken) * (counts[level] - taken) / (taken + 1)
                    ways *= values[point, level] * choices
                    total += ways * sums[point, size - taken - 1]
                sums[point, size] = total
