"""The base classes of all writers. A file is a header, a body made of chunks, and a footer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Protocol, Self, TypeAlias, TypeVar

import numpy as np

from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.core.values.shape import EVENTS, GRAPH, HYPERGRAPH, Shape
from edgerain.formats.graphs.registry import WriteOptions, how_chosen
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.output import Buffer
from edgerain.formats.text.compression import compress
from edgerain.formats.text.digits import TIME_WIDTH

if TYPE_CHECKING:
    from edgerain.formats.graphs.common.naming import Names, Naming

Chunk = TypeVar("Chunk")
Entries: TypeAlias = Batch | Hyperedges
# What a footer needs to know about the body, such as Parquet's row groups, in a form that JSON can
# hold. A merge concatenates the indexes of its parts.
Index: TypeAlias = list[Sequence[Sequence[float]]]

_ROWS_AT_ONCE = 2**22


class Draw(Protocol):
    """A function that draws all the edges once, and passes them to a writer."""

    def __call__(
        self, encode: Callable[[Entries, Scratch], Chunk], consume: Callable[[Chunk, Tally], None]
    ) -> Tally:
        """Pass each batch to `encode` and each result to `consume`, and return the total tally.

        `encode` runs on many threads, and its chunk may live in the scratch that it is given.
        `consume` gets the chunks in order, each with the tally of all before it.
        """


class Writer:
    """The encoder of one format, set up for one graph's shape and options.

    The class variables say what the format can hold. A writer keeps no state of any file, so many
    files and threads can share it.
    """

    holds_edges: ClassVar[bool] = True
    holds_hyperedges: ClassVar[bool] = False
    fixed_first_id: ClassVar[int | None] = None  # the first id, if the format prescribes one
    is_text: ClassVar[bool] = False
    holds_times: ClassVar[bool] = False
    holds_arcs: ClassVar[bool] = True
    holds_repeats: ClassVar[bool] = True
    holds_weights: ClassVar[tuple[str, ...]] = ()  # the kinds of edge weight: "integer", "real"
    holds_names: ClassVar[bool] = False
    separator: ClassVar[str | None] = None  # the sign between cells, in a text format
    needs_order: ClassVar[bool] = False  # edges must be sorted, which rules out scrambled ids
    # The format packs values tightly, so its size depends on the edges and an estimate is rough.
    packs: ClassVar[bool] = False
    # The header holds the number of edges, in a field of fixed width.
    counts_first: ClassVar[bool] = False
    # Each undirected edge is listed at both of its ends.
    adjacency: ClassVar[bool] = False
    # The number of sections in the body. Each takes one pass over the edges.
    sections: ClassVar[int] = 1
    # What stands between two chunks, as a comma does in JSON.
    between: ClassVar[bytes] = b""

    def __init__(self, shape: Shape, write_options: WriteOptions) -> None:
        self.refuse_unfit(shape, write_options)
        self.naming: Naming | None = None
        self.shape, self.write_options = shape, write_options
        self.first_id = write_options.first_id or self.fixed_first_id or 0
        self.mirrored = self.mirrors(shape, write_options)
        self.weighted, self.whole_weights = (
            bool(shape.edge_weights),
            shape.edge_weights == "integer",
        )
        self.narrow_ids = shape.vertices + self.first_id <= 2**31
        self.id_width = len(str(shape.vertices + self.first_id)) + 1  # with the byte after it

    def named(self, names: "Names") -> Self:
        """Return a copy of this writer that writes these names in place of ids.

        A merge does not need the names, since it encodes no edges.
        """
        from edgerain.formats.graphs.common.naming import Naming

        other = copy(self)
        other.naming = Naming(names, self.separator, self.mirrored)
        return other

    @classmethod
    def mirrors(cls, shape: Shape, write_options: WriteOptions) -> bool:
        """Return whether the file lists each edge at both of its ends."""
        return (cls.adjacency and not shape.directed) or write_options.both_directions

    @classmethod
    def shows_stripes(cls, write_options: WriteOptions) -> bool:
        """Return whether the file's bytes depend on where the edges are cut into batches.

        If so, each stripe, which is one thread's piece of work, must come as a single batch.
        """
        return cls.packs or bool(write_options.compression)

    @classmethod
    def refuse_unfit(cls, shape: Shape, write_options: WriteOptions, path: str = "") -> None:
        """Raise InputError if the format cannot hold this kind of graph or take these options.

        The shape need not have its sizes yet. If the output's `path` is given, the message also
        says what chose the format.
        """
        if problem := cls._unfit_shape(shape, write_options.format):
            raise InputError((how_chosen(write_options.format, path) if path else "") + problem)
        if problem := cls._unfit_options(shape, write_options):
            raise InputError(problem)

    def warnings(self, edges: float, groups: float) -> list[str]:
        """Return warnings about limits of the format's usual readers that the file may exceed.

        `groups` is the number of row groups, which only Parquet has.
        """
        return []

    def extension_warnings(self, path: str) -> list[str]:
        """Return warnings about programs that would misread the file because of its extension."""
        return []

    def estimate_groups(self, edges: float, ids: float) -> float:
        """Estimate the number of row groups for `edges` edges that list `ids` ids in all."""
        return 0.0

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        """Estimate the file's size in bytes before compression.

        The graph has `edges` edges that list `ids` ids in all. `digits` is the mean length of an id
        or a name.
        """
        return (ids * (digits + 1) + edges * self.weight_bytes) * (1 + self.mirrored)

    @property
    def entry_bytes(self) -> float:
        """Roughly the most memory, in bytes, that one entry takes while it is encoded."""
        width = 3 * self.naming.mean_length if self.naming else self.id_width
        return 2 * width + 17 * self.shape.time_columns + self.weight_bytes

    @property
    def weight_bytes(self) -> float:
        """The approximate mean length of an edge weight as text, with the byte after it."""
        if not self.whole_weights:
            return 17.9 * self.weighted
        least = self.shape.least_weight or 0
        most = self.shape.most_weight or least  # counts are mostly 1
        longer = (max(most + 1 - max(10**power, least), 0) for power in range(1, 16))
        return 2 + sum(longer) / (most + 1 - least)

    @property
    def weight_width(self) -> int:
        """The greatest length of an edge weight as text, with the byte after it."""
        if not self.whole_weights:
            return TIME_WIDTH * self.weighted
        return len(str(self.shape.most_weight or 2**40)) + 1

    def header(self, tally: Tally) -> bytes:
        """Return the bytes that open the file. `tally` has the counts, if the header needs them."""
        return b""

    def footer(self, manifest: Manifest, index: Index) -> Iterable[Buffer]:
        """Return the bytes that close the file, in pieces."""
        return []

    def companion(self, path: str, manifest: Manifest, index: Index) -> Iterable[Buffer]:
        """Return, in pieces, the content of `path`, a file that goes beside the graph."""
        raise NotImplementedError

    @classmethod
    def is_own_companion(cls, path: str) -> bool:
        """Return whether an earlier run wrote the file at `path` beside a graph of this format.

        The user names only the graph, so any other file at such a path must not be replaced.
        """
        return False

    def encode(self, batch: Batch, scratch: Scratch) -> Buffer:
        """Return the uncompressed bytes of a batch of edges. They may live in `scratch`."""
        raise NotImplementedError

    def encode_hyperedges(self, batch: Hyperedges, scratch: Scratch) -> Buffer:
        """Return the uncompressed bytes of a batch of hyperedges. They may live in `scratch`."""
        raise NotImplementedError

    def pieces(self, batch: Entries) -> Iterable[Entries]:
        """Cut a batch into smaller batches that can each be encoded in bounded memory."""
        return [batch]

    def chunk(self, section: int, batch: Entries, scratch: Scratch) -> Buffer:
        """Return a batch's bytes for one section of the body, with any compression.

        Any positions in them count from the start of the section, and `moved` corrects them.
        """
        if isinstance(batch, Batch):
            data = self.encode(batch, scratch)
        else:
            data = self.encode_hyperedges(batch, scratch)
        return compress(data, self.write_options.compression) if len(data) else data

    def moved(self, section: int, data: Buffer, before: Tally) -> Buffer:
        """Adjust bytes that were encoded as if they came first, to follow the entries in `before`.

        `data` is a chunk, or some of a part's body. Only a format that stores positions changes it.
        """
        return data

    def write_section(
        self, section: int, draw: Draw, write: Callable[[Buffer], None]
    ) -> tuple[Tally, Index]:
        """Draw the edges once, and pass the chunks of one section of the body to `write` in order.

        Returns the tally of the edges, and what the footer needs to know about the section.
        """

        def consume(data: Buffer, before: Tally) -> None:
            write(self.moved(section, data, before))

        return draw(partial(self.chunk, section), consume), []

    @classmethod
    def _unfit_options(cls, shape: Shape, write_options: WriteOptions) -> str | None:
        """Return the message that refuses an option which the format cannot take, or None."""
        name = write_options.format
        if write_options.compression and not cls.is_text:
            return f"{name} is not a text format, so it takes no .gz or .zst. Drop that"
        if write_options.plain_encoding and not cls.packs:
            return f"{option('plain_encoding')} is for Parquet, not {name}. Drop it"
        if write_options.both_directions and (shape.directed or shape.kind != GRAPH):
            return f"{option('both_directions')} is for undirected graphs. Drop it"
        if write_options.names and not cls.holds_names:
            texts = ".txt" if shape.kind == HYPERGRAPH else ".txt, .csv, .tsv"
            return f"{name} cannot hold names. Write {texts} or .parquet, or drop {option('names')}"
        if write_options.names and write_options.first_id:
            return f"{option('names')} writes no ids, so it takes no {option('first_id')}. Drop one"
        if cls.fixed_first_id is not None:
            if write_options.first_id not in (None, cls.fixed_first_id):
                return f"{name} counts ids from {cls.fixed_first_id}. Drop {option('first_id')}"
            if write_options.both_directions:
                return f"{option('both_directions')} is for edge lists, not {name}. Drop it"
        return None

    @classmethod
    def _unfit_shape(cls, shape: Shape, name: str) -> str | None:
        """Return the message that refuses a graph which the format `name` cannot hold, or None."""
        elsewhere = "write an edge list or Parquet"
        if shape.kind == HYPERGRAPH and not cls.holds_hyperedges:
            return (
                f"{name} cannot hold a hypergraph. Write .txt or .parquet, which hold any. "
                "A simple one also fits .hgr and .hif"
            )
        if shape.kind != HYPERGRAPH and not cls.holds_edges:
            return f"{name} is for hypergraphs. Write .txt or .parquet, which hold any graph"
        if shape.time_columns and not cls.holds_times:
            advice = "For events," if shape.kind == EVENTS else f"Drop {option('times')}, or"
            return f"{name} cannot hold times. {advice} {elsewhere}"
        if shape.multi and not cls.holds_repeats:
            return f"{name} cannot hold loops and repeats. Drop {option('multi')}, or {elsewhere}"
        if shape.directed and not cls.holds_arcs:
            return (
                f"{name} holds only undirected graphs. Drop {option('directed')}, and any "
                f"{option('in_weights')}, or {elsewhere}"
            )
        if shape.edge_weights and not cls.holds_weights:
            return f"{name} cannot hold edge weights. Drop {option('edge_weights')}, or {elsewhere}"
        if shape.edge_weights and shape.edge_weights not in cls.holds_weights:
            example = either("integer:1,255", option("edge_weights", "integer:1,255"))
            return f"{name} takes whole weights only. Give {example}, or {elsewhere}"
        if shape.scrambled and cls.needs_order:
            shuffle = either(f"generate {option('shuffle')}", "`Model(..., shuffle=True)`")
            return (
                f"{name} needs its rows in order, and {option('scramble')} leaves them in none. "
                f"Drop it, or {elsewhere}. For sorted random ids give {shuffle} in its place"
            )
        return None


class AdjacencyWriter(Writer):
    """The base of formats that list each vertex's neighbours.

    They write something for every vertex, even where billions have no edge, so a batch with many
    vertices is cut into pieces.
    """

    adjacency = True
    needs_order = True
    counts_first = True
    holds_arcs = False
    holds_repeats = False

    def pieces(self, batch: Entries) -> Iterator[Entries]:
        if not isinstance(batch, Batch) or len(batch.rows) <= _ROWS_AT_ONCE:
            yield batch
            return
        for first in range(0, len(batch.rows), _ROWS_AT_ONCE):
            rows = batch.rows[first : first + _ROWS_AT_ONCE]
            some = slice(*np.searchsorted(batch.src, [rows.start, rows.stop]))
            crossing = 0 if first else batch.crossing_edges
            src, dst, weight = batch.src[some], batch.dst[some], batch.weight[some]
            yield Batch(src, dst, rows, crossing_edges=crossing, weight=weight)
