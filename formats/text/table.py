"""Finding the titles, the header and the data rows of a text table.

A row that might be data is never skipped as a title, since one lost row would shift every id.
"""

import re
from collections.abc import Iterator

import numpy as np

from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.text import columns, delimiters
from edgerain.formats.text.columns import ID_NAMES, VALUE_NAMES, normal_name
from edgerain.formats.text.delimiters import Row, sample_rows, usual_width
from edgerain.formats.text.lines import SAMPLE_BYTES, Text
from edgerain.formats.text.numerals import is_missing, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import BLANK, COMMENT, WHITE_SPACE, WHOLE_LINE, Records

_STARTS_LIKE_A_NUMBER = re.compile(r"[-+−($€£~<>=']*[.,]?\d\S*(?: .*)?")  # noqa: RUF001
_DIGIT = re.compile(r"\d")
_MAX_TITLES = 20


class Table:
    """A text table whose delimiter, header and first data row are worked out from its start.

    `needs` is the number of columns of numbers that it must have: 1 or 2, or 0 for a list of edges.
    Lines up to the number `below` are ignored.

    `rows` holds the data rows of the text's sample, and `above` the titles and the header before
    them. `numeric` says of each column whether it holds numbers.
    """

    def __init__(self, text: Text, read_options: ReadOptions, needs: int, below: int = 0) -> None:
        self.file = file = text.file
        self._text, self._needs, self._follows = text, needs, read_options.follows
        self.notes: list[str] = []
        self.warnings: list[str] = []
        if not sample_rows(file, text.sample, WHOLE_LINE):
            raise file.error("it is empty, or holds only comments")
        self.delimiter = (
            read_options.delimiter
            or text.declared_delimiter
            or (
                needs
                and delimiters.delimiter_of_numbers(file, text.sample, read_options, needs == 1)
            )
            or delimiters.delimiter_of_names(file, text.sample)
        )
        rows = [row for row in sample_rows(file, text.sample, self.delimiter) if row.line > below]
        if not rows:
            raise file.error("it has no values")
        body = [row for row in rows if any(row.numeric)] if needs else rows
        self.width = max(usual_width(body or rows), 1)
        body = [row for row in body if len(row.cells) == self.width]
        self.numeric = [_is_numeric(body, column) for column in range(self.width)]
        self.header: list[str] | None = None
        self.commented_header = None
        if not needs and read_options.follows("header_in_a_comment"):
            self.commented_header = self._header_in_a_comment(body, read_options)
        start = self._skip_gap_under_title(rows, self._find_start(rows, read_options))
        self.rows, self.above = rows[start:], rows[:start]
        if not self.rows:
            last = shorten(self.delimiter.join(rows[-1].cells))
            raise file.error(f"{last} is not {'a number' if needs else 'an edge'}", rows[-1].line)
        if self.header and self.delimiter != WHITE_SPACE:
            self.width = max(self.width, len(self.header))
        if titles := [row for row in self.above if row.cells and row.cells is not self.header]:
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
        self._refuse_hidden_rows(block)
        return block.select(slice(np.searchsorted(block.line, self.rows[0].line), None))

    def _header_in_a_comment(self, body: list[Row], read_options: ReadOptions) -> list[str] | None:
        """Return the columns' names if the last comment is a header, or else None.

        Examples are "#node1 node2 score" and SNAP's "# FromNodeId ToNodeId".
        """
        names = self.column_names()
        if not names or any(_STARTS_LIKE_A_NUMBER.fullmatch(name) for name in names):
            return None
        last = self._text.last_comment
        is_formatted = self.delimiter != WHITE_SPACE or b"\t" in last or last[1:2].isalpha()
        is_named = columns.named_ends(names) or columns.twin_columns(names)
        heads_codes = any(
            not _DIGIT.search(name) and all(map(_DIGIT.search, cells))
            for name, *cells in zip(names, *(row.cells for row in body), strict=True)
        )
        is_requested = read_options.header and not (body and self._is_plain_header(body[0]))
        is_header = any(self.numeric) or heads_codes or is_requested
        return names if is_named or (is_formatted and is_header) else None

    def _skip_gap_under_title(self, rows: list[Row], start: int) -> int:
        """Return the index of the first data row, past any empty cells under a title.

        A spreadsheet saves the blank row under a lone column's title as an empty cell. If such
        cells are skipped, the header is dropped and a warning is added.
        """
        first = next((k for k in range(start, len(rows)) if rows[k].cells), start)
        title = (self.header or [""])[0]
        if self.width > 1 or first == start or " " not in title or self._has_known_name(rows[0]):
            return start
        self.header = None
        self.warnings.append(
            f"the empty cell on line {rows[start].line} is read as a gap under a title. If it is a "
            "vertex, fill it (0 will do)"
        )
        return first

    def _find_start(self, rows: list[Row], read_options: ReadOptions) -> int:
        """Return the index of the first data row, and set `header` if there is one."""
        if read_options.header is False:
            return 0
        first = next((i for i, row in enumerate(rows) if self._is_data(row)), len(rows))
        # "Cities, 2020" passes for data, and an upper row of headings for the header, until a
        # plain header comes under it.
        if plain := [i for i, row in enumerate(rows[:4]) if self._is_plain_header(row)]:
            last = plain[-1]
            if self._follows("repeated_headers"):  # files that were joined repeat their header
                last = next(i for i in plain if rows[i].cells == rows[last].cells)
            self.header = rows[last].cells
            return last + 1
        if lower := self._lower_headings(rows):
            self.header = rows[lower].cells
            return lower + 1
        above = rows[: min(first, _MAX_TITLES)]
        headers = [i for i, row in enumerate(above) if self._could_be_header(row)]
        if (
            not headers
            and first < len(rows)
            and self._is_header_like_data(rows[first:], read_options)
        ):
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

    def _lower_headings(self, rows: list[Row]) -> int:
        """Return the index of the lower row of a two-row header of edges, or 0 if there is none.

        That row has names such as "Person A" and "Person B", under merged cells.
        """
        if self._needs or not self._follows("two_row_header"):
            return 0
        for i in range(1, min(len(rows) - 1, 6)):
            row, above = rows[i], [*rows[i - 1].cells, "", ""]
            if all(above[:2]) or any(row.numeric) or columns.twin_columns(row.cells) != (0, 1):
                continue
            if not _end_patterns([row]) & _end_patterns(rows[i + 1 :]):
                return i
        return 0

    def _is_data(self, row: Row) -> bool:
        """Return whether a row has the shape of the table's data rows."""
        if self._needs:
            return len(row.cells) <= self.width and any(self._in_number_columns(row, row.numeric))
        if self.numeric[:2] == [True, True]:
            return row.numeric[:2] == [True, True]
        return len(row.cells) >= 2 and (
            len(row.cells) == self.width or self.delimiter != WHITE_SPACE
        )

    def _in_number_columns(self, row: Row, holds: list[bool]) -> list[bool]:
        """Return the items of `holds` that belong to columns of numbers."""
        return [held for held, numeric in zip(holds, self.numeric, strict=False) if numeric]

    def _has_known_name(self, row: Row) -> bool:
        """Return whether a cell of the row is a usual name for a column of values or ids."""
        return any(normal_name(cell) in (VALUE_NAMES | ID_NAMES) - {""} for cell in row.cells)

    def _is_plain_header(self, row: Row) -> bool:
        """Return whether a row is surely a header: it names the values, or both ends of an edge."""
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
        """Return whether a row above the data fits as a header, and is no damaged row of data."""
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
        """Return whether a row above the data is too much like data to be skipped as a title."""
        is_prose = len(row.cells) != self.width and row.numeric[:2] == [False, False]
        if is_prose and not self._needs and self.numeric[:2] == [True, True]:
            return not self._follows("prose_above_numbers") and any(row.numeric)
        if self.width > 1:
            return any(row.numeric) or (
                self.delimiter != WHITE_SPACE and len(row.cells) >= self.width
            )
        cell = row.cells[0] if row.cells else ""
        return is_missing(cell) or bool(_STARTS_LIKE_A_NUMBER.fullmatch(cell))

    def _is_header_like_data(self, rows: list[Row], read_options: ReadOptions) -> bool:
        """Return whether the first row is a header that only looks like data, as "city,2020" is."""
        first, later = rows[0], rows[1:]
        if read_options.header:
            recurs = _end_patterns([first]) & _end_patterns(later)
            return not (self.commented_header and (recurs or any(first.numeric)))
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
        return self._is_header_of_edges(first, later)

    def _is_header_of_edges(self, first: Row, later: list[Row]) -> bool:
        """Return whether the first row of a list of edges is a header and not an edge.

        Raises InputError if it could be either.
        """
        named = {cell for row in later for cell in row.cells[:2]}
        is_default_header = first.cells == list(
            map(str, range(self.width))
        )  # a data frame's default
        if (
            is_default_header
            and self._follows("header_by_its_names")
            and not any(any(r.numeric[:2]) for r in later)
        ):
            return True
        if named & set(first.cells[:2]) or any(first.numeric):
            return False
        if self._follows("header_by_its_names"):
            if self.commented_header or _end_patterns([first]) <= _end_patterns(later):
                return False
            stem = first.cells[0][:-1]
            is_own = len(stem) > 2 and not any(name.startswith(stem) for name in named)
            if is_own and columns.twin_columns(first.cells) == (0, 1):
                return True
        words = {word for cell in first.cells[:2] for word in normal_name(cell).split()}
        if {word.rstrip("12") for word in words} & columns.ENDPOINT_WORDS:
            return True
        if self.delimiter == WHITE_SPACE or any(map(self._occurs_again, first.cells[:2])):
            return False
        raise self.file.error(
            f"{shorten(self.delimiter.join(first.cells))} could be a header (give "
            f"{option('header', True)}) or an edge ({option('header', False)})",
            first.line,
        )

    def _occurs_again(self, name: str) -> bool:
        """Return whether a name is a whole cell more than once in the text that is held so far."""
        edge = re.escape(self.delimiter.encode()) + b'\n"'
        cell = rb"(?<![^%b])%b(?![^%b])" % (edge, re.escape(name.encode()), edge)
        return bool(name) and len(re.findall(cell, next(self._text.blocks()))) > 1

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
        comments = records.select(records.kind == COMMENT)
        for record, line in enumerate(comments.line.tolist()):
            comment = comments.cells(record)[0]
            body = comment.lstrip(b"#%/")
            if self.commented_header and line < self.rows[0].line:
                continue
            if not body[:1].strip() or (self.header and line < self.rows[0].line - 1):
                continue
            rows = sample_rows(self.file, b"_" + body[:SAMPLE_BYTES] + b"\n", self.delimiter)
            if rows and len(rows[0].cells) == self.width and self._is_data(rows[0]):
                is_above = not self._needs and line < self.rows[0].line
                as_header = f", a header (give {option('header', True)})" if is_above else ""
                raise self.file.error(
                    f"{shorten(self.file.decode(comment))} could be a comment (put a space after "
                    f"its first sign){as_header} or a row (put quotes round the name)",
                    line,
                )


def _end_patterns(rows: list[Row]) -> set[str]:
    """Return the rows' first two cells with each number made 0, so that user7 matches user12."""
    return {re.sub(r"\d+", "0", cell) for row in rows for cell in row.cells[:2]}


def _is_numeric(rows: list[Row], column: int) -> bool:
    """Return whether more than a third of a column's cells that are not missing are numbers."""
    present = [row.numeric[column] for row in rows if not is_missing(row.cells[column])]
    return 3 * sum(present) > len(present)
