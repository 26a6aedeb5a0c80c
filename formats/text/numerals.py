"""Numbers as spreadsheets write them: with decimal points or commas, and digits in groups.

A kernel says how each cell is written and rewrites it plainly; Arrow then rounds it correctly.
"""

import re

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, word
from edgerain.formats.text.arrow import arrow_strings
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.records import Records

# Notations. POINT and COMMA show the decimal mark; "1.234" and "1,234" leave it open.
WHOLE, POINT, COMMA, OPEN_POINT, OPEN_COMMA, NOT_A_NUMBER = range(6)

_DOT, _COMMA, _ZERO, _PLUS, _MINUS, _E = b".,0+-e"
_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity)|n/?a|null|none|nil|missing|[-?.]*|#.*[!?]|#n/a", re.I
)
TRUE_WORDS, FALSE_WORDS = {"true", "yes", "x"}, {"false", "no"}  # in a matrix
_SURE_OF_GROUPS = 8  # cells that all have three digits after the mark are no accident


def classify_numerals(records: Records, fields: Ints) -> tuple[Bytes, Ints, Bytes]:
    """Each field's notation, and the offsets and bytes of its plain form.

    The plain form of an open notation reads the mark as grouping, and that of a non-number is 0.
    """
    notations = np.empty(len(fields), np.uint8)
    offsets = np.zeros(len(fields) + 1, np.int64)
    plain = np.empty(len(records.text) + len(fields), np.uint8)
    _classify(records.text, records.start, records.end, fields, notations, offsets, plain)
    return notations, offsets, plain


def are_zero(records: Records, fields: Ints) -> NDArray[np.bool_]:
    zeros = np.empty(len(fields), np.bool_)
    _mark_zeros(records.text, records.start, records.end, fields, zeros)
    return zeros


def is_missing(cell: str) -> bool:
    """Is this how a program or a person marks a value that is not there?"""
    return bool(_MISSING.fullmatch(cell))


def shorten(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


class NumberColumn:
    """A column of finite numbers, 0 or more, gathered a block at a time.

    The decimal mark is settled only at the end, when every cell has had its say.
    """

    def __init__(self, file: InputFile, noun: str, decimal: str | None, delimiter: str) -> None:
        self._file, self._noun, self._decimal, self._delimiter = file, noun, decimal, delimiter
        self._values: list[Floats] = []
        self._notations: list[Bytes] = []
        self._examples: dict[int, tuple[int, str]] = {}
        self.note: str | None = None

    def add(self, records: Records, fields: Ints, lines: Ints) -> None:
        if not len(fields):
            return
        notations, offsets, plain = classify_numerals(records, fields)
        doubles = arrow_strings(offsets, plain, "large_string").cast("float64")
        values = np.frombuffer(doubles.buffers()[1], np.float64, len(fields))

        def example(place: int) -> tuple[int, str]:
            return int(lines[place]), self._file.decode(records.field(fields[place])[:200])

        bad = (notations == NOT_A_NUMBER) | (values < 0) | np.isinf(values)
        if bad.any():
            line, cell = example(int(bad.argmax()))
            raise self._file.error(self._complaint(cell, values[bad.argmax()]), line)
        for notation in {POINT, COMMA, OPEN_POINT, OPEN_COMMA} - self._examples.keys():
            if (found := notations == notation).any():
                self._examples[notation] = example(int(found.argmax()))
        self._values.append(values.copy())  # frees Arrow's memory for the next block
        self._notations.append(notations)

    def finish(self) -> Floats:
        values = np.empty(sum(map(len, self._values)))
        end = len(values)
        while self._values:  # one block at a time, so that the column is never held twice
            block = self._values.pop()
            values[end - len(block) : end], end = block, end - len(block)
        notations = np.concatenate([np.empty(0, np.uint8), *self._notations])
        has_comma = self._mark(values, notations) == COMMA
        decimals = notations == (OPEN_COMMA if has_comma else OPEN_POINT)
        np.divide(values, 1000, out=values, where=decimals)  # rounds as parsing would have
        if has_comma and {COMMA, OPEN_COMMA} & self._examples.keys():
            self.note = "decimal commas"
        if grouped := self._examples.get(OPEN_POINT if has_comma else OPEN_COMMA):
            self.note = f"{grouped[1]} read as {re.sub('[.,]', '', grouped[1])}"
        return values

    def _complaint(self, cell: str, value: float) -> str:
        if not cell:
            return f"the {self._noun} is empty. Fill the cell (0 will do) or delete the row"
        if value < 0:
            return f"the {self._noun} {cell} is negative. A {self._noun} must be 0 or more"
        if value or is_missing(cell):
            return f"the {self._noun} {shorten(cell)} is not a finite number. Correct or delete it"
        return f"{shorten(cell)} is not a number. Correct it, or start the line with '# '"

    def _mark(self, values: Floats, notations: Bytes) -> int:
        seen = self._examples
        if self._decimal:
            mark, other = (COMMA, POINT) if self._decimal == "comma" else (POINT, COMMA)
            if other in seen:
                line, cell = seen[other]
                raise self._file.error(f"{cell} does not go with --decimal {self._decimal}", line)
            return mark
        if POINT in seen and COMMA in seen:
            (line, cell), (later_line, later) = sorted([seen[POINT], seen[COMMA]])
            problem = f"{later} has another decimal mark than {cell} on line {line}. Use one"
            raise self._file.error(problem, later_line)
        if POINT in seen or COMMA in seen:
            return POINT if POINT in seen else COMMA
        # Semicolons between cells are the sign of a country where a point can group digits.
        doubtful = OPEN_COMMA if OPEN_COMMA in seen else OPEN_POINT
        if doubtful not in seen or (doubtful == OPEN_POINT and self._delimiter != ";"):
            return POINT
        wholes = values[notations == WHOLE]
        count = np.count_nonzero(notations == doubtful)
        many = count >= _SURE_OF_GROUPS and len(wholes) > 0
        if (
            len(seen) == 1
            and (wholes < 1000).all()
            and (many or (self._delimiter == "," and count > 1))
        ):
            return POINT if doubtful == OPEN_COMMA else COMMA
        line, cell = seen[doubtful]
        as_point, as_comma = cell.replace(",", ""), cell.replace(".", "").replace(",", ".")
        raise self._file.error(
            f"{cell} could be {as_point} (give --decimal point) or {as_comma} (--decimal comma)",
            line,
        )


@inlined
def _is_digit(byte: int) -> bool:
    return bool(word(byte - _ZERO) < word(10))


@inlined
def _separator_length(text: Bytes, at: int) -> int:
    """The bytes of a sign that can only group digits: a space of any width, ' or _."""
    byte = text[at]
    if byte == 0xC2 and text[at + 1] == 0xA0:
        return 2
    if byte == 0xE2 and text[at + 1] == 0x80:
        last = text[at + 2]
        return 3 if last == 0x89 or last == 0x99 or last == 0xAF else 0
    return 1 if byte == 0x20 or byte == 0x27 or byte == 0x5F or byte == 0xA0 or byte == 0x92 else 0


@inlined
def _skip_spaces(text: Bytes, at: int, stop: int) -> int:
    while at < stop and text[at] != 0x27 and text[at] != 0x5F:
        length = _separator_length(text, at)
        if not length:
            break
        at += length
    return at


@kernel
def _classify(
    text: Bytes, start: Ints, end: Ints, fields: Ints, notations: Bytes, offsets: Ints, plain: Bytes
) -> None:
    """Fill in each field's notation, and its plain form: no grouping, and a decimal point."""
    size = 0
    for k in range(len(fields)):
        at, stop, first = start[fields[k]], end[fields[k]], size
        at = _skip_spaces(text, at, stop)
        if at < stop and (text[at] == _MINUS or text[at] == _PLUS):
            plain[size] = _MINUS
            size += text[at] == _MINUS
            at += 1
        leads_with_zero = at < stop and text[at] == _ZERO
        # `run` counts the digits since the last sign; `grouper` and `mark` are the signs seen.
        digits = run = grouper = mark = mark_at = 0
        valid = True
        while at < stop and valid:
            byte = text[word(at)]
            if _is_digit(byte):
                plain[word(size)] = byte
                size, at, digits, run = size + 1, at + 1, digits + 1, run + 1
                continue
            is_mark = (byte == _DOT) | (byte == _COMMA)
            length = 1 if is_mark else _separator_length(text, at)
            if not length or (length + at >= stop and not is_mark):
                break
            again = at + 1
            while again < stop and _is_digit(text[word(again)]):
                again += 1
            if is_mark and byte != grouper and (again >= stop or (text[again] | 32) == _E):
                valid = not mark and (run == 3 or not grouper) and (byte == _DOT or at + 1 < stop)
                mark, mark_at = byte, size
                plain[size] = _DOT
                size += 1
            else:  # 1,234,567, or 12,34,567 as in India
                valid = not mark and not leads_with_zero and (not grouper or grouper == byte)
                valid = valid and 1 + (grouper != 0) <= run <= 3
                grouper = byte
            at, run = at + length, 0
        valid = valid and digits > 0 and (mark != 0 or not grouper or run == 3)
        is_open = mark != 0 and not grouper and run == 3 and 3 < digits <= 6 and not leads_with_zero
        if valid and at < stop and (text[at] | 32) == _E:
            plain[size] = _E
            size, at, is_open = size + 1, at + 1, False
            if at < stop and (text[at] == _MINUS or text[at] == _PLUS):
                plain[size] = text[at]
                size, at = size + 1, at + 1
            valid = at < stop and _is_digit(text[at])
            while at < stop and _is_digit(text[at]):
                plain[size] = text[at]
                size, at = size + 1, at + 1
        at = _skip_spaces(text, at, stop)
        if not valid or at < stop:
            notations[k], plain[first], size = NOT_A_NUMBER, _ZERO, first + 1
        elif is_open:
            notations[k] = OPEN_POINT if mark == _DOT else OPEN_COMMA
            for digit in range(3):
                plain[mark_at + digit] = plain[mark_at + digit + 1]
            size -= 1
        elif mark == _DOT or grouper == _COMMA:
            notations[k] = POINT
        else:
            notations[k] = COMMA if mark == _COMMA or grouper == _DOT else WHOLE
        offsets[k + 1] = size


@inlined
def is_zero(text: Bytes, at: int, stop: int) -> bool:
    has_zero = False
    while at < stop and not (has_zero and text[at] | 32 == _E):
        byte = text[at]
        if byte != _ZERO and byte != _DOT and byte != _PLUS and byte != _MINUS and byte != _COMMA:
            return False
        has_zero, at = has_zero or byte == _ZERO, at + 1
    return has_zero


@kernel
def _mark_zeros(
    text: Bytes, start: Ints, end: Ints, fields: Ints, zeros: NDArray[np.bool_]
) -> None:
    """Whether each field spells the number 0."""
    for k in range(len(fields)):
        zeros[k] = is_zero(text, start[fields[k]], end[fields[k]])
