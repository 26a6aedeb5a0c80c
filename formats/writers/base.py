"""What every format does. A file is a header, a body made of chunks, and a footer."""

from collections.abc import Iterable
from typing import Any, ClassVar

from edgerain.core.arrays import Scratch
from edgerain.core.batch import Batch, Shape
from edgerain.core.errors import InputError
from edgerain.formats.manifest import Manifest
from edgerain.formats.output import Buffer
from edgerain.formats.writers import Encoding


class Writer:
    is_text: ClassVar[bool] = False
    # Its size depends on the edges themselves, so that an estimate is rough.
    packs: ClassVar[bool] = False
    # The header holds the number of edges, in a field of fixed width.
    counts_first: ClassVar[bool] = False
    # Each undirected edge is listed at both of its ends.
    adjacency: ClassVar[bool] = False
    # What the format numbers its first vertex, if it leaves no choice.
    fixed_first_id: ClassVar[int | None] = None

    def __init__(self, shape: Shape, encoding: Encoding) -> None:
        self.shape = shape
        self.encoding = encoding
        self.first_id = encoding.first_id or self.fixed_first_id or 0
        self.mirrored = self.adjacency or encoding.both_directions

    @classmethod
    def refuse_unless_it_holds(cls, shape: Shape, encoding: Encoding) -> None:
        """Raise InputError for what the format cannot hold. `shape` may not have its sizes yet."""
        name = encoding.format
        if encoding.compression and not cls.is_text:
            raise InputError(f"{name} is not a text format, so it takes no .gz or .zst. Drop that")
        if encoding.both_directions and shape.directed:
            raise InputError("--both-directions is for undirected graphs. Drop it or --directed")
        if cls.fixed_first_id is not None:
            if encoding.first_id not in (None, cls.fixed_first_id):
                raise InputError(f"{name} counts ids from {cls.fixed_first_id}. Drop --first-id")
            if encoding.both_directions:
                raise InputError(f"--both-directions is for edge lists, not {name}. Drop it")
        if cls.adjacency and (shape.multi or shape.directed):
            option = "--multi" if shape.multi else "--directed"
            raise InputError(
                f"{name} holds only simple undirected graphs. "
                f"Drop {option}, or write an edge list or Parquet"
            )

    def warnings(self, edges: float) -> list[str]:
        """What the format's usual readers will make of so many edges."""
        return []

    def estimate_size(self, edges: float, digits: float) -> float:
        """About how many bytes, before compression, if ids have `digits` digits on average."""
        raise NotImplementedError

    def header(self, edges: int) -> bytes:
        return b""

    def pieces(self, batch: Batch) -> Iterable[Batch]:
        """The batch cut into parts that are small enough to encode."""
        return [batch]

    def encode(self, batch: Batch, scratch: Scratch) -> Any:
        """A batch's chunk. Many threads call this at once, and the chunk may live in `scratch`."""
        raise NotImplementedError

    def body(self, chunk: Any) -> Iterable[Buffer]:
        """The bytes to write now. Chunks come here in order."""
        return [chunk]

    def rest_of_body(self) -> Iterable[Buffer]:
        return []

    def footer(self, manifest: Manifest) -> bytes:
        return b""


class NullWriter(Writer):
    """Writes nothing: for timing, and for counts and checksums."""

    def estimate_size(self, edges: float, digits: float) -> float:
        return 0.0

    def encode(self, batch: Batch, scratch: Scratch) -> bytes:
        return b""
