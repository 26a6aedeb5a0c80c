"""Telling comments from rows whose first name starts with #, % or //, as a hashtag does.

A line is *signed* if it starts with one of those signs and no space follows, as in "#python,12".
"# A remark" is always a comment. Signed lines are comments too, unless the user or strong evidence
says that they are rows. With weak evidence they stay comments, and a warning names the option.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection
from functools import cached_property
from typing import Literal, NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.blocks import Lines
from edgerain.formats.text.columns import named_ends
from edgerain.formats.text.delimiters import Row, delimiter_of_names, sample_rows, usual_width
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import COMMENT, ROW_MARK, Records, split_text

Sign = Literal["#", "%", "//"]
_SIGNS: tuple[Sign, ...] = ("#", "%", "//")

_AFTER_SIGN = rb"[#%/]*+(?!--|==|\*\*|~~)\S"  # A line such as "#-----" only divides a file.
_SIGNED = re.compile(rb"[ \t]*+(?:[#%]|//)" + _AFTER_SIGN)
_SIGNED_LINE = re.compile(rb"\n" + _SIGNED.pattern)
# Blank lines and comments that are not signed.
REMARKS = re.compile(rb"(?:[ \t\n]*\n|(?!%b)[ \t]*+[#%%][^\n]*+\n|(?!))*+" % _SIGNED.pattern)
# NetworkX starts an adjacency list with the program's name, signed, and then the date.
_NETWORKX = re.compile(rb"#[^\n]*+\n# ?GMT ")
# Matrix Market, Pajek, LEDA, GML and DOT have their own rules for comments.
_OWN_GRAMMAR = re.compile(
    rb"(?i)\s*+%+\s*matrixmarket|(?:\s|[#%/][^\n]*+|(?!))*+(?:\*(?:vertices|network)\b|leda\.graph"
    rb"""|creator\s++"|(?:strict\s+)?(?:di)?graph\b\s*(?:\w+|"[^"]*")?\s*[{\[](?![}']))"""
)
# Enough for a name to recur, and little enough to be split in a few milliseconds.
_EVIDENCE_BYTES, _EVIDENCE_ROWS = 2**17, 4000
# In a table nearly all rows have one length. In an adjacency list far fewer do.
_SHARE_OF_EVEN_ROWS = 0.8
_COMMENTS_EXAMINED = 100  # in each block, so that a file full of comments is not slowed down


class SignedRows(NamedTuple):
    """The signed lines that are rows: those with one of `signs`, from `first_line` on."""

    signs: list[Sign]
    first_line: int

    def mark(self, lines: Lines) -> bytes:
        """Return a block of text with `ROW_MARK` before each of these rows."""
        rest = lines.text.split(b"\n", max(self.first_line - lines.first, 0))[-1]
        signs = "|".join(self.signs).encode()
        before_row = rb"\n(?=[ \t]*+(?:%b)%b)" % (signs, _AFTER_SIGN)
        marked = re.sub(before_row, b"\n" + ROW_MARK, b"\n" + rest)[1:]
        return lines.text[: len(lines.text) - len(rest)] + marked


class Evidence:
    """The first lines of a text, split as if each signed line were a row.

    Args:
        file: The file that holds the text.
        head: The start of the text.
        delimiter: The delimiter, if the user or the file gives it.
        known_names: A function that returns names which the rows are expected to start with.
    """

    def __init__(
        self,
        file: InputFile,
        head: bytes,
        delimiter: str | None,
        known_names: Callable[[], Collection[str]],
    ) -> None:
        self.file, self._delimiter, self.known_names = file, delimiter, known_names
        top = _NETWORKX.match(head)
        remarks = REMARKS.match(head, head.index(b"\n") + 1 if top else 0)
        start = remarks.end() if remarks else 0
        self.first_line = head.count(b"\n", 0, start) + 1
        text = head[start : start + _EVIDENCE_BYTES]
        self._text = text + b"\n" if len(text) < _EVIDENCE_BYTES else text[: text.rfind(b"\n") + 1]
        self.has_own_grammar = bool(_OWN_GRAMMAR.match(head[: start + _EVIDENCE_BYTES]))

    def has_signed_line(self) -> bool:
        return has_signed_line(self._text)

    @cached_property
    def _marked(self) -> bytes:
        return SignedRows(list(_SIGNS), 1).mark(Lines(self._text, 1, 0))

    @cached_property
    def delimiter(self) -> str:
        """The given delimiter, or the likeliest."""
        return self._delimiter or delimiter_of_names(self.file, self._marked)

    @cached_property
    def rows(self) -> list[Row]:
        """The plain rows and the signed lines, in order."""
        rows = sample_rows(self.file, self._marked, self.delimiter, _EVIDENCE_ROWS)
        return [row._replace(line=row.line + self.first_line - 1) for row in rows if row.cells]

    @cached_property
    def signed(self) -> list[Row]:
        """The signed lines."""
        records = split_text(self._text, self.delimiter, self.first_line)[0]
        comments = set(records.line[records.kind == COMMENT].tolist())
        return [row for row in self.rows if row.line in comments]

    @cached_property
    def plain(self) -> list[Row]:
        """The rows that are not signed."""
        signed = {row.line for row in self.signed}
        return [row for row in self.rows if row.line not in signed]

    @cached_property
    def starts_with_ids(self) -> bool:
        """Whether most lines that cannot be comments start with a number, and not with a name."""
        return 2 * sum(row.numeric[0] for row in self.plain) > len(self.plain)

    @cached_property
    def expects_names(self) -> bool:
        """Whether a row could start with a signed name.

        Among rows that start with ids it could if some have one second, as an edge from a user's
        number to a hashtag has.
        """
        seconds = (cell for row in self.plain for cell in row.cells[1:2])
        return not self.starts_with_ids or any(_SIGNED.match(cell.encode()) for cell in seconds)

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a plain row."""
        return usual_width(self.plain)

    @cached_property
    def names(self) -> set[str]:
        """The cells of the plain rows that are not numbers."""
        cells = (pair for row in self.plain for pair in zip(row.cells, row.numeric, strict=True))
        return {cell for cell, is_number in cells if not is_number}

    @cached_property
    def is_ragged(self) -> bool:
        """Whether the plain rows have many lengths, as those of an adjacency list have."""
        even = sum(len(row.cells) == self.width for row in self.plain)
        return even < _SHARE_OF_EVEN_ROWS * len(self.plain)

    def is_below_plain_row(self, row: Row) -> bool:
        return bool(self.plain) and row.line > self.plain[0].line


def has_signed_line(text: bytes) -> bool:
    """Return whether some line starts with #, % or // and has no space after that."""
    return bool(_SIGNED.match(text) or _SIGNED_LINE.search(text))


def guess_signed_rows(evidence: Evidence) -> SignedRows | None:
    """Return which lines are rows although they start with #, % or //, or None if none is.

    `evidence` has the file's first lines, both those that start so and the others.
    """
    read_options = evidence.file.read_options
    if read_options.comments is False:
        return SignedRows(list(_SIGNS), evidence.first_line)
    rules = (_name_is_expected, _name_inside_a_row, _signed_second_ends, _only_signed_rows)
    return first_match(rules, evidence, read_options.version)


def _name_is_expected(evidence: Evidence) -> SignedRows | None:
    """A signed line starts with a name that another file gave to a vertex or a community."""
    known = evidence.known_names()
    return _rows_like(evidence, [row for row in evidence.signed if row.cells[0] in known])


def _name_inside_a_row(evidence: Evidence) -> SignedRows | None:
    """The name that starts a signed line also occurs after the first cell of a row.

    A remark may follow a row's own cells. So among rows that start with numbers the name must be
    the second cell of a plain row, and in a table it must lie within the usual columns.
    """
    if evidence.starts_with_ids:
        inside = {cell for row in evidence.plain for cell in row.cells[1:2]}
    else:
        is_table = not (evidence.is_ragged or _has_no_plain_data(evidence))
        stop = max(evidence.width, 2) if is_table else None
        inside = {cell for row in evidence.rows for cell in row.cells[1:stop]}
    return _rows_like(evidence, [row for row in evidence.signed if row.cells[0] in inside])


def _signed_second_ends(evidence: Evidence) -> SignedRows | None:
    """A signed line lies among rows of its own length, and some row's second name has its sign."""
    if evidence.starts_with_ids:
        return None
    among = [row for row in evidence.signed if evidence.is_below_plain_row(row)]
    among = [row for row in among if len(row.cells) == evidence.width > 1]
    signs = {_sign_of(cell) for row in evidence.plain + among for cell in row.cells[1:2]}
    return _rows_like(evidence, [row for row in among if _sign_of(row.cells[0]) in signs])


def _only_signed_rows(evidence: Evidence) -> SignedRows | None:
    """Apart from a header and its titles, the text has only signed lines, several of one length.

    It would otherwise hold no data. Yet the lines may be rows that were all commented out, so no
    first name may be a number, or occur elsewhere without its sign.
    """
    if not _has_no_plain_data(evidence):
        return None
    top = evidence.plain[0].line if evidence.plain else 0
    rows = [row for row in evidence.rows if row.line >= top]
    if len(signed := rows[len(evidence.plain) :]) < 2:
        return None
    width = len(rows[0].cells)
    if any(len(row.cells) != width for row in rows) or (width == 1 and not evidence.plain):
        return None
    bare = {row.cells[0].lstrip("#%/") for row in signed}
    if all(map(str.isdigit, bare)) or any(bare.intersection(row.cells) for row in rows):
        return None
    return SignedRows(_signs_of(signed), rows[0].line)


def _has_no_plain_data(evidence: Evidence) -> bool:
    """Return whether there is no plain row, or only one of words with signed lines below it."""
    plain = evidence.plain
    return not plain or (
        len(plain) == 1 and not any(plain[0].numeric) and plain != evidence.rows[-1:]
    )


def _rows_like(evidence: Evidence, sure: list[Row]) -> SignedRows | None:
    """Return the signed lines that have the sign of one that is `sure` to be a row, if any is.

    Lines at the very top stay comments if nothing ties them to the rows, since titles stand there.
    """
    if not sure:
        return None
    counts = Counter(cell for row in evidence.rows for cell in set(row.cells))

    def is_tied(row: Row) -> bool:
        return any(counts[cell] > 1 for cell in row.cells) or any(map(_sign_of, row.cells[1:]))

    tied = next(filter(is_tied, evidence.signed), sure[0])
    return SignedRows(_signs_of(sure), min(row.line for row in [sure[0], tied, *evidence.plain]))


def _sign_of(cell: str) -> Sign | None:
    return next((sign for sign in _SIGNS if cell.startswith(sign)), None)


def _signs_of(rows: list[Row]) -> list[Sign]:
    return [sign for sign in _SIGNS if any(row.cells[0].startswith(sign) for row in rows)]


def doubt_at_top(evidence: Evidence, found: SignedRows | None) -> str | None:
    """Return a warning if one of the text's first comments could be a row.

    `found` says which signed lines are read as rows, and so are not comments.
    """
    for row in evidence.signed:
        if found and row.line < found.first_line and _is_title_or_header(evidence, row):
            continue
        has_sign_of_rows = found is not None and _sign_of(row.cells[0]) in found.signs
        if found and has_sign_of_rows and row.line >= found.first_line:
            continue
        if has_sign_of_rows or _has_no_plain_data(evidence) or _could_be_row(evidence, row):
            return _describe_doubt(evidence, row)
    return None


def _is_title_or_header(evidence: Evidence, row: Row) -> bool:
    """Return whether a signed line names an edge's ends, or is shorter than all the later rows."""
    later = (len(other.cells) for other in evidence.rows if other.line > row.line)
    return bool(named_ends(row.cells)) or len(row.cells) == 1 < min(later, default=0)


def doubt_in(evidence: Evidence, block: Records) -> str | None:
    """Return a warning if one of a block's comments, below the first plain row, could be a row."""
    comments = block.select(block.kind == COMMENT).select(slice(_COMMENTS_EXAMINED))
    for record, line in enumerate(comments.line.tolist()):
        if not _SIGNED.match(comment := comments.cells(record)[0][:_EVIDENCE_BYTES]):
            continue
        if not evidence.expects_names:
            return None
        for row in sample_rows(evidence.file, ROW_MARK + comment + b"\n", evidence.delimiter):
            if _could_be_row(evidence, row := row._replace(line=line)):
                return _describe_doubt(evidence, row)
    return None


def _could_be_row(evidence: Evidence, row: Row) -> bool:
    """Return whether a signed line has only other rows' names after its first, or their form.

    Above the plain rows, a line of words in their form is taken for a header and raises no doubt.
    """
    if not (evidence.expects_names and evidence.plain):
        return False
    if evidence.starts_with_ids:
        return len(row.cells) == evidence.width and evidence.is_below_plain_row(row)
    if row.cells[1:] and evidence.names.issuperset(row.cells[1:]):
        return True
    has_form = len(row.cells) == evidence.width and row.numeric == evidence.plain[-1].numeric
    if evidence.is_below_plain_row(row):
        return has_form or evidence.is_ragged
    return has_form and any(row.numeric)


def _describe_doubt(evidence: Evidence, row: Row) -> str:
    return (
        f"line {row.line}, {shorten(evidence.delimiter.join(row.cells))}, is skipped as a comment. "
        f"If it is a row, give {option('comments', False)}; if not, {option('comments', True)}"
    )
