import igraph
import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from support.readers import SMALL, edges, sorted_pairs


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
