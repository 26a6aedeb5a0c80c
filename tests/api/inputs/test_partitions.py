"""Every way of giving a partition gives the model that its labels give."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import edgerain

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

CLUB = nx.relabel_nodes(nx.karate_club_graph(), "member {}".format)
SIDE = {node: int(club != "Mr. Hi") for node, club in CLUB.nodes(data="club")}
SETS = [{node for node in CLUB if SIDE[node] == side} for side in (0, 1)]
FORMS = {
    "sets": lambda: SETS,
    "an iterator of lists": lambda: map(list, SETS),
    "sets of ids": lambda: [{k for k, node in enumerate(CLUB) if node in each} for each in SETS],
    "vertices to labels": lambda: dict(reversed(SIDE.items())),
    "labels to members": lambda: dict(enumerate(SETS)),
    "a pandas column in another order": lambda: pd.Series(SIDE).sort_index(),
    "igraph": lambda: igraph.VertexClustering(igraph.Graph.from_networkx(CLUB), [*SIDE.values()]),
}


def twin(communities):
    return edgerain.generate(CLUB, communities=communities, fit=True, seed=1)


@pytest.mark.parametrize("form", FORMS)
def test_a_partition_is_a_label_for_each_vertex(form):
    drawn = twin(FORMS[form]())
    assert drawn.checksum == twin(list(SIDE.values())).checksum
    assert dict(drawn.to_networkx(names=True).nodes(data="community")) == SIDE


def test_each_vertex_keeps_its_degree_inside_its_community_on_average():
    model = edgerain.Model(CLUB, communities=SETS, fit=True)
    labels, ids = np.array(list(SIDE.values())), np.arange(34)
    inside = model.probability(ids[:, None], ids) * (labels[:, None] == labels)
    real = [sum(SIDE[other] == SIDE[node] for other in CLUB[node]) for node in CLUB]
    assert inside.sum(axis=1) == pytest.approx(real, rel=1e-3)


def test_the_sets_that_label_the_vertices_of_networkxs_lfr_graph_are_labels():
    own_set = {node: SETS[side] for node, side in SIDE.items()}
    table = twin(own_set).vertex_table()
    assert len(set(zip(table["community"], SIDE.values(), strict=True))) == 2


@pytest.mark.parametrize(
    ("communities", "message"),
    [
        ([SETS[0], SETS[1] | {"member 0"}], "'member 0' is in 2 of the `communities`, which"),
        ([SETS[0] - {"member 1"}, SETS[1]], "lacks the vertex 'member 1'"),
        ([SETS[0], SETS[1] | {"stranger"}], "'stranger', which is no vertex"),
        ([0, 1, 1], "3 labels for 34 vertices"),
    ],
)
def test_a_faulty_partition_is_refused_with_the_vertex(communities, message):
    with pytest.raises(edgerain.InputError, match=message):
        twin(communities)


def test_numbers_that_could_be_names_or_ids_are_never_guessed():
    club = nx.karate_club_graph()
    labels = dict(club.nodes(data="club"))
    as_text = nx.parse_edgelist(nx.generate_edgelist(club))
    by_igraph = igraph.Graph.TupleList(club.edges)
    clustering = igraph.VertexClustering(by_igraph, [n % 2 for n in by_igraph.vs["name"]])
    for graph, partition in (as_text, pd.Series(labels)), (by_igraph, list(clustering)):
        with pytest.raises(edgerain.InputError, match="names or their ids"):
            edgerain.Model(graph, communities=partition, fit=True)
    drawn = edgerain.generate(club, communities=clustering, fit=True).to_networkx(names=True)
    assert dict(drawn.nodes(data="community")) == {node: node % 2 for node in club}


@pytest.mark.parametrize("name", ["n.gml", "n.graph"])
def test_a_networks_partition_by_names_serves_check_and_replay_too(name):
    nx.write_gml(CLUB, "n.gml")
    edgerain.gnm(34, 200).write("n.graph", no_manifest=True)
    network = edgerain.read(name)
    partition = [set(network.names[:20]), set(network.names[20:])]
    model = edgerain.Model(network, communities=partition, fit=True)
    assert model.sample().vertex_table()["community"].tolist() == [0] * 20 + [1] * 14
    manifest = model.write("g.txt")
    assert edgerain.check("g.txt", communities=partition, strict=True).passed
    assert edgerain.replay("g.txt", communities=partition)["checksum"] == manifest["checksum"]
