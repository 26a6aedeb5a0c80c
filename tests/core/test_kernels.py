"""Communities and geometry."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from edgerain.core.models.communities.links import Communities, deal_labels
from edgerain.core.models.communities.sampler import CommunitySampler
from edgerain.core.models.geometry.sampler import GeometrySampler
from edgerain.core.models.geometry.torus import averaged_degrees, place
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_independent_edges,
    assert_near,
    assert_poisson_edges,
    assert_tails,
    edges_of,
    multiplicities,
    reseeded,
    upper,
    without_loops,
)

WEIGHTS = np.array([4, 1, 60, 0, 7, 2, 3, 0.5, 45, 2, 1, 30, 5, 0.2])
LABELS = np.array([0, 1, 0, 2, 2, 1, 0, 1, 0, 2, 2, 1, 0, 1])
AFFINITY = np.array([[3.0, 1, 0], [1, 0.5, 2], [0, 2, 1]])


def community_rates(weights, labels, mixing, affinity):
    totals = np.bincount(labels, weights)
    if affinity is None:
        between = mixing / weights.sum() + (1 - mixing) * np.diag(1 / totals)
    else:
        scales = np.ones(len(totals))
        for _ in range(5000):
            scales = np.sqrt(scales / (affinity @ (scales * totals)))
        between = np.outer(scales, scales) * affinity
    rates = np.outer(weights, weights) * between[np.ix_(labels, labels)]
    assert rates.sum(axis=1) == pytest.approx(weights)
    return rates


@pytest.mark.parametrize("multi", [False, True])
@pytest.mark.parametrize(
    ("mixing", "affinity", "stripe"),
    [(0.3, None, None), (0.3, None, 8), (0.0, None, 8), (1.0, None, 20), (0.0, AFFINITY, 8)],
)
def test_community_pairs(mixing, affinity, stripe, multi, scale):
    planted = Communities(Weights(WEIGHTS), LABELS, 3, mixing, affinity)
    source = CommunitySampler(planted, 0, multi, False, stripe_edges=stripe)
    assert source._cohorts.tables.heavy_vertices.any() == (mixing < 1)
    counts = multiplicities(source, len(WEIGHTS), 2000 * scale)
    rates = upper(community_rates(WEIGHTS, LABELS, mixing, affinity))
    if multi:
        assert_poisson_edges(counts, rates)
    else:
        assert_independent_edges(counts, without_loops(CHANCES["nr"](rates)))


@pytest.mark.parametrize(("mixing", "affinity"), [(0.2, None), (0.0, AFFINITY)])
def test_community_expectations(mixing, affinity):
    weights, labels = 3 * np.random.default_rng(0).pareto(1.2, 1500), deal_labels(1500, 3, 0)
    planted = Communities(Weights(weights), labels, 3, mixing, affinity)
    chances = without_loops(CHANCES["nr"](community_rates(weights, labels, mixing, affinity)))
    within = chances[labels[:, None] == labels].sum() / 2
    assert planted.edges() == pytest.approx((chances.sum() / 2, within), rel=1e-5)
    assert planted.degrees == pytest.approx(chances.sum(1), rel=3e-3)


def test_dealt_communities_are_equal_and_ignore_the_order_of_weights():
    assert np.bincount(deal_labels(1003, 10, 5)).tolist() == [101] * 3 + [100] * 7
    firsts = [deal_labels(40, 4, seed)[:2] for seed in range(4000)]
    assert_tails(stats.binom(4000, 9 / 39), sum(a == b for a, b in firsts))


def geometric(weights, dimension, decay, leaf, stripe, mirrored=False, seed=0):
    placement = place(len(weights), dimension, seed, leaf)
    weights = weights[placement.rows]
    degrees = averaged_degrees(Rates.of(Weights(weights)), decay)
    source = GeometrySampler(Weights(weights), degrees, placement, decay, 0, mirrored, stripe)
    along = np.abs(placement.coordinates[:, :, None] - placement.coordinates[:, None])
    volumes = (2 * np.minimum(along, 1 - along).max(axis=0)) ** dimension + np.eye(len(weights))
    with np.errstate(over="ignore"):
        rates = (
            np.outer(weights, weights) / (weights.sum() * math.gamma(1 - 1 / decay) * volumes)
        ) ** decay
    return source, np.triu(CHANCES["nr"](rates), 1), (along > 0.5).any(axis=0)


@pytest.mark.parametrize(
    ("dimension", "decay", "leaf", "stripe"),
    [
        (1, 2, 1, 30),
        (1, 1.2, 10, 30),
        (2, 2, 2, 30),
        (2, 1.1, 1, None),
        (3, 3, 2, 20),
        (2, 60, 3, 30),
    ],
)
def test_geometric_pairs_at_fixed_positions(dimension, decay, leaf, stripe, scale):
    weights = np.append(2 * np.random.default_rng(2).pareto(1.5, 68) + 0.5, [0, 40])
    source, chances, wraps = geometric(weights, dimension, decay, leaf, stripe)
    assert chances[wraps].sum() > 1  # edges in each trial
    assert_independent_edges(multiplicities(source, 70, 2500 * scale), chances)


@pytest.mark.parametrize(("dimension", "decay"), [(1, 1.5), (2, 2), (3, 2)])
def test_geometric_edges_at_every_range(dimension, decay, scale):
    weights, trials = 3 * np.random.default_rng(3).pareto(1.5, 2500) + 1, 150 * scale
    source, chances, _ = geometric(weights, dimension, decay, 10, 1000)
    counts = np.zeros(chances.shape)
    for same in reseeded(source, trials):
        counts[tuple(edges_of(same).T)] += 1
    decades = np.clip(-np.log10(chances + 1e-300) * 2, 0, 8).astype(int).ravel()
    sums = [
        np.bincount(decades, each.ravel()) for each in (counts, chances, chances * (1 - chances))
    ]
    for seen, mean, variance in zip(*sums, strict=True):
        assert_near(seen, trials * mean, trials * variance)


@pytest.mark.parametrize("decay", [1.1, 2, 8])
@pytest.mark.parametrize("rate", [1e-6, 0.01, 0.9, 5])
def test_the_chance_averaged_over_positions(decay, rate):
    def chance(log_volume):
        volume = math.exp(log_volume)
        return -volume * math.expm1(-(min(rate / math.gamma(1 - 1 / decay) / volume, 1e9) ** decay))

    exact = integrate.quad(chance, -50, 0, epsabs=0, epsrel=1e-10, limit=500)[0]
    assert averaged_degrees(Rates.of(Weights.of([2 * rate] * 2)), decay)[0] == pytest.approx(
        exact, rel=1e-7
    )


@pytest.mark.parametrize("decay", [1.1, 2, 30])
def test_averaged_degrees_of_many_weights(decay):
    weights = np.random.default_rng(4).pareto(1.1, 401)
    interpolated = averaged_degrees(Rates.of(Weights(weights)), decay)
    direct = averaged_degrees(
        Rates.of(Weights(np.append(weights[2:], 0))), decay, (weights[2:].sum() / weights.sum())
    )
    lacking = [
        averaged_degrees(Rates.of(Weights(np.array([x, y]))), decay, (x + y) / weights.sum())[0]
        for x in weights[2:12]
        for y in weights[:2]
    ]
    assert interpolated[2:12] == pytest.approx(
        direct[:10] + np.reshape(lacking, (10, 2)).sum(1), rel=1e-5
    )


def test_positions_are_uniform():
    placement = place(64_000, 3, 0)
    assert sorted(placement.rows) == list(range(64_000))
    cells = (placement.coordinates * 4).astype(int).T @ [16, 4, 1]
    assert_tails(stats.binom(64_000, 1 / 64), np.bincount(cells))
