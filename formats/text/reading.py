"""Readers of the files that users bring: weights, histograms and graphs."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from edgerain.core.weights.runs import Weights

MAX_LINE_BYTES = 2**30
MAX_DECOMPRESSED_BYTES = 2**36


@dataclass(frozen=True)
class Reading:
    """What the user has said about a file. None leaves it to be worked out."""

    column: str | None = None
    delimiter: str | None = None
    decimal: str | None = None  # "point" or "comma"
    header: bool | None = None
    encoding: str | None = None
    directed: bool = False
    with_names: bool = False
    column_is_a_hint: bool = False  # use `column` only where there is a choice


@dataclass
class Loaded:
    """What WEIGHTS gave."""

    sides: list[Weights]  # two, for a directed or bipartite graph
    names: Any = None  # an Arrow array with a name for each vertex, if there are any
    bipartite: bool = False
    hyperedge_sizes: Weights | None = None  # where the degrees are those of a hypergraph
    notes: list[str] = field(default_factory=list)  # how the file was read, for the summary
    path: str | None = None
    sha256: str | None = None
