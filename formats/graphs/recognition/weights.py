"""Which column or attribute of a graph file holds the edge weights, when they are asked for.

A wrong choice would go unnoticed, so a doubtful file is given no weights and a warning.
"""

import math
import re
from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.weights import NO_WEIGHT, WeightCollector, as_weight
from edgerain.formats.graphs.recognition.cells import Cells, Pair, as_numbers, by_column, rises
from edgerain.formats.graphs.recognition.edge_rows import EdgeRows
from edgerain.formats.graphs.recognition.headings import WEIGHT_NAMES
from edgerain.formats.graphs.recognition.preview import count_up
from edgerain.formats.text.columns import describe_column, named_column, normal_name
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import WHITE_SPACE

# fmt: off
_WEIGHT_WORDS = {"weight", "weights", "wt", "wgt"}
# A heading with one of these words is taken only if no other column of numbers could be meant.
# A p-value is no weight, so "value" counts only as a whole heading.
_QUANTITY_WORDS = (WEIGHT_NAMES - {"value", "w"}) | {
    "cost", "distance", "dist", "length", "score", "rating", "similarity", "intensity",
    "multiplicity", "num", "number", "nbr",
}
_TIME_WORDS = {
    "t", "ts", "time", "times", "timestamp", "unixtime", "datetime", "date", "year", "month",
    "week", "day", "hour", "epoch", "start", "end", "onset", "terminus", "created", "when",
}
_ID_WORDS = {
    "id", "ids", "key", "index", "unnamed", "label", "name", "type", "source", "target", "src",
    "dst",
}
# fmt: on
_NUMERAL = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?", re.I)
_KONECT = re.compile(rb"\s*%\s*(?:a?sym|bip) ")
_EARLIEST_TIME, _LATEST_TIME = 5e8, 2.5e9  # the years 1985 and 2049, in Unix seconds
_TIME_UNITS = (1, 1e3, 1e6, 1e9)  # how many units a second has
_MANY_ROWS = 30  # so many rows do not rise by accident
_MOST_COLUMNS = 64  # only so many columns are looked at


class WeightPlace(NamedTuple):
    """Where the weights are in the rows of an edge list."""

    column: int
    is_dictionary: bool = False  # the column begins a dictionary of attributes
    # A row with more than its two ends must have so many cells, or they may be shifted.
    least_cells: int = 0
    most_cells: int | None = None


def find_weights_in_text(weights: WeightCollector, rows: EdgeRows) -> WeightPlace | None:
    """Return where an edge list in text has its weights, or None if it seems to have none."""
    weights.has_choice = True
    place = weights.decide(WeightPlace | None, lambda: _guess_place(weights, rows))
    if place and not weights.source:
        weights.source = describe_column(rows.names, place.column)
    return place


def find_weight_column(
    weights: WeightCollector,
    names: list[str] | None,
    first_cells: Callable[[], list[Cells]],
    ends: Pair,
    width: int,
) -> int | None:
    """Return the column of a binary table that holds the weights, or None if it seems to have none.

    `names` is the header, if there is one. `first_cells` returns the first rows as text, by column,
    and may leave out the last of the table's `width` columns.
    """
    weights.has_choice = True
    column = weights.decide(int | None, lambda: _choose(weights, names, first_cells(), ends, width))
    if column is not None and not weights.source:
        weights.source = describe_column(names, column)
    return column


def _guess_place(weights: WeightCollector, rows: EdgeRows) -> WeightPlace | None:
    names, sample, ends = rows.names, rows.sample, rows.layout.ends
    has_braces = any(row[2].startswith("{") for row in sample if row[2:])
    if has_braces and 2 not in ends and len(names or ()) <= 3:
        return WeightPlace(2, is_dictionary=True)
    width = max(rows.table.width, *map(len, sample))
    is_nameless = not names and weights.chosen is None and not weights.own_columns
    if is_nameless and ends == (0, 1):
        if _KONECT.match(rows.text.opening):  # its third column is a weight, and its fourth a time
            return WeightPlace(2)
        if width == 2:  # weights may yet come, below the rows that were looked at
            return WeightPlace(2, most_cells=3)
        names = _comment_that_names_a_time(rows)
    column = _choose(weights, names, by_column(sample, min(width, _MOST_COLUMNS)), ends, width)
    if column is None:
        return None
    if is_nameless:
        return WeightPlace(column, most_cells=3)
    return WeightPlace(column, least_cells=len(names or ()) * (rows.table.delimiter == WHITE_SPACE))


def _comment_that_names_a_time(rows: EdgeRows) -> list[str] | None:
    comment = rows.table.column_names()
    return comment if comment and _words(comment[-1]) & _TIME_WORDS else None


def _choose(
    weights: WeightCollector, names: list[str] | None, cells: list[Cells], ends: Pair, width: int
) -> int | None:
    """Return the column that the user chose, that a manifest gives, or that looks like weights."""
    is_ours = len(weights.own_columns) == width and (names or None) in (
        None,
        [*weights.own_columns],
    )
    if is_ours:
        names = list(weights.own_columns)
    elif names and count_up(names):  # the header that pandas gives to nameless columns
        names = None if weights.chosen is None else names
    column: int | None
    if weights.chosen is not None:
        column = named_column(weights.file, weights.chosen, names, width, "weight_column")
        if column in ends:
            raise weights.file.error(
                f"{describe_column(names, column)} is an end of the edges. Give another "
                f"{option('weight_column')}, or choose the ends with {option('column')}"
            )
    elif is_ours:
        column = width - 1 if weights.own_columns[-1] == "weight" else None
    else:
        column = _guess_column(weights, names, cells, ends, width)
    if column is not None:
        weights.source = describe_column(names, column)
    return column


def find_weight_attribute(weights: WeightCollector) -> str | None:
    """Return the name of the edges' attribute that holds the weights, or None if none does."""
    # It has a key of its own, since an edge list also records the column of its dictionaries.
    return weights.decide(str | None, lambda: _guess_attribute(weights), "weight_attribute")


def _guess_attribute(weights: WeightCollector) -> str | None:
    names = list(weights.attributes)
    if weights.chosen is not None:
        for form in (str, normal_name):
            if len(found := [name for name in names if form(name) == form(weights.chosen)]) == 1:
                return found[0]
        others = f", or give one of {', '.join(map(shorten, names[:12]))}" if names else ""
        raise weights.file.error(
            f"its edges have no attribute {shorten(weights.chosen)}. "
            f"Drop {option('weight_column')}{others}"
        )
    numeric = [
        bool(each.entries) or not math.isnan(each.default) for each in weights.attributes.values()
    ]
    described = [f"the attribute {shorten(name)}" for name in names]
    place = _by_name(weights, names, numeric, described)
    return None if place is None else names[place]


def _guess_column(
    weights: WeightCollector, names: list[str] | None, cells: list[Cells], ends: Pair, width: int
) -> int | None:
    """Return the column that is headed like a weight, or the third of three with no header."""
    others = [column for column in range(width) if column not in ends]
    numeric = [column < len(cells) and _holds_numbers(cells[column]) for column in others]
    if not names:
        return _third_of_three(weights, cells, others, list(compress(others, numeric)))
    described = [describe_column(names, column) for column in others]
    # A column with no heading, beside others that have one, numbers the rows.
    headings = [(names[column] or "index") if column < len(names) else "" for column in others]
    place = _by_name(weights, headings, numeric, described)
    return None if place is None else others[place]


def _third_of_three(
    weights: WeightCollector, cells: list[Cells], others: list[int], numeric: list[int]
) -> int | None:
    """Return the third column of a table with no header, if only it could hold the weights.

    `others` are the columns that are no ends, and `numeric` those of them that hold numbers.
    """
    if others == [2]:
        is_blank = all(cell.lower() in NO_WEIGHT for cell in cells[2])
        return 2 if is_blank or (numeric and not _holds_times(weights, cells[2])) else None
    free = [column for column in numeric if not _keeps_rising(as_numbers(cells[column]) or [])]
    _leave_out(weights, [describe_column(None, column) for column in free])
    return None


def _by_name(
    weights: WeightCollector, names: list[str], numeric: list[bool], described: list[str]
) -> int | None:
    """Return the index of the only name that is most like a weight's, or None."""
    words, normal = list(map(_words, names)), list(map(normal_name, names))
    free = [k for k, own in enumerate(words) if not own & (_TIME_WORDS | _ID_WORDS)]
    numbers = [k for k in free if numeric[k]]
    for found in (
        [k for k in free if normal[k] in _WEIGHT_WORDS],
        [k for k in numbers if words[k] & _WEIGHT_WORDS],
        [k for k in numbers if normal[k] in WEIGHT_NAMES],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            numbers = found
            break
    if len(numbers) == 1 and words[numbers[0]] & _QUANTITY_WORDS:
        return numbers[0]
    _leave_out(weights, [described[k] for k in numbers])
    return None


def _leave_out(weights: WeightCollector, described: Sequence[str]) -> None:
    """Say which columns of numbers are not taken as the weights: in a warning if several.

    Strengths depend on the weights, so for those even one such column deserves a warning.
    """
    if len(described) == 1 and weights.file.read_options.strengths:
        weights.warnings.append(
            f"{described[0]} holds numbers, and is not taken for edge weights. If they are, choose "
            f"it with {option('weight_column')}; if not, give {option('weight_column', 'none')}"
        )
    elif len(described) == 1:
        weights.notes.append(
            f"{described[0]} is not taken for edge weights ({option('weight_column')} takes it)"
        )
    elif described:
        listed = " or ".join(described[:8]) + " or others" * (len(described) > 8)
        problem = f"the edge weights could be {listed}. Choose one with {option('weight_column')}"
        weights.give_up(weights.file.error(problem))


def _keeps_rising(values: list[float]) -> bool:
    """Return whether many numbers rise from row to row, as times and row numbers do."""
    return len(values) >= _MANY_ROWS and len(set(values)) > 2 and rises(values)


def _holds_times(weights: WeightCollector, cells: Cells) -> bool:
    """Return whether a nameless third column holds Unix times, and warn of any doubt."""
    values = [
        value for value in map(as_weight, cells) if value is not None and not math.isnan(value)
    ]
    advice = option("weight_column", 3)
    low, high = min(values, default=0), max(values, default=0)
    if any(_EARLIEST_TIME * unit <= low and high < _LATEST_TIME * unit for unit in _TIME_UNITS):
        problem = f"column 3 looks like Unix times. If it holds edge weights, give {advice}"
        weights.give_up(weights.file.error(problem))
        weights.holds_times = True
        return True
    if _keeps_rising(values):
        weights.warnings.append(
            "column 3 is read as edge weights, although it rises from row to row as times do. If "
            f"it holds times, give {option('weight_column', 'none')}; if not, give {advice}"
        )
    return False


def _holds_numbers(cells: Cells) -> bool:
    """Return whether over a third of the filled cells are numbers, so that a slip is reported."""
    filled = [cell for cell in cells if cell.lower() not in NO_WEIGHT]
    return 3 * sum(bool(_NUMERAL.fullmatch(cell)) for cell in filled) > len(filled)


def _words(name: str) -> set[str]:
    return set(normal_name(name).split())
