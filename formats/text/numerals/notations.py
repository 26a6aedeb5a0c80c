"""The kernels that tell whether a cell is a number, and in which notation it is written."""

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Ints, word
from edgerain.formats.text.records import Records

# The notations of a cell. POINT and COMMA show which sign is the decimal mark. In the ambiguous
# "1.234" and "1,234", the sign may be a decimal mark or may group digits.
WHOLE, POINT, COMMA, AMBIGUOUS_POINT, AMBIGUOUS_COMMA, NOT_A_NUMBER = range(6)

_DOT, _COMMA, _ZERO, _PLUS, _MINUS, _E = b".,0+-e"


def classify_numerals(records: Records, fields: Ints) -> tuple[Bytes, Ints, Bytes]:
    """Return each field's notation, and the offsets and bytes of the fields' plain forms.

    The plain form of an ambiguous number such as 1,234 reads the mark as grouping. The plain form
    of a field that is not a number is 0.
    """
    notations = np.empty(len(fields), np.uint8)
    offsets = np.zeros(len(fields) + 1, np.int64)
    plain = np.empty(len(records.text) + len(fields), np.uint8)
    _classify(records.text, records.start, records.end, fields, notations, offsets, plain)
    return notations, offsets, plain


def are_zero(records: Records, fields: Ints) -> NDArray[np.bool_]:
    """Return, for each of the fields, whether it is the number 0."""
    zeros = np.empty(len(fields), np.bool_)
    _mark_zeros(records.text, records.start, records.end, fields, zeros)
    return zeros


@inlined
def _is_digit(byte: int) -> bool:
    return bool(word(byte - _ZERO) < word(10))


@inlined
def _separator_length(text: Bytes, at: int) -> int:
    """Return the length in bytes of the digit separator at `at`, or 0 if there is none.

    These separators can only group digits: a space of any width, an apostrophe or an underscore.
    """
    byte = text[at]
    if byte == 0xC2 and text[at + 1] == 0xA0:
        return 2
    if byte == 0xE2 and text[at + 1] == 0x80:
        last = text[at + 2]
        return 3 if last == 0x89 or last == 0x99 or last == 0xAF else 0
    return 1 if byte == 0x20 or byte == 0x27 or byte == 0x5F or byte == 0xA0 or byte == 0x92 else 0


@inlined
def _skip_spaces(text: Bytes, at: int, stop: int) -> int:
    """Return the first position from `at` that holds no kind of space, or else `stop`."""
    while at < stop and text[at] != 0x27 and text[at] != 0x5F:
        length = _separator_length(text, at)
        if not length:
            break
        at += length
    return at


@inlined
def _is_sign(text: Bytes, at: int, stop: int) -> bool:
    return bool(at < stop and (text[at] == _MINUS or text[at] == _PLUS))


@inlined
def _is_exponent(text: Bytes, at: int, stop: int) -> bool:
    return bool(at < stop and (text[at] | 32) == _E)


@inlined
def _is_last_separator(text: Bytes, at: int, stop: int) -> bool:
    """Return whether only digits lie between `at` and either `stop` or an exponent."""
    at += 1
    while at < stop and _is_digit(text[word(at)]):
        at += 1
    return bool(at >= stop or (text[at] | 32) == _E)


@inlined
def _may_group(byte: int, grouper: int, run: int) -> bool:
    """Return whether `byte` may group digits after `run` of them, as in 1,234,567 or 12,34,567.

    `grouper` is the separator of the earlier groups, or 0 if this is the first.
    """
    return (not grouper or grouper == byte) and 1 + (grouper != 0) <= run <= 3


@inlined
def _copy_mantissa(
    text: Bytes, at: int, stop: int, plain: Bytes, size: int
) -> tuple[int, int, bool, int, int, bool]:
    """Copy the digits and the decimal mark from `text[at:stop]` to `plain[size:]`.

    Returns the new `at` and `size`, whether the digits are rightly grouped, the decimal mark and
    the separator of the groups (each 0 if there is none), and whether the mark could be either.
    """
    leads_with_zero = at < stop and text[at] == _ZERO
    digits = run = grouper = mark = 0  # `run` counts the digits since the last separator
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
        if is_mark and byte != grouper and _is_last_separator(text, at, stop):
            valid = not mark and _ends_a_group(grouper, run) and (byte == _DOT or at + 1 < stop)
            mark, plain[size] = byte, _DOT
            size += 1
        else:
            valid = not mark and not leads_with_zero and _may_group(byte, grouper, run)
            grouper = byte
        at, run = at + length, 0
    valid = valid and _is_complete(digits, mark, grouper, run)
    return (
        at,
        size,
        valid,
        mark,
        grouper,
        _is_ambiguous(digits, mark, grouper, run, leads_with_zero),
    )


@inlined
def _ends_a_group(grouper: int, run: int) -> bool:
    """Return whether the whole part may end after `run` digits, given any `grouper` before them."""
    return run == 3 or not grouper


@inlined
def _is_complete(digits: int, mark: int, grouper: int, run: int) -> bool:
    """Return whether a number has a digit, and does not end within a group of digits."""
    return digits > 0 and (mark != 0 or _ends_a_group(grouper, run))


@inlined
def _is_ambiguous(digits: int, mark: int, grouper: int, run: int, leads_with_zero: bool) -> bool:
    """Return whether a number's only separator could be a decimal mark or group it, as in 1,234."""
    return mark != 0 and not grouper and run == 3 and 3 < digits <= 6 and not leads_with_zero


@inlined
def _copy_exponent(
    text: Bytes, at: int, stop: int, plain: Bytes, size: int
) -> tuple[int, int, bool]:
    """Copy the exponent that starts at `at` to `plain[size:]`.

    Returns the new `at` and `size`, and whether the exponent has a digit.
    """
    plain[size] = _E
    size, at = size + 1, at + 1
    if _is_sign(text, at, stop):
        plain[size] = text[at]
        size, at = size + 1, at + 1
    valid = at < stop and _is_digit(text[at])
    while at < stop and _is_digit(text[at]):
        plain[size] = text[at]
        size, at = size + 1, at + 1
    return at, size, valid


@kernel
def _classify(
    text: Bytes, start: Ints, end: Ints, fields: Ints, notations: Bytes, offsets: Ints, plain: Bytes
) -> None:
    """Find how each of the chosen cells writes its number, and copy it in a plain form.

    Cell `c` is `text[start[c]:end[c]]`, and `fields` has the cells' indices. For the k-th of them,
    `notations[k]` becomes WHOLE, POINT, COMMA or the like, and `plain[offsets[k]:offsets[k + 1]]`
    the number with a decimal point and no grouping of digits.
    """
    size = 0
    for k in range(len(fields)):
        at, stop, first = start[fields[k]], end[fields[k]], size
        at = _skip_spaces(text, at, stop)
        if _is_sign(text, at, stop):
            plain[size] = _MINUS
            size += text[at] == _MINUS
            at += 1
        at, size, valid, mark, grouper, ambiguous = _copy_mantissa(text, at, stop, plain, size)
        if valid and _is_exponent(text, at, stop):
            at, size, valid = _copy_exponent(text, at, stop, plain, size)
            ambiguous = False
        at = _skip_spaces(text, at, stop)
        if not valid or at < stop:
            notations[k], plain[first], size = NOT_A_NUMBER, _ZERO, first + 1
        elif ambiguous:
            notations[k] = AMBIGUOUS_POINT if mark == _DOT else AMBIGUOUS_COMMA
            size -= 1
            for place in range(size - 3, size):  # The last three digits move over the mark.
                plain[place] = plain[place + 1]
        elif mark == _DOT or grouper == _COMMA:
            notations[k] = POINT
        else:
            notations[k] = COMMA if mark == _COMMA or grouper == _DOT else WHOLE
        offsets[k + 1] = size


@inlined
def is_zero(text: Bytes, at: int, stop: int) -> bool:
    """Return whether `text[at:stop]` is the number 0, in any form such as -0.0 or 0e5."""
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
    """Set `zeros[k]` to whether field `fields[k]` is the number 0."""
    for k in range(len(fields)):
        zeros[k] = is_zero(text, start[fields[k]], end[fields[k]])
