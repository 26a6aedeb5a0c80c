"""Writing Parquet files, with required, delta-encoded columns and the manifest in the footer.

The encoder is written by hand because PyArrow encodes a file on one thread, at 15 ns an edge. Here
all workers encode pages, at 5 ns, and a merge copies them unchanged, for which PyArrow has no call.
Field numbers are those of parquet.thrift in the Apache Parquet format.
"""

import math
from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from edgerain.core import VERSION
from edgerain.core.values.arrays import Ints, Numbers, Scratch
from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.core.values.mentions import either, option
from edgerain.core.values.shape import EVENTS, GRAPH, HYPERGRAPH, Shape
from edgerain.formats.graphs.common.writer import Draw, Entries, Index, Writer
from edgerain.formats.graphs.parquet import pages
from edgerain.formats.graphs.parquet.delta import BLOCK
from edgerain.formats.graphs.parquet.pages import (
    PLAIN,
    TEXT,
    Column,
    Extent,
    Pages,
    encode_names,
    encode_pages,
)
from edgerain.formats.graphs.parquet.thrift import Value, binary, flag, i32, i64, listed, struct
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.formats.storage.manifest import PROGRAM, Manifest, manifest_bytes
from edgerain.formats.storage.output import Buffer

_MAGIC = b"PAR1"
_TYPES = {"<i4": 1, "<i8": 2, "<f8": 5, TEXT: 6}
_REQUIRED, _REPEATED, _LIST, _UNCOMPRESSED, _UTF8 = 0, 2, 3, 0, 0
_GROUP_VALUES = 2**20
_MAX_GROUPS = 32_767  # the most row groups that DataFusion reads
# Graphs are sorted by (src, dst), but Polars 1.10 to 1.30 would take dst alone for sorted.
_SORTED_BY = {GRAPH: (0,), EVENTS: (2,), HYPERGRAPH: ()}


class ParquetWriter(Writer):
    packs = True
    holds_names = True
    holds_times = True
    holds_hyperedges = True
    holds_weights = ("integer", "real")

    def __init__(self, shape: Shape, write_options: WriteOptions) -> None:
        super().__init__(shape, write_options)
        whole = PLAIN if write_options.plain_encoding else pages.DELTA_BINARY_PACKED
        ids = ("<i4" if self.narrow_ids else "<i8", whole, self.first_id)
        ids = (TEXT, PLAIN, 0) if write_options.names else ids
        integers, reals = ("<i8", whole, 0), ("<f8", PLAIN, 0)
        times = integers if shape.integer_times else reals
        kinds = {"time": times, "end": times, "weight": integers if self.whole_weights else reals}
        self._columns = [Column(name, *kinds.get(name, ids)) for name in shape.columns]

    def warnings(self, edges: float, groups: float) -> list[str]:
        if groups <= _MAX_GROUPS:
            return []
        merge = either(f"merge {option('dataset')}", "`edgerain.merge(path, dataset=True)`")
        return [
            f"as one file this has up to {groups:,.0f} row groups, and DataFusion refuses more "
            f"than {_MAX_GROUPS:,}. For that reader, join shards with {merge}"
        ]

    def estimate_groups(self, edges: float, ids: float) -> float:
        values = ids if self.shape.kind == HYPERGRAPH else edges * (1 + self.mirrored)
        return values / _GROUP_VALUES + 1

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        entries, vertices = edges * (1 + self.mirrored), self.shape.vertices
        if self.write_options.names:
            id_bytes = ids * (1 + self.mirrored) * (4 + digits)
        elif self.write_options.plain_encoding:
            id_bytes = ids * (1 + self.mirrored) * (4 if self.narrow_ids else 8)
        elif self.shape.kind != GRAPH or self.shape.scrambled:
            id_bytes = ids * (1 + self.mirrored) * (math.log2(vertices) + 1.5) / 8
        else:
            # A block's differences span all ids if a row ends in it, and a few gaps otherwise.
            row = max(entries / vertices, 1.0)
            spanning = min(BLOCK / row, 1.0)
            bits = spanning * math.log2(vertices) + (1 - spanning) * math.log2(1 + vertices / row)
            id_bytes = entries * (bits + 2) / 8
        spread = (self.shape.most_weight or 0) - (self.shape.least_weight or 0)
        packed = (spread.bit_length() + 1.5) / 8 if self.weighted else 1
        values = sum(8 if column.encoding == PLAIN else packed for column in self._columns[2:])
        return id_bytes + entries * values

    def header(self, tally: Tally) -> bytes:
        return _MAGIC

    def write_section(
        self, section: int, draw: Draw, write: Callable[[Buffer], None]
    ) -> tuple[Tally, Index]:
        """Draw the edges, and pass them to `write` as Parquet's row groups.

        Returns the edges' counts and checksum, and for the footer the size and the range of values
        of each column in each group. Pages are held until they fill a row group, which is then
        written column after column.
        """
        waiting: list[list[Pages]] = []
        groups: Index = []

        def write_group() -> None:
            columns = list(zip(*waiting, strict=True))
            for some in chain(*columns):
                write(some.data)
            groups.append([Extent.of([some.extent for some in column]) for column in columns])
            waiting.clear()

        def consume(chunk: list[Pages], _: Tally) -> None:
            waiting.extend([chunk] if chunk else [])
            if sum(columns[0].extent.values for columns in waiting) >= _GROUP_VALUES:
                write_group()

        tally = draw(self._encode_pages, consume)
        if waiting:
            write_group()
        return tally, groups

    def _encode_pages(self, batch: Entries, scratch: Scratch) -> list[Pages]:
        if not len(batch):
            return []
        if isinstance(batch, Hyperedges):
            return [self._encode(self._columns[0], batch.members, scratch, batch.starts)]
        return [self._encode(c, getattr(batch, c.name), scratch) for c in self._columns]

    def _encode(
        self, column: Column, values: Numbers, scratch: Scratch, starts: Ints | None = None
    ) -> Pages:
        if self.naming and column.dtype == TEXT:
            return encode_names(self.naming.name_bytes, values, scratch, starts)
        return encode_pages(column, values, scratch, starts)

    def footer(self, manifest: Manifest, index: Index) -> Iterator[bytes]:
        groups, offset, rows = [], len(_MAGIC), 0
        for listing in index:
            group = [Extent._make(extent) for extent in listing]
            groups.append(self._describe_group(group, offset))
            offset, rows = offset + sum(extent.size for extent in group), rows + group[0].rows
        described = {
            1: i32(2),
            2: listed(self._schema()),
            3: i64(rows),
            4: listed(groups),
            5: listed([struct({1: binary(PROGRAM), 2: binary(manifest_bytes(manifest))})]),
            6: binary(f"{PROGRAM} version {VERSION}"),
            7: listed([struct({1: struct({})})] * len(self._columns)),  # the usual order of values
        }
        footer = struct(described).data
        yield footer + len(footer).to_bytes(4, "little") + _MAGIC

    def _path(self, column: Column) -> list[str]:
        """Return the schema's path to a column's values, which a hypergraph has in lists."""
        return [column.name, "list", "element"] if self.shape.kind == HYPERGRAPH else [column.name]

    def _schema(self) -> list[Value]:
        elements = [struct({4: binary("schema"), 5: i32(len(self._columns))})]
        for column in self._columns:
            *outer, leaf = map(binary, self._path(column))
            if outer:
                as_list = {5: i32(1), 6: i32(_LIST), 10: struct({3: struct({})})}
                elements.append(struct({3: i32(_REQUIRED), 4: outer[0], **as_list}))
                elements.append(struct({3: i32(_REPEATED), 4: outer[1], 5: i32(1)}))
            own = {1: i32(_TYPES[column.dtype]), 3: i32(_REQUIRED), 4: leaf}
            as_text = {6: i32(_UTF8), 10: struct({1: struct({})})} if column.dtype == TEXT else {}
            elements.append(struct({**own, **as_text}))
        return elements

    def _describe_group(self, group: list[Extent], start: int) -> Value:
        """Return the footer's entry for a row group that begins at the byte position `start`."""
        chunks, offset = [], start
        for column, extent in zip(self._columns, group, strict=True):
            statistics = {3: i64(0)}
            if column.dtype != TEXT:
                least, most = (binary(np.array(end, column.dtype).tobytes()) for end in extent[-2:])
                statistics |= {5: most, 6: least}
            described = {
                1: i32(_TYPES[column.dtype]),
                2: listed([i32(column.encoding), i32(pages.RLE)]),
                3: listed([binary(name) for name in self._path(column)]),
                4: i32(_UNCOMPRESSED),
                5: i64(extent.values),
                6: i64(extent.size),
                7: i64(extent.size),
                9: i64(offset),
                12: struct(statistics),
            }
            chunks.append(struct({2: i64(0), 3: struct(described)}))
            offset += extent.size
        rising = {2: flag(False), 3: flag(False)}
        sorted_by = _SORTED_BY[self.shape.kind] if self.shape.is_sorted else ()
        sorted_by = tuple(k for k in sorted_by if self._columns[k].dtype != TEXT)
        order = listed([struct({1: i32(column), **rising}) for column in sorted_by])
        size, rows = i64(offset - start), i64(group[0].rows)
        return struct({1: listed(chunks), 2: size, 3: rows, 4: order, 5: i64(start), 6: size})
