import numpy as np
import pytest

from edgerain.core.weights.grid_sums import GroupPairs
from support import CHANCES, without_loops
from support.laws import split_rates


@pytest.mark.parametrize("model", ["nr", "grg"])
@pytest.mark.parametrize("spread", [0, 1, 10])
@pytest.mark.parametrize(("across", "copies"), [(False, 1), (True, 1), (True, 3)])
def test_sums_are_those_over_all_partners(model, spread, across, copies):
    random = np.random.default_rng(0)
    weights = random.lognormal(-1, spread, 300) * (random.random(300) < 0.9)
    labels, multiples = random.choice([0, 2, 3, 4], 300), random.random(300)
    rates, inside = split_rates(weights, weights, labels, copies)
    exact = without_loops(CHANCES[model](rates) * (inside != across)) @ np.repeat(multiples, copies)
    sums = GroupPairs(weights, labels, 6, across, copies).sums(CHANCES[model], multiples)
    assert sums == pytest.approx(exact[::copies], rel=3e-8, abs=0)
