import networkit
import numpy as np
import pandas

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
