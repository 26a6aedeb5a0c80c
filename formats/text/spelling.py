"""Users' names as cells of text, so that every reader gets them back and none runs them."""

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
_NOT_BARE = {
    r"[\s\pZ]": "has a space in it",
    r'^["#%]|^//': "would open a comment or a quotation",
    r"^=|^[+\-@].*[(|!]": "would be a formula in a spreadsheet",
}


def kept_as_text(names: ArrowArray) -> ArrowArray:
    """Put an apostrophe before each name that a spreadsheet would change, or that has one."""
    changed = compute.and_not(
        compute.match_substring_regex(names, _CONVERTED),
        compute.match_substring_regex(names, _SHOWN_UNCHANGED),
    )
    return compute.if_else(changed, compute.utf8_replace_slice(names, 0, 0, "'"), names)


def as_they_were(cells: ArrowArray) -> ArrowArray:
    """The reverse of `kept_as_text`."""
    return compute.replace_substring_regex(cells, "^'", "", max_replacements=1)


def as_cells(names: ArrowArray, separator: str) -> ArrowArray:
    """As a reader will have them. Where all are whole numbers, they are ids and not text."""
    are_ids = compute.all(compute.match_substring_regex(names, r"^(0|-?[1-9]\d*)$")).as_py()
    return names if are_ids or separator == " " else kept_as_text(names)


def quoted(cells: ArrowArray, separator: str) -> tuple[ArrowArray, ArrowArray]:
    """Each cell with any opening quotation mark, and the mark that closes it, or else nothing."""
    mark, nothing = (pyarrow.scalar(text, cells.type) for text in ('"', ""))
    is_quoted = compute.match_substring_regex(cells, "^$" if separator == " " else _NEEDS_QUOTES)
    inner = compute.if_else(is_quoted, compute.replace_substring(cells, '"', '""'), cells)
    marks = compute.if_else(is_quoted, mark, nothing)
    return compute.binary_join_element_wise(marks, inner, nothing), marks


def first_unfit(names: ArrowArray, separator: str) -> tuple[str, str] | None:
    """A name that text with this separator cannot hold, and why."""
    rules = {_CONTROLS: "has a control character", **(_NOT_BARE if separator == " " else {})}
    for pattern, reason in rules.items():
        if len(unfit := names.filter(compute.match_substring_regex(names, pattern))):
            return unfit[0].as_py(), reason
    return None
