"""Numbering the vertices of a listing, with 8 bytes for each edge and no Python objects.

If the file does not number its vertices, they are sorted by name if all names are integers, and
otherwise come in order of first appearance.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow
from numpy.typing import NDArray

from edgerain.core.machine import require_memory
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Numbers, word
from edgerain.core.values.batch import Batch
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Listing, NamedEdges
from edgerain.formats.graphs.common.name_table import NameTable
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_bytes, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import integer_values

Pairs: TypeAlias = NDArray[np.int32]  # each edge's two ids in turn

MOST_VERTICES = 2**31 - 1
BYTES_AN_EDGE, BYTES_A_VERTEX = 12, 40  # memory at the peak of reading a graph
FIRST, SECOND = 1, 2  # the bits of a role: a vertex occurs as a first end, or as a second
_PIECE, _SMALL_TABLE = 2**23, 2**21  # both count ids


class Numbered(NamedTuple):
    """All the entries of a graph file, in memory, with the vertices numbered from 0."""

    pieces: list[Pairs]  # the entries, in a few long arrays
    sizes: tuple[int, ...]  # the vertices of each side; in a bipartite graph both start at id 0
    names: ArrowArray | None = None  # integers or bytes; null where the file only counts a vertex
    roles: Bytes | None = None  # the role of each vertex, if one set of vertices was numbered here
    moved_first: int = 0  # the place in the listing of the entry that comes first in `pieces`

    def batches(self) -> Iterator[Batch]:
        """Yield the entries, with the ids of any second side following those of the first."""
        for piece in self.pieces:
            src, dst = (piece[end::2].astype(np.int64) for end in (0, 1))
            yield Batch(src, dst + sum(self.sizes[:-1]))


def number_vertices(file: InputFile, listing: Listing) -> Numbered:
    """Read all the entries of a listing into memory, and number their ends from 0."""
    if listing.vertices is not None:
        return _as_numbered(file, listing, listing.vertices)
    codes = _Codes()
    for batch in listing.batches:
        assert isinstance(batch, Batch | NamedEdges)
        codes.add(batch)
        require_memory(codes.nbytes, f"reading {file.name}")
    pieces, roles, names = codes.finish()
    if not (roles.any() or listing.stated_vertices):
        raise file.error("it has no edges")
    values = np.arange(len(roles), dtype=np.int32) if names is None else integer_values(names)
    tables, own_names = [], []
    sides = (FIRST, SECOND) if listing.two_sets else (FIRST | SECOND,)
    counts = (listing.stated_vertices * 2 or (0, 0))[: len(sides)]
    refuse_size(file, max(*counts, 1))
    from_zero = values is not None and bool((values[roles > 0] == 0).any())
    for side, count in zip(sides, counts, strict=True):
        used = np.flatnonzero(roles & side)
        ids = np.arange(len(used)) if values is None else values[used].astype(np.int64)
        places, own = _order(ids, None if names is None else names.take(as_arrow(used)))
        if count > len(own):
            ids_fit = values is not None and _lie_within(ids, count, from_zero)
            places, own = _with_isolated(places, own, ids if ids_fit else None, count, from_zero)
        tables.append(np.zeros(len(roles), np.int32))
        tables[-1][used] = places
        own_names.append(own)
    for piece in pieces:
        _renumber(piece, tables[0], tables[-1])
    if not all(sizes := tuple(map(len, own_names))):
        raise file.error("it has no edges, and so no second set of vertices")
    if listing.two_sets:
        names = pyarrow.concat_arrays(list(map(as_bytes, own_names)))
        return Numbered(pieces, sizes, names, moved_first=codes.moved_first)
    by_vertex = np.zeros(sizes[0], np.uint8)
    by_vertex[places] = roles[used]
    return Numbered(pieces, sizes, own_names[0], by_vertex, codes.moved_first)


def refuse_size(file: InputFile, vertices: int) -> None:
    """Raise InputError unless a graph can have this many vertices and they fit in memory."""
    if not 0 < vertices <= MOST_VERTICES + 1:
        raise file.error(f"it has {quantity(vertices, 'vertex')}. Give 1 to {MOST_VERTICES + 1:,}")
    require_memory(BYTES_A_VERTEX * vertices, f"counting the degrees of {file.name}")


def _as_numbered(file: InputFile, listing: Listing, vertices: int) -> Numbered:
    """Read the entries of a file that numbers its own vertices, and check the range of the ids."""
    side = listing.first_side
    sizes = (vertices,) if side is None else (side, vertices - side)
    for size in sizes:
        refuse_size(file, size)
    announced = (listing.edges or 0) * (1 + listing.mirrored)
    require_memory(BYTES_AN_EDGE * announced, f"the graph that {file.name} announces")
    pairs = _Pieces()
    for batch in listing.batches:
        assert isinstance(batch, Batch)
        ends = batch.src, batch.dst - (side or 0)
        for ids, size in zip(ends, (sizes[0], sizes[-1]), strict=True):
            if len(ids) and not 0 <= ids.min() <= ids.max() < size:
                raise file.error("it names a vertex that its header does not count")
        pairs.add(*ends)
        require_memory(BYTES_AN_EDGE * pairs.edges, f"reading {file.name}")
    return Numbered(pairs.take(), sizes, listing.names)


def _order(ids: Ints, names: ArrowArray | None) -> tuple[Ints, ArrowArray]:
    """Sort vertices by their ids. Return the new number of each, and the names in the new order.

    Without `names`, the ids are the names and are sorted already. Two spellings of one integer,
    such as 7 and 07, become one vertex.
    """
    if names is None:
        return np.arange(len(ids)), as_arrow(ids)
    _, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
    return places, names.take(as_arrow(firsts))


def _lie_within(ids: Ints, count: int, from_zero: bool) -> bool:
    """Return whether the ids fit `count` vertices that are numbered from 0, or else from 1."""
    return not len(ids) or bool(ids.min() >= 0 and ids.max() <= count - from_zero)


def _with_isolated(
    places: Ints, names: ArrowArray, ids: Ints | None, count: int, from_zero: bool
) -> tuple[Ints, ArrowArray]:
    """Add the vertices that a file counts but no edge names. Return the new numbers and names.

    With `ids`, the added vertices fill the gaps among them. Otherwise they come last, with no
    names.
    """
    if ids is None:
        return places, pyarrow.concat_arrays([names, pyarrow.nulls(count - len(names), names.type)])
    return ids - (not from_zero), as_arrow(np.arange(count) + (not from_zero))


class _Pieces:
    """A growing list of pairs of ids.

    It is stored in arrays so large that each one's memory goes back to the system when it is freed.
    """

    def __init__(self) -> None:
        self.edges = self._filled = 0
        self._pieces: list[Pairs] = []

    def add(self, src: Numbers, dst: Numbers) -> None:
        size = 2 * len(src)
        if not self._pieces or self._filled + size > len(self._pieces[-1]):
            self._pieces = [*self.take(), np.empty(max(size, _PIECE), np.int32)]
        room = self._pieces[-1][self._filled : self._filled + size]
        room[0::2], room[1::2] = src, dst
        self.edges, self._filled = self.edges + len(src), self._filled + size

    def held(self) -> list[Pairs]:
        """Return the arrays of pairs, and keep them."""
        return [*self._pieces[:-1], *(last[: self._filled] for last in self._pieces[-1:])]

    def take(self) -> list[Pairs]:
        """Return the arrays of pairs, and start again with none."""
        taken, self._pieces, self._filled = self.held(), [], 0
        return taken


class _Codes:
    """The entries of a file, with a provisional code for each end.

    While all ends are small whole numbers, each is its own code. After that, the codes come from a
    `NameTable`.
    """

    def __init__(self) -> None:
        self.pairs = _Pieces()
        self._first: list[Pairs] = []  # the file's first edge, if it was held back
        self.moved_first = 0  # how many edges were listed before that one
        self._lone = _Pieces()
        self._largest = 0
        self._table: NameTable | None = None

    @property
    def nbytes(self) -> int:
        """An estimate of the peak memory, in bytes, that the entries so far will need."""
        return BYTES_AN_EDGE * self.pairs.edges + (3 * self._table.nbytes if self._table else 0)

    def add(self, batch: Batch | NamedEdges) -> None:
        if isinstance(batch, Batch):
            if not (self._table is None and self._fit(batch.src) and self._fit(batch.dst)):
                return self.add(
                    NamedEdges(as_arrow(np.column_stack([batch.src, batch.dst]).ravel()))
                )
            return self.pairs.add(batch.src, batch.dst)
        is_direct = self._table is None and batch.ends.type == "int64"
        if is_direct and self._fit(ids := as_numpy(batch.ends, np.int64)):
            if batch.belongs_first:
                self.moved_first = self.pairs.edges
                return self._first.append(ids.astype(np.int32))
        else:
            ids = self._with_table().codes(batch.ends)
        src, dst = ids[0::2], ids[1::2]
        if batch.is_edge is None:
            return self.pairs.add(src, dst)
        self._lone.add(src[~batch.is_edge], src[~batch.is_edge])
        return self.pairs.add(src[batch.is_edge], dst[batch.is_edge])

    def finish(self) -> tuple[list[Pairs], Bytes, ArrowArray | None]:
        """Return the entries, the roles of each code, and the name of each code.

        A role is the bit FIRST or SECOND. The names are None if each end is its own code.
        """
        # The ids are spread too thinly to index an array.
        if self._largest > 2 * self.pairs.edges + _SMALL_TABLE:
            self._with_table()
        names, self._table = self._table.names() if self._table else None, None
        roles = np.zeros(self._largest + 1 if names is None else len(names), np.uint8)
        pieces = [*self._first, *self.pairs.take()]
        for piece in pieces:
            _mark_roles(piece, roles)
        for piece in self._lone.take():
            roles[piece] |= FIRST
        return pieces, roles, names

    def _fit(self, ids: Ints) -> bool:
        """Return whether these ids can be their own codes, and if so keep track of the largest."""
        largest = int(ids.max(initial=0))
        fits = ids.min(initial=0) >= 0 and largest < MOST_VERTICES
        self._largest = max(self._largest, largest * fits)
        return bool(fits)

    def _with_table(self) -> NameTable:
        """Return the table of names. The first call makes it, and recodes the entries so far."""
        if self._table is None:
            self._table = NameTable()
            for piece in [*self._first, *self.pairs.held(), *self._lone.held()]:
                for first in range(0, len(piece), _SMALL_TABLE):
                    some = piece[first : first + _SMALL_TABLE]
                    some[:] = self._table.codes(as_arrow(some.astype(np.int64)))
        return self._table


@kernel
def _mark_roles(pairs: Pairs, roles: Bytes) -> None:
    """Set the bit FIRST in `roles` for each pair's first code, and SECOND for its second."""
    for k in range(0, len(pairs), 2):
        roles[word(pairs[k])] |= FIRST
        roles[word(pairs[k + 1])] |= SECOND


@kernel
def _renumber(pairs: Pairs, firsts: Pairs, seconds: Pairs) -> None:
    """Replace each first end by its value in `firsts`, and each second end by that in `seconds`."""
    for k in range(0, len(pairs), 2):
        pairs[k], pairs[k + 1] = firsts[word(pairs[k])], seconds[word(pairs[k + 1])]
