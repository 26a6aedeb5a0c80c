"""The lines of an edge list as ids and times, just as they stand."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, integer, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.listing import Hints
from edgerain.formats.graphs.common.numbered import parse_whole
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import Records, split_text
from edgerain.formats.text.table import Text

_LONGEST_LINE = 2**25
_LF, _TAB, _SPACE = b"\n\t "


class Columns(NamedTuple):
    delimiter: str
    first_line: int  # of the entries
    ends: tuple[int, int] = (0, 1)


def id_batches(text: Text, columns: Columns, hints: Hints) -> Iterator[Batch | Hyperedges]:
    file, line, delimiter = text.file, 1, columns.delimiter
    only_pairs = columns.ends == (0, 1) and not (hints.hyperedges or hints.time_columns)
    for lines in _whole_lines(text):
        content = np.frombuffer(lines, np.uint8)
        src, dst = np.empty((2, np.count_nonzero(content == _LF)), np.int64)
        if only_pairs and _parse_pairs(content, ord(delimiter), hints.first_id, src, dst):
            yield Batch(src, dst)
        else:
            rows = split_text(lines, delimiter, line)[0].data()
            yield _entries(file, rows.select(rows.line >= columns.first_line), columns.ends, hints)
        line += len(src)
    if hints.ours and not file.ends_with_newline:
        raise file.error("its last line has no end, so it is cut short")


def _entries(
    file: InputFile, rows: Records, ends: tuple[int, int], hints: Hints
) -> Batch | Hyperedges:
    if hints.hyperedges:
        starts = np.concatenate([[0], np.cumsum(rows.width)])
        return Hyperedges(_ids(file, rows, rows.all_fields(), hints.first_id), starts)
    width = 2 + hints.time_columns
    refuse_widths(file, rows, rows.width != width if hints.ours else rows.width <= max(ends))
    src, dst = (_ids(file, rows, rows.first_field + column, hints.first_id) for column in ends)
    return Batch.timed(src, dst, [_times(file, rows, column) for column in range(2, width)])


def _whole_lines(text: Text) -> Iterator[bytes]:
    held = b""
    for block in text.blocks():
        if len(held) > _LONGEST_LINE:
            raise text.file.error("it has a line that is too long to be an edge")
        end = block.rfind(b"\n") + 1
        if end:
            yield held + block[:end]
        held = block[end:] if end else held + block
    if held:
        yield held + b"\n"


@kernel
def _parse_pairs(text: Bytes, delimiter: int, first_id: int, src: Ints, dst: Ints) -> bool:
    """Are all lines just two ids? This reads them several times as fast as the general way."""
    at = 0
    for k in range(len(src)):
        src[k], after = _parse_id(text, at)
        between = text[word(after)]
        if after == at or not (between == delimiter or (between == _TAB and delimiter == _SPACE)):
            return False
        dst[k], at = _parse_id(text, after + 1)
        if at == after + 1 or text[word(at)] != _LF:
            return False
        src[k], dst[k], at = src[k] - first_id, dst[k] - first_id, at + 1
    return True


@inlined
def _parse_id(text: Bytes, at: int) -> tuple[int, int]:
    """Up to 18 digits, and where they end."""
    number, limit = 0, at + 18
    while at < limit and word(text[word(at)] - 48) < word(10):
        number, at = 10 * number + integer(text[word(at)]) - 48, at + 1
    return number, at


def refuse_widths(file: InputFile, rows: Records, wrong: np.typing.NDArray[np.bool_]) -> None:
    if wrong.any():
        row = shorten(file.decode(b" ".join(rows.cells(int(wrong.argmax()), 9))))
        raise file.error(f"{row} has too few or too many fields", int(rows.line[wrong.argmax()]))


def _ids(file: InputFile, rows: Records, fields: Ints, first_id: int) -> Ints:
    ids = parse_whole(rows, fields)
    if len(ids) and ids.max() < 0:  # 1.000e+00, as NumPy writes it
        with contextlib.suppress(ValueError):
            values = as_numpy(rows.strings(fields).cast("large_string").cast("float64"), np.float64)
            ids = np.where(
                (np.abs(values) < 2**53) & (values == np.floor(values)), values, -1
            ).astype(np.int64)
    if len(ids) and ids.min() < 0:
        cell = shorten(file.decode(rows.field(fields[ids.argmin()])))
        line = rows.line[np.searchsorted(rows.first_field, fields[ids.argmin()], "right") - 1]
        raise file.error(f"{cell} is not an id", int(line))
    return ids - first_id if first_id else ids


def _times(file: InputFile, rows: Records, column: int) -> Floats:
    import pyarrow

    try:
        times = rows.strings(rows.column(column)).cast("large_string").cast("float64")
    except pyarrow.ArrowInvalid as error:
        raise file.error(f"a time is not a number ({error})") from error
    return as_numpy(times, np.float64).copy()
