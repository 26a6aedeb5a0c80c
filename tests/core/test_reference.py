import numpy as np
import pytest

from edgerain.core import reference
from support import (
    CHANCES,
    assert_independent_edges,
    rate_matrix,
    without_loops,
)
from support.engine import MIXED, TRIALS, presence


@pytest.mark.slow
def test_the_papers_algorithms_follow_the_same_law(scale):
    rng, trials = np.random.default_rng(0), TRIALS * scale
    graphs = [reference.norros_reittu(MIXED, rng) for _ in range(trials)]
    assert_independent_edges(presence(graphs, 11), without_loops(CHANCES["nr"](rate_matrix(MIXED))))
    graphs = [reference.erdos_renyi(6, 0.3, rng) for _ in range(trials)]
    assert_independent_edges(presence(graphs, 6), np.triu(np.full((6, 6), 0.3), 1))
