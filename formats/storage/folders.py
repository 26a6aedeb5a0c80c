"""Creating and removing folders in one step: datasets, and folders of parts after a merge.

A dataset is a folder of parts that stands for one graph, in place of a single merged file.
"""

import contextlib
import glob
import os
import re
import shutil
from collections.abc import Collection, Iterable

from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.names import discard, hidden_name, hidden_stem, sync_path, temporary
from edgerain.formats.storage.output import inherit_access, reporting
from edgerain.formats.storage.publishing import publish_moves

DONE_MARKER = "_SUCCESS"
_PART = re.compile(r"part-\d+-of-(\d+)(\.[a-z]+(?:\.gz|\.zst)?)")


def dataset_files(folder: str) -> list[str]:
    """Return the paths of a dataset's parts in order. Raises InputError unless all are there."""
    parts = [m for m in map(_PART.fullmatch, sorted(os.listdir(folder))) if m and m[2] != ".json"]
    if (counts := {int(part[1]) for part in parts}) != {len(parts)}:
        raise InputError(
            f"{folder} holds {quantity(len(parts), 'part')} of {max(counts, default=1):,}"
        )
    return [os.path.join(folder, part[0]) for part in parts]


def refuse_foreign_folder(path: str, extensions: Collection[str]) -> None:
    """Raise InputError if `path` is a folder that a new dataset must not replace.

    Only an empty folder, or a dataset whose parts have one of these extensions, may be replaced.
    """
    names = sorted(os.listdir(path)) if os.path.isdir(path) else []
    for name in names:
        part, file = _PART.fullmatch(name), os.path.join(path, name)
        is_ours = part[2] in extensions if part else name == DONE_MARKER
        if not (is_ours and os.path.isfile(file)):
            raise InputError(f"{path} is a folder that holds {name}. Move it, or merge elsewhere")
    if names and DONE_MARKER not in names:
        raise InputError(f"{path} has no {DONE_MARKER}, so it may be another program's. Move it")


def publish_dataset(path: str, files: Iterable[str], manifest: Manifest | None) -> None:
    """Make `path` a folder of the given files, by hard links where the file system has them.

    The folder holds nothing else but an empty marker, since Polars reads every file that it finds.
    The manifest, if there is one, is written beside the folder.
    """
    target = os.path.realpath(path)
    with reporting(path), temporary(hidden_name(target)) as folder:
        os.mkdir(folder)
        if os.path.isdir(target):
            inherit_access(descriptor := os.open(folder, os.O_RDONLY), target)
            os.close(descriptor)
        for file in files:
            name = os.path.join(folder, os.path.basename(file))
            try:
                os.link(file, name)
            except OSError:
                sync_path(shutil.copy(file, name))
        open(os.path.join(folder, DONE_MARKER), "x").close()
        sync_path(folder)
        publish_moves([path], [(folder, target)], manifest)
    remove_hidden_folders(target)


def remove_own_files(folder: str, ours: Collection[str]) -> list[str]:
    """Remove the files named in `ours` from a folder, and return the names of any others.

    If there are no others, the folder is removed too. It is first renamed to a hidden name, so that
    it is never seen half removed.
    """
    others = sorted(set(os.listdir(folder)) - set(ours))
    with contextlib.suppress(OSError):
        if not others and not os.path.islink(folder):
            os.rename(folder, hidden_name(folder))
            remove_hidden_folders(folder)
            return []
    for name in ours:
        with contextlib.suppress(OSError):
            os.unlink(os.path.join(folder, name))
    return others


def remove_hidden_folders(path: str) -> None:
    """Remove the hidden temporary folders of `path`, including any that a killed merge left."""
    start = glob.escape(hidden_stem(path)) + "[0-9a-f]" * 12
    for left in filter(os.path.isdir, glob.glob(f"{start}.tmp") + glob.glob(f"{start}.aside")):
        discard(left)
