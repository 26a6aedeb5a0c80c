import networkx as nx
import numpy as np
import pytest

from edgerain.core.values.edge_list import EdgeList
from edgerain.core.weights.inner_shares import inner_shares


def test_shares_are_those_of_each_vertex_s_neighbours():
    graph, labels = nx.gnm_random_graph(60, 90, 1), np.arange(60) % 3
    edges = EdgeList(*np.array(sorted(graph.edges), np.uint32).T)
    expected = [
        sum(labels[other] == labels[vertex] for other in graph[vertex]) / max(len(graph[vertex]), 1)
        for vertex in graph
    ]
    assert nx.number_of_isolates(graph)
    assert inner_shares(edges, labels).tolist() == expected


def test_an_end_without_a_label_is_refused():
    edges = EdgeList(np.array([0], np.uint32), np.array([2], np.uint32))
    with pytest.raises(ValueError, match="needs a label"):
        inner_shares(edges, np.zeros(2, np.int64))
