from itertools import product

import pytest

from edgerain.core.engine.thread_budget import Load, budget_threads


@pytest.mark.parametrize("entries", [0, 9, 2**17, 8e6, 8e7])
def test_the_threads_fit_their_memory_unless_one_thread_would_not(entries):
    flags = [False, True]
    for drawn, written, threads, memory in product(flags, flags, [1, 2, 4096], [2**28, 2**34]):
        thread_budget = budget_threads(Load(entries, 0, 24, drawn, written), threads, memory)
        assert 1 <= thread_budget.threads <= threads
        assert thread_budget.size <= memory or thread_budget.threads == 1
        assert min(thread_budget.stripes_per_item, thread_budget.chunks_ahead - 1) >= 1


def test_threads_are_kept_where_there_is_room():
    assert budget_threads(Load(8e6, 0, 24, True, True), 64, 2**36).threads == 64


def test_a_small_machine_uses_fewer_threads_and_draws_the_same(cli, monkeypatch):
    command = "gnp 1e6 1e-5 --threads 4096 --format csv"
    wanted = cli(command, "--threads", 1).out
    for module in ("core.machine", "core.models.drawing"):
        monkeypatch.setattr(f"edgerain.{module}.usable_memory", lambda: 2**28)
    assert cli(command).out == wanted
    assert int(cli(command, "--dry-run").out.split()[-1]) < 9
