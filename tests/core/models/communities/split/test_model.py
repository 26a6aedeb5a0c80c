import json
import random
import re

import igraph
import numpy as np
import pandas
import pytest

from support import CHANCES, assert_near, data, read, without_loops, write
from support.commands import failed
from support.laws import community_rates, split_rates

LFR = "powerlaw:n=4000,exponent=2,mean=20,max=50"
SMALL = "powerlaw:n=600,exponent=2,mean=12,max=40"
SIZES = "--communities powerlaw:exponent=1,min={},max={}"


def fitted(cli, command, model="nr"):
    """The table of vertices, each pair's probability by it, which pairs are inside, and the run."""
    run = cli(f"generate {command} --fit --model {model} -o g.txt --vertices v.parquet --json")
    table = pandas.read_parquet("v.parquet")
    labels = pandas.factorize(table.community)[0]
    rates, inside = split_rates(table.inner_weight.values, table.outer_weight.values, labels)
    return table, without_loops(CHANCES[model](rates)), inside, run


@pytest.mark.slow
@pytest.mark.parametrize("model", ["nr", "grg"])
@pytest.mark.parametrize(("copies", "across"), [("", 3 / 80), ("--copies 3", 3 / 280)])
def test_the_reference_values(cli, model, copies, across):
    command = f"constant:n=100,mean=10 --communities 5 --mixing 0.3 {copies}"
    _, chances, inside, _ = fitted(cli, command, model)
    assert chances == pytest.approx(without_loops(np.where(inside, 7 / 19, across)), rel=2e-7)


@pytest.mark.slow
@pytest.mark.parametrize("mixing", [0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
@pytest.mark.parametrize(
    ("sizes", "model"), [((10, 50), "nr"), ((20, 100), "nr"), ((10, 50), "grg")]
)
def test_lfrs_settings_meet_the_degrees_and_the_mixing(cli, sizes, model, mixing):
    command = f"{LFR} {SIZES.format(*sizes)} --mixing {mixing}"
    table, chances, inside, run = fitted(cli, command, model)
    assert np.abs(chances.sum(axis=1) / table.weight - 1).max() < 1e-5
    crossing = chances[~inside].sum() / 2
    assert crossing / 40_000 == pytest.approx(mixing, abs=0.003)
    assert run.json["expected_crossing_edges"] == pytest.approx(crossing)
    src, dst = np.loadtxt("g.txt", int).T
    assert run.json["crossing_edges"] == (~inside[src, dst]).sum()
    assert_near(run.json["crossing_edges"], crossing, crossing)
    assert table.community.value_counts().between(*sizes).all()


def test_the_twin_of_a_real_network_keeps_each_vertexs_two_degrees(cli):
    graph, labels = data("email-Eu-core.txt"), data("email-Eu-core-department-labels.txt")
    _, chances, inside, run = fitted(cli, f"degrees:{graph} --communities {labels}")
    real = np.zeros((1005, 1005))
    real[*np.loadtxt(graph, int).T] = 1
    real = without_loops(np.maximum(real, real.T))
    for part, edges in ((inside, 5393), (~inside, 10_671)):
        assert (chances * part).sum() / 2 == pytest.approx(edges, rel=1e-6)
        assert (chances * part).sum(axis=1) == pytest.approx((real * part).sum(axis=1), rel=1e-6)
    assert (chances @ chances * chances).sum() / 6 == pytest.approx(86_400, rel=0.005)
    assert "warning" not in run.err


@pytest.mark.parametrize("more", ["", "--shuffle --seed 3", "--copies 2 --shuffle"])
def test_own_degrees_follow_the_names_and_may_lie_at_the_limit(cli, more):
    write("net.txt", "a b\nb c\nc a\nc d\nd e\nd f\nb a\nf f\nf g\n")
    write("labels.txt", "g y\nf y\ne y\nd y\nc x\nb x\na x\n")
    table, chances, inside, _ = fitted(cli, f"degrees:net.txt --communities labels.txt {more}")
    inner, outer = {"e": 1, "g": 1}, {"c": 1, "d": 1}
    assert (chances * inside).sum(1) == pytest.approx([inner.get(n, 2) for n in table.name])
    assert (chances * ~inside).sum(1) == pytest.approx([outer.get(n, 0) for n in table.name])


def test_a_twin_with_the_seed_of_its_original_is_independent_of_it(cli):
    fitted(cli, f"{LFR} {SIZES.format(20, 100)} --mixing 0.3")[0].community.to_csv("labels.csv")
    original = np.loadtxt(write("original.txt", read("g.txt")), int).T
    chances = fitted(cli, "degrees:original.txt --communities labels.csv")[1][*original]
    shared = set(read("g.txt").splitlines()) & set(read("original.txt").splitlines())
    assert_near(len(shared), chances.sum(), (chances * (1 - chances)).sum())
    assert cli("check g.txt --strict").status == 0


def test_a_hub_that_is_too_large_is_named_with_max(cli):
    command = f"generate powerlaw:n=3000,exponent=2.05,min=5 {SIZES.format(20, 100)} --mixing 0.3"
    error = cli(command, "--fit", status=2).err
    assert "as max= does" in error
    for setting in suggestions(error):
        cli(f"{command} --fit {setting} --dry-run")


def test_what_a_community_cannot_hold_moves_outside_with_a_warning(cli):
    table, chances, inside, run = fitted(cli, "constant:n=60,mean=10 --communities 10 --mixing 0.2")
    assert (chances * inside).sum(axis=1) == pytest.approx(np.full(60, 5))
    assert chances.sum(axis=1) == pytest.approx(table.weight.values)
    assert "10 communities cannot hold the inner degree of 60 vertices, so 90 expected" in run.err
    assert "50.00% of edges cross in place of 20.00%" in run.err


def test_a_mixing_of_0_has_no_outer_graph_and_one_of_1_no_inner(cli):
    for count, mixing in ((1, 0), (4, 0), (4, 1)):
        command = f"constant:n=100,mean=8 --communities {count} --mixing {mixing}"
        manifest = fitted(cli, command)[3].json
        assert manifest["crossing_edges"] == mixing * manifest["edges"] > -1
        assert manifest["expected_edges"] == pytest.approx(400)


def suggestions(error):
    return error.partition("The nearest setting found to work is ")[2].strip().split(", or ")


@pytest.mark.parametrize(
    ("command", "cause", "nearest"),
    [
        (
            "constant:n=100,mean=9 --communities 1 --mixing 0.2",
            "community 0 is the only",
            "--mixing 0",
        ),
        (
            "constant:n=100,mean=9 --communities list:20,60,20 --mixing 0.2",
            "community 1 has more than half of the outer degree, 108 against 72",
            "--copies 2",
        ),
        (f"{SMALL} --communities 2 --mixing 0.2", "more than half", "--communities 3"),
        (
            "constant:n=30,mean=25 --communities 3 --mixing 0.9",
            "outer degree of 22.5, and the vertices outside it can give it 20 at",
            "--mixing 0.8",
        ),
        (
            "list:12x30 --communities 3 --mixing 0.5",
            "outer degree of 27 (12 of it as",
            "--mean-degree 11",
        ),
        ("list:3x9,9x1 --communities 3 --mixing 1", "community", "--copies 3"),
        ("list:12x1 --communities 3 --mixing 0.5 --edges 100", "outer degree", "--edges 66"),
    ],
)
def test_what_cannot_be_met_is_refused_with_settings_that_work(cli, command, cause, nearest):
    error = cli(f"generate {command} --fit", status=2).err
    assert cause in error
    assert nearest in suggestions(error)
    for setting in suggestions(error):
        assert cli(f"generate {command} --fit {setting}").out


def test_a_refusal_names_the_community_as_its_file_does(cli):
    write("labels.txt", "west\n" * 7 + "east\n" * 3)
    error = cli("generate list:10x2 --communities labels.txt --mixing 0.5 --fit", status=2).err
    assert "community west has more than half" in error


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--communities 4 --fit", "needs --mixing, unless the weights are a graph's degrees"),
        ("--communities 4 --mixing 0.2 --fit --multi", "with --fit is not offered with --multi"),
        ("--communities 4 --mixing 0.2 --fit --model chung-lu", "must be nr or grg"),
        ("--communities 4 --mixing 0.2 --model grg", "--model goes with --fit"),
        ("--communities 4 --affinity a.txt --fit", "not offered with --affinity"),
        ("--communities 4 --affinity a.txt --copies 2", "Give --mixing"),
        ("--dimension 2 --copies 2", "not offered with --copies"),
        ("--copies 0", "--copies"),
        ("--copies 1e12", "Ask for 159,928,964,040 at most"),
        ("--mixing 0.2 --communities powerlaw:exponent=1,min=60,max=100", "min=55 or max=110"),
        ("--mixing 0.2 --communities powerlaw:exponent=1,min=200,max=300", "have min=110\n"),
        ("--mixing 0.2 --communities powerlaw:exponent=1,min=20", "needs max="),
        ("--mixing 0.2 --communities list:5x20", "add up to 100, and the weights are of 110"),
        ("--mixing 0.2 --communities list:110,0", "the size in item 2"),
        ("--mixing 0.2 --communities constant:n=3", "takes a number, each vertex's label, list:"),
    ],
)
def test_what_does_not_combine_or_add_up_is_refused(cli, options, message):
    assert message in cli(f"generate constant:n=110,mean=5 {options}", status=2).err


@pytest.mark.parametrize("scale", ["", "--edges 5000", "--edges 5000 --multi"])
def test_copies_without_a_fit_are_the_planted_law_of_the_repeated_weights(cli, scale):
    command = f"generate {SMALL} --communities list:2x100,400 --mixing 0.3 --copies 3 {scale}"
    manifest = cli(command, "-o", "g.txt", "--vertices", "v.csv", "--json").json
    forecast = cli(command, "--dry-run", "--json").json["forecast"]
    table = pandas.read_csv("v.csv")
    rates = community_rates(table.weight.values, table.community.values, 0.3, None)
    means = rates if "multi" in scale else without_loops(CHANCES["nr"](rates))
    crosses = table.community.values[:, None] != table.community.values
    assert manifest["expected_edges"] == pytest.approx(means.sum() / 2)
    assert manifest["expected_edges"] == pytest.approx(5000) or not scale
    assert manifest["expected_crossing_edges"] == pytest.approx(means[crosses].sum() / 2)
    variance = means.sum() / 2 if "multi" in scale else (means * (1 - means)).sum() / 2
    assert forecast["edge_deviation"] == pytest.approx(np.sqrt(variance))
    hazards = rates.sum(axis=1) - np.diag(rates) * (0.5 if "multi" in scale else 1)
    assert forecast["isolated_vertices"] == pytest.approx(np.exp(-hazards).sum(), rel=1e-3)
    assert cli("check g.txt --strict").status == 0


@pytest.mark.parametrize("options", ["", "--fit"])
def test_one_copy_is_the_graph_itself(cli, options):
    command = f"generate {SMALL} --communities 10 --mixing 0.3 {options}"
    assert cli(command).out == cli(command, "--copies", 1).out


def test_the_table_tells_rows_copies_and_their_communities_apart(cli):
    cli("generate list:3,2,2,1 --communities 2 --mixing 0.5 --copies 3 --vertices v.csv")
    table = pandas.read_csv("v.csv")
    assert (table.id == table.row * 3 + table["copy"]).all()
    assert table.weight.tolist() == np.repeat([3, 2, 2, 1], 3).tolist()
    assert (table.community % 3 == table["copy"]).all()
    assert table.community.value_counts().tolist() == [2] * 6
    write("labels.txt", "x\ny\nx\n=y\n")
    cli("generate list:3,2,2,1 --communities labels.txt --mixing 0.5 --copies 2 --vertices v.csv")
    names = ["x#0", "x#1", "y#0", "y#1", "x#0", "x#1", "'=y#0", "'=y#1"]
    assert pandas.read_csv("v.csv").community.tolist() == names


@pytest.mark.slow
@pytest.mark.parametrize("name", ["g.txt", "g.graph", "g.parquet"])
@pytest.mark.parametrize("options", ["--fit", "--fit --model grg --copies 9", "--copies 9"])
def test_threads_shards_and_replay_give_the_same_graph(cli, name, options):
    vertices = 4000 if "copies" in options else 36_000
    command = (
        f"generate powerlaw:n={vertices},exponent=2,min=8,max=50 {SIZES.format(20, 1000)} "
        f"--mixing 0.3 {options} --seed 5"
    )
    whole = cli(command, "--threads", 1, "-o", f"whole-{name}", "--json").json
    for shards in ("0/3", "1-2/3"):
        cli(command, "--threads", 3, "--shard", shards, "-o", name)
    assert cli("merge --json", name).json == whole
    assert name.endswith("parquet") or read(name) == read(f"whole-{name}")
    again = cli("replay --format null --json", f"{name}.json").json
    assert all(again[key] == whole[key] for key in ("checksum", "crossing_edges"))
    findings = cli("check --strict --json", name).json["findings"]
    assert {"inner degrees", "outer degrees"} < {each["test"] for each in findings}


def judged_as(cli, job):
    manifest = json.loads(read("g.txt.json"))
    write("g.txt.json", json.dumps({**manifest, "job": {**manifest["job"], **job}}))
    return failed(cli, "check g.txt")


def test_check_sees_a_mixing_that_is_off(cli):
    write("labels.txt", "".join(f"{k % 40}\n" for k in range(4000)))
    cli(f"generate {LFR} --communities labels.txt --mixing 0.3 --fit --copies 20 -o g.txt")
    assert {"inner degrees", "outer degrees"} <= judged_as(cli, {"mixing": 0.33}).keys()


def test_check_sees_one_vertex_whose_edges_all_leave(cli):
    write("labels.txt", "".join(f"{k % 8}\n" for k in range(2000)))
    cli("generate constant:n=2000,mean=100 --communities labels.txt --mixing 0.1 --fit -o g.txt")
    write("labels.txt", "".join(f"{k % 8 + (k == 1234)}\n" for k in range(2000)))
    found = failed(cli, "check g.txt --weights constant:n=2000,mean=100")
    assert found.keys() == {"inner degrees", "outer degrees"}
    assert all("vertex 1,234," in detail for detail in found.values())


@pytest.mark.slow
def test_leiden_finds_the_communities_only_while_the_mixing_is_low(cli):
    def agreement(mixing):
        table = fitted(cli, f"{LFR} {SIZES.format(20, 100)} --mixing {mixing}")[0]
        graph = igraph.Graph(4000, np.loadtxt("g.txt", int))
        found = graph.community_leiden("modularity").membership
        return igraph.compare_communities(found, table.community.tolist(), "nmi")

    random.seed(0)
    assert agreement(0.2) > 0.9
    assert agreement(0.9) < 0.3


def random_setting(draw):
    n, mean = int(2 ** (10 * draw.random() ** 0.5)), 10 ** draw.uniform(-0.5, 1.5)
    low, part = int(2 ** draw.uniform(0, 6)), draw.integers(1, n + 1)
    weights = [
        f"powerlaw:n={n},exponent={draw.uniform(1.5, 3.5)},mean={mean},max={mean * 8}",
        f"powerlaw:n={n},exponent={draw.uniform(0, 3)},min={mean / 4},max={mean * 4}",
        f"lognormal:n={n},mean={mean},sigma={draw.uniform(0, 4)}",
        f"constant:n={n},mean={round(mean)}",
        "list:" + ",".join(map(str, draw.geometric(1 / (mean + 1), n) - 1)),
    ]
    communities = [
        str(int(2 ** draw.uniform(0, np.log2(n)))),
        f"powerlaw:exponent={draw.choice([0, 1, 1.5, 3])},min={low},"
        f"max={low * draw.integers(1, 9)}",
        f"list:{part},{n - part}x1",
    ]
    mixing = draw.choice([0, 1, 1e-4, 0.1, 0.5, draw.random(), draw.random()])
    more = draw.choice(["", "", "--copies 2", "--copies 7", "--shuffle", f"--edges {n * 3}"])
    return (
        f"{draw.choice(weights)} --communities {draw.choice(communities)} --mixing {mixing} {more}"
    )


@pytest.mark.slow
@pytest.mark.parametrize("quarter", range(4))
def test_a_thousand_random_settings_are_met_or_refused(cli, quarter):
    draw, met = np.random.default_rng([14, quarter]), 0
    for turn in range(250):
        setting, model = random_setting(draw), ("nr", "grg")[turn % 2]
        command = f"generate {setting} --fit --model {model} -o g.txt --vertices v.parquet"
        run = cli(command, status=None)
        assert run.status in (0, 2), command
        if run.status:
            assert re.search("The nearest|at most 0|is at most", run.err), command
            continue
        table = pandas.read_parquet("v.parquet")
        s, u, labels = table.inner_weight.values, table.outer_weight.values, table.community.values
        for vertex in draw.integers(0, len(table), 20):
            chances = CHANCES[model](
                np.where(labels == labels[vertex], s * s[vertex], u * u[vertex])
            )
            chances[vertex] = 0
            assert chances.sum() == pytest.approx(table.weight[vertex], rel=1e-5), command
        met += 1
    assert met > 100
