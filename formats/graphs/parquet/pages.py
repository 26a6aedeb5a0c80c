"""Encoding Parquet's data pages, uncompressed. Field numbers are those of parquet.thrift."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Numbers, Scratch, word
from edgerain.formats.graphs.parquet.delta import BLOCK, most_bytes, pack_deltas
from edgerain.formats.graphs.parquet.thrift import i32, struct, varint

PLAIN, RLE, DELTA_BINARY_PACKED = 0, 3, 5
TEXT = "text"  # the `dtype` of a column of names
_DATA_PAGE = 0
_PAGE_VALUES = 2**18


class Column(NamedTuple):
    """The name, the type and the encoding of a Parquet column."""

    name: str
    dtype: str
    encoding: int
    offset: int = 0  # added to every value


class Extent(NamedTuple):
    """A summary of some pages of one column: their bytes, rows, values and range of values."""

    size: int
    rows: int
    values: int
    least: float
    most: float

    @staticmethod
    def of(parts: "list[Extent]") -> "Extent":
        """Return the summary of all the given pages together."""
        sizes, rows, values, leasts, mosts = zip(*parts, strict=True)
        return Extent(sum(sizes), sum(rows), sum(values), min(leasts), max(mosts))


class Pages(NamedTuple):
    """The encoded pages of one column for one batch, with their summary."""

    extent: Extent
    data: bytes


def encode_pages(
    column: Column, values: Numbers, scratch: Scratch, starts: Ints | None = None
) -> Pages:
    """Encode a column of numbers as Parquet data pages.

    If `starts` is given, row k is the list `values[starts[k] : starts[k + 1]]`.
    """
    if starts is None:
        firsts = range(0, len(values), _PAGE_VALUES)
        parts = [_page(column, values[at : at + _PAGE_VALUES], b"", scratch) for at in firsts]
    else:
        parts = [_page(column, values, _list_levels(starts), scratch)]
    data = b"".join(parts)
    rows = len(values) if starts is None else len(starts) - 1
    least, most = (end.astype(column.dtype).item() for end in (values.min(), values.max()))
    extent = Extent(len(data), rows, len(values), least + column.offset, most + column.offset)
    return Pages(extent, data)


def encode_names(
    name_bytes: Callable[[Ints], tuple[Ints, Bytes]],
    ids: Ints,
    scratch: Scratch,
    starts: Ints | None,
) -> Pages:
    """Encode the names of the vertices `ids` as Parquet data pages.

    If `starts` is given, row k is the list of the names of `ids[starts[k] : starts[k + 1]]`.
    `name_bytes` returns the offsets and the bytes of some ids' names.
    """
    parts, step = [], _PAGE_VALUES if starts is None else len(ids)
    for first in range(0, len(ids), step):
        places, names = name_bytes(some := ids[first : first + step])
        packed = scratch.take("packed", 4 * len(some) + int(places[-1]), np.uint8)
        _pack_names(places, names, packed)
        levels = b"" if starts is None else _list_levels(starts)
        parts.append(_with_header(len(some), PLAIN, levels, packed))
    data, rows = b"".join(parts), len(ids) if starts is None else len(starts) - 1
    return Pages(Extent(len(data), rows, len(ids), 0, 0), data)


@kernel
def _pack_names(starts: Ints, names: Bytes, packed: Bytes) -> None:
    """Copy each name into `packed` after its length, which takes four bytes.

    Name k is `names[starts[k] : starts[k + 1]]`. This is Parquet's PLAIN encoding of strings.
    """
    at = 0
    for name in range(len(starts) - 1):
        for k in range(4):
            packed[word(at + k)] = (starts[name + 1] - starts[name]) >> 8 * k & 255
        at += 4
        for k in range(starts[name], starts[name + 1]):
            packed[word(at)], at = names[word(k)], at + 1


def _page(column: Column, values: Numbers, levels: bytes, scratch: Scratch) -> bytes:
    if column.encoding == PLAIN:
        packed = (values + column.offset).astype(column.dtype, copy=False)
    else:
        space = scratch.take("packed", most_bytes(len(values)), np.uint8)
        whole = values.astype(np.int64, copy=False)
        packed = space[: pack_deltas(whole, column.offset, scratch.take("deltas", BLOCK), space)]
    return _with_header(len(values), column.encoding, levels, packed)


def _with_header(values: int, encoding: int, levels: bytes, packed: Numbers) -> bytes:
    """Return a whole Parquet data page for `values` values, which are encoded in `packed`.

    `encoding` is Parquet's code for their encoding. `levels` has the repetition and definition
    levels of a column of lists, and is otherwise empty.
    """
    size = i32(len(levels) + packed.nbytes)
    layout = struct({1: i32(values), 2: i32(encoding), 3: i32(RLE), 4: i32(RLE)})
    header = struct({1: i32(_DATA_PAGE), 2: size, 3: size, 5: layout})
    return b"".join([header.data, levels, packed.data])


def _list_levels(starts: Ints) -> bytes:
    """Return Parquet's repetition and definition levels for lists that begin at `starts`.

    The repetition levels are packed bits, with 0 where a list opens. The definition levels are all
    1, and are run-length encoded.
    """
    continues = np.ones(starts[-1], bool)
    continues[starts[:-1]] = False
    bits = np.packbits(continues, bitorder="little").tobytes()
    runs = (varint(2 * len(bits) + 1) + bits, varint(2 * len(continues)) + b"\x01")
    return b"".join(len(run).to_bytes(4, "little") + run for run in runs)
