"""Compressed text. Each chunk is a gzip member or zstd frame of its own, which readers join."""

import zlib

from edgerain.formats.storage.output import Buffer

# About what is left of an edge list at these levels, for estimates of size.
RATIO = 0.38


def compress(data: Buffer, codec: str | None) -> Buffer:
    if codec is None:
        return data
    if codec == "gzip":
        return zlib.compress(data, level=1, wbits=31)  # type: ignore[arg-type]
    import pyarrow

    frame: bytes = pyarrow.Codec("zstd", compression_level=1).compress(data, asbytes=True)
    return frame
