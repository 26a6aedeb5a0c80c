"""One hyperedge a line: bare, or as hMETIS with the counts above and ids from 1."""

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch, word
from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.text.digits import NEWLINE, SLACK, SPACE, put_number


class LinesWriter(Writer):
    is_text = True

    def encode(self, batch: Hyperedges, scratch: Scratch) -> Bytes:
        text = scratch.take("text", self.id_width * len(batch.members) + SLACK, np.uint8)
        return text[: _put_members(batch.members, batch.starts, self.first_id, text)]


class HmetisWriter(LinesWriter):
    counts_first = True
    holds_repeats = False

    def header(self, tally: Tally) -> bytes:
        return f"{tally.edges} {self.shape.vertices}".ljust(36).encode() + b"\n"


@kernel
def _put_members(members: Ints, starts: Ints, first_id: int, text: Bytes) -> int:
    at = line = 0
    for place in range(len(members)):
        ends_line = int(place + 1 == starts[word(line + 1)])
        at = put_number(text, at, members[place] + first_id, SPACE + ends_line * (NEWLINE - SPACE))
        line += ends_line
    return at
