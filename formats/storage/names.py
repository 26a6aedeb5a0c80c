"""Files and folders taking their names: all of them or none, and so that it lasts."""

import contextlib
import errno
import os
import secrets
import shutil
import threading
from collections.abc import Callable, Iterator, Sequence

# What a file system that cannot sync answers.
_UNSUPPORTED = (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS, errno.EROFS)

naming = threading.RLock()  # held while names change, so that a signal waits its turn
_temporary_names: set[str] = set()


def hidden_stem(target: str) -> str:
    folder, name = os.path.split(target)
    return os.path.join(folder, f".{os.fsdecode(os.fsencode(name)[:200])}.")  # of 255 bytes at most


def hidden_name(target: str) -> str:
    """A new name in the folder of `target`. It is removed at a signal, unless it is discarded."""
    _temporary_names.add(path := f"{hidden_stem(target)}{secrets.token_hex(6)}.tmp")
    return path


def abandon_outputs() -> None:
    """Remove every unfinished file, just before the process ends. No more can be published."""
    naming.acquire()
    for name in list(_temporary_names):
        discard(name)


@contextlib.contextmanager
def temporary(path: str) -> Iterator[str]:
    """Remove this file or folder after the block, or at a signal."""
    _temporary_names.add(path)
    try:
        yield path
    finally:
        discard(path)


def discard(path: str) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with contextlib.suppress(OSError):
        os.unlink(path)
    _temporary_names.discard(path)


def sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise


def sync_path(path: str) -> None:
    """A folder that may be written to but not read cannot be synced."""
    with contextlib.suppress(PermissionError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            sync(descriptor)
        finally:
            os.close(descriptor)


def rename_all(moves: Sequence[tuple[str | None, str]]) -> None:
    """Give each source its target's name, in order. With no source, remove the target.

    If one fails, those before it are undone. Otherwise the folders are synced.
    """
    with naming, contextlib.ExitStack() as afterwards:
        undo: list[Callable[[], None]] = []
        try:
            for number, (source, target) in enumerate(moves, 1):
                is_folder = source is not None and os.path.isdir(source)
                if os.path.isdir(target) and not is_folder:
                    raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
                # One file replaces another in one step, so the last needs no way back.
                if number < len(moves) or is_folder:
                    undo.append(_way_back(target, bool(source) and not is_folder, afterwards))
                if source:
                    os.replace(source, target)
        except OSError:
            for step in reversed(undo):
                with contextlib.suppress(OSError):
                    step()
            raise
    for folder in {os.path.dirname(target) or "." for _, target in moves}:
        sync_path(folder)


def _way_back(target: str, stays: bool, afterwards: contextlib.ExitStack) -> Callable[[], None]:
    """Keep what is at `target` under a hidden name. If it `stays`, it keeps its own name too."""
    if not os.path.lexists(target):
        return lambda: os.unlink(target)
    kept = hidden_name(target)
    afterwards.callback(lambda: discard(kept) if kept in _temporary_names else None)
    try:
        (os.link if stays else os.rename)(target, kept)
    except OSError:  # not every file system has hard links
        os.rename(target, kept)

    def restore() -> None:
        _temporary_names.discard(kept)  # if this fails too, the earlier file must not be lost
        os.rename(kept, target)
        discard(kept)  # renaming does nothing where both are links to one file

    return restore
