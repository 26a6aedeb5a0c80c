import fcntl
import os
import resource
import select
import subprocess
import termios
import threading

import pytest

from edgerain.formats.storage.output import Output, absolute
from edgerain.formats.storage.publishing import publish
from support import EDGERAIN, finish, process, read, wait_for, write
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_an_unwritable_folder():
    ran = in_own_mount(
        "ro", "edgerain gnp 9 1 -o g.txt; echo $?; edgerain gnp 9 1 -o g.txt --shard 0/2; echo $?"
    )
    assert ran.stdout.split() == ["2", "2"]
    assert ran.stderr.count("Choose a place you can write to") == 2


@pytest.mark.slow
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


@pytest.mark.parametrize("named", [False, True])
def test_a_replaced_file_keeps_its_owner_and_is_never_more_open(monkeypatch, named):
    os.chmod(write("g.txt", "earlier"), 0o640)
    if os.geteuid() == 0:
        os.chown("g.txt", 1234, 4321)
    if named:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)

    def access():
        return {(s.st_mode, s.st_uid, s.st_gid) for s in map(os.stat, os.listdir())}

    before = access()
    with Output("g.txt") as output:
        output.write(b"later")
        assert (len(os.listdir()), access()) == (1 + named, before)
        publish(output)
    assert (read("g.txt"), access()) == (b"later", before)


def test_pipes_that_do_not_block(cli):
    (in_end, feeding), (read_options, out_end) = os.pipe(), os.pipe()
    os.set_blocking(in_end, False)
    os.set_blocking(out_end, False)
    started = process("generate - -q", stdin=in_end, stdout=out_end)
    os.close(in_end)
    for _ in range(2):  # the reader finds the pipe empty in between
        os.write(feeding, b"40\n" * 3000)
        wait_for(lambda: not unread(feeding) or started.poll() is not None)
    os.close(feeding)
    wait_for(lambda: not select.select([], [out_end], [], 0)[1] or started.poll() is not None)
    os.close(out_end)
    with open(read_options) as pipe:
        assert pipe.read() == cli("generate list:6000x40").out
    finish(started)


def unread(pipe):
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), "little")


def test_a_path_through_a_link_is_made_absolute_as_the_system_would():
    os.makedirs("a/b")
    os.symlink("a/b", "link")
    assert absolute("link/../x.txt") == os.path.realpath("a/x.txt")
    assert absolute("link/x.txt") == os.path.join(os.getcwd(), "link/x.txt")
