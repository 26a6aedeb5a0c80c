import itertools
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from edgerain.core.models.communities.assignment import assign_by_degree
from support import assert_tails


def chances_of_assignments(degrees, sizes):
    """By the rule, one vertex after another."""
    found = {}
    for labels in itertools.product(range(len(sizes)), repeat=len(degrees)):
        free, chance = sizes.copy(), 1.0
        for vertex in np.argsort(-degrees, kind="stable"):
            open_places = free * (0.95 * (sizes - 1) >= degrees[vertex])
            if not open_places.any():
                open_places = free * (sizes == sizes[free > 0].max())
            chance *= open_places[labels[vertex]] / open_places.sum()
            free[labels[vertex]] -= 1
            if not chance:
                break
        if chance:
            found[labels] = chance
    return found


@pytest.mark.slow
def test_each_assignment_has_the_chance_that_the_rule_gives(scale):
    degrees, sizes = np.array([0.5, 9, 1.9, 0, 0.9, 1.0, 1.2, 0.96]), np.array([2, 3, 1, 2])
    chances, trials = chances_of_assignments(degrees, sizes), 20_000 * scale
    seen = Counter(tuple(assign_by_degree(degrees, sizes, seed)) for seed in range(trials))
    assert seen.keys() == chances.keys()
    assert_tails(stats.binom(trials, list(chances.values())), [seen[each] for each in chances])
