"""A method that gives, for every weight x, the sum of f(x y) over the weights y of its partners.

A vertex's partners are the rest of its group, or the vertices of the other groups. The time is
linear, whatever the sizes of the groups.

In the logarithms of the weights, the sum is a convolution. It is computed on a grid with eight
points for each unit of the logarithm, in three steps. Each partner is spread over the eight nearest
points by Lagrange's polynomials. The grid is convolved with a table of f. Each vertex's sum is then
interpolated by the same polynomials.

A term's relative error is about 1e-8 at most. `pair_sums` is more accurate, but it takes a
millisecond for each group, and compiled code cannot call it.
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

_Coefficients: TypeAlias = tuple[float, float, float, float, float, float, float, float]

WIDEST_LOG = 350.0  # the limit on a weight's absolute logarithm, so that every rate fits a double
_POINTS_A_UNIT = 8
_MARGIN = WIDEST_LOG + 2  # the distance, in logarithms, from grid point 0 to the weight 1
_ORIGIN = int(_MARGIN) * _POINTS_A_UNIT
_POINTS = 2 * _ORIGIN


class Partners(NamedTuple):
    """A rule that says which vertices pair with which, in a list that is sorted by group.

    If `starts` is empty, the list is one group, and each vertex pairs with all the others.
    Otherwise there are `copies` copies of the list, and a vertex pairs with every vertex of every
    copy, except those of its own group in its own copy.
    """

    starts: Ints  # the position at which each group starts, followed by the length of the list
    copies: float


@dataclass(frozen=True, eq=False)
class GroupPairs:
    """The pairs of vertices that share a group or, if `across` is true, the pairs that do not.

    A pair's rate is the product of its two weights. With `copies`, the vertices are repeated that
    many times, and each copy has groups of its own.
    """

    weights: Floats
    labels: Ints  # the group of each vertex, in range(groups)
    groups: int
    across: bool = False
    copies: int = 1

    def sums(self, function: RateFunction, multiples: Floats | None = None) -> Floats:
        """Return, for each vertex, the sum of `function(rate)` over the pairs that it belongs to.

        A pair's rate is the product of its weights. If `multiples` is given, the term of the pair
        with vertex j is multiplied by `multiples[j]`. The function must be smooth, not negative,
        and 0 at 0.
        """
        order, starts, logs = self._by_group
        masses = np.ones(len(order)) if multiples is None else multiples[order]
        listed, sums = np.empty(len(order)), np.zeros(len(self.weights))
        if len(order):
            partners = Partners(starts, float(self.copies))
            _sum_all(logs, masses, partners, self.across, tabulate(function), grid_space(), listed)
        sums[order] = np.maximum(listed, 0.0)
        return sums

    @cached_property
    def _by_group(self) -> tuple[Ints, Ints, Floats]:
        """The vertices of positive weight by group, each group's start, and their log weights."""
        positive = np.flatnonzero(self.weights)
        by_group, starts = group_by(self.labels[positive], self.groups)
        logs = log_each(self.weights[order := positive[by_group]])
        return order, starts, np.clip(logs, -WIDEST_LOG, WIDEST_LOG)


def tabulate(function: RateFunction) -> Floats:
    """Return a table of the function, whose item i + j is its value for grid points i and j.

    Each point stands for a weight, and their logarithms are evenly spaced. The value for two points
    is the function at the product of their weights.
    """
    return function(exp_each((np.arange(2 * _POINTS) - 2 * _ORIGIN) / _POINTS_A_UNIT))


def grid_space() -> Floats:
    """Return the uninitialised work space that `sum_partners` takes as its `grid`."""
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
    """Set `sums[i]` to the sum of `masses[j]` times f(x_i x_j) over the partners j of vertex i.

    The partners are the vertices of the other groups if `across` is true, and otherwise the rest of
    i's own group. `logs` has the logarithms of the weights x, sorted by group. `table` tabulates f,
    and `grid` is work space.
    """
    starts = partners.starts
    for group in range(1 if across else len(starts) - 1):
        first, end = (0, len(logs)) if across else (starts[group], starts[group + 1])
        own = partners if across else Partners(starts[:0], 1.0)
        sum_partners(logs[first:end], masses[first:end], own, table, grid, sums[first:end])


@step
def sum_partners(
    logs: Floats, masses: Floats, partners: Partners, table: Floats, grid: Floats, sums: Floats
) -> None:
    """Set `sums[i]` to the sum of `masses[j]` times f(x_i x_j) over the partners j of vertex i.

    `partners` says which vertices pair with which. `logs` has the logarithms of the weights x.
    `table` is f as `tabulate` returns it, and `grid` is work space from `grid_space`.
    """
    starts = partners.starts
    for i in range(len(logs)):
        sums[i] = 0.0 if len(starts) else -masses[i] * _interpolate(table, 2 * (logs[i] + _MARGIN))
    _add_all_pairs(logs, masses, partners.copies, table, grid, sums)
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        _add_all_pairs(logs[first:end], masses[first:end], -1.0, table, grid, sums[first:end])


@step
def _add_all_pairs(
    logs: Floats, masses: Floats, factor: float, table: Floats, grid: Floats, sums: Floats
) -> None:
    """Add to `sums[i]` the sum of `factor * masses[j]` times f(x_i x_j) over all j, including i.

    `logs` has the logarithms of the weights x, `table` tabulates f, and `grid` is work space.
    """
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
        first, coefficients = _locate(logs[i] + _MARGIN)
        mass = masses[i] * factor
        for k in range(8):
            spread[word(first + k)] += mass * coefficients[k]
    for other in range(low, high):
        amount = spread[word(other)]
        if amount != 0.0:
            for point in range(low, high):
                summed[word(point)] += amount * table[word(other + point)]
    for i in range(len(logs)):
        sums[i] += _interpolate(summed, logs[i] + _MARGIN)


@inlined
def _interpolate(values: Floats, distance: float) -> float:
    """Interpolate values at the grid's points, at a logarithmic `distance` from point 0."""
    first, coefficients = _locate(distance)
    total = 0.0
    for k in range(8):
        total += values[word(first + k)] * coefficients[k]
    return total


@inlined
def _locate(distance: float) -> tuple[int, _Coefficients]:
    """Return the first of the eight grid points around a position, and their Lagrange weights.

    The position is given by its distance from point 0, in units of the logarithm.
    """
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
