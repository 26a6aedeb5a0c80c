"""One seed, one graph: across threads, shards, formats, releases and replays."""

import json
import os
import random
import shutil

import duckdb
import numpy as np
import polars
import pyarrow.parquet
import pytest

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.request import Request
from edgerain.cli.running.task import Task
from edgerain.core import STREAM_VERSION
from edgerain.core.values.arrays import Scratch
from edgerain.formats.graphs.registry import Rendering
from support import ROOT, assert_near, read, write

POWER = "powerlaw:n=6e4,exponent=2.1,mean=20"
PINNED = json.loads((ROOT / "tests" / "cli" / "checksums.json").read_text())
PART = "g.txt.parts/part-0000{}-of-00004.txt"


@pytest.mark.parametrize("command", PINNED[str(STREAM_VERSION)])
def test_a_seeds_graph_never_changes(cli, command):
    """If this fails, either undo the change or raise STREAM_VERSION and pin its checksums."""
    found = cli(command, "--format", "null", "--json").json["checksum"]
    assert found == PINNED[str(STREAM_VERSION)][command]


def test_the_checksum_is_as_documented(cli):
    def mix(z):
        z = (z + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    total = sum(mix(mix(u) + v) for u, v in cli("gnp 40 0.3").rows) % 2**64
    assert cli("gnp 40 0.3 --first-id 1 -o g.graph --json").json["checksum"] == f"{total:016x}"


@pytest.mark.parametrize(
    ("command", "pairs"),
    [
        ("gnp 2000 0.005", 2e6),
        ("generate constant:n=2000,mean=10 --model grg", 2e6),
        ("generate constant:n=2000,mean=10 --model chung-lu --directed", 4e6),
        ("generate constant:n=2000,mean=10 --communities 5 --mixing 0.5", 2e6),
        ("hypergraph constant:n=2000,mean=10 --sizes 2", 2e6),
        ("events constant:n=2000,mean=10", 2e6),
    ],
)
def test_two_seeds_share_only_what_chance_gives(cli, command, pairs):
    one, two = ({row[:2] for row in cli(command, "--seed", seed).rows} for seed in (1, 2))
    assert_near(len(one & two), len(one) * len(two) / pairs, len(one) * len(two) / pairs)


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *(
            (f"generate {POWER}", ending)
            for ending in ("txt", "csv", "graph", "mtx", "npy", "bgf", "graph.gz", "txt.zst")
        ),
        ("generate list:5e5,5e5x1,9e6x0", "graph"),
        ("generate list:5e5,5e5x1,9e6x0", "bgf"),
        (f"generate {POWER} --shuffle --model chung-lu --directed", "txt"),
        (f"generate {POWER} --model grg --bipartite constant:n=1e4,mean=120", "graph"),
        (f"generate {POWER} --multi --times", "tsv"),
        (f"generate {POWER} --until 0.4", "graph"),
        (f"generate {POWER} --communities 40 --mixing 0.2", "graph"),
        (f"generate {POWER} --dimension 2", "graph"),
        (f"generate {POWER} --dimension 1", "txt"),
        (f"events {POWER} --lifetime exponential:1", "csv"),
        *(
            (f"hypergraph {POWER} --sizes 2:1,5:1", ending)
            for ending in ("txt", "hgr", "hif", "hif.gz")
        ),
        ("gnp 7 0.5", "graph"),
    ],
)
def test_threads_and_shards_give_the_same_bytes(cli, command, ending):
    whole = cli(command, "-o", f"whole.{ending}", "--threads", 1, "--json").json
    assert cli("check", f"whole.{ending}", "--json").json["ok"]
    assert (
        cli(command, "--format", "null", "--threads", 7, "--json").json["checksum"]
        == whole["checksum"]
    )
    for shards in (["0/1"], ["2/3", "0/3", "1/3"], ["40-63/64", "0-8/64", "9-39/64"]):
        for shard in shards:
            cli(
                command,
                "-o",
                f"g.{ending}",
                "--shard",
                shard,
                "--threads",
                random.Random(shard).choice([1, 2, 7]),
            )
        assert cli("merge", f"g.{ending}", "--json").json == whole
        assert read(f"g.{ending}") == read(f"whole.{ending}")
    assert len(os.listdir()) == 4


@pytest.mark.parametrize(
    "command", [f"generate {POWER}", f"events {POWER}", f"hypergraph {POWER} --sizes 3"]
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


@pytest.mark.parametrize("name", ["edgelist", "metis"])
def test_shards_are_balanced_with_hubs_first(name):
    request = Request(rendering=Rendering(name), threads=1, shard_count=8)
    task = Task(Job.of({"weights": "powerlaw:n=3e6,exponent=2.1,mean=16"}, request))
    scratch = Scratch()
    shards = [task.stripes_of(range(k, k + 1)) for k in range(8)]
    sizes = [
        sum(len(b) for stripe in s for b in task.sampler.batches(stripe, scratch)) for s in shards
    ]
    assert max(sizes) < 1.1 * np.mean(sizes)


def test_shards_on_standard_output_add_up(cli):
    parts = [cli(f"generate {POWER} --shard {k}/3").out for k in range(3)]
    assert "".join(parts) == cli(f"generate {POWER}").out
    assert all(parts)


def test_a_finished_shard_is_only_verified(cli):
    first = cli(f"generate {POWER} -o g.txt --shard 1/4 --json").json
    inode, content = os.stat(PART.format(1)).st_ino, read(PART.format(1))
    again = cli(f"generate {POWER} -o g.txt --shard 1/4 --json")
    assert ("Verified" in again.err, again.json, os.stat(PART.format(1)).st_ino) == (
        True,
        first,
        inode,
    )
    assert first["edges"] == content.count(b"\n")
    write(PART.format(1), content.replace(b"1", b"2", 1))
    assert "written again" in cli(f"generate {POWER} -o g.txt --shard 1/4").err
    assert read(PART.format(1)) == content


def test_missing_shards_are_named_for_sbatch(cli):
    for shard in ("1/12", "5-6/12", "11/12"):
        cli("gnp 100 0.5 -o g.txt --shard", shard)
    assert cli("merge g.txt", status=1).err.endswith(" --array=0,2-4,7-10\n")
    assert "no h.txt.parts" in cli("merge h.txt", status=2).err


def _edit_record(old, new):
    write(PART.format(2) + ".json", read(PART.format(2) + ".json").replace(old, new))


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
        ("edgerain.cli.running.task.STREAM_VERSION", 99, "stream_version"),
        ("edgerain.core.engine.blocks.STRIPE_EDGES", 999, "plan"),
    ],
)
def test_merge_refuses_another_versions_part(cli, monkeypatch, name, value, key):
    cli("gnp 1000 0.1 -o g.txt --shard 0-2/4")
    monkeypatch.setattr(name, value)
    cli("gnp 1000 0.1 -o g.txt --shard 3/4")
    assert f"differ in {key}" in cli("merge g.txt", status=1).err


@pytest.mark.parametrize(
    "command",
    [
        "generate w.csv --column b --second-column a --in-weights w.csv --edges 5",
        "gnp 50 0.2 --seed random --first-id 1",
        "generate w.csv --column a --communities c.txt --affinity k.txt --shuffle",
        "generate histogram:k.txt --dimension 3 --both-directions",
        "hypergraph list:9x4 --sizes s.txt",
        "events list:9x4 --ticks 10 --lifetime fixed:1",
        "gnp 50 0.2 --times --until 0.5",
    ],
)
def test_replay_from_another_folder(cli, monkeypatch, command):
    for name, content in {
        "w.csv": "a,b\n4,1\n1,5\n6,5\n3,2\n",
        "c.txt": "x\ny\nx\ny\n",
        "k.txt": "3 4\n4 9\n",
        "s.txt": "2\n3\n3\n",
    }.items():
        write(name, content)
    cli(command, "-o", "g.txt")
    os.mkdir("other")
    monkeypatch.chdir("other")
    cli("replay ../g.txt.json -o again.parquet")
    cli("replay again.parquet -o again.txt --shard 0-2/3")
    cli("merge again.txt")
    assert read("again.txt") == read("../g.txt") != b""


def test_replay_says_what_has_changed(cli):
    manifest = cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "g.txt", "--json").json
    shutil.move("w.txt", "moved.txt")
    assert "--weights" in cli("replay g.txt.json", status=2).err
    assert cli("replay g.txt.json --weights moved.txt").out.encode() == read("g.txt")
    assert "by its path" in cli("replay g.txt.json --weights list:4,5,6", status=2).err
    write("w.txt", "4\n5\n7\n")
    assert "w.txt has changed" in cli("replay g.txt.json", status=2).err
    for change, status, message in [
        ({"stream_version": 0}, 2, "stream_version 0"),
        ({"checksum": "0" * 16}, 1, "checksum"),
        ({"edges": "3"}, 2, "damaged"),
        ({"job": {**manifest["job"], "seed": "__import__('os')"}}, 2, "wrong type"),
        ({"job": {**manifest["job"], "output": "x"}}, 2, "unknown"),
    ]:
        write("m.json", json.dumps({**manifest, **change}))
        assert message in cli("replay m.json --weights moved.txt -o new.txt", status=status).err
        assert not os.path.exists("new.txt")


@pytest.mark.parametrize("name", ["g.graph", "g.parquet", "h.hif.gz"])
def test_parts_and_manifests_that_were_stored_with_version_one_still_open(cli, name):
    shutil.copytree(ROOT / "tests" / "stored" / "1", ".", dirs_exist_ok=True)
    recorded = json.loads(read(f"whole-{name}.json"))["checksum"]
    assert cli("merge --json", name).json["checksum"] == recorded
    assert cli("replay --format null --json", f"whole-{name}.json").json["checksum"] == recorded
    for path in (name, f"whole-{name}"):
        assert all(each["passed"] for each in cli("check --json", path).json["findings"])
