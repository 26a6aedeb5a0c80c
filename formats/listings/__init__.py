"""Graph files read back a batch at a time, with their ids as they stand: for `check`.

`readers` takes whatever users bring and holds it whole. These take the formats that are written
here, and keep nothing but the batch in hand.
"""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from edgerain.core.values.errors import InputError

if TYPE_CHECKING:
    from edgerain.core.values.batch import Batch, Hyperedges
    from edgerain.formats.text.input_file import InputFile

READABLE = {
    "edgelist": "text.list_lines",
    "csv": "text.list_lines",
    "tsv": "text.list_lines",
    "metis": "text.list_metis",
    "mtx": "text.list_matrix_market",
    "hmetis": "text.list_hmetis",
    "hif": "hif.list_hif",
    "parquet": "binary.list_parquet",
    "npy": "binary.list_npy",
    "parhip": "binary.list_parhip",
}


class Unsupported(InputError):
    """The file may well be sound, but it cannot be listed."""


class Hints(NamedTuple):
    """What only a manifest or the user can say of a file."""

    first_id: int = 0
    time_columns: int = 0
    hyperedges: bool = False
    two_sides: bool = False
    strict: bool = False  # it was written here, so it has nothing but its entries


@dataclass
class Listing:
    """A file's entries with ids from 0, and what its header claims. Reading raises InputError."""

    batches: Iterator[Batch | Hyperedges]
    hyperedges: bool = False
    mirrored: bool = False
    vertices: int | None = None
    edges: int | None = None
    directed: bool | None = None
    first_side: int | None = None


def list_file(file: InputFile, format_name: str, hints: Hints) -> Listing:
    module, name = READABLE[format_name].split(".")
    listing: Listing = getattr(importlib.import_module(f"{__name__}.{module}"), name)(file, hints)
    return listing
