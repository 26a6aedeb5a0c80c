"""The streams, the elementary functions, the Poisson sampler and the alias tables."""

import math
from fractions import Fraction

import mpmath
import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from edgerain.core.numerics import portable
from edgerain.core.numerics.alias import build_alias, pick
from edgerain.core.numerics.normal import normal_quantile
from edgerain.core.numerics.poisson import log_probability, poisson
from edgerain.core.numerics.streams import philox, random_words
from edgerain.core.values.arrays import word
from edgerain.core.weights.shuffle import permutation
from support import ALPHA, assert_near, assert_tails, quickly


@pytest.mark.parametrize(
    ("key", "counter", "expected"),
    [
        ((0, 0), (0, 0, 0, 0), (0x6627E8D5, 0xE169C58D, 0xBC57AC4C, 0x9B00DBD8)),
        ((2**32 - 1,) * 2, (2**32 - 1,) * 4, (0x408F276D, 0x41C83B0E, 0xA20BC7C6, 0x6D5451FD)),
        (
            (0xA4093822, 0x299F31D0),
            (0x243F6A88, 0x85A308D3, 0x13198A2E, 0x03707344),
            (0xD16CFE09, 0x94FDCCEB, 0x5001E420, 0x24126EA1),
        ),
    ],
)
def test_philox_gives_the_published_answers(key, counter, expected):
    first, second = philox(word(key[0] | key[1] << 32), *map(word, counter))
    assert (first % 2**32, first >> 32, second % 2**32, second >> 32) == expected


def test_every_part_of_a_key_makes_another_stream():
    ids = [0, 1, 2**32, 2**43]
    keys = [
        (s, p, a, b, i)
        for s in (0, 1, 2**63)
        for p in (1, 2)
        for a in ids
        for b in ids
        for i in (0, 1)
    ]
    assert len({random_words(word(s), word(p), a, b, i) for s, p, a, b, i in keys}) == len(keys)


def test_elementary_functions_are_within_four_units():
    rng = np.random.default_rng(0)
    wide, small = np.exp(rng.uniform(-700, 700, 10**5)), np.exp(rng.uniform(-40, 0, 10**5))
    signed = np.concatenate([small, -small, rng.uniform(-700, 700, 10**5)])
    for ours, theirs in [
        (portable.log_each(wide), np.log(wide)),
        (portable.log_each(1 + small), np.log(1 + small)),
        (portable.log1p_each(-small), np.log1p(-small)),
        (portable.exp_each(signed), np.exp(signed)),
        (portable.exp_each(signed, less_one=True), np.expm1(signed)),
    ]:
        assert (np.abs(ours - theirs) <= 4 * np.spacing(np.abs(theirs))).all()


def test_normal_quantiles():
    shares = np.concatenate([np.geomspace(1e-300, 0.4, 500), np.linspace(0.01, 0.999, 500)])
    assert normal_quantile(shares) == pytest.approx(stats.norm.ppf(shares), rel=1e-13)


@numba.njit
def _poisson_sample(mean, size):
    return np.array([poisson(mean, word(1), word(1), k, 0) for k in range(size)])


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


def _exact_chances(table):
    """Finds where `pick` changes its answer within each slot, so nothing is sampled."""
    size, chances = len(table), [Fraction(0)] * len(table)
    for slot in range(size):
        first, end = (-(-k * 2**64 // size) for k in (slot, slot + 1))
        low, high = first, end
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (middle + 1, high) if pick(table, 0, size, word(middle)) == slot else (low, middle)
            )
        chances[slot] += Fraction(low - first, 2**64)
        chances[pick(table, 0, size, word(end - 1))] += Fraction(end - low, 2**64)
    return chances


@quickly
@given(st.lists(st.just(0.0) | st.floats(1e-9, 1e9), min_size=1, max_size=20).filter(any))
def test_alias_tables_have_the_exact_probabilities(masses):
    table = np.empty(len(masses), np.uint64)
    build_alias(np.array(masses), table, np.empty(len(masses), np.int64))
    for chance, mass in zip(_exact_chances(table), masses, strict=True):
        assert abs(chance - Fraction(mass) / sum(map(Fraction, masses))) <= 2**-50 * bool(mass)


def test_every_order_is_equally_likely():
    _, counts = np.unique(
        [permutation(4, seed) for seed in range(12_000)], axis=0, return_counts=True
    )
    assert len(counts) == 24
    assert stats.chisquare(counts).pvalue > ALPHA
