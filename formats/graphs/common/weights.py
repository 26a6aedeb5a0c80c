"""The edge weights of a graph file, collected while its reader lists the entries.

A weight that cannot be read never stops the reading, unless the user chose its column. The
collector keeps the first such error instead, and the network then has no weights.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.errors import InputError
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import NumberColumn, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE, Records

NO_WEIGHT = frozenset(("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"))  # lower case
_MINUS, _PLUS, _ZERO, _NINE = b"-+09"

Place = TypeVar("Place")


@dataclass
class Attribute:
    """The values that one named attribute has on the entries of a file."""

    entries: array[int] = field(default_factory=lambda: array("q"))
    values: array[float] = field(default_factory=lambda: array("d"))
    default: float = math.nan  # for the entries that have no value
    error: InputError | None = None  # about the first value that is not one finite number


class WeightCollector:
    """Collects one weight for each entry that a reader lists, with NaN where an entry has none.

    A reader adds the weights in the order of its entries, from one thread. A format with named
    attributes reports them all instead, and one of them is chosen once the file has been read.
    `own_columns` names the columns of a file that edgerain wrote, as its manifest gives them.
    """

    def __init__(
        self, file: InputFile, read_options: ReadOptions, own_columns: Sequence[str] = ()
    ) -> None:
        self.file, self.own_columns = file, own_columns
        self.chosen = None if (given := read_options.weight_column) is None else str(given)
        # False if it is only to be seen whether the file has weights, which must then be quick.
        self.is_needed = read_options.with_edge_weights or read_options.strengths
        self.has_choice = False  # the format has columns or attributes to choose from
        self.source = ""  # where the weights are, for the summary
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.error: InputError | None = None  # why the weights cannot be used
        self.holds_times = False  # that error only says that the one candidate holds times
        self.missing = 0  # how many entries of a weighted file have no weight
        self.attributes: dict[str, Attribute] = {}
        self.is_matrix = False  # whose cells, if they are all 1, only say where the edges are
        self.copies = 0  # how many entries at the end are reversed copies that the reader added
        self._decimal, self._is_recorded = read_options.decimal, read_options.strengths
        self._numerals: NumberColumn | None = None
        # Each piece comes with whether it holds only the signs of numbers in `_numerals`.
        self._pieces: list[tuple[Floats, bool]] = []
        self._selections: list[Numbers] = []

    def decide(self, kind: object, guess: Callable[[], Place], key: str = "edge_weights") -> Place:
        """Return where the weights are, as `Reading.decide` does with a type and a guess.

        The place is recorded only if the weights decide the graph that is drawn.
        """
        return self.file.reading.decide(key, kind, guess) if self._is_recorded else guess()

    def give_up(self, error: InputError) -> None:
        """Record why the weights cannot be used, or raise that error if the user chose them."""
        if self.chosen is not None:
            raise error
        self.error, self._pieces, self._numerals = self.error or error, [], None

    def add_none(self, entries: int) -> None:
        """Add entries that have no weight."""
        self.add_numbers(np.full(entries, np.nan))

    def add_numbers(self, values: Numbers, place: Callable[[int], str] | None = None) -> None:
        """Add the weights of the next entries. `place` words where a value is, from its index."""
        if self.error is None:
            self._pieces.append((weights := values.astype(np.float64), False))
            if (is_infinite := np.isinf(weights)).any():
                where = f" in {place(int(is_infinite.argmax()))}" if place else ""
                self.give_up(self.file.error(f"the weight{where} is infinite. Correct it"))

    def add_cells(
        self,
        records: Records,
        fields: Ints,
        lines: Ints,
        delimiter: str = WHITE_SPACE,
        blanks: frozenset[str] = NO_WEIGHT,
        factors: Numbers | None = None,
    ) -> None:
        """Add the weights of the next entries from fields of text, which stand on these lines.

        Numbers are read as in a table of vertex weights, but they may be negative. A field that
        is one of `blanks` has no weight. Each weight is multiplied by its entry in any `factors`.
        """
        if self.error is not None or not len(fields):
            return
        start, end = records.start[fields], records.end[fields]
        first, second = records.text[start], records.text.take(start + 1, mode="clip")
        is_given = end > start
        if len(words := np.flatnonzero(is_given & (first != _MINUS) & ~_are_digits(first))):
            spelt = records.strings(fields[words]).dictionary_encode()
            is_number = [
                self.file.decode(word).lower() not in blanks
                for word in spelt.dictionary.to_pylist()
            ]
            is_given[words] = np.array(is_number)[as_numpy(spelt.indices, np.int32)]
        is_negative = (first == _MINUS) & (end > start + 1) & (second != _MINUS) & (second != _PLUS)
        signs = np.where(is_negative, -1.0, 1.0) * (1 if factors is None else factors)
        self._pieces.append((np.where(is_given, signs, np.nan), True))
        if self._numerals is None:
            self._numerals = NumberColumn(self.file, "weight", self._decimal, delimiter)
        by_record = records.first_field, records.width, records.line, records.kind
        unsigned = Records(records.text, start + is_negative, end, *by_record)
        try:
            self._numerals.add(unsigned, np.flatnonzero(is_given), lines[is_given])
        except InputError as error:
            self.give_up(error)

    def add_attribute(
        self, entry: int | None, name: str, value: object, error: Callable[[str], InputError]
    ) -> None:
        """Record an attribute of an entry, or with no entry the attribute's default.

        `error` makes an InputError that gives the reader's present place in the file.
        """
        attribute = self.attributes.get(name) or self.attributes.setdefault(name, Attribute())
        number, problem = as_weight(value), ""
        if number is None and attribute.error is not None:
            return
        if number is None:
            problem = f"is {shorten(str(value))}, which is not a finite number. Correct it"
        elif entry is None:
            attribute.default = number
        elif attribute.entries and attribute.entries[-1] == entry:
            problem = "has several values. Keep one" if attribute.values[-1] != number else ""
        elif not math.isnan(number):
            attribute.entries.append(entry)
            attribute.values.append(number)
        if problem and attribute.error is None:
            owner = "every edge" if entry is None else f"edge {entry + 1:,}"
            attribute.error = error(f"the attribute {shorten(name)} of {owner} {problem}")

    def take_attribute(self, name: str, entries: int) -> None:
        """Use one of the recorded attributes as the weights of so many entries."""
        attribute, self.source = self.attributes[name], f"the attribute {shorten(name)}"
        if attribute.error:
            self.give_up(attribute.error)
        values = np.full(entries, attribute.default)
        values[np.asarray(attribute.entries)] = attribute.values
        self.add_numbers(values)

    def add_part(self, part: WeightCollector, entries: int) -> None:
        """Add the weights of one part of a dataset, which has so many entries."""
        values = part.finish()
        if part.error:
            self.give_up(part.error)
        self.add_numbers(np.full(entries, np.nan) if values is None else values)
        self.source = self.source or part.source

    def select(self, places: Numbers) -> None:
        """Drop, repeat or reorder the weights by an index or mask, as a reader did its entries."""
        self._selections.append(places)

    def finish(self) -> Floats | None:
        """Return the weight of each entry, or None if they cannot be used or no entry has one."""
        try:
            magnitudes = self._numerals.finish() if self._numerals else np.empty(0)
        except InputError as error:
            self.give_up(error)
        if self.error is not None or not self._pieces:
            return None
        for piece, holds_signs in self._pieces:
            if holds_signs:
                count = np.count_nonzero(is_given := ~np.isnan(piece))
                piece[is_given] *= magnitudes[:count]
                magnitudes = magnitudes[count:]
        if self._numerals and self._numerals.note:
            self.notes.append(f"in the edge weights, {self._numerals.note}")
        values, self._pieces = np.concatenate([piece for piece, _ in self._pieces]), []
        if np.isnan(values).all():
            return None
        for places in self._selections:
            values = values[places]
        return values


def as_weight(value: object) -> float | None:
    """Return a value as a finite number, as NaN if it marks a missing one, or else as None."""
    if value is None or (isinstance(value, str) and value.strip().lower() in NO_WEIGHT):
        return math.nan
    if isinstance(value, bool) or (isinstance(value, str) and "_" in value):  # float("1_2") is 12
        return None
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return None
    return None if math.isinf(number) else number


def _are_digits(text: Numbers) -> Numbers:
    return (text >= _ZERO) & (text <= _NINE)
