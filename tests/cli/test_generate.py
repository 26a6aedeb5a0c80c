"""The commands as a user meets them, and the inputs that have broken other generators."""

import csv
import os
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest

from edgerain.cli.terminal.report import Reporter
from support import CHANCES, assert_near, data, read, without_loops, write

POWER = "powerlaw:n=3e4,exponent=2.3,mean=12"


def counts(cli, command, seeds):
    return [
        cli(command, "--seed", seed, "--format", "null", "--json").json["edges"]
        for seed in range(seeds)
    ]


def test_ids_keep_the_order_of_the_weights(cli):
    assert np.bincount(np.ravel(cli("generate list:50x1,50").rows)).argmax() == 50


@pytest.mark.parametrize(
    ("command", "mean"),
    [
        ("generate constant:n=1000,mean=10 --multi", 5000),
        ("gnp 65536 0.0001", 65536 * 65535 / 2e4),
        ("gnp 2e8 1e-12", 2e4),
        ("gnp 5e9 1e-17", 125),
        ("gnp 4 0.2 --directed", 2.4),
        ("hypergraph constant:n=1000,mean=3 --sizes 3 --multi", 1000),
        (f"generate {POWER} --edges 1e4", 1e4),
        ("generate list:300x1e-320 --edges 100", 100),
        ("generate list:300x1e290 --bipartite list:50x1e-200 --edges 100", 100),
        ("hypergraph list:3x1e290 --sizes 1", 3),
        (f"generate {POWER} --edges 1e4 --model grg --directed", 1e4),
        (f"generate {POWER} --edges 1e4 --until 0.25", 1e4),
        (f"generate {POWER} --edges 1e4 --dimension 2 --decay 1.3", 1e4),
        (f"generate {POWER} --edges 1e4 --communities 30 --mixing 0.1", 1e4),
        (f"events {POWER} --edges 1e4 --duration 7", 1e4),
        (f"hypergraph {POWER} --edges 1e4 --sizes 2:1,4:1", 1e4),
        (f"generate {POWER} --mean-degree 2 --multi", 3e4),
    ],
)
def test_edges_on_average(cli, command, mean):
    assert cli(command, "--dry-run", "--json").json["expected_edges"] == pytest.approx(
        mean, rel=1e-5
    )
    assert_near(np.mean(counts(cli, command, 10)), mean, mean / 10)


@pytest.mark.parametrize(
    ("command", "edges"),
    [
        ("gnp 5 1", 10),
        ("gnp 4 1 --directed", 12),
        ("gnp 9 0", 0),
        ("generate list:0,0.5,1e4 --communities 3 --mixing 0", 0),
        ("gnp 1 1", 0),
        ("generate list:1e15,1e15", 1),
        ("generate list:0,0,0", 0),
        ("generate list:1e150,1e-150,1e150", 1),
    ],
)
def test_certain_graphs(cli, command, edges):
    assert counts(cli, command, 5) == [edges] * 5


def test_zero_weights_are_isolated_vertices(cli):
    assert cli("generate list:20,20,0 --format metis").out.split("\n")[1:] == ["2", "1", "", ""]
    assert cli("generate constant:n=1000,mean=1 -o g.graph --json").json["vertices"] == 1000
    assert read("g.graph").count(b"\n") == 1001
    assert "no edges" in cli("generate list:0,0,0 -o g.graph").err


@pytest.mark.parametrize(
    ("model", "degree"), [("nr", "4.05"), ("chung-lu", "4.5"), ("grg", "3.43")]
)
def test_a_shortfall_is_warned_of(cli, model, degree):
    assert (
        f"10, gives an expected degree of {degree},"
        in cli(f"generate list:3x10,10x1 --model {model} -q").err
    )
    assert cli(f"generate constant:n=1000,mean=3 --model {model} -q").err == ""


def test_sums_of_two_sides(cli):
    cli("generate list:0.1,0.2 --in-weights list:0.3,0")
    assert "have 2 and 4" in cli("generate list:1,1 --in-weights list:2,2", status=2).err
    cli("generate list:1,1 --in-weights list:2,2 --mean-degree 1")
    assert all(u < 2 <= v < 5 for u, v in cli("generate list:9,9 --bipartite list:3x6").rows)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("gnp 10 1.5", "'1.5'"),
        ("gnp 10 -0.1", "'-0.1'"),
        ("gnp 10 nan", "'nan'"),
        ("gnp 2.5 0.1", "whole number"),
        ("gnp 2^45 0", "17,592,186,044,416"),
        ("gnp 5 1 --multi", "P below 1"),
        ("gnp 5 0.5 --threads 0", "--threads"),
        ("gnp 5 0.5 --shard 4/4", "from 0 to 3"),
        ("gnp 5 0.5 --shards 4", "go together"),
        ("gnp 5 0.5 --sed 1", "--seed"),
        ("gnp 5 0.5 --multi --format metis", "--multi"),
        ("gnp 5 0.5 --directed --format parhip", "--directed"),
        ("gnp 5 0.5 --times --format npy", "cannot hold times"),
        ("gnp 5 0.5 --format hif", "for hypergraphs"),
        ("gnp 5 0.5 --plain-encoding", "for Parquet"),
        ("gnp 5 0.5 --until 1.5", "--until"),
        ("gnp 1e9 0.5", "would take about"),
        ("generate missing.txt", "missing.txt"),
        ("generate list:", "empty"),
        ("generate list:1,-2", "item 2.*'-2'"),
        ("generate list:1,inf", "item 2.*'inf'"),
        ("generate list:1,1,0 --edges 3", "at most 1 edge"),
        ("generate list:5,1,1 --fit", "cannot succeed"),
        ("generate powerlaw:n=10,exponnet=3,mean=2", "Did you mean exponent="),
        ("generate powerlow:n=10", "Did you mean powerlaw:"),
        ("generate powerlaw:n=10,exponent=2,mean=2", "max="),
        ("generate constant:n=2^40,mean=0 --shuffle", "memory"),
        ("generate constant:n=2^40,mean=0 --dimension 2", "memory"),
        ("generate list:1,1 --model grg --multi", "--multi"),
        ("generate list:1,1 --model grg --times", "--times"),
        ("generate list:1,1 --column 2", "--column"),
        ("generate list:1,1 --communities 2", "--mixing"),
        ("generate list:1,1 --communities 3 --mixing 0", "more than the 2"),
        ("generate list:1,1 --communities 2 --mixing 1.1", "--mixing"),
        ("generate list:1,1 --communities 2 --mixing 0 --directed", "--communities.*--directed"),
        (
            "generate list:1,1 --communities 2 --mixing 0 --dimension 1",
            "--communities.*--dimension",
        ),
        ("generate list:1,1 --dimension 2 --multi", "--dimension.*--multi"),
        ("generate list:1,1 --dimension 2 --decay 1", "above 1"),
        ("generate list:1,1 --dimension 4", "from 1 to 3"),
        ("events list:1,1 --duration -1", "--duration.*'-1'"),
        ("events list:1,1 --lifetime 0.1", "fixed:0.1"),
        ("events list:1,1 --format metis", "cannot hold times"),
        ("hypergraph list:1,1", "--sizes"),
        ("hypergraph list:1,1 --sizes 0", "a size"),
        ("hypergraph list:1,1,0 --sizes 3", "the 2 vertices"),
        ("hypergraph list:1,1 --sizes 2 --format csv", "cannot hold a hypergraph"),
    ],
)
def test_bad_arguments_write_nothing(cli, command, message):
    with pytest.raises(ValueError, match=message):
        raise ValueError(cli(command, "-o", "g.txt", status=2).err)
    assert os.listdir() == []


def test_outputs_that_would_clash(cli):
    assert "standard output" in cli("gnp 5 0.5 --json", status=2).err
    assert "an input" in cli("generate", write("w.txt", "1\n2\n"), "-o", "w.txt", status=2).err
    assert "Create its folder" in cli("gnp 5 0.5 -o no/g.txt", status=2).err
    assert read("w.txt") == b"1\n2\n"


def test_an_affinity_that_cannot_be_balanced(cli):
    command = ["generate list:1,2,4 --communities", write("c.txt", "a\nb\nb\n"), "--affinity"]
    assert "cannot be balanced" in cli(*command, write("k.txt", "0 1\n1 0\n"), status=2).err
    cli(*command, write("k.txt", "0 1\n1 1\n"))


def test_metis_warns_of_its_limit(cli):
    assert "2^30" in cli("gnp 1e5 0.3 -o g.graph --dry-run").err


def test_first_id_both_directions_and_no_manifest(cli):
    plain = cli("gnp 50 0.2").rows
    assert cli("gnp 50 0.2 --first-id 1").rows == [(u + 1, v + 1) for u, v in plain]
    assert cli("gnp 50 0.2 --both-directions").rows == sorted(plain + [(v, u) for u, v in plain])
    assert cli("gnp 50 0.2 --until 1").rows == plain
    cli("gnp 50 0.2 -o g.txt")
    cli("gnp 50 0.2 -o g.txt --seed 1 --no-manifest")
    assert os.listdir() == ["g.txt"]


def test_a_random_seed_is_reported_and_works_again(cli):
    drawn = cli("gnp 50 0.2 --seed random -o g.txt --json")
    assert f"seed {drawn.json['seed']}" in drawn.err
    assert cli("gnp 50 0.2 --seed", drawn.json["seed"]).out.encode() == read("g.txt")


@pytest.mark.parametrize("ending", ["txt", "csv", "npy", "parquet"])
def test_printed_weights_give_the_same_graph(cli, ending):
    options = f"{POWER} --mean-degree 3 --shuffle --fit"
    cli(f"weights {options} -o w.{ending}")
    assert cli(f"generate w.{ending}").out == cli(f"generate {options}").out


def test_names_follow_their_weights_and_stay_text(cli):
    names = ["=1+1", "007", "MARCH1", "Zürich, ZH", "-x", "12", "'q"]
    write("w.csv", "name,weight\n" + "".join(f'"{name}",{k + 1}\n' for k, name in enumerate(names)))
    for table in ("v.csv", "v.parquet"):
        cli(f"generate w.csv --shuffle --first-id 1 -o g.txt --vertices {table}")
    rows = list(csv.DictReader(Path("v.csv").read_text().splitlines()))
    assert [row["id"] for row in rows] == list("1234567") != [row["weight"] for row in rows]
    by_weight = [row["name"] for row in sorted(rows, key=lambda row: row["weight"])]
    assert by_weight == ["'=1+1", "'007", "'MARCH1", "Zürich, ZH", "'-x", "12", "''q"]
    assert pyarrow.parquet.read_table("v.parquet").sort_by("weight")["name"].to_pylist() == names


@pytest.mark.parametrize(("name", "edges"), [("words.txt", 70_567.5), ("cities.txt", 15_822_714)])
def test_real_weights(cli, name, edges):
    manifest = cli("generate --format null --json", data(name)).json
    assert manifest["expected_edges"] == pytest.approx(edges, rel=1e-6)
    assert_near(manifest["edges"], edges, edges)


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


def test_the_twin_of_a_real_network_has_its_hub(cli):
    cli(f"weights degrees:{data('as20graph.txt')} --fit -o w.npy")
    twins = [np.array(cli(f"generate w.npy -q --seed {seed}").rows) for seed in range(30)]
    assert_near(np.mean([len(twin) for twin in twins]), 12_572, 12_572 / 30)
    assert_near(np.mean([np.bincount(twin.ravel()).max() for twin in twins]), 1458, 1458 / 30)


def test_a_star_is_fitted_as_far_as_it_can_be(cli):
    assert len(cli("generate list:5,5x1 --fit").rows) == 5


@pytest.mark.parametrize("ending", ["txt", "graph", "parquet", "npy", "bgf", "mtx"])
def test_a_dry_run_foretells_the_run(cli, ending):
    forecast = cli(f"generate {POWER} -o g.{ending} --dry-run --json").json["forecast"]
    assert "isolated vertices" in cli(f"generate {POWER} -o g.{ending} --dry-run").out
    assert os.listdir() == []
    cli(f"generate {POWER} -o g.{ending}")
    assert forecast["file_bytes"] == pytest.approx(
        len(read(f"g.{ending}")), rel=0.3 if ending == "parquet" else 0.02
    )
    isolated = cli(f"check g.{ending} --json").json["statistics"]["isolated_vertices"]
    assert_near(isolated, forecast["isolated_vertices"], 2 * forecast["isolated_vertices"])


def test_a_batch_log_gets_a_line_now_and_then(capsys):
    now = [0.0]
    with Reporter(False, lambda: now[0]).progress("drawing", 1e6) as advance:
        for now[0] in range(1, 26):
            advance(1e4)
    assert capsys.readouterr().err.splitlines() == [
        "drawing  10%  100.0k edges  10.0k/s  0:01:30 left",
        "drawing  20%  200.0k edges  10.0k/s  0:01:20 left",
    ]


def test_two_files_must_list_their_names_in_one_order(cli):
    out, into = write("out.csv", "name,w\na,1\nb,2\n"), write("in.csv", "name,w\nb,1\na,2\n")
    assert "different orders" in cli("generate", out, "--in-weights", into, status=2).err


def test_isolated_vertices_of_size_two_are_those_of_the_graph(cli):
    commands = ["generate list:3x10", "hypergraph list:3x10 --sizes 2"]
    graph, hyper = (
        cli(c, "--dry-run", "--json").json["forecast"]["isolated_vertices"] for c in commands
    )
    assert graph == pytest.approx(hyper) == pytest.approx(3 * np.exp(-20 / 3))
