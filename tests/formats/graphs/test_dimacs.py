"""The weighted formats, in the hands of the programs that read them."""

import re
import shutil
import subprocess

import igraph
import networkit
import numpy as np
import pandas
import pytest
import scipy.io
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from support import read, write

GRAPH = "generate powerlaw:n=500,exponent=2.5,mean=12,max=60 --edge-weights"
EVERY = ["txt", "wel", "e", "csv", "tsv", "parquet", "npy", "mtx", "graph", "gr", "gr.gz"]


def distances(src, dst, weight, directed=False):
    return dijkstra(coo_array((weight, (src, dst)), (500, 500)), directed, indices=0)


def by_networkit(graph):
    return networkit.distance.Dijkstra(graph, 0).run().getDistances()


def tool(*words):
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    return subprocess.run(words, capture_output=True, text=True, check=True)


@pytest.mark.slow
@pytest.mark.parametrize("law", ["integer:1,255", "uniform:0,1"])
def test_libraries_find_the_same_shortest_paths(cli, law):
    is_whole = "integer" in law
    endings = [e for e in EVERY if is_whole or not e.startswith(("wel", "gr"))]
    checksums = {cli(GRAPH, law, "-o", f"g.{e}", "--json").json["checksum"] for e in endings}
    assert len(checksums) == 1
    wanted = distances(*zip(*cli(GRAPH, law).rows, strict=True)).tolist()
    assert np.isfinite(wanted).all()
    rows, spaced = np.load("g.npy").T, networkit.graphio.EdgeListReader(" ", 0)
    write("named.ncol", read("g.e"))
    ncol = igraph.Graph.Read_Ncol("named.ncol", directed=False)
    found = [
        dijkstra(scipy.io.mmread("g.mtx"), indices=0),
        distances(*rows[:2].astype(int), rows[2]),
        distances(**pandas.read_parquet("g.parquet")),
        distances(**pandas.read_csv("g.csv")),
        by_networkit(spaced.read("g.wel" if is_whole else "g.txt")),
        by_networkit(networkit.readGraph("g.mtx", networkit.Format.MatrixMarket)),
        ncol.distances("0", list(map(str, range(500))), "weight")[0],
    ]
    if is_whole:
        found.append(by_networkit(networkit.readGraph("g.graph", networkit.Format.METIS)))
    for each in found:
        assert list(each) == pytest.approx(wanted, rel=1e-13)
    degrees = cli("weights degrees:g.txt").out
    for ending in endings:
        assert cli(f"check g.{ending} --strict").status == 0
        weights = cli(f"weights degrees:g.{ending}")
        assert (weights.out, "warning" in weights.err) == (degrees, False)


@pytest.mark.parametrize("options", ["", "--directed", "--scramble --multi"])
def test_lemon_reads_the_arcs(cli, options):
    cli(GRAPH, "integer:1,255", *options.split(), "-o", "g.gr")
    header, body = read("g.gr").decode().split("\n", 1)
    arcs = pandas.DataFrame(np.loadtxt("g.gr", int, skiprows=1, usecols=(1, 2, 3)))
    assert header.split() == ["p", "sp", "500", str(len(arcs))]
    rows = cli(GRAPH, "integer:1,255", *options.split()).rows
    rows += [(v, u, w) for u, v, w in rows if u != v and "directed" not in options]
    assert sorted(rows) == sorted((u - 1, v - 1, w) for u, v, w in arcs.values.tolist())
    assert cli("check g.gr --strict").status == 0
    ran = tool("dimacs-solver", write("copy.gr", f"{header}\nn 1\n{body}"))
    assert re.findall(r"Num of \w+: +(\d+)", ran.stdout + ran.stderr) == ["500", str(len(arcs))]
    assert "Run Dijkstra" in ran.stdout + ran.stderr


def test_arcs_with_no_weights_have_length_1(cli):
    assert cli("gnp 2 1 --format dimacs").out.split() == [
        "p",
        "sp",
        "2",
        "2",
        "a",
        "1",
        "2",
        "1",
        "a",
        "2",
        "1",
        "1",
    ]


def test_metis_reads_the_weights(cli):
    cli(GRAPH, "integer:1,255", "-o", "g.graph")
    assert "The format of the graph is correct" in tool("graphchk", "g.graph").stdout
    cut = int(re.search(r"Edgecut: (\d+)", tool("gpmetis", "g.graph", "4").stdout)[1])
    part = np.loadtxt("g.graph.part.4")
    assert cut == sum(w for u, v, w in cli(GRAPH, "integer:1,255").rows if part[u] != part[v])


def test_a_wel_needs_weights(cli):
    assert "Give --edge-weights" in cli("gnp 9 1 -o g.wel", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("ending", EVERY)
def test_threads_shards_and_replay_give_the_same_bytes(cli, ending):
    command = "generate powerlaw:n=8e4,exponent=2.1,mean=8 --exact --edge-weights integer:1,255"
    command += " --scramble" * (ending not in ("e", "graph"))
    whole = cli(command, "--threads", 1, "-o", f"whole.{ending}", "--json").json
    cli(command, "--threads", 3, "--shard", "0-1/3", "-o", f"g.{ending}")
    cli(f"replay whole.{ending}.json --shard 2/3 -o g.{ending}")
    assert cli(f"merge g.{ending} --json").json == whole
    assert ending == "parquet" or read(f"g.{ending}") == read(f"whole.{ending}")
    assert cli(f"check g.{ending} --strict").status == 0
    forecast = cli(command, "-o", f"g.{ending}", "--dry-run", "--json").json["forecast"]
    size = len(read(f"g.{ending}")) + (len(read("g.v")) if ending == "e" else 0)
    rough = ending in ("parquet", "gr.gz")
    assert forecast["file_bytes"] == pytest.approx(size, rel=0.3 if rough else 0.03)
