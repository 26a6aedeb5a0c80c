"""Questions about what lies at a path, and the folders that a run makes."""

import contextlib
import errno
import os
import stat
import tempfile
from collections.abc import Iterator

from edgerain.core.values.errors import InputError
from edgerain.formats.storage.names import temporary
from edgerain.formats.storage.output import (
    describe_failure,
    folder_in_the_way,
    is_stream,
    own_descriptor,
)


def exists(path: str) -> bool:
    """Return whether anything lies at the path. A link that leads nowhere does not count."""
    return os.path.exists(path)


def is_folder(path: str) -> bool:
    """Return whether the path leads to a folder."""
    return os.path.isdir(path)


def is_link(path: str) -> bool:
    """Return whether the path is a symbolic link, wherever that leads."""
    return os.path.islink(path)


def is_stored(path: str) -> bool:
    """Return whether the path is a file or a folder, which unlike a pipe can be read twice."""
    return os.path.isfile(path) or os.path.isdir(path)


def is_empty_file(path: str) -> bool:
    """Return whether the path, or the descriptor that it stands for, has no bytes."""
    descriptor = own_descriptor(path)
    with contextlib.suppress(OSError):
        status = os.stat(path if descriptor is None else descriptor)
        return not status.st_size and (descriptor is not None or stat.S_ISREG(status.st_mode))
    return False


def size_of(path: str) -> int | None:
    """Return the size in bytes of the regular file at the path, or None if there is none."""
    with contextlib.suppress(OSError):
        return os.path.getsize(path) if os.path.isfile(path) else None
    return None


def bytes_at(path: str, offset: int, size: int) -> bytes:
    """Return up to `size` bytes of a regular file from `offset`, or none if it cannot be read."""
    if os.path.isfile(path):
        with contextlib.suppress(OSError), open(path, "rb") as file:
            file.seek(offset)
            return file.read(size)
    return b""


def resolved(path: str) -> str:
    """Return the absolute path with every link followed."""
    return os.path.realpath(path)


def files_in(folder: str) -> list[str]:
    """Return the paths of a folder's entries. Anything that cannot be listed has none."""
    with contextlib.suppress(OSError, ValueError):
        return [os.path.join(folder, name) for name in os.listdir(folder)]
    return []


def identity(path: str, writes: bool) -> object:
    """Return a value that is equal for any two paths that lead to the same file.

    It is the file's device and inode. A file that does not exist yet has those of its folder, and
    its name. A pipe or a device has None. The path `-` is standard output if `writes` is true, and
    otherwise standard input.
    """
    descriptor = 0 if path == "-" and not writes else own_descriptor(path)
    try:
        status = os.stat(path if descriptor is None else descriptor)
        if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
            return status.st_dev, status.st_ino
    except (OSError, ValueError):
        # If the folder is missing too, whoever opens the file reports that.
        with contextlib.suppress(OSError, ValueError):
            folder, name = os.path.split(os.path.realpath(path))
            status = os.stat(folder)
            return status.st_dev, status.st_ino, name
    return None


def refuse_unwritable_file(path: str) -> None:
    """Raise an InputError if no file can be written at the path. Nothing is created or opened."""
    if is_stream(path):
        return
    if is_folder(path) or path.endswith(os.sep):
        raise folder_in_the_way(path)
    _refuse_closed_folder(os.path.dirname(resolved(path)), path)


def refuse_unwritable_folder(path: str) -> None:
    """Raise an InputError if the path is not a folder, and none can be created there."""
    if is_folder(path):
        return
    if os.path.lexists(path):
        raise InputError(f"cannot write into {path}: it is not a folder. Move it")
    _refuse_closed_folder(os.path.dirname(resolved(path)), path)


def _refuse_closed_folder(folder: str, path: str) -> None:
    """Raise an InputError unless `path` is a name that this user can create in `folder`."""
    try:
        os.stat(folder)
        with contextlib.suppress(FileNotFoundError):
            os.stat(path)  # This fails for a name that is too long, and for a circle of links.
        if not os.access(folder, os.W_OK | os.X_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    except OSError as error:
        raise InputError(describe_failure("write", path, error)) from error


def make_folder(path: str) -> None:
    """Create a folder unless it exists. Its parent must exist."""
    try:
        with contextlib.suppress(FileExistsError):
            os.mkdir(path)
    except OSError as error:
        raise InputError(describe_failure("write", path, error)) from error


@contextlib.contextmanager
def temporary_folder(purpose: str) -> Iterator[str]:
    """Yield a new private folder, which is removed after the block or at a signal."""
    with temporary(tempfile.mkdtemp(prefix=f"edgerain-{purpose}-")) as folder:
        yield folder
