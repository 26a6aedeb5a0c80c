import numpy as np
import pytest


def test_isolated_vertices_of_size_two_are_those_of_the_graph(cli):
    commands = ["generate list:3x10", "hypergraph list:3x10 --sizes 2"]
    graph, hyper = (
        cli(c, "--dry-run", "--json").json["forecast"]["isolated_vertices"] for c in commands
    )
    assert graph == pytest.approx(hyper) == pytest.approx(3 * np.exp(-20 / 3))
