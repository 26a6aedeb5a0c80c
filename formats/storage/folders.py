"""Folders that appear and vanish whole: datasets, and the parts once they are merged."""

import contextlib
import glob
import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterable

from edgerain.core.values.errors import InputError, RunError
from edgerain.formats.storage.output import describe_failure, naming, temporary

DONE_MARKER = "_SUCCESS"
_PART = re.compile(r"part-\d+-of-\d+\..+")


def dataset_files(folder: str) -> list[str]:
    """A dataset's parts in order. Raises InputError unless all are there."""
    names = sorted(
        name for name in filter(_PART.fullmatch, os.listdir(folder)) if not name.endswith(".json")
    )
    counts = {int(re.split(r"[-.]", name)[3]) for name in names}
    if counts != {len(names)}:
        raise InputError(f"{folder} holds {len(names):,} parts of {max(counts, default=1):,}")
    return [os.path.join(folder, name) for name in names]


def refuse_foreign_folder(path: str) -> None:
    """Only a dataset may be replaced, never a folder that holds anything else."""
    names = os.listdir(path) if os.path.isdir(path) else []
    if other := [name for name in names if name != DONE_MARKER and not _PART.fullmatch(name)]:
        raise InputError(f"{path} is a folder that holds {other[0]}. Move it, or merge elsewhere")


def publish_dataset(path: str, files: Iterable[str], settle_manifest: Callable[[], None]) -> None:
    """Make `path` a folder of these files, by hard links where the file system has them.

    It holds nothing else but an empty marker, since Polars reads every file that it finds.
    """
    path = os.path.realpath(path)
    try:
        with temporary(_aside(path)) as folder:
            os.mkdir(folder)
            for file in files:
                name = os.path.join(folder, os.path.basename(file))
                try:
                    os.link(file, name)
                except OSError:
                    shutil.copyfile(file, name)
            open(os.path.join(folder, DONE_MARKER), "x").close()
            with naming:
                settle_manifest()
                if os.path.lexists(path):
                    os.rename(path, _aside(path))
                os.rename(folder, path)
    except OSError as error:
        raise RunError(describe_failure("write", path, error)) from error
    clear_leavings(path)


def clear_away(path: str) -> None:
    """Remove a folder. It first loses its name, so that none is ever seen half removed."""
    with contextlib.suppress(OSError):
        os.rename(path, _aside(path))
    clear_leavings(path)


def clear_leavings(path: str) -> None:
    """Remove whatever was set aside for `path`, by this process or by one that was killed."""
    folder, name = os.path.split(path)
    for left in glob.glob(glob.escape(os.path.join(folder, f".{name}.")) + "?" * 12 + ".aside"):
        with temporary(left):
            pass


def _aside(path: str) -> str:
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name}.{secrets.token_hex(6)}.aside")
