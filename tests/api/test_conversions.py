"""Conversions carry names, communities and coordinates."""

import networkx as nx
import pandas as pd
import pytest

import edgerain
from support import write
from support.calls import LABELS, WEIGHTS

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


@pytest.mark.parametrize(
    ("keywords", "columns"),
    [
        ({"communities": 3, "mixing": 0.2, "scramble": True}, {"community"}),
        ({"dimension": 3, "shuffle": True}, {"x0", "x1", "x2"}),
    ],
)
def test_the_table_of_vertices_becomes_their_attributes(keywords, columns):
    graph = edgerain.generate(WEIGHTS, **keywords)
    table, by_networkx, by_igraph = graph.vertex_table(), graph.to_networkx(), graph.to_igraph()
    assert table.keys() >= columns
    for name, cells in table.items():
        assert [cell for _, cell in by_networkx.nodes(data=name)] == cells.tolist()
        assert by_igraph.vs[name] == cells.tolist()


def test_names_follow_their_weights_through_shuffling_and_scrambling():
    weights = pd.Series(WEIGHTS, [f"v{k}" for k in range(60)])
    graph = edgerain.generate(weights, communities=LABELS, mixing=0.1, shuffle=True, scramble=True)
    named = graph.to_networkx(names=True)
    assert dict(named.nodes(data="weight")) == weights.to_dict()
    assert dict(named.nodes(data="community")) == dict(zip(weights.index, LABELS, strict=True))
    ends = graph.to_arrow(names=True).to_pydict()
    assert nx.utils.edges_equal(list(zip(ends["src"], ends["dst"], strict=True)), named.edges)
    by_igraph = graph.to_igraph(names=True)
    assert dict(zip(by_igraph.vs["name"], by_igraph.degree(), strict=True)) == dict(named.degree)


def test_the_nodes_of_a_twin_are_the_users_own_objects():
    grid = nx.grid_2d_graph(4, 5)
    assert list(edgerain.generate(grid).to_networkx(names=True)) == list(grid)
    grown = edgerain.generate(nx.path_graph("ab"), copies=2).to_networkx(names=True)
    assert sorted(grown) == ["a#0", "a#1", "b#0", "b#1"]


def test_a_converted_twin_can_be_saved_by_networkx():
    club = nx.karate_club_graph()
    twin = edgerain.generate(club, communities=dict(club.nodes(data="club")), fit=True)
    nx.write_graphml(twin.to_networkx(names=True), "twin.graphml")
    assert edgerain.read("twin.graphml").degrees().tolist() == twin.degrees().tolist()


def test_a_hypergraph_keeps_its_vertices_names():
    drawn = edgerain.hypergraph(write("w.csv", "name,w\na,3\nb,3\nc,3\nd,3\n"), sizes=2)
    named = drawn.to_networkx(names=True)
    members = [sorted(named["hyperedge", k]) for k in range(drawn.edges)]
    assert members == [["abcd"[k] for k in each] for each in drawn] != []


@pytest.mark.parametrize(
    ("weights", "message"),
    [([3, 3, 3], "needs an input that has"), ("w.csv", "2 vertices are called 'a'")],
)
def test_names_that_are_missing_or_repeated_are_refused(weights, message):
    write("w.csv", "name,w\na,3\nb,3\na,3\n")
    with pytest.raises(edgerain.InputError, match=message):
        edgerain.generate(weights).to_networkx(names=True)
