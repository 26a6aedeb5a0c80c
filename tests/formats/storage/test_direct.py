import errno
import fcntl
import os
import resource
import signal
import zlib
from functools import partial

import numpy as np
import pytest

from edgerain.formats.storage import output as outputs
from edgerain.formats.storage.direct import file_system_of
from edgerain.formats.storage.output import Output
from edgerain.formats.storage.publishing import publish
from support import contents, failing, finish, process, read, shell, wait_for, write
from support.commands import written

DIRECT = {"EDGERAIN_DIRECT": "1"}
LONG = "gnp 1e7 4e-6 -o g.txt --threads 3"


def is_direct(descriptor, *_):
    return fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_DIRECT


@pytest.fixture
def direct(monkeypatch):
    """Even small files are written directly. Gives the offsets of those writes."""
    try:
        os.close(os.open(write("probe", ""), os.O_WRONLY | os.O_DIRECT))
    except OSError:
        pytest.skip("this file system takes no direct writes")
    os.unlink("probe")
    offsets, real = [], os.pwrite

    def pwrite(descriptor, data, offset):
        offsets.extend([offset] if is_direct(descriptor) else [])
        return real(descriptor, data, offset)

    monkeypatch.setenv("EDGERAIN_DIRECT", "1")
    monkeypatch.setattr(outputs, "_DIRECT_FROM", 1)
    monkeypatch.setattr(os, "pwrite", pwrite)
    return offsets


@pytest.mark.parametrize("refused", [False, True])
def test_chunks_of_any_size_are_written_and_summed_in_order(direct, monkeypatch, refused):
    if refused:
        monkeypatch.setattr(os, "pwrite", failing(errno.EINVAL, os.pwrite, is_direct))
    rng, sums = np.random.default_rng(0), []
    sizes = [7, 1, 5000, 0, 2**18, 4096, 5 * 2**20 + 1, *[900] * 700, *rng.integers(10**6, size=30)]
    chunks = [rng.bytes(size) for size in sizes]
    with Output("g") as output:
        with output.from_threads(3):
            for chunk in chunks:
                lent = np.frombuffer(chunk, np.uint8).copy()
                output.write(lent, lambda *found: sums.append(found))
                output.once_written(partial(lent.fill, 0))
        output.write(b"end")
        publish(output)
    whole, at = b"".join(chunks), 0
    assert read("g") == whole + b"end"
    assert os.stat("g").st_blocks * 512 < len(whole) + 2**20
    assert bool(direct) != refused
    for crc, size in sums:
        assert crc == zlib.crc32(whole[at : (at := at + size)])
    assert at == len(whole)


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["txt", "txt.gz", "parquet", "graph", "bgf", "npy", "e"])
def test_graphs_shards_and_merges_have_the_same_bytes(cli, direct, monkeypatch, ending):
    def made(setting):
        monkeypatch.setenv("EDGERAIN_DIRECT", setting)
        for shards in ("", "--shard 0-1/2"):
            direct.clear(), cli(f"gnp 1e5 2e-4 --threads 3 -o g.{ending} {shards}")
            assert bool(direct) == int(setting)
            yield contents()
        direct.clear(), cli(f"merge g.{ending}")
        assert bool(direct) == int(setting)
        yield contents()

    assert list(made("1")) == list(made("0"))


def test_little_more_than_the_file_is_allocated(direct):
    with Output("g") as output, output.from_threads(2):
        for _ in range(40):
            output.write(bytes(2**20))
            assert os.fstat(output._descriptor).st_blocks * 512 <= 1.125 * output.size + 2**21


@pytest.mark.parametrize("folder", ["/dev/shm", "/proc", "."])
def test_the_file_system_is_the_one_that_findmnt_names(folder):
    named = shell(f"findmnt -n -o FSTYPE -T {folder}").stdout.split()
    descriptor = os.open(folder, os.O_RDONLY)
    assert file_system_of(descriptor) == named[-1]
    os.close(descriptor)


def test_another_setting_is_refused(cli, monkeypatch):
    monkeypatch.setenv("EDGERAIN_DIRECT", "false")
    assert "must be 0 or 1" in cli("gnp 9 1", status=2).err


def test_a_disk_that_fills_keeps_the_earlier_file(cli, direct, monkeypatch):
    write("g.txt", "earlier")
    is_full = failing(errno.ENOSPC, os.pwrite, lambda _, data, offset: offset > 5e6)
    monkeypatch.setattr(os, "pwrite", is_full)
    assert "No space left" in cli("gnp 1e5 3e-4 --threads 3 -o g.txt", status=1).err
    assert (contents(), bool(direct)) == ({"g.txt": b"earlier"}, True)


@pytest.mark.slow
def test_a_file_size_limit_keeps_the_earlier_file():
    write("g.txt", "earlier")
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (50_000_001,) * 2)
    assert "File too large" in finish(process(LONG, DIRECT, preexec_fn=limit), 1)[1]
    assert contents() == {"g.txt": b"earlier"}


@pytest.mark.slow
@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_signal_keeps_the_earlier_file(number, status):
    write("g.txt", "earlier")
    started = process(LONG, DIRECT)
    wait_for(lambda: written(started.pid) > 10**8)
    started.send_signal(number)
    assert "Traceback" not in finish(started, status)[1]
    assert contents() == {"g.txt": b"earlier"}


@pytest.mark.parametrize("ending", ["txt", "parquet", "hif"])
def test_a_file_is_truncated_after_its_last_write(cli, direct, monkeypatch, ending):
    """XFS would keep for ever the space that it reserves for a write after the truncation."""
    calls = []

    def noting(name, real):
        def call(descriptor, *arguments):
            calls.append((os.fstat(descriptor).st_ino, name))
            return real(descriptor, *arguments)

        return call

    for name in ("write", "pwrite", "ftruncate", "fsync"):
        monkeypatch.setattr(os, name, noting(name, getattr(os, name)))
    cli(f"hypergraph constant:n=1e5,mean=9 --sizes 3 -o g.{ending}")
    status = os.stat(f"g.{ending}")
    assert direct
    assert [name for inode, name in calls if inode == status.st_ino][-2:] == ["ftruncate", "fsync"]
    assert status.st_blocks * 512 < status.st_size + 2**16
    cli(f"check g.{ending}")
