"""`check`, `merge` and `replay` from Python, also for graphs that were drawn from arrays."""

import json
import os

import networkx as nx
import numpy as np
import pytest

import edgerain
from support import contents, read, write
from support.calls import LABELS, LARGE, SMALL, WEIGHTS, keywords_of, model_of, write_inputs

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


def arrays_of(words):
    return {k: v for k, v in keywords_of(words).items() if isinstance(v, np.ndarray | list)}


def findings_of(verdict):
    return [(each.test, each.passed) for each in verdict.findings]


@pytest.mark.slow
@pytest.mark.parametrize("words", SMALL)
def test_a_graph_from_arrays_is_replayed_and_checked_with_them(words):
    manifest = model_of(words).write("g.txt", seed=2)
    assert {each["option"] for each in manifest["inputs"]} == arrays_of(words).keys()
    assert all(each["path"] is None for each in manifest["inputs"])
    assert edgerain.replay("g.txt.json", "again.txt", **arrays_of(words)) == manifest
    assert read("again.txt") == read("g.txt")
    assert edgerain.check("g.txt", strict=True, **arrays_of(words)).passed


def test_the_command_takes_those_arrays_as_files(cli):
    write_inputs()
    edgerain.Model(WEIGHTS, communities=LABELS, mixing=0.2).write("g.txt")
    assert "was in memory" in cli("replay g.txt.json -o again.txt", status=2).err
    cli("replay g.txt.json --weights w.npy --weights l.txt -o again.txt")
    assert read("again.txt") == read("g.txt")
    cli("check g.txt --strict --weights w.npy --weights l.txt")


def test_other_values_are_refused(cli):
    edgerain.Model(WEIGHTS).write("g.txt")
    other = WEIGHTS.copy()
    other[3] += 1e-9
    np.save("other.npy", other)
    before = contents()
    with pytest.raises(edgerain.InputError, match="Give the same values with `weights`"):
        edgerain.replay("g.txt.json", "again.txt")
    for call in (edgerain.replay, edgerain.check):
        with pytest.raises(edgerain.InputError, match="not those that the graph was drawn from"):
            call("g.txt", weights=other)
    for words in ("replay g.txt.json -o again.txt", "check g.txt"):
        assert (
            "not those that the graph was drawn from"
            in cli(words, "--weights", "other.npy", status=2).err
        )
    assert contents() == before


def test_without_its_arrays_a_graph_is_checked_in_part_and_the_verdict_says_so():
    edgerain.Model(WEIGHTS).write("g.txt")
    verdict = edgerain.check("g.txt")
    assert findings_of(verdict) == [("form", True), ("manifest", True), ("law", None)]
    assert "`weights`" in verdict.findings[-1].detail
    assert verdict.passed
    assert not edgerain.check("g.txt", strict=True).passed


def test_named_twins_of_a_graph_in_memory_are_checked_and_replayed_with_it():
    families = nx.florentine_families_graph()
    edgerain.Model(families, fit=True).write("g.csv", names=True)
    assert edgerain.check("g.csv", weights=families, strict=True).passed
    edgerain.replay("g.csv", "again.csv", weights=families)
    assert b"Medici" in read("again.csv") == read("g.csv")


def test_a_verdict_has_the_commands_findings(cli):
    cli(f"generate {LARGE} -o g.txt")
    write("g.txt", read("g.txt") + b"59998 59999\n")
    expected, verdict = cli("check g.txt --json", status=1).json, edgerain.check("g.txt")
    assert not verdict.passed
    assert verdict.to_dict() == expected


def test_a_graph_of_another_program_is_judged_by_the_law_that_is_given():
    nx.write_edgelist(nx.gnp_random_graph(1000, 0.02, seed=1), "theirs.txt", data=False)
    assert edgerain.check("theirs.txt", weights=[20] * 1000, model="chung-lu", strict=True).passed
    assert not edgerain.check("theirs.txt", weights=[24] * 1000, model="chung-lu").passed


def test_replay_takes_the_manifest_that_write_returned_and_needs_no_output():
    manifest = edgerain.Model(LARGE).write("g.txt", no_manifest=True)
    assert edgerain.replay(manifest)["checksum"] == manifest["checksum"]
    assert list(contents()) == ["g.txt"]
    with pytest.raises(edgerain.RunError, match="checksum"):
        edgerain.replay({**manifest, "checksum": "0" * 16}, "again.txt")
    with pytest.raises(edgerain.InputError):
        edgerain.replay({"job": 3})
    assert list(contents()) == ["g.txt"]


def test_merge_names_the_missing_shard_and_then_joins_them():
    model = edgerain.Model(np.tile(WEIGHTS, 1000))
    for index in (0, 2):
        model.write("g.parquet", shard=(index, 3))
    with pytest.raises(edgerain.RunError, match="1") as caught:
        edgerain.merge("g.parquet")
    assert "--" not in str(caught.value)
    model.write("g.parquet", shard=(1, 3))
    manifest = edgerain.merge("g.parquet", dataset=True)
    assert os.path.isdir("g.parquet")
    assert manifest == json.loads(read("g.parquet.json"))
    assert manifest["checksum"] == model.sample().checksum


def test_shards_of_different_arrays_do_not_merge():
    edgerain.Model(WEIGHTS).write("g.txt", shard=(0, 2))
    with pytest.raises(edgerain.EdgerainError):  # noqa: PT012
        edgerain.Model(WEIGHTS[::-1]).write("g.txt", shard=(1, 2))
        edgerain.merge("g.txt")
    assert not os.path.exists("g.txt")


def test_a_shortfall_has_its_own_class_of_warning_in_a_replay_too():
    with pytest.warns(edgerain.ShortfallWarning):
        manifest = edgerain.Model("list:90,1,1").write("g.txt")
    with pytest.warns(edgerain.ShortfallWarning, match="Give `fit=True`"):
        edgerain.replay(manifest)
