import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.values.errors import InputError
from edgerain.core.weights.fitting import fit_degrees
from edgerain.core.weights.laws import LAWS
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import CHANCES, assert_near, data, quickly, without_loops
from support.laws import KINDS, chances_of, rates_of


@pytest.mark.slow
@pytest.mark.parametrize("model", CHANCES)
@pytest.mark.parametrize(
    ("name", "option"),
    [
        ("as20graph.txt", ""),
        ("email-Eu-core.txt", ""),
        ("email-Eu-core.txt", "--directed"),
        ("out.moreno_crime_crime", ""),
        ("wiki-Vote.txt", "--directed"),
    ],
)
def test_fitted_degrees_of_real_graphs(cli, name, option, model):
    command = f"weights degrees:{data(name)} {option}"
    targets, fitted = (
        np.array(cli(c).rows, float) for c in (command, f"{command} --fit --model {model}")
    )
    out, into = np.split(fitted[:, 0], [829]) if "moreno" in name else (fitted[:, 0], fitted[:, -1])
    chances = CHANCES[model](np.outer(out, into) / out.sum())
    chances = chances if "moreno" in name else without_loops(chances)
    degrees = np.concatenate([chances.sum(1), chances.sum(0)])
    assert degrees[: targets.size] == pytest.approx(targets.T.ravel(), rel=1e-6)


@pytest.mark.slow
def test_the_twin_of_a_real_network_has_its_hub(cli):
    cli(f"weights degrees:{data('as20graph.txt')} --fit -o w.npy")
    twins = [np.array(cli(f"generate w.npy -q --seed {seed}").rows) for seed in range(30)]
    assert_near(np.mean([len(twin) for twin in twins]), 12_572, 12_572 / 30)
    assert_near(np.mean([np.bincount(twin.ravel()).max() for twin in twins]), 1458, 1458 / 30)


def test_a_star_is_fitted_as_far_as_it_can_be(cli):
    assert len(cli("generate list:5,5x1 --fit").rows) == 5


@pytest.mark.slow
@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("kind", KINDS)
def test_fitted_weights_give_their_targets(kind, model):
    wanted = chances_of(rates_of(kind, *np.random.default_rng(1).pareto(1.1, (2, 900)) + 1), "grg")
    targets = rates_of(kind, wanted.sum(1), wanted.sum(0))
    chances = chances_of(fit_degrees(targets, LAWS[model]).rates, model)
    assert chances.sum(1) == pytest.approx(wanted.sum(1), rel=1e-6)
    assert chances.sum(0) == pytest.approx(wanted.sum(0), rel=1e-6)


@pytest.mark.slow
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
