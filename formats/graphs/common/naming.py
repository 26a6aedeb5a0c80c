"""The input's own names in place of ids, on the way out and on the way back."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow
from pyarrow import compute

from edgerain.core.values.arrays import Bytes, Ints
from edgerain.core.values.errors import InputError
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_numpy
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.spelling import as_cells, first_unfit, quoted

_LONGEST = 4096  # bytes; it bounds the memory of a batch


class Names(NamedTuple):
    by_row: ArrowArray  # null for a vertex that can have no edge
    first_side: int | None  # its rows
    copies: int | None  # if so, a vertex is NAME#COPY
    origins: Callable[[Ints], tuple[Ints, Ints]]  # the row and the copy of each id
    ids_of: Callable[[Ints, Ints], Ints]


class Naming:
    """Names as one format has them. The `separator` is None unless that is text."""

    def __init__(self, names: Names, separator: str | None, sides_mix: bool = False) -> None:
        self._names, own = names, names.by_row
        self._sides = [own] if names.first_side is None or sides_mix else self._by_side(own)
        self._refuse_unfit(separator, sides_mix)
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
        copy = len(str(self._names.copies - 1)) if self._names.copies else 0
        return float(compute.mean(compute.binary_length(self._opening)).as_py() or 0) + copy

    def spelt(self, ids: Ints) -> tuple[Ints, Bytes]:
        """Where the bytes of each id's name begin, and those bytes."""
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
        """Of the names that a reader found at an edge's first or second end. -1 for any other."""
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

    def _refuse_unfit(self, separator: str | None, sides_mix: bool) -> None:
        own = self._names.by_row
        mixed = sides_mix and self._names.first_side
        for side in self._sides:
            counts = side.drop_null().value_counts()
            if len(twice := counts.filter(compute.greater(counts.field("counts"), 1))):
                other = ", or " + ("drop --both-directions" if mixed else "rename them")
                raise InputError(
                    f"--names would merge the vertices that are called "
                    f"{shorten(twice[0]['values'].as_py())}. Choose other names with "
                    f"--name-column, give --vertices in place of --names{other}"
                )
        if len(long := own.filter(compute.greater(compute.binary_length(own), _LONGEST))):
            raise InputError(
                f"the name {shorten(long[0].as_py())} is longer than {_LONGEST:,} bytes. "
                "Shorten it, or give --vertices in place of --names"
            )
        if separator is not None and (unfit := first_unfit(own, separator)):
            formats = ".parquet" if first_unfit(own, ",") else ".csv, .tsv or .parquet"
            raise InputError(
                f"this format cannot hold the name {shorten(unfit[0])}, which {unfit[1]}. "
                f"Write {formats}, or give --vertices in place of --names"
            )


def _joined(*parts: ArrowArray) -> ArrowArray:
    return compute.binary_join_element_wise(*parts, pyarrow.scalar("", parts[0].type))
