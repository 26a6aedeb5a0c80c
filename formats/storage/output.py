"""Output that appears whole or not at all.

A file is written under no name where the system allows (so even SIGKILL leaves nothing), or else
under a hidden one, and is renamed last. Pipes and devices are written to as they are.
"""

from __future__ import annotations

import contextlib
import errno
import os
import re
import secrets
import shutil
import stat
import threading
from collections.abc import Iterator
from typing import Self, TypeAlias

from edgerain.core.values.arrays import Bytes
from edgerain.core.values.errors import InputError, RunError

Buffer: TypeAlias = bytes | Bytes

_OWN_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_NAMED_DESCRIPTORS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_ADVICE = {
    errno.ENOSPC: "Free some space or write elsewhere",
    errno.EDQUOT: "Free some space or write elsewhere",
    errno.EFBIG: "Raise the file size limit (ulimit -f) or write shards",
    errno.ENOENT: "Create its folder first",
    errno.EACCES: "Choose a place you can write to",
    errno.EROFS: "Choose a place you can write to",
}

naming = threading.RLock()  # held while names change, so that a signal waits its turn
_temporary_names: set[str] = set()


def abandon_outputs() -> None:
    """Remove every unfinished file, just before the process ends. No more can be published."""
    naming.acquire()
    for name in list(_temporary_names):
        _remove(name)


@contextlib.contextmanager
def temporary(path: str) -> Iterator[str]:
    """Remove this file or folder after the block, or at a signal."""
    _temporary_names.add(path)
    try:
        yield path
    finally:
        _remove(path)


def _remove(path: str) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with contextlib.suppress(OSError):
        os.unlink(path)
    _temporary_names.discard(path)


def own_descriptor(path: str) -> int | None:
    """The open descriptor that a path such as `-` or `/dev/fd/3` stands for."""
    match = _OWN_DESCRIPTOR.fullmatch(path)
    return int(match[1]) if match else _NAMED_DESCRIPTORS.get(path)


def is_stream(path: str) -> bool:
    """Is this a pipe or device, which can be neither replaced nor patched?"""
    if own_descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def describe_failure(action: str, path: str, error: OSError) -> str:
    place = "standard output" if path == "-" else path
    advice = _ADVICE.get(error.errno or 0)
    return f"cannot {action} {place}: {error.strerror or error}" + (f". {advice}" if advice else "")


class Output:
    """One file or stream. Leaving the `with` block before `publish` discards a file."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.size = 0
        self.seekable = not is_stream(path)
        self._target = os.path.realpath(path)  # a symbolic link stays, and its target is replaced
        self._temporary: str | None = None
        if os.path.isdir(self._target) or path.endswith(os.sep):
            raise InputError(f"cannot write {path}: it is a folder. Give the name of a file")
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
        with contextlib.suppress(OSError):
            os.close(self._descriptor)
        if self._temporary in _temporary_names:
            _remove(self._temporary)

    def write(self, data: Buffer) -> None:
        self.write_at(None, data)
        self.size += len(data)

    def write_at(self, offset: int | None, data: Buffer) -> None:
        """Overwrite from `offset`, or append if it is None."""
        view, done = memoryview(data), 0  # type: ignore[arg-type]
        with self._reporting():
            while done < len(view):
                if offset is None:
                    done += os.write(self._descriptor, view[done:])
                else:
                    done += os.pwrite(self._descriptor, view[done:], offset + done)

    def _open(self) -> int:
        if (descriptor := own_descriptor(self.path)) is not None:
            return os.dup(descriptor)
        if not self.seekable:
            return os.open(self.path, os.O_WRONLY)
        with contextlib.suppress(FileNotFoundError):
            os.stat(self._target)  # a name that is too long fails now, and not after the work
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with contextlib.suppress(OSError):
                return os.open(os.path.dirname(self._target), os.O_TMPFILE | os.O_WRONLY, 0o666)
        with naming:
            return os.open(self._claim_name(), os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o666)

    def _claim_name(self) -> str:
        folder, name = os.path.split(self._target)
        self._temporary = os.path.join(folder, f".{name[:50]}.{secrets.token_hex(6)}.tmp")
        _temporary_names.add(self._temporary)
        return self._temporary

    def _settle(self) -> None:
        """Do everything that can still fail for want of space, short of the rename."""
        with self._reporting():
            os.fsync(self._descriptor)
            with contextlib.suppress(OSError):
                os.fchmod(self._descriptor, stat.S_IMODE(os.stat(self._target).st_mode))
            if self._temporary is None:
                descriptors = os.open("/proc/self/fd", os.O_RDONLY)
                try:
                    with naming:
                        os.link(str(self._descriptor), self._claim_name(), src_dir_fd=descriptors)
                finally:
                    os.close(descriptors)

    def _rename(self) -> None:
        assert self._temporary is not None
        with self._reporting():
            os.replace(self._temporary, self._target)
        _temporary_names.discard(self._temporary)

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            raise RunError(describe_failure("write", self.path, error)) from error


def publish(*outputs: Output) -> None:
    """Give finished files their names, in this order. A signal cannot come between them."""
    files = [output for output in outputs if output.seekable]
    for output in files:
        output._settle()
    with naming:
        for output in files:
            output._rename()
