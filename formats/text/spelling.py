"""Escaping users' names in text files, so that they are read back unchanged.

That includes keeping a spreadsheet from taking a name for a formula, a number or a date.
"""

import pyarrow
from pyarrow import compute

from edgerain.formats.text.arrow import ArrowArray

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_CONVERTED = (
    r"(?i)^\s*['=+\-@]|^[\t\r\n]|^#.*[!?]$|^#n/a$|^(true|false)$"
    rf"|^[\s(.$€£]*\d[\d\s.,:/%)+\-]*(e[+\-]?\d+|[ap]m|t[\d:.]+z?)?$"
    rf"|^{_MONTH}[\s\-/.]*\d[\d\s,\-/]*$|^\d{{1,2}}[\s\-/.]*{_MONTH}[\d\s,\-/]*$"
)
_SHOWN_UNCHANGED = r"^(0|[1-9]\d{0,10})$"
_CONTROLS = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x{9f}]"
_NEEDS_QUOTES = r'[",;\t\r\n]|^[\s#%]|^//|\s$'
# With spaces between the cells there are no quotes, and no apostrophe that a reader would drop.
_UNWRITABLE_WITHOUT_QUOTES = {
    r"[\s\pZ]": "has a space in it",
    r'^["#%]|^//': "would open a comment or a quotation",
    r"^=|^[+\-@].*[(|!]": "would be a formula in a spreadsheet",
}


def kept_as_text(names: ArrowArray) -> ArrowArray:
    """Put an apostrophe before each name that a spreadsheet would take for a formula or a value.

    A name that begins with an apostrophe gets one too, so that the change can be undone.
    """
    changed = compute.and_not(
        compute.match_substring_regex(names, _CONVERTED),
        compute.match_substring_regex(names, _SHOWN_UNCHANGED),
    )
    return compute.if_else(changed, compute.utf8_replace_slice(names, 0, 0, "'"), names)


def as_they_were(cells: ArrowArray) -> ArrowArray:
    """Remove one leading apostrophe from each cell, which undoes the escaping for spreadsheets."""
    return compute.replace_substring_regex(cells, "^'", "", max_replacements=1)


def as_cells(names: ArrowArray, separator: str) -> ArrowArray:
    """Return the names as the cells that a reader of the file will see, before any quoting.

    A name that a spreadsheet would change gets an apostrophe in front. That is skipped if the
    separator is a space, or if all names are whole numbers, which are then ids and not text.
    """
    are_ids = compute.all(compute.match_substring_regex(names, r"^(0|-?[1-9]\d*)$")).as_py()
    return names if are_ids or separator == " " else kept_as_text(names)


def quoted(cells: ArrowArray, separator: str) -> tuple[ArrowArray, ArrowArray]:
    """Quote the cells that need it, and return each cell in two pieces.

    The first array holds each cell with any opening quotation mark. The second holds the closing
    mark or an empty string, so that a suffix can go between the two.
    """
    mark, nothing = (pyarrow.scalar(text, cells.type) for text in ('"', ""))
    is_quoted = compute.match_substring_regex(cells, "^$" if separator == " " else _NEEDS_QUOTES)
    inner = compute.if_else(is_quoted, compute.replace_substring(cells, '"', '""'), cells)
    marks = compute.if_else(is_quoted, mark, nothing)
    return compute.binary_join_element_wise(marks, inner, nothing), marks


def first_unwritable(names: ArrowArray, separator: str) -> tuple[str, str] | None:
    """Return a name that a text file with this separator cannot hold, and the reason, or None."""
    rules = {
        _CONTROLS: "has a control character",
        **(_UNWRITABLE_WITHOUT_QUOTES if separator == " " else {}),
    }
    for pattern, reason in rules.items():
        if len(unfit := names.filter(compute.match_substring_regex(names, pattern))):
            return unfit[0].as_py(), reason
    return None
