"""The table of all formats, the options of writing, and the choice of a format by a file's name.

The command's help needs this module, so it must import neither Numba nor NumPy.
"""

import os
from dataclasses import dataclass

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.formats.text.compression import COMPRESSIONS, split_extensions

# The formats that can be written, with their extensions. Each has a module of the same name in this
# package, whose `FORMAT` reads and writes it.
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

# For a format of several files, the extensions of the others. They share the graph's name.
_COMPANIONS = {"graphalytics": (".v", ".properties")}

# The formats that are only read, each by `read` in the module of the same name in `foreign`.
# fmt: off
FOREIGN = (
    "adjlist", "sif", "multiline", "lgl", "matrix", "incidence", "edgeindex", "pajek", "leda",
    "gml", "graphml", "gexf", "dot", "nodelink", "graph6", "npz", "mat", "netzschleuder",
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
    """The format and the options that decide a file's bytes, once the edges are given."""

    format: str = "edgelist"
    compression: str | None = None
    first_id: int | None = None  # None leaves it to the format
    both_directions: bool = False
    plain_encoding: bool = False
    names: bool = False  # write the input's own names in place of ids

    def __post_init__(self) -> None:
        if self.format not in FORMATS or self.compression not in (None, *COMPRESSIONS.values()):
            raise InputError(f"{self.format!r} with compression {self.compression} is not a format")

    def as_record(self) -> dict[str, object]:
        """Return the options as a manifest records them. `names` is left out unless it is set."""
        return {key: value for key, value in vars(self).items() if value or key != "names"}

    @property
    def extension(self) -> str:
        """The usual extension of the format with its compression, such as ".csv.gz"."""
        endings = [ending for ending, name in COMPRESSIONS.items() if name == self.compression]
        return "".join([*FORMATS[self.format][:1], *endings])


def companions_of(path: str, name: str) -> list[str]:
    """Return the paths of the other files that the format `name` writes beside `path`."""
    return [os.path.splitext(path)[0] + ending for ending in _COMPANIONS.get(name, ())]


def format_with_extension(extension: str) -> str | None:
    """Return the name of the format that has an extension such as ".csv", or None."""
    return next((name for name, endings in FORMATS.items() if extension in endings), None)


def how_chosen(name: str, path: str) -> str:
    """Return the opening of a message that says why `path` is written in the format `name`.

    It is empty where that is plain from the name, as it is for csv and a path that ends in .csv.
    """
    extension = split_extensions(path)[0]
    if format_with_extension(extension) != name:
        return f"{option('format')} sets the format whatever the file's ending, and "
    return "" if extension == f".{name}" else f"the ending {extension} stands for {name}, and "


def format_for(path: str, chosen: str | None) -> tuple[str, str | None]:
    """Return the format and the compression in which to write `path`.

    `chosen`, the option `format`, overrides the extension. A name with no extension is an edge
    list.
    """
    extension, compression = split_extensions(path)
    if chosen is not None and chosen not in FORMATS:
        given = either(f"{option('format')} {chosen}", option("format", chosen))
        raise InputError(f"{given} is not a format. Choose from {', '.join(FORMATS)}")
    if extension in (".bz2", ".xz", ".zip", ".lz4"):
        raise InputError(f"cannot write {path}: to compress, use {' or '.join(COMPRESSIONS)}")
    name = chosen or (format_with_extension(extension) if extension else "edgelist")
    if name is None:
        known = " ".join(ending for endings in FORMATS.values() for ending in endings[:1])
        raise InputError(
            f"cannot tell a format from the ending '{extension}' of {path}. "
            f"Use one of {known}, or give {option('format')}"
        )
    if name in _COMPANIONS and not compression and not path.endswith(own := FORMATS[name][0]):
        wanted = either(f"-o NAME{own}", f"a path that ends in {own}")
        raise InputError(f"{name} is several files with one name. Give {wanted}")
    return name, compression
