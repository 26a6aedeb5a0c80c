"""One edge a line: the plain edge list, CSV and TSV."""

from typing import ClassVar

import numpy as np

from edgerain.core.arrays import Bytes, Ints, Scratch
from edgerain.core.batch import Batch
from edgerain.core.jit import kernel
from edgerain.formats.writers.base import Writer
from edgerain.formats.writers.digits import NEWLINE, SLACK, put_number


class EdgeListWriter(Writer):
    is_text = True
    separator: ClassVar[str] = " "

    def estimate_size(self, edges: float, digits: float) -> float:
        return edges * (1 + self.mirrored) * 2 * (digits + 1)

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        width = len(str(self.shape.vertices + self.first_id)) + 1
        text = scratch.take("text", 2 * width * len(batch) + SLACK, np.uint8)
        return text[: _put_lines(batch.src, batch.dst, self.first_id, ord(self.separator), text)]


class CsvWriter(EdgeListWriter):
    separator = ","

    def header(self, edges: int) -> bytes:
        return (self.separator.join(["src", "dst"]) + "\n").encode()


class TsvWriter(CsvWriter):
    separator = "\t"


@kernel
def _put_lines(src: Ints, dst: Ints, first_id: int, separator: int, text: Bytes) -> int:
    at = 0
    for k in range(len(src)):
        at = put_number(text, at, src[k] + first_id, separator)
        at = put_number(text, at, dst[k] + first_id, NEWLINE)
    return at
