"""Appending to a file from many threads, bypassing the page cache.

Buffered writes to one file take turns at its lock, so a second writer only slows the first. Direct
writes into allocated space need no lock, but must cover whole disk blocks. So the bytes after a
chunk's last whole block are carried over to the next chunk. Only that, and the choice of offsets,
is serial.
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

CrcCallback: TypeAlias = Callable[[int, int], None]  # takes a chunk's CRC-32 and its size

BLOCK = 4096
_MIN_WRITE, _MAX_WRITE = 2**18, 2**21  # the maximum is the size of a huge page
# Others share the disk, so no more than this, or an eighth of the file, is allocated in advance.
_MAX_ALLOCATED_AHEAD = 2**27
_FILE_SYSTEMS = ("ext4", "xfs", "overlay")
_MAX_THREADS, _BYTES_PER_THREAD = 16, 2**22


class _Write(NamedTuple):
    """One write for a worker thread: the bytes carried over, followed by the start of `data`."""

    offset: int
    size: int  # the bytes to write, a multiple of BLOCK
    carried: bytes
    data: Bytes
    on_crc: CrcCallback | None
    outcome: queue.SimpleQueue[int | BaseException]
    afterwards: list[Callable[[], None]]


def open_direct(descriptor: int) -> int | None:
    """Open a file again for direct writes, or return None if they would fail or gain nothing.

    They gain on the file systems in `_FILE_SYSTEMS`. Elsewhere the cache hides a network's delay,
    compresses the data, or is the only storage. Setting EDGERAIN_DIRECT to 1 or 0 overrides the
    choice.
    """
    chosen = os.environ.get("EDGERAIN_DIRECT")
    with contextlib.suppress(OSError, AttributeError):
        if chosen == "1" or (chosen != "0" and file_system_of(descriptor) in _FILE_SYSTEMS):
            return os.open(f"/proc/self/fd/{descriptor}", os.O_WRONLY | os.O_DIRECT)
    return None


def file_system_of(descriptor: int) -> str | None:
    """Return the type of the file system that holds an open file, such as "ext4", if known."""
    mount = re.search(rb"mnt_id:\s*(\d+)", Path(f"/proc/self/fdinfo/{descriptor}").read_bytes())
    mounts = Path("/proc/self/mountinfo").read_bytes()
    found = mount and re.search(rb"^%s .*? - (\S+)" % mount[1], mounts, re.M)
    return found[1].decode() if found else None


class DirectWrites:
    """A pool of threads that append to one file with direct writes.

    `plain` and `direct` are the file's ordinary and direct descriptors. Writing starts at `offset`,
    which must be a multiple of `BLOCK`. Only one thread may call the methods.
    """

    def __init__(self, plain: int, direct: int, offset: int, threads: int) -> None:
        self._plain, self._direct, self._descriptor = plain, direct, direct
        self._offset = self._allocated = offset
        self._carried, self._bytes_waiting = b"", 0
        self._waiting: deque[_Write] = deque()
        self._queued: queue.SimpleQueue[_Write | None] = queue.SimpleQueue()
        self._threads = [
            threading.Thread(target=self._work, daemon=True)
            for _ in range(min(threads, _MAX_THREADS))
        ]
        for thread in self._threads:
            thread.start()

    def add(self, data: Bytes, on_crc: CrcCallback | None) -> None:
        """Queue `data` to be appended. It must not change until it has been written.

        `on_crc`, if given, is later called with the CRC-32 and the size of `data`.
        """
        size = len(self._carried) + len(data)
        size = size - size % BLOCK if size >= _MIN_WRITE else 0
        if size or on_crc:
            if self._offset + size > self._allocated:
                self._allocate(size + min(self._offset // 8, _MAX_ALLOCATED_AHEAD))
            write = _Write(self._offset, size, self._carried, data, on_crc, queue.SimpleQueue(), [])
            self._waiting.append(write)
            self._queued.put(write)
        left = data[max(size - len(self._carried), 0) :]
        self._carried = self._carried[size:] + left.tobytes()
        self._offset, self._bytes_waiting = self._offset + size, self._bytes_waiting + size
        self._collect(len(self._threads) * _BYTES_PER_THREAD)

    def once_written(self, call: Callable[[], None]) -> None:
        """Call `call` once every write that is queued so far has finished."""
        if self._waiting:
            self._waiting[-1].afterwards.append(call)
        else:
            call()

    def finish(self) -> None:
        """Finish all writes, and seek `plain` to the end of the data.

        The space that was allocated in advance is still part of the file. The caller must truncate
        the file once it has nothing more to append.
        """
        self._collect(-1)
        _write_all(self._plain, np.frombuffer(self._carried, np.uint8), self._offset)
        os.lseek(self._plain, self._offset + len(self._carried), os.SEEK_SET)

    def close(self) -> None:
        """Stop the threads and close the direct descriptor."""
        for _ in self._threads:
            self._queued.put(None)
        for thread in self._threads:
            thread.join()
        os.close(self._direct)

    def _collect(self, most_bytes: int) -> None:
        """Run the callbacks of finished writes in order, and raise the error of a failed one.

        This waits for further writes while more than `most_bytes` are queued.
        """
        waiting = self._waiting
        while waiting and (self._bytes_waiting > most_bytes or not waiting[0].outcome.empty()):
            write = waiting.popleft()
            if isinstance(outcome := write.outcome.get(), BaseException):
                raise outcome
            self._bytes_waiting -= write.size
            if write.on_crc:
                write.on_crc(outcome, len(write.data))
            for call in write.afterwards:
                call()

    def _allocate(self, size: int) -> None:
        """Ask the file system to allocate `size` more bytes for the file.

        A refusal is ignored, since the file may need less. posix_fallocate is not used because it
        would fall back on writing zeros.
        """
        with contextlib.suppress(AttributeError):
            allocate = ctypes.CDLL(None).fallocate
            allocate(self._plain, 0, ctypes.c_int64(self._allocated), ctypes.c_int64(size))
        self._allocated += size

    def _work(self) -> None:
        staging = None
        while write := self._queued.get():
            try:
                staging = _huge_page() if staging is None else staging
                self._write(write, staging)
                write.outcome.put(zlib.crc32(write.data.data) if write.on_crc else 0)
            except BaseException as error:
                write.outcome.put(error)

    def _write(self, write: _Write, staging: Bytes) -> None:
        """Copy a write's whole blocks through the aligned buffer `staging` to the file."""
        carried = np.frombuffer(write.carried, np.uint8)
        for first in range(0, write.size, _MAX_WRITE):
            blocks = staging[: min(write.size - first, _MAX_WRITE)]
            own = carried[first : first + len(blocks)]
            start = max(first - len(carried), 0)
            blocks[: len(own)] = own
            blocks[len(own) :] = write.data[start : start + len(blocks) - len(own)]
            try:
                _write_all(self._descriptor, blocks, write.offset + first)
            except OSError as error:
                # EINVAL comes from a file system that accepts O_DIRECT but cannot write that way.
                if error.errno != errno.EINVAL:
                    raise
                self._descriptor = self._plain
                _write_all(self._plain, blocks, write.offset + first)


def _write_all(descriptor: int, data: Bytes, offset: int) -> None:
    done = 0
    while done < len(data):
        done += os.pwrite(descriptor, data[done:].data, offset + done)


def _huge_page() -> Bytes:
    """Return an aligned buffer of 2 MiB, in one huge page if the system allows.

    The disk then takes the buffer in one transfer, which measures a third faster.
    """
    pages = mmap.mmap(-1, 2 * _MAX_WRITE, mmap.MAP_PRIVATE)
    with contextlib.suppress(OSError, AttributeError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    space = np.frombuffer(pages, np.uint8)
    return space[-space.ctypes.data % _MAX_WRITE :][:_MAX_WRITE]
