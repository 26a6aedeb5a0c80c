import os
import random

import pytest

from support import read, write
from support.commands import GRAPHS, HYPER, SMALL_POWER, failed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *((f"generate {SMALL_POWER}", each) for each in GRAPHS),
        *((f"hypergraph {SMALL_POWER} --sizes 3", each) for each in HYPER),
    ],
)
@pytest.mark.parametrize("cut", [3, 5000])
def test_a_truncated_file_fails(cli, command, ending, cut):
    cli(command, "-o", f"g.{ending}")
    os.truncate(f"g.{ending}", os.path.getsize(f"g.{ending}") - cut)
    assert failed(cli, f"check g.{ending}").keys() & {"form", "manifest"}


@pytest.mark.slow
@pytest.mark.parametrize("ending", [*GRAPHS, "hgr", "hif"])
def test_any_damage_is_a_verdict_and_no_crash(cli, ending, scale, monkeypatch):
    monkeypatch.setattr("edgerain.core.machine.usable_memory", lambda: 2**29)
    rng, path = random.Random(0), f"g.{ending}"
    cli("hypergraph list:9x3 --sizes 3" if ending[0] == "h" else "gnp 9 0.5", "-o", path)
    whole, statuses = read(path), set()
    for trial in range(30 * scale):
        at = rng.randrange(len(whole))
        write(path, whole[:at] + rng.choice([rng.randbytes(1), b"", b"9", b"\n"]) + whole[at + 1 :])
        if trial == 15 * scale:
            os.remove(path + ".json")
        statuses.add(cli("check -q", path, status=None).status)
    assert 1 in statuses


@pytest.mark.parametrize(
    "content", ["weight,source,target\n5,0,1\n7,1,2\n", "0.0e+00 1.0e+00\n1.0e+00 2.0e+00\n"]
)
def test_other_tools_columns_and_spellings(cli, content):
    assert cli("check --json", write("g.txt", content)).json["statistics"]["vertices"] == 3


@pytest.mark.parametrize("content", ["% bip\n1 1\n1 2\n", "from,to\na,b\nb,c\n"])
def test_named_ends_and_two_sets_of_ids(cli, content):
    assert cli("check --json", write("g.txt", content)).json["statistics"]["vertices"] == 3


@pytest.mark.parametrize("content", ["<html></html>", "0 1 2 3 4\n1 2\n2 3 4 5\n3 4 5\n"])
def test_what_cannot_be_judged_is_not_called_faulty(cli, content):
    assert "g.txt: it" in cli("check", write("g.txt", content), status=2).err


@pytest.mark.parametrize("content", ["", "# none\n", "src,dst\n"])
def test_a_foreign_file_may_have_no_edges(cli, content):
    assert cli("check --json", write("g.txt", content)).json["statistics"]["edges"] == 0


def test_a_damaged_first_edge_is_no_header(cli):
    assert "line 1" in failed(cli, "check " + write("g.txt", "0 x\n0 1\n1 2\n"))["form"]


def test_the_edge_under_a_line_of_counts_is_no_header(cli):
    verdict = cli("check --json", write("g.txt", "p tw 4 3\n1 2\n1 3\n3 4\n")).json
    assert verdict["statistics"]["edges"] == 3
