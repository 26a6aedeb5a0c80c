"""Expected degrees, scaling, fitting and the distributions, against sums over all pairs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from edgerain.core.models import forecast
from edgerain.core.values.errors import InputError
from edgerain.core.weights import distributions
from edgerain.core.weights.fitting import fit_degrees
from edgerain.core.weights.laws import LAWS
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import CHANCES, quickly, without_loops

KINDS = ["undirected", "directed", "bipartite"]


def rates_of(kind, out, into):
    sides = [out] if kind == "undirected" else [out, into * (out.sum() / into.sum())]
    return Rates.of(*map(Weights.of, sides), directed=kind == "directed")


def chances_of(rates, model):
    out, into = rates.sides[0].expanded(), rates.sides[-1].expanded()
    chances = CHANCES[model](np.outer(out, into) / out.sum())
    return chances if rates.bipartite else without_loops(chances)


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


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("kind", KINDS)
def test_fitted_weights_give_their_targets(kind, model):
    wanted = chances_of(rates_of(kind, *np.random.default_rng(1).pareto(1.1, (2, 900)) + 1), "grg")
    targets = rates_of(kind, wanted.sum(1), wanted.sum(0))
    chances = chances_of(fit_degrees(targets, LAWS[model]).rates, model)
    assert chances.sum(1) == pytest.approx(wanted.sum(1), rel=1e-6)
    assert chances.sum(0) == pytest.approx(wanted.sum(0), rel=1e-6)


@quickly
@given(st.integers(0, 2**32), st.integers(2, 9), st.sampled_from(KINDS))
def test_the_degrees_of_a_real_graph_are_never_called_impossible(seed, vertices, kind):
    links = np.random.default_rng(seed).random((vertices, vertices)) < 0.6
    links[0, 1] = True
    links = np.triu(links, 1) + np.triu(links, 1).T if kind == "undirected" else links
    links = links * 1.0 if kind == "bipartite" else without_loops(links)
    fitted, error = fit_degrees(rates_of(kind, links.sum(1), links.sum(0)), LAWS["nr"])
    assert chances_of(fitted, "nr").sum(1) == pytest.approx(links.sum(1), rel=1.01 * error + 1e-7)
    assert error < 0.05


@pytest.mark.parametrize("targets", [[3, 1, 1], [2, 2, 0, 0], [3, 3, 1, 1]])
def test_impossible_targets_are_refused(targets):
    with pytest.raises(InputError, match="cannot succeed"):
        fit_degrees(Rates.of(Weights.of(targets)), LAWS["nr"])


@pytest.mark.parametrize(
    ("made", "law"),
    [
        (lambda n: distributions.powerlaw(n, 2.5, 16), stats.pareto(1.5)),
        (lambda n: distributions.exponential(n, 16), stats.expon()),
        (lambda n: distributions.lognormal(n, 16, 1.5), stats.lognorm(1.5)),
        (lambda n: distributions.uniform(n, 2, 30), stats.uniform(2, 28)),
    ],
)
def test_distributions_give_their_quantiles(made, law):
    quantiles = law.isf((np.arange(10**5) + 0.5) / 10**5)
    weights = made(10**5).expanded()
    assert weights.mean() == pytest.approx(16, rel=1e-12)
    assert weights == pytest.approx(quantiles * (16 / quantiles.mean()), rel=1e-3, abs=2e-5)
    assert len(made(2**40).values) < 50_000


@pytest.mark.parametrize("exponent", [1.5, 2, 2.5])
def test_a_capped_power_law_is_a_truncated_one(exponent):
    weights = distributions.powerlaw(10**5, exponent, 16, cap=1000).expanded()
    assert weights.mean() == pytest.approx(16, rel=1e-9)
    assert 950 < weights.max() <= 1000
    law = stats.truncpareto(exponent - 1, 1000 / weights[-1], scale=weights[-1])
    assert weights == pytest.approx(law.isf((np.arange(10**5) + 0.5) / 10**5), rel=3e-3)
