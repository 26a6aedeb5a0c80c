"""Limits such as `ulimit -v`, which count what is mapped and not what is used.

Native code that meets one aborts the process, so they are looked at before it is loaded.
"""

import contextlib
import os
import resource

from edgerain.core.values.errors import InputError

# For each limit, its flag and the MiB that the libraries alone take of it.
_LIMITS = {resource.RLIMIT_AS: ("-v", 512), resource.RLIMIT_DATA: ("-d", 128)}
_ARENA_MAX = -8  # of glibc's mallopt


def _limits() -> dict[int, int]:
    """Those that are set, in bytes."""
    limits = {kind: resource.getrlimit(kind)[0] for kind in _LIMITS}
    return {kind: size for kind, size in limits.items() if size != resource.RLIM_INFINITY}


def save_address_space() -> None:
    """Under a limit, keep Arrow from reserving all that is left, and malloc 64 MiB a thread."""
    if _limits():
        import ctypes

        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_ARENA_MAX, 1)


def refuse_tight_limits() -> None:
    for kind, size in _limits().items():
        flag, least = _LIMITS[kind]
        if size < least * 2**20:
            raise InputError(
                f"ulimit {flag} {size >> 10} allows {size >> 20} MiB, and edgerain needs {least} "
                f"MiB to start. Raise it to 1048576 or more, or limit memory with a cgroup"
            )


def limit_advice() -> str | None:
    limits = [f"ulimit {_LIMITS[kind][0]} {size >> 10}" for kind, size in _limits().items()]
    return (
        f"The limit {limits[0]} may be too low. Raise it, or use fewer --threads"
        if limits
        else None
    )
