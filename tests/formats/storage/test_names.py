import errno
import fcntl
import os

import pytest

from edgerain.formats.storage.names import sync_path
from support import contents, failing


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("earlier", [True, False])
@pytest.mark.parametrize("more", ["", "--no-manifest"])
def test_a_failed_last_rename_undoes_the_others(cli, monkeypatch, links, earlier, more):
    if earlier:
        cli("gnp 9 0.5 -o g.txt --vertices v.csv")
    before = contents()
    at_graph = failing(errno.EIO, os.replace, lambda _, target: target.endswith("g.txt"))
    monkeypatch.setattr(os, "replace", at_graph)
    monkeypatch.setattr(os, "link", failing(errno.EPERM, os.link, lambda *_: not links))
    cli(f"gnp 12 0.5 -o g.txt --vertices v.csv {more}", status=1)
    assert contents() == before


def test_a_dataset_that_cannot_take_its_name_leaves_the_earlier_one(cli, monkeypatch):
    cli("gnp 9 0.5 -o d.txt --shard 0/1")
    cli("merge d.txt --dataset")
    cli("gnp 12 0.5 -o d.txt --shard 0/1")
    before = contents()
    at_folder = failing(errno.EIO, os.replace, lambda source, _: os.path.isdir(source))
    monkeypatch.setattr(os, "replace", at_folder)
    cli("merge d.txt --dataset", status=1)
    assert contents() == before


@pytest.mark.parametrize(("call", "error"), [("link", errno.EPERM), ("fsync", errno.EINVAL)])
def test_a_file_system_that_lacks_a_call_costs_no_work(cli, monkeypatch, call, error):
    monkeypatch.setattr(os, call, failing(error, getattr(os, call)))
    cli("gnp 300 0.5 -o g.graph")
    cli("gnp 300 0.5 -o d.txt --shard 0-1/2")
    cli("merge d.txt --dataset")
    cli("check g.graph --strict")
    cli("check d.txt --strict")
    assert len(os.listdir()) == 4


@pytest.mark.parametrize("options", ["", "--dataset"])
def test_parts_stay_until_the_merged_name_is_on_disk(cli, monkeypatch, options):
    cli("gnp 9 0.5 -o g.txt --shard 0/1")

    def is_the_folder(descriptor):
        return os.path.samestat(os.fstat(descriptor), os.stat("."))

    monkeypatch.setattr(os, "fsync", failing(errno.EIO, os.fsync, is_the_folder))
    cli(f"merge g.txt {options}", status=1)
    assert len(os.listdir("g.txt.parts")) == 2


@pytest.fixture
def as_on_macos(monkeypatch):
    """The system has F_FULLFSYNC. Gives the list of the calls that flush a file."""
    calls = []
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda _, command: calls.append(command))
    monkeypatch.setattr(os, "fsync", lambda _: calls.append("fsync"))
    return calls


def test_macos_flushes_the_drive_for_the_graph_the_manifest_and_the_folder(cli, as_on_macos):
    cli("gnp 9 0.5 -o g.txt")
    assert as_on_macos == [51, 51, 51]


@pytest.mark.parametrize("error", [errno.ENOTSUP, errno.ENOTTY, errno.EINVAL])
def test_fsync_is_used_where_the_drive_cannot_be_flushed(as_on_macos, monkeypatch, error):
    monkeypatch.setattr(fcntl, "fcntl", failing(error, None))
    sync_path(".")
    assert as_on_macos == ["fsync"]


def test_a_drive_that_fails_to_flush_fails_the_run(cli, as_on_macos, monkeypatch):
    monkeypatch.setattr(fcntl, "fcntl", failing(errno.EIO, None))
    assert "Input/output error" in cli("gnp 9 0.5 -o g.txt", status=1).err
    assert not contents()
