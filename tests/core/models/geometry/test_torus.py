import math

import numpy as np
import pytest
from scipy import integrate, stats

from edgerain.core.models.geometry.torus import averaged_degrees, place
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    assert_tails,
)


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
