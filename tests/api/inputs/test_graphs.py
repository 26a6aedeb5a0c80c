"""A graph in memory stands for its degrees."""

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import edgerain

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

FORMS = {
    "networkx": lambda graph: graph,
    "igraph": igraph.Graph.from_networkx,
    "csr_array": nx.to_scipy_sparse_array,
    "coo_matrix": lambda graph: scipy.sparse.coo_matrix(nx.to_scipy_sparse_array(graph)),
}


def degrees_in(view):
    return [degree for _, degree in view]


def checksum(weights, **keywords):
    return edgerain.generate(weights, seed=3, **keywords).checksum


@pytest.mark.parametrize("form", FORMS)
def test_weights_loops_and_repeats_do_not_count(form):
    simple = nx.karate_club_graph()
    simple.add_node("alone")
    untidy = nx.MultiGraph(simple)
    untidy.add_edges_from([(0, 0), (0, 1), (1, 0)])
    assert checksum(FORMS[form](untidy), fit=True) == checksum(degrees_in(simple.degree), fit=True)


@pytest.mark.parametrize("form", FORMS)
def test_a_directed_graph_gives_a_directed_model_unless_told_otherwise(form):
    graph = nx.gnp_random_graph(40, 0.2, seed=1, directed=True)
    out, into = degrees_in(graph.out_degree), degrees_in(graph.in_degree)
    assert checksum(FORMS[form](graph)) == checksum(out, in_weights=into)
    undirected = degrees_in(graph.to_undirected().degree)
    assert checksum(FORMS[form](graph), directed=False) == checksum(undirected)


def test_a_refusal_that_follows_from_a_graphs_direction_says_so():
    with pytest.raises(edgerain.InputError, match="`directed=False` takes its arcs as edges"):
        edgerain.Model(nx.cycle_graph(9, nx.DiGraph), dimension=2)


def test_the_sides_of_a_bipartite_graph_are_kept():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    expected = checksum(degrees_in(graph.degree(women)), bipartite=degrees_in(graph.degree(events)))
    mixed = nx.Graph()
    mixed.add_nodes_from((node, graph.nodes[node]) for node in [*events[:5], *women, *events[5:]])
    mixed.add_edges_from(graph.edges)
    typed = igraph.Graph.from_networkx(graph)
    typed.vs["type"] = typed.vs["bipartite"]
    for given in (graph, mixed, typed, nx.bipartite.biadjacency_matrix(graph, women, events)):
        assert checksum(given) == expected
    twin = edgerain.generate(mixed).to_networkx(names=True)
    assert dict(twin.nodes(data="bipartite")) == dict(graph.nodes(data="bipartite"))


def test_a_drawn_graph_can_be_the_weights_of_another():
    graph = edgerain.gnp(50, 0.2)
    assert checksum(graph) == checksum(graph.degrees())


def test_a_graph_has_the_twins_of_its_file():
    graph = nx.les_miserables_graph()
    nx.write_graphml(graph, "n.graphml")
    assert checksum(graph, fit=True) == checksum("degrees:n.graphml", fit=True)


@pytest.mark.parametrize(
    ("given", "keywords", "message"),
    [
        (nx.Graph(), {}, "must have from 1"),
        (nx.path_graph(4), {"two_mode": True}, "needs the sides"),
        (nx.complete_bipartite_graph(2, 3), {"directed": True}, "Drop `directed`"),
        (scipy.sparse.csr_array([[0, np.nan], [1, 0]]), {}, "holds NaN"),
    ],
)
def test_an_unusable_graph_is_refused(given, keywords, message):
    with pytest.raises(edgerain.InputError, match=message):
        edgerain.Model(given, **keywords)


def test_two_modes_of_a_square_matrix_have_no_direction():
    matrix = scipy.sparse.csr_array([[1, 1, 0], [0, 1, 1], [0, 0, 1]])
    assert checksum(matrix, two_mode=True) == checksum([2, 2, 1], bipartite=[1, 2, 2])
