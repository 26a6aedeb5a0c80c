"""ParHIP's binary graph, version 3, in 64-bit words.

The version, n and 2m; then n + 1 positions in the file, between which each vertex's neighbours
lie; then the neighbours, with ids from 0. Positions and neighbours each take a pass.
"""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Ints, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.formats.graphs.common.writer import AdjacencyWriter
from edgerain.formats.storage.output import Buffer

VERSION = 3
_POSITIONS = 0


class ParhipWriter(AdjacencyWriter):
    sections = 2
    _entries_before = 0

    @property
    def _first_position(self) -> int:
        return 8 * (self.shape.vertices + 4)

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return self._first_position + 8 * ids

    def header(self, tally: Tally) -> bytes:
        words = [VERSION, self.shape.vertices, tally.entries, self._first_position]
        return np.array(words, "<u8").tobytes()

    def encode(self, batch: Batch, scratch: Scratch) -> tuple[Ints, int]:
        if self.section == _POSITIONS:
            rows = len(batch.rows)
            degrees = np.bincount(batch.src - batch.rows.start, minlength=rows)[:rows]
            return np.cumsum(degrees), len(batch)
        neighbours = scratch.take("neighbours", len(batch))
        neighbours[:] = batch.dst
        return neighbours, len(batch)

    def body(self, chunk: tuple[Ints, int]) -> Iterator[Buffer]:
        words, entries = chunk
        if self.section == _POSITIONS:
            words = self._first_position + 8 * (self._entries_before + words)
            self._entries_before += entries
        yield words.view(np.uint8)

    def moved(self, data: Buffer, before: Tally) -> Buffer:
        if self.section != _POSITIONS:
            return data
        return (np.frombuffer(data, np.int64) + 8 * before.entries).view(np.uint8)
