from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

from edgerain.core.models.hypergraph.sampler import HypergraphSampler, Sizes
from edgerain.core.models.hypergraph.set_sums import SetSums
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
from support.laws import HUBS, MIX, WEIGHTS, set_rates


def sampler_of(weights, mix, multi=False, block=None):
    sizes = Sizes(np.array(list(mix)), np.array(list(mix.values())))
    return HypergraphSampler(Weights.of(weights), sizes, 0, multi, block_weight=block)


def hyperedges(sampler):
    return [
        tuple(members[start:end])
        for batch in batches_of(sampler)
        for members in [batch.members.tolist()]
        for start, end in pairwise(batch.starts.tolist())
    ]


def counts_of(sampler, sets, trials):
    place, counts = (
        {members: k for k, members in enumerate(sets)},
        np.zeros((trials, len(sets)), int),
    )
    for trial, same in enumerate(reseeded(sampler, trials)):
        for members in hyperedges(same):
            counts[trial, place[members]] += 1
    return counts


@pytest.mark.slow
@pytest.mark.parametrize("multi", [False, True])
@pytest.mark.parametrize(
    ("weights", "block"), [(WEIGHTS, None), (WEIGHTS, 8), (HUBS, 5), ([3] * 5 + [1] * 4, 7)]
)
def test_each_set_has_its_rate(weights, block, multi, scale):
    rates = set_rates(weights, MIX, multi)
    counts = counts_of(sampler_of(weights, MIX, multi, block), rates, 1500 * scale)
    if multi:
        assert_poisson_edges(counts, list(rates.values()))
    else:
        assert_independent_edges(counts, CHANCES["nr"](np.array(list(rates.values()))))


def test_size_two_is_norros_reittu(scale):
    pairs = list(combinations(range(7), 2))
    counts = counts_of(sampler_of(WEIGHTS, {2: 1.0}, block=8), pairs, 4000 * scale)
    assert_independent_edges(counts, CHANCES["nr"](rate_matrix(WEIGHTS))[np.triu_indices(7, 1)])


@pytest.mark.parametrize(
    ("vertices", "mean", "block"), [(12, 3000, 4000), (3000, 30, 900), (60, 500, 100)]
)
def test_simple_hyperedges_come_sorted_and_once(vertices, mean, block):
    weights, mix = np.linspace(0.5, 1.5, vertices) * mean, {2: 0.3, 3: 0.3, 9: 0.3, 11: 0.1}
    found = hyperedges(sampler_of(weights, mix, block=block))
    assert found == sorted(set(found))
    assert all(list(members) == sorted(set(members)) for members in found)
    sums, mean_size = SetSums(weights / weights.sum(), np.ones(vertices)), 5.3
    for size, count in Counter(map(len, found)).items():
        expected = sums.present(size, mix[size] * weights.sum() / mean_size)
        assert_near(count, expected, expected)


def test_enormous_weights_take_no_time():
    assert hyperedges(sampler_of([1e15] * 4, {3: 1.0})) == list(combinations(range(4), 3))
