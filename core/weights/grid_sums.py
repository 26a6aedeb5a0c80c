"""For every weight x, the sum of f(x y) over its partners y, in linear time for groups of any size.

In logarithms that sum is a convolution. Partners are spread over a grid with eight points to a
unit, by Lagrange's polynomials through eight of them; the grid meets a table of f; and each sum is
read off by the same polynomials. A term is off by about 1e-8 of itself at most. `pair_sums` is
finer, but takes a millisecond for each group, and no kernel can call it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.portable import exp_each, log_each
from edgerain.core.values.arrays import Floats, Ints, word
from edgerain.core.weights.pair_sums import RateFunction

_Shares: TypeAlias = tuple[float, float, float, float, float, float, float, float]

WIDEST_LOG = 350.0  # of a weight, so that every rate is a double
_POINTS_A_UNIT = 8
_MARGIN = WIDEST_LOG + 2  # from point 0 to the weight 1
_ORIGIN = int(_MARGIN) * _POINTS_A_UNIT
_POINTS = 2 * _ORIGIN


class Partners(NamedTuple):
    """Who pairs with whom, among vertices that are listed group by group.

    With no `starts`, they are one group, and each pairs with all the others. Otherwise each pairs
    with all of `copies` copies of the list, but for its own group in its own copy.
    """

    starts: Ints
    copies: float


@dataclass(frozen=True, eq=False)
class GroupPairs:
    """The pairs inside groups or, if `across`, those between the groups of all copies."""

    weights: Floats
    labels: Ints
    groups: int
    across: bool = False
    copies: int = 1

    def sums(self, function: RateFunction, counted: Floats | None = None) -> Floats:
        """For each vertex, over its partners, each of which may be `counted` more or less than
        once. The function is smooth, not negative, and 0 at 0."""
        order, starts, logs = self._listed
        masses = np.ones(len(order)) if counted is None else counted[order]
        listed, sums = np.empty(len(order)), np.zeros(len(self.weights))
        if len(order):
            partners = Partners(starts, float(self.copies))
            _sum_all(logs, masses, partners, self.across, tabulate(function), grid_space(), listed)
        sums[order] = np.maximum(listed, 0.0)
        return sums

    @cached_property
    def _listed(self) -> tuple[Ints, Ints, Floats]:
        live = np.flatnonzero(self.weights)
        by_group, starts = group_by(self.labels[live], self.groups)
        logs = log_each(self.weights[order := live[by_group]])
        return order, starts, np.clip(logs, -WIDEST_LOG, WIDEST_LOG)


def tabulate(function: RateFunction) -> Floats:
    """The function at the rate of each two points, by the sum of their numbers."""
    return function(exp_each((np.arange(2 * _POINTS) - 2 * _ORIGIN) / _POINTS_A_UNIT))


def grid_space() -> Floats:
    return np.empty((2, _POINTS))


@kernel
def _sum_all(
    logs: Floats,
    masses: Floats,
    partners: Partners,
    across: bool,
    table: Floats,
    grid: Floats,
    sums: Floats,
) -> None:
    """`sum_partners` of the whole list if `across`, and else of each group by itself."""
    starts = partners.starts
    for group in range(1 if across else len(starts) - 1):
        first, end = (0, len(logs)) if across else (starts[group], starts[group + 1])
        own = partners if across else Partners(starts[:0], 1.0)
        sum_partners(logs[first:end], masses[first:end], own, table, grid, sums[first:end])


@step
def sum_partners(
    logs: Floats, masses: Floats, partners: Partners, table: Floats, grid: Floats, sums: Floats
) -> None:
    """For each vertex, the sum over its partners of their mass times the table's function."""
    starts = partners.starts
    for i in range(len(logs)):
        sums[i] = 0.0 if len(starts) else -masses[i] * _read(table, 2 * (logs[i] + _MARGIN))
    _add_all_pairs(logs, masses, partners.copies, table, grid, sums)
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        _add_all_pairs(logs[first:end], masses[first:end], -1.0, table, grid, sums[first:end])


@step
def _add_all_pairs(
    logs: Floats, masses: Floats, factor: float, table: Floats, grid: Floats, sums: Floats
) -> None:
    if not len(logs):
        return
    least = most = logs[0]
    for log in logs:
        least, most = min(least, log), max(most, log)
    low, high = _locate(least + _MARGIN)[0], _locate(most + _MARGIN)[0] + 8
    spread, summed = grid[0], grid[1]
    for point in range(low, high):
        spread[word(point)] = summed[word(point)] = 0.0
    for i in range(len(logs)):
        first, shares = _locate(logs[i] + _MARGIN)
        mass = masses[i] * factor
        for k in range(8):
            spread[word(first + k)] += mass * shares[k]
    for other in range(low, high):
        amount = spread[word(other)]
        if amount != 0.0:
            for point in range(low, high):
                summed[word(point)] += amount * table[word(other + point)]
    for i in range(len(logs)):
        sums[i] += _read(summed, logs[i] + _MARGIN)


@inlined
def _read(values: Floats, distance: float) -> float:
    first, shares = _locate(distance)
    total = 0.0
    for k in range(8):
        total += values[word(first + k)] * shares[k]
    return total


@inlined
def _locate(distance: float) -> tuple[int, _Shares]:
    """The first of the eight points around this distance from point 0, and the share of each."""
    place = distance * _POINTS_A_UNIT
    below = int(place)
    t = place - below
    a, b, c, d, e, f, g, h = t + 3, t + 2, t + 1, t, t - 1, t - 2, t - 3, t - 4
    ab, cd, ef, gh = a * b, c * d, e * f, g * h
    left, right = ab * cd, ef * gh
    first, second = cd * right, ab * right
    third, fourth = left * gh, left * ef
    return below - 3, (
        b * first * (-1 / 5040),
        a * first * (1 / 720),
        d * second * (-1 / 240),
        c * second * (1 / 144),
        f * third * (-1 / 144),
        e * third * (1 / 240),
        h * fourth * (-1 / 720),
        g * fourth * (1 / 5040),
    )
