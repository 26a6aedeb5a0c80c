import json
import os

import pytest

from edgerain.core.models.graph import model
from support import contents, read, shell, write
from support.calls import CALLS, write_inputs


@pytest.mark.slow
@pytest.mark.parametrize("words", CALLS)
def test_each_file_has_the_bytes_of_a_run_with_its_seed(cli, words):
    write_inputs()
    cli(words, "--seeds", "7,0-1", "-o", "g-{seed}.parquet", "--vertices", "v-{seed:02}.csv")
    for seed in (0, 1, 7):
        cli(words, "--seed", seed, "-o", "one.parquet", "--vertices", "one.csv")
        assert read(f"g-{seed}.parquet") == read("one.parquet")
        assert read(f"g-{seed}.parquet.json") == read("one.parquet.json")
        assert read(f"v-0{seed}.csv") == read("one.csv")


def test_it_fits_and_plans_once_and_says_things_once(cli, monkeypatch):
    calls = []
    for name in ("fit_degrees", "make_plan"):
        real = getattr(model, name)
        monkeypatch.setattr(model, name, lambda *a, real=real: calls.append(real) or real(*a))
    made = cli("generate list:20x3,9 --fit --seeds 1-5 -o {seed}.txt --vertices v.csv --json")
    assert len(calls) == 2
    assert [json.loads(line)["seed"] for line in made.out.splitlines()] == [1, 2, 3, 4, 5]
    assert made.err.count("Wrote") == 1
    assert len(os.listdir()) == 11
    said = cli("generate list:90,9x1 --communities 2 --mixing 0 --seeds 0-9 --format null").err
    assert said.count("warning") == 1


def test_standard_input_is_read_once(cli):
    assert not shell("yes 3 | head -9 >w; edgerain generate - --seeds 1-2 -o g{seed} <w").returncode
    assert read("g2").decode() == cli("generate list:9x3 --seed 2").out


def test_each_seed_has_its_shards(cli):
    for shard in ("0/2", "1/2"):
        cli("gnm 1e5 3e5 --seeds 1-2 -o g{seed}.txt --shard", shard)
    cli("merge g2.txt")
    assert read("g2.txt").decode() == cli("gnm 1e5 3e5 --seed 2").out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--seeds 0-3", "{seed} in the output's name"),
        ("--seeds 0-3 --seed 1 -o g{seed}", "Give one of them"),
        ("--seeds 3-1 -o g{seed}", "the last must be from 3"),
        ("--seeds 1,,2 -o g{seed}", "must look like"),
        ("--seeds 0-1e9 -o g{seed}", "at most"),
        ("--seeds 0-3 -o w{seed}.txt", "both an input and the graph"),
        ("--seeds 0-3 -o run{seed}/g.txt", "run1/g.txt. Create its folder"),
        ("--seeds 0-3 -o g{seed} --shuffle --vertices v.csv", "Put {seed} in the name of --vert"),
        ("--seeds 1-9999 -o g{seed} --multi --edges 1e9", "and the other seeds would take"),
    ],
)
def test_nothing_is_written_unless_every_seed_can_be(cli, options, message):
    write("w2.txt", "3\n" * 9), os.mkdir("run0")
    before = contents()
    assert message in cli(f"generate w2.txt {options}", status=2).err
    assert contents() == before


def test_a_dry_run_counts_all_seeds(cli):
    assert "for 100 seeds" in cli("gnp 99 0.5 --seeds 1-100 --dry-run").out
    assert not os.listdir()


def test_the_name_of_a_single_graph_is_taken_as_it_stands(cli):
    assert "Only --seeds fills in" in cli("gnp 9 1 --seed 3 -o {seed}.txt --no-manifest").err
    assert os.listdir() == ["{seed}.txt"]


@pytest.mark.parametrize(
    ("folder", "options"),
    [
        ("t1.txt", "-o t{seed}.txt"),
        ("t1.txt", "-o t{seed}.txt --shards 2 --scheduler local"),
        ("t1.txt.json", "-o t{seed}.txt"),
        ("t1.v", "-o t{seed}.e"),
        ("v1.csv", "-o t{seed}.txt --vertices v{seed}.csv"),
        ("v1.csv", "-o t{seed}.txt --vertices v{seed}.csv --shard 0/2"),
    ],
)
def test_a_folder_in_a_later_seeds_place_stops_the_run_at_once(cli, folder, options):
    os.mkdir(folder)
    assert folder in cli(f"gnp 9 0.5 --seeds 0-2 {options}", status=2).err
    assert os.listdir() == [folder]


@pytest.mark.parametrize(
    ("obstacle", "options", "message"),
    [
        (lambda: write("t1.parts", ""), "--shard 0/2", "not a folder"),
        (lambda: os.symlink("missing/t", "t1"), "", "Create its folder"),
        (lambda: os.symlink("t1", "t1"), "", "symbolic links"),
    ],
)
def test_so_does_any_other_obstacle(cli, obstacle, options, message):
    obstacle()
    before = os.listdir()
    assert message in cli(f"gnp 9 0.5 --seeds 0-2 -o t{{seed}} {options}", status=2).err
    assert os.listdir() == before


def test_so_does_a_folder_that_the_user_may_not_write(cli, monkeypatch):
    os.mkdir("0"), os.mkdir("1")
    real = os.access  # Root may write anywhere, so the refusal is simulated.
    monkeypatch.setattr(os, "access", lambda path, mode: path[-2:] != "/1" and real(path, mode))
    assert "1/g: Permission denied" in cli("gnp 9 0.5 --seeds 0-1 -o {seed}/g", status=2).err
    assert not contents()


def test_shards_may_be_written_again_for_datasets(cli):
    for _ in range(2):
        cli("gnp 9 0.5 --seeds 0-1 -o d{seed}.txt --shard 0/1")
        cli("merge d1.txt --dataset")
    assert sorted(os.listdir("d1.txt")) == ["_SUCCESS", "part-00000-of-00001.txt"]
