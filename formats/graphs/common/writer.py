"""What every writer does. A file is a header, a body made of chunks, and a footer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Protocol, Self, TypeAlias, TypeVar

import numpy as np

from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS, GRAPH, HYPERGRAPH, Shape
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.output import Buffer
from edgerain.formats.text.compression import compress
from edgerain.formats.text.digits import TIME_WIDTH

if TYPE_CHECKING:
    from edgerain.formats.graphs.common.naming import Names, Naming

Chunk = TypeVar("Chunk")
Entries: TypeAlias = Batch | Hyperedges
# What a footer needs to know of the body, as JSON. A merge joins those of its parts.
Index: TypeAlias = list[Sequence[Sequence[float]]]

_ROWS_AT_ONCE = 2**22


class Draw(Protocol):
    def __call__(
        self, encode: Callable[[Entries, Scratch], Chunk], consume: Callable[[Chunk, Tally], None]
    ) -> Tally:
        """One pass over the edges. Many threads encode, and a chunk may live in its scratch.

        `consume` gets the chunks in order, each with the tally of all before it.
        """


class Writer:
    """A format set to one graph's shape. It keeps nothing of any file, so all can share it."""

    holds_edges: ClassVar[bool] = True
    holds_hyperedges: ClassVar[bool] = False
    fixed_first_id: ClassVar[int | None] = None  # where the format leaves no choice
    is_text: ClassVar[bool] = False
    holds_times: ClassVar[bool] = False
    holds_arcs: ClassVar[bool] = True
    holds_repeats: ClassVar[bool] = True
    holds_weights: ClassVar[tuple[str, ...]] = ()  # of "integer" and "real"
    holds_names: ClassVar[bool] = False
    separator: ClassVar[str | None] = None  # of its cells, where names would be text
    needs_order: ClassVar[bool] = False  # of its rows, which scrambled ids do not have
    # Its size depends on the edges themselves, so that an estimate is rough.
    packs: ClassVar[bool] = False
    # The header holds the number of edges, in a field of fixed width.
    counts_first: ClassVar[bool] = False
    # Each undirected edge is listed at both of its ends.
    adjacency: ClassVar[bool] = False
    # The body's sections. Each is one pass over the edges.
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
        self.id_width = len(str(shape.vertices + self.first_id)) + 1  # with what follows it

    def named(self, names: "Names") -> Self:
        """The same writer with the names that its rendering asks for. A merge needs none."""
        from edgerain.formats.graphs.common.naming import Naming

        other = copy(self)
        other.naming = Naming(names, self.separator, self.mirrored)
        return other

    @classmethod
    def mirrors(cls, shape: Shape, write_options: WriteOptions) -> bool:
        """Is each edge listed at both of its ends?"""
        return (cls.adjacency and not shape.directed) or write_options.both_directions

    @classmethod
    def shows_stripes(cls, write_options: WriteOptions) -> bool:
        """Would its bytes be others if a stripe came as several batches?"""
        return cls.packs or bool(write_options.compression)

    @classmethod
    def refuse_unfit(cls, shape: Shape, write_options: WriteOptions) -> None:
        """The shape need not have its sizes yet."""
        if problem := cls._unfit_shape(shape, write_options.format) or cls._unfit_options(
            shape, write_options
        ):
            raise InputError(problem)

    def warnings(self, edges: float, groups: float) -> list[str]:
        """What the format's usual readers will make of so many edges, and groups in its index."""
        return []

    def estimate_groups(self, edges: float, ids: float) -> float:
        return 0.0

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        """About how many bytes, before compression, for edges that list `ids` ids in all."""
        return (ids * (digits + 1) + edges * self.weight_bytes) * (1 + self.mirrored)

    @property
    def entry_bytes(self) -> float:
        """About the most that an entry takes while it is encoded."""
        width = 3 * self.naming.mean_length if self.naming else self.id_width
        return 2 * width + 17 * self.shape.time_columns + self.weight_bytes

    @property
    def weight_bytes(self) -> float:
        """About how long a weight is as text, with what follows it."""
        if not self.whole_weights:
            return 17.9 * self.weighted
        least = self.shape.least_weight or 0
        most = self.shape.most_weight or least  # counts are mostly 1
        longer = (max(most + 1 - max(10**power, least), 0) for power in range(1, 16))
        return 2 + sum(longer) / (most + 1 - least)

    @property
    def weight_width(self) -> int:
        """The most that it can be."""
        if not self.whole_weights:
            return TIME_WIDTH * self.weighted
        return len(str(self.shape.most_weight or 2**40)) + 1

    def header(self, tally: Tally) -> bytes:
        return b""

    def footer(self, manifest: Manifest, index: Index) -> Iterable[Buffer]:
        return []

    def companion(self, path: str, manifest: Manifest, index: Index) -> Iterable[Buffer]:
        """The bytes of one of the files that the registry lists as going with this format's."""
        raise NotImplementedError

    def encode(self, batch: Batch, scratch: Scratch) -> Buffer:
        raise NotImplementedError

    def encode_hyperedges(self, batch: Hyperedges, scratch: Scratch) -> Buffer:
        raise NotImplementedError

    def pieces(self, batch: Entries) -> Iterable[Entries]:
        """The batch cut into parts that are small enough to encode."""
        return [batch]

    def chunk(self, section: int, batch: Entries, scratch: Scratch) -> Buffer:
        """A batch's bytes in this section, as if no batch came before it."""
        if isinstance(batch, Batch):
            data = self.encode(batch, scratch)
        else:
            data = self.encode_hyperedges(batch, scratch)
        return compress(data, self.write_options.compression) if len(data) else data

    def moved(self, section: int, data: Buffer, before: Tally) -> Buffer:
        """A chunk, or some of a part's body, as it must read after the entries `before`."""
        return data

    def write_section(
        self, section: int, draw: Draw, write: Callable[[Buffer], None]
    ) -> tuple[Tally, Index]:
        def consume(data: Buffer, before: Tally) -> None:
            write(self.moved(section, data, before))

        return draw(partial(self.chunk, section), consume), []

    @classmethod
    def _unfit_options(cls, shape: Shape, write_options: WriteOptions) -> str | None:
        name = write_options.format
        if write_options.compression and not cls.is_text:
            return f"{name} is not a text format, so it takes no .gz or .zst. Drop that"
        if write_options.plain_encoding and not cls.packs:
            return f"--plain-encoding is for Parquet, not {name}. Drop it"
        if write_options.both_directions and (shape.directed or shape.kind != GRAPH):
            return "--both-directions is for undirected graphs. Drop it"
        if write_options.names and not cls.holds_names:
            return f"{name} cannot hold names. Write .txt, .csv, .tsv or .parquet, or drop --names"
        if write_options.names and write_options.first_id:
            return "--names writes no ids, so it takes no --first-id. Drop one"
        if cls.fixed_first_id is not None:
            if write_options.first_id not in (None, cls.fixed_first_id):
                return f"{name} counts ids from {cls.fixed_first_id}. Drop --first-id"
            if write_options.both_directions:
                return f"--both-directions is for edge lists, not {name}. Drop it"
        return None

    @classmethod
    def _unfit_shape(cls, shape: Shape, name: str) -> str | None:
        elsewhere = "write an edge list or Parquet"
        if shape.kind == HYPERGRAPH and not cls.holds_hyperedges:
            return f"{name} cannot hold a hypergraph. Write .txt, .hgr, .hif or .parquet"
        if shape.kind != HYPERGRAPH and not cls.holds_edges:
            return f"{name} is for hypergraphs. Write .txt, .parquet or .graph"
        if shape.time_columns and not cls.holds_times:
            advice = "For events," if shape.kind == EVENTS else "Drop --times, or"
            return f"{name} cannot hold times. {advice} {elsewhere}"
        if shape.multi and not cls.holds_repeats:
            return f"{name} cannot hold loops and repeats. Drop --multi, or {elsewhere}"
        if shape.directed and not cls.holds_arcs:
            return f"{name} holds only undirected graphs. Drop --directed, or {elsewhere}"
        if shape.edge_weights and not cls.holds_weights:
            return f"{name} cannot hold edge weights. Drop --edge-weights, or {elsewhere}"
        if shape.edge_weights and shape.edge_weights not in cls.holds_weights:
            return f"{name} takes whole weights only. Give integer:1,255, or {elsewhere}"
        if shape.scrambled and cls.needs_order:
            return (
                f"{name} needs its rows in order, and --scramble leaves them in none. For sorted "
                f"random ids give generate --shuffle in its place, or {elsewhere}"
            )
        return None


class AdjacencyWriter(Writer):
    """A format that has something for every vertex, even where billions have no edge."""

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
