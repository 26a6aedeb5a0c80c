"""Noticing that a table which was given as weights, or as a histogram, is a list of edges.

These rules only add advice to a warning or an error. They never change how a file is read.
"""

import shlex
from itertools import combinations
from typing import NamedTuple

from edgerain.core.values.mentions import either, option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.delimiters import Row, delimiter_of_names, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import is_missing

# Two columns of categories, such as low and high, share their words too. But they often agree
# within a row and repeat their pairs, whereas a network has few loops and few repeated edges.
_SHARE_OF_SIMPLE_EDGES = 0.8
_FEWEST_EDGES = 3
_COLUMNS_EXAMINED = 6  # The ends of an edge come early in a row.


class _Rows(NamedTuple):
    """The top of a table."""

    headings: list[str] | None
    rows: list[Row]


def warnings_of_edges(file: InputFile, headings: list[str] | None, rows: list[Row]) -> list[str]:
    """Return a warning if a table that was read with no `column` looks like a list of edges.

    `rows` are its first rows of data, where those are at hand.
    """
    rules = (_headings_of_ends, _same_names_in_two_columns)
    ends = first_match(rules, _Rows(headings, rows), file.read_options.version)
    if ends is None or file.read_options.column is not None:
        return []
    source, target = (
        repr(headings[end][:40]) if headings and end < len(headings) else f"column {end + 1}"
        for end in ends
    )
    return [
        f"{file.name} looks like a list of edges from {source} to {target}, yet it is not read as "
        f"a graph. For that graph's degrees {_as_degrees(file)}; to keep this reading, "
        f"{either('', 'give ')}{option('column')}"
    ]


def advice_for_edges(text: Text) -> str | None:
    """Return the way out for a text that failed as weights, if most rows start with two names."""
    file = text.file
    delimiter = file.read_options.delimiter or text.declared_delimiter
    rows = sample_rows(file, text.sample, delimiter or delimiter_of_names(file, text.sample))
    if 2 * sum(row.numeric[:2] == [False, False] for row in rows) <= len(rows):
        return None
    pairs = _pairs_of_names(rows, 0, 1)
    if not (_headings_of_ends(_Rows(rows[0].cells, [])) or _shared_names(pairs)):
        return None
    return f"It looks like a network. For its degrees {_as_degrees(file)}"


def _as_degrees(file: InputFile) -> str:
    spec = f"degrees:{'-' if file.name == 'standard input' else file.name}"
    return either(f"give {shlex.quote(spec)}", f"use `Model({spec!r})`")


def _headings_of_ends(table: _Rows) -> tuple[int, int] | None:
    """Two headings are a pair, such as "from" and "to" or "Gene A" and "Gene B"."""
    return named_ends(table.headings) or twin_columns(table.headings)


def _same_names_in_two_columns(table: _Rows) -> tuple[int, int] | None:
    """Two columns draw on one set of names, and the first of them repeats a name.

    A table of vertices may have each one's parent beside it, but it has only one row for each. A
    city and a state may share a name, so a third of the names in the poorer column must be shared.
    """
    for first, second in combinations(range(_COLUMNS_EXAMINED), 2):
        pairs = _pairs_of_names(table.rows, first, second)
        simple = {pair for pair in pairs if pair[0] != pair[1]}
        if len(simple) < max(_FEWEST_EDGES, _SHARE_OF_SIMPLE_EDGES * len(table.rows)):
            continue
        sources, targets = (len(set(column)) for column in zip(*pairs, strict=True))
        if sources < len(pairs) and 3 * len(_shared_names(pairs)) >= min(sources, targets):
            return first, second
    return None


def _pairs_of_names(rows: list[Row], first: int, second: int) -> list[tuple[str, str]]:
    """Return the cells of two columns, from the rows in which both hold text."""
    return [
        (row.cells[first], row.cells[second])
        for row in rows
        if second < len(row.cells)
        and not any(row.numeric[c] or is_missing(row.cells[c]) for c in (first, second))
    ]


def _shared_names(pairs: list[tuple[str, str]]) -> set[str]:
    """Return the names that are first in one pair and second in another."""
    unequal = [pair for pair in pairs if pair[0] != pair[1]]
    return {source for source, _ in unequal} & {target for _, target in unequal}
