import networkx
import pytest

from edgerain.formats.text import input_file
from support.files import T, graph_in, names_in

EDGES = "1 2\n1 3\n2 3\n3 4\n"


@pytest.mark.parametrize(
    "top", ["6\n", "6\n4\n", "# Nodes: 6 Edges: 4\n", "% sym unweighted\n% 4 6 6\n", "6 6 4\n"]
)
def test_counted_vertices_are_kept(top):
    assert graph_in(top + EDGES) == ([*T, 0, 0], "")


def test_counted_vertices_fill_the_gaps_or_else_come_last():
    assert graph_in("# Nodes: 4 Edges: 1\n0 2\n")[0] == [1, 0, 1, 0]
    assert names_in("3 1\noak elm\n") == ["oak", "elm", None]
    assert graph_in("3 5 4\n1 1\n1 2\n2 2\n2 4\n")[0] == [[2, 2, 0], [1, 2, 0, 1, 0]]


def test_counts_that_the_rows_do_not_bear_out_are_not_used():
    degrees, warning = graph_in("# Nodes: 9 Edges: 30\n" + EDGES)
    assert (degrees, "cut short" in warning) == (T, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "last", "is_an_edge"), [(0, "", False), (1, "", True), (1, "7 x\n", True)]
)
def test_a_long_file_tells_only_at_its_end(monkeypatch, more, last, is_an_edge):
    monkeypatch.setattr(input_file, "BLOCK_BYTES", 2**16)
    graph = networkx.gnm_random_graph(50000, 100000, 0)
    text = f"50000 {100000 + more}\n" + "".join(f"{u} {v}\n" for u, v in graph.edges) + last
    if is_an_edge:
        assert names_in(text) == names_in(text, header=False)
        assert graph_in(text)[0] == graph_in(text, header=False)[0]
    else:
        assert graph_in(text) == ([degree for _, degree in graph.degree], "")


def test_a_path_that_counts_down_keeps_its_first_edge():
    text = "".join(f"{k} {k - 1}\n" for k in range(30, 0, -1))
    assert graph_in(text)[0] == [1, *[2] * 29, 1]
