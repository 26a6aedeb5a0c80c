import networkit
import numpy as np
import pandas
import pytest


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
