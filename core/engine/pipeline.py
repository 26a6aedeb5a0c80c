"""Running stripes in worker threads, and handing their chunks over in order."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from edgerain.core.values.arrays import Scratch

Chunk = TypeVar("Chunk")

# Makes a stripe's chunks. It has work space, and can ask for space for each chunk to live in.
Producer = Callable[[int, Scratch, Callable[[], Scratch]], Iterator[Chunk]]


def run_stripes(
    stripes: range, produce: Producer[Chunk], threads: int
) -> Generator[Chunk, None, None]:
    """Every chunk in order, each valid until the next. Closing this stops the threads."""
    if threads == 1 or not stripes[1:]:
        work, space = Scratch(), Scratch()
        for stripe in stripes:
            yield from produce(stripe, work, lambda: space)
    else:
        yield from _Workers(produce, threads).run(stripes)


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
    """One stripe's chunks on their way out, each with the space it lives in, and then None."""

    def __init__(self) -> None:
        self.items: queue.SimpleQueue[tuple[Chunk, Scratch] | BaseException | None]
        self.items = queue.SimpleQueue()
        self.room = threading.Semaphore(2)


class _Workers(Generic[Chunk]):
    def __init__(self, produce: Producer[Chunk], threads: int) -> None:
        self._produce, self._threads = produce, threads
        self._own = threading.local()
        self._spare: list[Scratch] = []  # last in, first out: the warmest is used again
        self._stopping = False

    def run(self, stripes: range) -> Iterator[Chunk]:
        window: deque[_Channel[Chunk]] = deque()
        pool = ThreadPoolExecutor(self._threads)
        try:
            for stripe in stripes:
                window.append(_Channel())
                pool.submit(self._fill, stripe, window[-1])
                if len(window) > self._threads + 2:
                    yield from self._drain(window)
            while window:
                yield from self._drain(window)
        finally:
            self._stopping = True
            for channel in window:
                channel.room.release()
            pool.shutdown(wait=False, cancel_futures=True)

    def _drain(self, window: deque[_Channel[Chunk]]) -> Iterator[Chunk]:
        while (item := window[0].items.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item[0]
            self._spare.append(item[1])
            window[0].room.release()
        window.popleft()

    def _fill(self, stripe: int, channel: _Channel[Chunk]) -> None:
        taken: list[Scratch] = []

        def take_space() -> Scratch:
            channel.room.acquire()
            if self._stopping:
                raise _Stopped
            try:
                taken.append(self._spare.pop())
            except IndexError:
                taken.append(Scratch())
            return taken[-1]

        try:
            work = vars(self._own).setdefault("work", Scratch())
            for chunk in self._produce(stripe, work, take_space):
                channel.items.put((chunk, taken.pop()))
            channel.items.put(None)
        except BaseException as error:
            channel.items.put(error)
