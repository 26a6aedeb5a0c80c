"""METIS: the counts, then one line of neighbours for each vertex, with ids from 1."""

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch, word
from edgerain.core.values.batch import Batch, Tally
from edgerain.formats.graphs.common.writer import AdjacencyWriter
from edgerain.formats.text.digits import NEWLINE, SLACK, SPACE, put_number


class MetisWriter(AdjacencyWriter):
    is_text = True

    def warnings(self, edges: float) -> list[str]:
        if not edges:
            return ["the graph has no edges, and METIS refuses such a file"]
        if edges >= 2**30 or self.shape.vertices >= 2**31:
            return [
                f"{edges:,.0f} edges among {self.shape.vertices:,} vertices: METIS and KaHIP read "
                "fewer than 2^30 edges and 2^31 vertices. ParHIP's .bgf holds more"
            ]
        return []

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return max(ids * (digits + 1), self.shape.vertices)

    def header(self, tally: Tally) -> bytes:
        return f"{self.shape.vertices} {tally.edges:<20}\n".encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        text = scratch.take("text", self.id_width * len(batch) + len(batch.rows) + SLACK, np.uint8)
        return text[: _put_rows(batch.src, batch.dst, batch.rows.start, batch.rows.stop, text)]


@kernel
def _put_rows(src: Ints, dst: Ints, row: int, end_row: int, text: Bytes) -> int:
    """Write the neighbours, and end the lines of the rows from `row` up to `end_row`."""
    at = 0
    for k in range(len(src)):
        while row < src[k]:
            text[word(at)] = NEWLINE
            at, row = at + 1, row + 1
        following = src[word(k + 1)] if k + 1 < len(src) else end_row
        ends_line = int(following != row)
        at = put_number(text, at, dst[k] + 1, SPACE + ends_line * (NEWLINE - SPACE))
        row += ends_line
    for _ in range(row, end_row):
        text[word(at)] = NEWLINE
        at += 1
    return at
