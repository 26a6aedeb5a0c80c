"""Comparing one row with a table's usual rows, to tell data from a header or a title."""

import re
from typing import NamedTuple

from edgerain.formats.text import columns
from edgerain.formats.text.columns import ID_NAMES, VALUE_NAMES, normal_name
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.numerals import is_missing
from edgerain.formats.text.records import WHITE_SPACE

_STARTS_LIKE_A_NUMBER = re.compile(r"[-+−($€£~<>=']*[.,]?\d\S*(?: .*)?")  # noqa: RUF001


class RowPattern(NamedTuple):
    """What most of a table's rows of data look like."""

    delimiter: str
    width: int  # the number of cells
    numeric: list[bool]  # whether each column holds numbers
    holds_values: bool  # true for a table of numbers such as weights, and false for a list of edges

    @property
    def starts_with_two_numbers(self) -> bool:
        return self.numeric[:2] == [True, True]

    def in_number_columns(self, holds: list[bool]) -> bool:
        """Return whether `holds`, which has an item for each cell, is true in a numeric column."""
        return any(held and numeric for held, numeric in zip(holds, self.numeric, strict=False))

    def fits(self, row: Row) -> bool:
        """Return whether a row has the form of the table's rows of data."""
        if self.holds_values:
            return len(row.cells) <= self.width and self.in_number_columns(row.numeric)
        if self.starts_with_two_numbers:
            return row.numeric[:2] == [True, True]
        return len(row.cells) >= 2 and (
            len(row.cells) == self.width or self.delimiter != WHITE_SPACE
        )

    def is_plain_header(self, row: Row) -> bool:
        """Return whether a row is surely a header: it names the values, or both ends of an edge."""
        if len(row.cells) != self.width or self.width == 1 or any(row.numeric):
            return False
        names = [normal_name(cell) for cell in row.cells]
        if self.holds_values:
            return self.in_number_columns([name in VALUE_NAMES for name in names])
        ends = columns.named_ends(row.cells)
        return bool(
            ends
            and names[ends[0]] in columns.SOURCE_WORDS - {"u"}
            and names[ends[1]] in columns.TARGET_WORDS
        )

    def could_be_header(self, row: Row) -> bool:
        """Return whether a row above the data fits as a header, and is no damaged row of data."""
        if len(row.cells) < self.width or (
            self.delimiter == WHITE_SPACE and len(row.cells) > self.width
        ):
            return False
        if self.width > 1 and has_known_name(row):
            return True
        damaged = list(map(could_be_damaged_number, row.cells))
        damaged[0] &= self.width == 1 or bool(row.cells[0])  # the unnamed index of a data frame
        return not any(row.numeric) and not self.in_number_columns(damaged)

    def is_prose_above_numbers(self, row: Row) -> bool:
        """Return whether a row is a sentence above edges of numbers, as "Roads in 2020" is."""
        is_prose = len(row.cells) != self.width and row.numeric[:2] == [False, False]
        return is_prose and not self.holds_values and self.starts_with_two_numbers

    def might_be_data(self, row: Row) -> bool:
        """Return whether a row above the data is too much like data to be skipped as a title."""
        if self.width == 1:
            return could_be_damaged_number(row.cells[0] if row.cells else "")
        return any(row.numeric) or (self.delimiter != WHITE_SPACE and len(row.cells) >= self.width)


def has_known_name(row: Row) -> bool:
    """Return whether a cell of the row is a usual name for a column of values or ids."""
    return any(normal_name(cell) in (VALUE_NAMES | ID_NAMES) - {""} for cell in row.cells)


def starts_like_a_number(cell: str) -> bool:
    """Return whether a cell is a number, perhaps with a unit, as "$5" and "12 kg" are."""
    return bool(_STARTS_LIKE_A_NUMBER.fullmatch(cell))


def could_be_damaged_number(cell: str) -> bool:
    return is_missing(cell) or starts_like_a_number(cell)
