import os
import pickle

import networkx as nx
import numpy as np
import pytest

import edgerain
from support import data, read, write

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

WRITERS = {
    "n.graphml": nx.write_graphml,
    "n.gml": nx.write_gml,
    "n.gexf": nx.write_gexf,
    "n.net": nx.write_pajek,
    "n.txt": nx.write_weighted_edgelist,
    "n.edgelist.gz": nx.write_edgelist,
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_network_comes_back_with_its_names_and_weights(name):
    original = nx.les_miserables_graph()
    WRITERS[name](original, name)
    network = edgerain.read(name)
    assert (network.vertices, network.edges, network.directed) == (77, 254, False)
    assert dict(zip(network.names, network.degrees(), strict=True)) == dict(original.degree)
    back = network.to_networkx(names=True)
    assert nx.utils.edges_equal(back.edges(data="weight"), original.edges(data="weight"))
    assert (
        network.to_scipy() != nx.to_scipy_sparse_array(original, network.names.tolist())
    ).nnz == 0


def test_a_real_network_has_the_degrees_that_the_command_reads(cli):
    path = data("email-Eu-core.txt")
    network = edgerain.read(path, directed=True)
    assert network.degrees().T.tolist() == [
        list(row) for row in cli("weights --directed", f"degrees:{path}").rows
    ]
    assert edgerain.Model(network).sample(3).directed


def test_loops_are_dropped_and_the_weights_of_repeats_are_added():
    write("n.csv", "from,to,weight\na,b,1\nb,a,2.5\nc,c,9\nb,c,4\n")
    network = edgerain.read("n.csv")
    assert network.to_arrow(names=True).to_pydict() == {
        "src": ["a", "b"],
        "dst": ["b", "c"],
        "weight": [3.5, 4],
    }
    assert edgerain.read("n.csv", directed=True).weight.tolist() == [1, 2.5, 4]


def test_a_file_that_says_it_is_directed_is_not_silently_read_as_undirected():
    nx.write_graphml(nx.cycle_graph(5, nx.DiGraph), "n.graphml")
    with pytest.warns(UserWarning, match="`directed=True`"):
        assert not edgerain.read("n.graphml").directed
    assert edgerain.read("n.graphml", directed=True).degrees().tolist() == [[1] * 5] * 2


def test_two_modes_and_hypergraphs_are_bipartite_networks():
    write("n.txt", "1 1\n1 2\n2 2\n3 2\n")
    network = edgerain.read("n.txt", two_mode=True)
    assert (network.first_side, network.degrees().tolist()) == (3, [2, 1, 1, 1, 3])
    assert network.vertex_table()["side"].tolist() == [0, 0, 0, 1, 1]
    assert edgerain.Model(network).sample().first_side == 3
    write("h.hgr", "2 4\n1 2 3\n3 4\n")
    incidences = edgerain.read("h.hgr")
    assert (incidences.first_side, incidences.degrees().tolist()) == (4, [1, 1, 2, 1, 3, 2])
    twin = edgerain.hypergraph(incidences, seed=1)
    assert twin.checksum == edgerain.hypergraph("degrees:h.hgr", seed=1).checksum


def test_a_drawn_graph_is_read_back_from_its_file():
    graph = edgerain.gnm(50, 200, edge_weights="integer:1,9")
    for name in ("g.graph", "g.mtx", "g.parquet"):
        graph.write(name)
        assert (edgerain.read(name).to_scipy() != graph.to_scipy()).nnz == 0


def test_a_networks_options_are_recorded_so_that_the_command_replays_its_twin(cli):
    write("n.csv", "day;a;b\n1;x;y\n1;y;z\n2;z;x\n3;z;w\n")
    network = pickle.loads(pickle.dumps(edgerain.read("n.csv", column=("a", "b"))))
    os.mkdir("other"), os.chdir("other")
    edgerain.Model(network, mean_degree=2).write("g.txt", names=True)
    cli("replay g.txt.json -o again.txt")
    assert read("again.txt") == read("g.txt") != b""


def test_a_network_cannot_be_changed_behind_its_files_back():
    network = edgerain.read(write("n.txt", "a b 1\nb c 2\nc a 3\n"))
    for array in (network.src, network.dst, network.weight, network.names):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = np.int64(1)


@pytest.mark.parametrize(
    ("path", "keywords", "message"),
    [
        ("missing.txt", {}, "missing.txt"),
        (3, {}, "`path`"),
        ("n.csv", {"column": ("from", "nothing")}, "nothing"),
        ("n.csv", {"weight_column": "nothing"}, "nothing"),
        ("n.csv", {"sheet": 2}, "`sheet` is for a workbook"),
        ("n.csv", {"input_format": "doc"}, "`input_format='doc'` is not a format"),
        ("n.csv", {"fit": True}, "`fit` is not a keyword"),
    ],
)
def test_a_refusal_names_keywords(path, keywords, message):
    write("n.csv", "from,to\nx,y\ny,z\nz,x\n")
    with pytest.raises(edgerain.InputError) as caught:
        edgerain.read(path, **keywords)
    assert message in str(caught.value)
    assert "--" not in str(caught.value)


def test_a_direction_that_is_asked_for_too_late_gets_a_warning():
    network = edgerain.read(write("n.txt", "1 2\n2 3\n3 1\n"))
    with pytest.warns(UserWarning, match="give `directed=True` to `read`"):
        edgerain.Model(network, directed=True)
