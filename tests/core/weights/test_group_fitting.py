import numpy as np
import pytest
from scipy.optimize import linprog

from edgerain.core.weights.group_fitting import fit_across, fit_inside
from edgerain.core.weights.laws import LAWS
from support import CHANCES, without_loops

models = pytest.mark.parametrize("model", ["nr", "grg"])


def degrees_of(fit, model, pairs):
    return without_loops(CHANCES[model](np.outer(fit.weights, fit.weights)) * pairs).sum(axis=1)


@pytest.mark.slow
@models
def test_the_degrees_of_any_graph_are_met_inside_and_across(model):
    random = np.random.default_rng(0)
    for turn in range(150):
        vertices = random.integers(2, 80)
        labels = random.choice(4, vertices, p=random.dirichlet(np.ones(4)))
        weights, hubs = random.pareto(1.2, vertices), np.arange(vertices) < 2
        chances = [random.random(), np.outer(weights, weights) / 9, np.add.outer(hubs, hubs) + 0.01]
        graph = np.triu(random.random((vertices, vertices)) < chances[turn % 3], 1)
        same = labels[:, None] == labels
        for solve, pairs in ((fit_inside, same), (fit_across, ~same)):
            targets = ((graph | graph.T) & pairs).sum(axis=1).astype(float)
            fit = solve(targets, labels, 4, LAWS[model])
            assert degrees_of(fit, model, pairs) == pytest.approx(targets, rel=2e-7)
            assert not fit.overfull.any()


@pytest.mark.slow
@models
def test_a_group_that_is_overfull_gets_the_most_edges_that_pass_no_target(model):
    random, overfull = np.random.default_rng(0), 0
    for _ in range(100):
        vertices = random.integers(2, 25)
        targets = random.lognormal(random.uniform(-1, 2.5), random.uniform(0, 1.5), vertices)
        fit = fit_inside(targets, np.zeros(vertices, np.int64), 1, LAWS[model])
        ends = sum(np.eye(vertices)[:, end] for end in np.triu_indices(vertices, 1))
        most = -2 * linprog(-np.ones(ends.shape[1]), ends, targets, bounds=(0, 1)).fun
        degrees = degrees_of(fit, model, True)
        assert degrees.sum() == pytest.approx(most, rel=1e-5)
        assert (degrees <= targets * (1 + 2e-7)).all()
        assert fit.overfull.all() == (most < targets.sum() * (1 - 1e-9))
        overfull += fit.overfull.all()
    assert 20 < overfull < 80


def test_threads_change_no_bit():
    random = np.random.default_rng(0)
    problem = random.uniform(1, 20, 80_000), random.integers(0, 3000, 80_000), 3000, LAWS["nr"]
    assert np.array_equal(fit_inside(*problem, 1), fit_inside(*problem, 3))
