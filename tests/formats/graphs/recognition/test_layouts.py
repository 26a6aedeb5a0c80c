import networkx
import numpy as np
import pytest

from support import write
from support.files import degrees_of, graph_in


@pytest.mark.parametrize("graph", [networkx.cycle_graph(9), networkx.petersen_graph()])
def test_neighbours_with_no_name_or_comment_to_go_by(graph):
    rows = [" ".join(str(other + 1) for other in graph[vertex]) for vertex in graph]
    metis = "\n".join([f"{len(graph)} {graph.size()}", *rows])
    lists = "\n".join(f"{vertex} {row}" for vertex, row in enumerate(rows, 1))
    assert graph_in(metis) == graph_in(lists) == ([degree for _, degree in graph.degree], "")


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("0 1 1\n0 2 1\n1 2 1\n", [2, 2, 2]),
        ("0 1 3\n1 2 3\n2 3 4\n3 4 6\n", [1, 2, 2, 2, 1]),
        ("1 0 1\n2 0 1\n3 0 1\n", [3, 1, 1, 1]),
        ("0 1 6\n0 2 2\n0 3 7\n1 0 6\n2 0 6\n3 0 7\n", [3, 1, 1, 1]),
        ("# one\n1 2\n1 3\n# two\n2 3\n", [2, 2, 2]),
        ("p q 3\nq r 4\n", [1, 2, 1]),
        ("graph x\nx y\n", [1, 2, 1]),
    ],
)
def test_edges_that_could_pass_for_something_else(text, degrees):
    assert graph_in(text) == (degrees, "")


def test_files_too_long_or_too_wide_to_be_seen_whole():
    graph = networkx.gnm_random_graph(9000, 30000, 0)
    degrees = [degree for _, degree in graph.degree]
    write("lists", "\n".join(networkx.generate_adjlist(graph)))
    assert degrees_of("lists")[0].tolist() == degrees
    np.savetxt("rows", np.array(graph.edges).T, "%d")
    assert degrees_of("rows")[0].tolist() == [degree for degree in degrees if degree]
    small = graph.subgraph(range(900))
    table = networkx.to_pandas_adjacency(small, range(900))
    for index, header in (True, True), (True, False), (False, True), (False, False):
        table.to_csv("cells", index=index, header=header, float_format="%.18e")
        assert degrees_of("cells")[0].tolist() == [small.degree[v] for v in range(900)]
