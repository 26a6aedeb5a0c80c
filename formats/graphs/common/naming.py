"""Turning ids into the input's own names for writing, and names back into ids for reading."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow
from pyarrow import compute

from edgerain.core.values.arrays import Bytes, Ints
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_numpy
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.spelling import as_cells, first_unwritable, quoted

_MAX_NAME_BYTES = 4096  # this bounds the memory of a batch


class Names(NamedTuple):
    """The names of a graph's vertices, and the functions that lead from ids to names and back.

    A row is a vertex's position in the input. The graph may shuffle the rows, and may repeat each
    of them several times, as copies.
    """

    by_row: ArrowArray  # each row's name, or null for a vertex that can have no edge
    first_side: int | None  # the number of rows on the first side of a bipartite graph
    copies: int | None  # the number of copies; if it is set, a vertex is written as NAME#COPY
    origins: Callable[[Ints], tuple[Ints, Ints]]  # returns the row and the copy of each id
    ids_of: Callable[[Ints, Ints], Ints]  # returns the id of each row and copy


class Naming:
    """The vertices' names as one format writes them.

    `separator` is what stands between the cells of a text format, and None for a binary one. With
    `sides_mix`, either side of a bipartite graph may be in either column, so no name may be on both
    sides. Raises InputError if the names repeat or the format cannot hold them.
    """

    def __init__(self, names: Names, separator: str | None, sides_mix: bool = False) -> None:
        self._names, own = names, names.by_row
        self._sides = [own] if names.first_side is None or sides_mix else self._by_side(own)
        self._refuse_unwritable(separator, sides_mix)
        if names.copies:
            own = _joined(own, pyarrow.scalar("#", own.type))
        self._cells = own if separator is None else as_cells(own, separator)
        self._opening, self._closing = own, None
        if separator is not None:
            self._opening, self._closing = quoted(self._cells, separator)
        if self._closing is not None and not names.copies:
            self._opening = _joined(self._opening, self._closing)

    @cached_property
    def mean_length(self) -> float:
        """The approximate mean length in bytes of a name as it is written."""
        copy = len(str(self._names.copies - 1)) if self._names.copies else 0
        return float(compute.mean(compute.binary_length(self._opening)).as_py() or 0) + copy

    def name_bytes(self, ids: Ints) -> tuple[Ints, Bytes]:
        """Return the names of the ids, as they are written, as offsets and the bytes end to end.

        The name of `ids[k]` lies between offsets k and k + 1.
        """
        rows, copy = map(as_arrow, self._names.origins(ids))
        cells = self._opening.take(rows)
        if self._names.copies:
            closing = [] if self._closing is None else [self._closing.take(rows)]
            cells = _joined(cells, copy.cast(cells.type), *closing)
        _, starts, content = cells.buffers()
        return (
            np.frombuffer(starts, np.int64, len(ids) + 1),
            np.frombuffer(content or b"", np.uint8),
        )

    def ids(self, cells: ArrowArray, end: int) -> Ints:
        """Return the id of each name that was read from a file, or -1 for an unknown name.

        `end` is 0 if the names are edges' first ends, and 1 if they are second ends.
        """
        cells, names = cells.cast("large_binary"), self._names
        copy = np.zeros(len(cells), np.int64)
        if names.copies:
            parts = compute.extract_regex(cells, r"(?s)^(?P<name>.*#)(?P<copy>0|[1-9]\d{0,14})$")
            cells, numbers = parts.flatten()
            copy = as_numpy(numbers.cast("large_string").cast("int64").fill_null(-1), np.int64)
        known = self._cells if len(self._sides) == 1 else self._by_side(self._cells)[end]
        found = compute.index_in(cells, known.cast("large_binary"), skip_nulls=True)
        rows = as_numpy(found.cast("int64").fill_null(-1), np.int64)
        is_known = (rows >= 0) & (copy < (names.copies or 1))
        rows = rows + (len(self._sides[0]) if end and len(self._sides) == 2 else 0)
        return np.where(is_known, names.ids_of(rows * is_known, copy * is_known), -1)

    def _by_side(self, names: ArrowArray) -> list[ArrowArray]:
        return [names[: self._names.first_side], names[self._names.first_side :]]

    def _refuse_unwritable(self, separator: str | None, sides_mix: bool) -> None:
        own = self._names.by_row
        mixed = sides_mix and self._names.first_side
        use_table = f"give {option('vertices')} in place of {option('names')}"
        for side in self._sides:
            counts = side.drop_null().value_counts()
            if len(twice := counts.filter(compute.greater(counts.field("counts"), 1))):
                other = f"drop {option('both_directions')}" if mixed else "rename them"
                raise InputError(
                    f"{option('names')} would merge the vertices that are called "
                    f"{shorten(twice[0]['values'].as_py())}. Choose other names with "
                    f"{option('name_column')}, {use_table}, or {other}"
                )
        if len(long := own.filter(compute.greater(compute.binary_length(own), _MAX_NAME_BYTES))):
            raise InputError(
                f"the name {shorten(long[0].as_py())} is longer than {_MAX_NAME_BYTES:,} bytes. "
                f"Shorten it, or {use_table}"
            )
        if separator is not None and (unfit := first_unwritable(own, separator)):
            formats = ".parquet" if first_unwritable(own, ",") else ".csv, .tsv or .parquet"
            raise InputError(
                f"this format cannot hold the name {shorten(unfit[0])}, which {unfit[1]}. "
                f"Write {formats}, or {use_table}"
            )


def _joined(*parts: ArrowArray) -> ArrowArray:
    """Concatenate Arrow arrays or scalars of strings, item by item."""
    return compute.binary_join_element_wise(*parts, pyarrow.scalar("", parts[0].type))
