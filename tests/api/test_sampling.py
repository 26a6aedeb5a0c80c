"""`Model.write` gives the command's files."""

import json
import os
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import edgerain
from support import contents, read, write
from support.calls import CALLS, LARGE, WEIGHTS, model_of, write_inputs

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

PEOPLE = "name,size,other\nann,4,1\nbob,1,5\n=cy,6,5\ndi,3,2\ned,2,3\n"
FRIENDS = "ann bob\nbob cy\ncy ann\ncy di\ndi ed\ned flo\nflo di\n"

# A command, the model that says the same, and the keywords of `write`. Each input is a file or a
# spec, so the manifests must be equal too.
JOBS = [
    (f"generate {LARGE} -o g.txt", lambda: edgerain.Model(LARGE), {}),
    (
        f"generate {LARGE} --fit --model grg -o g.parquet --plain-encoding --seed 3",
        lambda: edgerain.Model(LARGE, fit=True, model="grg"),
        {"plain_encoding": True, "seed": 3},
    ),
    (f"generate {LARGE} -o g.graph.zst", lambda: edgerain.Model(LARGE), {}),
    (
        f"generate {LARGE} -o g.bgf --shard 1-2/4",
        lambda: edgerain.Model(LARGE),
        {"shard": (range(1, 3), 4)},
    ),
    (
        "generate w.npy --directed --edges 99 --exact --scramble -o g.npy --first-id 5",
        lambda: edgerain.Model(Path("w.npy"), directed=True, edges=99, exact=True, scramble=True),
        {"first_id": 5},
    ),
    (
        "generate people.csv --column size --shuffle -o g.csv --names --vertices v.csv --seed 8",
        lambda: edgerain.Model("people.csv", column="size", shuffle=True, seed=8),
        {"names": True, "vertices": "v.csv"},
    ),
    (
        "generate people.csv --column 2 --in-weights people.csv --second-column 3 -o g.mtx",
        lambda: edgerain.Model("people.csv", column=2, in_weights="people.csv", second_column=3),
        {},
    ),
    (
        "generate degrees:friends.txt --fit --names -o g-{seed}.tsv --seeds 2-4",
        lambda: edgerain.Model(edgerain.read("friends.txt"), fit=True),
        {"names": True, "seeds": range(2, 5)},
    ),
    (
        "generate w.npy --communities l.txt --affinity a.npy -o g.txt --both-directions",
        lambda: edgerain.Model("w.npy", communities=Path("l.txt"), affinity="a.npy"),
        {"both_directions": True},
    ),
    (
        "generate w.npy --communities 3 --mixing 0.3 --fit -o g.txt --vertices v.parquet --seed 2",
        lambda: edgerain.Model("w.npy", communities=3, mixing=0.3, fit=True),
        {"vertices": Path("v.parquet"), "seed": 2},
    ),
    (
        "generate w.npy --dimension 2 -o g.out --format metis --no-manifest",
        lambda: edgerain.Model("w.npy", dimension=2),
        {"format": "metis", "no_manifest": True},
    ),
    (
        "gnm 500 2000 --edge-weights uniform:0,1 -o g.e",
        lambda: edgerain.Model.gnm(500, 2000, edge_weights="uniform:0,1"),
        {},
    ),
    (
        "gnp 300 0.1 --times -o g.csv.gz --threads 1",
        lambda: edgerain.Model.gnp(300, 0.1, times=True),
        {"threads": 1},
    ),
    (
        "events w.npy --duration 3 --lifetime fixed:0.1 --ticks 100 -o g.parquet",
        lambda: edgerain.Model.events("w.npy", duration=3, lifetime="fixed:0.1", ticks=100),
        {},
    ),
    (
        "hypergraph w.npy --sizes 2:0.7,3:0.3 -o g.hif",
        lambda: edgerain.Model.hypergraph("w.npy", sizes={2: 0.7, 3: 0.3}),
        {},
    ),
]


def take_new_files(before):
    """Return the files that were not there before, and remove them."""
    new = {name: content for name, content in contents().items() if name not in before}
    for name in {Path(name).parts[0] for name in new}:
        (shutil.rmtree if os.path.isdir(name) else os.remove)(name)
    return new


@pytest.mark.slow
@pytest.mark.parametrize(("words", "make", "keywords"), JOBS, ids=[job[0] for job in JOBS])
def test_every_file_has_the_commands_bytes(cli, words, make, keywords):
    write_inputs(), write("people.csv", PEOPLE), write("friends.txt", FRIENDS)
    inputs, output = contents(), words.split(" -o ")[1].split()[0]
    printed = cli(words, "--json").out
    by_command = take_new_files(inputs)
    returned = make().write(output, **keywords)
    assert by_command
    assert take_new_files(inputs) == by_command
    manifests = list(map(json.loads, printed.splitlines() if "seeds" in keywords else [printed]))
    assert (returned if "seeds" in keywords else [returned]) == manifests


@pytest.mark.slow
@pytest.mark.parametrize("words", CALLS)
def test_arrays_give_the_graph_that_their_files_give(cli, words):
    write_inputs()
    expected = cli(words, "--seed", 4, "-o", "theirs.txt", "--json").json
    manifest = model_of(words).write("ours.txt", seed=4)
    assert read("ours.txt") == read("theirs.txt")
    assert manifest == json.loads(read("ours.txt.json"))
    assert manifest.keys() >= expected.keys() - {"reading_version"}
    assert manifest["checksum"] == expected["checksum"]


def test_a_hundred_named_twins_take_five_lines():
    families = nx.florentine_families_graph()
    nx.write_graphml(families, "families.graphml")

    network = edgerain.read("families.graphml")
    model = edgerain.Model(network, fit=True)
    model.write("twin-{seed}.csv", seeds=range(100), names=True)
    verdict = edgerain.check("twin-7.csv", strict=True)

    assert verdict.passed
    assert len({read(f"twin-{seed}.csv") for seed in range(100)}) == 100
    rows = [tuple(line.split(",")) for line in read("twin-7.csv").decode().split()[1:]]
    twin = model.sample(7).to_networkx(names=True)
    assert set(twin) == set(families)
    assert nx.utils.edges_equal(rows, twin.edges)


def test_shards_from_python_and_from_the_command_merge(cli):
    edgerain.Model(LARGE).write("g.txt", shard=(range(2), 4))
    cli(f"generate {LARGE} -o g.txt --shard 2-3/4")
    edgerain.merge("g.txt")
    assert read("g.txt").decode() == cli(f"generate {LARGE}").out


@pytest.mark.slow
def test_dask_gets_the_arrays_that_have_no_file():
    model = edgerain.Model(np.tile(WEIGHTS, 500), fit=True)
    manifest = model.write("g.txt", shards=3, scheduler="local", seed=1)
    assert manifest == model.write("whole.txt", seed=1)
    assert read("g.txt") == read("whole.txt")


def test_a_dry_run_returns_the_commands_forecast_and_writes_nothing(cli):
    expected = cli(f"generate {LARGE} -o g.txt --dry-run --json").json
    forecast = edgerain.Model(LARGE).write("g.txt", dry_run=True)
    assert forecast.keys() == expected.keys()
    assert forecast["expected_edges"] == expected["expected_edges"]
    assert not contents()


@pytest.mark.parametrize("seeds", [None, range(5)])
def test_progress_rises_to_its_total(seeds):
    calls = []
    done = edgerain.Model(LARGE).write(
        "g{seed}.txt" if seeds else "g.txt", seeds=seeds, progress=lambda *pair: calls.append(pair)
    )
    assert len(calls) > 1
    assert [each for each, _ in calls] == sorted(each for each, _ in calls)
    assert all(each <= total for each, total in calls)
    assert calls[-1] == (5, 5) if seeds else calls[-1] == (done["edges"], done["edges"])


def test_an_error_in_the_callback_is_the_callers_own_and_keeps_the_earlier_file():
    def give_up(done, total):
        raise ZeroDivisionError

    write("g.txt", "earlier")
    with pytest.raises(ZeroDivisionError):
        edgerain.Model(LARGE).write("g.txt", progress=give_up)
    assert contents() == {"g.txt": b"earlier"}


def test_a_model_writes_what_it_read_though_the_file_and_the_folder_have_changed():
    write("friends.txt", FRIENDS)
    model = edgerain.Model("degrees:friends.txt", fit=True)
    first = model.write("g.txt", names=True)
    os.remove("friends.txt"), os.mkdir("other"), os.chdir("other")
    assert model.write("g.txt", names=True) == first
    assert read("g.txt") == read("../g.txt")


@pytest.mark.parametrize(
    ("output", "keywords", "message"),
    [
        (None, {}, "needs the name of a file"),
        ("w.npy", {}, "both an input and the graph"),
        ("nowhere/g.txt", {}, "nowhere"),
        ("g.hgr", {}, "hmetis"),
        ("g.txt", {"frist_id": 1}, "Did you mean first_id"),
        ("g.txt", {"fit": True}, "`fit` is not a keyword"),
        ("g.txt", {"shard": (4, 4)}, "`shard[0]` must be a whole number from 0 to 3"),
        ("g.txt", {"seeds": range(3)}, "{seed}"),
        ("g{seed}.txt", {"seeds": range(3), "seed": 1}, "`seeds`"),
        ("g.txt", {"names": True}, "`names` needs an input that has ids or names"),
        ("g.txt", {"progress": True}, "`progress` must be a function"),
        ("g.graph", {"both_directions": True}, "`both_directions`"),
    ],
)
def test_a_refusal_names_keywords_and_writes_nothing(output, keywords, message):
    write_inputs()
    before = contents()
    with pytest.raises(edgerain.InputError) as caught:
        edgerain.Model("w.npy").write(output, **keywords)
    assert message in str(caught.value)
    assert "--" not in str(caught.value)
    assert contents() == before
