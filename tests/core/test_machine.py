import os

import pytest

from edgerain.core import machine


def use_cgroups(folder, monkeypatch, membership, files):
    for name, content in {**files, "membership": membership}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content)
    monkeypatch.setattr(machine, "_CGROUPS", folder)
    monkeypatch.setattr(machine, "_MEMBERSHIP", folder / "membership")


@pytest.mark.parametrize(
    ("membership", "files", "cpus"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000"}, 8),
        ("0::/a/b", {"a/b/cpu.max": "250000 100000"}, 3),
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "100000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 8),
        ("3:cpu:/j", {"cpu/j/cpu.cfs_quota_us": "200000", "cpu/j/cpu.cfs_period_us": "100000"}, 2),
        ("3:cpu:/j", {"cpu/j/cpu.cfs_quota_us": "-1", "cpu/j/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_threads_respect_affinity_and_quotas(tmp_path, monkeypatch, membership, files, cpus):
    use_cgroups(tmp_path, monkeypatch, membership, files)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert machine.usable_cpus() == cpus


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/a/b", {"a/b/memory.high": "5000", "a/b/memory.max": "max"}),
        ("0::/a/b", {"a/memory.high": "5000", "a/b/memory.high": "max", "a/b/memory.max": "9000"}),
        ("0::/a/b", {"a/b/memory.high": "9000", "a/memory.max": "5000"}),
        ("4:memory:/j", {"memory/j/memory.limit_in_bytes": "5000"}),
    ],
)
def test_memory_is_the_least_of_the_cgroups_limits(tmp_path, monkeypatch, membership, files):
    use_cgroups(tmp_path, monkeypatch, membership, files)
    assert machine.usable_memory.__wrapped__() == 5000
