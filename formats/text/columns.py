"""Choosing a table's columns, by their names or as the user says.

Columns are indexed from 0 here, and numbered from 1 in options and messages. `names` is the table's
header, if it has one, and `numeric` says of each column whether it holds numbers.
"""

import re
from itertools import combinations, permutations
from typing import NamedTuple

from edgerain.core.values.mentions import either, option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

# fmt: off
ID_NAMES = {
    "", "id", "index", "unnamed 0", "index level 0", "node", "node id", "vertex", "vertex id",
    "name", "label", "row", "no", "rank", "user id", "city", "country", "country name",
}
VALUE_NAMES = {"weight", "weights", "degree", "degrees", "value", "values", "count", "population"}
SOURCE_WORDS = {"src", "source", "from", "orig", "origin", "tail", "sender", "start", "u"}
TARGET_WORDS = {"dst", "target", "to", "dest", "destination", "head", "receiver", "recipient", "v"}
NOT_AN_END = {
    "", "id", "index", "unnamed 0", "edge", "edge id", "t", "ts", "time", "timestamp", "date",
    "year", "w", "weight", "count", "type",
}
# The words for an edge's source and target in trade, surveys, messages, citations and biology.
_ROLES = {
    ("exporter", "importer"), ("reporter", "partner"), ("seller", "buyer"), ("ego", "alter"),
    ("send", "receive"), ("caller", "callee"), ("follower", "followee"), ("citing", "cited"),
    ("bait", "prey"), ("prey", "predator"),
}
# "start" and "end" alone are more often times or positions, so one of these words must join them.
_PLACES = {"station", "node", "vertex", "stop", "airport", "city", "zone"}
# fmt: on
_MOST_HEADINGS = 32  # Only so many headings are compared, since each pair is tried.
_PAIRED_WORDS = {("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("left", "right")}
_MAX_COLUMNS_COMPARED = 12
ENDPOINT_WORDS = SOURCE_WORDS | TARGET_WORDS | {"node", "vertex", "id", "name"}


def normal_name(name: str) -> str:
    """Return a column's name as lowercase words: "FromNodeId" becomes "from node id"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower())) or name


def describe_column(names: list[str] | None, column: int) -> str:
    """Return the words for a column in a message, such as "column 2 ('weight')"."""
    name = names[column] if names and column < len(names) else ""
    return f"column {column + 1}" + (f" ({name[:40]!r})" if name else "")


def weight_column(
    file: InputFile, read_options: ReadOptions, names: list[str] | None, numeric: list[bool]
) -> int:
    """Return the index of the column of weights.

    It is the column that the option `column` gives, or else the only one that can be meant. Raises
    InputError if there is no such column.
    """
    numbers = [column for column, is_numeric in enumerate(numeric) if is_numeric]
    is_needless_hint = read_options.column_is_a_hint and len(numbers) == 1
    if read_options.column is not None and not is_needless_hint:
        return named_column(file, read_options.column, names, len(numeric))
    normal = dict(enumerate(map(normal_name, names or [])))
    evidence = _NumberColumns(len(numeric), {column: normal.get(column) for column in numbers})
    rules = (_only_column, _called_weight, _only_numbers_besides_ids)
    if (found := first_match(rules, evidence, read_options.version)) is not None:
        return found
    listing = ", ".join(describe_column(names, c) for c in (numbers or range(len(numeric)))[:8])
    cause = "several columns hold numbers" if len(numbers) > 1 else "no column looks like weights"
    as_degrees = either("put degrees: before its name", "use `Model('degrees:FILE')`")
    graph = f", or for a graph's degrees {as_degrees}" if len(numbers) > 1 else ""
    raise file.error(f"{cause}: {listing}. Choose one with {option('column')}{graph}")


class _NumberColumns(NamedTuple):
    """The columns of a table that hold numbers."""

    width: int  # the number of all the table's columns
    names: dict[int, str | None]  # the `normal_name` of each column of numbers, by its index


def _only_column(table: _NumberColumns) -> int | None:
    """The table has one column, which must hold the weights whatever it looks like."""
    return 0 if table.width == 1 else None


def _called_weight(table: _NumberColumns) -> int | None:
    """Exactly one column of numbers is called "weight"."""
    found = [column for column, name in table.names.items() if name in ("weight", "weights")]
    return found[0] if len(found) == 1 else None


def _only_numbers_besides_ids(table: _NumberColumns) -> int | None:
    """Exactly one column of numbers does not have a name such as "id" or "rank"."""
    found = [column for column, name in table.names.items() if name not in ID_NAMES]
    return found[0] if len(found) == 1 else None


def name_column(names: list[str] | None, numeric: list[bool], weights: int) -> int | None:
    """Guess the index of the column that names the vertices, or None if there is none.

    It is the column called "name", the first that holds text, or one of ids, in that order.
    `weights` is the index of the column of weights.
    """
    others = [column for column in range(len(numeric)) if column != weights]
    normal = dict(enumerate(map(normal_name, names or [])))
    called_name = [column for column in others if normal.get(column) == "name"]
    text = [column for column in others if not numeric[column]]
    ids = [c for c in others if normal.get(c) in ID_NAMES or (c == 0 and len(numeric) == 2)]
    return next(iter(called_name + text + ids), None)


def named_ends(names: list[str] | None) -> tuple[int, int] | None:
    """Return the indices of the columns whose names mean source and target, if there are such."""
    words = [set(normal_name(name).split()) for name in names or []]
    for exact in (True, False):
        found = [
            [c for c, own in enumerate(words) if own & role and (len(own) == 1 or not exact)]
            for role in (SOURCE_WORDS, TARGET_WORDS)
        ]
        if len(found[0]) == len(found[1]) == 1 and found[0] != found[1]:
            return found[0][0], found[1][0]
    return None


def twin_columns(names: list[str] | None) -> tuple[int, int] | None:
    """Return the first two columns that are named as a pair, like "Gene A" and "Gene B"."""
    words = [
        re.findall(r"\d+|[^\d ]+", normal_name(name))
        for name in (names or [])[:_MAX_COLUMNS_COMPARED]
    ]
    for (first, one), (second, other) in combinations(enumerate(words), 2):
        if len(one) == len(other):
            unlike = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
            if len(unlike) == 1 and unlike[0] in _PAIRED_WORDS and not "".join(one).isdigit():
                return first, second
    return None


def ends_by_roles(names: list[str] | None) -> tuple[int, int] | None:
    """Return the first two columns whose headings differ only as "exporter" and "importer" do."""
    words = [normal_name(name).split() for name in (names or [])[:_MOST_HEADINGS]]
    for (source, one), (target, other) in permutations(enumerate(words), 2):
        if len(one) != len(other):
            continue
        unlike = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
        is_trip = unlike == [("start", "end")] and _PLACES & set(one)
        if is_trip or (len(unlike) == 1 and unlike[0] in _ROLES):
            # The order is the file's, as it is when these are the first two columns.
            return min(source, target), max(source, target)
    return None


def endpoint_columns(
    file: InputFile, chosen: str | None, names: list[str] | None, width: int
) -> tuple[int, int]:
    """Return the indices of the two columns that hold the ends of an edge.

    They are those that `chosen`, the option `column`, gives. Otherwise they are those named as
    source and target, or the first two whose names do not mean something else.
    """
    if chosen is not None:
        if len(both := chosen.split(",")) != 2:
            example = either("2,3", "'2,3'")
            raise file.error(
                f"for a graph, {option('column')} gives both ends, as in {example}; not {chosen!r}"
            )
        first, second = (named_column(file, end, names, width) for end in both)
        return first, second
    free = [c for c, name in enumerate(names or []) if normal_name(name) not in NOT_AN_END]
    return named_ends(names) or ((free[0], free[1]) if len(free) > 1 else (0, 1))


def named_column(
    file: InputFile, wanted: str, names: list[str] | None, width: int, option_name: str = "column"
) -> int:
    """Return the index of the column that the user gave by its name or by its number from 1.

    Raises InputError unless exactly one column matches. `option_name` is for that message.
    """
    if re.fullmatch(r"[0-9]{1,9}", wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    for form in (str, normal_name):
        matches = [column for column, name in enumerate(names or []) if form(name) == form(wanted)]
        if len(matches) > 1:
            raise file.error(
                f"{len(matches)} columns are called {wanted!r}. Give {option(option_name)} a number"
            )
        if matches:
            return matches[0]
    called = f", or one of {', '.join(map(repr, names[:12]))}" if names else ""
    raise file.error(f"there is no column {wanted!r}. Give a number from 1 to {width}{called}")
