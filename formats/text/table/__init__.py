"""A text table: its delimiter, its titles, its header and its rows of data.

`layout.py` guesses where these are, by the rules in `header.py`. `Table` takes that guess, or a
manifest's record of it, and reads the rows.
"""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.text.columns import named_ends
from edgerain.formats.text.delimiters import sample_rows
from edgerain.formats.text.lines import SAMPLE_BYTES, Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import BLANK, COMMENT, WHITE_SPACE, Records
from edgerain.formats.text.table.layout import Layout, guess_layout
from edgerain.formats.text.table.pattern import RowPattern


class Table:
    """A text table whose delimiter, header and first data row are worked out from its start.

    `needs` is the number of columns of numbers that it must have: 1 or 2, or 0 for a list of edges.
    Lines up to the number `below` are ignored. The layout is recorded under the key "table".

    `rows` holds the data rows of the text's sample, and `above` the titles and the header before
    them. `numeric` says of each column whether it holds numbers. `commented_header` holds the
    columns' names if the last comment above a list of edges gives them.
    """

    def __init__(self, text: Text, read_options: ReadOptions, needs: int, below: int = 0) -> None:
        self.file = file = text.file
        self._text, self._needs = text, needs
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._doubts_comments = False  # A replay reads what was once accepted, and doubts nothing.

        def guess() -> Layout:
            self._doubts_comments = read_options.comments is None
            return guess_layout(text, read_options, needs, below, self.warnings)

        layout = file.reading.decide("table", Layout, guess)
        self.delimiter, self.width, self.numeric = layout.delimiter, layout.width, layout.numeric()
        rows = [row for row in sample_rows(file, text.sample, self.delimiter) if row.line > below]
        lines = [row.line for row in rows]
        start = lines.index(layout.first_line)
        self.rows, self.above = rows[start:], rows[:start]
        self.header = rows[lines.index(layout.header_line)].cells if layout.header_line else None
        self.commented_header = None
        if layout.names_in_comment:
            self.commented_header = text.names_in_last_comment(self.delimiter, self.width)
        if self.header and self.delimiter != WHITE_SPACE:
            self.width = max(self.width, len(self.header))
        if titles := [row for row in self.above if row.cells and row.line != layout.header_line]:
            more = f" and {quantity(len(titles) - 1, 'more line')}" if len(titles) > 1 else ""
            self.notes.append(f"skipped the title {shorten(' '.join(titles[0].cells))}{more}")

    def column_names(self) -> list[str] | None:
        """Return the header, or else the last comment if it looks like one (as NumPy writes it)."""
        return self.header or self._text.names_in_last_comment(self.delimiter, self.width)

    def blocks(self, any_width: bool = False) -> Iterator[Records]:
        """Yield the data rows, a block at a time.

        In a table of numbers, a row with the wrong number of cells raises InputError unless
        `any_width` is true.
        """
        inner_blanks = trailing_blanks = 0
        for block in self._text.records(self.delimiter):
            records = self.body_of(block)
            data, blank_lines = records.data(), records.line[records.kind == BLANK]
            trailing_blanks += len(blank_lines)
            if len(data):
                after = int(np.count_nonzero(blank_lines > data.line[-1]))
                inner_blanks, trailing_blanks = inner_blanks + trailing_blanks - after, after
                if self._needs and not any_width:
                    self._refuse_ragged_rows(data)
                yield data
        if inner_blanks and self._needs:
            self.notes.append(f"skipped {quantity(inner_blanks, 'blank row')}")

    def body_of(self, block: Records) -> Records:
        """Return a block's records without those above the table's first data row."""
        if self._doubts_comments:
            self._refuse_hidden_rows(block)
            self._text.examine_comments(block)
        return block.select(slice(np.searchsorted(block.line, self.rows[0].line), None))

    def _refuse_ragged_rows(self, data: Records) -> None:
        # Spreadsheets leave out empty cells at a row's end; white space cannot mark a gap.
        may_be_short = self.delimiter != WHITE_SPACE or self.width == 1
        wrong = data.width > self.width if may_be_short else data.width != self.width
        if wrong.any():
            record = int(wrong.argmax())
            cells = shorten(self.file.decode(self.delimiter.encode().join(data.cells(record, 9))))
            raise self.file.error(
                f"{cells} has {quantity(data.width[record], 'cell')} where the table has "
                f"{self.width}. Put quotes round a cell that holds the separator, or start a "
                "comment with '# '",
                int(data.line[record]),
            )

    def _refuse_hidden_rows(self, records: Records) -> None:
        """Raise InputError for a comment that could be a row with a first name such as #python."""
        if self.numeric[0] or self.width == 1:
            return
        pattern = RowPattern(self.delimiter, self.width, self.numeric, bool(self._needs))
        comments = records.select(records.kind == COMMENT)
        for record, line in enumerate(comments.line.tolist()):
            comment = comments.cells(record)[0]
            body = comment.lstrip(b"#%/")
            if self.commented_header and line < self.rows[0].line:
                continue
            if not body[:1].strip() or (self.header and line < self.rows[0].line - 1):
                continue
            rows = sample_rows(self.file, b"_" + body[:SAMPLE_BYTES] + b"\n", self.delimiter)
            if rows and len(rows[0].cells) == self.width and pattern.fits(rows[0]):
                is_above = not self._needs and line < self.rows[0].line
                if is_above and self._is_harmless_header(rows[0].cells):
                    continue
                may_be_header = is_above and not comment.startswith(b"//")
                as_header = f", a header (give {option('header', True)})" if may_be_header else ""
                raise self.file.error(
                    f"{shorten(self.file.decode(comment))} could be a comment (give "
                    f"{option('comments', True)}){as_header} or a row "
                    f"({option('comments', False)})",
                    line,
                )

    def _is_harmless_header(self, cells: list[str]) -> bool:
        """Return whether a comment only says that the first two columns are an edge's ends."""
        return self.file.read_options.follows("rows_like_comments") and named_ends(cells) == (0, 1)
