"""The Hypergraph Interchange Format: JSON, with one incidence a line and then every vertex."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.numerics.intrinsics import store_word
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch, word
from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.text.digits import NEWLINE, SLACK, put_number

OPENING = b'{"network-type":"undirected","incidences":[\n'
MIDDLE, CLOSING = b'\n],"nodes":[\n', b"\n]}\n"
_EDGE, _NODE = (word(int.from_bytes(key, "little")) for key in (b'{"edge":', b',"node":'))
_COMMA, _BRACE = b",}"
_FRAME, _LABEL_DIGITS = 19, 16
_NODES_AT_ONCE = 2**16


class HifWriter(Writer):
    is_text = True
    holds_repeats = False  # a reader would merge the incidences of a repeated member
    between = b",\n"

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return ids * (_FRAME + 2 * digits) + self.shape.vertices * (self.id_width + 9)

    def header(self, tally: Tally) -> bytes:
        return OPENING

    def encode(self, batch: Hyperedges, scratch: Scratch) -> Bytes:
        width = _FRAME + _LABEL_DIGITS + self.id_width
        text = scratch.take("text", width * len(batch.members) + SLACK, np.uint8)
        size = _put_incidences(batch.members, batch.starts, batch.first_label, self.first_id, text)
        return text[: max(size - len(self.between), 0)]

    def footer(self, manifest: Manifest) -> Iterator[bytes]:
        yield MIDDLE
        ids = range(self.first_id, self.first_id + self.shape.vertices * ("shard" not in manifest))
        for first in range(0, len(ids), _NODES_AT_ONCE):
            nodes = ",\n".join(f'{{"node":{i}}}' for i in ids[first : first + _NODES_AT_ONCE])
            yield self.between * bool(first) + nodes.encode()
        yield CLOSING


@kernel
def _put_incidences(members: Ints, starts: Ints, label: int, first_id: int, text: Bytes) -> int:
    at = 0
    for k in range(len(starts) - 1):
        for place in range(starts[k], starts[k + 1]):
            store_word(text, at, _EDGE)
            at = put_number(text, at + 8, label + k, _COMMA) - 1
            store_word(text, at, _NODE)
            at = put_number(text, at + 8, members[place] + first_id, _BRACE)
            text[at], text[at + 1] = _COMMA, NEWLINE
            at += 2
    return at
