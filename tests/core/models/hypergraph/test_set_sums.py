import numpy as np
import pytest

from edgerain.core.models.hypergraph.set_sums import SetSums, weight_levels
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
)
from support.laws import HUBS, MIX, set_rates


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
