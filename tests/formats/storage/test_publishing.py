import os

import pytest


@pytest.mark.parametrize(
    "command",
    [
        "weights list:1,2 -o h.csv",
        "weights list:1,2 -o link.csv",
        "gnp 5 1 --vertices h.csv",
        "gnp 5 1 -o link.csv",
    ],
)
def test_no_manifest_outlives_its_graph(cli, command):
    cli("gnp 9 0.5 -o h.csv")
    os.symlink("h.csv", "link.csv")
    cli(command)
    assert not os.path.exists("h.csv.json")


def test_a_linked_manifest_follows_its_graph(cli):
    os.mkdir("old")
    cli("gnp 30 0.3 -o old/g.txt")
    os.symlink("old/g.txt.json", "g.txt.json")
    cli("gnp 30 0.3 -o g.txt --seed 1")
    for ending in ("", ".json"):
        os.symlink(f"old/g.txt{ending}", f"both.txt{ending}")
    cli("check old/g.txt --strict")
    cli("gnp 30 0.3 -o both.txt --seed 2")
    for name in ("g.txt", "old/g.txt", "both.txt"):
        cli("check --strict", name)
