import os

import pytest

from support import write
from support.commands import SMALL_POWER, failed


def test_the_law_waits_for_a_moved_input(cli):
    cli("generate", write("w.txt", "3\n" * 50), "-o", "g.txt")
    os.rename("w.txt", "moved.txt")
    assert "not tested: the input for weights is no longer" in cli("check g.txt").out
    assert "degrees     ok" in cli("check g.txt --weights moved.txt").out


def test_options_change_only_their_part_of_a_manifests_law(cli):
    cli(f"generate {SMALL_POWER} --shuffle --until 0.5 -o g.txt")
    assert "until 0.5" in cli(f"check g.txt --weights {SMALL_POWER} --model nr").out
    assert failed(cli, f"check g.txt --weights {SMALL_POWER} --mean-degree 12")


def test_strict_fails_what_is_left_untested(cli):
    cli("generate", write("w.txt", "3\n" * 50), "-o", "g.txt")
    cli("check g.txt --strict")
    os.rename("w.txt", "moved.txt")
    assert cli("check g.txt --json").json["ok"]
    assert not cli("check g.txt --strict --json", status=1).json["ok"]
    assert "law  not tested" in cli("check g.txt --strict -q", status=1).err


@pytest.mark.parametrize("name", [lambda v: v + 1, lambda v: 7 * v + 100])
def test_a_graph_is_judged_by_its_own_degrees_whatever_its_ids(cli, name):
    rows = cli("generate constant:n=500,mean=9").rows
    write("theirs.txt", "".join(f"{name(u)} {name(v)}\n" for u, v in rows))
    verdict = cli("check theirs.txt --weights degrees:theirs.txt --fit --json").json
    assert verdict["statistics"]["vertices"] == len({v for row in rows for v in row})
