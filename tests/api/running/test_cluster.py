import os
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from distributed import LocalCluster

import edgerain
from edgerain.cli.terminal.report import Reporter
from edgerain.running.merge import merge
from support import contents, finish, process, read, wait_for, write

GRAPH = "generate powerlaw:n=1e6,exponent=2.3,mean=16"
ON_LOOPBACK = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "dashboard_address": None,
    "worker_dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
}


def records():
    return [
        name for _, _, names in os.walk("g.txt.parts") for name in names if name.endswith(".json")
    ]


@pytest.mark.slow
def test_a_local_cluster_stays_on_loopback_and_outlives_a_killed_worker(cli):
    cli(f"{GRAPH} -o whole.txt")
    started = process(f"{GRAPH} -o g.txt --shards 500 --scheduler local --threads 2")
    wait_for(records)
    family = [psutil.Process(started.pid), *psutil.Process(started.pid).children(recursive=True)]
    listening = {
        c.laddr.ip for each in family for c in each.net_connections() if c.status == "LISTEN"
    }
    next(each for each in family if "spawn_main" in " ".join(each.cmdline())).kill()
    assert "Traceback" not in finish(started)[1]
    assert listening == {"127.0.0.1"}
    assert read("g.txt") == read("whole.txt")
    assert read("g.txt.json") == read("whole.txt.json")


@pytest.mark.slow
def test_after_a_signal_only_what_is_missing_is_done(cli, tmp_path_factory, monkeypatch):
    scratch = tmp_path_factory.mktemp("scratch")
    command = f"{GRAPH} -o g.txt --shards 300 --scheduler local"
    started = process(command, {"TMPDIR": str(scratch)})
    wait_for(records)
    workers = psutil.Process(started.pid).children(recursive=True)
    started.send_signal(signal.SIGTERM)
    finish(started, 143)
    wait_for(lambda: all(not each.is_running() or each.status() == "zombie" for each in workers))
    assert (os.listdir(), os.listdir(scratch)) == (["g.txt.parts"], [])
    done = f"g.txt.parts/{records()[0]}"
    os.link(done, "kept")
    untouched = []

    def look_and_merge(*arguments):
        untouched.append(os.path.samefile(done, "kept"))
        return merge(*arguments)

    monkeypatch.setattr("edgerain.running.cluster.merge", look_and_merge)
    cli(command)
    assert untouched == [True]
    cli("check g.txt")


@pytest.mark.slow
def test_a_scheduler_that_is_already_running(cli, monkeypatch):
    with LocalCluster(n_workers=1, threads_per_worker=2, **ON_LOOPBACK) as cluster:
        os.mkdir("elsewhere")
        monkeypatch.chdir("elsewhere")
        for weights in ("30\n" * 20_000, "31\n" * 20_000):
            write("w.txt", weights)
            cli("generate w.txt -o g.graph --shards 5 --scheduler", cluster.scheduler_address)
            assert read("g.graph").decode() == cli("generate w.txt --format metis").out


def test_what_keeps_a_cluster_from_starting_is_named(cli, monkeypatch):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setattr("edgerain.running.cluster._CONNECT_SECONDS", 0.3)
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        assert (
            "cannot reach"
            in cli("gnp 9 0.5 -o g.txt --shards 2 --scheduler", address, status=1).err
        )
    assert "-o FILE" in cli("gnp 9 0.5 --shards 2 --scheduler local", status=2).err
    assert "a folder" in cli("gnp 9 0.5 -o . --shards 2 --scheduler local", status=2).err
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert (
        "edgerain[cluster]" in cli("gnp 9 0.5 -o g.txt --shards 2 --scheduler local", status=2).err
    )
    assert os.listdir() == []


def test_workers_write_where_a_link_leads(cli):
    os.makedirs("a/b")
    os.symlink("a/b", "link")
    write("a/w.txt", "4\n5\n6\n")
    with LocalCluster(n_workers=1, processes=False, **ON_LOOPBACK) as cluster:
        command = "generate link/../w.txt -o link/../x.txt --shards 2 --scheduler"
        cli(command, cluster.scheduler_address)
    assert sorted(os.listdir("a")) == ["b", "w.txt", "x.txt", "x.txt.json"]
    cli("check a/x.txt --strict")


# As --lifetime does, but counted from the shard's start: on a busy machine a short lifetime can
# end while the worker is still starting, which leaves it half closed.
RETIRE_IN_MID_SHARD = """
def dask_setup(worker):
    log_event = worker.log_event

    def log_and_retire(topic, message):
        log_event(topic, message)
        if str(topic).startswith("edgerain"):
            worker.loop.add_callback(worker.loop.call_later, 0.5, worker.close_gracefully, True)

    worker.log_event = log_and_retire
"""


@pytest.mark.slow
def test_a_shard_that_outlasts_its_workers_stops_the_run(cli):
    one_worker = {"n_workers": 1, "threads_per_worker": 1, "preload": [RETIRE_IN_MID_SHARD]}
    with LocalCluster(**one_worker, **ON_LOOPBACK) as cluster:
        command = "gnp 1e8 1e-4 --format null --shards 1 --scheduler"
        assert "--lifetime" in cli(command, cluster.scheduler_address, status=1).err


def test_a_run_waits_for_the_workers_of_others_and_says_so(cli, monkeypatch):
    monkeypatch.setattr("edgerain.running.cluster._LOOK_SECONDS", 0.02)
    command = "gnp 9 0.5 -o g.txt --shards 2 --scheduler"
    notes = []
    with LocalCluster(n_workers=0, processes=False, **ON_LOOPBACK) as cluster:
        monkeypatch.setattr(
            Reporter, "note", lambda _, note: [notes.append(note), cluster.scale(1)]
        )
        cli(command, cluster.scheduler_address)
        assert notes[0] == f"Waiting for workers to join {cluster.scheduler_address}..."


@pytest.mark.slow
def test_a_run_whose_own_workers_are_gone_ends(cli, monkeypatch):
    monkeypatch.setattr("edgerain.running.cluster._LOOK_SECONDS", 0.02)
    monkeypatch.setattr("edgerain.jobs.request.usable_cpus", lambda: 0)
    refusal = cli("gnp 9 0.5 -o g.txt --shards 2 --scheduler local", status=1).err
    assert "every local worker has ended" in refusal


@pytest.mark.slow
def test_a_scheduler_that_lacks_edgerain_is_named(cli):
    code = (
        "import sys, time; sys.modules['edgerain'] = None; from distributed import LocalCluster\n"
        f"cluster = LocalCluster(n_workers=0, **{ON_LOOPBACK})\n"
        "print(cluster.scheduler_address, flush=True); time.sleep(99)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as bare:
        try:
            address = bare.stdout.readline().strip()
            refusal = cli("gnp 9 0.5 -o g.txt --shards 2 --scheduler", address, status=1).err
        finally:
            bare.kill()
    assert "not installed for the scheduler" in refusal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--exact --edges 3e5 --scramble --edge-weights uniform:0,1", "g.txt"),
        ("--communities 300 --mixing 0.3 --fit --copies 2 --edge-weights count", "g.e"),
    ],
)
def test_workers_count_and_draw_the_graph_of_one_machine(cli, options, name):
    command = f"generate powerlaw:n=3e4,exponent=2.5,mean=12,max=99 {options} -o {name}"
    cli(command)
    whole = contents()
    for path in whole:
        os.remove(path)
    finish(process(f"{command} --shards 5 --scheduler local"))
    assert contents() == whole


@pytest.mark.slow
def test_a_relative_input_gives_the_bytes_of_shards_that_are_run_by_hand(cli):
    command = "generate " + write("w.txt", "3\n" * 50)
    cli(command, "-o", "hand.parquet", "--shard", "0-1/2")
    cli("merge hand.parquet")
    with LocalCluster(n_workers=1, processes=False, **ON_LOOPBACK) as cluster:
        address = cluster.scheduler_address
        cli(f"{command} -o command.parquet --shards 2 --scheduler {address}")
        cli(f"replay hand.parquet -o replay.parquet --shards 2 --scheduler {address}")
        edgerain.Model("w.txt").write("python.parquet", shards=2, scheduler=address)
    for name in ("command", "replay", "python"):
        assert read(f"{name}.parquet") == read("hand.parquet")
        assert read(f"{name}.parquet.json") == read("hand.parquet.json")
