import igraph
import pytest

from support import foreign, read
from support.files import load, names_in
from support.foreign import NAMES, PAIRS, SERIALS


@pytest.mark.parametrize(
    ("content", "attribute"),
    [
        (foreign.CYTOSCAPE_GRAPHML, "name"),
        (foreign.CYTOSCAPE_GRAPHML.replace('key="name">elm', 'key="name">oak'), "shared name"),
        (foreign.JSON["cyjs"], "name"),
        (foreign.YED, "NodeLabel"),
        (foreign.JSON["gephi"], "attributes.label"),
        (foreign.IGRAPH_DOT, "name"),
    ],
    ids=lambda each: each[:9],
)
def test_a_programs_own_ids_give_way_to_the_names(content, attribute):
    loaded = load(content, kind="degrees:", with_names=True)
    assert (loaded.names.to_pylist(), loaded.reading["names"]) == (NAMES, attribute)


def test_names_that_repeat_leave_the_ids_and_a_note():
    loaded = load(foreign.JSON["cyjs"].replace("elm", "oak"), kind="degrees:", with_names=True)
    assert loaded.names.to_pylist() == SERIALS
    assert "ids as names, since the attribute 'name' repeats or is missing" in loaded.notes


def test_a_group_in_yed_has_its_first_label():
    label = "<y:NodeLabel>{}</y:NodeLabel>".format
    inner = f'<graph><node id="n0::n0"><data>{label("Old&#10;oak")}</data></node></graph>'
    group = f'<node id="n0"><data>{label("Wood")}{label("Folder 1")}</data>{inner}</node>'
    assert names_in(f"<graphml><graph>{group}</graph></graphml>") == ["Wood", "Old oak"]


@pytest.mark.parametrize("attribute", ["name", "label"])
def test_dot_as_igraph_writes_it(attribute):
    names = ["old oak", 'the "elm"', "a+b", "7", "fir"]
    igraph.Graph(5, PAIRS, vertex_attrs={attribute: names}).write_dot("g.dot")
    assert names_in(read("g.dot")) == names


def test_ids_that_mean_something_stay():
    assert names_in("graph { a [name=x]; b [name=y]; a -- b }") == ["a", "b"]
    assert names_in("graph { 0 [label=x]; 1 [label=y]; 0 -- 1 }") == ["0", "1"]
    assert names_in("graph { 1 [name=y]; 0 [color=red] [name=x]; 0 -- 1 [name=z] }") == ["y", "x"]
