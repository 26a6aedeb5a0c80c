"""Making a folder of compiled kernels readable for other users."""

import contextlib
from pathlib import Path


def open_to_others(folder: str) -> None:
    """Let everyone read the folder and its entries, which an earlier run may have made private."""
    for path in [Path(folder).parent, Path(folder), *Path(folder).glob("*.nbc")]:
        with contextlib.suppress(PermissionError):  # It belongs to another user.
            path.chmod(path.stat().st_mode | (0o055 if path.is_dir() else 0o044))


def closed_parent(folder: str) -> str | None:
    """Return the nearest folder above this one that other users cannot enter, if there is one."""
    return next((str(up) for up in Path(folder).parents if not up.stat().st_mode & 0o011), None)


def entry_bytes(folder: str) -> int:
    """Return the total size of the compiled kernels in the folder."""
    return sum(entry.stat().st_size for entry in Path(folder).glob("*.nbc"))
