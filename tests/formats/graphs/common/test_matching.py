import networkx
import numpy as np
import pytest

from support import write
from support.commands import SMALL_POWER, failed


@pytest.mark.slow
@pytest.mark.parametrize("writer", ["graphml", "gml", "gexf", "pajek", "adjlist"])
def test_ids_count_the_weights_in_whatever_order_they_are_declared(cli, writer):
    graph = networkx.Graph(cli("generate", SMALL_POWER).rows[::-1])
    graph.add_nodes_from(range(2000))
    getattr(networkx, f"write_{writer}")(graph, "g")
    assert cli(f"check g --weights {SMALL_POWER} --json").json["law"]
    backwards = networkx.relabel_nodes(graph, lambda vertex: 1999 - vertex)
    getattr(networkx, f"write_{writer}")(backwards, "g")
    assert "degrees" in failed(cli, f"check g --weights {SMALL_POWER}")


def test_names_are_those_of_the_weights(cli):
    weights = np.ravel(cli("weights", SMALL_POWER).rows)
    write("w.csv", "name,weight\n" + "".join(f"v{k},{w}\n" for k, w in enumerate(weights)))
    write("g.txt", "".join(f"v{u} v{v}\n" for u, v in cli("generate w.csv").rows[::-1]))
    assert cli("check g.txt --weights w.csv --json").json["law"]
    assert "names" in cli(f"check g.txt --weights {SMALL_POWER}", status=2).err


def test_reading_options_are_the_graphs_where_the_weights_have_no_file(cli):
    write("g.txt", "".join(f"7 {u} {v}\n" for u, v in cli("generate", SMALL_POWER).rows))
    assert cli(f"check g.txt --column 2,3 --weights {SMALL_POWER} --json").json["law"]
    write("g.txt", "1 1\n1 2\n")
    assert cli("check g.txt --two-mode --json").json["statistics"]["vertices"] == 3
