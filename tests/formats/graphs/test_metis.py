import networkit
import pytest

from support import read
from support.readers import GRAPH, SMALL, edges, sorted_pairs, tool


def test_metis_warns_of_its_limit(cli):
    assert "2^30" in cli("gnp 1e5 0.3 -o g.graph --dry-run").err


@pytest.mark.slow
@pytest.mark.parametrize("command", [GRAPH, SMALL])
def test_metis(cli, command):
    expected, manifest = edges(cli, command), cli(command, "-o", "g.graph", "--json").json
    loaded = networkit.readGraph("g.graph", networkit.Format.METIS)
    assert loaded.numberOfNodes() == manifest["vertices"] == read("g.graph").count(b"\n") - 1
    assert sorted_pairs(loaded.iterEdges()) == expected.tolist()
    assert cli(command, "--format", "metis").out.encode() == read("g.graph")
    assert b"The format of the graph is correct" in tool("graphchk", "g.graph")
    assert b"Edgecut" in tool("gpmetis", "g.graph", "4")
