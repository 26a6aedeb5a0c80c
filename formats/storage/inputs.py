"""Opening a user's file, or standard input, for reading."""

from __future__ import annotations

import contextlib
import hashlib
import os
import select
import sys
from typing import TYPE_CHECKING, Protocol

from edgerain.core.values.errors import InputError
from edgerain.formats.storage.output import wait_until_ready

if TYPE_CHECKING:
    import pyarrow.parquet


class Readable(Protocol):
    """A stream of bytes that is read from start to end."""

    def read(self, size: int, /) -> bytes: ...


def open_stream(path: str) -> contextlib.AbstractContextManager[Readable]:
    """Open a file, or standard input for `-`, for use in a `with` block.

    Raises InputError if it cannot be opened. Standard input stays open after the block.
    """
    if path == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("'-' reads standard input, but nothing is piped to it")
        return contextlib.nullcontext(_StandardInput())
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def can_reopen(path: str) -> bool:
    """Return whether the path is a regular file, which can be opened again and read anywhere."""
    return path != "-" and os.path.isfile(path)


def open_parquet_file(path: str) -> pyarrow.parquet.ParquetFile:
    """Open a stored Parquet file, so that each row group is read only when it is asked for."""
    import pyarrow.parquet

    return pyarrow.parquet.ParquetFile(path, pre_buffer=False)


class _StandardInput:
    """Standard input, read in full blocks even if the parent process has made it non-blocking."""

    def read(self, size: int) -> bytes:
        pieces, stream = [], sys.stdin.buffer
        while size and (piece := stream.read(size)) != b"":
            if piece is None:
                wait_until_ready(stream.fileno(), select.POLLIN)
            else:
                pieces.append(piece)
                size -= len(piece)
        return b"".join(pieces)


def stored_hash(path: str) -> str | None:
    """Return a file's SHA-256, or None for a pipe or a folder, which is left unread."""
    if not can_reopen(path):
        return None
    digest = hashlib.sha256()
    with open_stream(path) as file:
        while block := file.read(2**20):
            digest.update(block)
    return digest.hexdigest()
