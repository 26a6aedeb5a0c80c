import math
from collections import Counter
from itertools import combinations, combinations_with_replacement, pairwise

import numpy as np
import pytest

from edgerain.core.models.hypergraph.sampler import HypergraphSampler, Sizes
from edgerain.core.models.hypergraph.set_sums import SetSums, weight_levels
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_independent_edges,
    assert_near,
    assert_poisson_edges,
    batches_of,
    rate_matrix,
    reseeded,
)

WEIGHTS, HUBS = [4, 1, 6, 0, 7, 2, 3], [60, 2, 1, 90, 3, 2]
MIX = {1: 0.1, 2: 0.3, 3: 0.4, 4: 0.2}


def source_of(weights, mix, multi=False, block=None):
    sizes = Sizes(np.array(list(mix)), np.array(list(mix.values())))
    return HypergraphSampler(Weights.of(weights), sizes, 0, multi, block_weight=block)


def hyperedges(source):
    return [
        tuple(members[start:end])
        for batch in batches_of(source)
        for members in [batch.members.tolist()]
        for start, end in pairwise(batch.starts.tolist())
    ]


def set_rates(weights, mix, multi):
    total, mean = sum(weights), sum(size * share for size, share in mix.items())
    choose = combinations_with_replacement if multi else combinations
    return {
        members: share
        * total
        / mean
        * math.factorial(size)
        * math.prod(
            (weights[v] / total) ** c / math.factorial(c) for v, c in Counter(members).items()
        )
        for size, share in mix.items()
        for members in choose(range(len(weights)), size)
    }


def counts_of(source, sets, trials):
    place, counts = (
        {members: k for k, members in enumerate(sets)},
        np.zeros((trials, len(sets)), int),
    )
    for trial, same in enumerate(reseeded(source, trials)):
        for members in hyperedges(same):
            counts[trial, place[members]] += 1
    return counts


@pytest.mark.parametrize("multi", [False, True])
@pytest.mark.parametrize(
    ("weights", "block"), [(WEIGHTS, None), (WEIGHTS, 8), (HUBS, 5), ([3] * 5 + [1] * 4, 7)]
)
def test_each_set_has_its_rate(weights, block, multi, scale):
    rates = set_rates(weights, MIX, multi)
    counts = counts_of(source_of(weights, MIX, multi, block), rates, 1500 * scale)
    if multi:
        assert_poisson_edges(counts, list(rates.values()))
    else:
        assert_independent_edges(counts, CHANCES["nr"](np.array(list(rates.values()))))


def test_size_two_is_norros_reittu(scale):
    pairs = list(combinations(range(7), 2))
    counts = counts_of(source_of(WEIGHTS, {2: 1.0}, block=8), pairs, 4000 * scale)
    assert_independent_edges(counts, CHANCES["nr"](rate_matrix(WEIGHTS))[np.triu_indices(7, 1)])


@pytest.mark.parametrize(
    ("vertices", "mean", "block"), [(12, 3000, 4000), (3000, 30, 900), (60, 500, 100)]
)
def test_simple_hyperedges_come_sorted_and_once(vertices, mean, block):
    weights, mix = np.linspace(0.5, 1.5, vertices) * mean, {2: 0.3, 3: 0.3, 9: 0.3, 11: 0.1}
    found = hyperedges(source_of(weights, mix, block=block))
    assert found == sorted(set(found))
    assert all(list(members) == sorted(set(members)) for members in found)
    sums, mean_size = SetSums(weights / weights.sum(), np.ones(vertices)), 5.3
    for size, count in Counter(map(len, found)).items():
        expected = sums.present(size, mix[size] * weights.sum() / mean_size)
        assert_near(count, expected, expected)


def test_enormous_weights_take_no_time():
    assert hyperedges(source_of([1e15] * 4, {3: 1.0})) == list(combinations(range(4), 3))


@pytest.mark.parametrize("factor", [1e-6, 1, 100, 1e12])
@pytest.mark.parametrize("listed_kinds", [0, 3000])
def test_expected_sets_equal_the_sum_over_all_sets(factor, listed_kinds, monkeypatch):
    monkeypatch.setattr("edgerain.core.models.hypergraph.set_sums._FEW_KINDS", listed_kinds)
    weights = np.array(HUBS) * factor
    rates = set_rates(weights.tolist(), MIX, False)
    values, counts = np.unique(weights, return_counts=True)
    sums = SetSums(values / weights.sum(), counts * 1.0)
    for size, share in MIX.items():
        own, rate = (
            np.array([r for s, r in rates.items() if len(s) == size]),
            share * weights.sum() / 2.7,
        )
        assert sums.distinct(size) * rate == pytest.approx(own.sum(), rel=1e-9)
        assert sums.present(size, rate) == pytest.approx(CHANCES["nr"](own).sum(), rel=1e-6)


def test_expected_sets_of_many_weights():
    weights = Weights.of(5 * np.random.default_rng(0).pareto(1.1, 10**5))
    values, counts = weight_levels(weights)
    found = SetSums(values / weights.total, counts).present(2, weights.total / 2)
    assert found == pytest.approx(Rates.of(weights).edges(NORROS_REITTU), rel=1e-6)
    for size in (200, 201, 900):
        birthday = np.prod(1 - np.arange(size) / 1e5)
        assert SetSums(np.array([1e-5]), np.array([1e5])).distinct(size) == pytest.approx(
            birthday, rel=1e-5
        )
