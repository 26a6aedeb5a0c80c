import contextlib
import os
import signal

import pytest

from support import finish, process, read, wait_for, write
from support.commands import HUB_POWER, MEDIUM, PART, written


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_killed_shards_and_merges_can_be_run_again(cli, number):
    cli(f"{MEDIUM} -o whole.graph")
    for command in (f"{MEDIUM} -o g.graph --shard 0-7/8", "merge g.graph"):
        for share in (0.05, 0.3, 0.6):
            started, enough = process(command), share * os.path.getsize("whole.graph")
            with contextlib.suppress(OSError):
                wait_for(
                    lambda s=started, size=enough: s.poll() is not None or written(s.pid) > size
                )
            started.send_signal(number)
            started.communicate()
            assert not os.path.exists("g.graph") or read("g.graph") == read("whole.graph")
        cli(command)
    assert read("g.graph") == read("whole.graph")
    assert sorted(os.listdir()) == ["g.graph", "g.graph.json", "whole.graph", "whole.graph.json"]


@pytest.mark.slow
def test_two_copies_of_a_shard_do_no_harm(cli):
    for started in [process(f"{MEDIUM} -o g.parquet --shard 0-3/4") for _ in range(2)]:
        finish(started)
    cli("merge g.parquet")
    cli("check g.parquet")


@pytest.mark.slow
def test_shards_from_another_cpu_merge_to_the_same_bytes(cli, scale):
    from numpy._core._multiarray_umath import __cpu_dispatch__

    plain = {"NUMBA_CPU_NAME": "generic", "NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__)}
    weights = "lognormal:n=5e4,mean=12,sigma=1.5"
    commands = [f"generate {weights} --fit --model chung-lu --shuffle"]
    if scale > 1:
        sizes = "--communities powerlaw:exponent=1.5,min=20,max=5000 --mixing 0.2"
        commands += [f"generate {weights} {sizes} {more}" for more in ("--fit", "--copies 2")]
        commands += [
            f"generate {weights} --edges 4e5 {more}"
            for more in ("--times", "--dimension 2", "--communities 9 --mixing 0.1")
        ]
        commands += [f"events {weights}", f"hypergraph {weights} --sizes 2:1,5:1 --edges 3e5"]
    for command in commands:
        cli(command, "-o", "whole.txt")
        for theirs, ours in [("0/3", "1-2/3"), ("32-63/64", "0-31/64")]:
            finish(process(f"{command} -o g.txt --shard {theirs}", plain))
            cli(command, "-o", "g.txt", "--shard", ours)
            cli("merge g.txt")
            assert read("g.txt") == read("whole.txt")


def test_a_finished_shard_is_only_verified(cli):
    first = cli(f"generate {HUB_POWER} -o g.txt --shard 1/4 --json").json
    inode, content = os.stat(PART.format(1)).st_ino, read(PART.format(1))
    again = cli(f"generate {HUB_POWER} -o g.txt --shard 1/4 --json")
    assert ("Verified" in again.err, again.json, os.stat(PART.format(1)).st_ino) == (
        True,
        first,
        inode,
    )
    assert first["edges"] == content.count(b"\n")
    write(PART.format(1), content.replace(b"1", b"2", 1))
    assert "written again" in cli(f"generate {HUB_POWER} -o g.txt --shard 1/4").err
    assert read(PART.format(1)) == content
