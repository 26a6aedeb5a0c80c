"""What the user says about a file, what comes of reading it, and the limits on both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from edgerain.core.values.errors import InputError

if TYPE_CHECKING:
    from edgerain.core.values.edge_list import EdgeList
    from edgerain.core.weights.runs import Weights
    from edgerain.formats.text.arrow import ArrowArray

READING_VERSION = 2
MAX_LINE_BYTES = 2**30
MAX_DECOMPRESSED_BYTES = 2**36
MAX_OPENING_BYTES = 2**26  # of the comments above a file's data
MAX_WORKBOOK_BYTES = 2**31  # unpacked; a full sheet of 20 columns has half of this
MAX_TAG_BYTES = 2**26
MAX_NESTING = 200


@dataclass(frozen=True)
class ReadOptions:
    """What the user has said about a file. None leaves it to be worked out."""

    column: str | None = None
    second_column: str | None = None  # stands in for `column` in a second side's file
    delimiter: str | None = None
    decimal: str | None = None  # "point" or "comma"
    header: bool | None = None
    encoding: str | None = None
    input_format: str | None = None
    two_mode: bool = False
    sheet: str | None = None
    label_column: str | None = None
    name_column: str | None = None
    directed: bool = False
    with_names: bool = False
    with_edges: bool = False
    with_edge_weights: bool = False  # this implies `with_edges`
    # With `with_edge_weights`, the column (by name, or by number from 1) or the attribute that
    # holds them.
    weight_column: str | int | None = None
    column_is_a_hint: bool = False  # use `column` only where there is a choice
    sheet_is_a_hint: bool = False
    # For a manifest that has no `reading_version`: rows are taken at face value, as they were for
    # its graph.
    literal: bool = False
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal must be point or comma, not '{self.decimal}'")
        if self.delimiter not in (None, *" \t,;|:/&~^"):
            raise InputError(
                f"--delimiter must be space, tab or one of , ; | : not '{self.delimiter}'"
            )
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError) as error:
            problem = f"--encoding {self.encoding} is unknown. Try utf-8, cp1252 or cp1251"
            raise InputError(problem) from error


class Remarks(NamedTuple):
    """Filled as a file is read."""

    notes: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Loaded:
    """What WEIGHTS gave."""

    sides: list[Weights]  # two, for a directed or bipartite graph
    names: ArrowArray | None = None  # one for each vertex
    bipartite: bool = False
    first_ids: tuple[int, ...] = ()  # of each side, where a graph's file numbers its vertices
    hyperedge_sizes: Weights | None = None  # where the degrees are those of a hypergraph
    # The simple graph whose degrees are in `sides`, if `with_edges` asked for it. A hypergraph has
    # none.
    edges: EdgeList | None = None
    # Whether a graph's file, or its manifest, declares it directed, however it was read. A matrix
    # counts as directed if it is neither symmetric nor triangular. None if the file does not say.
    file_is_directed: bool | None = None
    notes: Sequence[str] = ()  # how the file was read, for the summary
    warnings: Sequence[str] = ()
    path: str | None = None
    sha256: str | None = None
    sheet: str | None = None
