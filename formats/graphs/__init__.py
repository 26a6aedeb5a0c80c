"""The output formats. Each has one module, which is imported only when it is used."""

from __future__ import annotations

import importlib
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from edgerain.core.values.errors import InputError

if TYPE_CHECKING:
    from edgerain.core.values.shape import Shape
    from edgerain.formats.graphs.common.writer import Writer


class Format(NamedTuple):
    extensions: tuple[str, ...]
    for_edges: str | None  # a module and its class
    for_hyperedges: str | None = None
    fixed_first_id: int | None = None  # where the format leaves no choice


FORMATS = {
    "edgelist": Format(
        (".txt", ".el", ".edges", ".edgelist"),
        "edgelist.writer.EdgeListWriter",
        "hmetis.LinesWriter",
    ),
    "csv": Format((".csv",), "edgelist.writer.CsvWriter"),
    "tsv": Format((".tsv",), "edgelist.writer.TsvWriter"),
    "parquet": Format(
        (".parquet",), "parquet.writer.ParquetWriter", "parquet.writer.ParquetWriter"
    ),
    "metis": Format((".graph", ".metis"), "metis.MetisWriter", fixed_first_id=1),
    "mtx": Format((".mtx",), "mtx.MatrixMarketWriter", fixed_first_id=1),
    "npy": Format((".npy",), "npy.NpyWriter"),
    "parhip": Format((".bgf",), "parhip.ParhipWriter", fixed_first_id=0),
    "hmetis": Format((".hgr",), None, "hmetis.HmetisWriter", fixed_first_id=1),
    "hif": Format((".hif", ".json"), None, "hif.HifWriter"),
    "null": Format((), "common.writer.NullWriter", "common.writer.NullWriter"),
}
COMPRESSIONS = {".gz": "gzip", ".zst": "zstd"}


@dataclass(frozen=True)
class Encoding:
    """Everything that decides the bytes, once the edges are given."""

    format: str = "edgelist"
    compression: str | None = None
    first_id: int | None = None  # None leaves it to the format
    both_directions: bool = False
    plain_encoding: bool = False

    def __post_init__(self) -> None:
        if self.format not in FORMATS or self.compression not in (None, *COMPRESSIONS.values()):
            raise InputError(f"{self.format!r} with compression {self.compression} is not a format")

    @property
    def extension(self) -> str:
        endings = [ending for ending, name in COMPRESSIONS.items() if name == self.compression]
        return "".join([*FORMATS[self.format].extensions[:1], *endings])

    def writer(self, shape: Shape) -> Writer:
        """Raises InputError if the format cannot hold this. `shape` may not have its sizes yet."""
        entry, hyper = FORMATS[self.format], shape.kind == "hypergraph"
        if not (place := entry.for_hyperedges if hyper else entry.for_edges):
            raise InputError(
                f"{self.format} cannot hold a hypergraph. Write .txt, .hgr, .hif or .parquet"
                if hyper
                else f"{self.format} is for hypergraphs. Write .txt, .parquet or .graph"
            )
        module, name = place.rsplit(".", 1)
        made: Writer = getattr(importlib.import_module(f"{__name__}.{module}"), name)(shape, self)
        return made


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
    return name, None if name == "null" else compression
