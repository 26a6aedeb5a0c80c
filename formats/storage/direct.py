"""Appending to a file from many threads, past the page cache.

Buffered writes to one file take turns at its lock, so a second writer only slows the first. Direct
writes into allocated space need no lock, but must cover whole blocks. So the bytes after a chunk's
last whole block go with the next, and only that and the choice of offsets is serial.
"""

import contextlib
import ctypes
import errno
import mmap
import os
import queue
import re
import threading
import zlib
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.values.arrays import Bytes

Summed: TypeAlias = Callable[[int, int], None]  # is told a chunk's CRC and its size

BLOCK = 4096
_LEAST_WRITE, _MOST_WRITE = 2**18, 2**21  # the second is a huge page
_MOST_AHEAD = 2**27  # that is allocated; and an eighth of the file, since others share the disk
_FILE_SYSTEMS = ("ext4", "xfs", "overlay")
_MOST_THREADS, _BYTES_A_THREAD = 16, 2**22


class _Write(NamedTuple):
    offset: int
    size: int  # of `carried` and then of `data`; whole blocks
    carried: bytes
    data: Bytes
    summed: Summed | None
    outcome: queue.SimpleQueue[int | BaseException]
    afterwards: list[Callable[[], None]]


def open_direct(descriptor: int) -> int | None:
    """A second descriptor of a file, where direct writes gain. Elsewhere the cache hides a
    network's delay, compresses, or is all that there is."""
    chosen = os.environ.get("EDGERAIN_DIRECT")
    with contextlib.suppress(OSError, AttributeError):
        if chosen == "1" or (chosen != "0" and file_system_of(descriptor) in _FILE_SYSTEMS):
            return os.open(f"/proc/self/fd/{descriptor}", os.O_WRONLY | os.O_DIRECT)
    return None


def file_system_of(descriptor: int) -> str | None:
    mount = re.search(rb"mnt_id:\s*(\d+)", Path(f"/proc/self/fdinfo/{descriptor}").read_bytes())
    mounts = Path("/proc/self/mountinfo").read_bytes()
    found = mount and re.search(rb"^%s .*? - (\S+)" % mount[1], mounts, re.M)
    return found[1].decode() if found else None


class DirectWrites:
    """From `offset`, which starts a block. One thread calls these methods."""

    def __init__(self, plain: int, direct: int, offset: int, threads: int) -> None:
        self._plain, self._direct, self._descriptor = plain, direct, direct
        self._offset = self._allocated = offset
        self._carried, self._bytes_waiting = b"", 0
        self._waiting: deque[_Write] = deque()
        self._orders: queue.SimpleQueue[_Write | None] = queue.SimpleQueue()
        self._threads = [
            threading.Thread(target=self._work, daemon=True)
            for _ in range(min(threads, _MOST_THREADS))
        ]
        for thread in self._threads:
            thread.start()

    def add(self, data: Bytes, summed: Summed | None) -> None:
        """`data` must not change until it is written."""
        size = len(self._carried) + len(data)
        size = size - size % BLOCK if size >= _LEAST_WRITE else 0
        if size or summed:
            if self._offset + size > self._allocated:
                self._allocate(size + min(self._offset // 8, _MOST_AHEAD))
            write = _Write(self._offset, size, self._carried, data, summed, queue.SimpleQueue(), [])
            self._waiting.append(write)
            self._orders.put(write)
        left = data[max(size - len(self._carried), 0) :]
        self._carried = self._carried[size:] + left.tobytes()
        self._offset, self._bytes_waiting = self._offset + size, self._bytes_waiting + size
        self._collect(len(self._threads) * _BYTES_A_THREAD)

    def once_written(self, call: Callable[[], None]) -> None:
        if self._waiting:
            self._waiting[-1].afterwards.append(call)
        else:
            call()

    def finish(self) -> None:
        """Leave the file at its length, and the plain descriptor at its end."""
        self._collect(-1)
        os.ftruncate(self._plain, self._offset)
        _write_all(self._plain, np.frombuffer(self._carried, np.uint8), self._offset)
        os.lseek(self._plain, 0, os.SEEK_END)

    def close(self) -> None:
        for _ in self._threads:
            self._orders.put(None)
        for thread in self._threads:
            thread.join()
        os.close(self._direct)

    def _collect(self, most_bytes: int) -> None:
        """Take the outcomes in order: those that are there, and more while too much is waiting."""
        waiting = self._waiting
        while waiting and (self._bytes_waiting > most_bytes or not waiting[0].outcome.empty()):
            write = waiting.popleft()
            if isinstance(outcome := write.outcome.get(), BaseException):
                raise outcome
            self._bytes_waiting -= write.size
            if write.summed:
                write.summed(outcome, len(write.data))
            for call in write.afterwards:
                call()

    def _allocate(self, size: int) -> None:
        """A refusal is no failure, as less may do. posix_fallocate would write zeros instead."""
        with contextlib.suppress(AttributeError):
            allocate = ctypes.CDLL(None).fallocate
            allocate(self._plain, 0, ctypes.c_int64(self._allocated), ctypes.c_int64(size))
        self._allocated += size

    def _work(self) -> None:
        staging = None
        while write := self._orders.get():
            try:
                staging = _huge_page() if staging is None else staging
                self._write(write, staging)
                write.outcome.put(zlib.crc32(write.data.data) if write.summed else 0)
            except BaseException as error:
                write.outcome.put(error)

    def _write(self, write: _Write, staging: Bytes) -> None:
        carried = np.frombuffer(write.carried, np.uint8)
        for first in range(0, write.size, _MOST_WRITE):
            blocks = staging[: min(write.size - first, _MOST_WRITE)]
            own = carried[first : first + len(blocks)]
            start = max(first - len(carried), 0)
            blocks[: len(own)] = own
            blocks[len(own) :] = write.data[start : start + len(blocks) - len(own)]
            try:
                _write_all(self._descriptor, blocks, write.offset + first)
            except OSError as error:
                if error.errno != errno.EINVAL:  # so says one that opens directly, and no more
                    raise
                self._descriptor = self._plain
                _write_all(self._plain, blocks, write.offset + first)


def _write_all(descriptor: int, data: Bytes, offset: int) -> None:
    done = 0
    while done < len(data):
        done += os.pwrite(descriptor, data[done:].data, offset + done)


def _huge_page() -> Bytes:
    """The disk then takes it in one transfer, which measures a third faster."""
    pages = mmap.mmap(-1, 2 * _MOST_WRITE, mmap.MAP_PRIVATE)
    with contextlib.suppress(OSError, AttributeError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    space = np.frombuffer(pages, np.uint8)
    return space[-space.ctypes.data % _MOST_WRITE :][:_MOST_WRITE]
