import pytest

import edgerain
from edgerain.core.values.errors import InputError
from support import write
from support.files import T, graph_in, load, names_in
from support.foreign import NAMES, netzschleuder


@pytest.mark.parametrize("folder", ["", "trees/"])
def test_names_weights_and_lone_vertices_are_kept(folder):
    network = edgerain.read(write("g.csv.zip", netzschleuder(folder)))
    assert (list(network.names), network.weight.tolist()) == (NAMES, [2, 0.5, 1, 4])
    assert edgerain.read("g.csv.zip", weight_column="time").weight.tolist() == [9, 8, 7, 6]
    assert graph_in(netzschleuder(folder)) == ([*T, 0], "")


def test_the_direction_is_the_users_unless_a_property_gives_it():
    assert graph_in(netzschleuder(), directed=True)[0] == [[1, 1, 2, 0, 0], [1, 1, 1, 1, 0]]
    assert load(netzschleuder(), kind="degrees:").file_is_directed is None
    undirected = netzschleuder(gprops="# prop_name, value\ndirected,0\n")
    assert graph_in(undirected, directed=True)[0] == [[*T, 0]] * 2


def test_names_may_be_quoted_and_must_differ():
    nodes = '# index, name, label\n1,x,"b, \\"c\\""\n0,x,#a\n2,x,"d\ne"\n3,x,Zürich\n'
    assert names_in(netzschleuder(nodes=nodes)) == ["#a", 'b, "c"', "d\ne", "Zürich"]
    assert graph_in(netzschleuder(nodes="# index\n0\n1\n2\n3\n")) == (T, "")


def test_odd_weights_get_a_warning():
    zero = netzschleuder(edges="# source, target, weight\n0,1,0.0\n")
    assert "weight is 0 for 1 edge" in graph_in(zero)[1]
    word = netzschleuder(edges="# source, target, weight\n0,1,2\n1,2,high\n")
    assert "'high' is not a finite number" in graph_in(word, with_edge_weights=True)[1]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"edges": "# source, target\n0,1\n0,5\n"}, r"\(edges.csv\): edge 2 has an end"),
        ({"edges": "# source, target\n0,1\n0\n"}, "cannot be read"),
        ({"edges": "a,b\n0,1\n"}, "line 1.*# source, target"),
        ({"nodes": "# index\n0\n2\n"}, "not 0, 1, 2"),
    ],
)
def test_what_is_wrong_is_named(changed, message):
    with pytest.raises(InputError, match=message):
        graph_in(netzschleuder(**changed))
