"""The output formats. Each has one module, which is imported only when it is used."""

from __future__ import annotations

import importlib
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from edgerain.core.errors import InputError

if TYPE_CHECKING:
    from edgerain.formats.writers.base import Writer


class Format(NamedTuple):
    module: str
    writer: str
    extensions: tuple[str, ...]


FORMATS = {
    "edgelist": Format("edgelist", "EdgeListWriter", (".txt", ".el", ".edges", ".edgelist")),
    "csv": Format("edgelist", "CsvWriter", (".csv",)),
    "tsv": Format("edgelist", "TsvWriter", (".tsv",)),
    "parquet": Format("parquet", "ParquetWriter", (".parquet",)),
    "metis": Format("metis", "MetisWriter", (".graph", ".metis")),
    "null": Format("base", "NullWriter", ()),
}
COMPRESSIONS = {".gz": "gzip", ".zst": "zstd"}


@dataclass(frozen=True)
class Encoding:
    """Everything that decides the bytes, once the edges are given."""

    format: str = "edgelist"
    compression: str | None = None
    first_id: int | None = None  # None leaves it to the format
    both_directions: bool = False

    @property
    def extension(self) -> str:
        endings = [ending for ending, name in COMPRESSIONS.items() if name == self.compression]
        return "".join([*FORMATS[self.format].extensions[:1], *endings])

    def writer_class(self) -> type[Writer]:
        entry = FORMATS[self.format]
        module = importlib.import_module(f"{__name__}.{entry.module}")
        found: type[Writer] = getattr(module, entry.writer)
        return found


def split_extensions(path: str) -> tuple[str, str | None]:
    """A name's format extension (empty if it has none) and its compression."""
    stem, extension = os.path.splitext(path.lower())
    if extension in COMPRESSIONS:
        return os.path.splitext(stem)[1], COMPRESSIONS[extension]
    return extension, None


def format_with_extension(extension: str) -> str | None:
    return next((name for name, entry in FORMATS.items() if extension in entry.extensions), None)


def format_for(path: str, chosen: str | None) -> tuple[str, str | None]:
    """The format and compression to write `path` in. A name with no extension is an edge list."""
    extension, compression = split_extensions(path)
    if chosen is not None and chosen not in FORMATS:
        raise InputError(f"--format {chosen} is not a format. Choose from {', '.join(FORMATS)}")
    if extension in (".bz2", ".xz", ".zip", ".lz4"):
        raise InputError(f"cannot write {path}: to compress, use {' or '.join(COMPRESSIONS)}")
    name = chosen or (format_with_extension(extension) if extension else "edgelist")
    if name is None:
        known = " ".join(ending for entry in FORMATS.values() for ending in entry.extensions[:1])
        raise InputError(
            f"cannot tell a format from the ending '{extension}' of {path}. "
            f"Use one of {known}, or give --format"
        )
    return name, compression
