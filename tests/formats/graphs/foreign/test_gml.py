import pytest

import edgerain
from support import write
from support.files import T, graph_in
from support.foreign import GEPHI_GML


def test_an_edges_own_direction_overrides_the_graphs():
    assert graph_in(GEPHI_GML, directed=True)[0] == [[*T, 0]] * 2
    mixed = GEPHI_GML.replace("directed 1", "").replace("directed 0", "directed 1", 1)
    assert graph_in(mixed, directed=True)[0] == [[2, 1, 3, 1, 0], [1, 2, 3, 1, 0]]


def test_only_attributes_are_offered_as_weights():
    path = write("g.gml", GEPHI_GML.replace("id 9", "id 9 games 2"))
    with pytest.raises(edgerain.InputError, match=r"give one of 'games'$"):
        edgerain.read(path, weight_column="nope")
    with pytest.raises(edgerain.InputError, match="no edge has a value"):
        edgerain.read(write("g.gml", GEPHI_GML), weight_column="nope")
