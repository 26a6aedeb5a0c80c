import json
from collections import Counter

import networkx
import numpy as np
import pytest

import edgerain
from support.calls import SMALL, model_of, rows_of

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


@pytest.mark.parametrize("words", [words for words in SMALL if "hypergraph" not in words])
def test_every_library_gets_every_vertex_edge_and_value(words):
    graph = model_of(words).sample(1)
    table, by_networkx, by_igraph = graph.to_arrow(), graph.to_networkx(), graph.to_igraph()
    rows, names = rows_of(graph), table.column_names[2:]
    assert json.loads(table.schema.metadata[b"edgerain"])["vertices"] == graph.vertices
    assert list(by_networkx) == list(range(graph.vertices))
    assert by_igraph.vcount() == graph.vertices
    assert by_networkx.is_directed() == by_igraph.is_directed() == graph.directed
    listed = ((u, v, *map(more.get, names)) for u, v, more in by_networkx.edges(data=True))
    assert Counter(listed) == Counter(rows)
    assert [(*edge.tuple, *(edge[name] for name in names)) for edge in by_igraph.es] == rows
    assert np.array_equal(graph.to_scipy().toarray(), networkx.to_numpy_array(by_networkx))
    assert np.atleast_2d(graph.degrees()).sum(axis=0).tolist() == by_igraph.degree()
    if graph.first_side:
        sides = [side for _, side in by_networkx.nodes(data="bipartite")]
        assert sides == by_igraph.vs["type"] == [False] * 60 + [True] * 9


def test_a_matrix_of_times_has_each_pairs_first():
    simple, multi = (edgerain.gnp(9, 0.9, times=True, multi=each) for each in (False, True))
    times = multi.to_scipy("time").toarray()
    assert np.array_equal(times - np.diag(times.diagonal()), simple.to_scipy("time").toarray())
    assert np.array_equal(times[simple.dst, simple.src], simple.time)
    with pytest.raises(edgerain.InputError, match="one of count, time"):
        simple.to_scipy("weight")


def test_a_graph_with_no_edges_converts():
    graph = edgerain.gnp(3, 0, times=True)
    assert (graph.to_scipy("time").shape, graph.to_arrow().shape) == ((3, 3), (0, 3))
    assert len(graph.to_networkx()) == graph.to_igraph().vcount() == 3


def test_a_hypergraph_converts_to_its_incidences():
    drawn = edgerain.hypergraph([5, 5, 5, 9, 0], sizes="2,3", multi=True, seed=1)
    lists = drawn.to_arrow()["members"].to_pylist()
    assert lists == list(drawn)
    wanted = np.array([np.bincount(members, minlength=5) for members in lists]).T
    assert np.array_equal(drawn.to_scipy().toarray(), wanted)
    assert np.array_equal(networkx.to_numpy_array(drawn.to_networkx())[:5, 5:], wanted)
    assert drawn.to_igraph().degree()[:5] == drawn.degrees().tolist() == wanted.sum(1).tolist()
