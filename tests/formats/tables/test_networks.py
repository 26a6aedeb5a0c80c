"""A network that is given without `degrees:` gets a hint, and a table of weights gets none."""

import pytest

from support import write
from support.files import T, load


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.txt", "oak elm\noak ash\nelm ash\nash yew\n"),
        ("g.txt", "oak elm ash\nelm ash\nash yew\nyew\n"),
        ("g.txt", "oak elm {}\noak #ash {}\nelm #ash {}\n#ash yew {}\n"),
        ("g.csv", "Source,Target\noak,elm\noak,ash\nelm,ash\nash,yew\n"),
        ("g.txt", "1 2\n1 3\n2 3\n3 4\n"),
        ("g.txt", "graph { a -- b; a -- c; b -- c; c -- d }\n"),
        ("g.txt", "*Vertices 4\n*Edges\n1 2\n1 3\n2 3\n3 4\n"),
        ("g.graph", "4 4\n2 3\n1 3\n1 2 4\n3\n"),
    ],
)
def test_the_error_names_degrees(cli, name, content):
    write(name, content)
    assert "degrees:" in cli(f"weights {name}", status=2).err
    assert cli(f"weights degrees:{name}").rows == [(degree,) for degree in T]


@pytest.mark.parametrize(
    ("spec", "content"),
    [
        ("g.txt", "oak elm 2\noak ash 1\nelm ash 5\nash yew 1\n"),
        ("g.txt", "oak,pp,elm,2\noak,pp,ash,1\nelm,pd,ash,5\nash,pp,yew,1\n"),
        ("g.txt", "from,to,flow\noak,elm,2\nash,yew,1\n"),
        ("histogram:g.txt", "# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t3\n"),
    ],
)
def test_a_network_that_passes_for_weights_gets_a_warning(cli, spec, content):
    write("g.txt", content)
    assert "give degrees:g.txt" in cli(f"weights {spec}").err
    column = len(content.splitlines()[-1].replace(",", " ").split())  # the last one
    assert "degrees:" not in cli(f"weights {spec} --column {column}").err


@pytest.mark.parametrize(
    "content",
    [
        "name,parent,size\noak,elm,2\nelm,ash,1\nash,yew,5\nfir,yew,1\n",
        "city,state,size\nNew York,New York,8\nAurora,Ohio,1\nAurora,Utah,2\nOgden,Utah,1\n",
        "before,after,size\nlow,low,1\nlow,high,2\nhigh,low,3\nhigh,high,1\nlow,mid,2\n",
    ],
)
def test_tables_of_vertices_get_no_warning(content):
    assert not load(content).warnings


def test_a_list_of_names_is_not_called_a_network(cli):
    write("names.txt", "Ann Lee\nBob Ray\nEve Fox\n")
    assert "degrees:" not in cli("weights names.txt", status=2).err
