import csv

import duckdb
import pandas
import pyarrow.parquet
import pytest

from support import contents, read, write

ODD = ["São Paulo", 'say "hi"', "a,b", "x;=1", "tab\there", "two\nlines", "#1", " pad ", "007"]
FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@me", "'quoted"]
PLAIN = ["ann", "Zoë", "007", "@bob", "-5", "a,b", "c#", "李"] + [f"v{k}" for k in range(12)]


def table(names, path="w.parquet"):
    weights = [4.0 + k % 3 for k in range(len(names))]
    pyarrow.parquet.write_table(pyarrow.table({"name": names, "weight": weights}), path)
    return path


def named_rows(cli, command, ids=2):
    """The rows of the same command without --names, joined with its table of vertices."""
    rows = cli(command, "--vertices", "v.parquet").rows
    vertices = pandas.read_parquet("v.parquet")
    names = vertices["name"] + ("#" + vertices["copy"].astype(str) if "copy" in vertices else "")
    return [[*(names[k] for k in row[:ids]), *row[ids:]] for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "generate w.parquet",
        "generate w.parquet --shuffle --scramble --copies 3 --both-directions",
        "generate w.parquet --dimension 2 --edge-weights integer:1,9",
        "generate w.parquet --bipartite w.parquet --scramble",
        "generate w.parquet --communities 2 --mixing 0.5 --fit --copies 2",
        "events w.parquet --ticks 100 --lifetime fixed:1 --directed",
        "hypergraph w.parquet --sizes 2,4 --shuffle",
    ],
)
def test_names_stand_for_the_ids_and_change_no_checksum(cli, command):
    table(PLAIN)
    wanted = named_rows(cli, command, 4 if "hyper" in command else 2)
    assert cli(command, "--names").out == "".join(" ".join(map(str, r)) + "\n" for r in wanted)
    checksum = cli(command, "--format", "null", "--json").json["checksum"]
    for name in ["g.txt.gz", "g.parquet"] + ["g.csv"] * ("hyper" not in command):
        assert cli(command, "--names", "--json", "-o", name).json["checksum"] == checksum
        cli("check", name)
    rows = [list(row.values()) for row in pyarrow.parquet.read_table("g.parquet").to_pylist()]
    assert ([row[0] for row in rows] if "hyper" in command else rows) == wanted
    assert [list(row) for row in duckdb.sql("from 'g.parquet'").fetchall()] == rows


@pytest.mark.parametrize("copies", ["", "--copies 2"])
@pytest.mark.parametrize(("ending", "separator"), [("csv", ","), ("tsv", "\t")])
def test_any_name_comes_back_from_a_table_and_none_is_a_formula(cli, ending, separator, copies):
    command = f"generate {table(ODD + FORMULAS)} {copies}"
    cli(command, "--names", "-o", f"g.{ending}")
    with open(f"g.{ending}", newline="") as file:
        header, *rows = csv.reader(file, delimiter=separator)
    assert header == ["src", "dst"]
    assert not [cell for row in rows for cell in row if cell[0] in "=+-@"]
    assert [[cell.removeprefix("'") for cell in row] for row in rows] == named_rows(cli, command)
    assert b"x;=1" not in read(f"g.{ending}").replace(b'"x;=1', b"")
    cli("check", f"g.{ending}")
    assert "warning" not in cli("weights", f"degrees:g.{ending}").err


@pytest.mark.parametrize(
    ("name", "content", "ids"),
    [
        ("g.txt", "123456789012345 -7\n-7 30\n", {"123456789012345", "-7", "30"}),
        ("g.graph", "3 2\n2\n1 3\n2\n", {"1", "2", "3"}),
        ("g.txt", "# Nodes: 4 Edges: 2\n10 20\n20 30\n", {"10", "20", "30"}),
    ],
)
def test_a_networks_own_ids_come_back_as_numbers(cli, name, content, ids):
    made = cli(f"generate degrees:{write(name, content)} --mean-degree 99 --names --format csv")
    assert set(made.out.replace(",", " ").split()[2:]) == ids


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["a b", "c"], "-o g.txt", "'a b', which has a space in it. Write .csv"),
        (["#a", "c"], "-o g.txt", "would open a comment"),
        (["=A1", "c"], "-o g.txt", "would be a formula"),
        (["\x1b[2J", "c"], "-o g.csv", "control character. Write .parquet"),
        (["a", "a"], "-o g.parquet", "would merge the vertices that are called 'a'"),
        (["a", None], "-o g.csv", "place 2 of the input has none"),
        (["a", "c" * 5000], "-o g.csv", "longer than"),
        (["a", "c"], "-o g.graph", "metis cannot hold names"),
        (["a", "c"], "-o g.e", "graphalytics cannot hold names"),
        (["a", "c"], "-o g.txt --first-id 1", "takes no --first-id"),
    ],
)
def test_what_cannot_be_held_is_refused(cli, names, options, message):
    table(names)
    before = contents()
    assert message in cli(f"generate w.parquet --names {options}", status=2).err
    assert contents() == before


def test_a_twin_of_a_twin_has_the_same_names(cli):
    cli(f"generate {table(ODD + FORMULAS)} --mean-degree 99 --names -o g.csv")
    cli("generate degrees:g.csv --format null --vertices v.parquet")
    assert set(pandas.read_parquet("v.parquet")["name"]) == {*ODD, *FORMULAS}


def test_the_column_of_names_can_be_chosen(cli):
    command = "generate " + write("w.csv", "land,city,w\nUS,a,99\nUS,b,99\n")
    assert "--name-column" in cli(command, "--names", status=2).err
    cli(command, "--names", "--name-column", "city", "-o", "g.txt")
    assert read("g.txt").decode() == cli("replay g.txt").out == "a b\n"


def test_weights_with_no_names_are_refused(cli):
    assert "needs an input that has ids" in cli("generate list:3,4 --names", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_names_go_through_shards_seeds_and_replay(cli, ending):
    command = f"generate {table(PLAIN)} --copies 9000 --scramble --names"
    cli(command, "--seeds", "0-1", "-o", f"{{seed}}.{ending}")
    for shard in range(3):
        cli(command, "--seed", 1, "--shard", f"{shard}/3", "-o", f"g.{ending}")
    cli("merge", f"g.{ending}"), cli("replay", f"g.{ending}", "-o", f"again.{ending}")
    assert "already whole" in cli("merge", f"g.{ending}").err
    one, merged, again = (
        duckdb.sql(f"from '{name}.{ending}'").fetchall() for name in ("1", "g", "again")
    )
    assert one == merged == again


def test_check_finds_a_changed_name_and_says_when_it_lacks_the_names(cli):
    cli(f"generate {table(PLAIN)} --names -o g.txt")
    whole = read("g.txt")
    write("g.txt", whole.replace(b"ann", b"anne", 1))
    assert "'anne' is not the name of a vertex" in cli("check g.txt", status=1).out
    write("g.txt", whole.replace(b"ann", b"v11", 1))
    assert "checksum" in cli("check g.txt", status=1).out
    table(PLAIN[::-1])
    assert "only its inputs tell" in cli("check g.txt", status=2).err
