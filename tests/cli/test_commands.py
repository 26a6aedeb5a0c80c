import os

import numpy as np
import pytest

from support import assert_near, data, read
from support.commands import counts


def test_ids_keep_the_order_of_the_weights(cli):
    assert np.bincount(np.ravel(cli("generate list:50x1,50").rows)).argmax() == 50


@pytest.mark.parametrize(
    ("command", "edges"),
    [
        ("gnp 5 1", 10),
        ("gnp 4 1 --directed", 12),
        ("gnp 9 0", 0),
        ("generate list:0,0.5,1e4 --communities 3 --mixing 0", 0),
        ("gnp 1 1", 0),
        ("generate list:1e15,1e15", 1),
        ("generate list:0,0,0", 0),
        ("generate list:1e150,1e-150,1e150", 1),
    ],
)
def test_certain_graphs(cli, command, edges):
    assert counts(cli, command, 5) == [edges] * 5


def test_zero_weights_are_isolated_vertices(cli):
    assert cli("generate list:20,20,0 --format metis").out.split("\n")[1:] == ["2", "1", "", ""]
    assert cli("generate constant:n=1000,mean=1 -o g.graph --json").json["vertices"] == 1000
    assert read("g.graph").count(b"\n") == 1001
    assert "no edges" in cli("generate list:0,0,0 -o g.graph").err


def test_first_id_both_directions_and_no_manifest(cli):
    plain = cli("gnp 50 0.2").rows
    assert cli("gnp 50 0.2 --first-id 1").rows == [(u + 1, v + 1) for u, v in plain]
    assert cli("gnp 50 0.2 --both-directions").rows == sorted(plain + [(v, u) for u, v in plain])
    assert cli("gnp 50 0.2 --until 1").rows == plain
    cli("gnp 50 0.2 -o g.txt")
    cli("gnp 50 0.2 -o g.txt --seed 1 --no-manifest")
    assert os.listdir() == ["g.txt"]


@pytest.mark.parametrize(("name", "edges"), [("words.txt", 70_567.5), ("cities.txt", 15_822_714)])
def test_real_weights(cli, name, edges):
    manifest = cli("generate --format null --json", data(name)).json
    assert manifest["expected_edges"] == pytest.approx(edges, rel=1e-6)
    assert_near(manifest["edges"], edges, edges)
