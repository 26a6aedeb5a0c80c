"""Running stripes in worker threads, and handing their chunks over in order."""

import atexit
import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import Generic, TypeAlias, TypeVar

from edgerain.core.engine.thread_budget import ORDERS_AHEAD, ThreadBudget
from edgerain.core.values.arrays import Scratch

Chunk = TypeVar("Chunk")

# Makes a stripe's chunks. It has work space, and must ask for space for each chunk to live in.
Producer = Callable[[int, Scratch, Callable[[], Scratch]], Iterator[Chunk]]
GiveBack: TypeAlias = Callable[[], None]

_ORDERS_A_THREAD = 16  # at least, before stripes go together; or the last would keep one busy alone


def run_stripes(
    stripes: range, produce: Producer[Chunk], thread_budget: ThreadBudget
) -> Generator[Chunk, None, None]:
    """Every chunk in order, each valid until the next. Closing this stops the threads."""
    with closing(lend_stripes(stripes, produce, thread_budget)) as chunks:
        for chunk, give_back in chunks:
            yield chunk
            give_back()


def lend_stripes(
    stripes: range, produce: Producer[Chunk], thread_budget: ThreadBudget
) -> Generator[tuple[Chunk, GiveBack], None, None]:
    """As `run_stripes`, but each chunk is valid until some thread gives it back."""
    spare: list[Scratch] = []  # last in, first out: the warmest is used again

    def fill(
        stripe: int, work: Scratch, wait: Callable[[], None] = lambda: None
    ) -> Iterator[tuple[Chunk, GiveBack]]:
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
    """The same items, each made in another thread while the one before is in use."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


class _Stopped(Exception):
    pass


class _Channel(Generic[Chunk]):
    """An order of some stripes, and their chunks on the way out: a few, and whether more follow."""

    def __init__(self, stripes: range, ahead: int) -> None:
        self.stripes = stripes
        self.made: list[Chunk] = []  # and not yet sent
        self.items: queue.SimpleQueue[tuple[list[Chunk], bool] | BaseException] = (
            queue.SimpleQueue()
        )
        self.room: queue.SimpleQueue[None] = queue.SimpleQueue()  # a semaphore that is fast
        for _ in range(ahead * len(stripes)):
            self.room.put(None)

    def send(self, more: bool) -> None:
        made, self.made = self.made, []
        self.items.put((made, more))


class _Workers(Generic[Chunk]):
    """Not an executor, whose threads would keep Python from ending if a reader left early."""

    def __init__(
        self, fill: Callable[[int, Scratch, Callable[[], None]], Iterator[Chunk]], threads: int
    ) -> None:
        self._fill, self._stopping = fill, False
        self._orders: queue.SimpleQueue[_Channel[Chunk] | None] = queue.SimpleQueue()
        self._window: deque[_Channel[Chunk]] = deque()
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(threads)]

    def run(self, stripes: range, thread_budget: ThreadBudget) -> Iterator[Chunk]:
        fewest = _ORDERS_A_THREAD * thread_budget.threads
        together = len(stripes[: thread_budget.together * fewest]) // fewest or 1
        atexit.register(self._end)
        try:
            for thread in self._threads:
                thread.start()
            for first in stripes[::together]:
                own = range(first, min(first + together, stripes.stop))
                self._window.append(_Channel(own, thread_budget.chunks_ahead))
                self._orders.put(self._window[-1])
                if len(self._window) > len(self._threads) + ORDERS_AHEAD:
                    yield from self._drain()
            while self._window:
                yield from self._drain()
        finally:
            self._end()
            atexit.unregister(self._end)

    def _drain(self) -> Iterator[Chunk]:
        channel, more = self._window[0], True
        while more:
            if isinstance(item := channel.items.get(), BaseException):
                raise item
            chunks, more = item
            for chunk in chunks:
                yield chunk
                channel.room.put(None)
        self._window.popleft()

    def _end(self) -> None:
        """Each thread stops at its next chunk."""
        self._stopping = True
        for channel in self._window:
            channel.room.put(None)
        for _ in self._threads:
            self._orders.put(None)
        for thread in self._threads:
            if thread.is_alive() and thread is not threading.current_thread():
                thread.join()

    def _work(self) -> None:
        work = Scratch()
        while (channel := self._orders.get()) and not self._stopping:
            try:
                wait = partial(self._wait, channel)
                for stripe in channel.stripes:
                    for chunk in self._fill(stripe, work, wait):
                        channel.made.append(chunk)
                channel.send(more=False)
            except BaseException as error:
                channel.items.put(error)

    def _wait(self, channel: _Channel[Chunk]) -> None:
        if len(channel.made) >= len(channel.stripes):
            channel.send(more=True)
        channel.room.get()
        if self._stopping:
            raise _Stopped
