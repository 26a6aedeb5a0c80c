import json
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from scipy import stats

from edgerain.core.engine import stopping
from edgerain.core.engine.stopping import find_stop
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Stop, Window
from edgerain.core.values.errors import RunError
from edgerain.inputs.loading import load_model
from edgerain.jobs.job import Job
from support import assert_tails, edges_of, rate_matrix, read, reseeded, without_loops, write
from support.commands import HUB_POWER, failed


def graphs(trials, **settings):
    model, scratch = load_model(Job.of(settings))[0], Scratch()
    seen = Counter()
    for same in reseeded(model.sampler(False, 1), trials):
        windows = (same.window(stripe, scratch) for stripe in range(same.stripes))
        edges = edges_of(same.stopped_at(find_stop(windows, model.exact_edges)))
        seen[tuple(map(tuple, edges.tolist()))] += 1
    return seen


def hold_to(seen, chances):
    assert sum(chances.values()) == pytest.approx(1)
    assert seen.keys() <= chances.keys()
    assert_tails(stats.binom(seen.total(), list(chances.values())), [seen[key] for key in chances])


@pytest.mark.slow
def test_the_reference_values(scale):
    pairs = [(0, 1), (0, 2), (1, 2)]
    chances = zip(pairs, (117 / 220, 56 / 165, 17 / 132), strict=True)
    seen = graphs(10_000 * scale, weights="list:1,2,3", edges=2.0, exact=True)
    hold_to(seen, {tuple(p for p in pairs if p != gone): chance for gone, chance in chances})
    every = combinations(combinations(range(4), 2), 3)
    hold_to(graphs(10_000 * scale, command="gnm", n=4, m=3), dict.fromkeys(every, 1 / 20))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sides", "rates"),
    [
        ({}, rate_matrix([9, 1, 0.3])),
        ({"in_weights": "list:0.3,4,6"}, rate_matrix([9, 1, 0.3], [0.3, 4, 6])),
        ({"bipartite": "list:8,2.3"}, rate_matrix([9, 1, 0.3], [8, 2.3], True)),
    ],
)
@pytest.mark.parametrize("multi", [False, True])
def test_pairs_are_drawn_one_after_another_by_their_rates(sides, rates, multi, scale):
    rates, chances = rates if multi else without_loops(rates), Counter()
    pairs = [tuple(pair) for pair in np.argwhere(rates).tolist()]
    for one, other in [*permutations(pairs, 2), *([(p, p) for p in pairs] * multi)]:
        left = rates.sum() - (0 if multi else rates[one])
        chances[tuple(sorted([one, other]))] += rates[one] / rates.sum() * rates[other] / left
    settings = {"weights": "list:9,1,0.3", "edges": 2.0, "exact": True, "multi": multi, **sides}
    hold_to(graphs(4000 * scale, **settings), chances)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weights", "most"),
    [
        ("list:9,0,1e-30,2,2,1e30", 10),
        ("list:9,0,1e-3,2 --directed", 6),
        ("list:5,0,1 --bipartite list:1,2,3", 6),
        ("lognormal:n=200,mean=3,sigma=3", 19_900),
        ("lognormal:n=100,mean=3,sigma=3 --directed", 9900),
    ],
)
def test_the_count_is_exact_from_the_empty_graph_to_the_complete_one(cli, weights, most):
    near_the_ends = (0, 1, 2, 100, 400, 1000, 2000, most // 2)
    for edges in {e for k in near_the_ends for e in (k, most - k) if 0 <= e <= most}:
        cli(f"generate {weights} --exact --edges {edges} -o g.txt")
        assert len(set(read("g.txt").splitlines())) == edges
        assert cli("check g.txt --strict").status == 0
    assert "out of reach" in cli(f"generate {weights} --exact --edges {most + 1}", status=2).err


@pytest.mark.parametrize(
    ("command", "edges"),
    [
        ("gnm 2000 1999000", 1_999_000),
        ("gnm 2000 1998999", 1_998_999),
        ("gnm 5 0", 0),
        ("gnm 1 0", 0),
        ("gnm 1 3 --multi", 3),
        ("gnm 2^44 5", 5),
        ("gnm 3 1e6 --multi --directed", 10**6),
        ("gnp 100 0.1 --exact", 495),
        ("gnp 100 1 --exact", 4950),
        ("gnp 10 0.001 --exact", 0),
        ("generate list:4,1,6,7,2 --exact", 4),
        ("generate list:4,1,6,7,2 --exact --multi", 10),
        ("generate list:10x9,90x3 --fit --exact --copies 7", 1260),
    ],
)
def test_counts(cli, command, edges):
    assert cli(command, "--format", "null", "--json").json["edges"] == edges


def test_the_scale_of_the_weights_plays_no_part(cli):
    graphs = {cli(f"generate list:{k},{2 * k},50x{k} --edges 99 --exact").out for k in (1, 1024)}
    assert len(graphs) == 1


def test_equal_times_are_ordered_by_their_ties():
    windows = [Window(3, np.array([0.5, 0.7, 0.5]), np.array([9, 1, 4])), Window.of([])]
    windows.append(Window(1, np.array([0.2, 0.5]), np.array([8, 6])))
    stops = [find_stop(windows, edges) for edges in range(5, 10)]
    assert stops == [Stop(0.2, 8), Stop(0.5, 4), Stop(0.5, 6), Stop(0.5, 9), Stop(0.7, 1)]
    for edges in (4, 10):
        with pytest.raises(RunError):
            find_stop(windows, edges)


@pytest.mark.parametrize("options", ["", "--multi", "--mean-degree 3e4"])
def test_the_window_holds_few_edges(options):
    settings = {"multi": "multi" in options, "mean_degree": 3e4 if "mean" in options else None}
    job = Job.of({"weights": "powerlaw:n=2000,exponent=2.5,mean=900", "exact": True, **settings})
    sampler = (model := load_model(job)[0]).sampler(False, 1)
    window = Window.of(sampler.window(stripe, Scratch()) for stripe in range(sampler.stripes))
    assert len(window.times) < 40 * np.sqrt(model.exact_edges) < window.before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["g.txt", "g.graph"])
def test_a_lone_shard_counts_and_a_replay_does_not(cli, name, monkeypatch):
    command = f"generate {HUB_POWER} --exact --edges 4e5"
    cli(command, "--threads", 1, "-o", f"whole-{name}")
    assert "Counting the whole graph" in cli(command, "--shard", "0/3", "-o", name).err
    write("plan.json", cli(command, "--format", "null", "--json").out)
    monkeypatch.setattr(stopping.Clocks, "window", None)
    assert "Counting" not in cli("replay plan.json --shard 1-2/3 -o", name).err
    assert cli("merge --json", name).json["edges"] == 400_000
    assert read(name) == read(f"whole-{name}")


def test_a_dry_run_is_no_plan(cli):
    write("plan.json", cli("gnm 9 5 --dry-run --json").out)
    assert "--format null --json" in cli("replay plan.json", status=2).err


@pytest.mark.slow
def test_check_misses_no_edge_of_an_exact_count(cli):
    cli("gnm 1e4 2e5 --no-manifest -o g.txt")
    command = "check g.txt --weights constant:n=1e4,mean=1 --exact --edges"
    assert cli(command, 200_000).status == 0
    assert failed(cli, f"{command} 200001").keys() == {"edge count"}


@pytest.mark.parametrize(
    "stop", [{"time": "0.5", "tie": "0" * 16}, {"time": 0.5, "tie": "f" * 16}, 7]
)
def test_a_damaged_stop_is_refused(cli, stop):
    manifest = cli("gnm 9 5 --format null --json").json
    write("plan.json", json.dumps({**manifest, "stop": stop}))
    assert "'stop'" in cli("replay plan.json", status=2).err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("gnm 4 7", "M is 7, and N = 4 has room for 6"),
        ("gnm 4 3 --times", "use gnp"),
        ("gnp 4 0.5 --exact --until 0.5", "takes no --until"),
        ("generate list:9x3 --exact --times", "takes no --times"),
        ("generate list:9x3 --exact --model grg", "for the nr model"),
        ("generate list:9x3 --exact --edges 2.5", "whole number"),
        ("generate list:9x3 --exact --dimension 2", "not offered with --exact"),
        ("generate list:1e-200,1e-200,1 --exact --edges 3", "out of reach"),
    ],
)
def test_what_cannot_be_exact_is_refused(cli, command, message):
    assert message in cli(command, status=2).err
