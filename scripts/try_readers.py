"""Load edgerain's events and hypergraphs with Reticula, Raphtory and Mt-KaHyPar.

The test suite leaves these libraries out, because they are large and Reticula needs Python 3.12.
Install them with:  pip install reticula raphtory mtkahypar pandas

Usage: try_readers.py FILE, where FILE is an hMETIS hypergraph. Mt-KaHyPar partitions a random
hypergraph that edgerain makes from the degrees and sizes in FILE.
"""

import json
import subprocess
import sys
import tempfile

import mtkahypar
import numpy as np
import pandas
import raphtory
import reticula


def edgerain(words: str) -> dict[str, int]:
    """Run edgerain with these arguments, and return the manifest that it prints."""
    manifest: dict[str, int] = json.loads(
        subprocess.check_output(["edgerain", *words.split(), "--json", "-q"])
    )
    return manifest


def main(folder: str, real_hypergraph: str) -> None:
    events = "events powerlaw:n=1000,exponent=2.5,mean=4 --duration 20"
    edgerain(f"{events} -o {folder}/e.txt")
    kind = reticula.undirected_temporal_edge[reticula.int64, reticula.double]
    network = reticula.read_edgelist[kind](f"{folder}/e.txt")
    found = [(*sorted(edge.incident_verts()), edge.cause_time()) for edge in network.edges_cause()]
    # Reticula's parser of decimals may be off in the last bit.
    np.testing.assert_allclose(found, np.loadtxt(f"{folder}/e.txt"), rtol=1e-15)
    print(f"Reticula: {len(found):,} contacts, all equal")

    made = edgerain(f"{events} --ticks 1e6 --directed -o {folder}/e.parquet")
    graph = raphtory.Graph()
    graph.load_edges(f"{folder}/e.parquet", time="time", src="src", dst="dst")
    table = pandas.read_parquet(f"{folder}/e.parquet")
    assert graph.count_temporal_edges() == made["edges"]
    assert graph.count_edges() == len(table.groupby(["src", "dst"]))
    print(f"Raphtory: {made['edges']:,} contacts on {graph.count_edges():,} arcs")

    made = edgerain(f"hypergraph degrees:{real_hypergraph} -o {folder}/twin.hgr")
    library = mtkahypar.initialize(2)
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(4, 0.03, mtkahypar.Objective.KM1)
    context.logging = False
    twin = library.hypergraph_from_file(f"{folder}/twin.hgr", context, mtkahypar.FileFormat.HMETIS)
    assert (twin.num_nodes(), twin.num_pins()) == (made["vertices"], made["entries"])
    cut = twin.partition(context).km1()
    print(f"Mt-KaHyPar: {twin.num_edges():,} hyperedges in 4 parts, km1 {cut:,}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(temporary, sys.argv[1])
