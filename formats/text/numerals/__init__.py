"""Parsing numbers as spreadsheets write them: with decimal points or commas, and grouped digits.

A kernel finds each cell's notation and rewrites the cell in plain form, with no grouping and with a
decimal point. Arrow then converts the plain form with correct rounding.
"""

import re
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from edgerain.core.values.arrays import Bytes, Floats, Ints
from edgerain.core.values.mentions import option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.arrow import arrow_strings
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals.notations import (
    AMBIGUOUS_COMMA,
    AMBIGUOUS_POINT,
    COMMA,
    NOT_A_NUMBER,
    POINT,
    WHOLE,
    are_zero,
    classify_numerals,
    is_zero,
)
from edgerain.formats.text.records import Records

__all__ = [
    "FALSE_WORDS",
    "NOT_A_NUMBER",
    "TRUE_WORDS",
    "NumberColumn",
    "are_zero",
    "classify_numerals",
    "is_missing",
    "is_zero",
    "shorten",
]

_Mark = Literal["point", "comma"]

_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity)|n/?a|null|none|nil|missing|[-?.]*|#.*[!?]|#n/a", re.I
)
TRUE_WORDS, FALSE_WORDS = {"true", "yes", "x"}, {"false", "no"}  # cells of a matrix
_MIN_GROUPED_CELLS = 8  # this many with three digits after the mark are taken to be grouped


def is_missing(cell: str) -> bool:
    """Return whether a cell is empty or marks a missing value, as NA, null and #N/A do."""
    return bool(_MISSING.fullmatch(cell))


def shorten(cell: str) -> str:
    """Return a cell in quotes for a message, cut off after 40 characters."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


class NumberColumn:
    """A column of finite numbers, 0 or more, that is parsed a block at a time.

    The decimal mark is decided only at the end, when every cell has been seen, unless `decimal`
    gives it. `noun` is what messages call a value. After `finish`, `note` says how any commas or
    grouped digits were read.

    `is_whole` says that the column should hold whole numbers. `has_option` says whether the option
    `decimal` applies to this file, and so whether an error may advise it.
    """

    def __init__(
        self,
        file: InputFile,
        noun: str,
        decimal: str | None,
        delimiter: str,
        *,
        is_whole: bool = False,
        has_option: bool = True,
    ) -> None:
        self._is_whole, self._has_option = is_whole, has_option
        self._file, self._noun, self._decimal, self._delimiter = file, noun, decimal, delimiter
        self._values: list[Floats] = []
        self._notations: list[Bytes] = []
        self._examples: dict[int, tuple[int, str]] = {}
        self.note: str | None = None

    def add(self, records: Records, fields: Ints, lines: Ints) -> None:
        """Parse more fields, which lie on the given lines. Raises InputError for a bad value."""
        if not len(fields):
            return
        notations, offsets, plain = classify_numerals(records, fields)
        doubles = arrow_strings(offsets, plain, "large_string").cast("float64")
        values = np.frombuffer(doubles.buffers()[1], np.float64, len(fields))

        def example(place: int) -> tuple[int, str]:
            return int(lines[place]), self._file.decode(records.field(fields[place])[:200])

        bad = (notations == NOT_A_NUMBER) | (values < 0) | np.isinf(values)
        if bad.any():
            line, cell = example(int(bad.argmax()))
            raise self._file.error(self._describe_bad_cell(cell, values[bad.argmax()]), line)
        for notation in {POINT, COMMA, AMBIGUOUS_POINT, AMBIGUOUS_COMMA} - self._examples.keys():
            if (found := notations == notation).any():
                self._examples[notation] = example(int(found.argmax()))
        self._values.append(values.copy())  # frees Arrow's memory for the next block
        self._notations.append(notations)

    def finish(self, key: str | None = None) -> Floats:
        """Decide on the decimal mark, and return all the values in order.

        The mark goes into the record of the file's reading under `key`, if that is given.
        """
        values = np.empty(sum(map(len, self._values)))
        end = len(values)
        while self._values:  # one block at a time, so that the column is never held twice
            block = self._values.pop()
            values[end - len(block) : end], end = block, end - len(block)
        notations = np.concatenate([np.empty(0, np.uint8), *self._notations])
        column = _Column(
            self._file,
            self._decimal,
            self._delimiter,
            self._is_whole,
            self._examples,
            values,
            notations,
        )
        guess = partial(_decimal_mark, column, self._has_option)
        mark = guess() if key is None else self._file.reading.decide(key, _Mark, guess)
        has_comma = mark == "comma"
        decimals = notations == (AMBIGUOUS_COMMA if has_comma else AMBIGUOUS_POINT)
        np.divide(values, 1000, out=values, where=decimals)  # rounds as parsing would have
        if has_comma and {COMMA, AMBIGUOUS_COMMA} & self._examples.keys():
            self.note = "decimal commas"
        if grouped := self._examples.get(AMBIGUOUS_POINT if has_comma else AMBIGUOUS_COMMA):
            self.note = f"{grouped[1]} read as {re.sub('[.,]', '', grouped[1])}"
        return values

    def _describe_bad_cell(self, cell: str, value: float) -> str:
        if not cell:
            return f"the {self._noun} is empty. Fill the cell (0 will do) or delete the row"
        if value < 0:
            return f"the {self._noun} {cell} is negative. A {self._noun} must be 0 or more"
        if value or is_missing(cell):
            return f"the {self._noun} {shorten(cell)} is not a finite number. Correct or delete it"
        return f"{shorten(cell)} is not a number. Correct it, or start the line with '# '"


class _Column(NamedTuple):
    """All that tells which decimal mark a column of numbers has."""

    file: InputFile
    given: str | None  # the option `decimal`
    delimiter: str
    is_whole: bool  # whether the numbers should be whole
    examples: dict[int, tuple[int, str]]  # the line and the first cell of each notation but WHOLE
    values: Floats
    notations: Bytes

    @property
    def ambiguous(self) -> int:
        """The notation of the cells whose meaning is most in doubt."""
        return AMBIGUOUS_COMMA if AMBIGUOUS_COMMA in self.examples else AMBIGUOUS_POINT


def _decimal_mark(column: _Column, has_option: bool) -> _Mark:
    """Return a column's decimal mark. Raises InputError if its cells conflict or leave it open."""
    rules = (
        _mark_by_option,
        _mark_in_some_cell,
        _point_by_default,
        _grouped_thousands,
        _grouped_counts,
    )
    if mark := first_match(rules, column, column.file.read_options.version):
        return mark
    line, cell = column.examples[column.ambiguous]
    if not has_option:
        whole = re.sub("[.,]", "", cell)
        problem = f"{cell} could have thousands (write {whole}) or decimals (write {cell}0)"
        raise column.file.error(problem, line)
    as_point, as_comma = cell.replace(",", ""), cell.replace(".", "").replace(",", ".")
    raise column.file.error(
        f"{cell} could be {as_point} (give {option('decimal', 'point')}) or {as_comma} "
        f"({option('decimal', 'comma')})",
        line,
    )


def _mark_by_option(column: _Column) -> _Mark | None:
    """The user gives the mark. Raises InputError for a cell that has the other one."""
    if not column.given:
        return None
    if other := column.examples.get(POINT if column.given == "comma" else COMMA):
        line, cell = other
        raise column.file.error(f"{cell} does not go with {option('decimal', column.given)}", line)
    return "comma" if column.given == "comma" else "point"


def _mark_in_some_cell(column: _Column) -> _Mark | None:
    """A cell such as 1,5 or 1,234.5 shows the mark. Raises InputError if two such differ."""
    seen = column.examples
    if POINT in seen and COMMA in seen:
        (line, cell), (later_line, later) = sorted([seen[POINT], seen[COMMA]])
        problem = f"{later} has another decimal mark than {cell} on line {line}. Use one"
        raise column.file.error(problem, later_line)
    return "point" if POINT in seen else "comma" if COMMA in seen else None


def _point_by_default(column: _Column) -> _Mark | None:
    """No cell has a comma, and nothing suggests that a point groups digits.

    Semicolons between the cells do suggest it, since they are used where the comma is the mark.
    """
    may_group = AMBIGUOUS_POINT in column.examples and column.delimiter == ";"
    return None if may_group or AMBIGUOUS_COMMA in column.examples else "point"


def _grouped_thousands(column: _Column) -> _Mark | None:
    """The only sign is always followed by three digits, and the cells without it are below 1000.

    Such a sign groups digits if it is in many cells, or if it is a comma in several cells of a file
    that also has commas between its cells.
    """
    wholes = column.values[column.notations == WHOLE]
    if len(column.examples) > 1 or (wholes >= 1000).any():
        return None
    count = np.count_nonzero(column.notations == column.ambiguous)
    if (count >= _MIN_GROUPED_CELLS and len(wholes)) or (column.delimiter == "," and count > 1):
        return "point" if column.ambiguous == AMBIGUOUS_COMMA else "comma"
    return None


def _grouped_counts(column: _Column) -> _Mark | None:
    """The numbers should be whole, and are so only if their one sign groups digits, as in 1,200."""
    if not column.is_whole or len(column.examples) > 1:
        return None
    if not (column.values[column.notations == column.ambiguous] % 1000).any():
        return None
    return "point" if column.ambiguous == AMBIGUOUS_COMMA else "comma"
