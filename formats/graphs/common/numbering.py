"""Numbering the vertices of a listing, in 8 bytes an edge and with no Python object for any.

Where the file does not number them, they go by ascending name if all names are integers, and else
by first appearance.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow
from numpy.typing import NDArray

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Numbers, word
from edgerain.core.values.batch import Batch
from edgerain.core.values.wording import counted
from edgerain.formats.graphs.common.listing import Listing, NamedEdges
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_bytes, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import integer_values

Pairs: TypeAlias = NDArray[np.int32]  # each edge's two ids in turn

MOST_VERTICES = 2**31 - 1
BYTES_AN_EDGE, BYTES_A_VERTEX = 18, 40  # at the peak of reading a graph
FIRST, SECOND = 1, 2  # the ends that a vertex is, as bits
_LEAST_WAITING = 2**21


class Numbered(NamedTuple):
    pieces: list[Pairs]
    sizes: tuple[int, ...]  # two for a bipartite graph, whose sides both start at 0
    names: ArrowArray | None = None  # integers or bytes; null where the file only counts a vertex
    roles: Bytes | None = None  # of each vertex, where one set was numbered here

    def batches(self) -> Iterator[Batch]:
        """With a second side numbered after the first."""
        for piece in self.pieces:
            src, dst = (piece[end::2].astype(np.int64) for end in (0, 1))
            yield Batch(src, dst + sum(self.sizes[:-1]))


def number_vertices(file: InputFile, listing: Listing) -> Numbered:
    if listing.vertices is not None:
        return _as_numbered(file, listing, listing.vertices)
    codes = _Codes()
    for batch in listing.batches:
        assert isinstance(batch, Batch | NamedEdges)
        codes.add(batch)
        require_memory(BYTES_AN_EDGE * codes.edges + codes.name_bytes, f"reading {file.name}")
    if not (codes.edges or listing.counted):
        raise file.error("it has no edges")
    pieces, roles, names = codes.finish()
    values = np.arange(len(roles), dtype=np.int32) if names is None else integer_values(names)
    tables, own_names = [], []
    sides = (FIRST, SECOND) if listing.two_sets else (FIRST | SECOND,)
    counts = (listing.counted * 2 or (0, 0))[: len(sides)]
    refuse_size(file, max(*counts, 1))
    from_zero = values is not None and bool((values[roles > 0] == 0).any())
    for side, count in zip(sides, counts, strict=True):
        used = np.flatnonzero(roles & side)
        ids = np.arange(len(used)) if values is None else values[used].astype(np.int64)
        places, own = _order(ids, None if names is None else names.take(as_arrow(used)))
        if count > len(own):
            is_counted = values is not None and _lie_within(ids, count, from_zero)
            places, own = _with_lone(places, own, ids if is_counted else None, count, from_zero)
        tables.append(np.zeros(len(roles), np.int32))
        tables[-1][used] = places
        own_names.append(own)
    for piece in pieces:
        _renumber(piece, tables[0], tables[-1])
    sizes = tuple(map(len, own_names))
    if listing.two_sets:
        return Numbered(pieces, sizes, pyarrow.concat_arrays(list(map(as_bytes, own_names))))
    by_vertex = np.zeros(sizes[0], np.uint8)
    by_vertex[places] = roles[used]
    return Numbered(pieces, sizes, own_names[0], by_vertex)


def refuse_size(file: InputFile, vertices: int) -> None:
    if not 0 < vertices <= MOST_VERTICES + 1:
        raise file.error(f"it has {counted(vertices, 'vertex')}. Give 1 to {MOST_VERTICES + 1:,}")
    require_memory(BYTES_A_VERTEX * vertices, f"counting the degrees of {file.name}")


def _as_numbered(file: InputFile, listing: Listing, vertices: int) -> Numbered:
    side = listing.first_side
    sizes = (vertices,) if side is None else (side, vertices - side)
    for size in sizes:
        refuse_size(file, size)
    announced = (listing.edges or 0) * (1 + listing.mirrored)
    require_memory(BYTES_AN_EDGE * announced, f"the graph that {file.name} announces")
    pieces, edges = [], 0
    for batch in listing.batches:
        assert isinstance(batch, Batch)
        ends = batch.src, batch.dst - (side or 0)
        for ids, size in zip(ends, (sizes[0], sizes[-1]), strict=True):
            if len(ids) and not 0 <= ids.min() <= ids.max() < size:
                raise file.error("it names a vertex that its header does not count")
        pieces.append(_interleaved(*ends, np.int32))
        require_memory(BYTES_AN_EDGE * (edges := edges + len(batch)), f"reading {file.name}")
    return Numbered(pieces, sizes, listing.names)


def _order(ids: Ints, names: ArrowArray | None) -> tuple[Ints, ArrowArray]:
    """Each id's place, and the name at each place. Two spellings of one integer are one vertex."""
    if names is None:
        return np.arange(len(ids)), as_arrow(ids)
    _, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
    return places, names.take(as_arrow(firsts))


def _lie_within(ids: Ints, count: int, from_zero: bool) -> bool:
    return not len(ids) or bool(ids.min() >= 0 and ids.max() <= count - from_zero)


def _with_lone(
    places: Ints, names: ArrowArray, ids: Ints | None, count: int, from_zero: bool
) -> tuple[Ints, ArrowArray]:
    """Vertices that are only counted fill the gaps among the ids, or else come last."""
    if ids is None:
        return places, pyarrow.concat_arrays([names, pyarrow.nulls(count - len(names), names.type)])
    return ids - (not from_zero), as_arrow(np.arange(count) + (not from_zero))


def _interleaved(src: Ints, dst: Ints, dtype: type[np.integer]) -> Numbers:
    pairs = np.empty(2 * len(src), dtype)
    pairs[0::2], pairs[1::2] = src, dst
    return pairs


class _Codes:
    """Ends as small integers: themselves while they are such, and then places in a dictionary."""

    def __init__(self) -> None:
        self.edges = self.name_bytes = 0
        self._pieces: list[Pairs] = []
        self._is_edge: list[NDArray[np.bool_] | None] = []
        self._largest = 0
        self._names: ArrowArray | None = None
        self._waiting: list[ArrowArray] = []

    def add(self, batch: Batch | NamedEdges) -> None:
        if isinstance(batch, Batch):
            if not len(batch):
                return
            largest = max(batch.src.max(), batch.dst.max())
            fits = min(batch.src.min(), batch.dst.min()) >= 0 and largest < MOST_VERTICES
            if fits and self._names is None:
                self._pieces.append(_interleaved(batch.src, batch.dst, np.int32))
                self._is_edge.append(None)
                self._largest, self.edges = max(self._largest, largest), self.edges + len(batch)
                return
            batch = NamedEdges(as_arrow(_interleaved(batch.src, batch.dst, np.int64)))
        if not len(batch.ends):
            return
        self.edges += len(batch.ends) // 2
        if batch.belongs_first and self._names is None:
            self._pieces.insert(0, as_numpy(batch.ends, np.int64).astype(np.int32))
            self._is_edge.insert(0, None)
            self._largest = max(self._largest, self._pieces[0].max())
            return
        self._begin_dictionary()
        self._is_edge.append(batch.is_edge)
        self._queue(batch.ends)

    def finish(self) -> tuple[list[Pairs], Bytes, ArrowArray | None]:
        """The edges, the ends that each code is, and each code's name unless that is the code."""
        if self._largest > 2 * self.edges + _LEAST_WAITING:  # too thinly spread for a table
            self._begin_dictionary()
        self._encode()
        roles = np.zeros(self._largest + 1 if self._names is None else len(self._names), np.uint8)
        for number, is_edge in enumerate(self._is_edge):
            if is_edge is not None:
                pairs = self._pieces[number].reshape(-1, 2)
                roles[pairs[~is_edge, 0]] |= FIRST
                self._pieces[number] = pairs[is_edge].ravel()
            _mark_roles(self._pieces[number], roles)
        return self._pieces, roles, self._names

    def _begin_dictionary(self) -> None:
        if self._names is None:
            self._names, earlier, self._pieces = as_arrow(np.empty(0, np.int64)), self._pieces, []
            earlier.reverse()
            while earlier:
                self._queue(as_arrow(earlier.pop().astype(np.int64)))

    def _queue(self, ends: ArrowArray) -> None:
        assert self._names is not None
        self._waiting.append(ends)
        # The dictionary is hashed anew each time, so more must wait than it has.
        if sum(map(len, self._waiting)) > max(_LEAST_WAITING, 2 * len(self._names)):
            self._encode()

    def _encode(self) -> None:
        if not self._waiting or self._names is None:
            return
        chunks, self._waiting = [self._names, *self._waiting], []
        if any(chunk.type != pyarrow.int64() for chunk in chunks):
            chunks = list(map(as_bytes, chunks))
        encoded = pyarrow.chunked_array(chunks).dictionary_encode()
        codes = np.concatenate([as_numpy(chunk.indices, np.int32) for chunk in encoded.chunks])
        starts = np.cumsum([len(chunk) for chunk in chunks])
        self._pieces += [piece.copy() for piece in np.split(codes, starts[:-1])[1:]]
        self._names = encoded.chunks[-1].dictionary
        self.name_bytes = 8 * self._names.nbytes


@kernel
def _mark_roles(pairs: Pairs, roles: Bytes) -> None:
    """Set the bit of each end that a code is."""
    for k in range(0, len(pairs), 2):
        roles[word(pairs[k])] |= FIRST
        roles[word(pairs[k + 1])] |= SECOND


@kernel
def _renumber(pairs: Pairs, firsts: Pairs, seconds: Pairs) -> None:
    """Look each first end up in one table, and each second end in the other."""
    for k in range(0, len(pairs), 2):
        pairs[k], pairs[k + 1] = firsts[word(pairs[k])], seconds[word(pairs[k + 1])]
