import math

import mpmath
import numba
import numpy as np
import pytest
from scipy import stats

from edgerain.core.numerics.poisson import log_probability, poisson
from edgerain.core.values.arrays import word
from support import assert_near, assert_tails


@numba.njit
def _poisson_sample(mean, size):
    return np.array([poisson(mean, word(1), word(1), k, 0) for k in range(size)])


@pytest.mark.slow
@pytest.mark.parametrize("mean", [1e-5, 0.3, 3, 9.99, 10, 14.5, 200, 1e5, 1e9, 1e14])
def test_poisson_counts_follow_their_law(mean, scale):
    size = 10**6 * scale
    sample = _poisson_sample(float(mean), size)
    marks = np.unique(np.floor(np.maximum(mean + np.sqrt(mean) * np.arange(-4, 5.1, 0.25), 0)))
    # SciPy loses digits at large means, where the normal law is good to 1e-5.
    below = (
        stats.poisson.cdf(marks, mean)
        if mean < 1e9
        else stats.norm.cdf(marks + 0.5, mean, mean**0.5)
    )
    counts = np.bincount(np.searchsorted(marks, sample), minlength=len(marks) + 1)
    assert_tails(stats.binom(size, np.diff(below, prepend=0, append=1)), counts)
    assert_near((sample - mean).mean(), 0, mean / size)
    assert_near(((sample - mean) ** 2).mean(), mean, (mean + 2 * mean**2) / size)


@pytest.mark.parametrize("mean", [10.0, 77.7, 1e6, 1e15])
def test_poisson_probabilities_keep_their_digits(mean):
    with mpmath.workdps(50):
        for sigmas in (-3, -0.1, 0, 2, 7):
            count = float(math.floor(mean + sigmas * mean**0.5))
            exact = count * mpmath.log(mean) - mean - mpmath.loggamma(count + 1)
            assert log_probability(count, mean) == pytest.approx(float(exact), abs=1e-11)
