import threading

import pytest

from edgerain.core.engine.pipeline import run_stripes, run_stripes_with_release
from edgerain.core.engine.thread_budget import ThreadBudget


def produce(stripe, work, take_space):
    for number in range(stripe % 7):
        (chunk := take_space().take("chunk", 2))[:] = stripe, number
        if stripe == 500:
            raise MemoryError
        yield chunk


@pytest.mark.parametrize(
    "thread_budget",
    [
        ThreadBudget(1),
        ThreadBudget(2),
        ThreadBudget(3, stripes_per_item=4),
        ThreadBudget(9, chunks_ahead=5),
    ],
)
def test_chunks_come_in_order_and_last_until_they_are_released(thread_budget):
    wanted = [[stripe, number] for stripe in range(3, 400) for number in range(stripe % 7)]
    assert [
        chunk.tolist() for chunk in run_stripes(range(3, 400), produce, thread_budget)
    ] == wanted
    kept = list(run_stripes_with_release(range(3, 400), produce, thread_budget))
    assert [chunk.tolist() for chunk, _ in kept] == wanted


def test_a_failure_reaches_the_reader_and_ends_the_threads():
    before = threading.active_count()
    with pytest.raises(MemoryError):
        list(run_stripes(range(10**30), produce, ThreadBudget(3, stripes_per_item=4)))
    assert threading.active_count() == before


def test_threads_wait_for_a_slow_reader():
    spaces = {id(chunk.base) for chunk in run_stripes(range(400), produce, ThreadBudget(3))}
    assert len(spaces) <= (3 + 3) * 2 + 1
