"""Every format, and the choice among them by a file's name."""

import os
from dataclasses import dataclass

from edgerain.core.values.errors import InputError
from edgerain.formats.text.compression import COMPRESSIONS, split_extensions

# A name is also that of the module beside this one whose `FORMAT` reads and writes it.
FORMATS = {
    "edgelist": (".txt", ".el", ".edges", ".edgelist"),
    "wel": (".wel",),
    "graphalytics": (".e",),
    "csv": (".csv",),
    "tsv": (".tsv",),
    "parquet": (".parquet",),
    "metis": (".graph", ".metis"),
    "dimacs": (".gr",),
    "mtx": (".mtx",),
    "npy": (".npy",),
    "parhip": (".bgf",),
    "hmetis": (".hgr",),
    "hif": (".hif", ".json"),
    "null": (),
}

# The endings of the files that go with one of this format, under its name.
_COMPANIONS = {"graphalytics": (".v", ".properties")}

# Those that are only read, each by `read` in the module of that name in `foreign`.
# fmt: off
FOREIGN = (
    "adjlist", "multiline", "lgl", "matrix", "incidence", "edgeindex", "pajek", "leda",
    "gml", "graphml", "gexf", "dot", "nodelink", "graph6", "npz",
)
# fmt: on
READABLE = [*(name for name in FORMATS if name != "null"), *FOREIGN]

PART_EXTENSIONS = {
    own + packed
    for endings in FORMATS.values()
    for own in endings[:1]
    for packed in ("", *COMPRESSIONS)
}


@dataclass(frozen=True)
class WriteOptions:
    """Everything that decides the bytes, once the edges are given."""

    format: str = "edgelist"
    compression: str | None = None
    first_id: int | None = None  # None leaves it to the format
    both_directions: bool = False
    plain_encoding: bool = False
    names: bool = False  # the input's own, in place of ids

    def __post_init__(self) -> None:
        if self.format not in FORMATS or self.compression not in (None, *COMPRESSIONS.values()):
            raise InputError(f"{self.format!r} with compression {self.compression} is not a format")

    def as_record(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if value or key != "names"}

    @property
    def extension(self) -> str:
        endings = [ending for ending, name in COMPRESSIONS.items() if name == self.compression]
        return "".join([*FORMATS[self.format][:1], *endings])


def companions_of(path: str, name: str) -> list[str]:
    return [os.path.splitext(path)[0] + ending for ending in _COMPANIONS.get(name, ())]


def format_with_extension(extension: str) -> str | None:
    return next((name for name, endings in FORMATS.items() if extension in endings), None)


def format_for(path: str, chosen: str | None) -> tuple[str, str | None]:
    """The format and compression to write `path` in. A name with no extension is an edge list."""
    extension, compression = split_extensions(path)
    if chosen is not None and chosen not in FORMATS:
        raise InputError(f"--format {chosen} is not a format. Choose from {', '.join(FORMATS)}")
    if extension in (".bz2", ".xz", ".zip", ".lz4"):
        raise InputError(f"cannot write {path}: to compress, use {' or '.join(COMPRESSIONS)}")
    name = chosen or (format_with_extension(extension) if extension else "edgelist")
    if name is None:
        known = " ".join(ending for endings in FORMATS.values() for ending in endings[:1])
        raise InputError(
            f"cannot tell a format from the ending '{extension}' of {path}. "
            f"Use one of {known}, or give --format"
        )
    if name in _COMPANIONS and not compression and not path.endswith(own := FORMATS[name][0]):
        raise InputError(f"{name} is several files with one name. Give -o NAME{own}")
    return name, compression
