"""Parquet: required columns, delta-encoded, with the manifest in the footer.

Written by hand because PyArrow encodes a file on one thread, several times slower than the edges
are drawn. Here workers encode the pages, and joining files copies them unchanged. Field numbers
are those of parquet.thrift in the Apache Parquet format.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from edgerain.core import VERSION
from edgerain.core.arrays import Ints, Scratch
from edgerain.core.batch import Batch, Shape
from edgerain.formats.manifest import PROGRAM, Manifest, manifest_bytes
from edgerain.formats.writers import Encoding
from edgerain.formats.writers.base import Writer
from edgerain.formats.writers.delta import BLOCK, most_bytes, pack_deltas
from edgerain.formats.writers.thrift import Value, binary, flag, i32, i64, listed, struct

_MAGIC = b"PAR1"
_INT32, _INT64 = 1, 2
_RLE, _DELTA_BINARY_PACKED = 3, 5
_REQUIRED = _UNCOMPRESSED = _DATA_PAGE = 0
_PAGE_VALUES = 2**18
_GROUP_ROWS = 2**20


class Extent(NamedTuple):
    """Some pages of one column."""

    size: int
    values: int
    least: int
    most: int


class Pages(NamedTuple):
    extent: Extent
    data: bytes


class ParquetWriter(Writer):
    packs = True

    def __init__(self, shape: Shape, encoding: Encoding) -> None:
        super().__init__(shape, encoding)
        self._names = ["src", "dst"]
        self._id_type = _INT32 if shape.vertices + self.first_id <= 2**31 else _INT64
        self._waiting: list[list[Pages]] = []
        self._groups: list[list[Extent]] = []

    def estimate_size(self, edges: float, digits: float) -> float:
        # A block's differences span all ids if a row ends in it, and a few gaps otherwise.
        entries, vertices = edges * (1 + self.mirrored), self.shape.vertices
        row = max(entries / vertices, 1.0)
        spanning = min(BLOCK / row, 1.0)
        bits = spanning * math.log2(vertices) + (1 - spanning) * math.log2(1 + vertices / row)
        return entries * (bits + 2) / 8

    def header(self, edges: int) -> bytes:
        return _MAGIC

    def encode(self, batch: Batch, scratch: Scratch) -> list[Pages]:
        return [self._pages(ids, scratch) for ids in (batch.src, batch.dst)] if len(batch) else []

    def body(self, chunk: list[Pages]) -> Iterator[bytes]:
        if chunk:
            self._waiting.append(chunk)
        if sum(columns[0].extent.values for columns in self._waiting) >= _GROUP_ROWS:
            yield from self.rest_of_body()

    def rest_of_body(self) -> Iterator[bytes]:
        """The waiting pages as one row group, column after column."""
        group = []
        for column in zip(*self._waiting, strict=True):
            sizes, values, leasts, mosts = zip(*(pages.extent for pages in column), strict=True)
            group.append(Extent(sum(sizes), sum(values), min(leasts), max(mosts)))
            yield from (pages.data for pages in column)
        if group:
            self._groups.append(group)
        self._waiting = []

    def footer(self, manifest: Manifest) -> bytes:
        root = struct({4: binary("schema"), 5: i32(len(self._names))})
        columns = [
            struct({1: i32(self._id_type), 3: i32(_REQUIRED), 4: binary(name)})
            for name in self._names
        ]
        groups, offset = [], len(_MAGIC)
        for group in self._groups:
            groups.append(self._describe_group(group, offset))
            offset += sum(extent.size for extent in group)
        described = {
            1: i32(2),
            2: listed([root, *columns]),
            3: i64(sum(group[0].values for group in self._groups)),
            4: listed(groups),
            5: listed([struct({1: binary(PROGRAM), 2: binary(manifest_bytes(manifest))})]),
            6: binary(f"{PROGRAM} version {VERSION}"),
            7: listed([struct({1: struct({})})] * len(columns)),  # statistics use the usual order
        }
        footer = struct(described).data
        return footer + len(footer).to_bytes(4, "little") + _MAGIC

    def _pages(self, ids: Ints, scratch: Scratch) -> Pages:
        packed = scratch.take("packed", most_bytes(min(len(ids), _PAGE_VALUES)), np.uint8)
        parts = []
        for first in range(0, len(ids), _PAGE_VALUES):
            page = ids[first : first + _PAGE_VALUES]
            size = pack_deltas(page, self.first_id, scratch.take("deltas", BLOCK), packed)
            layout = {1: i32(len(page)), 2: i32(_DELTA_BINARY_PACKED), 3: i32(_RLE), 4: i32(_RLE)}
            header = struct({1: i32(_DATA_PAGE), 2: i32(size), 3: i32(size), 5: struct(layout)})
            parts += [header.data, packed[:size].tobytes()]
        data = b"".join(parts)
        least, most = int(ids.min()) + self.first_id, int(ids.max()) + self.first_id
        return Pages(Extent(len(data), len(ids), least, most), data)

    def _describe_group(self, group: list[Extent], start: int) -> Value:
        chunks, offset = [], start
        width = 4 if self._id_type == _INT32 else 8
        for name, extent in zip(self._names, group, strict=True):
            least, most = (binary(n.to_bytes(width, "little")) for n in (extent.least, extent.most))
            column = {
                1: i32(self._id_type),
                2: listed([i32(_DELTA_BINARY_PACKED), i32(_RLE)]),
                3: listed([binary(name)]),
                4: i32(_UNCOMPRESSED),
                5: i64(extent.values),
                6: i64(extent.size),
                7: i64(extent.size),
                9: i64(offset),
                12: struct({3: i64(0), 5: most, 6: least}),
            }
            chunks.append(struct({2: i64(0), 3: struct(column)}))
            offset += extent.size
        order = [struct({1: i32(column), 2: flag(False), 3: flag(False)}) for column in (0, 1)]
        size = i64(offset - start)
        rows = i64(group[0].values)
        return struct(
            {1: listed(chunks), 2: size, 3: rows, 4: listed(order), 5: i64(start), 6: size}
        )
