"""Where compiled kernels are kept between runs.

Numba notices a change only in a kernel's own file, and processes on unlike CPUs can overwrite one
another's entries. So the folder is named after all the sources, the versions and the CPU.
"""

import functools
import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import llvmlite.binding
import numba
import numpy
from numba.core import event

from edgerain.core.numerics.jit import cache_kernels_in


@functools.cache
def enable_kernel_cache() -> None:
    """Use the first folder that can be written, if there is one."""
    key = _key()
    for root in _roots():
        folder = os.path.join(root, "edgerain", key)
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            cache_kernels_in(folder)
            return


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


def _key() -> str:
    digest = hashlib.sha256()
    for package in ("core", "formats"):  # those that have kernels
        for source in sorted((Path(__file__).parents[2] / package).rglob("*.py")):
            digest.update(source.read_bytes())
    config = numba.config
    settings = (sys.version, numba.__version__, numpy.__version__, config.BOUNDSCHECK)
    cpu = (llvmlite.binding.get_host_cpu_name(), llvmlite.binding.get_host_cpu_features().flatten())
    digest.update(repr((settings, cpu, config.CPU_NAME, config.CPU_FEATURES)).encode())
    return digest.hexdigest()[:20]
