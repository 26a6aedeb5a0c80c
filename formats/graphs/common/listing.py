"""What every graph reader takes and returns, whether it reads for degrees or for `check`."""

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
    """The error for a file that may be valid, but holds something that edgerain cannot read."""


class Hints(NamedTuple):
    """What a reader is told about a file beforehand, by its manifest, the user or the caller."""

    first_id: int = 0
    time_columns: int = 0  # how many columns of times follow the two ends
    hyperedges: bool = False
    two_sides: bool = False  # the graph is bipartite
    ours: bool = False  # edgerain wrote the file, so it has no titles or other extras
    # The file is read strictly, as `check` does: ends are taken as ids without renumbering, small
    # faults are errors, and the caller compares the header's counts with the entries.
    judged: bool = False
    read_options: ReadOptions = ReadOptions()
    weighted: bool = False  # each `Batch` must have its weights, and a bad one is an error
    # Where to put the edge weights of a real network, which may be absent or faulty.
    weights: WeightCollector | None = None


class NamedEdges(NamedTuple):
    """A batch of edges whose ends are names, from a file that does not number its vertices."""

    ends: ArrowArray  # each edge's two names in turn, as bytes or as integers
    # Where this is False, the pair is no edge and only declares its first vertex.
    is_edge: NDArray[np.bool_] | None = None
    # This is the file's first edge, which was held back in case it held counts.
    belongs_first: bool = False


class Alternatives(NamedTuple):
    """The columns of a table that were taken for the ends, and what else they could have been."""

    ends: tuple[int, int]
    described: tuple[str, str]  # the words for each in a message
    are_named: bool  # Their headings say that they are the ends.
    has_spare_columns: bool  # Other columns could hold ids or names.
    rival: tuple[int, int] | None  # One of the ends, and another column that shares its values.


@dataclass
class Listing:
    """A graph file as its reader returns it: the header's claims, and the entries in batches.

    Where the file numbers its vertices, the ids count from 0. The file is read as `batches` is
    iterated, which may raise InputError. Fields that depend on the entries, such as `zero_weights`,
    are final only after the last batch.
    """

    batches: Iterator[Batch | Hyperedges | NamedEdges]
    hyperedges: bool = False
    mirrored: bool = False  # each edge is listed at both ends
    vertices: int | None = None
    edges: int | None = None
    directed: bool | None = None  # None if the file does not say
    first_side: int | None = None  # the size of the first side of a bipartite graph
    first_id: int | None = None  # the id of the first vertex, if the format fixes it
    names: ArrowArray | None = None  # as bytes, for a file that both numbers and names its vertices
    named: bool = False  # the ends must still be numbered, even under `Hints.judged`
    # The first and the second ends are two sets of vertices that may share names.
    two_sets: bool = False
    # The number of vertices in each set, if an edge list states it in a comment or a first row.
    stated_vertices: tuple[int, ...] = ()
    has_columns: bool = False  # the option `column` can choose the ends
    may_have_title: bool = False  # the first edge could be a title or a header
    is_edge_list: bool = False  # the file lists only edges, so it cannot show an isolated vertex
    zero_weights: int = 0  # how many entries have the weight 0
    comment_says_directed: bool = False  # as in KONECT; this does not change how the file is read
    has_weights: bool = False  # an edge list's first rows have weights, which were not collected
    alternatives: Alternatives | None = None  # set if the columns of the ends were guessed
    format: str = ""
    notes: list[str] = field(default_factory=list)  # how the file was read, for the summary
    warnings: list[str] = field(default_factory=list)
