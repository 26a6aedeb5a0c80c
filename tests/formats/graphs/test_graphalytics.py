import os

import numpy as np
import pytest

from support import ROOT, contents, read, write
from support.commands import HUB_POWER


def properties(name):
    lines = read(f"{name}.properties").decode("ascii").splitlines()
    return dict(line.removeprefix(f"graph.{name}.").split(" = ") for line in lines)


@pytest.mark.parametrize("options", ["", "--directed --first-id 7 --edge-weights uniform:0,1"])
def test_the_three_files_agree(cli, options):
    cli(f"generate list:50x0,200x2,1x40,50x0 {options} -o g.e")
    edges, found, first = np.loadtxt("g.e")[:, :2].tolist(), properties("g"), 7 * bool(options)
    assert np.loadtxt("g.v").tolist() == list(range(first, first + 301))
    assert edges == sorted(edges)
    assert (found["vertex-file"], found["edge-file"]) == ("g.v", "g.e")
    assert (found["meta.vertices"], found["meta.edges"]) == ("301", str(len(edges)))
    assert found["directed"] == ("true" if options else "false")
    assert int(found["bfs.source-vertex"]) in [u for u, _ in edges]
    assert ("sssp" in found["algorithms"]) == ("edge-properties.names" in found) == bool(options)
    assert not options or found["sssp.source-vertex"] == "257"


def test_a_graph_with_no_edges_names_no_source(cli):
    cli("gnm 5 0 --edge-weights uniform:0,1 -o g.e")
    assert properties("g")["algorithms"] == "cdlp, lcc, pr, wcc"


def test_a_name_is_escaped_as_java_has_it(cli):
    cli("gnp 5 1 -o", "é =😀.e")
    name = r"\u00e9\ \=\ud83d\ude00"
    assert read("é =😀.properties").decode().startswith(f"graph.{name}.vertex-file = {name}.v\n")


def test_a_merge_writes_the_same_three_files(cli):
    command = f"generate {HUB_POWER} --shuffle -o g.e"
    cli(command)
    whole = contents()
    for path in whole:
        os.remove(path)
    cli(command, "--shard", "0-4/5")
    assert "Drop --dataset" in cli("merge g.e --dataset", status=2).err
    cli("merge g.e")
    assert contents() == whole


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--multi -o g.e", "Drop --multi"),
        ("--both-directions -o g.e", "Drop --both-directions"),
        ("--times -o g.e", "Drop --times"),
        ("-o g.e.gz", "Give NAME.e"),
        ("--format graphalytics", "Give -o NAME.e"),
        ("-o w.e", "w.v would be both an input and a file that goes with w.e"),
    ],
)
def test_what_it_cannot_hold_is_refused(cli, options, message):
    write("w.v", "3\n3\n3\n")
    assert message in cli(f"generate w.v {options}", status=2).err
    assert os.listdir() == ["w.v"]


RERUNS = [
    ["gnp 12 0.5 -o g.e"],
    ["gnp 12 0.5 -o g.e --no-manifest"],
    ["gnp 12 0.5 -o g.e --shard 0-1/2", "merge g.e"],
    ["gnp 12 0.5 --seeds 0 -o {seed}.txt", "replay 0.txt -o g.e"],
]


@pytest.mark.parametrize("commands", RERUNS)
@pytest.mark.parametrize(
    "earlier",
    [
        "gnp 9 0.5",
        "gnm 1 0 --no-manifest",
        "gnm 2500 9 --no-manifest --first-id 95 --directed --edge-weights uniform:0,1",
    ],
)
def test_our_own_earlier_files_are_replaced(cli, earlier, commands):
    cli(earlier, "-o", "g.e")
    for command in commands:
        cli(command)
    assert np.loadtxt("g.v").tolist() == list(range(12))
    assert properties("g")["meta.vertices"] == "12"


# What version 0.1.0 wrote. If the settings ever change, this text must still be recognised.
EARLIER_PROPERTIES = """\
graph.g.vertex-file = g.v
graph.g.edge-file = g.e
graph.g.meta.vertices = 4
graph.g.meta.edges = 6
graph.g.directed = false
graph.g.edge-properties.names = weight
graph.g.edge-properties.types = real
graph.g.algorithms = bfs, cdlp, lcc, pr, sssp, wcc
graph.g.bfs.source-vertex = 0
graph.g.cdlp.max-iterations = 10
graph.g.pr.damping-factor = 0.85
graph.g.pr.num-iterations = 10
graph.g.sssp.weight-property = weight
graph.g.sssp.source-vertex = 0
"""


def test_the_files_of_an_earlier_release_are_replaced(cli):
    write("g.properties", EARLIER_PROPERTIES), write("g.v", "0\n1\n2\n3\n")
    cli("gnp 3 1 -o g.e")
    assert (read("g.v"), properties("g")["meta.vertices"]) == (b"0\n1\n2\n", "3")


def test_many_seeds_and_odd_names_are_written_again(cli):
    for vertices in (5, 6):
        cli(f"gnp {vertices} 1 --no-manifest --seeds 0-1 -o", "é =.{seed}.e")
    assert read("é =.1.v") == b"0\n1\n2\n3\n4\n5\n"


@pytest.mark.parametrize("lost", ["g.e", "g.v", "g.properties", "g.e g.e.json"])
def test_files_that_were_deleted_are_restored(cli, lost):
    cli("gnp 9 0.5 -o g.e")
    whole = contents()
    for name in lost.split():
        os.remove(name)
    cli("gnp 9 0.5 -o g.e" if "json" in lost else "replay g.e.json -o g.e")
    assert contents() == whole


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g0.v", "module adder;\nendmodule\n"),
        ("g0.v", "0\n1\n2\n"),
        ("g0.properties", "colour = red\n"),
        ("g0.properties", "# Mine\ngraph.g0.vertex-file = g0.v\ngraph.g0.edge-file = g0.e\n"),
    ],
)
@pytest.mark.parametrize(
    "command",
    [
        "gnp 3 1 -o g0.e",
        "gnp 3 1 -o g0.e --no-manifest",
        "gnp 3 1 -o g0.e --dry-run",
        "gnp 3 1 -o g0.e --shard 1/2",
        "gnp 3 1 -o g{seed}.e --seeds 1,0",
        "merge g0.e",
        "replay other.txt -o g0.e",
    ],
)
def test_a_users_own_file_is_never_replaced(cli, command, name, content):
    cli("gnp 3 1 -o other.txt")
    cli("gnp 3 1 -o g0.e --shard 0/1")
    write(name, content)
    before = contents()
    assert f"{name} may be a file of your own" in cli(command, status=2).err
    assert contents() == before


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("g.v", b"\n3\n4\n", b"\n4\n3\n"),
        ("g.v", b"\n1500\n", b"\n"),
        ("g.v", b"2999\n", b"3000\n"),
        ("g.properties", b"0.85", b"0.95"),
        ("g.properties", b"graph.g.vertex-file", b"# Mine\ngraph.g.vertex-file"),
    ],
)
def test_a_file_that_the_user_has_edited_is_kept(cli, name, old, new):
    cli("gnm 3000 9 -o g.e")
    write(name, read(name).replace(old, new))
    before = contents()
    assert "Move it" in cli("gnm 3000 9 -o g.e", status=2).err
    assert contents() == before


def test_the_manual_says_what_else_the_benchmark_needs():
    page = (ROOT / "docs" / "loading.md").read_text()
    for words in ("graphs.names", "include = graphs/", "validation-required = false"):
        assert words in page
