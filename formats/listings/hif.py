"""HIF, which streams in the layout that is written here: a line for each incidence and vertex."""

import json
import operator
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Hyperedges
from edgerain.formats.graphs.hif import CLOSING, MIDDLE, OPENING
from edgerain.formats.listings import Hints, Listing
from edgerain.formats.text.input_file import InputFile

_INCIDENCES = re.compile(rb'(?:\{"edge":\d{1,18},"node":\d{1,18}\},\n)*+')
_NODES = re.compile(rb'(?:\{"node":\d{1,18}\},\n)*+')
_ONLY_DIGITS = bytes(byte if 48 <= byte <= 57 else 32 for byte in range(256))
_LONGEST_LINE = 100


def list_hif(file: InputFile, hints: Hints) -> Listing:
    def batches() -> Iterator[Hyperedges]:
        text = _Cursor(file)
        text.expect(OPENING)
        held = np.empty((0, 2), np.int64)
        for numbers in text.numbers(_INCIDENCES, MIDDLE):
            held = np.concatenate([held, numbers.reshape(-1, 2)])
            starts = np.flatnonzero(np.diff(held[:, 0], prepend=-1))
            if len(starts) > 1:  # the last one may go on in the next block
                yield Hyperedges(held[: starts[-1], 1] - hints.first_id, starts)
                held = held[starts[-1] :]
        if len(held):
            yield Hyperedges(held[:, 1] - hints.first_id, np.array([0, len(held)]))
        listing.vertices = sum(map(len, text.numbers(_NODES, CLOSING))) or None
        text.expect(b"", at_end=True)

    if not file.head.startswith(OPENING[: len(file.head)]):
        return _list_any_layout(file, hints)
    listing = Listing(batches(), hyperedges=True)
    return listing


def _list_any_layout(file: InputFile, hints: Hints) -> Listing:
    """This holds the whole file, as a JSON parser must."""
    try:
        content, members = json.loads(file.read_all()), defaultdict(list)
        for incidence in content["incidences"]:
            members[incidence["edge"]].append(operator.index(incidence["node"]) - hints.first_id)
        starts = np.cumsum([0, *map(len, members.values())])
        pins = np.array([pin for own in members.values() for pin in own], np.int64)
        vertices = len(content.get("nodes", [])) if hints.strict else 0
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise file.error(f"it is not HIF with whole numbers for nodes ({error!r:.80})") from error
    return Listing(iter([Hyperedges(pins, starts)]), hyperedges=True, vertices=vertices or None)


class _Cursor:
    def __init__(self, file: InputFile) -> None:
        self._file, self._blocks, self._text = file, file.text_blocks(), b""

    def expect(self, words: bytes, at_end: bool = False) -> None:
        self._fill()
        if not self._text.startswith(words) or (at_end and self._text):
            raise self._file.error(
                f"it is cut short or damaged at {self._file.decode(self._text[:40])!r}"
            )
        self._text = self._text[len(words) :]

    def numbers(self, records: re.Pattern[bytes], ending: bytes) -> Iterator[Ints]:
        """The numbers of a list of records, a block at a time."""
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
