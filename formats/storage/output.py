"""Output files that appear whole or not at all.

A file is written with no name where the system allows, so that even SIGKILL leaves nothing behind.
Otherwise it is written under a hidden name. It gets its real name last. Pipes and devices are
written to directly.
"""

from __future__ import annotations

import contextlib
import errno
import os
import re
import select
import shutil
import stat
import zlib
from collections.abc import Callable, Iterator
from typing import Self, TypeAlias

import numpy as np

from edgerain.core.values.arrays import Bytes
from edgerain.core.values.errors import InputError, PipeClosed, RunError
from edgerain.formats.storage.direct import BLOCK, CrcCallback, DirectWrites, open_direct
from edgerain.formats.storage.names import discard, hidden_name, rename_lock, sync

Buffer: TypeAlias = bytes | Bytes

_DIRECT_FROM = 2**25  # a smaller file is better left in the cache, for whatever reads it next
_OWN_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_NAMED_DESCRIPTORS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_ACCESS_LIST = "system.posix_acl_access"
_ADVICE = {
    errno.ENOSPC: "Free some space or write elsewhere",
    errno.EDQUOT: "Free some space or write elsewhere",
    errno.EFBIG: "Raise the file size limit (ulimit -f) or write shards",
    errno.ENOENT: "Create its folder first",
    errno.EACCES: "Choose a place you can write to",
    errno.EROFS: "Choose a place you can write to",
}


def own_descriptor(path: str) -> int | None:
    """Return the open descriptor that a path such as `-` or `/dev/fd/3` stands for, or None."""
    match = _OWN_DESCRIPTOR.fullmatch(path)
    return int(match[1]) if match else _NAMED_DESCRIPTORS.get(path)


def absolute(path: str) -> str:
    """Return the absolute form of a path, without following a link in its last component.

    `os.path.abspath` alone takes `link/..` for the folder that holds the link, whereas the system
    follows the link first.
    """
    folder, name = os.path.split(path)
    has_parent = os.pardir in folder.split(os.sep)
    return os.path.abspath(os.path.join(os.path.realpath(folder), name) if has_parent else path)


def is_stream(path: str) -> bool:
    """Return whether `path` is a pipe or a device, which can be neither replaced nor patched."""
    if own_descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def free_space(path: str) -> int | None:
    """Return the free bytes in the folder that will hold `path`, or None if that is unknown."""
    try:
        usage = shutil.disk_usage(os.path.dirname(os.path.realpath(path)))
    except OSError:
        return None
    return usage.free if usage.total else None


def describe_failure(action: str, path: str, error: OSError) -> str:
    """Return the message for a failure to "read" or "write" a path, with any advice."""
    place = "standard output" if path == "-" else path
    advice = _ADVICE.get(error.errno or 0)
    return f"cannot {action} {place}: {error.strerror or error}" + (f". {advice}" if advice else "")


def folder_in_the_way(path: str) -> InputError:
    """Return the error for an output file whose path is that of a folder."""
    return InputError(f"cannot write {path}: it is a folder. Give the name of a file")


class Output:
    """A file or stream that is being written, for use in a `with` block.

    A file is discarded if the block ends before `publish` has given it its name. If `path` is a
    symbolic link, the link stays and its target is replaced, unless `follow_link` is false.
    """

    def __init__(self, path: str, follow_link: bool = True) -> None:
        self.path = path
        self.size = self._threads = 0
        self._direct: DirectWrites | None = None
        self._has_spare_space = self._is_closed = False
        self.seekable = not is_stream(path)
        self._target = os.path.realpath(path) if follow_link else absolute(path)
        self._temporary: str | None = None
        if (self.seekable and os.path.isdir(self._target)) or path.endswith(os.sep):
            raise folder_in_the_way(path)
        try:
            self._descriptor = self._open()
        except OSError as error:
            raise InputError(describe_failure("write", path, error)) from error

    @property
    def is_terminal(self) -> bool:
        return os.isatty(self._descriptor)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End a stream, or discard a file that has not been published. A second call is ignored."""
        if self._is_closed:
            return
        self._is_closed = True
        with contextlib.suppress(OSError):
            os.close(self._descriptor)
        if self._temporary:
            discard(self._temporary)

    def write(self, data: Buffer, on_crc: CrcCallback | None = None) -> None:
        """Append `data`.

        `on_crc`, if given, is called with the CRC-32 and the size of the data, or of each of its
        pieces in turn.
        """
        if self._threads and self.size >= _DIRECT_FROM and len(data) >= (gap := -self.size % BLOCK):
            threads, self._threads = self._threads, 0
            self.write(data[:gap], on_crc)
            data = data[gap:]
            if (direct := open_direct(self._descriptor)) is not None:
                self._direct = DirectWrites(self._descriptor, direct, self.size, threads)
                self._has_spare_space = True
        self.size += len(data)
        if self._direct:
            try:
                self._direct.add(np.frombuffer(data, np.uint8), on_crc)
            except OSError as error:
                raise _failure(self.path, error) from error
        else:
            self.write_at(None, data)
            if on_crc:
                on_crc(zlib.crc32(data), len(data))  # type: ignore[arg-type]

    @contextlib.contextmanager
    def from_threads(self, threads: int) -> Iterator[None]:
        """Let up to `threads` threads write a large file in the background within the block.

        `write` may then return early, so its data must not change until `once_written` says so.
        """
        self._threads = threads * self.seekable
        try:
            yield
            if self._direct:
                with reporting(self.path):
                    self._direct.finish()
        finally:
            if self._direct:
                self._direct.close()
            self._threads, self._direct = 0, None

    def once_written(self, call: Callable[[], None]) -> None:
        """Call `call` as soon as none of the data given to `write` so far is still needed."""
        if self._direct:
            self._direct.once_written(call)
        else:
            call()

    def write_at(self, offset: int | None, data: Buffer) -> None:
        """Overwrite the bytes from `offset` with `data`, or append `data` if `offset` is None."""
        view, done = memoryview(data), 0  # type: ignore[arg-type]
        while done < len(view):
            try:
                if offset is None:
                    done += os.write(self._descriptor, view[done:])
                else:
                    done += os.pwrite(self._descriptor, view[done:], offset + done)
            except BlockingIOError:
                wait_until_ready(self._descriptor, select.POLLOUT)
            except OSError as error:
                raise _failure(self.path, error) from error

    def prepare_rename(self) -> tuple[str, str]:
        """Sync the file under a hidden name, and return that name and the final one.

        This does everything that can still fail for lack of space, so that only the rename is left.
        """
        with reporting(self.path):
            # This must follow the very last write. XFS reserves more space whenever a buffered
            # write extends a file, and never frees it by itself once `fallocate` has been used.
            if self._has_spare_space:
                os.ftruncate(self._descriptor, self.size)
            inherit_access(self._descriptor, self._target)
            sync(self._descriptor)
            return self._temporary or self._link_to_hidden_name(), self._target

    def _open(self) -> int:
        if (descriptor := own_descriptor(self.path)) is not None:
            return os.dup(descriptor)
        if not self.seekable:
            return os.open(self.path, os.O_WRONLY)
        with contextlib.suppress(FileNotFoundError):
            os.stat(self._target)  # a name that is too long fails now, and not after the work
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with contextlib.suppress(OSError):
                return os.open(os.path.dirname(self._target), os.O_TMPFILE | os.O_RDWR, 0o666)
        return self._open_named()

    def _open_named(self) -> int:
        """Create the file under a hidden name, and return its descriptor.

        The file is never open to more users than the one that it will replace.
        """
        mode = 0o600 if os.path.exists(self._target) else 0o666
        with rename_lock:
            self._temporary = hidden_name(self._target)
            descriptor = os.open(self._temporary, os.O_CREAT | os.O_EXCL | os.O_WRONLY, mode)
        inherit_access(descriptor, self._target)
        return descriptor

    def _link_to_hidden_name(self) -> str:
        """Give the nameless file a hidden name, by a link or else a copy, and return the name."""
        descriptors = os.open("/proc/self/fd", os.O_RDONLY)
        try:
            with rename_lock:
                self._temporary = hidden_name(self._target)
                os.link(str(self._descriptor), self._temporary, src_dir_fd=descriptors)
        except OSError:  # a file system or a sandbox may forbid links, and a copy needs none
            with open(self._descriptor, "rb", closefd=False) as nameless:
                nameless.seek(0)
                with open(self._open_named(), "wb") as named:
                    shutil.copyfileobj(nameless, named)
                    named.flush()
                    sync(named.fileno())
        finally:
            os.close(descriptors)
        assert self._temporary is not None
        return self._temporary


def wait_until_ready(descriptor: int, event: int) -> None:
    """Wait for a `select.poll` event on a pipe that another process has made non-blocking."""
    waiting = select.poll()
    waiting.register(descriptor, event)
    waiting.poll()


def inherit_access(descriptor: int, earlier: str) -> None:
    """Give an open file the group, owner, mode and access list of the path `earlier`.

    Whatever the system does not allow is skipped.
    """
    with contextlib.suppress(OSError):
        status = os.stat(earlier)
        for owner in (-1, status.st_uid):  # only root may give a file away
            with contextlib.suppress(OSError):
                os.fchown(descriptor, owner, status.st_gid)
        mode = stat.S_IMODE(status.st_mode)
        if os.fstat(descriptor).st_gid != status.st_gid:  # our group must gain nothing
            mode &= ~0o070 | (mode & 0o007) << 3
        os.fchmod(descriptor, mode)
        if hasattr(os, "getxattr"):
            os.setxattr(descriptor, _ACCESS_LIST, os.getxattr(earlier, _ACCESS_LIST))


@contextlib.contextmanager
def reporting(path: str) -> Iterator[None]:
    """Turn an OSError within the block into a RunError about writing `path`, or PipeClosed."""
    try:
        yield
    except OSError as error:
        raise _failure(path, error) from error


def _failure(path: str, error: OSError) -> Exception:
    if isinstance(error, BrokenPipeError):
        return PipeClosed()
    return RunError(describe_failure("write", path, error))
