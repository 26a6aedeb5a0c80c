"""Worker threads that turn stripes into chunks, and hand the chunks to one reader in order.

A stripe is a numbered piece of the graph that can be drawn by itself, and a chunk is some of its
output, such as encoded bytes. The reader is the thread that consumes the chunks. A worker takes one
work item at a time, which is one or more consecutive stripes. It waits when it is too far ahead of
the reader, so the memory in use stays bounded.
"""

import atexit
import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import Generic, TypeAlias, TypeVar

from edgerain.core.engine.thread_budget import WORK_ITEMS_AHEAD, ThreadBudget
from edgerain.core.values.arrays import Scratch

Chunk = TypeVar("Chunk")

# A producer is called as `produce(stripe, work, take_space)`, and yields the stripe's chunks.
# `work` is the thread's work space. Before each chunk, the producer must call `take_space()` once,
# which returns the buffers in which that chunk may be stored.
Producer = Callable[[int, Scratch, Callable[[], Scratch]], Iterator[Chunk]]
Release: TypeAlias = Callable[[], None]  # lets a chunk's buffers be used again

# Stripes are combined into work items only while each thread still gets this many items. Otherwise
# one thread would be busy with the last item while the others had nothing to do.
_FEWEST_ITEMS_PER_THREAD = 16


def run_stripes(
    stripes: range, produce: Producer[Chunk], thread_budget: ThreadBudget
) -> Generator[Chunk, None, None]:
    """Call `produce` on each number in `stripes`, in threads, and yield all its results in order.

    A stripe is a piece of the graph, and `produce` yields its output in chunks. A chunk is valid
    only until the next is requested, because its buffers are then reused. An error in a thread is
    raised here. Closing the generator stops the threads.
    """
    with closing(run_stripes_with_release(stripes, produce, thread_budget)) as chunks:
        for chunk, release in chunks:
            yield chunk
            release()


def run_stripes_with_release(
    stripes: range, produce: Producer[Chunk], thread_budget: ThreadBudget
) -> Generator[tuple[Chunk, Release], None, None]:
    """Call `produce` on each number in `stripes`, in threads; yield `(chunk, release)` in order.

    A stripe is a piece of the graph, and `produce` yields its output in chunks. A chunk stays valid
    until any thread calls its `release`, which frees its buffers for reuse. Closing the generator
    stops the threads.
    """
    # The buffers that were released last are reused first, as the CPU may still have them cached.
    spare: list[Scratch] = []

    def fill(
        stripe: int, work: Scratch, wait: Callable[[], None] = lambda: None
    ) -> Iterator[tuple[Chunk, Release]]:
        taken: list[Scratch] = []

        def take_space() -> Scratch:
            wait()
            try:
                taken.append(spare.pop())
            except IndexError:
                taken.append(Scratch())
            return taken[-1]

        for chunk in produce(stripe, work, take_space):
            yield chunk, partial(spare.append, taken.pop())

    if thread_budget.threads == 1 or not stripes[1:]:
        work = Scratch()
        for stripe in stripes:
            yield from fill(stripe, work)
    else:
        yield from _Workers(fill, len(stripes[: thread_budget.threads])).run(stripes, thread_budget)


def read_ahead(items: Iterator[Chunk]) -> Iterator[Chunk]:
    """Yield the same items, making each in another thread while the one before it is in use.

    No item may be None.
    """
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


class _Stopped(Exception):
    """The exception that makes a worker thread abandon its work once no more output is wanted."""


class _WorkItem(Generic[Chunk]):
    """A task for one thread, and the queue that takes its results, or chunks, to their consumer.

    `stripes` numbers the pieces of the graph to draw. At most `ahead` chunks for each of them may
    be unread at one time.
    """

    def __init__(self, stripes: range, ahead: int) -> None:
        self.stripes = stripes
        self.made: list[Chunk] = []  # the chunks that are finished but not yet sent
        # A message is an error, or else some chunks and whether more will follow.
        self.messages: queue.SimpleQueue[tuple[list[Chunk], bool] | BaseException] = (
            queue.SimpleQueue()
        )
        # This queue serves as a fast semaphore, with a token for each chunk that may be made.
        self.room: queue.SimpleQueue[None] = queue.SimpleQueue()
        for _ in range(ahead * len(stripes)):
            self.room.put(None)

    def send(self, more: bool) -> None:
        """Queue the finished results for the consuming thread, and say whether more will follow."""
        made, self.made = self.made, []
        self.messages.put((made, more))


class _Workers(Generic[Chunk]):
    """A pool of daemon threads that call `fill` on each stripe, a numbered piece of the graph.

    `fill(stripe, work_space, wait)` yields the stripe's output in chunks, and calls `wait` before
    it makes each. This is not a `ThreadPoolExecutor`, whose threads would keep Python from exiting
    if the consumer stopped early.
    """

    def __init__(
        self, fill: Callable[[int, Scratch, Callable[[], None]], Iterator[Chunk]], threads: int
    ) -> None:
        self._fill, self._stopping = fill, False
        self._queued: queue.SimpleQueue[_WorkItem[Chunk] | None] = queue.SimpleQueue()
        self._unread: deque[_WorkItem[Chunk]] = deque()
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(threads)]

    def run(self, stripes: range, thread_budget: ThreadBudget) -> Iterator[Chunk]:
        """Start the threads, share `stripes` out among them, and yield the results in order."""
        fewest = _FEWEST_ITEMS_PER_THREAD * thread_budget.threads
        per_item = len(stripes[: thread_budget.stripes_per_item * fewest]) // fewest or 1
        atexit.register(self._end)
        try:
            for thread in self._threads:
                thread.start()
            for first in stripes[::per_item]:
                item_stripes = range(first, min(first + per_item, stripes.stop))
                self._unread.append(_WorkItem(item_stripes, thread_budget.chunks_ahead))
                self._queued.put(self._unread[-1])
                if len(self._unread) > len(self._threads) + WORK_ITEMS_AHEAD:
                    yield from self._drain()
            while self._unread:
                yield from self._drain()
        finally:
            self._end()
            atexit.unregister(self._end)

    def _drain(self) -> Iterator[Chunk]:
        """Yield the results of the oldest unread task as they come, or raise its thread's error."""
        work_item, more = self._unread[0], True
        while more:
            if isinstance(message := work_item.messages.get(), BaseException):
                raise message
            chunks, more = message
            for chunk in chunks:
                yield chunk
                work_item.room.put(None)
        self._unread.popleft()

    def _end(self) -> None:
        """Tell each thread to stop before its next result, and wait until all have ended."""
        self._stopping = True
        for work_item in self._unread:
            work_item.room.put(None)
        for _ in self._threads:
            self._queued.put(None)
        for thread in self._threads:
            if thread.is_alive() and thread is not threading.current_thread():
                thread.join()

    def _work(self) -> None:
        """Carry out one queued task after another in this thread, until the pool is stopped."""
        work = Scratch()
        while (work_item := self._queued.get()) and not self._stopping:
            try:
                wait = partial(self._wait, work_item)
                for stripe in work_item.stripes:
                    for chunk in self._fill(stripe, work, wait):
                        work_item.made.append(chunk)
                work_item.send(more=False)
            except BaseException as error:
                work_item.messages.put(error)

    def _wait(self, work_item: _WorkItem[Chunk]) -> None:
        """Block until so few of this task's results are unread that the thread may make another.

        The finished results are sent first, if there are `len(work_item.stripes)` of them or more.
        """
        if len(work_item.made) >= len(work_item.stripes):
            work_item.send(more=True)
        work_item.room.get()
        if self._stopping:
            raise _Stopped
