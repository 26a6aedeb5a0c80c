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

from edgerain.core.values.arrays import Scratch

Chunk = TypeVar("Chunk")

# Makes a stripe's chunks. It has work space, and must ask for space for each chunk to live in.
Producer = Callable[[int, Scratch, Callable[[], Scratch]], Iterator[Chunk]]
GiveBack: TypeAlias = Callable[[], None]

STRIPES_AHEAD, CHUNKS_AHEAD = 2, 2  # beyond one for each thread; and for each stripe


def run_stripes(
    stripes: range, produce: Producer[Chunk], threads: int, ahead: int = CHUNKS_AHEAD
) -> Generator[Chunk, None, None]:
    """Every chunk in order, each valid until the next. Closing this stops the threads."""
    with closing(lend_stripes(stripes, produce, threads, ahead)) as chunks:
        for chunk, give_back in chunks:
            yield chunk
            give_back()


def lend_stripes(
    stripes: range, produce: Producer[Chunk], threads: int, ahead: int = CHUNKS_AHEAD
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

    if threads == 1 or not stripes[1:]:
        work = Scratch()
        for stripe in stripes:
            yield from fill(stripe, work)
    else:
        yield from _Workers(fill, len(stripes[:threads])).run(stripes, ahead)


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
    """One stripe's chunks on their way out, and then None."""

    def __init__(self, stripe: int, ahead: int) -> None:
        self.stripe = stripe
        self.items: queue.SimpleQueue[Chunk | BaseException | None] = queue.SimpleQueue()
        self.room: queue.SimpleQueue[None] = queue.SimpleQueue()  # a semaphore that is fast
        for _ in range(ahead):
            self.room.put(None)


class _Workers(Generic[Chunk]):
    """Not an executor, whose threads would keep Python from ending if a reader left early."""

    def __init__(
        self, fill: Callable[[int, Scratch, Callable[[], None]], Iterator[Chunk]], threads: int
    ) -> None:
        self._fill, self._stopping = fill, False
        self._orders: queue.SimpleQueue[_Channel[Chunk] | None] = queue.SimpleQueue()
        self._window: deque[_Channel[Chunk]] = deque()
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(threads)]

    def run(self, stripes: range, ahead: int) -> Iterator[Chunk]:
        atexit.register(self._end)
        try:
            for thread in self._threads:
                thread.start()
            for stripe in stripes:
                self._window.append(_Channel(stripe, ahead))
                self._orders.put(self._window[-1])
                if len(self._window) > len(self._threads) + STRIPES_AHEAD:
                    yield from self._drain()
            while self._window:
                yield from self._drain()
        finally:
            self._end()
            atexit.unregister(self._end)

    def _drain(self) -> Iterator[Chunk]:
        while (item := self._window[0].items.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item
            self._window[0].room.put(None)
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
                for chunk in self._fill(channel.stripe, work, partial(self._wait, channel)):
                    channel.items.put(chunk)
                channel.items.put(None)
            except BaseException as error:
                channel.items.put(error)

    def _wait(self, channel: _Channel[Chunk]) -> None:
        channel.room.get()
        if self._stopping:
            raise _Stopped
