import os
import threading

import pytest

from support import read, shell, wait_for

GRAPH = "generate constant:n=5e4,mean=2"  # Both outputs are larger than a pipe's buffer.


@pytest.mark.slow
@pytest.mark.parametrize(
    "reader",
    [
        "cat v > v.out; cat g > g.out",
        "cat g > g.out & cat v > v.out; wait",
        "exec 3< g 4< v; cat <&4 > v.out; cat <&3 > g.out",
        "exec 4< v 3< g; cat <&4 > v.out; cat <&3 > g.out",
    ],
)
def test_two_named_pipes_can_be_read_with_the_table_first(cli, reader):
    cli(f"{GRAPH} -o graph --vertices table")
    os.mkfifo("g"), os.mkfifo("v")
    ran = shell(
        f"timeout 100 edgerain {GRAPH} -o g --vertices v & timeout 100 bash -c '{reader}'; wait $!"
    )
    assert ran.returncode == 0
    assert "v is written first" in ran.stderr
    assert (read("g.out"), read("v.out")) == (read("graph"), read("table"))


def test_a_run_that_fails_leaves_no_thread_waiting_for_a_reader(cli):
    os.mkfifo("g")
    before = set(threading.enumerate())
    assert "missing.txt" in cli("generate missing.txt -o g --vertices -", status=2).err
    wait_for(lambda: set(threading.enumerate()) <= before)
