import numpy as np
import pandas
import pytest

from edgerain.core.models.graph.parameters import GraphParameters
from edgerain.core.models.inputs import Inputs, shuffle_inputs
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.weights.runs import Weights
from support import write
from support.laws import KINDS


def test_sums_of_two_sides(cli):
    cli("generate list:0.1,0.2 --in-weights list:0.3,0")
    assert "have 2 and 4" in cli("generate list:1,1 --in-weights list:2,2", status=2).err
    cli("generate list:1,1 --in-weights list:2,2 --mean-degree 1")
    assert all(u < 2 <= v < 5 for u, v in cli("generate list:9,9 --bipartite list:3x6").rows)


@pytest.mark.parametrize("copies", [2, 50])
@pytest.mark.parametrize(
    "command",
    [
        "generate {0} --fit",
        "generate {0} --model chung-lu --edges 6",
        "generate {0} --in-weights {1} --multi --times",
        "generate {0} --bipartite {1} --fit --model grg",
        "events {0} --mean-degree 2",
        "hypergraph {0} --sizes 3",
    ],
)
def test_copies_are_the_weights_repeated(cli, command, copies):
    def lists(count):
        sides = (3, 1, 2, 2, 1, 1), (1, 2, 2, 2, 2, 1)
        return ["list:" + ",".join(f"{count}x{weight}" for weight in side) for side in sides]

    assert cli(command.format(*lists(1)), "--copies", copies).out == (
        cli(command.format(*lists(copies))).out or None
    )


def test_a_shuffle_keeps_the_copies_of_a_vertex_together(cli):
    write("w.csv", "name,weight\n" + "".join(f"v{k},{k}\n" for k in range(20)))
    cli("generate w.csv --copies 5 --shuffle -o g.txt --vertices v.csv")
    table = pandas.read_csv("v.csv")
    assert (table.weight == table.row).all()
    assert (table.name == "v" + table.row.astype(str)).all()
    assert (table["copy"] == table.id % 5).all()
    assert table.row[::5].tolist() == table.row[4::5].tolist() != sorted(table.row[::5])
    assert cli("check g.txt --strict").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("more", ["", "--fit", "--fit --communities 10 --mixing 0.3"])
def test_copies_take_the_memory_of_one(cli, more):
    command = f"generate powerlaw:n=1000,exponent=2,min=2,max=30 {more} --copies 1e8 --threads 1"
    forecast = cli(command, "--dry-run", "--json").json
    assert forecast["vertices"] == 10**11
    shard = cli(command, "--format", "null", "--shard", "7/20000", "--json").json
    assert 0 < shard["edges"] < 3 * forecast["expected_edges"] / 20_000


@pytest.mark.parametrize("copies", [1, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_a_shuffle_moves_a_networks_edges_with_their_vertices(kind, copies):
    """Each vertex's weight is its row, and each edge's weight tells its two rows."""
    rows, present = np.arange(30.0), np.random.default_rng(0).random((30, 30)) < 0.3
    present &= ~np.eye(30, dtype=bool) if kind == "directed" else np.less.outer(rows, rows)
    present &= np.outer(rows < 10, rows >= 10) | (kind != "bipartite")
    sides = {"undirected": [rows], "directed": [rows, rows], "bipartite": np.split(rows, [10])}
    src, dst = np.array(np.nonzero(present), np.uint32)
    inputs = Inputs(
        tuple(Weights.of(side).repeated(copies) for side in sides[kind]),
        edges=EdgeList(src, dst, 100.0 * src + dst),
    )
    parameters = GraphParameters(shuffle=True, directed=kind == "directed", copies=copies)
    shuffled = shuffle_inputs(parameters, inputs)
    row_of = np.concatenate([side.expanded()[::copies] for side in shuffled.sides])
    new = shuffled.edges
    ends = np.array([row_of[new.src], row_of[new.dst]])
    first, second = ends if kind == "directed" else np.sort(ends, axis=0)
    assert (new.weight == 100 * first + second).all()
    assert sorted(new.weight) == inputs.edges.weight.tolist() != new.weight.tolist()
    assert (np.diff(100 * new.src.astype(int) + new.dst) > 0).all()
    assert kind == "directed" or (new.src < new.dst).all()
    assert new.src.dtype == new.dst.dtype == np.uint32
