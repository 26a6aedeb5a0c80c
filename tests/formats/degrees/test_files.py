import os
import re

import numpy as np
import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text.read_options import ReadOptions
from edgerain.inputs.specs import load_weights
from support import data, read, write
from support.commands import GRAPHS
from support.files import degrees_of


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "directed", "vertices", "edges", "largest"),
    [
        ("CollegeMsg.txt", True, [1899] * 2, 20296, None),
        ("PGPgiantcompo.graph", False, [10680], 24316, [205]),
        ("as20graph.txt", False, [6474], 12572, [1458]),
        ("ca-GrQc.mtx", False, [5242], 14484, None),
        ("email-Eu-core.txt", False, [1005], 16064, [345]),
        ("email-Eu-core.txt", True, [1005] * 2, 25571 - 642, [333, 211]),
        ("out.moreno_crime_crime", False, [829, 551], 1476, [25, 18]),
        ("power.graph", False, [4941], 6594, [19]),
        ("us-airports-connections.csv", True, [464] * 2, 12000 - 69, [172, 162]),
        ("wiki-Vote.txt", False, [7115], 100762, [1065]),
        ("wiki-Vote.txt", True, [7115] * 2, 103689, [893, 457]),
        ("celegans_adjacency_matrix.csv", False, [125], 972, [45]),
        ("Dataset2-Media-User-Example-EDGES.csv", False, [10, 20], 31, [4, 3]),
        ("InVS13.dat", False, [92], 755, [44]),
        ("G70.txt", False, [10000], 9999, [9]),
        ("ex001.gr.xz", False, [262], 648, [7]),
        ("string_interactions_2016.tsv", False, [12], 19, [6]),
        ("jean.col", False, [80], 254, [36]),
        ("football.gml", False, [115], 613, [12]),
        ("airlines.graphml", False, [235], 1297, [130]),
        ("miserables.gexf", False, [77], 254, [36]),
        ("divorce.net", False, [50, 9], 225, [9, 37]),
        ("NeuronConnectFormatted.xlsx", False, [281], 2402, [115]),
        ("polblogs.npz", False, [1490], 16715, [351]),
        ("karate.adjlist", False, [34], 78, [17]),
        ("lemon_karate_graph", False, [34], 78, [17]),
        ("lfr_network.dat", False, [500], 1371, [44]),
        ("ISPD98_ibm01.hgr", False, [12752], 50566 / 2, [39]),
    ],
)
def test_real_graphs(name, directed, vertices, edges, largest):
    loaded = load_weights(f"degrees:{data(name)}", ReadOptions(directed=directed))
    sides = [side.expanded() for side in loaded.sides]
    assert not loaded.warnings
    assert [len(side) for side in sides] == vertices
    assert sum(side.sum() for side in sides) == 2 * edges
    assert largest in (None, [side.max() for side in sides])


@pytest.mark.slow
def test_real_ratings_need_two_modes(cli):
    path = data("filmtrust_ratings.txt")
    assert "give --two-mode" in cli(f"weights degrees:{path} -q").err
    sides = degrees_of(path, two_mode=True)
    assert [(len(s), s.sum(), s.max()) for s in sides] == [(1508, 35494, 244), (2071, 35494, 1044)]


@pytest.mark.parametrize(
    "ending", ["txt", "csv", "tsv", "parquet", "graph", "mtx", "npy", "bgf", "txt.gz", "graph.zst"]
)
def test_our_own_graphs(cli, ending):
    edges = np.array(cli("gnp 30 0.4").rows)
    cli(f"gnp 30 0.4 -o g.{ending}")
    assert degrees_of(f"g.{ending}")[0].tolist() == np.bincount(edges.ravel()).tolist()


@pytest.mark.parametrize("ending", ["txt", "hgr", "hif", "parquet"])
def test_our_own_hypergraphs(cli, ending):
    members = sum(cli("hypergraph constant:n=40,mean=2 --sizes 2:1,5:1").rows, ())
    cli(f"hypergraph constant:n=40,mean=2 --sizes 2:1,5:1 -o h.{ending}")
    assert degrees_of(f"h.{ending}")[0].tolist() == np.bincount(members, minlength=40).tolist()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.txt", "1 2\n3\n", "line 2.*lacks an end"),
        ("g.graph", "3 2\n2\n1 3\n", "cut short"),
        ("g.graph", "2 1\n2\n3\n", "line 3.*not an id"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "announces 2"),
        ("g.csv", "source,target\n", "not an edge"),
        ("g.txt", "0 1 2 3 4\n1 2\n2 3 4 5\n3 4 5\n", "2 to 5 ids"),
        ("g.txt", "4\n1\n6\n", "one column.*without degrees:"),
        ("g.csv", "1,2\n2,NaN\n3,4\n", "line 2.*lacks an end"),
        ("g.csv", "1,2\n2,3\n3,#DIV/0!\n", "line 3.*lacks an end"),
        ("g.txt", "Bern Biel {}\nLa Chaux Biel {}\n", "line 2.*quote its names"),
        ("g.txt", "Bern Biel 1\nThun Biel 1\nLa Chaux Biel 2\nSion Biel 1\n", "line 3.*quote its"),
        ("g.csv", "alpha,beta\nx,y\ny,z\n", "`header=True`"),
    ],
)
def test_broken_graphs(name, content, message):
    with pytest.raises(InputError) as raised:
        degrees_of(write(name, content))
    assert re.search(message, raised.value.message)  # it has both spellings of an option


def test_our_own_datasets_and_square_bipartite_matrices(cli):
    cli("gnp 30 0.4 -o g.parquet --shard 0-2/3")
    cli("merge g.parquet --dataset")
    assert (
        degrees_of("g.parquet")[0].tolist()
        == np.bincount(np.ravel(cli("gnp 30 0.4").rows)).tolist()
    )
    cli("generate list:9x3 --bipartite list:9x3 -o g.mtx")
    assert [len(side) for side in degrees_of("g.mtx")] == [9, 9]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["gnp 300 0.1", "gnp 300 0.1 --times", "hypergraph list:300x9 --sizes 3"]
)
def test_a_graph_that_was_cut_short_disagrees_with_its_manifest(cli, command):
    cli(command, "-o", "g.txt")
    whole = read("g.txt")
    assert cli("weights degrees:g.txt -q").err == ""
    for size in (len(whole) - 2, whole.rindex(b"\n", 0, -1) + 1, whole.rindex(b"\n", 0, -1) + 3):
        write("g.txt", whole[:size])
        assert "disagree" in cli("weights degrees:g.txt -q", status=None).err


@pytest.mark.slow
@pytest.mark.parametrize("ending", GRAPHS)
@pytest.mark.parametrize("more", ["", "--bipartite list:10x9"])
def test_only_another_graph_disagrees_with_a_manifest(cli, ending, more):
    cli(f"generate list:30x3 {more} -o g.{ending}")
    assert "disagree" not in cli(f"weights degrees:g.{ending}").err
    cli(f"generate list:30x3 {more} -o h.{ending} --seed 1")
    os.replace(f"h.{ending}", f"g.{ending}")
    assert "disagree" in cli(f"weights degrees:g.{ending}").err


def test_sides_and_directions_that_a_manifest_contradicts_are_named(cli):
    cli("generate list:30x3 --bipartite list:10x9 -o g.txt")
    assert "is bipartite" in cli("weights degrees:g.txt").err
    assert cli("weights degrees:g.txt --two-mode -q").err == ""
    cli("gnp 30 0.3 -o g.txt --first-id 1")
    assert "is undirected" in cli("weights degrees:g.txt --directed").err
