"""The choice of the folders in which compiled kernels are kept between runs.

Processes on different kinds of CPU must not use one another's machine code, so a folder is named
after the CPU, the libraries' versions and our compile options. Within the folder, each entry is
named after a digest of its own kernel's code.
"""

import contextlib
import functools
import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from itertools import chain

import numba
import numpy
from llvmlite import binding
from numba.core import event

from edgerain.core import VERSION
from edgerain.core.numerics.jit import COMPILE_OPTIONS, Folders, cache_kernels_in
from edgerain.core.numerics.numba_internals import CAN_CACHE, MISSING_NAMES

_NEWEST_TESTED_NUMBA = "0.68"
_has_given_note = False


@functools.cache
def enable_kernel_cache() -> None:
    """Turn on the cache of compiled kernels.

    Kernels are looked for in the installation's folder, and then in the user's folders up to the
    first that can be written. Newly compiled kernels are saved in that last folder.
    """
    if not CAN_CACHE:
        return
    read, write = [_installation_folder()], None
    for write in _users_folders():
        read.append(write)
        if _is_writable(write):
            break
    cache_kernels_in(Folders(tuple(read), write))


def why_no_cache() -> str | None:
    """Return a message if this version of Numba rules out the cache, and otherwise None."""
    if CAN_CACHE:
        return None
    return (
        f"Numba {numba.__version__} lacks {MISSING_NAMES[0]}, so compiled kernels cannot be kept, "
        "and every run starts by compiling them. For a quick start, upgrade edgerain or run: "
        f"pip install 'numba=={_NEWEST_TESTED_NUMBA}.*'"
    )


def take_note_of_no_cache() -> str | None:
    """Return the message of `why_no_cache` to the first caller only, so that it is shown once."""
    global _has_given_note
    is_first, _has_given_note = not _has_given_note, True
    return why_no_cache() if is_first else None


def fill_shared_cache() -> str | None:
    """Make kernels use a single cache folder, in which later processes will look for them.

    The folder is under NUMBA_CACHE_DIR if that is set. Otherwise it is the installation's folder
    or, failing that, the first of the user's that can be written. Returns the folder, or None if
    none can be written.
    """
    enable_kernel_cache()
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for folder in (
        [_folder_under(chosen)] if chosen else chain([_installation_folder()], _users_folders())
    ):
        if _is_writable(folder):
            cache_kernels_in(Folders((folder,), folder))
            return folder
    return None


def is_shared(folder: str) -> bool:
    """Return whether a cache folder is meant for other users too.

    That is so for the installation's folder, and whenever NUMBA_CACHE_DIR is set.
    """
    return folder == _installation_folder() or bool(os.environ.get("NUMBA_CACHE_DIR"))


def compiles() -> bool:
    """Return whether Numba's compiler is on, which NUMBA_DISABLE_JIT can prevent.

    Kernels cannot run without it, since they use machine instructions and 64-bit arithmetic that
    plain Python does not have.
    """
    return not numba.config.DISABLE_JIT


def on_first_compilation(announce: Callable[[], None]) -> None:
    """Arrange for `announce` to be called once, when Numba next starts to compile a function."""
    pending = [announce]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: event.Event) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: event.Event) -> None:
            pass

    event.register("numba:compile", Listener())


def _installation_folder() -> str:
    """Return the cache folder that belongs to the Python installation."""
    return _folder_under(os.path.join(sys.prefix, "share"))


def _users_folders() -> Iterator[str]:
    """Yield the user's own cache folders, in order of preference."""
    return map(_folder_under, _roots())


def _folder_under(root: str) -> str:
    """Return the path of the cache folder under `root` for this CPU and these versions."""
    return os.path.join(os.path.abspath(root), "edgerain", _folder_name())


def _is_writable(folder: str) -> bool:
    """Create the folder if it is missing, and return whether it can be written."""
    with contextlib.suppress(OSError):
        os.makedirs(folder, exist_ok=True)
    return os.access(folder, os.W_OK)


def _roots() -> Iterator[str]:
    """Yield the folders under which the user's cache may be kept, in order of preference."""
    for root in map(os.environ.get, ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")):
        if root:
            yield root
    if (home := os.path.expanduser("~")) != "~":
        yield os.path.join(home, ".cache")
    # Cached code gets executed, so a folder among shared temporary files must be this user's alone.
    private = os.path.join(os.environ.get("TMPDIR") or "/tmp", f"edgerain-{os.getuid()}")
    try:
        os.makedirs(private, 0o700, exist_ok=True)
        status = os.lstat(private)
    except OSError:
        return
    if status.st_uid == os.getuid() and not status.st_mode & 0o077:
        yield private


@functools.cache
def _folder_name() -> str:
    """Return a hash of the versions, the compile options and the CPU, to name the cache folder."""
    config = numba.config
    versions = sys.version, numba.__version__, numpy.__version__, VERSION
    settings = versions, config.BOUNDSCHECK, COMPILE_OPTIONS
    cpu, features = config.CPU_NAME or binding.get_host_cpu_name(), config.CPU_FEATURES
    features = binding.get_host_cpu_features().flatten() if features is None else features
    return hashlib.sha256(repr((settings, cpu, features)).encode()).hexdigest()[:20]
