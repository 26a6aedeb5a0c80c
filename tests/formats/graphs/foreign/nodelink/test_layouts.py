import json

import networkx
import numpy as np
import pandas
import pytest

import edgerain
from edgerain.core.values.errors import InputError
from support import write
from support.files import T, graph_in, names_in
from support.foreign import NAMES, PAIRS, ROWS

LONE = [*T, 0]


@pytest.mark.parametrize("name", ["g.json", "g.txt"])
@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    ("value", "degrees"),
    [
        ([row[:4] for row in ROWS[:4]], T),
        ((np.array(ROWS) > 0).tolist(), LONE),
        ([[2.5 if cell else None for cell in row] for row in ROWS], LONE),
        ([[1, 0, 1, 1], [0, 1, 1, 0], [0, 0, 1, 1]], [[3, 2, 2], [1, 1, 3, 2]]),
        (PAIRS, T),
        ([[u, v, 0.5] for u, v in PAIRS], T),
        ([[u, v, 1] for u, v in PAIRS], T),
        ([[NAMES[u], NAMES[v], 2] for u, v in PAIRS], T),
        (list(zip(*PAIRS, strict=True)), T),
        ([[1, 2], [0, 2], [0, 1, 3], [2]], T),
        ([[1, 2], [2], [3], []], T),
        ([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]], [3] * 4),
    ],
)
def test_lists_of_lists_are_told_apart(name, indent, value, degrees):
    assert graph_in(json.dumps(value, indent=indent), name) == (degrees, "")


@pytest.mark.parametrize("orient", ["columns", "index", "split"])
@pytest.mark.parametrize("names", [NAMES, list("abcde")])
def test_a_labelled_matrix_from_pandas(orient, names):
    content = pandas.DataFrame(ROWS, names, names).to_json(orient=orient)
    assert (graph_in(content), names_in(content)) == ((LONE, ""), names)


def test_cells_and_third_numbers_are_weights():
    for value in (np.triu(ROWS) * np.arange(5)).tolist(), [[u, v, v] for u, v in PAIRS]:
        assert edgerain.read(write("g.json", json.dumps(value))).weight.tolist() == [1, 2, 2, 3]


def test_each_neighbour_may_have_its_weight():
    content = '{"a": {"b": 2, "c": 0.5}, "b": {"c": 1}, "c": {"d": 4}, "d": {}}'
    assert graph_in(content) == (T, "")
    assert edgerain.read(write("g.json", content)).weight.tolist() == [2, 0.5, 1, 4]


def test_doubtful_rows_get_a_warning_whose_option_settles_it():
    square = "[[1, 2, 5], [2, 3, 6], [3, 1, 7]]"
    degrees, warning = graph_in(square, "g.json")
    assert (degrees, "--input-format matrix" in warning) == ([2, 2, 2], True)
    assert graph_in(square, "g.json", input_format="matrix", directed=True)[0] == [[2] * 3] * 2
    assert graph_in(json.dumps(ROWS), "g.json", input_format="incidence")[0] == [LONE, LONE]
    nearest = json.dumps([[(k + step) % 9 for step in (1, 2, 3)] for k in range(9)])
    assert "neighbours" in graph_in(nearest, "g.json")[1]
    assert graph_in(nearest, "g.json", column="1,2") == ([2] * 9, "")
    one_way = pandas.DataFrame(np.triu(ROWS) + np.eye(5, k=-4)).to_json()
    assert "orient='index'" in graph_in(one_way, directed=True)[1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[[0, 1, 2], [1, 2], [0, 2]]", "differ in length"),
        ('[["a", "b", "c"], ["b", "c", "d"]]', "not of nodes and links"),
        ('{"a": [["b", 2]], "b": [["c", 1]]}', "not of nodes and links"),
        ('{"0": {"0": 5, "1": 6, "2": 7}, "1": {"0": 6, "1": 7, "2": 5}}', "not of nodes and"),
        ('{"a": {"age": 3}, "b": {"age": 4, "height": 2}}', "not of nodes and links"),
        ('[{"data": {"id": 1}}, {"data": {"id": 2}}]', "not of nodes and links"),
    ],
)
def test_what_could_be_several_things_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        graph_in(content, "g.json")


@pytest.mark.parametrize("data", [5, "text", None, [1], {"age": 3}, {"id": 1, "name": "x"}])
def test_an_attribute_may_be_called_data(data):
    graph = networkx.Graph((NAMES[u], NAMES[v], {"data": data}) for u, v in PAIRS)
    graph.add_nodes_from(NAMES, data=data)
    for make in (networkx.node_link_data, networkx.adjacency_data, networkx.cytoscape_data):
        content = json.dumps(make(graph))
        assert (graph_in(content), names_in(content)) == ((LONE, ""), NAMES)
    assert graph_in(json.dumps([{"from": u, "to": v, "data": data} for u, v in PAIRS]))[0] == T
