"""Deciding which two columns of an edge list hold the ends of the edges.

The two columns of ends share many of their values, yet seldom have the same value in one row. A
column of times or of row numbers is unlike that. In this module `table` has the first rows, as one
list for each column, and `plain` is the pair of columns that would be taken without looking at
them.
"""

import re
from collections import Counter
from itertools import combinations, pairwise
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition import headings
from edgerain.formats.graphs.recognition.headings import Cells, Pair
from edgerain.formats.graphs.recognition.layouts import INTERACTIONS
from edgerain.formats.graphs.recognition.preview import count_up
from edgerain.formats.text import columns
from edgerain.formats.text.columns import describe_column
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_LINK_WORDS = {"->", "--", "-", "<->", *INTERACTIONS}
_DATE_OR_TIME = re.compile(r"\d{1,4}[-/]\d\d?[-/]\d{1,4}(?:[T ].*)?|\d\d?:\d\d(?::[\d.]+)?\S*")
_FRACTION = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*")
_EARLIEST_UNIX_TIME = 5e8
_MOST_RIVALS = 12  # only so many other columns are tried as the ends
_NONE, _WEAK, _STRONG = range(3)  # how strong the evidence is


class Ends(NamedTuple):
    """The two columns that hold the ends of the edges, and a warning if the choice is doubtful."""

    columns: Pair
    doubt: str = ""


def find_ends(
    file: InputFile,
    read_options: ReadOptions,
    names: list[str] | None,
    table: list[Cells],
    is_sure: bool,
) -> Ends:
    """Return the two columns that hold the ends of the edges.

    `table` has the first rows, as one list for each column. `names` has any headings, and `is_sure`
    is False if they come from a comment and so may not be headings at all.
    """
    sure = names if is_sure or read_options.column else None
    plain = columns.endpoint_columns(file, read_options.column, sure, len(table))
    if read_options.column is not None:
        return Ends(plain)
    if not sure and len(table) > 2 and len(set(table[1])) == 1 and table[1][0] in _LINK_WORDS:
        return Ends((0, 2))
    if not read_options.follows("ends_by_evidence") or len(table) < 2:
        return Ends(plain)
    if sure and not read_options.input_format:
        headings.refuse_table_of_vertices(file, sure)
    named, alike = columns.named_ends(names), columns.twin_columns(names)
    if named and (is_sure or (abs(named[0] - named[1]) == 1 and max(named) > 1)):
        return Ends(named, headings.two_kinds(names, named, table, read_options))
    usable = [c for c, cells in enumerate(table) if any(cells) and not _holds_measurements(cells)]
    if alike and set(alike) != set(plain) and set(alike) <= set(usable):
        is_likely = bool(set(alike) & set(plain)) or are_ends(table, alike)
        if is_likely and not are_ends(table, plain):
            return Ends(alike, headings.more_than_two_alike(names, alike))
    if alike == plain and (doubt := headings.more_than_two_alike(names, plain)):
        return Ends(plain, doubt)
    if not set(plain) <= set(usable):
        return _ends_among_measurements(names, plain, usable, table)
    third = next((c for c in usable if c > max(plain)), None)
    if third is not None and not (alike and set(alike) == set(plain)):
        for other, left_out in ((plain[1], third), plain[0]), ((plain[0], third), plain[1]):
            evidence = _evidence(table, other, left_out, is_middle=left_out == plain[1])
            if evidence == _STRONG:
                return Ends(other)
            if evidence == _WEAK:
                return Ends(plain, _could_be(names, plain, other))
        if count_up(table[plain[0]]) and headings.are_ids(names, (plain[1], third)):
            return Ends(plain, _could_be(names, plain, (plain[1], third)))
        if rival := _rival_ends(table, plain, usable):
            return Ends(plain, _could_be(names, plain, rival))
    return Ends(plain, headings.two_kinds(names, plain, table, read_options))


def weight_column(names: list[str] | None, table: list[Cells], ends: Pair) -> int | None:
    """Return the column whose zeros deserve a warning, as it seems to hold edge weights, or None.

    It is the one that is headed like a weight or, with no header, a third column of numbers that do
    not rise as times do.
    """
    if names:
        return headings.called_weight(names, ends)
    if ends != (0, 1) or len(table) < 3 or not (values := _numbers(table[2])):
        return None
    return None if values[0] < values[-1] and _rises(values) else 2


def _evidence(table: list[Cells], pair: Pair, left_out: int, is_middle: bool) -> int:
    """Rate the evidence that the columns `pair` hold the ends, and the column `left_out` does not.

    `left_out` comes before both, or with `is_middle` between them. The result is _NONE, _WEAK or
    _STRONG.
    """
    one, other, odd = table[pair[0]], table[pair[1]], table[left_out]
    end_values, own = {*one, *other}, set(odd)
    inside, numbers = len(own & end_values) / len(own), _numbers(odd)
    ids = [_numbers(one), _numbers(other)]
    if are_ends(table, pair):
        chance = _expected_loops(one, other)
        is_enough = chance >= 10 or len(set(one) & set(other)) >= 20
        if (numbers is None) != (ids[0] is None) and (ids[0] is None) == (ids[1] is None):
            return _STRONG
        # In a sorted list the first ids are as small as weights, so this is never strong.
        if is_middle and numbers:
            return _WEAK if inside <= 0.1 and is_enough and not _rises(ids[0] or []) else _NONE
        if inside <= 0.1:
            could_be_an_end = numbers and not _rises(numbers) and chance < 10
            return _STRONG if is_enough and not could_be_an_end else _WEAK
        if is_middle:
            return _NONE
        if numbers and _rises(numbers) and inside <= 0.6 and chance >= 2:
            return _STRONG if chance >= 10 else _WEAK
        loops = sum(map(str.__eq__, odd, one))
        if count_up(odd) and loops:  # Read as ends, row numbers would give loops.
            return _STRONG if loops > 10 else _WEAK
        return _STRONG if chance >= 15 and 2 * loops > _expected_loops(odd, one) > 5 else _NONE
    if is_middle or not (numbers and ids[0] and ids[1] and _rises(numbers)):
        return _NONE
    # In a large sparse graph the first rows share few ids, so only their sizes can tell.
    largest = max(ids[0]), max(ids[1])
    if numbers[0] > max(_EARLIEST_UNIX_TIME, 10 * max(largest)):
        is_varied = min(len(set(one)), len(set(other))) >= 20
        return _STRONG if is_varied and max(largest) < 4 * min(largest) else _WEAK
    is_spread = largest[0] / 2 <= largest[1] < _EARLIEST_UNIX_TIME and len(set(other)) > 20
    is_spread &= not _rises(ids[1])
    is_alike = is_spread and largest[1] < 2 * largest[0] and inside <= 0.1
    is_late = numbers[0] > max(largest)
    return _WEAK if (is_spread and count_up(odd)) or (is_alike and is_late) else _NONE


def are_ends(table: list[Cells], pair: Pair) -> bool:
    """Return whether two columns share many values, yet agree in far fewer rows than by chance."""
    if max(pair) >= len(table):
        return False
    one, other = table[pair[0]], table[pair[1]]
    first, second = set(one), set(other)
    if len(first & second) < 2 or len(first | second) < 3:
        return False
    if 10 * len(first & second) < 3 * max(len(first), len(second)):
        return False
    return 5 * sum(map(str.__eq__, one, other)) <= _expected_loops(one, other)


def _rival_ends(table: list[Cells], plain: Pair, usable: list[int]) -> Pair | None:
    """Return two later columns that look like the ends, if the `plain` two do not, or else None."""
    if are_ends(table, plain):
        return None
    for pair in combinations([c for c in usable if c > plain[0]][:_MOST_RIVALS], 2):
        one, other = table[pair[0]], table[pair[1]]
        if are_ends(table, pair) and (_numbers(one) is None or _expected_loops(one, other) >= 10):
            return pair
    return None


def _expected_loops(one: Cells, other: Cells) -> float:
    """Return the expected number of rows in which two columns would agree if one were shuffled."""
    counts = Counter(other)
    return sum(counts[cell] for cell in one) / len(one)


def _holds_measurements(cells: Cells) -> bool:
    """Return whether a column holds dates, times of day, or many numbers with fractions."""
    some = cells[:200]
    if all(map(_DATE_OR_TIME.fullmatch, some)):
        return True
    fractions = sum(bool(_FRACTION.fullmatch(cell)) for cell in some)
    return 3 * fractions > len(some) and _numbers(some) is not None


def _ends_among_measurements(
    names: list[str] | None, plain: Pair, usable: list[int], table: list[Cells]
) -> Ends:
    """Choose the ends when one of the `plain` columns is empty, or holds times or measurements.

    `usable` lists the columns that could hold ids or names.
    """
    if max(plain) >= len(table) or are_ends(table, plain):
        return Ends(plain)  # These are names such as 1.5, since they recur as names do.
    first, second = (set(table[column]) for column in plain)
    if first & second - {""} and not set(plain) & set(usable):
        return Ends(plain)
    if len(usable) > 1:
        other = usable[0], usable[1]
        # Fractions that are not sorted may be codes, such as 250.01.
        times = _numbers(table[plain[0]])
        is_time_first = plain[1] in usable and (times is None or _rises(times))
        if is_time_first or not set(plain) & set(usable) or are_ends(table, other):
            return Ends(other)
        return Ends(plain, _could_be(names, plain, _rival_ends(table, plain, usable) or other))
    odd = describe_column(names, next(column for column in plain if column not in usable))
    return Ends(
        plain,
        f"{odd} holds no ids, yet is read as an end. For a table of weights drop degrees:, and "
        f"for edges give {option('column')}",
    )


def _could_be(names: list[str] | None, plain: Pair, other: Pair) -> str:
    """Return the warning that the columns `plain` are read as the ends, but `other` may be."""
    taken = " and ".join(describe_column(names, column) for column in plain)
    return (
        f"{taken} are read as the ends, but those could be {other[0] + 1} and {other[1] + 1}. "
        f"Give {_as_option(other)} or {_as_option(plain)}"
    )


def _as_option(ends: Pair) -> str:
    """Return a mention of the option that chooses these columns as the ends."""
    return option("column", f"{ends[0] + 1},{ends[1] + 1}")


def _numbers(cells: Cells) -> list[float] | None:
    """Return the cells as numbers, or None if any is not a number."""
    try:
        return [float(cell) for cell in cells]
    except ValueError:
        return None


def _rises(values: list[float]) -> bool:
    """Return whether the values never decrease."""
    return all(earlier <= later for earlier, later in pairwise(values))
