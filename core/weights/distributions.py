"""Weights that follow a distribution: its n quantiles at (i + 1/2) / n, largest first.

Nothing here is random. Neighbouring quantiles within 0.1 % of one another form a level and get one
weight, so time and memory do not grow with n.

A distribution is described by its `shape`, a function that takes a probability p and returns the
logarithm of the value that is exceeded with probability p. Where a `cap` is given, the upper tail
is cut off at that value.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from edgerain.core.numerics.normal import normal_quantile
from edgerain.core.numerics.portable import exp_each, log1p_each, log_each
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import InputError
from edgerain.core.weights.runs import Weights

LogQuantile: TypeAlias = Callable[[Floats], Floats]

_LEVEL_WIDTH = 0.00099  # the range of the logarithms of one level's quantiles
_NEGLIGIBLE = 1e-6  # Weights below this fraction of the mean may all share one level.
_BELOW_ONE = 1 - 2.0**-53


def powerlaw(n: int, exponent: float, mean: float, cap: float | None = None) -> Weights:
    """Return n weights with the given mean and a density proportional to x^-exponent.

    They are the distribution's quantiles, largest first. `cap` cuts off its upper tail.
    """
    return _quantiles(lambda above: log_each(above) / (1 - exponent), n, mean, cap)


def powerlaw_between(n: int, exponent: float, low: float, cap: float | None = None) -> Weights:
    """Return n weights from `low` to `cap`, with a density proportional to x^-exponent.

    With no `cap` there is no upper limit, and the exponent must be above 1.
    """
    shape = power_shape(exponent, low, cap)
    starts = _level_starts(shape, n, 0.0)
    values = exp_each(_level_logs(shape, starts, 0.0))
    return Weights.of(np.clip(values, low, cap), np.diff(starts))


def power_shape(exponent: float, low: float, high: float | None) -> LogQuantile:
    """Return the log-quantile function of the density x^-exponent between `low` and `high`.

    The function maps p to the logarithm of the value that is exceeded with probability p. If `high`
    is None, there is no upper limit.
    """
    bottom, power = float(log_each(low)), 1 - exponent
    if high is None:
        return lambda above: bottom + log_each(above) / power
    top = float(log_each(high))
    if not power:
        return lambda above: top - above * (top - bottom)
    # Quantiles are measured from the end that has most of the mass, so that no power overflows.
    fall = exp_each(-abs(power) * (top - bottom), less_one=True)
    if power > 0:
        return lambda above: top + log1p_each(above * fall) / power
    return lambda above: bottom + log1p_each((1 - above) * fall) / power


def exponential(n: int, mean: float, cap: float | None = None) -> Weights:
    """Return n exponentially distributed weights with the given mean.

    They are the distribution's quantiles, largest first. `cap` cuts off its upper tail.
    """
    return _quantiles(lambda above: log_each(-log_each(above)), n, mean, cap)


def lognormal(n: int, mean: float, sigma: float, cap: float | None = None) -> Weights:
    """Return n lognormal weights with the given mean.

    They are the distribution's quantiles, largest first. `sigma` is the standard deviation of their
    logarithm, and `cap` cuts off the upper tail.
    """
    return _quantiles(lambda above: -sigma * normal_quantile(above), n, mean, cap)


def uniform(n: int, low: float, high: float) -> Weights:
    """Return n weights that are spread evenly from `high` down to `low`."""
    if low == high:
        return constant(n, low)
    return _quantiles(lambda above: log_each(high - (high - low) * above), n, low / 2 + high / 2)


def constant(n: int, mean: float) -> Weights:
    """Return n weights that all equal `mean`."""
    return Weights.of([mean], [n])


def _quantiles(shape: LogQuantile, n: int, mean: float, cap: float | None = None) -> Weights:
    """Return n quantiles of a distribution, scaled to the given mean and none above `cap`.

    `shape(p)` is the logarithm of the value that is exceeded with probability p.
    """
    if not mean:
        return constant(n, 0.0)
    cut = 0.0
    if cap is not None:
        # The levels and the cut depend on each other, but only weakly, so we solve them in turn.
        cut = 1 / (n + 1)
        for _ in range(3):
            cut = _solve_cut(shape, _level_starts(shape, n, cut), mean, cap)
    starts = _level_starts(shape, n, cut)
    logs = _level_logs(shape, starts, cut)
    relative = Weights(exp_each(logs - logs[0]), np.diff(starts))
    values = relative.values * (mean * (n / relative.total))
    return Weights.of(values if cap is None else np.minimum(values, cap), relative.counts)


def _shape_at(shape: LogQuantile, index: Floats | Ints, n: int, cut: float) -> Floats:
    """Return the logarithm of the weight at each position `index` among n descending quantiles.

    `shape(p)` is the logarithm of the value that is exceeded with probability p. `cut` is the share
    of the distribution's mass that is first removed from its upper tail.
    """
    return shape(np.minimum(cut + (1 - cut) * ((index + 0.5) / n), _BELOW_ONE))


def _level_logs(shape: LogQuantile, starts: Ints, cut: float) -> Floats:
    """Return the logarithm of the quantile at the middle vertex of each level.

    A level is consecutive vertices whose quantiles are so close that they get one weight. `starts`
    has the first vertex of each level and then n. `cut` is the share of the mass that is removed
    from the upper tail.
    """
    return _shape_at(shape, (starts[:-1] + starts[1:] - 1) / 2, int(starts[-1]), cut)


def _level_starts(shape: LogQuantile, n: int, cut: float) -> Ints:
    """Group n descending quantiles into levels, and return each level's first index, and then n.

    A level is consecutive quantiles within 0.1 % of one another. `cut` is the share of the mass
    that is removed from the upper tail. One vectorised bisection finds all the boundaries at once.
    """
    top, bottom = _shape_at(shape, np.array([0, n - 1]), n, cut)
    depth = min(top - bottom, float(log_each(n / _NEGLIGIBLE)))  # The mean is at least top / n.
    marks = top - _LEVEL_WIDTH * np.arange(1, int(depth / _LEVEL_WIDTH) + 1)
    last_above = np.zeros(len(marks), np.int64)
    for bit in reversed(range((n - 1).bit_length())):
        probe = np.minimum(last_above + (1 << bit), n - 1)
        last_above = np.where(_shape_at(shape, probe, n, cut) > marks, probe, last_above)
    return np.union1d(last_above + 1, [0, n])


def _solve_cut(shape: LogQuantile, starts: Ints, mean: float, cap: float) -> float:
    """Return the share of the distribution's mass to remove from its upper tail.

    What remains, when scaled to end at `cap`, has the given mean. `starts` has the first vertex of
    each group of nearly equal quantiles, and then the number of vertices.
    """

    def mean_over_cap(log_cut: float) -> float:
        cut = exp_each(np.array([log_cut]))
        relative = exp_each(_level_logs(shape, starts, float(cut[0])) - shape(cut)[0])
        return Weights(relative, np.diff(starts)).total / int(starts[-1])

    low, high = -700.0, -1e-9
    if (most := cap * mean_over_cap(high)) < mean:
        raise InputError(
            f"with max={cap:g} this distribution's mean is at most {most:.4g}, not {mean:g}. "
            "Raise max or lower the mean"
        )
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if cap * mean_over_cap(middle) < mean else (low, middle)
    return float(exp_each(high))
