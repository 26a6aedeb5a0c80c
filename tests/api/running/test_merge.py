import os
import shutil

import duckdb
import polars
import pyarrow.parquet
import pytest

from support import read, write
from support.commands import HUB_POWER, PART


def _edit_record(old, new):
    write(PART.format(2) + ".json", read(PART.format(2) + ".json").replace(old, new))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [f"generate {HUB_POWER}", f"events {HUB_POWER}", f"hypergraph {HUB_POWER} --sizes 3"]
)
def test_parquet_merges_and_makes_a_dataset(cli, command):
    cli(command, "-o", "whole.parquet")
    whole = polars.read_parquet("whole.parquet")
    for options in ([], ["--dataset"], ["--dataset"]):
        cli(command, "-o", "g.parquet", "--shard", "0-19/20")
        inode = os.stat("g.parquet.parts/part-00003-of-00020.parquet").st_ino
        cli("merge g.parquet", *options)
        assert polars.read_parquet("g.parquet").equals(whole)
        assert polars.from_arrow(pyarrow.parquet.read_table("g.parquet")).equals(whole)
        cli("check g.parquet")
    assert duckdb.sql("select * from 'g.parquet/*.parquet'").pl().equals(whole)
    assert os.stat("g.parquet/part-00003-of-00020.parquet").st_ino == inode
    assert len(os.listdir()) == 4
    os.remove("g.parquet/part-00003-of-00020.parquet")
    assert "19 parts of 20" in cli("check g.parquet", status=1).out


def test_missing_shards_are_named_for_sbatch(cli):
    for shard in ("1/12", "5-6/12", "11/12"):
        cli("gnp 100 0.5 -o g.txt --shard", shard)
    assert cli("merge g.txt", status=1).err.endswith(" --array=0,2-4,7-10\n")
    assert "no h.txt.parts" in cli("merge h.txt", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda cli: os.truncate(PART.format(2), 1000), "truncated"),
        (lambda cli: write(PART.format(2), read(PART.format(2)).replace(b"7", b"8", 1)), "altered"),
        (lambda cli: os.remove(PART.format(2)), "cannot be read"),
        (lambda cli: _edit_record(b'"edges": 1', b'"edges": 2'), "altered"),
        (lambda cli: _edit_record(b"{", b""), "cannot be read"),
        (lambda cli: cli("generate w.txt -o g.txt --shard 2/4 --seed 1"), "seed (1 and 0)"),
        (lambda cli: cli("generate v.txt -o g.txt --shard 2/4"), "input"),
        (lambda cli: cli("generate w.txt -o g.txt --shard 2/4 --multi"), "multi"),
        (lambda cli: cli("generate w.txt -o g.txt --shard 2/4 --first-id 1"), "first_id"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--dataset"]])
def test_merge_refuses_bad_parts_and_loses_nothing(cli, harm, message, options):
    write("w.txt", "24\n" * 50_000)
    write("v.txt", "24\n" * 49_999 + "25\n")
    write("g.txt", "earlier")
    cli("generate w.txt -o g.txt --shard 0-3/4")
    harm(cli)
    refusal = cli("merge g.txt", *options, status=1).err
    assert message in refusal
    assert refusal.endswith("--array=2\n")
    assert read("g.txt") == b"earlier"
    cli("generate w.txt -o g.txt --shard 2/4")
    cli("merge g.txt", *options)
    cli("check g.txt")
    assert "already whole" in cli("merge g.txt", *options).err


@pytest.mark.parametrize(
    ("name", "value", "key"),
    [
        ("edgerain.running.task.STREAM_VERSION", 99, "stream_version"),
        ("edgerain.core.engine.blocks.STRIPE_EDGES", 999, "plan"),
    ],
)
def test_merge_refuses_another_versions_part(cli, monkeypatch, name, value, key):
    cli("gnp 1000 0.1 -o g.txt --shard 0-2/4")
    monkeypatch.setattr(name, value)
    cli("gnp 1000 0.1 -o g.txt --shard 3/4")
    assert f"differ in {key}" in cli("merge g.txt", status=1).err


@pytest.mark.parametrize("options", ["", "--dataset"])
def test_merge_removes_only_what_shards_wrote(cli, options):
    cli("gnp 50 0.3 -o g.txt --shard 0-3/4")
    os.mkdir("g.txt.parts/logs")
    write("g.txt.parts/logs/0.log", "mine")
    write("g.txt.parts/notes.txt", "mine")
    shutil.copy(PART.format(0), PART.format(0).replace("4.txt", "4.bak"))
    for ending in ("", ".json"):
        shutil.copy(PART.format(1) + ending, PART.format(1).replace("4.txt", "4.old.txt") + ending)
    cli(f"merge g.txt {options}")
    assert sorted(name[-8:] for name in os.listdir("g.txt.parts")) == [
        ".old.txt",
        "0004.bak",
        "logs",
        "otes.txt",
        "txt.json",
    ]
    assert read("g.txt.parts/logs/0.log") == b"mine"
    cli("check g.txt --strict")
    assert "already whole" in cli("merge g.txt").err


@pytest.mark.parametrize("name", ["part-00000-of-00001.txt.bak", "part-00000-of-00009.avro"])
def test_a_dataset_replaces_no_file_that_only_looks_like_a_part(cli, name):
    for _ in range(2):
        cli("gnp 9 0.5 -o d.txt --shard 0/1")
        if not os.path.exists("d.txt"):
            cli("merge d.txt --dataset")
    write(f"d.txt/{name}", "mine")
    assert name in cli("merge d.txt --dataset", status=2).err


@pytest.mark.parametrize("ending", ["txt", "graph", "parquet"])
def test_with_no_parts_the_graph_must_agree_with_its_manifest(cli, ending):
    cli(f"gnp 50 0.3 -o g.{ending}")
    cli(f"gnp 50 0.3 -o other.{ending} --seed 1")
    assert "already whole" in cli(f"merge g.{ending}").err
    for content in (read(f"g.{ending}")[:-9], read(f"other.{ending}")):
        write(f"g.{ending}", content)
        assert "is not whole" in cli(f"merge g.{ending}", status=1).err
    assert "no manifest" in cli("merge", write("bare.txt", "0 1\n"), status=1).err


def test_no_hint_has_an_index_that_slurm_refuses(cli):
    cli("gnp 9 0.5 -o g.txt --shard 0/2004")
    assert cli("merge g.txt", status=1).err.endswith(" ARRAY=1-2003\n")


def test_a_long_name_leaves_nothing_behind(cli):
    name = "é" * 105 + ".txt"
    cli("gnp 9 0.5 --shard 0/1 -o", name)
    cli("merge", name)
    assert sorted(os.listdir()) == [name, f"{name}.json"]


def test_a_graph_that_is_already_one_file_is_not_passed_off_as_a_dataset(cli):
    shards = "gnp 50 0.3 -o d.parquet --shard 0-1/2"
    cli(shards)
    cli("merge d.parquet")
    whole = read("d.parquet")
    assert "Run the shards again" in cli("merge d.parquet --dataset", status=2).err
    assert read("d.parquet") == whole
    cli(shards)
    cli("merge d.parquet --dataset")
    assert len(os.listdir("d.parquet")) == 3
    assert "as a dataset folder" in cli("merge d.parquet").err
    cli("replay d.parquet -o one.parquet")
    assert polars.read_parquet("one.parquet").equals(polars.read_parquet("d.parquet"))
