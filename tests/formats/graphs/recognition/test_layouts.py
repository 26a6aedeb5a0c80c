import networkx
import numpy as np
import pytest

from edgerain.core.values.errors import InputError
from support import write
from support.files import T, degrees_of, graph_in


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


@pytest.mark.slow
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


def test_edges_under_numbered_comments_stay_edges():
    degrees, warning = graph_in("# 1\n1 2\n2 3\n# 2\n3 4\n4 1\n")
    assert (degrees, "--input-format lgl" in warning) == ([2, 2, 2, 2], True)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to\na,b\nfrom,to\na,c\nb,c\nfrom,to\nc,d\n", {}),
        ("from,to\n1,2\n1,3\n2,3\nfrom,to\n3,4\n", {}),
        ("0,1\nada,bo\nada,cy\nbo,cy\ncy,di\n", {}),
        ("#Drug\tGene\nD1\tD2\nD1\tP1\nD2\tP1\nP1\tP2\n", {}),
        ("#Who\tWhom\nada\tbo\nada\tcy\nbo\tcy\ncy\tdi\n", {"header": True}),
        ("Pair,,Strength\nPerson A,Person B,w\na,b,1\na,c,1\nb,c,2\nc,d,1\n", {}),
        (",,Looks,,Text\nVertex 1,Vertex 2,Colour,Width,Label\na,b\na,c\nb,c\nc,d\n", {}),
        ('"a ","b "\n"a ","c "\n"b ","c "\n"c ","d "\n', {}),
        ("   (2,1)        1\n   (3,1)        1\n   (3,2)        1\n   (4,3)        1\n", {}),
        (",a,b,c,d\na,no,yes,yes,no\nb,yes,no,yes,no\nc,yes,yes,no,yes\nd,no,no,yes,no\n", {}),
        (",a,b,c,d,Sum\na,0,1,1,0,2\nb,1,0,1,0,2\nc,1,1,0,1,3\nd,0,0,1,0,1\nSum,2,2,3,1,8\n", {}),
        (",All,b,c,d\nAll,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n", {}),
        ("id,to1,to2\na,b,c\nb,c\nc,d\n", {"input_format": "adjlist", "header": True}),
        ('{"from": ["a", "a", "b", "c"], "to": ["b", "c", "c", "d"]}', {}),
        ('{"edge_index": [[0, 0, 1, 2], [1, 2, 2, 3]]}', {}),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 4\n2 1\n3 1\n3 2\n4 3\n", {}),
    ],
)
def test_a_triangle_with_a_tail_however_it_is_set_out(text, options):
    assert graph_in(text, **options) == (T, "")


def test_a_word_in_a_matrix_is_never_passed_over():
    rows = [",a,b,c,d,e", "a,0,1,1,0,0", "b,1,0,1,0,0", "c,1,1,0,1,0", "d,0,0,1,0,0", "e,0,0,0,0,0"]
    assert "If it is a matrix" in graph_in("".join(f"{row},note\n" for row in rows))[1]
    with pytest.raises(InputError, match=r"line 2: 'about 1' is not a number"):
        graph_in("\n".join(rows).replace("a,0,1", "a,0,about 1"))


def test_one_count_of_nodes_does_not_count_each_of_two_sets():
    text = "# Nodes: 5 Edges: 3\n1 1\n1 2\n2 3\n"
    assert graph_in(text, two_mode=True)[0] == [[2, 1], [1, 1, 1]]


def test_words_above_numbered_adjacency_lists_are_a_header():
    content = "id,Choice1,Choice2\n1,2,3\n2,3,\n3,4,\n4,,\n"
    assert graph_in(content, "g.csv", input_format="adjlist") == (T, "")
    assert len(graph_in(content, "g.csv", input_format="adjlist", header=False)[0]) == 7


def test_a_possible_header_above_named_adjacency_lists_is_doubted():
    content = "pupil,friend1,friend2\na,b,c\nb,c,\nc,d,\nd,,\n"
    assert "--header" in graph_in(content, "g.csv", input_format="adjlist")[1]
    assert graph_in(content, "g.csv", input_format="adjlist", header=True) == (T, "")


def test_more_rows_than_counted_do_not_mean_a_file_cut_short():
    warning = graph_in("4 3\n1 2\n1 3\n2 3\n3 4\n", header=True)[1]
    assert "counts 3 edges, and it has 4 rows" in warning
    assert "cut short" not in warning
