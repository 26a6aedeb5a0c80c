"""What the cells of a table's columns show: whether they hold ids, times or measurements.

The two columns that hold the ends of the edges share many of their values, yet seldom have the same
value in one row. A column of times or of row numbers is unlike that.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import TypeAlias

Cells: TypeAlias = list[str]  # the first cells of one column
Pair: TypeAlias = tuple[int, int]  # the indexes of two columns

_DATE_OR_TIME = re.compile(r"\d{1,4}[-/]\d\d?[-/]\d{1,4}(?:[T ].*)?|\d\d?:\d\d(?::[\d.]+)?\S*")
_FRACTION = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*")
_LOOKED_AT = 200  # cells


def by_column(rows: list[list[str]], width: int) -> list[Cells]:
    """Return the first `width` columns of some rows. A cell that a row lacks is empty."""
    return [[row[c] if c < len(row) else "" for row in rows] for c in range(width)]


def are_ends(table: list[Cells], pair: Pair) -> bool:
    """Return whether two columns share many values, yet agree in far fewer rows than by chance.

    Real networks have few loops, so a fifth of what chance would give is a generous limit.
    """
    if max(pair) >= len(table):
        return False
    one, other = table[pair[0]], table[pair[1]]
    return share_values(one, other) and 5 * loops(one, other) <= expected_loops(one, other)


def share_values(one: Cells, other: Cells) -> bool:
    """Return whether two columns share two values at least, and 30% of each one's distinct values.

    The share is so low because the first rows of a sorted list have only a few different sources.
    """
    first, second = set(one), set(other)
    shared = len(first & second)
    is_varied = shared >= 2 and len(first | second) >= 3
    return is_varied and 10 * shared >= 3 * max(len(first), len(second))


def loops(one: Cells, other: Cells) -> int:
    """Return the number of rows in which two columns agree."""
    return sum(map(str.__eq__, one, other))


def expected_loops(one: Cells, other: Cells) -> float:
    """Return the expected number of rows in which two columns would agree if one were shuffled."""
    counts = Counter(other)
    return sum(counts[cell] for cell in one) / len(one)


def holds_measurements(cells: Cells) -> bool:
    """Return whether a column holds dates or times of day, or numbers with a third fractions."""
    some = cells[:_LOOKED_AT]
    if all(map(_DATE_OR_TIME.fullmatch, some)):
        return True
    fractions = sum(bool(_FRACTION.fullmatch(cell)) for cell in some)
    return 3 * fractions > len(some) and as_numbers(some) is not None


def as_numbers(cells: Cells) -> list[float] | None:
    """Return the cells as numbers, or None if any is not a number."""
    try:
        return [float(cell) for cell in cells]
    except ValueError:
        return None


def rises(values: list[float]) -> bool:
    """Return whether the values never decrease, as times and row numbers do not."""
    return all(earlier <= later for earlier, later in pairwise(values))
