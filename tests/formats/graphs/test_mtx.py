import igraph
import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from edgerain.core.values.errors import InputError
from support import write
from support.files import T, graph_in
from support.readers import SMALL, edges, sorted_pairs
from support.replays import assert_replays_without_guessing


def test_graph_libraries_keep_isolated_vertices(cli):
    expected = edges(cli, SMALL).tolist()
    cli(SMALL, "-o", "g.mtx")
    cli(SMALL, "-o", "g.npy")
    by_networkx = networkx.from_scipy_sparse_array(scipy.io.mmread("g.mtx"))
    by_igraph = igraph.Graph(262, np.load("g.npy"))
    assert len(by_networkx) == by_igraph.vcount() == 262
    assert sorted_pairs(by_networkx.edges) == sorted_pairs(by_igraph.get_edgelist()) == expected
    assert sorted_pairs(networkx.read_edgelist("plain.txt", nodetype=int).edges) == expected
    assert sorted_pairs(igraph.Graph.Read_Edgelist("plain.txt", False).get_edgelist()) == expected


@pytest.mark.parametrize(
    ("option", "shape"), [("--directed", (262, 262)), ("--bipartite list:99x10", (262, 99))]
)
def test_matrix_market_with_two_sides(cli, option, shape):
    expected = edges(cli, f"{SMALL} {option}") - [0, 262 * (shape[1] == 99)]
    cli(f"{SMALL} {option} -o g.mtx")
    matrix = scipy.io.mmread("g.mtx")
    assert matrix.shape == shape
    assert np.array_equal(np.column_stack([matrix.row, matrix.col]), expected)


BANNER = "%MatrixMarket matrix coordinate pattern symmetric\n"


@pytest.mark.parametrize("banner", ["", BANNER, "%" + BANNER + "% a comment\n"])
@pytest.mark.parametrize("row", ["{} {}", "{},{}", "{}\t{}\t0.5", "{} {} 1", "{} {} 1 999"])
def test_edges_with_no_line_of_sizes_are_read(cli, banner, row):
    content = banner + "".join(row.format(*ends) + "\n" for ends in ["21", "31", "32", "43"])
    assert graph_in(content, "g.mtx") == graph_in(content, input_format="edgelist") == (T, "")
    assert "--input-format edgelist" in cli("check g.mtx", status=1).out
    assert (
        "--input-format edgelist" in cli("weights degrees:g.mtx --input-format mtx", status=2).err
    )


@pytest.mark.parametrize("sign", " ,")
def test_a_plain_matrix_is_not_taken_for_edges(cli, sign):
    content = "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n".replace(" ", sign)
    assert graph_in(content, "g.mtx") == (T, "")
    reading = assert_replays_without_guessing(cli, "generate degrees:g.mtx")["weights"]
    assert reading["format_without_sizes"] == "matrix"


def test_a_symmetric_banner_gives_both_directions_without_sizes():
    assert graph_in(BANNER + "2 1\n3 1\n3 2\n4 3\n", directed=True)[0] == [T, T]


def test_a_matrix_that_is_damaged_is_not_taken_for_edges(cli):
    path = write("g.mtx", BANNER + "2 1 7\n3 1 7\n3 2 7\n4 3 7\n")
    said = cli(f"weights degrees:{path}", status=2).err
    assert "line 3" in said
    assert "--input-format edgelist" in said
    assert cli(f"weights degrees:{path} --input-format edgelist").out.split() == list("2231")
    with pytest.raises(InputError, match="cut short"):
        graph_in("4 4 4\n2 1 1\n3 1 1\n", "g.mtx")
