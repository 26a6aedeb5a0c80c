"""A sheet of an .xlsx workbook as tab-separated text, a line for each row, through openpyxl."""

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

from edgerain.core.values.errors import EdgerainError, InputError
from edgerain.formats.text.markup import Complaint, XmlReader
from edgerain.formats.text.read_options import MAX_WORKBOOK_BYTES, ReadOptions

_MOST_ROWS = 2**20  # that a sheet can have
_NOTES = re.compile(r"read ?me|notes?|about|info|legend|description|metadata|contents", re.I)
_OPENS_LIKE_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*+(?:<|\Z)(?<=.)", re.S)
_NEEDS_QUOTES = re.compile(r'[\t\n"]|^(?:[#%]|//)(?! )')


def sheet_as_text(
    stored: io.BytesIO, read_options: ReadOptions, complain: Complaint
) -> tuple[str, io.BytesIO]:
    """The sheet's name, and its text. A formula counts with the value that was saved for it."""
    _refuse_traps(zipfile.ZipFile(stored), complain)
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like that it drops
            book = openpyxl.load_workbook(stored, read_only=True, data_only=True, keep_links=False)
            sheet = _choose_sheet(book.worksheets, read_options, complain)
            return sheet.title, _as_text(sheet)
    except (EdgerainError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged part
        problem = f"it cannot be read as a workbook ({error!r:.80}). Save it again, or as CSV"
        raise complain(problem, None) from error


class _RootFound(Exception):
    pass


class _Prolog(XmlReader):
    def opened(self, name: str, attributes: dict[str, str]) -> None:
        raise _RootFound


def _refuse_traps(archive: zipfile.ZipFile, complain: Complaint) -> None:
    """openpyxl would unpack any size and expand entities."""
    if sum(part.file_size for part in archive.infolist()) > MAX_WORKBOOK_BYTES:
        limit = MAX_WORKBOOK_BYTES >> 30
        raise complain(f"it unpacks to more than {limit} GiB. Save the sheet as CSV", None)

    def in_no_line(problem: str, _: int | None) -> InputError:
        return complain(problem, None)

    for part in archive.infolist():
        with archive.open(part) as content, contextlib.suppress(_RootFound):
            if _OPENS_LIKE_XML.match(first := content.read(2**12)):
                _Prolog(in_no_line).read(chain([first], iter(partial(content.read, 2**20), b"")))


def _choose_sheet(
    sheets: list[ReadOnlyWorksheet], read_options: ReadOptions, complain: Complaint
) -> ReadOnlyWorksheet:
    filled = [sheet for sheet in sheets if any(_rows(sheet))]
    shown = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    if read_options.sheet is None:
        shown = [sheet for sheet in shown if not _NOTES.fullmatch(sheet.title)] or shown
    if not filled:
        raise complain("no sheet holds a value. Formulas need a spreadsheet to save them", None)
    if len(shown) == 1 and (read_options.sheet is None or read_options.sheet_is_a_hint):
        return shown[0]
    choices = ", ".join(repr(sheet.title) for sheet in filled[:12])
    if read_options.sheet is None:
        raise complain(f"several sheets hold data: {choices}. Choose one with --sheet", None)
    named = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    named |= {sheet.title.casefold(): sheet for sheet in sheets}
    if (chosen := named.get(read_options.sheet.casefold())) not in filled:
        problem = f"it has no sheet {read_options.sheet!r} with data. Give --sheet one of {choices}"
        raise complain(problem, None)
    return chosen


def _rows(sheet: ReadOnlyWorksheet) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state too small a size
    for row in islice(sheet.iter_rows(values_only=True), _MOST_ROWS):
        yield "\t".join(map(_cell_as_text, row)).rstrip("\t")


def _as_text(sheet: ReadOnlyWorksheet) -> io.BytesIO:
    """In a lone column of numbers a blank row is an empty cell, which must not pass unseen."""
    text, blanks, after_a_number = io.BytesIO(), 0, False
    for row in _rows(sheet):
        if not row:
            blanks += 1
            continue
        is_a_number = bool(re.fullmatch(r"\t*[-+.\de]+", row))
        blank = '""\n' if is_a_number and after_a_number else "\n"
        text.write(f"{blank * blanks}{row}\n".encode(errors="replace"))
        blanks, after_a_number = 0, is_a_number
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
