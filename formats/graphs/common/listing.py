"""A graph file as its reader gives it, a batch at a time, to `degrees:` and to `check` alike."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.errors import InputError
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.read_options import ReadOptions

if TYPE_CHECKING:
    from edgerain.formats.graphs.common.weights import WeightCollector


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
    read_options: ReadOptions = ReadOptions()
    weighted: bool = False  # its entries' weights are wanted too
    weights: WeightCollector | None = None  # where to put the edge weights, if they are wanted


class NamedEdges(NamedTuple):
    """Edges of a file that does not number its vertices."""

    ends: ArrowArray  # each edge's two names in turn, as bytes or as integers
    is_edge: NDArray[np.bool_] | None = None  # where not, the pair only says that its first exists
    belongs_first: bool = False  # it was held back


@dataclass
class Listing:
    """A file's entries with ids from 0, and what its header claims. Reading raises InputError.

    What only the entries can tell is set once they have been read.
    """

    batches: Iterator[Batch | Hyperedges | NamedEdges]
    hyperedges: bool = False
    mirrored: bool = False  # each edge is listed at both ends
    vertices: int | None = None
    edges: int | None = None
    directed: bool | None = None
    first_side: int | None = None
    first_id: int | None = None  # where the format leaves no choice
    names: ArrowArray | None = None  # as bytes, of the vertices that the file numbers
    named: bool = False  # even when it is judged, its ends have yet to be numbered
    two_sets: bool = False  # a name means one vertex as a first end and another as a second
    counted: tuple[int, ...] = ()  # the vertices of each set, where the ends are yet to be numbered
    has_columns: bool = False  # that the user may choose from
    may_have_title: bool = False  # that was taken for its first edge
    is_edge_list: bool = False  # and so cannot show a vertex that has no edge
    weightless: int = 0  # entries whose weight is 0
    comment_says_directed: bool = False  # as KONECT's does; this does not change how it is read
    format: str = ""
    notes: list[str] = field(default_factory=list)  # how it was read, for the summary
    warnings: list[str] = field(default_factory=list)
