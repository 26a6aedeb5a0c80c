"""Loops over long arrays, cut into slices that several threads work on at once.

No result depends on the length of the slices or on the number of threads.
"""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")

SLICE_ITEMS = 2**18  # few enough to stay in the CPU's cache from one step of a pass to the next
_FEWEST_SHARED = 4  # with fewer slices than this, no threads are started
# As an argument, the number of threads would have to pass through every sum over the weights.
_threads = ContextVar("threads", default=1)


@contextlib.contextmanager
def using_threads(threads: int) -> Iterator[None]:
    """Let `by_slices` and `by_parts` use this many threads within the `with` block."""
    token = _threads.set(threads)
    try:
        yield
    finally:
        _threads.reset(token)


def by_slices(size: int, work: Callable[[slice], Result]) -> list[Result]:
    """Cut range(size) into slices, call `work` on each, and return the results in order.

    There is always at least one slice, even if `size` is 0. The last may reach beyond `size`.
    """
    firsts = range(0, size or 1, SLICE_ITEMS)
    return by_parts([slice(first, first + SLICE_ITEMS) for first in firsts], work)


def by_parts(parts: Sequence[slice], work: Callable[[slice], Result]) -> list[Result]:
    """Call `work` on each of the given slices, and return the results in order.

    The calls run in as many threads as `using_threads` allows, which by default is one.
    """
    if (threads := _threads.get()) == 1 or len(parts) < _FEWEST_SHARED:
        return list(map(work, parts))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(work, parts))
    finally:
        pool.shutdown(cancel_futures=True)
