"""A graph file as its reader gives it, a batch at a time, to `degrees:` and to `check` alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.errors import InputError
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.reading import Reading


class Unsupported(InputError):
    """The file may well be sound, but it cannot be listed."""


class Hints(NamedTuple):
    """What only a manifest, the user or the caller can say of a file."""

    first_id: int = 0
    time_columns: int = 0
    hyperedges: bool = False
    two_sides: bool = False
    ours: bool = False  # it was written here, so it has nothing but its entries
    # It is to be judged: ends are ids as they stand, no slip is forgiven, and the caller compares
    # the header's counts with the entries.
    judged: bool = False
    reading: Reading = Reading()


class NamedEdges(NamedTuple):
    """Edges of a file that does not number its vertices, unless it is judged."""

    ends: ArrowArray  # each edge's two names in turn


@dataclass
class Listing:
    """A file's entries with ids from 0, and what its header claims. Reading raises InputError."""

    batches: Iterator[Batch | Hyperedges | NamedEdges]
    hyperedges: bool = False
    mirrored: bool = False  # each edge is listed at both ends
    vertices: int | None = None  # where they follow the entries, set once those have been read
    edges: int | None = None
    directed: bool | None = None
    first_side: int | None = None
    first_id: int | None = None  # where the format leaves no choice
    two_sets: bool = False  # a name means one vertex as a first end and another as a second
    has_columns: bool = False  # that the user may choose from
    notes: Sequence[str] = ()  # how it was read, for the summary
