"""Reading a sheet of an .xlsx workbook as tab-separated text, through openpyxl."""

import contextlib
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

import openpyxl
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet._reader import WorkSheetParser

from edgerain.core.values.errors import EdgerainError, InputError
from edgerain.core.values.mentions import option
from edgerain.formats.reading.record import Reading
from edgerain.formats.text.markup import MakeError, XmlReader
from edgerain.formats.text.read_options import MAX_WORKBOOK_BYTES, ReadOptions

_EXCEL_ROWS = 2**20  # the most rows that Excel allows, though other programs write more
_MOST_BLANK_ROWS = 2**24  # more than this can only come from a damaged row number
_NOTES = re.compile(r"read ?me|notes?|about|info|legend|description|metadata|contents", re.I)
_OPENS_LIKE_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*+(?:<|\Z)(?<=.)", re.S)
_NEEDS_QUOTES = re.compile(r'[\t\n"]|^(?:[#%]|//)(?! )')


def sheet_as_text(
    stored: io.BytesIO, read_options: ReadOptions, reading: Reading, make_error: MakeError
) -> tuple[str, io.BytesIO]:
    """Return the name of the workbook's chosen sheet, and its text with a line for each row.

    A formula is read as the value that was saved for it.
    """
    _refuse_unsafe_archive(zipfile.ZipFile(stored), make_error)
    try:
        with warnings.catch_warnings(action="ignore"):  # it warns of styles that it drops
            book = openpyxl.load_workbook(stored, read_only=True, data_only=True, keep_links=False)
            title = reading.decide(
                "sheet", str, lambda: _choose_sheet(book.worksheets, read_options, make_error).title
            )
            sheet = {each.title: each for each in book.worksheets}[title]
            return title, _as_text(_rows(sheet, read_options), make_error)
    except (EdgerainError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged part
        problem = f"it cannot be read as a workbook ({error!r:.80}). Save it again, or as CSV"
        raise make_error(problem, None) from error


class _RootFound(Exception):
    pass


class _Prolog(XmlReader):
    """A reader that checks the start of an XML document, and stops at its root element."""

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        raise _RootFound


def _refuse_unsafe_archive(archive: zipfile.ZipFile, make_error: MakeError) -> None:
    """Raise InputError if a workbook unpacks to too many bytes or declares XML entities.

    openpyxl itself would unpack any size, and expand the entities.
    """
    if sum(part.file_size for part in archive.infolist()) > MAX_WORKBOOK_BYTES:
        limit = MAX_WORKBOOK_BYTES >> 30
        raise make_error(f"it unpacks to more than {limit} GiB. Save the sheet as CSV", None)

    def error_without_line(problem: str, _: int | None) -> InputError:
        return make_error(problem, None)

    for part in archive.infolist():
        with archive.open(part) as content, contextlib.suppress(_RootFound):
            if _OPENS_LIKE_XML.match(first := content.read(2**12)):
                _Prolog(error_without_line).read(
                    chain([first], iter(partial(content.read, 2**20), b""))
                )


def _choose_sheet(
    sheets: list[ReadOnlyWorksheet], read_options: ReadOptions, make_error: MakeError
) -> ReadOnlyWorksheet:
    """Return the sheet that the option `sheet` gives, or else the only one that holds data.

    Hidden sheets and those with names such as "Notes" count only if there is no other.
    """
    filled = [sheet for sheet in sheets if any(_rows(sheet, read_options))]
    shown = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    if read_options.sheet is None:
        shown = [sheet for sheet in shown if not _NOTES.fullmatch(sheet.title)] or shown
    if not filled:
        raise make_error("no sheet holds a value. Formulas need a spreadsheet to save them", None)
    if len(shown) == 1 and (read_options.sheet is None or read_options.sheet_is_a_hint):
        return shown[0]
    choices = ", ".join(repr(sheet.title) for sheet in filled[:12])
    if read_options.sheet is None:
        problem = f"several sheets hold data: {choices}. Choose one with {option('sheet')}"
        raise make_error(problem, None)
    named = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    named |= {sheet.title.casefold(): sheet for sheet in sheets}
    if (chosen := named.get(read_options.sheet.casefold())) not in filled:
        problem = f"it has no sheet {read_options.sheet!r} with data"
        raise make_error(f"{problem}. Give {option('sheet')} one of {choices}", None)
    return chosen


def _rows(sheet: ReadOnlyWorksheet, read_options: ReadOptions) -> Iterator[tuple[int, str]]:
    """Yield the number and the text of each row that holds a value, in the order of storage."""
    if read_options.follows("every_row_of_a_sheet"):
        rows = _stored_rows(sheet)
    else:
        sheet.reset_dimensions()  # some programs state too small a size
        rows = enumerate(islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS), 1)
    for number, cells in rows:
        if text := "\t".join(map(_cell_as_text, cells)).rstrip("\t"):
            yield number, text


def _stored_rows(sheet: ReadOnlyWorksheet) -> Iterator[tuple[int, list[object]]]:
    """Yield the number and the values of each row, in the order of storage.

    This calls the parser behind openpyxl's `iter_rows`, because that method silently drops a row or
    a cell that is stored out of order.
    """
    book = sheet.parent
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            values = {cell["column"]: cell["value"] for cell in cells}
            yield number, list(map(values.get, range(1, max(values, default=0) + 1)))


def _as_text(rows: Iterator[tuple[int, str]], make_error: MakeError) -> io.BytesIO:
    """Return rows as lines of UTF-8 text, each on the line that its number gives.

    In a lone column of numbers, a blank row is written as an empty cell, so that the missing value
    is noticed.
    """
    text, last, after_a_number = io.BytesIO(), 0, False
    for count, (number, row) in enumerate(sorted(rows)):
        if number <= last or number - count > _MOST_BLANK_ROWS:
            fault = "two rows" if count and number == last else "a row"
            problem = f"its sheet has {fault} with the number {number:,}. Save it again, or as CSV"
            raise make_error(problem, None)
        is_a_number = bool(re.fullmatch(r"\t*[-+.\de]+", row))
        blank = '""\n' if is_a_number and after_a_number else "\n"
        text.write(f"{blank * (number - last - 1)}{row}\n".encode(errors="replace"))
        last, after_a_number = number, is_a_number
    text.seek(0)
    return text


def _cell_as_text(cell: object) -> str:
    if isinstance(cell, str):
        cell = re.sub(r"[\r\n\0]+", " ", cell).strip()
        return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return "" if cell is None else str(cell)
