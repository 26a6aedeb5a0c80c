import json
import shutil

import pytest

from edgerain.formats.graphs.recognition import ends, layouts
from edgerain.formats.graphs.recognition.preview import Recognised
from support import read, write
from support.files import INPUTS
from support.replays import assert_replays_without_guessing

DRAW = "generate --multi --mean-degree 9 --seed 1"
NO_GRAPHS = ("lfs-pointer", "labels-", "one-community", "histogram", "-comma", "-cell", "-table")
GRAPHS = sorted(p.name for p in INPUTS.iterdir() if not any(word in p.name for word in NO_GRAPHS))


@pytest.fixture(autouse=True)
def _beside_the_files(_in_an_empty_folder):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)


@pytest.mark.slow
@pytest.mark.parametrize("name", GRAPHS)
def test_every_input_replays_without_a_guess(cli, name):
    words = f"generate degrees:{name} --multi"
    assert "format" in assert_replays_without_guessing(cli, words)["weights"]


@pytest.mark.parametrize(
    ("name", "module", "rule"),
    [
        ("contacts-time-first.csv", ends, lambda cells: ends.Ends((0, 1))),
        ("matrix-bare.txt", layouts, lambda preview: Recognised("")),
    ],
)
def test_a_changed_rule_changes_a_new_run_and_no_replay(cli, monkeypatch, name, module, rule):
    cli(f"{DRAW} degrees:{name} -o first.txt")
    monkeypatch.setattr(module, "_RULES", (rule,))
    cli(f"{DRAW} degrees:{name} -o new.txt")
    cli("replay first.txt.json -o again.txt")
    assert read("again.txt") == read("first.txt") != read("new.txt")
    cli("check first.txt --strict")


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path
    else:
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["weighted-edges.csv", "matrix-named.csv", "sif-own-word.sif"])
def test_a_damaged_record_gives_the_graph_or_a_message(cli, name):
    cli(f"{DRAW} degrees:{name} -o first.txt")
    original = read("first.txt.json")
    for *way, last in leaves(json.loads(original)["inputs"][0]["reading"]):
        for wrong in -1, 7, 10**8, 10**30, "x", "", None, [], True, 0.5:
            place = (manifest := json.loads(original))["inputs"][0]["reading"]
            for key in way:
                place = place[key]
            place[last] = wrong
            write("bad.json", json.dumps(manifest))
            result = cli("replay bad.json -o again.txt", status=None)
            is_same = result.status == 0 and read("again.txt") == read("first.txt")
            assert is_same or result.status in (1, 2), (way, last, wrong)
            assert "Traceback" not in result.err


def test_other_weights_for_check_are_not_read_by_the_record(cli):
    cli("generate degrees:contacts-time-first.csv -o g.txt")
    cli("check g.txt --weights degrees:edges.txt")
