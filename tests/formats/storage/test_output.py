import os
import resource
import subprocess
import threading

import pytest

from support import EDGERAIN, finish, process, read
from support.commands import MEDIUM


def in_own_mount(options, script):
    """Runs a script on a small file system that only it can see."""
    os.mkdir("disk")
    unshare, mount = ["unshare", "-rm", "sh", "-c"], f"mount -t tmpfs -o {options} none disk"
    if subprocess.run(["env", *unshare, mount], capture_output=True).returncode:
        pytest.skip("this system gives no private mounts")
    script = script.replace("edgerain", " ".join(EDGERAIN))
    return subprocess.run(
        [*unshare, f"{mount} && cd disk && {script}"], capture_output=True, text=True
    )


@pytest.mark.parametrize("ending", ["txt", "parquet"])
def test_a_file_size_limit(cli, ending):
    cli(f"gnp 9 0.5 -o g.{ending}")
    earlier = {name: read(name) for name in os.listdir()}
    started = process(
        f"{MEDIUM} -o g.{ending}",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**6,) * 2),
    )
    assert "File too large" in finish(started, 1)[1]
    assert {name: read(name) for name in os.listdir()} == earlier


def test_a_full_device():
    assert "No space left" in finish(process("gnp 1000 0.5 -o /dev/full"), 1)[1]


def test_a_disk_that_fills_during_the_run():
    ran = in_own_mount(
        "size=1m",
        "echo earlier >g.txt.gz; edgerain gnp 2e4 2e-3 -o g.txt.gz; echo $?; ls -A; cat g*",
    )
    assert ran.stdout.split() == ["1", "g.txt.gz", "earlier"]
    assert "No space left" in ran.stderr


def test_an_unwritable_folder():
    ran = in_own_mount(
        "ro", "edgerain gnp 9 1 -o g.txt; echo $?; edgerain gnp 9 1 -o g.txt --shard 0/2; echo $?"
    )
    assert ran.stdout.split() == ["2", "2"]
    assert ran.stderr.count("Choose a place you can write to") == 2


@pytest.mark.parametrize(
    "command", ["gnp 1e7 1e-3", "events list:3x9 --duration 1e30", "weights constant:n=1e12,mean=1"]
)
def test_a_closed_pipe_ends_the_run_quietly(command):
    started = process(command + " -q")
    assert started.stdout.readline()
    started.stdout.close()
    assert (started.wait(), started.stderr.read()) == (0, "")


def test_standard_input_and_a_named_pipe(cli):
    os.mkfifo("pipe")
    started = process("generate - -o pipe --format metis", stdin=subprocess.PIPE)
    threading.Thread(target=started.communicate, args=["4\n1\n6\n7\n2\n"]).start()
    assert read("pipe").decode() == cli("generate list:4,1,6,7,2 --format metis").out
    assert (started.wait(), os.listdir()) == (0, ["pipe"])
