import json
from collections import Counter

import numpy as np
import pandas
import pytest
from scipy import stats

from support import ALPHA, assert_near, read, write
from support.commands import HUB_POWER, failed

LAWS = {
    "uniform:0,1": stats.uniform(),
    "uniform:max=7,min=2.5": stats.uniform(2.5, 4.5),
    "uniform:0,1e15": stats.uniform(0, 1e15),
    "exponential:2": stats.expon(scale=2),
    "exponential:mean=1e-9": stats.expon(scale=1e-9),
    "lognormal:mean=3,sigma=2": stats.lognorm(2, scale=3 * np.exp(-2)),
    "lognormal:1e15,5": stats.lognorm(5, scale=1e15 * np.exp(-12.5)),
    "integer:0,1e15": stats.uniform(0, 1e15),
}


def table(cli, command):
    cli(command, "-o", "g.npy")
    return np.load("g.npy")


@pytest.mark.slow
@pytest.mark.parametrize("spec", LAWS)
def test_weights_follow_their_law_and_leave_the_edges(cli, spec):
    rows = table(cli, f"gnp 700 0.5 --edge-weights {spec}")
    assert cli("check g.npy --strict").status == 0
    assert (rows[:, :2] == table(cli, "gnp 700 0.5")).all()
    assert stats.kstest(rows[:, 2], LAWS[spec].cdf).pvalue > ALPHA
    ranks = LAWS[spec].cdf(rows[:, 2])
    for other in (np.roll(ranks, 1), rows[:, 0], rows[:, 1]):
        assert_near(np.corrcoef(ranks, other)[0, 1], 0, 1 / len(rows))


@pytest.mark.parametrize(("low", "high"), [(1, 255), (0, 1), (7, 7)])
def test_integers_take_both_ends_and_all_values_alike(cli, low, high):
    weights = table(cli, f"gnp 700 0.5 --edge-weights integer:{low},{high}")[:, 2]
    assert cli("check g.npy --strict").status == 0
    assert (weights.dtype, weights.min(), weights.max()) == (np.int32, low, high)
    assert low == high or stats.chisquare(np.bincount(weights - low)).pvalue > ALPHA


def test_a_weight_belongs_to_its_pair(cli):
    def weights(options):
        return {(u, v): w for u, v, w in cli(f"gnp 60 {options} --edge-weights uniform:0,1").rows}

    whole, both, arcs = weights("1"), weights("0.3 --both-directions"), weights("1 --directed")
    assert both == {(u, v): whole[min(u, v), max(u, v)] for u, v in both}
    assert len(set(arcs.values())) == len(arcs)
    assert not set(whole.values()) & set(weights("1 --seed 1").values())


def test_repeats_have_weights_of_their_own_across_batches(cli):
    command = "generate list:8e5,8e5 --edge-weights uniform:0,1"
    rows = table(cli, f"{command} --multi --both-directions")
    there, back = (rows[(rows[:, 0] == u) & (rows[:, 1] == 1 - u), 2] for u in (0, 1))
    assert len(set(there)) == len(there) > 2**18
    assert (there == back).all()
    assert table(cli, command).tolist() == [[0, 1, there[0]]]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        f"generate {HUB_POWER} --mean-degree 9",
        "generate list:40x30 --directed --until 0.4",
        "generate list:40x30 --bipartite list:30x40",
        "generate list:400x30 --communities 20 --mixing 0.2",
        "generate list:100x30 --communities 5 --mixing 0.2 --copies 3",
        "gnp 100 0.9",
    ],
)
def test_counts_are_those_of_the_seeds_multigraph(cli, command):
    repeats = Counter(map(tuple, table(cli, f"{command} --multi").tolist()))
    rows = table(cli, f"{command} --edge-weights count").tolist()
    assert rows == [[u, v, count] for (u, v), count in repeats.items() if u != v]
    assert max(count for *_, count in rows) > 2
    assert cli("check g.npy --strict").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("edges", [50, 10_000, 19_890, 19_899])
def test_counts_pass_check_whenever_an_exact_graph_stops(cli, edges):
    for seed in range(12):
        cli(f"gnm 200 {edges} --edge-weights count --seed {seed} -o g.txt")
        assert cli("check g.txt --strict").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("edges", [0, 1, 2, 3])
@pytest.mark.parametrize("ending", ["txt", "csv", "npy", "parquet", "mtx", "graph", "gr", "e"])
def test_files_with_next_to_no_weights_are_read(cli, ending, edges):
    cli(f"gnm 3 {edges} --edge-weights integer:1,2 -o g.{ending}")
    assert cli(f"check g.{ending} --strict").status == 0
    if edges:
        assert sum(map(float, cli(f"weights degrees:g.{ending}").out.split())) == 2 * edges


def test_the_weight_comes_after_the_time(cli):
    timed, counted = (
        cli(f"gnp 30 0.9 {each}").rows for each in ("--times", "--edge-weights count")
    )
    cli("gnp 30 0.9 --times --edge-weights count -o g.csv")
    assert read("g.csv").startswith(b"src,dst,time,weight\n")
    both = [[*one, other[2]] for one, other in zip(timed, counted, strict=True)]
    assert np.loadtxt("g.csv", delimiter=",", skiprows=1).tolist() == both
    assert cli("check g.csv --strict").status == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("drawn", "judged"),
    [
        ("uniform:0,1", "uniform:0,1.01"),
        ("uniform:0,1", "uniform:1e-4,1"),
        ("integer:1,255", "integer:1,254"),
        ("integer:1,255", "integer:0,255"),
        ("uniform:1,256", "integer:1,255"),
        ("exponential:2", "exponential:2.2"),
        ("lognormal:1,2", "lognormal:1,1.9"),
        ("integer:1,2", "count"),
    ],
)
def test_check_sees_weights_of_another_law(cli, drawn, judged):
    cli(f"generate constant:n=1e4,mean=40 --edge-weights {drawn} --no-manifest -o g.txt")
    command = "check g.txt --weights constant:n=1e4,mean=40 --edge-weights"
    assert cli(command, drawn).status == 0
    assert failed(cli, f"{command} {judged}").keys() == {"edge weights"}


def test_check_sees_a_weight_that_is_changed_at_one_end(cli):
    cli("gnp 9 1 --edge-weights integer:1,9 -o g.gr")
    write("g.gr", read("g.gr")[:-1] + b"0\n")
    assert "two weights" in failed(cli, "check g.gr")["form"]
    cli("gnp 9 1 --edge-weights integer:1,9 -o g.wel")
    write("g.wel", read("g.wel")[:-1] + b"0\n")
    assert "checksum" in failed(cli, "check g.wel")["manifest"]
    cli("gnp 9 1 -o g.mtx")
    manifest = json.loads(read("g.wel.json"))
    write("g.mtx.json", json.dumps({**manifest, "format": "mtx", "first_id": 1}))
    assert "no edge weights" in failed(cli, "check g.mtx")["form"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("normal:0,1", "must look like"),
        ("uniform:1", "must look like"),
        ("uniform:min=0,min=1", "must look like"),
        ("count:1", "must look like"),
        ("uniform:-1,1", "min must be a number from 0"),
        ("uniform:1,1", "needs max above min"),
        ("integer:5,1", "min=5 above max=1"),
        ("integer:0.5,2", "whole numbers"),
        ("exponential:0", "needs a mean"),
        ("lognormal:1,9", "needs a sigma"),
        ("count --multi", "Drop --multi"),
        ("count --model grg", "only the nr model"),
        ("count --dimension 2", "without geometry"),
        ("uniform:0,1 -o g.graph", "whole weights only"),
        ("exponential:1 -o g.wel", "whole weights only"),
        ("uniform:0,1 -o g.gr", "whole weights only"),
        ("integer:0,9 -o g.graph", "Give integer:1,9"),
        ("integer:1,9 -o g.bgf", "cannot hold edge weights"),
    ],
)
def test_what_cannot_be_drawn_or_held_is_refused(cli, options, message):
    assert message in cli(f"generate list:9x3 --edge-weights {options}", status=2).err


CONTACTS = "events list:40x30,500 --duration 400"


def contacts(cli, options, name="g.parquet"):
    cli(f"{CONTACTS} {options} -o {name}")
    return pandas.read_parquet(name)


@pytest.mark.slow
@pytest.mark.parametrize("spec", LAWS)
def test_contacts_have_independent_weights_and_keep_their_times(cli, spec):
    """With so few ticks, most contacts share their ends and their time with another."""
    options = "--duration 200 --ticks 1 --lifetime exponential:2"
    rows = contacts(cli, f"{options} --edge-weights {spec}")
    assert cli("check g.parquet --strict").status == 0
    assert rows.drop(columns="weight").equals(contacts(cli, options))
    assert stats.kstest(rows.weight, LAWS[spec].cdf).pvalue > ALPHA
    ranks = rows.assign(weight=LAWS[spec].cdf(rows.weight))
    alike = ranks.sort_values(["src", "dst", "time", "end"]).weight
    assert_near(np.corrcoef(alike, np.roll(alike, 1))[0, 1], 0, 1 / len(rows))
    for other in (np.roll(ranks.weight, 1), rows.src, rows.dst, rows.time, rows.end - rows.time):
        assert_near(np.corrcoef(ranks.weight, other)[0, 1], 0, 1 / len(rows))


def test_no_two_contacts_share_a_draw_and_a_longer_duration_keeps_the_weights(cli):
    long = contacts(cli, "--edge-weights integer:0,1e15")
    assert long.weight.nunique() == len(long) > 2 * 2**17
    short = contacts(cli, "--edge-weights integer:0,1e15 --duration 250")
    assert short.equals(long[long.time < 250])
    scrambled = contacts(cli, "--edge-weights integer:0,1e15 --scramble")
    assert scrambled.weight.equals(long.weight)
    assert not set(long.weight) & set(
        contacts(cli, "--edge-weights integer:0,1e15 --seed 1").weight
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "--edge-weights uniform:0,1",
        "--edge-weights integer:1,255 --lifetime exponential:1 --directed",
        "--edge-weights lognormal:1,2 --lifetime fixed:1 --ticks 10 --scramble",
    ],
)
def test_weighted_contacts_are_the_same_in_every_format_shard_and_thread(cli, options):
    rows, command = contacts(cli, options), f"{CONTACTS} {options}"
    checksum = cli(command, "--format", "null", "--json").json["checksum"]
    for name, sign in {"g.txt": " ", "g.csv": ",", "g.tsv.gz": "\t", "g.parquet": None}.items():
        whole = cli(command, "--threads", 1, "-o", f"whole-{name}", "--json").json
        cli(command, "--threads", 3, "--shard", "0-2/3", "-o", name)
        assert cli("merge --json", name).json["checksum"] == whole["checksum"] == checksum
        assert "edge weights  ok" in cli(f"check {name} --strict").out
        if sign:
            assert read(name) == read(f"whole-{name}")
            assert (np.loadtxt(name, delimiter=sign, skiprows=int(sign != " ")) == rows).all(
                axis=None
            )
        else:
            assert pandas.read_parquet(name).equals(rows)


def test_weighted_contacts_are_written_with_names(cli):
    write("w.csv", "name,weight\nann,30\nbob,20\ncy,40\n")
    cli("events w.csv --names --lifetime fixed:1 --edge-weights integer:1,9 -o g.csv")
    assert list(pandas.read_csv("g.csv")) == ["src", "dst", "time", "end", "weight"]
    assert cli("check g.csv --strict").status == 0


@pytest.mark.parametrize(("column", "test"), [(3, "lifetimes"), (4, "edge weights")])
def test_check_sees_a_change_to_the_ends_or_the_weights_of_contacts(cli, column, test):
    cli(f"{CONTACTS} --duration 9 --lifetime fixed:1 --edge-weights uniform:0,1 -o g.txt")
    rows = np.loadtxt("g.txt")
    np.savetxt("g.txt", rows, "%d %d %.17g %.17g %.17g")
    assert cli("check g.txt --strict").status == 0
    rows[:, column] *= 1.1
    np.savetxt("g.txt", rows, "%d %d %.17g %.17g %.17g")
    assert list(failed(cli, "check g.txt")) == ["manifest", test]


@pytest.mark.parametrize("options", ["", "--multi"])
def test_contacts_have_no_counts(cli, options):
    error = cli(f"events list:9x3 --edge-weights count {options}", status=2).err
    assert "every count would be 1" in error
