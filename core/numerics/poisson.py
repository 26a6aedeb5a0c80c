"""Poisson counts that are drawn from a random stream.

The method is written here because a seed's counts must not change with a library's release, and
because the usual acceptance test loses its precision at large means.
"""

import math

from edgerain.core.numerics.jit import step
from edgerain.core.numerics.portable import exp, log, log1p
from edgerain.core.numerics.streams import random_words, uniform
from edgerain.core.values.arrays import Word

_LOG_TWO_PI = 1.8378770664093453


@step
def log_probability(count: float, mean: float) -> float:
    """Return the logarithm of the probability that a Poisson(mean) variable equals `count`.

    The formula has no large terms that cancel, so it stays accurate at large means.
    """
    if count < 16.0:
        factorial = 1.0
        for factor in range(2, int(count) + 1):
            factorial *= factor
        return count * log(mean) - mean - log(factorial)
    excess = count - mean
    v = excess / (count + mean)
    if abs(v) < 0.1:
        # The deviance, count ln(count / mean) - excess, is summed as a series in v.
        series = 0.0
        for odd in range(19, 1, -2):
            series = (series + 1.0 / odd) * (v * v)
        deviance = excess * v + 2.0 * count * v * series
    else:
        deviance = count * log1p(excess / mean) - excess
    s = 1.0 / (count * count)
    stirling = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / count
    return -deviance - stirling - 0.5 * (_LOG_TWO_PI + log(count))


@step
def poisson(mean: float, seed: Word, purpose: Word, a: int, b: int) -> int:
    """Draw a Poisson(mean) count, for 0 <= mean < 2^52.

    `seed`, `purpose`, `a` and `b` select the random stream: `purpose` is a constant from
    `streams.py`, and `a` and `b` identify what is being counted. The method is inversion for a mean
    below 10, and otherwise Hörmann's transformed rejection (PTRS, 1993).
    """
    attempt = 0
    spread = 0.931 + 2.53 * math.sqrt(mean)
    tail = -0.059 + 0.02483 * spread
    while True:
        first, second = random_words(seed, purpose, a, b, attempt)
        attempt += 1
        if mean < 10.0:
            left, term, count = uniform(first), exp(-mean), 0
            while left > term and term > 0.0:
                left -= term
                count += 1
                term *= mean / count
            # Rounding can leave the probabilities' sum below the uniform number. Then we retry.
            if term > 0.0:
                return count
            continue
        u, v = uniform(first) - 0.5, uniform(second)
        margin = 0.5 - abs(u)
        candidate = (2.0 * tail / margin + spread) * u + mean + 0.43
        if margin >= 0.07 and v <= 0.9277 - 3.6224 / (spread - 2.0):
            return int(candidate)
        if candidate < 0.0 or candidate > 2.0**62 or (margin < 0.013 and v > margin):
            continue
        hat = (1.1239 + 1.1328 / (spread - 3.4)) / (tail / (margin * margin) + spread)
        if log(v * hat) <= log_probability(float(int(candidate)), mean):
            return int(candidate)
