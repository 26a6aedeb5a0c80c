"""The edges that come with the degrees."""

import numpy as np
import pytest

from edgerain.formats.degrees import edges as unpacking
from support import data, write
from support.files import load
from support.networks import assert_has_its_degrees, network_in

REAL = [
    "CollegeMsg.txt", "Dataset2-Media-User-Example-EDGES.csv", "G70.txt", "InVS13.dat",
    "NeuronConnectFormatted.xlsx", "PGPgiantcompo.graph", "airlines.graphml", "as20graph.txt",
    "astro-ph.graph", "ca-GrQc.mtx", "celegans_adjacency_matrix.csv", "divorce.net",
    "email-Eu-core.txt", "ex001.gr.xz", "filmtrust_ratings.txt", "football.gml", "jean.col",
    "karate.adjlist", "lemon_karate_graph", "lfr_network.dat", "miserables.gexf",
    "out.moreno_crime_crime", "polblogs.npz", "power.graph", "string_interactions_2016.tsv",
    "us-airports-connections.csv", "wiki-Vote.txt",
]  # fmt: skip


def pairs_in(content, **options):
    edges = network_in(write("g.txt", content), **options).edges
    return list(zip(edges.src.tolist(), edges.dst.tolist(), strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("name", REAL)
def test_real_graphs_have_the_edges_of_their_degrees(name):
    loaded = network_in(data(name), two_mode=name.startswith("filmtrust"))
    assert_has_its_degrees(loaded)
    if not loaded.bipartite:
        assert_has_its_degrees(network_in(data(name), directed=True))


def test_loops_and_repeats_are_dropped():
    content = "2 1\n1 2\n0 2\n1 1\n2 1\n"
    assert pairs_in(content) == [(0, 2), (1, 2)]
    assert pairs_in(content, directed=True) == [(0, 2), (1, 2), (2, 1)]
    assert pairs_in(content, two_mode=True) == [(0, 4), (1, 3), (1, 4), (2, 3)]
    assert pairs_in("1 1\n2 2\n") == []


def test_a_symmetric_file_has_both_arcs():
    assert pairs_in("p edge 3 2\ne 3 1\ne 2 3\n", directed=True) == [(0, 2), (1, 2), (2, 0), (2, 1)]


def test_repeats_are_dropped_across_the_steps_of_unpacking(monkeypatch):
    monkeypatch.setattr(unpacking, "_KEYS_AT_ONCE", 7)
    rows = np.random.default_rng(0).integers(0, 9, (300, 2)).tolist()
    content = "".join(f"{u} {v}\n" for u, v in rows)
    assert pairs_in(content, directed=True) == sorted({(u, v) for u, v in rows if u != v})


def test_edges_come_only_when_asked_for_and_a_hypergraphs_are_its_incidences():
    assert load("1 2\n2 3\n", kind="degrees:").edges is None
    edges = network_in(write("h.hgr", "1 3\n1 2 3\n")).edges
    assert (edges.src.tolist(), edges.dst.tolist()) == ([0, 1, 2], [3, 3, 3])


def test_a_dataset_has_the_edges_of_its_parts(cli):
    cli("gnp 30 0.4 -o g.parquet --shard 0-2/3")
    cli("merge g.parquet --dataset")
    edges = network_in("g.parquet").edges
    assert list(zip(edges.src, edges.dst, strict=True)) == cli("gnp 30 0.4").rows


@pytest.mark.parametrize(
    ("content", "declared"),
    [
        ("1 2\n2 3\n", None),
        ("% sym unweighted\n1 2\n2 3\n", False),
        ("% asym unweighted\n1 2\n2 3\n", True),
        ("digraph { a -> b }", True),
        ("graph { a -- b }", False),
        ('{"nodes": [1, 2], "links": [[1, 2]]}', None),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", False),
    ],
)
@pytest.mark.parametrize("directed", [False, True])
def test_what_a_file_declares_does_not_depend_on_how_it_is_read(content, declared, directed):
    assert network_in(write("g.txt", content), directed=directed).file_is_directed is declared


@pytest.mark.parametrize("directed", [False, True])
def test_a_manifest_declares_the_direction(cli, directed):
    cli("gnp 30 0.4 -o g.txt" + " --directed" * directed)
    assert network_in("g.txt").file_is_directed is directed
