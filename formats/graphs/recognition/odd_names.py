"""Warnings about the names of vertices that suggest a misreading or a slip in the file.

Each function takes all the names, and returns its warning, or an empty string if there is none.
"""

from __future__ import annotations

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.wording import quantity
from edgerain.formats.text.arrow import ArrowArray, arrow_names, as_bytes, as_numpy
from edgerain.formats.text.numerals import shorten

_SPELT_BY_R = r"^(X[\d_][\pL\pN._]*|\pL[\pL\pN_]*\.[\pL\pN._]*)$"
_LOOKED_AT = 5  # Each name that is tried takes a pass over all names.
_MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N")


def two_spellings(names: ArrowArray | None) -> str:
    """Return a warning if two names differ only in case, character width or Unicode form."""
    if names is None or names.type == pyarrow.int64():
        return ""
    compute = pyarrow.compute
    try:
        words = names.drop_null().cast("large_string")
    except pyarrow.ArrowInvalid:  # The names are in a code page, where only case can differ.
        latin = [
            name.decode("cp1252", "replace") for name in names.drop_null().unique().to_pylist()
        ]
        words = pyarrow.array(latin, "large_string")
    if compute.all(compute.equal(_folded(words), words)).as_py():
        return ""  # Names that are already folded cannot clash, and hashing them takes seconds.
    words = words.unique()
    codes = as_numpy(_folded(words).dictionary_encode().indices, np.int32)
    if not len(again := np.flatnonzero(np.bincount(codes) > 1)):
        return ""
    one, other = (words[int(k)].as_py() for k in np.flatnonzero(codes == again[0])[:2])
    more = f", as do {quantity(len(again) - 1, 'other name')}" if len(again) > 1 else ""
    return (
        f"{shorten(one)} and {shorten(other)} differ only in case, width or Unicode form{more}. "
        "Each spelling is a vertex of its own; if they are one, spell them alike"
    )


def _folded(words: ArrowArray) -> ArrowArray:
    """Return the words in lower case and in one Unicode form, with no white space at their ends."""
    compute = pyarrow.compute
    if not compute.all(compute.string_is_ascii(words)).as_py():
        words = compute.utf8_normalize(words, "NFKD")
    return compute.utf8_trim_whitespace(compute.utf8_lower(words))


def joined_by_no_break_spaces(names: ArrowArray | None) -> str:
    """Return a warning if a name is a whole row: its no-break spaces part two other names.

    A web page or a word processor puts in such spaces, and they do not separate cells.
    """
    if names is None or names.type == pyarrow.int64():
        return ""
    compute, names = pyarrow.compute, as_bytes(names)
    for name in names.filter(compute.match_substring(names, "\u00a0"))[:_LOOKED_AT].to_pylist():
        whole = name.decode(errors="replace")
        if len(names.filter(compute.is_in(names, arrow_names(whole.split("\u00a0"))))) > 1:
            return (
                f"{shorten(whole)} is read as one vertex, because its spaces are no-break spaces. "
                "If it is a row, replace them with ordinary ones"
            )
    return ""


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


def changed_by_r(names: ArrowArray | None) -> str:
    """Return a warning if one name is another as R spells a column's name.

    R puts a dot for each space or sign, and an X before a digit. A table that was made from a
    matrix then has a vertex's own name in one column, and R's in the other.
    """
    if names is None or names.type == pyarrow.int64():
        return ""
    compute = pyarrow.compute
    try:
        words = names.drop_null().cast("large_string")
    except pyarrow.ArrowInvalid:
        return ""
    by_r = words.filter(compute.match_substring_regex(words, _SPELT_BY_R))
    if not len(by_r):
        return ""
    dotted = compute.replace_substring_regex(words, r"[^\pL\pN._]", ".")
    changed = compute.replace_substring_regex(dotted, r"^([\d_])", r"X\1")
    # A space at a name's end is lost in reading, but R has made it a dot.
    padded = compute.replace_substring_regex(changed, "(?s)^(.+)$", r"\1.")
    for spelt in changed, padded:
        is_pair = compute.and_(compute.is_in(spelt, by_r), compute.not_equal(spelt, words))
        if len(found := words.filter(is_pair)):
            more = f", like {quantity(len(found) - 1, 'more pair')}" if len(found) > 1 else ""
            return (
                f"{shorten(found[0].as_py())} and {shorten(spelt.filter(is_pair)[0].as_py())} are "
                f"read as two vertices{more}. If R has changed the second name, spell them alike, "
                "or read the table in R with check.names=FALSE"
            )
    return ""
