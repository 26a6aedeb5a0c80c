"""Weights from a distribution, each the same as those of the command's spec of that name."""

from __future__ import annotations

import numpy as np

from edgerain.array_types import FloatArray
from edgerain.core import MAX_VERTICES
from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.core.weights import runs
from edgerain.core.weights.specs import parse_weights
from edgerain.hosting import engine
from edgerain.inputs.columns import as_numbers
from edgerain.option_kinds import as_amount, as_count
from edgerain.options import Numbers

__all__ = [
    "Distribution", "constant", "exponential", "histogram", "lognormal", "powerlaw", "uniform",
]  # fmt: skip


class Distribution:
    """Weights that are held as runs of equal values, and so take no memory for each vertex.

    They are not random: they are the distribution's quantiles, largest first. Give the object to a
    model as it is, or list the weights with `numpy.asarray`.
    """

    def __init__(self, spec: str, weights: runs.Weights | None) -> None:
        self._spec, self._runs = spec, weights

    def __repr__(self) -> str:
        return f"<edgerain.Distribution {self._spec}>"

    def __array__(self, dtype: object = None, copy: bool | None = None) -> FloatArray:
        weights = self._as_weights()
        require_memory(8 * weights.vertices, f"listing {self._spec}", "Pass it on as it is")
        return np.array(weights.expanded())

    def _as_spec(self) -> str | None:
        """Return the text that the command would take. A histogram has none."""
        return None if self._spec.startswith("histogram:") else self._spec

    def _as_weights(self) -> runs.Weights:
        if self._runs is None:
            raise InputError("as weights, a power law needs `n`, the number of vertices")
        return self._runs


def powerlaw(
    n: float | None = None,
    *,
    exponent: float,
    mean: float | None = None,
    min: float | None = None,
    max: float | None = None,
) -> Distribution:
    """Return weights that follow a power law, whose density falls as x ** -exponent.

    Args:
        n: The number of vertices. Leave it out, and give `min` and `max`, to get a law for the
            sizes of `communities`.
        exponent: It must be above 1 for weights, and above 2 unless `max` is given.
        mean: The mean weight. Give this or `min`.
        min: The smallest weight.
        max: The weight at which the law is cut off.

    Returns:
        The weights, largest first.

    Raises:
        InputError: A parameter is missing or out of range.

    Examples:
        >>> import numpy
        >>> weights = numpy.asarray(edgerain.powerlaw(1000, exponent=2.5, mean=8, max=100))
        >>> round(float(weights.mean()), 6)
        8.0
    """
    return _from_spec("powerlaw", n, exponent=exponent, mean=mean, min=min, max=max)


def constant(n: float, *, mean: float) -> Distribution:
    """Return equal weights.

    Args:
        n: The number of vertices.
        mean: The weight of each.

    Returns:
        The weights.

    Raises:
        InputError: A parameter is out of range.

    Examples:
        >>> edgerain.Model(edgerain.constant(2**30, mean=2)).vertices
        1073741824
    """
    return _from_spec("constant", n, mean=mean)


def exponential(n: float, *, mean: float, max: float | None = None) -> Distribution:
    """Return weights that follow an exponential distribution.

    Args:
        n: The number of vertices.
        mean: The mean weight.
        max: The weight at which the distribution is cut off. It must be above the mean.

    Returns:
        The weights, largest first.

    Raises:
        InputError: A parameter is out of range.

    Examples:
        >>> import numpy
        >>> round(float(numpy.mean(edgerain.exponential(1000, mean=4))), 6)
        4.0
    """
    return _from_spec("exponential", n, mean=mean, max=max)


def lognormal(n: float, *, mean: float, sigma: float, max: float | None = None) -> Distribution:
    """Return weights that follow a lognormal distribution.

    Args:
        n: The number of vertices.
        mean: The mean of the weights themselves, not of their logarithms.
        sigma: The standard deviation of the weights' logarithms.
        max: The weight at which the distribution is cut off. It must be above the mean.

    Returns:
        The weights, largest first.

    Raises:
        InputError: A parameter is out of range.

    Examples:
        >>> import numpy
        >>> round(float(numpy.mean(edgerain.lognormal(1000, mean=4, sigma=1))), 6)
        4.0
    """
    return _from_spec("lognormal", n, mean=mean, sigma=sigma, max=max)


def uniform(n: float, *, low: float, high: float) -> Distribution:
    """Return weights that are spread evenly over a range.

    Args:
        n: The number of vertices.
        low: The lower end of the range.
        high: The upper end of the range.

    Returns:
        The weights, largest first.

    Raises:
        InputError: A parameter is out of range, or `low` is above `high`.

    Examples:
        >>> import numpy
        >>> numpy.asarray(edgerain.uniform(4, low=0, high=8)).round(6).tolist()
        [7.0, 5.0, 3.0, 1.0]
    """
    return _from_spec("uniform", n, low=low, high=high)


def histogram(weights: Numbers, counts: Numbers) -> Distribution:
    """Return weights in which each given value is repeated a given number of times.

    Args:
        weights: The values, in the order in which the vertices get them.
        counts: For each value, the number of vertices that have it.

    Returns:
        The weights.

    Raises:
        InputError: The two columns differ in length, or a count is not a whole number.

    Examples:
        >>> import numpy
        >>> numpy.asarray(edgerain.histogram([5, 1], [2, 3])).tolist()
        [5.0, 5.0, 1.0, 1.0, 1.0]
    """
    values, lengths = as_numbers(weights, "weights"), as_numbers(counts, "counts")
    if len(values) != len(lengths):
        raise InputError(f"there are {len(values):,} weights and {len(lengths):,} counts")
    if (lengths % 1).any() or not 1 <= lengths.sum() <= MAX_VERTICES:
        raise InputError(f"`counts` must be whole numbers that add up to 1 to {MAX_VERTICES:,}")
    with engine():
        return Distribution(f"histogram:n={lengths.sum():.0f}", runs.Weights.of(values, lengths))


def _from_spec(kind: str, n: float | None, **numbers: float | None) -> Distribution:
    keys = [] if n is None else [f"n={as_count(n, '`n`', 1, MAX_VERTICES)}"]
    keys += [f"{k}={as_amount(v, f'`{k}`')!r}" for k, v in numbers.items() if v is not None]
    with engine():
        weights = None if n is None else parse_weights(kind, ",".join(keys))
    return Distribution(f"{kind}:{','.join(keys)}", weights)
