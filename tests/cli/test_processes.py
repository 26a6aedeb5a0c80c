"""Real processes: signals, full disks, closed pipes, caches and other CPUs."""

import contextlib
import os
import pty
import resource
import signal
import subprocess
import sys
import threading

import pytest

from support import EDGERAIN, finish, process, read, wait_for, write

ENDLESS = "gnp 1e7 4e-6 -o g.txt.gz"  # 200 million edges
MEDIUM = "gnp 1e6 1.6e-5"


def written(pid):
    with open(f"/proc/{pid}/io") as counts:
        return int(next(line for line in counts if line.startswith("wchar")).split()[1])


def catches_signals(pid):
    with open(f"/proc/{pid}/status") as status:
        return (
            int(next(line for line in status if line.startswith("SigCgt")).split()[1], 16) >> 14 & 1
        )


@pytest.mark.parametrize("moment", ["starting", "compiling", "writing"])
@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_the_earlier_output_and_nothing_else(
    number, status, moment, tmp_path_factory
):
    write("g.txt.gz", "earlier")
    cold = (
        {"NUMBA_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))} if moment == "compiling" else {}
    )
    started = process(ENDLESS, cold)
    wait_for(lambda: catches_signals(started.pid))
    if moment == "compiling":
        assert "Compiling" in started.stderr.readline()
    wait_for(lambda: moment != "writing" or written(started.pid) > 10**7)
    started.send_signal(number)
    assert "Traceback" not in finish(started, status)[1]
    assert (os.listdir(), read("g.txt.gz")) == (["g.txt.gz"], b"earlier")


def test_a_signal_clears_up_where_files_must_have_names():
    code = "import os; del os.O_TMPFILE; from edgerain.cli.main import main; main()"
    started = subprocess.Popen([sys.executable, "-c", code, *ENDLESS.split()])
    wait_for(os.listdir)
    started.terminate()
    assert (started.wait(), os.listdir()) == (143, [])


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


def test_two_copies_of_a_shard_do_no_harm(cli):
    for started in [process(f"{MEDIUM} -o g.parquet --shard 0-3/4") for _ in range(2)]:
        finish(started)
    cli("merge g.parquet")
    cli("check g.parquet")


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


def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    started = process(ENDLESS, {"TERM": "xterm", "COLUMNS": "100"}, stderr=theirs)
    shown = b""
    while b"0:00:" not in shown:
        shown += os.read(ours, 9999)
    started.terminate()
    started.wait()
    assert b"/s" in shown
    assert b"\x1b[?25h" in os.read(ours, 99999)  # the cursor is given back


@pytest.mark.parametrize(
    "words", ["--help", "generate --help", "check --help", "--version", "gnp 5 7"]
)
def test_help_does_not_import_numba(words):
    _, imports = process(words, {"PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    assert "typer" in imports
    assert "numba" not in imports


def test_shell_completion():
    asking = {
        "_EDGERAIN_COMPLETE": "complete_bash",
        "COMP_WORDS": "edgerain generate --mean",
        "COMP_CWORD": "2",
    }
    assert finish(process("", asking))[0].split() == ["--mean-degree"]


def test_processes_that_start_cold_share_a_cache_that_spares_the_next(tmp_path, scale):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    runs = [
        finish(each)
        for each in [process("gnp 50 0.1", cache) for _ in range(16 if scale > 1 else 2)]
    ]
    again = finish(process("gnp 50 0.1", cache))
    assert {out for out, _ in runs} == {again[0]}
    assert any("Compiling" in err for _, err in runs)
    assert "Compiling" not in again[1]


def test_shards_from_another_cpu_merge_to_the_same_bytes(cli, scale):
    from numpy._core._multiarray_umath import __cpu_dispatch__

    plain = {"NUMBA_CPU_NAME": "generic", "NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__)}
    weights = "lognormal:n=5e4,mean=12,sigma=1.5"
    commands = [f"generate {weights} --fit --model chung-lu --shuffle"]
    if scale > 1:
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
