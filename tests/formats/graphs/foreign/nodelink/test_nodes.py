import shutil
import subprocess

import pytest

import edgerain
from support import write
from support.files import T, graph_in, names_in
from support.foreign import JSON, NAMES, gephi_json

LONE = [*T, 0]


@pytest.mark.parametrize(
    ("content", "degrees"),
    [
        (gephi_json("undirected"), [LONE, LONE]),
        (gephi_json("directed"), [[2, 1, 1, 0, 0], [0, 1, 2, 1, 0]]),
        (gephi_json("mixed", undirected=True), [[2, 2, 1, 0, 0], [1, 1, 2, 1, 0]]),
    ],
    ids=["undirected", "directed", "mixed"],
)
def test_gephi_says_which_edges_are_arcs(content, degrees):
    assert graph_in(content, directed=True) == (degrees, "")
    assert set(edgerain.read("g.txt", directed=True).weight) == {2}


@pytest.mark.parametrize("name", ["elements", "bare elements", "data", "graphviz", "keyed"])
def test_the_nodes_keep_their_names_and_order(name):
    assert names_in(JSON[name]) == NAMES


def test_graphviz_has_weights_beside_its_drawing():
    assert edgerain.read(write("g.json", JSON["graphviz"])).weight.tolist() == [1, 2, 3, 4]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("form", ["json", "json0", "dot_json", "xdot_json"])
def test_json_as_graphviz_writes_it(form):
    def drawn(text):
        return subprocess.check_output(["dot", f"-T{form}"], input=text.encode())

    content = drawn("graph { subgraph cluster_x { a; b } a -- {b c}; b -- c -- d; e }")
    assert (graph_in(content), names_in(content)) == ((LONE, ""), list("abcde"))
    assert graph_in(drawn("digraph { a; b }"))[0] == [0, 0]
    assert graph_in(drawn("digraph { a -> b; c }"), directed=True)[0] == [[1, 0, 0], [0, 1, 0]]
