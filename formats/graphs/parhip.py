"""ParHIP's binary graph format, version 3, in 64-bit words.

A file holds the version, n and 2m. Then come n + 1 byte positions, between which each vertex's
neighbours lie, and then the neighbours, with ids from 0. The positions and the neighbours are each
written in their own pass over the edges.
"""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.binary import AT_ONCE, expect_end, read_integers
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.writer import AdjacencyWriter, Entries
from edgerain.formats.storage.output import Buffer
from edgerain.formats.text.input_file import InputFile

VERSION = 3
_POSITIONS = 0


def read_parhip(file: InputFile, hints: Hints) -> Listing:
    """Read a ParHIP file. The positions are held in memory, and the neighbours are streamed."""
    version, vertices, entries = read_integers(file, 3).tolist()
    if version != VERSION or min(vertices, entries) < 0 or entries % 2:
        raise file.error(f"its header, {version} {vertices} {entries}, is not ParHIP's 3, n and 2m")
    starts, stray = np.divmod(read_integers(file, vertices + 1) - 8 * (vertices + 4), 8)
    if stray.any() or starts[0] or starts[-1] != entries or (np.diff(starts) < 0).any():
        raise file.error("its positions do not rise from the start of the neighbours to their end")

    def batches() -> Iterator[Batch]:
        for first in range(0, entries, AT_ONCE):
            dst = read_integers(file, min(AT_ONCE, entries - first))
            low, high = np.searchsorted(starts, [first, first + len(dst) - 1], "right") - 1
            degrees = np.diff(np.clip(starts[low : high + 2], first, first + len(dst)))
            yield Batch(np.repeat(np.arange(low, high + 1), degrees), dst)
        expect_end(file)

    return Listing(batches(), False, True, vertices, entries // 2, directed=False, first_id=0)


class ParhipWriter(AdjacencyWriter):
    sections = 2
    fixed_first_id = 0

    @property
    def _first_position(self) -> int:
        return 8 * (self.shape.vertices + 4)

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return self._first_position + 8 * ids

    def header(self, tally: Tally) -> bytes:
        words = [VERSION, self.shape.vertices, tally.entries, self._first_position]
        return np.array(words, "<u8").tobytes()

    def chunk(self, section: int, batch: Entries, scratch: Scratch) -> Buffer:
        assert isinstance(batch, Batch)
        if section == _POSITIONS:
            rows = len(batch.rows)
            degrees = np.bincount(batch.src - batch.rows.start, minlength=rows)[:rows]
            return (self._first_position + 8 * np.cumsum(degrees)).view(np.uint8)
        neighbours = scratch.take("neighbours", len(batch))
        neighbours[:] = batch.dst
        return neighbours.view(np.uint8)

    def moved(self, section: int, data: Buffer, before: Tally) -> Buffer:
        if section != _POSITIONS:
            return data
        return (np.frombuffer(data, np.int64) + 8 * before.entries).view(np.uint8)


FORMAT = Format(read_parhip, ParhipWriter)
