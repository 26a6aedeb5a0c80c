"""The first rows of a text that holds a graph, from which its layout is recognised."""

import re

from edgerain.formats.text.delimiters import Row, delimiter_of_names, sample_rows
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions

_MOST_BYTES, _MOST_ROWS, _LONGEST_LINE = 2**17, 4000, 2**14
# NetworkX writes the date in a comment, but only in its adjacency lists.
_BY_NETWORKX = re.compile(rb"\n\S* ?GMT \w{3} \w{3} ")
_WHOLE = re.compile("0|[1-9][0-9]{0,17}")
_BRACKETS = bytes.maketrans(b"()[]", b"    ")
_ROW_IN_BRACKETS = re.compile(rb"\s*+[(\[]++ *+[^()\[\], ]++[, ][^()\[\]]++[)\]]++[, ]*+")
_TUPLE = re.compile(rb'(?<!")\([^()"\n]*+\)')
_OPENS_WITH_A_TUPLE = re.compile(rb"\([^(),\n]*+,[^()\n]*+\)[ \t,;|]++[^\s,;|\]]")
# The cells of a sparse matrix, as MATLAB or SciPy prints them.
_PRINTED_CELLS = re.compile(rb"(?: +\(\d+, ?\d+\)[ \t]+[-+.\de]+\n\n?|(?!))++\n?")


class Preview:
    """The first rows of a text, split into cells.

    Making a preview may also rewrite the text into a plainer form, so it must come before any
    reading.
    """

    def __init__(self, text: Text, read_options: ReadOptions) -> None:
        if read_options.follows("printed_forms"):
            _rewrite_printed_forms(text)
        self.text, self.file = text, text.file
        self.is_dated = bool(_BY_NETWORKX.search(text.opening))
        self.delimiter = read_options.delimiter or text.declared_delimiter or self._find_delimiter()
        head, ended = text.first_lines(3)
        self.is_cut = False  # a very long row was cut short
        lines, start, size = [text.opening], len(text.opening), 0
        while start < len(head) and size < _MOST_BYTES and len(lines) <= _MOST_ROWS:
            end = head.index(b"\n", start) + 1
            lines.append(self._shortened(head[start : min(end, start + _LONGEST_LINE)]))
            start, size = end, size + len(lines[-1])
        self.is_whole = ended and start >= len(head)  # the preview has all the rows of the file
        self.content = b"".join(lines)
        self.rows: list[Row] = sample_rows(self.file, self.content, self.delimiter, _MOST_ROWS)

    def _find_delimiter(self) -> str:
        """Return the delimiter, allowing for an adjacency list in which most lines have none."""
        found = delimiter_of_names(self.file, self.text.sample)
        rows = self.text.sample[len(self.text.opening) :]
        if found == " " and (self.is_dated or not re.search(rb"\S[ \t]+\S", rows)):
            bare = re.sub(rb'\{.*|"[^"]*"', b"", rows)
            return next((sign for sign in "\t;|," if sign.encode() in bare), found)
        return found

    def _shortened(self, line: bytes) -> bytes:
        """Return the line, cut at the end of a cell if it is only the start of a very long one."""
        if line.endswith(b"\n"):
            return line
        self.is_cut = True
        return line[: max(line.rfind(self.delimiter.encode()), line.rfind(b"\t"))] + b"\n"


def whole_numbers(cells: list[str]) -> list[int] | None:
    """Return the cells as integers, or None unless all are plain digits with no leading zero."""
    is_whole = all(map(_WHOLE.fullmatch, cells))
    return list(map(int, cells)) if is_whole else None


def count_up(cells: list[str]) -> bool:
    """Return whether the cells are 0, 1, 2 and so on, or 1, 2, 3 and so on."""
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def _rewrite_printed_forms(text: Text) -> None:
    """Rewrite the text as a plain table if it is in one of a few printed forms.

    These are MovieLens's `::` between cells, a sparse matrix as MATLAB or SciPy prints it, names
    that are tuples, and rows in brackets.
    """
    rows = text.sample[len(text.opening) :]
    first = rows.split(b"\n", 1)[0]
    if re.fullmatch(rb"\w+(?:::[\w.]+)+", first) and first.split(b"::")[1].isdigit():
        text.rewrite(lambda lines: lines.replace(b"::", b"\t"))
    elif _PRINTED_CELLS.fullmatch(rows):
        text.rewrite(lambda lines: lines.translate(bytes.maketrans(b"(,)\t", b"    ")))
    elif _OPENS_WITH_A_TUPLE.match(first):
        if b", " in first and b"\t" not in first:
            text.rewrite(lambda lines: _TUPLE.sub(rb'"\g<0>"', lines))
    elif _ROW_IN_BRACKETS.fullmatch(first):
        text.rewrite(lambda lines: lines.translate(_BRACKETS))
