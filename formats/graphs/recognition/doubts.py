"""What only the whole graph can show: that it may not be what its file meant."""

from __future__ import annotations

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.numbering import FIRST, SECOND, Numbered
from edgerain.formats.text.arrow import ArrowArray, arrow_names, as_bytes, as_numpy
from edgerain.formats.text.names import integer_values
from edgerain.formats.text.numerals import shorten

_PLENTY = 30  # edges
_MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N")


def two_spellings(names: ArrowArray | None) -> str:
    """Names that differ only in their Unicode form, their letters' case or their width."""
    if names is None or names.type == pyarrow.int64():
        return ""
    compute = pyarrow.compute
    try:
        words = names.drop_null().cast("large_string").unique()
    except pyarrow.ArrowInvalid:  # a code page, in which only case can differ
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


def strays_among_numbers(names: ArrowArray | None) -> str:
    if names is None or names.type == pyarrow.int64() or len(names) < 10:
        return ""
    is_number = pyarrow.compute.match_substring_regex(names, r"^[-+]?[0-9][0-9.e+]*$")
    strays = names.filter(pyarrow.compute.invert(is_number))
    if not 0 < 10 * len(strays) <= len(names):
        return ""
    stray = shorten(strays[0].as_py().decode(errors="replace"))
    return (
        f"its ids are numbers but for {len(strays):,}, such as {stray}, which are vertices too. If "
        "they stand for a missing value or a heading, delete their rows"
    )


def missing_for_a_name(names: ArrowArray | None) -> str:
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
    if listed < _PLENTY or 2 * loops <= listed:
        return ""
    return "most of its rows are loops. If other columns hold the ends, give --column"


def title_for_an_edge(graph: Numbered, degrees: Ints) -> str:
    """A first edge between two names that have no other, where few edges are so."""
    if graph.names is None or not graph.pieces or integer_values(graph.names) is not None:
        return ""
    is_lone = (degrees[graph.pieces[0]] == 1).reshape(-1, 2).all(axis=1)
    if len(is_lone) < 4 or not is_lone[0] or np.count_nonzero(is_lone[1:]) > len(is_lone) / 100:
        return ""
    words = b" ".join(graph.names[int(end)].as_py() for end in graph.pieces[0][:2])
    return (
        f"its first row, {shorten(words.decode(errors='replace'))}, is read as an edge, and its "
        "names come nowhere else. If it is a title or a header, give --header; if not, --no-header"
    )


def two_sets_of_ids(graph: Numbered, listed: int, loops: int) -> str:
    """Each column counts from the same start, with few gaps, up to an end of its own."""
    if graph.roles is None or graph.names is None or listed < _PLENTY:
        return ""
    if (ids := integer_values(graph.names)) is None:
        return ""
    first, second = (ids[graph.roles & end > 0] for end in (FIRST, SECOND))
    if not (len(first) and len(second) and first[0] == second[0] and first[0] in (0, 1)):
        return ""
    lasts = sorted([int(first[-1]), int(second[-1])])
    is_full = all(5 * len(own) >= 4 * int(own[-1]) for own in (first, second))
    by_chance = listed / (lasts[1] + 1)  # one set of vertices has far fewer loops than this
    if not is_full or lasts[1] < 1.1 * lasts[0] + 1 or loops < by_chance / 8 or not loops:
        return ""
    return (
        f"one column counts up to {first[-1]:,} and the other to {second[-1]:,}, as two sets of "
        "vertices would, but they are read as one. If they are two, give --two-mode; if not, "
        "--input-format edgelist"
    )
