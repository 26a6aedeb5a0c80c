import os

import numpy as np
import pytest

from support import contents, read, write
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
