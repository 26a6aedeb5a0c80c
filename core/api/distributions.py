"""Weights from a distribution. Each function spells the command's spec, and so has its weights."""

from __future__ import annotations

import numpy as np

from edgerain.columns import as_amount, as_count, as_numbers
from edgerain.core import MAX_VERTICES
from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.core.weights import runs
from edgerain.core.weights.specs import parse_weights
from edgerain.hosting import engine
from edgerain.options import FloatArray, Numbers


class Distribution:
    """Weights that take no memory for each vertex. `numpy.asarray` lists them."""

    def __init__(self, spec: str, weights: runs.Weights | None) -> None:
        self._spec, self._runs = spec, weights

    def __repr__(self) -> str:
        return f"<edgerain.Distribution {self._spec}>"

    def __array__(self, dtype: object = None, copy: bool | None = None) -> FloatArray:
        weights = weights_of(self)
        require_memory(8 * weights.vertices, f"listing {self._spec}", "Pass it on as it is")
        return np.array(weights.expanded())


def powerlaw(
    n: float | None = None,
    *,
    exponent: float,
    mean: float | None = None,
    min: float | None = None,
    max: float | None = None,
) -> Distribution:
    """Give `mean` or `min`. With `min`, `max` and no `n`, it is the sizes of `communities`."""
    return _spelt("powerlaw", n, exponent=exponent, mean=mean, min=min, max=max)


def constant(n: float, *, mean: float) -> Distribution:
    """Equal weights."""
    return _spelt("constant", n, mean=mean)


def exponential(n: float, *, mean: float, max: float | None = None) -> Distribution:
    """An exponential law's quantiles, largest first."""
    return _spelt("exponential", n, mean=mean, max=max)


def lognormal(n: float, *, mean: float, sigma: float, max: float | None = None) -> Distribution:
    """A lognormal law's quantiles, largest first. `sigma` is that of the logarithm."""
    return _spelt("lognormal", n, mean=mean, sigma=sigma, max=max)


def uniform(n: float, *, low: float, high: float) -> Distribution:
    """A uniform law's quantiles, largest first."""
    return _spelt("uniform", n, low=low, high=high)


def histogram(weights: Numbers, counts: Numbers) -> Distribution:
    """Each weight for so many vertices, in this order."""
    values, lengths = as_numbers(weights, "weights"), as_numbers(counts, "counts")
    if len(values) != len(lengths):
        raise InputError(f"there are {len(values):,} weights and {len(lengths):,} counts")
    if (lengths % 1).any() or not 1 <= lengths.sum() <= MAX_VERTICES:
        raise InputError(f"`counts` must be whole numbers that add up to 1 to {MAX_VERTICES:,}")
    with engine():
        return Distribution(f"histogram:n={lengths.sum():.0f}", runs.Weights.of(values, lengths))


def weights_of(distribution: Distribution) -> runs.Weights:
    if distribution._runs is None:
        raise InputError("as weights, a power law needs `n`, the number of vertices")
    return distribution._runs


def spec_of(distribution: Distribution) -> str:
    return distribution._spec


def _spelt(kind: str, n: float | None, **numbers: float | None) -> Distribution:
    keys = [] if n is None else [f"n={as_count(n, 'n', 1, MAX_VERTICES)}"]
    keys += [f"{k}={as_amount(v, k)!r}" for k, v in numbers.items() if v is not None]
    with engine():
        weights = None if n is None else parse_weights(kind, ",".join(keys))
    return Distribution(f"{kind}:{','.join(keys)}", weights)
