"""Where compiled kernels are kept between runs.

Processes on unlike CPUs must not use one another's machine code, so the folder is named after the
CPU, the libraries' versions and the way in which we compile. Within the folder, each entry is named
after a digest of its own kernel's code.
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
from edgerain.core.numerics.cache_entries import Folders
from edgerain.core.numerics.jit import COMPILE_OPTIONS, cache_kernels_in


@functools.cache
def enable_kernel_cache() -> None:
    """Read the installation's folder, and the user's up to the first that can be written."""
    read, write = [_installed()], None
    for write in _users_folders():
        read.append(write)
        if _is_writable(write):
            break
    cache_kernels_in(Folders(tuple(read), write))


def fill_shared_cache() -> str | None:
    """From now on use only the folder that others will look in, if one can be written."""
    enable_kernel_cache()
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for folder in [_within(chosen)] if chosen else chain([_installed()], _users_folders()):
        if _is_writable(folder):
            cache_kernels_in(Folders((folder,), folder))
            return folder
    return None


def is_shared(folder: str) -> bool:
    return folder == _installed() or bool(os.environ.get("NUMBA_CACHE_DIR"))


def compiles() -> bool:
    """Kernels use machine instructions and 64-bit arithmetic that plain Python does not have."""
    return not numba.config.DISABLE_JIT


def on_first_compilation(announce: Callable[[], None]) -> None:
    pending = [announce]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: event.Event) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: event.Event) -> None:
            pass

    event.register("numba:compile", Listener())


def _installed() -> str:
    return _within(os.path.join(sys.prefix, "share"))


def _users_folders() -> Iterator[str]:
    return map(_within, _roots())


def _within(root: str) -> str:
    return os.path.join(os.path.abspath(root), "edgerain", _key())


def _is_writable(folder: str) -> bool:
    with contextlib.suppress(OSError):
        os.makedirs(folder, exist_ok=True)
    return os.access(folder, os.W_OK)


def _roots() -> Iterator[str]:
    for root in map(os.environ.get, ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")):
        if root:
            yield root
    if (home := os.path.expanduser("~")) != "~":
        yield os.path.join(home, ".cache")
    # Cached code is run, so a folder in shared space must be ours alone.
    private = os.path.join(os.environ.get("TMPDIR") or "/tmp", f"edgerain-{os.getuid()}")
    try:
        os.makedirs(private, 0o700, exist_ok=True)
        status = os.lstat(private)
    except OSError:
        return
    if status.st_uid == os.getuid() and not status.st_mode & 0o077:
        yield private


@functools.cache
def _key() -> str:
    config = numba.config
    versions = sys.version, numba.__version__, numpy.__version__, VERSION
    settings = versions, config.BOUNDSCHECK, COMPILE_OPTIONS
    cpu, features = config.CPU_NAME or binding.get_host_cpu_name(), config.CPU_FEATURES
    features = binding.get_host_cpu_features().flatten() if features is None else features
    return hashlib.sha256(repr((settings, cpu, features)).encode()).hexdigest()[:20]
