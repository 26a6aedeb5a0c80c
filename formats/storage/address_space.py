"""Limits such as `ulimit -v`, which count the memory that is mapped, whether or not it is used.

Native code that hits such a limit aborts the process, so the limits are checked before it is
loaded.
"""

import contextlib
import os
import resource

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option

# For each limit: its flag in `ulimit`, and the MiB of it that the libraries alone take.
_LIMITS = {resource.RLIMIT_AS: ("-v", 512), resource.RLIMIT_DATA: ("-d", 128)}
_ARENA_MAX = -8  # the parameter M_ARENA_MAX of glibc's mallopt


def _limits() -> dict[int, int]:
    """Return the size in bytes of each memory limit that is set, keyed by its resource."""
    limits = {kind: resource.getrlimit(kind)[0] for kind in _LIMITS}
    return {kind: size for kind, size in limits.items() if size != resource.RLIM_INFINITY}


def save_address_space() -> None:
    """Stop the allocators from reserving unused memory, if a memory limit is set.

    Arrow would otherwise reserve all that is left, and malloc 64 MiB for each thread.
    """
    if _limits():
        import ctypes

        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_ARENA_MAX, 1)


def refuse_tight_limits() -> None:
    """Raise InputError if a memory limit is too low for the libraries to load."""
    for kind, size in _limits().items():
        flag, least = _LIMITS[kind]
        if size < least * 2**20:
            raise InputError(
                f"ulimit {flag} {size >> 10} allows {size >> 20} MiB, and edgerain needs {least} "
                f"MiB to start. Raise it to 1048576 or more, or limit memory with a cgroup"
            )


def limit_advice() -> str | None:
    """Return advice to add to an error message if a memory limit is set, or else None."""
    limits = [f"ulimit {_LIMITS[kind][0]} {size >> 10}" for kind, size in _limits().items()]
    if not limits:
        return None
    return f"The limit {limits[0]} may be too low. Raise it, or use fewer {option('threads')}"
