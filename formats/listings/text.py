"""The text formats: lines of ids, METIS, Matrix Market and hMETIS."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, integer, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.numbered import (
    counted_blocks,
    metis_batches,
    parse_whole,
    read_ids,
)
from edgerain.formats.graphs.edgelist.lookalikes import other_format, other_layout
from edgerain.formats.listings import Hints, Listing, Unsupported
from edgerain.formats.tables.binary import as_numpy
from edgerain.formats.text.columns import endpoint_columns
from edgerain.formats.text.delimiters import Row, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import WHITE_SPACE, Records, split_text
from edgerain.formats.text.table import Text

_LARGEST_ID = 10**18
_LONGEST_LINE = 2**25
_LF, _TAB, _SPACE = b"\n\t "


def list_lines(file: InputFile, hints: Hints) -> Listing:
    text = Text(file)
    first_line = text.sample[len(text.opening) :].split(b"\n", 1)[0]
    delimiter = next((sign for sign in ",;" if sign.encode() in first_line), WHITE_SPACE)
    has_header = not hints.hyperedges and first_line.lstrip(b'", \t')[:1].isalpha()
    header_line, ends = text.opening.count(b"\n") + 1 if has_header else 0, (0, 1)
    if not (hints.strict or hints.hyperedges) and (
        rows := sample_rows(file, text.sample, delimiter)
    ):
        ends = endpoint_columns(file, None, rows[0].cells if has_header else None, 2)
        _refuse_foreign(text, rows[has_header:], ends)
    columns = 2 + hints.time_columns

    def in_general(lines: bytes, first_line: int) -> Batch | Hyperedges:
        rows = split_text(lines, delimiter, first_line)[0].data()
        rows = rows.select(rows.line != header_line)
        if hints.hyperedges:
            return _hyperedges(file, rows, hints.first_id, _LARGEST_ID, 0)
        _refuse_widths(
            file, rows, rows.width != columns if hints.strict else rows.width <= max(ends)
        )
        src, dst = (_ids(file, rows, rows.first_field + c, hints.first_id) for c in ends)
        times: Any = [_times(file, rows, column) for column in range(2, columns)]
        return Batch(src, dst, range(0), *times)

    def batches() -> Iterator[Batch | Hyperedges]:
        line = 1
        for lines in _whole_lines(text):
            content = np.frombuffer(lines, np.uint8)
            count = int(np.count_nonzero(content == _LF))
            src, dst = np.empty((2, count), np.int64)
            is_plain = columns == 2 and ends == (0, 1) and not hints.hyperedges
            if is_plain and _parse_pairs(content, ord(delimiter), hints.first_id, src, dst):
                yield Batch(src, dst)
            else:
                yield in_general(lines, line)
            line += count
        if hints.strict and not file.ends_with_newline:
            raise file.error("its last line has no end, so it is cut short")

    return Listing(batches(), hints.hyperedges)


def list_metis(file: InputFile, hints: Hints) -> Listing:
    vertices, edges, batches = metis_batches(Text(file), every_line=True)
    return Listing(batches, mirrored=True, vertices=vertices, edges=edges, directed=False)


def list_matrix_market(file: InputFile, hints: Hints) -> Listing:
    text = Text(file)
    banner = text.opening.split(b"\n")[0].lower().split()
    if banner[1:3] != [b"matrix", b"coordinate"]:
        raise file.error("it does not open with '%%MatrixMarket matrix coordinate'", 1)
    (height, width, entries), _, blocks = counted_blocks(text, "rows columns entries", range(3, 4))
    general = b"general" in banner
    bipartite = general and (height != width or hints.two_sides)

    def batches() -> Iterator[Batch]:
        for rows in map(Records.data, blocks):
            row = read_ids(file, rows, rows.column(0), rows.line, height)
            column = read_ids(file, rows, rows.column(1), rows.line, width)
            yield Batch(row, column + height * bipartite) if general else Batch(column, row)

    vertices, side = (height + width, height) if bipartite else (height, None)
    return Listing(batches(), False, False, vertices, entries, general and not bipartite, side)


def list_hmetis(file: InputFile, hints: Hints) -> Listing:
    header, line, blocks = counted_blocks(Text(file), "hyperedges vertices [fmt]", range(2, 4))
    edges, vertices, code = [*header, 0][:3]
    if code not in (0, 1, 10, 11):
        raise file.error(f"fmt is {code}, and hMETIS has 1, 10 or 11 there", line)

    def batches() -> Iterator[Hyperedges]:
        seen = 0
        for rows in map(Records.data, blocks):
            own = rows.select(slice(max(edges - seen, 0)))
            _refuse_widths(file, own, own.width <= code % 10)
            yield _hyperedges(file, own, 1, vertices, code % 10)
            seen += len(rows)
        if seen != edges + vertices * (code // 10):
            raise file.error(f"it announces {edges:,} hyperedges and has {seen:,} lines")

    return Listing(batches(), hyperedges=True, vertices=vertices, edges=edges)


def _refuse_foreign(text: Text, rows: list[Row], ends: tuple[int, int]) -> None:
    problem = other_format(text) or other_layout(rows)
    if text.is_konect_bipartite:
        problem = "KONECT numbers both sides from 1. Number the second side after the first"
    if rows and not any(all(row.numeric[c : c + 1] == [True] for c in ends) for row in rows):
        problem = problem or (len(rows) > 1 and "its ends are names. Number the vertices") or None
    if problem:
        raise Unsupported(f"{text.file.name}: {problem}")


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


def _refuse_widths(file: InputFile, rows: Records, wrong: np.typing.NDArray[np.bool_]) -> None:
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


def _hyperedges(file: InputFile, rows: Records, first_id: int, most: int, skip: int) -> Hyperedges:
    fields, starts = rows.all_fields(), np.concatenate([[0], np.cumsum(rows.width)])
    if skip:  # each line opens with a weight
        fields, starts = np.delete(fields, starts[:-1]), starts - np.arange(len(starts))
    if most == _LARGEST_ID:
        return Hyperedges(_ids(file, rows, fields, first_id), starts)
    return Hyperedges(
        read_ids(file, rows, fields, np.repeat(rows.line, np.diff(starts)), most), starts
    )
