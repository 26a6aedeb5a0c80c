"""Temporary names, and renaming several files so that all or none change, even on failure."""

import contextlib
import errno
import fcntl
import os
import secrets
import shutil
import threading
from collections.abc import Callable, Iterator, Sequence

# The errors with which a file system says that it cannot sync.
_UNSUPPORTED = (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS, errno.EROFS)
# The errors with which it says that data could not be stored.
_DATA_LOST = (errno.EIO, errno.ENOSPC, errno.EDQUOT)

rename_lock = threading.RLock()  # held while names change, so that a signal's cleanup waits
_temporary_names: set[str] = set()


def hidden_stem(target: str) -> str:
    """Return the prefix of the temporary paths for `target`: `.NAME.` in the same folder."""
    folder, name = os.path.split(target)
    # The name is cut short because the whole may have 255 bytes at most.
    return os.path.join(folder, f".{os.fsdecode(os.fsencode(name)[:200])}.")


def hidden_name(target: str) -> str:
    """Return a new temporary path in the folder of `target`.

    Until the path is passed to `discard`, `abandon_outputs` removes whatever is there.
    """
    _temporary_names.add(path := f"{hidden_stem(target)}{secrets.token_hex(6)}.tmp")
    return path


def abandon_outputs() -> None:
    """Remove every unfinished file, just before a signal ends the process.

    The lock on renaming is never released, so no other thread can publish a file afterwards.
    """
    rename_lock.acquire()
    for name in list(_temporary_names):
        discard(name)


@contextlib.contextmanager
def temporary(path: str) -> Iterator[str]:
    """Remove the file or folder at `path` after the block, or when a signal ends the process."""
    _temporary_names.add(path)
    try:
        yield path
    finally:
        discard(path)


def discard(path: str) -> None:
    """Remove a temporary file or folder if it exists, and stop tracking its name."""
    shutil.rmtree(path, ignore_errors=True)
    with contextlib.suppress(OSError):
        os.unlink(path)
    _temporary_names.discard(path)


def sync(descriptor: int) -> None:
    """Flush an open file to the disk, unless its file system cannot do that."""
    if _flush_drive(descriptor):
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise


def _flush_drive(descriptor: int) -> bool:
    """Flush a file with macOS's F_FULLFSYNC, and return whether that was possible.

    On macOS, `fsync` leaves the data in the drive's own cache, where a power cut would lose it.
    """
    if (full_sync := getattr(fcntl, "F_FULLFSYNC", None)) is None:
        return False
    try:
        fcntl.fcntl(descriptor, full_sync)
    except OSError as error:
        if error.errno in _DATA_LOST:
            raise
        return False  # File systems that lack it, such as network shares, give various errors.
    return True


def sync_path(path: str) -> None:
    """Flush the file or folder at `path` to the disk.

    A folder that may be written to but not read cannot be synced, and is skipped.
    """
    with contextlib.suppress(PermissionError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            sync(descriptor)
        finally:
            os.close(descriptor)


def rename_all(moves: Sequence[tuple[str | None, str]]) -> None:
    """Rename each (source, target) pair in order. A source of None removes the target.

    If one step fails, the earlier steps are undone. Otherwise the targets' folders are synced.
    """
    with rename_lock, contextlib.ExitStack() as afterwards:
        undo: list[Callable[[], None]] = []
        try:
            for number, (source, target) in enumerate(moves, 1):
                is_folder = source is not None and os.path.isdir(source)
                if os.path.isdir(target) and not is_folder:
                    raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
                # One file replaces another in one step, so the last needs no backup.
                if number < len(moves) or is_folder:
                    undo.append(_back_up(target, bool(source) and not is_folder, afterwards))
                if source:
                    os.replace(source, target)
        except OSError:
            for step in reversed(undo):
                with contextlib.suppress(OSError):
                    step()
            raise
    for folder in {os.path.dirname(target) or "." for _, target in moves}:
        sync_path(folder)


def _back_up(target: str, stays: bool, afterwards: contextlib.ExitStack) -> Callable[[], None]:
    """Keep what is at `target` under a hidden name, and return a function that restores it.

    If `stays` is true, the backup is a hard link where possible, so the file keeps its name too.
    Closing `afterwards` removes the backup.
    """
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
