"""Compressed text. Each chunk is a gzip member or zstd frame of its own, which readers join."""

from __future__ import annotations

import os
import zlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # names are parsed before NumPy is imported
    from edgerain.formats.storage.output import Buffer

COMPRESSIONS = {".gz": "gzip", ".zst": "zstd"}
# About what is left of an edge list at these levels, for estimates of size.
RATIO = 0.38


def split_extensions(path: str) -> tuple[str, str | None]:
    """A name's format extension (empty if it has none) and its compression."""
    stem, extension = os.path.splitext(path.lower())
    if extension in COMPRESSIONS:
        return os.path.splitext(stem)[1], COMPRESSIONS[extension]
    return extension, None


def compress(data: Buffer, codec: str | None) -> Buffer:
    if codec is None:
        return data
    if codec == "gzip":
        return zlib.compress(data, level=1, wbits=31)  # type: ignore[arg-type]
    import pyarrow

    frame: bytes = pyarrow.Codec("zstd", compression_level=1).compress(data, asbytes=True)
    return frame
