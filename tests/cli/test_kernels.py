"""What communities and geometry are for."""

import networkit
import numpy as np
import pandas
import pytest

from support import data


def test_louvain_recovers_planted_communities(cli):
    command = "generate powerlaw:n=2e4,exponent=2.5,mean=20,max=150 --communities 50 --mixing 0.2"
    manifest = cli(command, "-o", "g.graph", "--vertices", "v.csv", "--json").json
    truth = pandas.read_csv("v.csv")["community"].to_numpy()
    graph = networkit.readGraph("g.graph", networkit.Format.METIS)
    assert manifest["crossing_edges"] == sum(truth[u] != truth[v] for u, v in graph.iterEdges())
    networkit.setNumberOfThreads(1)
    networkit.setSeed(0, False)
    found = networkit.community.PLM(graph).run().getPartition()
    planted = networkit.Partition(len(truth), truth.tolist())
    assert 1 - networkit.community.NMIDistance().getDissimilarity(graph, found, planted) > 0.9


def test_real_labels_reach_their_vertices_also_after_a_shuffle(cli):
    labels = data("email-Eu-core-department-labels.txt")
    command = (
        f"generate degrees:{data('email-Eu-core.txt')} --communities {labels} --mixing 0 --shuffle"
    )
    edges = np.array(cli(command, "--vertices", "v.csv").rows)
    table = pandas.read_csv("v.csv")
    assert dict(zip(table["name"], table["community"], strict=True)) == dict(
        np.loadtxt(labels, int)
    )
    assert (np.diff(table["community"].to_numpy()[edges]) == 0).all()


def test_geometric_clustering_stays_level_as_the_plain_one_vanishes(cli, scale):
    def clustering(vertices, option):
        cli(f"generate powerlaw:n={vertices},exponent=2.8,mean=16,max=300 {option} -o g.graph")
        graph = networkit.readGraph("g.graph", networkit.Format.METIS)
        return np.mean(networkit.centrality.LocalClusteringCoefficient(graph, True).run().scores())

    small, large = 10**4, 10**5 * scale
    assert clustering(large, "--dimension 2") == pytest.approx(
        clustering(small, "--dimension 2"), rel=0.05
    )
    assert clustering(large, "") < clustering(small, "") / 5 < 0.002


def test_renumbered_vertices_keep_their_rows(cli):
    weights = np.arange(1, 301) / 20
    np.save("w.npy", weights)
    made = cli("generate w.npy --dimension 2 --decay 500 --vertices v.parquet")
    table = pandas.read_parquet("v.parquet")
    assert "renumbered" in made.err
    assert table["weight"].tolist() == weights[table["row"]].tolist()
    u, v = (table.iloc[ends].reset_index() for ends in np.array(made.rows).T)
    along = (u[["x0", "x1"]] - v[["x0", "x1"]]).abs()
    volumes = (2 * np.minimum(along, 1 - along).max(axis=1)) ** 2
    assert (volumes < 1.05 * u["weight"] * v["weight"] / weights.sum()).all()
