from itertools import combinations, product

import pytest

from edgerain import InputError
from support import write
from support.files import T, graph_in
from support.replays import assert_replays_without_guessing

EDGES = ["ab", "ac", "bc", "cd"]


def table(header, row):
    return header + "\n" + "".join(row.format(*ends, k=k) + "\n" for k, ends in enumerate(EDGES))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("year,product,exporter,importer", "2020,p{k},{},{}"),
        ("start_time,end_time,send_col,receive_col", "{k}.5,{k}.5,{},{}"),
        ("duration,bike,start station,end station", "30{k},x{k},{},{}"),
        ("Reporter ISO,Reporter,Partner ISO,Partner", "{0},{0}land,{1},{1}land"),
    ],
)
def test_ends_are_found_by_their_roles(cli, header, row):
    content = table(header, row)
    assert graph_in(content, "g.csv") == (T, "")
    assert_replays_without_guessing(cli, "generate", "degrees:" + write("g.csv", content))


@pytest.mark.parametrize("header", ["x,y,start,end", "x,y,seller,buyer"])
def test_roles_do_not_overrule_columns_that_look_like_ends(header):
    assert graph_in(table(header, "{},{},{k},1{k}") + "a,b,10,1\n", "g.csv")[0] == T


def test_zeros_in_a_table_of_all_pairs_get_a_warning_under_any_heading():
    rows = "".join(f"{u},{v},{int(u + 1 == v)},0,2020\n" for u, v in combinations(range(6), 2))
    assert "is 0 for 10 edges" in graph_in("ego,alter,likes,helps,year\n" + rows, "g.csv")[1]


def test_zeros_in_a_sparse_list_may_be_kinds():
    rows = "".join(f"{u},{(u + step) % 20},{u % 2}\n" for u, step in product(range(20), (1, 2)))
    assert graph_in("ego,alter,layer\n" + rows, "g.csv") == ([4] * 20, "")


def test_a_table_of_edges_from_cytoscape_needs_columns_for_the_ends():
    header, row = "SUID,interaction,name,shared interaction", "7{k},pp,{0} (pp) {1},pp"
    with pytest.raises(InputError, match="SIF or GraphML"):
        graph_in(table(header, row), "g.csv")
    assert graph_in(table(header + ",source,target", row + ",{0},{1}"), "g.csv") == (T, "")
    assert "--column 5,6" in graph_in(table(header + ",tf,gene", row + ",{0},{1}"), "g.csv")[1]
