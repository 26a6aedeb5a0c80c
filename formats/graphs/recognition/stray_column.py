"""Weighing the evidence that one of three columns holds no ends, and that the other two do.

The stray column may hold times, row numbers, or the kind of each edge.
"""

from enum import Enum

from edgerain.formats.graphs.recognition.cells import (
    Cells,
    Pair,
    are_ends,
    as_numbers,
    expected_loops,
    loops,
    rises,
)
from edgerain.formats.graphs.recognition.preview import count_up
from edgerain.formats.reading.rules import first_match

_EARLIEST_UNIX_TIME = 5e8  # It lies in 1985. Ids are seldom so large.
_MANY_VALUES = 20  # So many different or shared values are no accident.
# Two columns with hardly any loops mean something only if chance would give them this many.
_SOME_LOOPS, _MANY_LOOPS, _VERY_MANY_LOOPS = 2, 10, 15
# The share of a column's values that are also ends, if it is foreign to them, or partly so.
_FOREIGN, _PARTLY_FOREIGN = 0.1, 0.6


class Evidence(Enum):
    """Strong evidence changes how a file is read, and weak evidence gives a warning."""

    NONE, WEAK, STRONG = range(3)


class _Columns:
    """Two columns that may be the ends, and the stray one that would then not be an end."""

    def __init__(self, table: list[Cells], pair: Pair, stray: int) -> None:
        self.one, self.other, self.stray = table[pair[0]], table[pair[1]], table[stray]
        self.is_between = stray > pair[0]
        self.numbers = as_numbers(self.stray) or []
        self.ids = as_numbers(self.one) or [], as_numbers(self.other) or []
        self.chance = expected_loops(self.one, self.other)
        shared = set(self.one) & set(self.other)
        self.is_telling = self.chance >= _MANY_LOOPS or len(shared) >= _MANY_VALUES
        own = set(self.stray)
        self.share_of_ends = len(own & {*self.one, *self.other}) / len(own)


def weigh(table: list[Cells], pair: Pair, stray: int, version: int) -> Evidence:
    """Rate the evidence that the columns `pair` hold the ends, and the column `stray` does not.

    `table` has the first cells of each column, and `version` is the reading version.
    """
    rules = _IF_THE_PAIR_SHARES_IDS if are_ends(table, pair) else _IF_IT_SHARES_FEW
    return first_match(rules, _Columns(table, pair, stray), version) or Evidence.NONE


def _strong_if(condition: object) -> Evidence:
    return Evidence.STRONG if condition else Evidence.WEAK


def _of_another_type(columns: _Columns) -> Evidence | None:
    """Find words beside two columns of numbers, or numbers beside two columns of words."""
    is_so = bool(columns.numbers) != bool(columns.ids[0]) == bool(columns.ids[1])
    return Evidence.STRONG if is_so else None


def _numbers_in_between(columns: _Columns) -> Evidence | None:
    """Never take a second column of numbers surely: sorted first ids are as small as weights."""
    if not (columns.is_between and columns.numbers):
        return None
    is_foreign = columns.share_of_ends <= _FOREIGN and columns.is_telling
    return Evidence.WEAK if is_foreign and not rises(columns.ids[0]) else Evidence.NONE


def _foreign_values(columns: _Columns) -> Evidence | None:
    """Find values that are hardly ever ends. Unsorted numbers could still be a second side."""
    if columns.share_of_ends > _FOREIGN:
        return Evidence.NONE if columns.is_between else None
    could_be_ids = columns.numbers and not rises(columns.numbers) and columns.chance < _MANY_LOOPS
    return _strong_if(columns.is_telling and not could_be_ids)


def _rising_numbers(columns: _Columns) -> Evidence | None:
    """Find a first column that rises, as times do, and has many values that are no ends."""
    is_rising = columns.numbers and rises(columns.numbers)
    if is_rising and columns.share_of_ends <= _PARTLY_FOREIGN and columns.chance >= _SOME_LOOPS:
        return _strong_if(columns.chance >= _MANY_LOOPS)
    return None


def _row_numbers(columns: _Columns) -> Evidence | None:
    """Find a first column that counts the rows, and would give loops if it were read as an end."""
    found = loops(columns.stray, columns.one)
    return _strong_if(found > _MANY_LOOPS) if found and count_up(columns.stray) else None


def _loops_as_by_chance(columns: _Columns) -> Evidence | None:
    """Find a first column that agrees with the second about as often as an unrelated one would."""
    by_chance = expected_loops(columns.stray, columns.one)
    is_unrelated = 2 * loops(columns.stray, columns.one) > by_chance > _MANY_LOOPS / 2
    return Evidence.STRONG if is_unrelated and columns.chance >= _VERY_MANY_LOOPS else None


def _no_rising_numbers_first(columns: _Columns) -> Evidence | None:
    """Stop unless rising numbers lead two columns of ids, since only their sizes can then tell."""
    is_so = not columns.is_between and columns.numbers and all(columns.ids)
    return None if is_so and rises(columns.numbers) else Evidence.NONE


def _unix_times(columns: _Columns) -> Evidence | None:
    """Find Unix times that are ten times the ids. The ids should vary, and have one range."""
    low, high = sorted(map(max, columns.ids))
    if columns.numbers[0] <= max(_EARLIEST_UNIX_TIME, 10 * high):
        return None
    is_varied = min(len(set(columns.one)), len(set(columns.other))) >= _MANY_VALUES
    return _strong_if(is_varied and high < 4 * low)


def _third_column_like_ids(columns: _Columns) -> Evidence | None:
    """Find a third column that is spread as the second is, after row numbers or late times."""
    second, third = map(max, columns.ids)
    is_spread = second / 2 <= third < _EARLIEST_UNIX_TIME and len(set(columns.other)) > _MANY_VALUES
    if not is_spread or rises(columns.ids[1]):
        return None
    are_late_times = columns.numbers[0] > max(second, third) and columns.share_of_ends <= _FOREIGN
    is_so = count_up(columns.stray) or (third < 2 * second and are_late_times)
    return Evidence.WEAK if is_so else None


_IF_THE_PAIR_SHARES_IDS = (
    _of_another_type,
    _numbers_in_between,
    _foreign_values,
    _rising_numbers,
    _row_numbers,
    _loops_as_by_chance,
)
# In a large sparse graph, the first rows share few ids.
_IF_IT_SHARES_FEW = _no_rising_numbers_first, _unix_times, _third_column_like_ids
