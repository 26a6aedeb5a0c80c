import warnings

import igraph
import networkx as nx
import numpy as np
import pytest

import edgerain
from support import data, read, write
from support.files import graph_in
from support.replays import assert_replays_without_guessing

CONTACTS = "time,from,to\n1,a,b\n2,b,a\n3,a,b\n4,b,c\n5,c,c\n"
FLOWS = "from,to,weight,km\na,b,2.5,7\nb,a,1,8\nb,c,4,9\n"


@pytest.mark.parametrize(
    ("content", "options", "strengths"),
    [
        (CONTACTS, {}, [3, 4, 1]),
        (CONTACTS, {"directed": True}, [[2, 2, 0], [1, 2, 1]]),
        ("1 2 1700000000\n1 2 1700000020\n2 3 1700000040\n", {}, [2, 3, 1]),
        (FLOWS, {}, [3.5, 7.5, 4]),
        (FLOWS, {"weight_column": "km"}, [15, 24, 9]),
        (FLOWS, {"weight_column": "none"}, [2, 3, 1]),
        ("a b 2\nb a 2\nb c 5\nc b 5\n", {}, [2, 7, 5]),
        (",a,b,c\na,0,2,0\nb,2,0,5\nc,0,5,0\n", {}, [2, 7, 5]),
        ("user,film,count\n1,1,2\n1,2,3\n2,1,4\n", {"two_mode": True}, [[5, 4], [6, 3]]),
    ],
)
def test_strengths_add_up_weights_and_repeats(content, options, strengths):
    assert graph_in(content, strengths=True, **options) == (strengths, "")


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
def test_files_and_graphs_in_memory_give_the_strengths_of_networkx(save):
    graph = nx.les_miserables_graph()
    expected = [strength for _, strength in graph.degree(weight="weight")]
    save(graph, "g.dat")
    others = igraph.Graph.from_networkx(graph), nx.to_scipy_sparse_array(graph)
    for given in "degrees:g.dat", edgerain.read("g.dat"), graph, *others:
        model = edgerain.Model(given, strengths=True, multi=True)
        assert model.expected_degrees() == pytest.approx(expected)


def test_real_contacts_are_all_counted():
    ends = np.loadtxt(data("CollegeMsg.txt"), np.int64)[:, :2]
    model = edgerain.Model(f"degrees:{data('CollegeMsg.txt')}", strengths=True, multi=True)
    assert model.expected_degrees() == pytest.approx(np.unique(ends, return_counts=True)[1])


@pytest.mark.parametrize(
    ("command", "content", "lost"),
    [
        ("events", CONTACTS, "2 repeats"),
        ("generate --multi", CONTACTS, "2 repeats"),
        ("generate --edge-weights count", "a b 9\nb c 3\n", "the edge weights"),
    ],
)
def test_a_twin_with_repeats_names_the_option_that_counts_them(cli, command, content, lost):
    words = f"{command} degrees:{write('g.txt', content)} -q -o twin.txt"
    warning = " ".join(cli(words).err.split())
    assert (lost in warning, "--strengths" in warning) == (True, True)
    assert "--strengths" not in cli(f"{words} --strengths").err
    assert "--strengths" not in cli("generate degrees:g.txt -q -o twin.txt").err


@pytest.mark.parametrize("bad", ["-1", "heavy"])
def test_weights_that_cannot_be_added_are_refused_and_may_be_counted(cli, bad):
    write("g.csv", f"from,to,weight\na,b,2\nb,c,{bad}\n")
    words = "weights degrees:g.csv --strengths"
    assert "--weight-column none" in " ".join(cli(words, status=2).err.split())
    assert cli(words, "--weight-column", "none").rows == [(1,), (2,), (1,)]


def test_the_options_are_refused_where_they_would_do_nothing(cli):
    write("g.csv", FLOWS)
    assert "--strengths" in cli("weights degrees:g.csv --weight-column km", status=2).err
    assert "degrees:" in cli("weights list:1,2 --strengths", status=2).err


def test_strengths_are_replayed_and_checked_and_python_writes_the_same(cli):
    words = f"generate degrees:{write('g.csv', FLOWS)} --strengths --multi"
    assert "edge_weights" in assert_replays_without_guessing(cli, words)["weights"]
    cli("check first.txt --strict")
    edgerain.Model("degrees:g.csv", strengths=True, multi=True).write("python.txt")
    assert read("python.txt") == read("first.txt")


@pytest.mark.parametrize(
    "content",
    [
        "% asym unweighted\n1 2\n2 1\n2 3\n",
        "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/>'
        '<edge source="a" target="b"/></graph></graphml>',
    ],
)
def test_a_file_that_says_it_is_directed_names_the_option(cli, content):
    words = f"weights degrees:{write('g.txt', content)} -q"
    assert "--directed" in cli(words).err
    assert cli(f"{words} --directed").err == ""


def test_a_column_of_numbers_that_is_left_out_gets_a_warning():
    content = "from,to,size\na,b,2\nb,c,5\n"
    assert graph_in(content) == ([1, 2, 1], "")
    assert "--weight-column" in graph_in(content, strengths=True)[1]
    assert graph_in(content, strengths=True, weight_column="size") == ([2, 7, 5], "")
    assert graph_in(content, strengths=True, weight_column="none") == ([1, 2, 1], "")


def test_times_before_the_ends_are_no_candidate_for_the_weights():
    text = "".join(f"{28820 + 20 * k} v{k % 7} v{(k + 1 + k % 3) % 7}\n" for k in range(90))
    strengths, warning = graph_in(text, strengths=True)
    assert (sum(strengths), warning) == (180, "")


def test_counts_meet_the_strengths_so_no_degree_is_said_to_fall_short(cli):
    weights = f"degrees:{write('g.csv', FLOWS)}"
    assert "fall short" in cli(f"generate {weights} --strengths -q").err
    assert cli(f"generate {weights} --strengths --edge-weights count -q").err == ""
    with warnings.catch_warnings(action="error"):
        edgerain.Model(weights, strengths=True, edge_weights="count").sample()
