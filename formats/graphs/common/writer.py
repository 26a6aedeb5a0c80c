"""What every format does. A file is a header, a body made of chunks, and a footer."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

import numpy as np

from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS, GRAPH, Shape
from edgerain.formats.graphs import FORMATS, Encoding
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.output import Buffer

_ROWS_AT_ONCE = 2**22


class Writer:
    is_text: ClassVar[bool] = False
    holds_times: ClassVar[bool] = False
    holds_repeats: ClassVar[bool] = True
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

    def __init__(self, shape: Shape, encoding: Encoding) -> None:
        self.shape = shape
        self.encoding = encoding
        self.fixed_first_id = FORMATS[encoding.format].fixed_first_id
        self.first_id = encoding.first_id or self.fixed_first_id or 0
        self.mirrored = self.adjacency or encoding.both_directions
        self.narrow_ids = shape.vertices + self.first_id <= 2**31
        self.id_width = len(str(shape.vertices + self.first_id)) + 1  # with what follows it
        self.section = 0
        if problem := self._unfit_options() or self._unfit_shape():
            raise InputError(problem)

    def warnings(self, edges: float) -> list[str]:
        """What the format's usual readers will make of so many edges."""
        return []

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        """About how many bytes, before compression, for edges that list `ids` ids in all."""
        return ids * (1 + self.mirrored) * (digits + 1)

    def header(self, tally: Tally) -> bytes:
        return b""

    def pieces(self, batch: Any) -> Iterable[Any]:
        """The batch cut into parts that are small enough to encode."""
        return [batch]

    def encode(self, batch: Any, scratch: Scratch) -> Any:
        """A batch's chunk. Many threads call this at once, and the chunk may live in `scratch`."""
        raise NotImplementedError

    def body(self, chunk: Any) -> Iterable[Buffer]:
        """The bytes to write now. Chunks come here in order."""
        return [chunk]

    def rest_of_body(self) -> Iterable[Buffer]:
        return []

    def footer(self, manifest: Manifest) -> Iterable[Buffer]:
        return []

    def index(self) -> list[Any]:
        """What the footer needs to know of the body so far, as JSON. A merge extends it."""
        return []

    def moved(self, data: Buffer, before: Tally) -> Buffer:
        """Some of a part's body, as it must read after the parts that hold `before`."""
        return data

    def _unfit_options(self) -> str | None:
        shape, encoding, name = self.shape, self.encoding, self.encoding.format
        if encoding.compression and not self.is_text:
            return f"{name} is not a text format, so it takes no .gz or .zst. Drop that"
        if encoding.plain_encoding and name != "parquet":
            return f"--plain-encoding is for Parquet, not {name}. Drop it"
        if encoding.both_directions and (shape.directed or shape.kind != GRAPH):
            return "--both-directions is for undirected graphs. Drop it"
        if self.fixed_first_id is not None:
            if encoding.first_id not in (None, self.fixed_first_id):
                return f"{name} counts ids from {self.fixed_first_id}. Drop --first-id"
            if encoding.both_directions:
                return f"--both-directions is for edge lists, not {name}. Drop it"
        return None

    def _unfit_shape(self) -> str | None:
        shape, name = self.shape, self.encoding.format
        elsewhere = "write an edge list or Parquet"
        if shape.time_columns and not self.holds_times:
            advice = "For events," if shape.kind == EVENTS else "Drop --times, or"
            return f"{name} cannot hold times. {advice} {elsewhere}"
        if shape.multi and not self.holds_repeats:
            return f"{name} cannot hold loops and repeats. Drop --multi, or {elsewhere}"
        if shape.directed and self.adjacency:
            return f"{name} holds only undirected graphs. Drop --directed, or {elsewhere}"
        return None


class AdjacencyWriter(Writer):
    """A format that has something for every vertex, even where billions have no edge."""

    adjacency = True
    counts_first = True
    holds_repeats = False

    def pieces(self, batch: Batch) -> Iterator[Batch]:
        if len(batch.rows) <= _ROWS_AT_ONCE:
            yield batch
            return
        for first in range(0, len(batch.rows), _ROWS_AT_ONCE):
            rows = batch.rows[first : first + _ROWS_AT_ONCE]
            some = slice(*np.searchsorted(batch.src, [rows.start, rows.stop]))
            crossing = 0 if first else batch.crossing_edges
            yield Batch(batch.src[some], batch.dst[some], rows, crossing_edges=crossing)


class NullWriter(Writer):
    """Writes nothing: for timing, and for counts and checksums."""

    holds_times = True

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return 0.0

    def encode(self, batch: Any, scratch: Scratch) -> bytes:
        return b""
