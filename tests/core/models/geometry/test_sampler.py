import math

import numpy as np
import pytest

from edgerain.core.models.geometry.sampler import GeometrySampler
from edgerain.core.models.geometry.torus import averaged_degrees, place
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_independent_edges,
    assert_near,
    edges_of,
    multiplicities,
    reseeded,
)


def geometric(weights, dimension, decay, leaf, stripe, mirrored=False, seed=0):
    placement = place(len(weights), dimension, seed, leaf)
    weights = weights[placement.rows]
    degrees = averaged_degrees(Rates.of(Weights(weights)), decay)
    sampler = GeometrySampler(Weights(weights), degrees, placement, decay, 0, mirrored, stripe)
    along = np.abs(placement.coordinates[:, :, None] - placement.coordinates[:, None])
    volumes = (2 * np.minimum(along, 1 - along).max(axis=0)) ** dimension + np.eye(len(weights))
    with np.errstate(over="ignore"):
        rates = (
            np.outer(weights, weights) / (weights.sum() * math.gamma(1 - 1 / decay) * volumes)
        ) ** decay
    return sampler, np.triu(CHANCES["nr"](rates), 1), (along > 0.5).any(axis=0)


@pytest.mark.slow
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
    sampler, chances, wraps = geometric(weights, dimension, decay, leaf, stripe)
    assert chances[wraps].sum() > 1  # edges in each trial
    assert_independent_edges(multiplicities(sampler, 70, 2500 * scale), chances)


@pytest.mark.slow
@pytest.mark.parametrize(("dimension", "decay"), [(1, 1.5), (2, 2), (3, 2)])
def test_geometric_edges_at_every_range(dimension, decay, scale):
    weights, trials = 3 * np.random.default_rng(3).pareto(1.5, 2500) + 1, 150 * scale
    sampler, chances, _ = geometric(weights, dimension, decay, 10, 1000)
    counts = np.zeros(chances.shape)
    for same in reseeded(sampler, trials):
        counts[tuple(edges_of(same).T)] += 1
    decades = np.clip(-np.log10(chances + 1e-300) * 2, 0, 8).astype(int).ravel()
    sums = [
        np.bincount(decades, each.ravel()) for each in (counts, chances, chances * (1 - chances))
    ]
    for seen, mean, variance in zip(*sums, strict=True):
        assert_near(seen, trials * mean, trials * variance)
