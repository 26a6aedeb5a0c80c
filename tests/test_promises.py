"""A seed keeps its graph, and what a release stored still opens."""

import json
import shutil

import pytest

import edgerain
from edgerain.core import STREAM_VERSION
from support import ROOT, read, write
from support.files import INPUTS

PINNED = json.loads((ROOT / "tests" / "stored" / "checksums.json").read_text())


@pytest.mark.parametrize("command", PINNED[str(STREAM_VERSION)])
def test_a_seeds_graph_never_changes(cli, command):
    """If this fails, either undo the change or raise STREAM_VERSION and pin its checksums."""
    found = cli(command, "--format", "null", "--json").json["checksum"]
    assert found == PINNED[str(STREAM_VERSION)][command]


@pytest.mark.parametrize("name", ["g.graph", "g.parquet", "h.hif.gz"])
def test_parts_and_manifests_that_were_stored_with_version_one_still_open(cli, name):
    shutil.copytree(ROOT / "tests" / "stored" / "1", ".", dirs_exist_ok=True)
    recorded = json.loads(read(f"whole-{name}.json"))["checksum"]
    assert cli("merge --json", name).json["checksum"] == recorded
    assert cli("replay --format null --json", f"whole-{name}.json").json["checksum"] == recorded
    for path in (name, f"whole-{name}"):
        assert all(each["passed"] for each in cli("check --json", path).json["findings"])


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests/stored/1/misread").iterdir()), ids=lambda p: p.name
)
def test_a_manifest_with_no_reading_version_reads_its_input_as_it_was_read(cli, path):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    recorded = json.loads(path.read_text())
    again = cli("replay -o g.txt --json", path).json
    assert (again["checksum"], "reading_version" in again) == (recorded["checksum"], False)
    assert cli("check g.txt --strict").status == 0
    now = cli("generate --mean-degree 9 --multi", recorded["job"]["weights"], status=None)
    assert now.out.encode() != read("g.txt")


STORED_READINGS = [
    pytest.param(version, manifest, id=f"{version} {words}")
    for version in (2, 3)
    for words, manifest in json.loads(read(ROOT / f"tests/stored/{version}/inputs.json")).items()
]


@pytest.mark.parametrize(("version", "manifest"), STORED_READINGS)
def test_a_stored_manifest_reads_its_input_as_its_version_did(cli, version, manifest):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    again = cli("replay -o g.txt --json", write("stored.json", json.dumps(manifest))).json
    assert (again["checksum"], again["reading_version"]) == (manifest["checksum"], version)


def test_a_stored_manifest_of_arrays_still_knows_them_by_their_hashes():
    shutil.copytree(ROOT / "tests/stored/1/arrays", ".", dirs_exist_ok=True)
    inputs = {"weights": [3, 2, 2, 1] * 5, "communities": sorted("abcde" * 4)}
    edgerain.replay("g.txt.json", "again.txt", **inputs)
    assert read("again.txt") == read("g.txt")
    assert edgerain.check("g.txt", strict=True, **inputs).passed
