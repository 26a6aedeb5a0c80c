"""What the headings of an edge list show, apart from which columns hold the ends."""

import re

from edgerain.core.values.mentions import either, option
from edgerain.formats.graphs.recognition.cells import Cells, Pair, as_numbers, rises
from edgerain.formats.text import columns
from edgerain.formats.text.columns import VALUE_NAMES, normal_name
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_COUNT_NAMES = {"count", "counts", "frequency", "freq", "vertices", "nodes", "n"}
_MEASURES = VALUE_NAMES | {"k", "deg", "strength", "in degree", "out degree", "size"}
# fmt: off
_KINDS = {
    "user", "customer", "person", "member", "student", "author", "actor", "movie", "film", "item",
    "product", "book", "isbn", "song", "track", "artist", "tag", "group", "event", "paper",
    "course", "business", "venue", "species", "site", "plant", "pollinator", "drug", "disease",
}
WEIGHT_NAMES = {
    "weight", "weights", "w", "value", "count", "counts", "strength", "capacity", "freq",
    "frequency", "n", "visits", "interactions", "flow", "volume", "amount", "total",
}
_AMOUNTS = WEIGHT_NAMES - {"n", "w"} | {"flows", "trade", "exports", "imports", "passengers"}
_CYTOSCAPE_COLUMNS = {
    "suid", "name", "shared name", "interaction", "shared interaction", "selected",
}
# fmt: on
_CYTOSCAPE_EDGE = re.compile(r".+ \(.+\) .+")
_SOME_ROWS = 10  # Fewer rows than this may join half of all pairs in any network.


def called_weight(names: list[str], ends: Pair) -> int | None:
    """Return the first column, other than the ends, that is headed like a weight, or None."""
    called = (c for c, name in enumerate(names) if normal_name(name) in WEIGHT_NAMES)
    return next((column for column in called if column not in ends), None)


def value_columns(names: list[str] | None, table: list[Cells], ends: Pair) -> tuple[int, ...]:
    """Return the columns that seem to hold edge weights, so that rows of zeros deserve a warning.

    That is the column that is headed like a weight, or else all that are headed like amounts, such
    as "flow1" and "flow2". In a table of all pairs, any column with zeros will do. With no header,
    it is a third column of numbers that do not rise as times do.
    """
    if not names:
        values = as_numbers(table[2]) if ends == (0, 1) and len(table) > 2 else None
        return (2,) if values and not (values[0] < values[-1] and rises(values)) else ()
    if (column := called_weight(names, ends)) is not None:
        return (column,)
    words = [set(re.findall(r"[^\W\d]+", normal_name(name))) for name in names[: len(table)]]
    # A p-value or a q-value of 0 marks the surest edges.
    amounts = (c for c, own in enumerate(words) if own & _AMOUNTS and not own & {"p", "q"})
    found = tuple(c for c in amounts if c not in ends and as_numbers(list(filter(None, table[c]))))
    return found or _zeros_among_all_pairs(words, table, ends)


def _zeros_among_all_pairs(
    words: list[set[str]], table: list[Cells], ends: Pair
) -> tuple[int, ...]:
    """Return the columns of numbers that have zeros, if the rows list every pair of vertices.

    Such a table is a matrix in long form. One triangle of a matrix has half of the pairs. `words`
    has the words of each heading, by which times, row numbers and p-values are left out.
    """
    if max(ends) >= len(table):
        return ()
    one, other = table[ends[0]], table[ends[1]]
    pairs = len(set(zip(one, other, strict=True)))
    if pairs < _SOME_ROWS or 2 * pairs < len(set(one)) * len(set(other)):
        return ()
    others = columns.NOT_AN_END | {"p", "q", "pvalue", "unnamed"}
    free = (c for c, own in enumerate(words) if own and c not in ends and not own & others)
    return tuple(c for c in free if 0 in (as_numbers(list(filter(None, table[c]))) or ()))


def are_ids(names: list[str] | None, pair: Pair) -> bool:
    """Return whether the headings of both columns end in "id", as USERID and TARGETID do."""
    own = [name for column, name in enumerate(names or []) if column in pair]
    return len(own) == 2 and all(normal_name(name).endswith("id") for name in own)


def more_than_two_alike(names: list[str] | None, ends: Pair) -> str:
    """Return a warning if the ends are headed like friend1 and friend2, and a friend3 follows."""
    first = names[ends[0]] if names else ""
    if not (names and first.endswith("1") and first[:-1] + "3" in names):
        return ""
    return (
        f"{first[:40]!r} and {names[ends[1]][:40]!r} are read as the ends. If each row is a "
        f"vertex and its neighbours, give {option('input_format', 'adjlist')} "
        f"{option('header', True)}; if not, {option('column')}"
    )


def refuse_table_of_vertices(file: InputFile, names: list[str]) -> None:
    """Raise InputError if the headings are those of a histogram or of a table of vertex weights."""
    normal = [name for name in map(normal_name, names) if name not in ("", "unnamed 0")]
    measures = [name for name in normal if name in _MEASURES | _COUNT_NAMES]
    if not measures or len(normal) - len(measures) > 1 or len(normal) < 2:
        return
    if len(normal) == 2 and set(normal) & _COUNT_NAMES and set(normal) & _MEASURES - {"count"}:
        spec = either(f"histogram:{file.name}", f"a model {'histogram:' + file.name!r}")
        problem = f"it is a histogram, and no list of edges. Give {spec}"
    elif set(measures) & _MEASURES - {"k"} and not columns.twin_columns(names):
        problem = "it is a table of weights, and no list of edges. Give " + either(
            "it without degrees:", "its path itself to a model"
        )
    else:
        return
    raise file.error(f"{problem} (or, if it does list edges, {option('column', '1,2')})")


def refuse_ends_in_one_cell(file: InputFile, names: list[str], table: list[Cells]) -> None:
    """Raise InputError for Cytoscape's table of edges, which has both ends in a cell `a (pp) b`.

    The table is spared if two of the user's own columns have the names in the first such cell.
    """
    normal = list(map(normal_name, names[: len(table)]))
    joined = (c for c, name in enumerate(normal) if name in ("name", "shared name"))
    column = next((c for c in joined if all(map(_CYTOSCAPE_EDGE.fullmatch, table[c]))), None)
    if column is None or not {"suid", "shared name"} & set(normal):
        return
    edge = table[column][0]
    own = [table[c][0] for c, name in enumerate(normal) if name not in _CYTOSCAPE_COLUMNS]
    if sum(edge.startswith(f"{cell} (") or edge.endswith(f") {cell}") for cell in own) < 2:
        raise file.error(
            f"it is Cytoscape's table of edges, with both ends in one cell, as in {edge[:60]!r}. "
            "Export the network instead, as SIF or GraphML (or, if two columns do hold the ends, "
            f"give {option('column')})"
        )


def two_kinds(
    names: list[str] | None, ends: Pair, table: list[Cells], read_options: ReadOptions
) -> str:
    """Return a warning if the ends are headed like userId and movieId, and share some ids.

    Such columns are probably two sets of vertices. Otherwise the result is an empty string.
    """
    if not names or max(ends) >= len(table) or read_options.two_mode or read_options.input_format:
        return ""
    first, second = (
        {word.removesuffix("id") for word in normal_name(names[column]).split()} & _KINDS
        for column in ends
    )
    shared = set(table[ends[0]]) & set(table[ends[1]])
    if not (first and second and not first & second and shared):
        return ""
    return (
        f"{names[ends[0]][:40]!r} and {names[ends[1]][:40]!r} are read as one set of vertices, in "
        f"which {min(shared)[:40]!r} is the same in both. If they are two sets, give "
        f"{option('two_mode', True)}"
    )
