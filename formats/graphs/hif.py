"""The Hypergraph Interchange Format (HIF), which is JSON.

It is written with one incidence, a hyperedge and one member, on each line, and then every vertex.
"""

import json
import operator
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from edgerain.core.numerics.intrinsics import store_word
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch, word
from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.writer import Index, Writer
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.text.digits import NEWLINE, SLACK, put_number
from edgerain.formats.text.input_file import InputFile

_OPENING = b'{"network-type":"undirected","incidences":[\n'
_MIDDLE, _CLOSING = b'\n],"nodes":[\n', b"\n]}\n"
_EDGE, _NODE = (word(int.from_bytes(key, "little")) for key in (b'{"edge":', b',"node":'))
_COMMA, _BRACE = b",}"
_FIXED_BYTES, _LABEL_DIGITS = 19, 16
_NODES_AT_ONCE = 2**16
_INCIDENCES = re.compile(rb'(?:\{"edge":\d{1,18},"node":\d{1,18}\},\n|(?!))*+')
_NODES = re.compile(rb'(?:\{"node":\d{1,18}\},\n|(?!))*+')
_ONLY_DIGITS = bytes(byte if 48 <= byte <= 57 else 32 for byte in range(256))
_LONGEST_LINE = 100


def read_hif(file: InputFile, hints: Hints) -> Listing:
    """Read the hyperedges of a HIF file, and subtract `hints.first_id` from their ids.

    A file that begins as edgerain writes it is streamed. Any other is parsed whole, in memory.
    """

    def batches() -> Iterator[Hyperedges]:
        text = _Cursor(file)
        text.expect(_OPENING)
        held = np.empty((0, 2), np.int64)
        for numbers in text.numbers(_INCIDENCES, _MIDDLE):
            held = np.concatenate([held, numbers.reshape(-1, 2)])
            starts = np.flatnonzero(np.diff(held[:, 0], prepend=-1))
            if len(starts) > 1:  # the last hyperedge may continue in the next block
                yield Hyperedges(held[: starts[-1], 1] - hints.first_id, starts)
                held = held[starts[-1] :]
        if len(held):
            yield Hyperedges(held[:, 1] - hints.first_id, np.array([0, len(held)]))
        listing.vertices = sum(map(len, text.numbers(_NODES, _CLOSING))) or None
        text.expect(b"", at_end=True)

    # Only the layout that edgerain writes can be read as a stream.
    if not file.head.startswith(_OPENING[: len(file.head)]):
        return _read_any_layout(file, hints)
    listing = Listing(batches(), hyperedges=True)
    return listing


def _read_any_layout(file: InputFile, hints: Hints) -> Listing:
    """Read a HIF file of any layout with a JSON parser, which holds the whole file in memory."""
    try:
        content, members = json.loads(file.read_all()), defaultdict(list)
        for incidence in content["incidences"]:
            members[incidence["edge"]].append(operator.index(incidence["node"]) - hints.first_id)
        starts = np.cumsum([0, *map(len, members.values())])
        pins = np.array([pin for own in members.values() for pin in own], np.int64)
        vertices = len(content.get("nodes", [])) if hints.ours and hints.judged else 0
    except InputError:  # it is a ValueError too, and must pass unchanged
        raise
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise file.error(f"it is not HIF with whole numbers for nodes ({error!r:.80})") from error
    return Listing(iter([Hyperedges(pins, starts)]), hyperedges=True, vertices=vertices or None)


class _Cursor:
    """A position in the text of a HIF file that edgerain wrote, with one JSON object a line."""

    def __init__(self, file: InputFile) -> None:
        self._file, self._blocks, self._text = file, file.text_blocks(), b""

    def expect(self, words: bytes, at_end: bool = False) -> None:
        """Skip past `words`, and raise InputError if they are not next.

        With `at_end`, no text may be left at all.
        """
        self._fill()
        if not self._text.startswith(words) or (at_end and self._text):
            raise self._file.error(
                f"it is cut short or damaged at {self._file.decode(self._text[:40])!r}"
            )
        self._text = self._text[len(words) :]

    def numbers(self, records: re.Pattern[bytes], ending: bytes) -> Iterator[Ints]:
        """Yield the integers in a JSON list, an array at a time, and then skip the bytes `ending`.

        The pattern `records` matches any number of the list's lines.
        """
        while True:
            self._fill()
            match = records.match(self._text)
            if not match or not match.end():
                break
            yield self._take(match.end())
        last = self._text[: max(self._text.find(ending), 0)]
        if records.fullmatch(last + b",\n"):
            yield self._take(len(last))
        self.expect(ending)

    def _take(self, size: int) -> Ints:
        taken, self._text = self._text[:size], self._text[size:]
        return np.array(taken.translate(_ONLY_DIGITS).split(), np.int64)

    def _fill(self) -> None:
        while len(self._text) < _LONGEST_LINE and (block := next(self._blocks, None)) is not None:
            self._text += block


class HifWriter(Writer):
    is_text = True
    holds_edges, holds_hyperedges = False, True
    holds_repeats = False  # a reader would merge the incidences of a repeated member
    between = b",\n"

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return ids * (_FIXED_BYTES + 2 * digits) + self.shape.vertices * (self.id_width + 9)

    def header(self, tally: Tally) -> bytes:
        return _OPENING

    def encode_hyperedges(self, batch: Hyperedges, scratch: Scratch) -> Bytes:
        width = _FIXED_BYTES + _LABEL_DIGITS + self.id_width
        text = scratch.take("text", width * len(batch.members) + SLACK, np.uint8)
        size = _put_incidences(batch.members, batch.starts, batch.first_label, self.first_id, text)
        return text[: max(size - len(self.between), 0)]

    def footer(self, manifest: Manifest, index: Index) -> Iterator[bytes]:
        yield _MIDDLE
        ids = range(
            self.first_id, self.first_id + (0 if "shard" in manifest else self.shape.vertices)
        )
        for first in range(0, len(ids), _NODES_AT_ONCE):
            nodes = ",\n".join(f'{{"node":{i}}}' for i in ids[first : first + _NODES_AT_ONCE])
            yield (self.between if first else b"") + nodes.encode()
        yield _CLOSING


@kernel
def _put_incidences(members: Ints, starts: Ints, label: int, first_id: int, text: Bytes) -> int:
    """Write a line `{"edge":label,"node":id},` for each member, and return the size in bytes.

    Hyperedge k is `members[starts[k] : starts[k + 1]]`, and has the label `label + k`. `first_id`
    is added to each id.
    """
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


FORMAT = Format(read_hif, HifWriter)
