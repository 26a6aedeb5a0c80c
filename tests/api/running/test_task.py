import os
import random

import numpy as np
import pytest

from edgerain.core.values.arrays import Scratch
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.jobs.job import Job
from edgerain.jobs.request import Request
from edgerain.running.task import Task
from support import read
from support.commands import HUB_POWER


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *(
            (f"generate {HUB_POWER}", ending)
            for ending in ("txt", "csv", "graph", "mtx", "npy", "bgf", "graph.gz", "txt.zst")
        ),
        ("generate list:5e5,5e5x1,9e6x0", "graph"),
        ("generate list:5e5,5e5x1,9e6x0", "bgf"),
        (f"generate {HUB_POWER} --shuffle --model chung-lu --directed", "txt"),
        (f"generate {HUB_POWER} --model grg --bipartite constant:n=1e4,mean=120", "graph"),
        (f"generate {HUB_POWER} --multi --times", "tsv"),
        (f"generate {HUB_POWER} --until 0.4", "graph"),
        (f"generate {HUB_POWER} --communities 40 --mixing 0.2", "graph"),
        (f"generate {HUB_POWER} --dimension 2", "graph"),
        (f"generate {HUB_POWER} --dimension 1", "txt"),
        (f"events {HUB_POWER} --lifetime exponential:1", "csv"),
        *(
            (f"hypergraph {HUB_POWER} --sizes 2:1,5:1", ending)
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


@pytest.mark.slow
@pytest.mark.parametrize("name", ["edgelist", "metis"])
def test_shards_are_balanced_with_hubs_first(name):
    request = Request(write_options=WriteOptions(name), threads=1, shard_count=8)
    task = Task(Job.of({"weights": "powerlaw:n=3e6,exponent=2.1,mean=16"}, request))
    scratch = Scratch()
    shards = [task.stripes_of(range(k, k + 1)) for k in range(8)]
    sizes = [
        sum(len(b) for stripe in s for b in task.drawing.sampler.batches(stripe, scratch))
        for s in shards
    ]
    assert max(sizes) < 1.1 * np.mean(sizes)


def test_shards_on_standard_output_add_up(cli):
    parts = [cli(f"generate {HUB_POWER} --shard {k}/3").out for k in range(3)]
    assert "".join(parts) == cli(f"generate {HUB_POWER}").out
    assert all(parts)
