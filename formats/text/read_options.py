"""The options for reading an input file, the result of reading one, and the limits on its size."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.reading.versions import ADDED_IN, READING_VERSION

if TYPE_CHECKING:
    from edgerain.core.values.edge_list import EdgeList
    from edgerain.core.weights.runs import Weights
    from edgerain.formats.text.arrow import ArrowArray

MAX_LINE_BYTES = 2**30
MAX_DECOMPRESSED_BYTES = 2**36
MAX_OPENING_BYTES = 2**26  # the limit on the comments above a file's data
MAX_WORKBOOK_BYTES = 2**31  # unpacked; a full sheet of 20 columns has half of this
MAX_TAG_BYTES = 2**26
MAX_NESTING = 200


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file, and what to return from it. An option that is None is detected."""

    column: str | None = None
    second_column: str | None = None  # replaces `column` for the file of a second side
    delimiter: str | None = None
    decimal: str | None = None  # "point" or "comma"
    header: bool | None = None
    comments: bool | None = None  # whether a line such as "#python,12" is a comment
    encoding: str | None = None
    input_format: str | None = None
    two_mode: bool = False
    sheet: str | None = None
    label_column: str | None = None
    name_column: str | None = None
    strengths: bool = False  # sum the weights of each vertex's edges, with repeats, for its weight
    directed: bool = False
    with_names: bool = False
    with_edges: bool = False
    with_edge_weights: bool = False  # this implies `with_edges`
    notices_weights: bool = False  # find out whether the edges have weights, for `Loaded.ignored`
    # The column (by name, or by number from 1) or the attribute that holds the edges' weights, or
    # "none" to ignore them.
    weight_column: str | int | None = None
    column_is_a_hint: bool = False  # use `column` only where there is a choice
    sheet_is_a_hint: bool = False
    version: int = READING_VERSION  # an earlier one reads the file as an earlier release did
    recorded: Mapping[str, object] | None = None  # a manifest's record of how the file was read
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"{option('decimal')} must be point or comma, not '{self.decimal}'")
        if self.delimiter not in (None, *" \t,;|:/&~^"):
            raise InputError(
                f"{option('delimiter')} must be space, tab or one of , ; | : not '{self.delimiter}'"
            )
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError) as error:
            problem = (
                f"{option('encoding')} {self.encoding} is unknown. Try utf-8, cp1252 or cp1251"
            )
            raise InputError(problem) from error

    def follows(self, change: str) -> bool:
        """Return whether a change that `reading/versions.py` lists applies to this reading."""
        return ADDED_IN[change] <= self.version


class Remarks(NamedTuple):
    """The notes and warnings that a reader adds to as it reads a file."""

    notes: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Loaded:
    """The vertex weights that one input gave, with whatever else its file held."""

    sides: list[Weights]  # one list of weights, or two for a directed or bipartite graph
    names: ArrowArray | None = None  # one for each vertex
    bipartite: bool = False
    first_ids: tuple[int, ...] = ()  # each side's first id, if a graph's file numbers its vertices
    hyperedge_sizes: Weights | None = None  # set if the degrees are those of a hypergraph
    # The simple graph whose degrees are in `sides`, if `with_edges` asked for it. A hypergraph
    # gives the bipartite graph that joins each vertex to its hyperedges.
    edges: EdgeList | None = None
    # Whether a graph's file, or its manifest, declares it directed, however it was read. A matrix
    # counts as directed if it is neither symmetric nor triangular. None if the file does not say.
    file_is_directed: bool | None = None
    merges_arcs: bool = False  # the file calls its edges arcs, and they were read as undirected
    ignored: str = ""  # the repeats and edge weights that the degrees leave out, in words
    notes: Sequence[str] = ()  # how the file was read, for the summary
    warnings: Sequence[str] = ()
    path: str | None = None
    sha256: str | None = None
    sheet: str | None = None
    reading: Mapping[str, object] = field(default_factory=dict)  # what was guessed, by its key
