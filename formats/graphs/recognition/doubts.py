"""Warnings that a file may have been misread, for which the whole graph is needed.

Each function returns its warning, or an empty string if there is no reason for one.
"""

from __future__ import annotations

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.numbering import FIRST, SECOND, Numbered
from edgerain.formats.text.arrow import ArrowArray, arrow_names, as_bytes, as_numpy
from edgerain.formats.text.names import integer_values
from edgerain.formats.text.numerals import shorten

_ENOUGH_EDGES = 30  # fewer edges than this show no pattern
_MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N")


def two_spellings(names: ArrowArray | None) -> str:
    """Return a warning if two names differ only in case, character width or Unicode form."""
    if names is None or names.type == pyarrow.int64():
        return ""
    compute = pyarrow.compute
    try:
        words = names.drop_null().cast("large_string").unique()
    except pyarrow.ArrowInvalid:  # The names are in a code page, where only case can differ.
        latin = [
            name.decode("cp1252", "replace") for name in names.drop_null().unique().to_pylist()
        ]
        words = pyarrow.array(latin, "large_string")
    folded = compute.utf8_lower(compute.utf8_normalize(words, "NFKD"))
    codes = as_numpy(compute.utf8_trim_whitespace(folded).dictionary_encode().indices, np.int32)
    if not len(again := np.flatnonzero(np.bincount(codes) > 1)):
        return ""
    one, other = (words[int(k)].as_py() for k in np.flatnonzero(codes == again[0])[:2])
    more = f", as do {quantity(len(again) - 1, 'other name')}" if len(again) > 1 else ""
    return (
        f"{shorten(one)} and {shorten(other)} differ only in case, width or Unicode form{more}. "
        "Each spelling is a vertex of its own; if they are one, spell them alike"
    )


def words_among_numbers(names: ArrowArray | None) -> str:
    """Return a warning if a few names, a tenth at most, are words and the others are numbers."""
    if names is None or names.type == pyarrow.int64() or len(names) < 10:
        return ""
    is_number = pyarrow.compute.match_substring_regex(names, r"^[-+]?[0-9][0-9.e+]*$")
    words = names.filter(pyarrow.compute.invert(is_number))
    if not 0 < 10 * len(words) <= len(names):
        return ""
    example = shorten(words[0].as_py().decode(errors="replace"))
    return (
        f"its ids are numbers but for {len(words):,}, such as {example}, which are vertices too. "
        "If they stand for a missing value or a heading, delete their rows"
    )


def missing_for_a_name(names: ArrowArray | None) -> str:
    """Return a warning if a vertex has a name, such as NA, that usually marks a missing value."""
    if names is None or names.type == pyarrow.int64():
        return ""
    found = names.filter(pyarrow.compute.is_in(as_bytes(names), arrow_names(_MISSING)))
    if not len(found):
        return ""
    return (
        f"{shorten(found[0].as_py().decode())} is read as a vertex. If it stands for a missing "
        "value, delete it or its rows"
    )


def mostly_loops(listed: int, loops: int) -> str:
    """Return a warning if over half of the `listed` entries are loops, unless they are very few."""
    if listed < _ENOUGH_EDGES or 2 * loops <= listed:
        return ""
    return f"most of its rows are loops. If other columns hold the ends, give {option('column')}"


def title_for_an_edge(graph: Numbered, degrees: Ints) -> str:
    """Return a warning if the first edge may really be a title or a header.

    The sign is that neither of its ends has another edge, while hardly any other edge is so
    isolated. `graph` need only have the first entries.
    """
    if graph.names is None or not graph.pieces or integer_values(graph.names) is not None:
        return ""
    is_isolated = (degrees[graph.pieces[0]] == 1).reshape(-1, 2).all(axis=1)
    if (
        len(is_isolated) < 4
        or not is_isolated[0]
        or np.count_nonzero(is_isolated[1:]) > len(is_isolated) / 100
    ):
        return ""
    words = b" ".join(graph.names[int(end)].as_py() for end in graph.pieces[0][:2])
    return (
        f"its first row, {shorten(words.decode(errors='replace'))}, is read as an edge, and its "
        f"names come nowhere else. If it is a title or a header, give {option('header', True)}; "
        f"if not, {option('header', False)}"
    )


def two_sets_of_ids(graph: Numbered, listed: int, loops: int) -> str:
    """Return a warning if the two columns of an edge list seem to number two sets of vertices.

    The signs are that both count from the same start with few gaps, that they stop at different
    ids, and that the `listed` entries have about as many `loops` as chance would give.
    """
    if graph.roles is None or graph.names is None or listed < _ENOUGH_EDGES:
        return ""
    if (ids := integer_values(graph.names)) is None:
        return ""
    first, second = (ids[graph.roles & end > 0] for end in (FIRST, SECOND))
    if not (len(first) and len(second) and first[0] == second[0] and first[0] in (0, 1)):
        return ""
    lasts = sorted([int(first[-1]), int(second[-1])])
    is_full = all(5 * len(own) >= 4 * int(own[-1]) for own in (first, second))
    # Two sets that share ids give about so many loops, and one set far fewer.
    by_chance = listed / (lasts[1] + 1)
    if not is_full or lasts[1] < 1.1 * lasts[0] + 1 or loops < by_chance / 8 or not loops:
        return ""
    return (
        f"one column counts up to {first[-1]:,} and the other to {second[-1]:,}, as two sets of "
        "vertices would, but they are read as one. If they are two, give "
        f"{option('two_mode', True)}; if not, {option('input_format', 'edgelist')}"
    )
