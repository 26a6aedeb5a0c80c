"""Our files, as the real readers see them."""

import json
import shutil
import subprocess

import duckdb
import igraph
import networkit
import networkx
import numba
import numpy as np
import pandas
import polars
import pyarrow.parquet
import pytest
import scipy.io
import scipy.sparse
import xgi
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.numerics.times import rounded
from edgerain.formats.text.digits import put_number, put_time
from support import quickly, read

GRAPH = "generate powerlaw:n=40000,exponent=2.2,mean=9 --shuffle"  # several stripes
SMALL = "generate list:200x4,3x60,50x0.2,9x0"
HYPER = "hypergraph list:300x4,9x0 --sizes 2:0.5,3:0.3,9:0.2"


def edges(cli, command):
    cli(command, "-o", "plain.txt")
    return np.loadtxt("plain.txt", ndmin=2)


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *arguments], capture_output=True, check=True).stdout


def sorted_pairs(pairs):
    return sorted([min(pair), max(pair)] for pair in pairs)


def duck(path):
    return np.column_stack(list(duckdb.sql(f"select * from '{path}'").fetchnumpy().values()))


TABLE_READERS = {
    "parquet": [
        duck,
        lambda path: polars.read_parquet(path).to_numpy(),
        lambda path: pandas.read_parquet(path).to_numpy(),
    ],
    "csv": [
        duck,
        lambda path: polars.read_csv(path).to_numpy(),
        lambda path: pandas.read_csv(path, engine="pyarrow").to_numpy(),
    ],
    "tsv": [lambda path: np.loadtxt(path, delimiter="\t", skiprows=1, ndmin=2)],
}


@pytest.mark.parametrize(
    "command",
    [
        GRAPH,
        "gnp 5e9 1e-17 --first-id 1",
        "gnp 300 0.1 --times --multi --both-directions",
        "events list:4,1,6 --duration 5e4 --lifetime exponential:0.1",
        "events list:4,1,6 --duration 50 --lifetime fixed:2 --ticks 1e9",
        "events list:4e-20,1e-20 --duration 1e23",
        "events list:4e12,1e12 --duration 1e-9",
    ],
)
def test_tables_hold_the_edge_lists_values(cli, command):
    expected = edges(cli, command)
    assert len(expected) > 50
    for ending, readers in TABLE_READERS.items():
        cli(command, "-o", f"g.{ending}")
        for reader in readers if "1e23" not in command or ending == "parquet" else []:
            assert np.array_equal(reader(f"g.{ending}"), expected)
    cli(command, "-o", "plain.parquet", "--plain-encoding")
    assert np.array_equal(duck("plain.parquet"), expected)
    assert "DELTA" not in str(pyarrow.parquet.read_metadata("plain.parquet").to_dict())


def test_parquet_types_statistics_and_manifest(cli):
    manifest = cli("gnp 1e5 3e-4 -o g.parquet --json").json
    file = pyarrow.parquet.ParquetFile("g.parquet")
    assert [(f.name, str(f.type)) for f in file.schema_arrow] == [
        ("src", "int32"),
        ("dst", "int32"),
    ]
    assert json.loads(file.metadata.metadata[b"edgerain"]) == manifest
    assert file.num_row_groups == 2
    statistics, src = file.metadata.row_group(1).column(0).statistics, file.read_row_group(1)["src"]
    assert (statistics.min, statistics.max) == (src[0].as_py(), src[-1].as_py())


@pytest.mark.parametrize("ending", ["parquet", "csv"])
def test_a_table_with_no_edges(cli, ending):
    cli(f"gnp 5 0 -o g.{ending}")
    assert [reader(f"g.{ending}").shape for reader in TABLE_READERS[ending]] == [(0, 2)] * 3


@pytest.mark.parametrize("command", [GRAPH, SMALL])
def test_metis(cli, command):
    expected, manifest = edges(cli, command), cli(command, "-o", "g.graph", "--json").json
    loaded = networkit.readGraph("g.graph", networkit.Format.METIS)
    assert loaded.numberOfNodes() == manifest["vertices"] == read("g.graph").count(b"\n") - 1
    assert sorted_pairs(loaded.iterEdges()) == expected.tolist()
    assert cli(command, "--format", "metis").out.encode() == read("g.graph")
    assert b"The format of the graph is correct" in tool("graphchk", "g.graph")
    assert b"Edgecut" in tool("gpmetis", "g.graph", "4")


def test_graph_libraries_keep_isolated_vertices(cli):
    expected = edges(cli, SMALL).tolist()
    cli(SMALL, "-o", "g.mtx")
    cli(SMALL, "-o", "g.npy")
    by_networkx = networkx.from_scipy_sparse_array(scipy.io.mmread("g.mtx"))
    by_igraph = igraph.Graph(262, np.load("g.npy"))
    assert len(by_networkx) == by_igraph.vcount() == 262
    assert sorted_pairs(by_networkx.edges) == sorted_pairs(by_igraph.get_edgelist()) == expected
    assert sorted_pairs(networkx.read_edgelist("plain.txt", nodetype=int).edges) == expected
    assert sorted_pairs(igraph.Graph.Read_Edgelist("plain.txt", False).get_edgelist()) == expected


@pytest.mark.parametrize(
    ("option", "shape"), [("--directed", (262, 262)), ("--bipartite list:99x10", (262, 99))]
)
def test_matrix_market_with_two_sides(cli, option, shape):
    expected = edges(cli, f"{SMALL} {option}") - [0, 262 * (shape[1] == 99)]
    cli(f"{SMALL} {option} -o g.mtx")
    matrix = scipy.io.mmread("g.mtx")
    assert matrix.shape == shape
    assert np.array_equal(np.column_stack([matrix.row, matrix.col]), expected)


@pytest.mark.parametrize("command", [GRAPH, "gnp 5e9 1e-17", "gnp 9 0.5 --multi --both-directions"])
def test_npy_maps_into_memory(cli, command):
    cli(command, "-o", "g.npy")
    assert np.array_equal(np.load("g.npy", mmap_mode="r"), edges(cli, command))


@pytest.mark.parametrize("command", [GRAPH, SMALL, "generate list:3e5x1,3e5,2e6x0"])
def test_parhip(cli, command):
    expected = edges(cli, command)
    cli(command, "-o", "g.bgf")
    words = np.fromfile("g.bgf", "<i8")
    version, n, entries = words[:3]
    assert (version, entries, len(words)) == (3, 2 * len(expected), n + 4 + entries)
    matrix = scipy.sparse.csr_array(
        (np.ones(entries), words[n + 4 :], words[3 : n + 4] // 8 - n - 4), (n, n)
    )
    assert (matrix != matrix.T).nnz == 0
    assert np.array_equal(np.column_stack(scipy.sparse.triu(matrix).nonzero()), expected)


def test_kagen_reads_parhip(cli):
    kagen = pytest.importorskip("kagen")
    expected = edges(cli, SMALL).tolist()
    cli(SMALL, "-o", "g.bgf")
    loaded = kagen.KaGen().generate_from_option_string("file;filename=g.bgf;input_format=parhip")
    assert sorted([u, v] for u, v in np.asarray(loaded.edges()).tolist() if u < v) == expected


@pytest.mark.parametrize("command", [GRAPH, "gnp 5 0"])
@pytest.mark.parametrize("ending", ["txt", "csv", "graph", "mtx"])
@pytest.mark.parametrize(("suffix", "program"), [("gz", "gzip"), ("zst", "zstd")])
def test_compression(cli, command, ending, suffix, program):
    cli(command, "-o", f"g.{ending}")
    cli(command, "-o", f"g.{ending}.{suffix}")
    assert tool(program, "-dc", f"g.{ending}.{suffix}") == read(f"g.{ending}")


@pytest.mark.parametrize("command", [HYPER, "hypergraph constant:n=9e4,mean=4 --sizes 1:1,4:1"])
def test_hypergraph_formats(cli, command):
    expected = [list(members) for members in cli(command).rows]
    for ending in ("hgr", "hif", "parquet"):
        vertices = cli(command, "-o", f"h.{ending}", "--json").json["vertices"]
    header, *lines = read("h.hgr").splitlines()
    assert [int(count) for count in header.split()] == [len(expected), vertices]
    assert [[int(pin) - 1 for pin in line.split()] for line in lines] == expected
    assert polars.read_parquet("h.parquet")["members"].to_list() == expected
    assert pyarrow.parquet.read_table("h.parquet")["members"].to_pylist() == expected
    assert [row[0] for row in duckdb.sql("select members from 'h.parquet'").fetchall()] == expected
    loaded = xgi.read_hif("h.hif")
    assert loaded.num_nodes == vertices
    assert sorted(map(sorted, loaded.edges.members())) == expected


@numba.njit
def _spelled(number, time):
    text = np.zeros(100, np.uint8)
    return text[: put_time(text, put_number(text, 0, number, 32), time, 10)]


@quickly
@given(st.integers(0, 10**16 - 1), st.floats(1, 9), st.integers(-22, 30), st.integers(1, 17))
def test_numbers_and_times_read_back(number, mantissa, exponent, digits):
    exact = float(f"{mantissa:.{digits - 1}f}e{exponent}")
    time = rounded(exact, 0.0)
    whole, decimal = _spelled(number, time).tobytes().decode().split()
    assert (whole, float(decimal)) == (str(number), time)
    assert decimal == np.format_float_positional(time, trim="-")
    assert time == pytest.approx(exact, rel=1.1e-14, abs=1.1e-22)
