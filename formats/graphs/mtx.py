"""Matrix Market, as a pattern: the lower triangle, all arcs, or one side against the other."""

import numpy as np

from edgerain.core.values.arrays import Bytes, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.edgelist.writer import put_pairs
from edgerain.formats.text.digits import SLACK, SPACE


class MatrixMarketWriter(Writer):
    is_text = True
    counts_first = True
    holds_repeats = False

    @property
    def _symmetric(self) -> bool:
        return not self.shape.directed and self.shape.first_side is None

    def header(self, tally: Tally) -> bytes:
        vertices, side = self.shape.vertices, self.shape.first_side
        return (
            "%%MatrixMarket matrix coordinate pattern "
            f"{'symmetric' if self._symmetric else 'general'}\n"
            f"{side or vertices} {vertices - (side or 0)} {tally.edges:<20}\n"
        ).encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        text = scratch.take("text", 2 * self.id_width * len(batch) + SLACK, np.uint8)
        row, column = (batch.dst, batch.src) if self._symmetric else (batch.src, batch.dst)
        return text[: put_pairs(row, column, 1, 1 - (self.shape.first_side or 0), SPACE, text)]
