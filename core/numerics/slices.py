"""Passes over all weights, shared among threads in slices that have no bearing on any result."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")

SLICE_ITEMS = 2**18  # which the CPU's cache holds from one step of a pass to the next
_FEWEST_SHARED = 4
# Not an argument, which every sum over the weights would have to hand down.
_threads = ContextVar("threads", default=1)


@contextlib.contextmanager
def using_threads(threads: int) -> Iterator[None]:
    token = _threads.set(threads)
    try:
        yield
    finally:
        _threads.reset(token)


def by_slices(size: int, work: Callable[[slice], Result]) -> list[Result]:
    """What each slice of range(size) gives, in order. There is at least one."""
    firsts = range(0, size or 1, SLICE_ITEMS)
    return by_parts([slice(first, first + SLICE_ITEMS) for first in firsts], work)


def by_parts(parts: Sequence[slice], work: Callable[[slice], Result]) -> list[Result]:
    if (threads := _threads.get()) == 1 or len(parts) < _FEWEST_SHARED:
        return list(map(work, parts))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(work, parts))
    finally:
        pool.shutdown(cancel_futures=True)
