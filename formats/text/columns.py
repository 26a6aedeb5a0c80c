"""Choosing a table's columns by their names, or as the user says."""

import re
from itertools import combinations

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
# fmt: on
_TWIN_MARKS = {("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("left", "right")}
_MOST_TWINS = 12
ENDPOINT_WORDS = SOURCE_WORDS | TARGET_WORDS | {"node", "vertex", "id", "name"}


def normal_name(name: str) -> str:
    """ "FromNodeId" and "from_node_id" are both "from node id"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower())) or name


def describe_column(names: list[str] | None, column: int) -> str:
    name = names[column] if names and column < len(names) else ""
    return f"column {column + 1}" + (f" ({name[:40]!r})" if name else "")


def weight_column(
    file: InputFile, read_options: ReadOptions, names: list[str] | None, numeric: list[bool]
) -> int:
    """The column that `--column` gives, or the only one that can be meant."""
    normal = [normal_name(name) for name in names or []]
    numbers = [column for column, is_numeric in enumerate(numeric) if is_numeric]
    if read_options.column is not None and not (
        read_options.column_is_a_hint and len(numbers) == 1
    ):
        return named_column(file, read_options.column, names, len(numeric))
    ids = [c for c in numbers if c < len(normal) and normal[c] in ID_NAMES and len(numeric) > 1]
    called_weight = [c for c in numbers if c < len(normal) and normal[c] in ("weight", "weights")]
    for candidates in (called_weight, [column for column in numbers if column not in ids]):
        if len(candidates) == 1:
            return candidates[0]
    if len(numeric) == 1:
        return 0
    listing = ", ".join(describe_column(names, c) for c in (numbers or range(len(numeric)))[:8])
    cause = "several columns hold numbers" if len(numbers) > 1 else "no column looks like weights"
    graph = ", or for a graph's degrees put degrees: before its name" if len(numbers) > 1 else ""
    raise file.error(f"{cause}: {listing}. Choose one with --column{graph}")


def name_column(
    file: InputFile,
    read_options: ReadOptions,
    names: list[str] | None,
    numeric: list[bool],
    weights: int,
) -> int | None:
    """The one that is chosen or called "name", or else the first of text, or else one of ids."""
    if read_options.name_column is not None and len(numeric) > 1:
        return named_column(file, read_options.name_column, names, len(numeric), "--name-column")
    others = [column for column in range(len(numeric)) if column != weights]
    normal = dict(enumerate(map(normal_name, names or [])))
    called_name = [column for column in others if normal.get(column) == "name"]
    text = [column for column in others if not numeric[column]]
    ids = [c for c in others if normal.get(c) in ID_NAMES or (c == 0 and len(numeric) == 2)]
    return next(iter(called_name + text + ids), None)


def named_ends(names: list[str] | None) -> tuple[int, int] | None:
    """The columns whose names say that they are the two ends of an edge."""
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
    """The first two that are named alike, as "Gene A" and "Gene B" or i and j are."""
    words = [re.findall(r"\d+|[^\d ]+", normal_name(name)) for name in (names or [])[:_MOST_TWINS]]
    for (first, one), (second, other) in combinations(enumerate(words), 2):
        if len(one) == len(other):
            unlike = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
            if len(unlike) == 1 and unlike[0] in _TWIN_MARKS and not "".join(one).isdigit():
                return first, second
    return None


def endpoint_columns(
    file: InputFile, chosen: str | None, names: list[str] | None, width: int
) -> tuple[int, int]:
    """Those that `--column` gives, those named so, or the first two that are nothing else."""
    if chosen is not None:
        if len(both := chosen.split(",")) != 2:
            raise file.error(f"for a graph, --column gives both ends, as in 2,3; not {chosen!r}")
        first, second = (named_column(file, end, names, width) for end in both)
        return first, second
    free = [c for c, name in enumerate(names or []) if normal_name(name) not in NOT_AN_END]
    return named_ends(names) or ((free[0], free[1]) if len(free) > 1 else (0, 1))


def named_column(
    file: InputFile, wanted: str, names: list[str] | None, width: int, option: str = "--column"
) -> int:
    if re.fullmatch(r"[0-9]{1,9}", wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    for form in (str, normal_name):
        matches = [column for column, name in enumerate(names or []) if form(name) == form(wanted)]
        if len(matches) > 1:
            raise file.error(
                f"{len(matches)} columns are called {wanted!r}. Give {option} a number"
            )
        if matches:
            return matches[0]
    called = f", or one of {', '.join(map(repr, names[:12]))}" if names else ""
    raise file.error(f"there is no column {wanted!r}. Give a number from 1 to {width}{called}")
