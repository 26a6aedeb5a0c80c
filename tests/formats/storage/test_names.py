import errno
import os

import pytest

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
