"""The CPUs and the memory that this process may use, within the limits of its cgroups.

We read the cgroups ourselves because a batch system sets its limits on an ancestor of the process's
own cgroup. Dask's and loky's readers each look at one level only, and take 30 to 270 ms to import.
"""

import contextlib
import math
import os
import re
import resource
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from edgerain.core.values.errors import InputError

_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
# Above memory.high a process is not killed, but it is slowed until it almost stands still.
_MEMORY_LIMITS = ("memory.max", "memory.high", "memory.limit_in_bytes")


def usable_cpus() -> int:
    """Return how many CPUs this process may run on, or its CPU quota rounded up if that is less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [allowed or 1]
    for folder in _cgroup_folders("cpu"):
        fields = _numbers(folder / "cpu.max") or [
            *_numbers(folder / "cpu.cfs_quota_us"),
            *_numbers(folder / "cpu.cfs_period_us"),
        ]
        if len(fields) == 2 and min(fields) > 0:
            limits.append(math.ceil(fields[0] / fields[1]))
    return min(limits)


@cache
def usable_memory() -> int:
    """Return how many bytes of memory this process may use.

    That is the least of the physical memory, the cgroups' limits and the limit on address space.
    """
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for folder in _cgroup_folders("memory"):
        limits += [size for name in _MEMORY_LIMITS for size in _numbers(folder / name)]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min(limit for limit in limits if limit > 0)


def peak_memory() -> int:
    """Return the most bytes of memory that this process has held at one time.

    On Linux the figure comes from /proc, because `getrusage` would include the parent's peak.
    """
    with contextlib.suppress(OSError):
        if peak := re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text()):
            return 1024 * int(peak[1])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # macOS gives this in bytes.


def require_memory(size: float, purpose: str, advice: str = "Use a larger machine") -> None:
    """Raise an `InputError` if `size` bytes are more than this process may use.

    The message opens with `purpose`, which names what needs the memory, and ends with `advice`.
    """
    if size > usable_memory():
        raise InputError(
            f"{purpose} needs about {format_size(size)} of memory, and this process may use "
            f"{format_size(usable_memory())}. {advice}"
        )


def format_size(size: float) -> str:
    """Return a number of bytes as text with a binary unit, such as "1.5 GiB"."""
    units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"]
    power = min(int(math.log(max(size, 1), 1024)), len(units) - 1)
    if round(size) == 1:
        return "1 byte"
    return f"{size / 1024**power:,.{1 if power else 0}f} {units[power]}"


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's cgroup and of its ancestors, whose limits all apply."""
    with contextlib.suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            # A line of cgroups version 2 names no controllers, and one of version 1 lists them.
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (_CGROUPS / controllers / folder for folder in [own, *own.parents])


def _numbers(path: Path) -> list[int]:
    """Return the integers in a cgroup's file, or an empty list if it is missing or says "max"."""
    try:
        return [int(field) for field in path.read_text().split()]
    except (OSError, ValueError):
        return []
