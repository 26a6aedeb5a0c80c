import os
import pty
import re

import pytest

from support import write


@pytest.mark.parametrize("name", ["-1.txt", "-1", "-inf.txt", "-.5.txt"])
def test_a_name_may_look_like_a_negative_number(cli, name):
    cli("gnp 9 0.5 --format edgelist -o", name)
    assert sorted(os.listdir()) == [name, f"{name}.json"]
    cli("check -q", name)
    assert "from 0 to 1" in cli("gnp 9 --multi -0.3", status=2).err


def test_control_characters_never_reach_the_terminal(cli):
    name = "a\x1b[2J\x07\r\n\x9b\u202eb"
    write("w.csv", f'name,"{name}"\nx,-\x1b\n')
    results = [
        cli("gnp 9 0.5 -o", f"{name}.txt"),
        cli("check", f"{name}.txt"),
        cli("generate --dry-run", f"degrees:{name}.txt", "-o", f"{name}/g.txt"),
        cli("generate", name, status=2),
        cli("generate w.csv", status=2),
        cli("gnp 9 0.5", f"--{name}", status=2),
        cli("gnp 9", name, status=2),
    ]
    for said in (result.out + result.err for result in results):
        assert "\\x1b" in said
        assert all(line.isprintable() and line[:4] != "\\x9b" for line in said.split("\n"))


def test_a_name_in_a_table_is_escaped_on_a_terminal_alone(cli):
    write("w.csv", "name,weight\na\x1b[2Jb,1\nc,2\n")
    ours, theirs = pty.openpty()
    cli("generate w.csv --format null --vertices", os.ttyname(theirs))
    assert b"a\\x1b[2Jb" in os.read(ours, 999)
    assert "a\x1b[2Jb" in cli("generate w.csv --format null --vertices -").out


def test_one_edge_is_one_edge(cli):
    cli("gnp 2 1 -o g.txt")
    said = (
        cli("check g.txt").out
        + cli("weights degrees:g.txt").err
        + cli("weights list:1 -o w.txt").err
    )
    assert said.count("1 edge") == 3
    assert not re.search(r"\b1 (edges|vertices|classes)", said)
