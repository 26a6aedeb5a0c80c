import numpy as np
import pytest
from scipy import stats

from edgerain.core.models.communities.assignment import equal_labels
from edgerain.core.models.communities.links import Communities
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_tails,
    without_loops,
    write,
)
from support.laws import AFFINITY, community_rates


def test_an_affinity_that_cannot_be_balanced(cli):
    command = ["generate list:1,2,4 --communities", write("c.txt", "a\nb\nb\n"), "--affinity"]
    assert "cannot be balanced" in cli(*command, write("k.txt", "0 1\n1 0\n"), status=2).err
    cli(*command, write("k.txt", "0 1\n1 1\n"))


@pytest.mark.parametrize(("mixing", "affinity"), [(0.2, None), (0.0, AFFINITY)])
def test_community_expectations(mixing, affinity):
    weights, labels = 3 * np.random.default_rng(0).pareto(1.2, 1500), equal_labels(1500, 3, 0)
    planted = Communities(Weights(weights), labels, 3, mixing, affinity)
    chances = without_loops(CHANCES["nr"](community_rates(weights, labels, mixing, affinity)))
    within = chances[labels[:, None] == labels].sum() / 2
    assert planted.edges() == pytest.approx((chances.sum() / 2, within), rel=1e-5)
    assert planted.degrees == pytest.approx(chances.sum(1), rel=3e-3)


def test_random_communities_are_equal_and_ignore_the_order_of_weights():
    assert np.bincount(equal_labels(1003, 10, 5)).tolist() == [101] * 3 + [100] * 7
    firsts = [equal_labels(40, 4, seed)[:2] for seed in range(4000)]
    assert_tails(stats.binom(4000, 9 / 39), sum(a == b for a, b in firsts))
