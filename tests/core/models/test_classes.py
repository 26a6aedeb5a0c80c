import numpy as np
import pytest

from edgerain.core.models.communities.assignment import equal_labels
from edgerain.core.values.batch import Batch
from edgerain.inputs.loading import load_model
from edgerain.jobs.job import Job
from support import CHANCES, upper, without_loops
from support.commands import SMALL_POWER, failed
from support.laws import community_rates


def resave(columns, form="%d"):
    np.savetxt("g.txt", columns[np.lexsort((columns[:, 1], columns[:, 0]))], form)


def swapped(edges, key, share):
    """Some edges pair up and trade ends, so that like meets like. No degree changes."""
    rng, present = np.random.default_rng(0), set(map(tuple, edges.tolist()))
    for one, other in (
        rng.permutation(edges)[: int(share * len(edges)) // 2 * 2].reshape(-1, 2, 2).tolist()
    ):
        ends = sorted(one + other, key=key)
        new = {tuple(sorted(ends[:2])), tuple(sorted(ends[2:]))}
        if len(set(ends)) == 4 and not new & present:
            present -= {tuple(one), tuple(other)}
            present |= new
    result = np.array(sorted(present))
    assert np.array_equal(np.bincount(result.ravel()), np.bincount(edges.ravel()))
    return result


@pytest.mark.slow
@pytest.mark.parametrize("model", ["nr", "chung-lu", "grg"])
def test_hubs_that_were_joined_to_hubs_fail(cli, model):
    edges = np.array(cli(f"generate {SMALL_POWER} --model {model}").rows)
    resave(edges)
    cli(f"check g.txt --weights {SMALL_POWER} --model {model} --strict")
    resave(swapped(edges, int, 0.6))
    assert list(failed(cli, f"check g.txt --weights {SMALL_POWER} --model {model}")) == ["pairs"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "test"),
    [("--communities 40 --mixing 0.2", "communities"), ("--dimension 2", "distances")],
)
def test_structure_that_was_swapped_away_fails(cli, options, test):
    cli(f"generate constant:n=3000,mean=10 {options} -o g.txt")
    at_random = np.random.default_rng(1).permutation(3000)
    resave(swapped(np.loadtxt("g.txt", int), at_random.__getitem__, 0.2))
    assert list(failed(cli, "check g.txt")) == ["manifest", test]


def test_hyperedges_of_like_members_fail(cli):
    cli(f"hypergraph {SMALL_POWER} --sizes 3 --multi -o g.txt")
    np.savetxt("g.txt", np.sort(np.loadtxt("g.txt", int), axis=None).reshape(-1, 3), "%d")
    assert list(failed(cli, "check g.txt")) == ["manifest", "pairs"]


@pytest.mark.parametrize(
    "command",
    [
        f"generate {SMALL_POWER} --times",
        f"generate {SMALL_POWER} --times --multi",
        f"events {SMALL_POWER}",
    ],
)
def test_times_that_were_squared_fail(cli, command):
    cli(command, "-o", "g.txt")
    np.savetxt("g.txt", np.loadtxt("g.txt") ** [1, 1, 2], "%d %d %.15f")
    assert list(failed(cli, "check g.txt")) == ["manifest", "times"]


def test_times_are_judged_with_no_manifest_too(cli):
    cli(f"generate {SMALL_POWER} --times --until 0.9 -o g.txt --no-manifest")
    command = f"check g.txt --weights {SMALL_POWER} --times --until 0.9"
    assert "times       ok" in cli(command).out
    np.savetxt("g.txt", np.loadtxt("g.txt") ** [1, 1, 2], "%d %d %.15f")
    assert list(failed(cli, command)) == ["times"]


@pytest.mark.parametrize("lifetime", ["fixed:0.1", "exponential:0.1"])
def test_lifetimes_that_were_doubled_fail(cli, lifetime):
    cli(f"events {SMALL_POWER} --lifetime {lifetime} -o g.txt")
    rows = np.loadtxt("g.txt")
    rows[:, 3] += rows[:, 3] - rows[:, 2]
    np.savetxt("g.txt", rows, "%d %d %.15f %.15f")
    assert list(failed(cli, "check g.txt")) == ["manifest", "lifetimes"]


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--model chung-lu",
        "--multi",
        "--directed",
        "--communities 9 --mixing 0.3",
        "--communities 9 --mixing 0.3 --multi",
    ],
)
def test_classes_expect_the_sum_over_their_pairs(options):
    weights = 3 * np.random.default_rng(0).pareto(1.2, 500)
    np.save("w.npy", weights)
    words = options.replace("--", "").split()
    settings = {"weights": "w.npy", "multi": "multi" in words, "directed": "directed" in words}
    rates = np.outer(weights, weights) / weights.sum()
    if "communities" in words:
        settings |= {"communities": "9", "mixing": 0.3}
        rates = community_rates(weights, equal_labels(500, 9, 0), 0.3, None)
    law = settings["model"] = "chung-lu" if "model" in words else "nr"
    means = rates if "directed" in words else upper(rates)
    means = means if "multi" in words else without_loops(CHANCES[law](means))
    every_pair = Batch(*np.indices(means.shape).reshape(2, -1))
    for classes in load_model(Job.of(settings))[0].edge_classes():
        exact = np.bincount(classes.classify(every_pair), means.ravel(), len(classes.means))
        assert (np.abs(classes.means - exact) <= classes.errors + 1e-9).all()
        assert classes.errors.sum() < 0.005 * exact.sum()
