import json
import os
import random
from collections import Counter

import pytest

from support import contents, read, shell, write


def test_outputs_that_would_clash(cli):
    assert "standard output" in cli("gnp 5 0.5 --json", status=2).err
    assert "an input" in cli("generate", write("w.txt", "1\n2\n"), "-o", "w.txt", status=2).err
    assert "Create its folder" in cli("gnp 5 0.5 -o no/g.txt", status=2).err
    assert read("w.txt") == b"1\n2\n"


@pytest.mark.parametrize("foreign", ['{"name": "mine"}', "[1]", "not json", '{"program": "other"}'])
@pytest.mark.parametrize("more", ["", "--shard 0/1", "--dry-run"])
def test_a_foreign_file_in_the_manifests_place_survives(cli, foreign, more):
    write("a.txt.json", foreign)
    assert "--no-manifest" in cli(f"gnp 9 0.5 -o a.txt {more}", status=2).err
    cli("gnp 9 0.5 -o a.txt --no-manifest")
    cli("check a.txt")
    cli("weights list:1,2 -o a.txt")
    assert read("a.txt.json") == foreign.encode()


def test_a_merge_spares_a_foreign_file_that_came_after_the_shards(cli):
    cli("gnp 9 0.5 -o a.txt --shard 0/1")
    write("a.txt.json", "{}")
    before = contents()
    for options in ("", "--dataset"):
        assert "not a manifest" in cli(f"merge a.txt {options}", status=2).err
    assert contents() == before


@pytest.mark.parametrize("harm", [lambda text: text, lambda text: text[:60], lambda text: b""])
def test_our_own_manifest_is_replaced_even_if_damaged(cli, harm):
    cli("gnp 9 0.5 -o a.txt")
    write("a.txt.json", harm(read("a.txt.json")))
    cli("gnp 9 0.5 -o a.txt --seed 4")
    assert json.loads(read("a.txt.json"))["seed"] == 4


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(
    ("target", "command"),
    [
        ("w.txt", "generate w.txt -o same.txt"),
        ("w.txt", "generate w.txt -o g.txt --vertices same.txt"),
        ("w.txt", "weights w.txt -o same.txt"),
        ("w.txt", "replay b.txt.json -o same.txt"),
        ("w.txt", "check b.txt --plot same.png"),
        ("b.txt", "check b.txt --plot same.png"),
        ("b.txt", "replay b.txt --vertices same.txt --format null"),
        ("b.txt", "replay b.txt.json --vertices same.txt --format null"),
        ("b.txt.json", "replay b.txt.json -o same.txt"),
        ("b.txt.json", "generate degrees:b.txt -o same.txt"),
    ],
)
def test_no_link_hides_an_input(cli, link, target, command):
    cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "b.txt")
    link(target, "same.txt")
    link(target, "same.png")
    before = contents()
    assert "would be both" in cli(command, status=2).err
    assert contents() == before


def test_a_replay_spares_its_graph_and_its_manifest(cli):
    cli("gnp 30 0.3 -o b.txt")
    before = contents()
    assert "is replayed" in cli("replay b.txt --vertices b.txt --format null", status=2).err
    for command in ("replay b.txt -o b.txt", "replay b.txt.json -o b.txt --no-manifest"):
        cli(command)
    assert contents() == before


@pytest.mark.slow
def test_no_descriptor_hides_an_input():
    write("w.txt", "4\n5\n6\n")
    for words in ("- -o w.txt < w.txt", "/dev/stdin -o w.txt < w.txt", "w.txt >> w.txt"):
        ran = shell(f"edgerain generate {words}")
        assert (ran.returncode, read("w.txt")) == (2, b"4\n5\n6\n")
        assert "would be both" in ran.stderr
    assert shell("edgerain generate - -o g.txt --json < w.txt > g.txt.json").returncode == 0


def test_a_dataset_is_an_input_part_by_part(cli):
    cli("gnp 30 0.4 -o d.txt --shard 0/1")
    cli("merge d.txt --dataset")
    command = "generate degrees:d.txt -o d.txt/part-00000-of-00001.txt"
    assert "an input" in cli(command, status=2).err


PLACES = [
    "w.txt",
    "b.txt",
    "b.txt.json",
    "hard.txt",
    "soft.txt",
    "./w.txt",
    "up/../w.txt",
    "new.txt",
]
PLACES += ["mine.txt", "dangling.txt", "missing/g.txt", "-", "/dev/null", "pipe", "here/w.txt"]
FORMS = [
    ("generate w.txt -o {} --vertices {}", "w.txt"),
    ("generate w.txt -o {} --vertices {} --shard 0/1", "w.txt"),
    ("generate degrees:b.txt --no-manifest -o {} --vertices {}", "b.txt b.txt.json"),
    ("generate list:3x2 --communities w.txt --mixing 0 --format csv -o {} --vertices {}", "w.txt"),
    ("replay b.txt -o {} --vertices {}", "w.txt b.txt b.txt.json"),
    ("weights soft.txt --in-weights hard.txt -o {}", "w.txt"),
]


@pytest.mark.slow
def test_no_pair_of_paths_changes_an_input_or_a_foreign_file(cli, tmp_path, monkeypatch, scale):
    rng, statuses = random.Random(0), Counter()
    for trial in range(250 * scale):
        (tmp_path / str(trial) / "deep" / "er").mkdir(parents=True)
        monkeypatch.chdir(tmp_path / str(trial))
        cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "b.txt")
        write("mine.txt.json", "{}")
        os.link("w.txt", "hard.txt")
        os.mkfifo("pipe")
        for target, name in [
            ("w.txt", "soft.txt"),
            ("new.txt", "dangling.txt"),
            ("deep/er", "up"),
            (".", "here"),
        ]:
            os.symlink(target, name)
        (form, inputs), places = rng.choice(FORMS), rng.choices(PLACES, k=2)
        guarded = {name: read(name) for name in [*inputs.split(), "mine.txt.json"]}
        command, reader = form.format(*places), os.open("pipe", os.O_RDWR)
        status = cli(command, status=None).status
        os.close(reader)
        statuses[status] += 1
        assert {name: read(name) for name in guarded} == guarded, command
        if not status and "--shard" not in form:
            assert all(os.path.exists(p) for p in places[: form.count("{}")] if p != "-"), command
    assert statuses.keys() == {0, 2}


@pytest.mark.slow
def test_a_replay_may_restore_its_graph_but_not_through_a_link(cli):
    cli("gnp 30 0.3 -o g.txt")
    before = contents()
    assert shell("edgerain replay g.txt.json > g.txt").returncode == 0
    assert shell("edgerain replay g.txt.json >> g.txt").returncode == 2
    os.symlink("g.txt", "link.csv")
    cli("replay g.txt -o link.csv", status=2)
    os.remove("link.csv")
    assert contents() == before
    os.link("g.txt", "copy.txt")
    cli("replay g.txt.json -o copy.txt --first-id 1")
    cli("check g.txt --strict")
