import numpy as np
import pytest

from edgerain.core.engine.arrivals import View
from edgerain.core.models.communities.links import Communities
from edgerain.core.models.communities.sampler import CommunitySampler
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_independent_edges,
    assert_poisson_edges,
    multiplicities,
    upper,
    without_loops,
)
from support.laws import AFFINITY, community_rates

WEIGHTS = np.array([4, 1, 60, 0, 7, 2, 3, 0.5, 45, 2, 1, 30, 5, 0.2])
LABELS = np.array([0, 1, 0, 2, 2, 1, 0, 1, 0, 2, 2, 1, 0, 1])


@pytest.mark.slow
@pytest.mark.parametrize("multi", [False, True])
@pytest.mark.parametrize(
    ("mixing", "affinity", "stripe"),
    [(0.3, None, None), (0.3, None, 8), (0.0, None, 8), (1.0, None, 20), (0.0, AFFINITY, 8)],
)
def test_community_pairs(mixing, affinity, stripe, multi, scale):
    planted = Communities(Weights(WEIGHTS), LABELS, 3, mixing, affinity)
    sampler = CommunitySampler(planted, 0, View(multi), False, stripe_edges=stripe)
    assert sampler._segments.tables.heavy_vertices.any() == (mixing < 1)
    counts = multiplicities(sampler, len(WEIGHTS), 2000 * scale)
    rates = upper(community_rates(WEIGHTS, LABELS, mixing, affinity))
    if multi:
        assert_poisson_edges(counts, rates)
    else:
        assert_independent_edges(counts, without_loops(CHANCES["nr"](rates)))
