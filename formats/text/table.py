"""A text table: where its titles end, whether it has a header, and its rows.

A row that might be data is never passed over as a title: one lost row would shift every id.
"""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from edgerain.core.values.wording import counted
from edgerain.formats.text import columns, delimiters
from edgerain.formats.text.columns import ID_NAMES, VALUE_NAMES, normal_name
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.input_file import BLOCK_BYTES, InputFile
from edgerain.formats.text.numerals import is_missing, shorten
from edgerain.formats.text.reading import Reading
from edgerain.formats.text.records import BLANK, COMMENT, WHITE_SPACE, Records, read_records

_SAMPLE_BYTES = 2**15
_COMMENTS = re.compile(rb"(?:[ \t]*+(?:[#%][^\n]*+)?\n)*+")
_DECLARED_DELIMITER = re.compile(rb'"?sep=(.)"?[ \t,;]*(?=\n)')  # Excel's way to say it
_STARTS_LIKE_A_NUMBER = re.compile(r"[-+−($€£~<>=']*[.,]?\d\S*(?: .*)?")  # noqa: RUF001
_BRACKETED = re.compile(rb"\s*\[\s*[-+.\d][^\[\]]*(?:\]\s*)?")  # a list from JSON or Python
_ON_ONE_LINE = bytes.maketrans(b"[]\n", b"   ")
_MOST_TITLES = 20


class Text:
    """A text file whose opening lines can be looked at before it is read."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self._rest = file.text_blocks()
        self._head, ended = b"", False
        while not ended and len(self._head) < 2 * self._skip_comments() + BLOCK_BYTES // 2:
            block = next(self._rest, None)
            self._head, ended = self._head + (block or b""), block is None
        declared = _DECLARED_DELIMITER.match(self._head)
        self.declared_delimiter = declared[1].decode("latin-1") if declared else None
        if _BRACKETED.fullmatch(self._head):
            self.declared_delimiter = "," if b"," in self._head else WHITE_SPACE
            self._head = self._head.translate(_ON_ONE_LINE)
            self._rest = (block.translate(_ON_ONE_LINE) for block in self._rest)
        self._head = self._head[declared.end() if declared else 0 :]
        self.opening = self._head[: self._skip_comments()]
        self.sample = self._head[: len(self.opening) + _SAMPLE_BYTES]
        if len(self.sample) < len(self._head):
            # Cut at a line's end, or within one very long line at a cell's.
            cuts = (self.sample.rfind(sign) for sign in b"\n;\t ,")
            self.sample = self.sample[: next((c for c in cuts if c > len(self.sample) // 2), None)]
        self.sample += b"\n"

    def records(self, delimiter: str) -> Iterator[Records]:
        return read_records(self.file, self.blocks(), delimiter)

    @property
    def is_konect_bipartite(self) -> bool:
        return bool(re.match(rb"\s*%\s*bip\b", self.opening))

    def blocks(self) -> Iterator[bytes]:
        return chain([self._head], self._rest)

    def _skip_comments(self) -> int:
        match = _COMMENTS.match(self._head)
        return match.end() if match else 0


class Table:
    """`needs` is how many columns of numbers there must be: 1, 2, or 0 for a list of edges."""

    def __init__(self, text: Text, reading: Reading, needs: int) -> None:
        self.file = file = text.file
        self._text, self._needs = text, needs
        self.notes: list[str] = []
        if not sample_rows(file, text.sample, WHITE_SPACE):
            raise file.error("it is empty, or holds only comments")
        self.delimiter = (
            reading.delimiter
            or text.declared_delimiter
            or (needs and delimiters.delimiter_of_numbers(file, text.sample, reading, needs == 1))
            or delimiters.delimiter_of_names(file, text.sample)
        )
        rows = sample_rows(file, text.sample, self.delimiter)
        if not rows:
            raise file.error("it has no values")
        body = [row for row in rows if any(row.numeric)] if needs else rows
        self.width = max(usual_width(body or rows), 1)
        body = [row for row in body if len(row.cells) == self.width]
        self.numeric = [_is_numeric(body, column) for column in range(self.width)]
        self.header: list[str] | None = None
        start = self._find_start(rows, reading)
        self.rows = rows[start:]
        if not self.rows:
            last = shorten(self.delimiter.join(rows[-1].cells))
            raise file.error(f"{last} is not {'a number' if needs else 'an edge'}", rows[-1].line)
        if self.header and self.delimiter != WHITE_SPACE:
            self.width = max(self.width, len(self.header))
        if titles := rows[: start - bool(self.header)]:
            more = f" and {len(titles) - 1} more lines" if len(titles) > 1 else ""
            self.notes.append(f"skipped the title {shorten(' '.join(titles[0].cells))}{more}")

    def column_names(self) -> list[str] | None:
        """The header, or else the last comment if it has the look of one (as NumPy writes it)."""
        comments = self._text.opening.split(b"\n")
        last = next((line for line in reversed(comments) if line.strip()), b"").lstrip(b"#% ")
        rows = [] if self.header else sample_rows(self.file, last + b"\n", self.delimiter)
        if rows and len(rows[0].cells) == self.width > 1:
            return rows[0].cells
        return self.header

    def blocks(self, any_width: bool = False) -> Iterator[Records]:
        """The data rows, a block at a time."""
        inner_blanks = trailing_blanks = 0
        for block in self._text.records(self.delimiter):
            self._refuse_hidden_rows(block)
            before = np.searchsorted(block.line, self.rows[0].line)
            records = block.select(slice(before, None))
            data, blank_lines = records.data(), records.line[records.kind == BLANK]
            trailing_blanks += len(blank_lines)
            if len(data):
                after = int(np.count_nonzero(blank_lines > data.line[-1]))
                inner_blanks, trailing_blanks = inner_blanks + trailing_blanks - after, after
                if self._needs and not any_width:
                    self._refuse_ragged_rows(data)
                yield data
        if inner_blanks and self._needs:
            self.notes.append(f"skipped {counted(inner_blanks, 'blank row')}")

    def _find_start(self, rows: list[Row], reading: Reading) -> int:
        """The index of the first data row. Sets the header."""
        if reading.header is False:
            return 0
        first = next((i for i, row in enumerate(rows) if self._is_data(row)), len(rows))
        # "Cities, 2020" passes for data, and an upper row of headings for the header, until a
        # plain header comes under it.
        if plain := [i for i, row in enumerate(rows[:4]) if self._is_plain_header(row)]:
            self.header = rows[plain[-1]].cells
            return plain[-1] + 1
        above = rows[: min(first, _MOST_TITLES)]
        headers = [i for i, row in enumerate(above) if self._could_be_header(row)]
        if not headers and first < len(rows) and self._heads_columns(rows[first:], reading):
            headers = [first]
        if headers:
            known = [i for i in headers if self._has_known_name(rows[i])]
            # Otherwise a header is the first row with every cell filled that no gap follows.
            joined = [i for i in headers[:-1] if rows[i + 1].line == rows[i].line + 1]
            chosen = (known or (joined if self.width > 1 else []) or headers[-1:])[0]
            if self.width > 1 or not any(map(self._might_be_data, rows[:chosen])):
                self.header = rows[chosen].cells
                return chosen + 1
        return next((i for i, row in enumerate(above) if self._might_be_data(row)), len(above))

    def _is_data(self, row: Row) -> bool:
        if self._needs:
            return len(row.cells) <= self.width and any(self._in_number_columns(row, row.numeric))
        if self.numeric[:2] == [True, True]:
            return row.numeric[:2] == [True, True]
        return len(row.cells) >= 2 and (
            len(row.cells) == self.width or self.delimiter != WHITE_SPACE
        )

    def _in_number_columns(self, row: Row, holds: list[bool]) -> list[bool]:
        return [held for held, numeric in zip(holds, self.numeric, strict=False) if numeric]

    def _has_known_name(self, row: Row) -> bool:
        return any(normal_name(cell) in (VALUE_NAMES | ID_NAMES) - {""} for cell in row.cells)

    def _is_plain_header(self, row: Row) -> bool:
        if len(row.cells) != self.width or self.width == 1 or any(row.numeric):
            return False
        names = [normal_name(cell) for cell in row.cells]
        if self._needs:
            return any(self._in_number_columns(row, [name in VALUE_NAMES for name in names]))
        ends = columns.named_ends(row.cells)
        return bool(
            ends
            and names[ends[0]] in columns.SOURCE_WORDS - {"u"}
            and names[ends[1]] in columns.TARGET_WORDS
        )

    def _could_be_header(self, row: Row) -> bool:
        if len(row.cells) < self.width or (
            self.delimiter == WHITE_SPACE and len(row.cells) > self.width
        ):
            return False
        damaged = [is_missing(c) or bool(_STARTS_LIKE_A_NUMBER.fullmatch(c)) for c in row.cells]
        if self.width > 1 and self._has_known_name(row):
            return True
        damaged[0] &= self.width == 1 or bool(row.cells[0])  # the unnamed index of a data frame
        return not any(row.numeric) and not any(self._in_number_columns(row, damaged))

    def _might_be_data(self, row: Row) -> bool:
        if self.width > 1:
            return any(row.numeric) or (
                self.delimiter != WHITE_SPACE and len(row.cells) >= self.width
            )
        cell = row.cells[0] if row.cells else ""
        return is_missing(cell) or bool(_STARTS_LIKE_A_NUMBER.fullmatch(cell))

    def _heads_columns(self, rows: list[Row], reading: Reading) -> bool:
        """Is the first row a header, although it looks like data (as "city,2020" does)?"""
        first, later = rows[0], rows[1:]
        if reading.header:
            return True
        if not later or self.width == 1:
            return False
        names = [normal_name(cell) for cell in first.cells]
        if not names[0] and all(row.cells[0] for row in later if row.cells):
            return True  # the unnamed index of a data frame
        textual = [
            not numeric and not is_missing(c)
            for numeric, c in zip(first.numeric, first.cells, strict=True)
        ]
        if any(self._in_number_columns(first, textual)) and (
            not self._needs or self._has_known_name(first)
        ):
            return True
        if self._needs:
            return names[0] in ID_NAMES
        return self._heads_edges(first, later)

    def _heads_edges(self, first: Row, later: list[Row]) -> bool:
        named = {cell for row in later for cell in row.cells[:2]}
        if named & set(first.cells[:2]) or any(first.numeric):
            return False
        words = {word for cell in first.cells[:2] for word in normal_name(cell).split()}
        if {word.rstrip("12") for word in words} & columns.ENDPOINT_WORDS:
            return True
        if self.delimiter == WHITE_SPACE:
            return False
        raise self.file.error(
            f"{shorten(self.delimiter.join(first.cells))} could be a header (give --header) or an "
            "edge (--no-header)",
            first.line,
        )

    def _refuse_ragged_rows(self, data: Records) -> None:
        # Spreadsheets leave out empty cells at a row's end; white space cannot mark a gap.
        may_be_short = self.delimiter != WHITE_SPACE or self.width == 1
        wrong = data.width > self.width if may_be_short else data.width != self.width
        if wrong.any():
            record = int(wrong.argmax())
            cells = shorten(self.file.decode(self.delimiter.encode().join(data.cells(record, 9))))
            raise self.file.error(
                f"{cells} has {counted(data.width[record], 'cell')} where the table has "
                f"{self.width}. Put quotes round a cell that holds the separator, or start a "
                "comment with '# '",
                int(data.line[record]),
            )

    def _refuse_hidden_rows(self, records: Records) -> None:
        """A name such as #python must not turn its row into a comment."""
        if self.numeric[0] or self.width == 1:
            return
        comments = records.select(records.kind == COMMENT)
        for record, line in enumerate(comments.line.tolist()):
            comment = comments.cells(record)[0]
            body = comment.lstrip(b"#%/")
            if not body[:1].strip() or (self.header and line < self.rows[0].line - 1):
                continue
            rows = sample_rows(self.file, b"_" + body[:_SAMPLE_BYTES] + b"\n", self.delimiter)
            if rows and len(rows[0].cells) == self.width and self._is_data(rows[0]):
                raise self.file.error(
                    f"{shorten(self.file.decode(comment))} could be a comment (put a space after "
                    "its first sign) or a row (put quotes round the name)",
                    line,
                )


def _is_numeric(rows: list[Row], column: int) -> bool:
    present = [row.numeric[column] for row in rows if not is_missing(row.cells[column])]
    return 3 * sum(present) > len(present)
