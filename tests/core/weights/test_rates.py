import numpy as np
import pytest

from edgerain.core.models import forecast
from edgerain.core.weights.laws import LAWS
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support.laws import KINDS, chances_of, rates_of


@pytest.mark.parametrize(
    ("model", "edges", "degree"),
    [("nr", 4.444961, 2.429673), ("chung-lu", 5.65, 3.05), ("grg", 3.626290, 1.931777)],
)
def test_reference_values(model, edges, degree):
    rates = Rates.of(Weights.of([4, 1, 6, 7, 2]))
    assert rates.edges(LAWS[model]) == pytest.approx(edges, abs=1e-6)
    assert rates.degrees(LAWS[model])[3] == pytest.approx(degree, abs=1e-6)


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("kind", KINDS)
def test_expectations_of_many_distinct_weights(kind, model):
    rates = rates_of(kind, *np.random.default_rng(0).pareto(0.9, (2, 1500)))
    chances = chances_of(rates, model)
    assert rates.degrees(LAWS[model], 0) == pytest.approx(chances.sum(1), rel=1e-7)
    assert rates.degrees(LAWS[model], len(rates.sides) - 1) == pytest.approx(
        chances.sum(0), rel=1e-7
    )
    alone = [(1 - chances).prod(axis) for axis in (1, 0)]
    isolated = {"undirected": alone[0], "directed": alone[0] * alone[1], "bipartite": sum(alone)}
    assert forecast.isolated_vertices(rates, LAWS[model], False) == pytest.approx(
        isolated[kind].sum(), rel=1e-3
    )
