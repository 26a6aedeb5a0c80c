"""Compressing output. Each piece is its own gzip member or zstd frame, and readers join them."""

from __future__ import annotations

import os
import zlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # names are parsed before NumPy is imported
    from edgerain.formats.storage.output import Buffer

COMPRESSIONS = {".gz": "gzip", ".zst": "zstd"}
# The approximate ratio of an edge list's compressed size to its plain size, for estimates.
RATIO = 0.38


def split_extensions(path: str) -> tuple[str, str | None]:
    """Return a path's format extension and compression, such as (".csv", "gzip") or ("", None)."""
    stem, extension = os.path.splitext(path.lower())
    if extension in COMPRESSIONS:
        return os.path.splitext(stem)[1], COMPRESSIONS[extension]
    return extension, None


def compress(data: Buffer, codec: str | None) -> Buffer:
    """Return the data as one "gzip" member or "zstd" frame, or unchanged if `codec` is None."""
    if codec is None:
        return data
    if codec == "gzip":
        return zlib.compress(data, level=1, wbits=31)  # type: ignore[arg-type]
    import pyarrow

    frame: bytes = pyarrow.Codec("zstd", compression_level=1).compress(data, asbytes=True)
    return frame
