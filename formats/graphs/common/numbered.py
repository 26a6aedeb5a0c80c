"""Parsing the counts, ids and values of text formats that number their vertices."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, integer
from edgerain.core.values.batch import Batch
from edgerain.formats.graphs.common.listing import NamedEdges
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import DATA, WHITE_SPACE, Records


def counted_blocks(
    text: Text, form: str, widths: range, threads: int | None = 1
) -> tuple[list[int], int, Iterator[Records]]:
    """Read a header of counts. Return the counts, its line number, and the lines below it.

    Those lines come in blocks, split into fields. The header is the first line of data, and the
    number of its fields must be in `widths`. `form` describes a correct header, for the error
    message.
    """
    blocks = text.records(WHITE_SPACE, threads)
    for block in blocks:
        if len(found := np.flatnonzero(block.kind == DATA)):
            cells, line = block.cells(found[0], 9), int(block.line[found[0]])
            if len(cells) not in widths or not all(re.fullmatch(rb"\d{1,18}", c) for c in cells):
                row = shorten(text.file.decode(b" ".join(cells)))
                raise text.file.error(f"{row} is not a header of the form '{form}'", line)
            rest = block.select(slice(found[0] + 1, None))
            return [int(cell) for cell in cells], line, chain([rest], blocks)
    raise text.file.error("it is empty, or holds only comments")


def read_ids(
    file: InputFile, records: Records, fields: Ints, lines: Ints, count: int, first_id: int = 1
) -> Ints:
    """Parse fields as ids of `count` vertices that start at `first_id`, and return them from 0.

    `fields` indexes the fields of `records`, a block of split lines. Raises InputError for any
    other field. `lines` has the line of each field, for that message.
    """
    ids = parse_whole(records, fields) - first_id
    if (wrong := (ids < 0) | (ids >= count)).any():
        cell = shorten(file.decode(records.field(fields[wrong.argmax()])))
        problem = f"{cell} is not an id from {first_id} to {count - 1 + first_id:,}"
        raise file.error(problem, int(lines[wrong.argmax()]))
    return ids


def read_values(file: InputFile, records: Records, fields: Ints) -> Floats:
    """Parse fields as times or weights, and raise InputError if one is not a number.

    `fields` indexes the fields of `records`, a block of split lines.
    """
    import pyarrow

    if len(whole := parse_whole(records, fields)) and whole.min() >= 0:
        return whole.astype(np.float64)
    try:
        values = records.strings(fields).cast("large_string").cast("float64")
    except pyarrow.ArrowInvalid as error:
        raise file.error(f"a time or a weight is not a number ({error})") from error
    return as_numpy(values, np.float64).copy()


def bipartite_batch(file: InputFile, src: Ints, dst: Ints, first_side: int, lines: Ints) -> Batch:
    """Return the edges of a bipartite graph, each with its end on the first side first.

    `first_side` is the size of that side. Raises InputError if an edge lies within one side, with
    its line number from `lines`.
    """
    low, high = np.minimum(src, dst), np.maximum(src, dst)
    if (wrong := (low >= first_side) | (high < first_side)).any():
        problem = f"both ends lie on one side, of which the first has {first_side:,}. Correct it"
        raise file.error(problem, int(lines[wrong.argmax()]))
    return Batch(low, high)


def as_edges(records: Records, fields: Ints) -> Batch | NamedEdges:
    """Return each two consecutive fields as an edge.

    `fields` indexes the fields of `records`, a block of split lines. The ends are ids if all the
    fields are whole numbers with no leading zero, and otherwise names.
    """
    ids, starts = parse_whole(records, fields), records.start[fields]
    is_padded = (records.text[starts] == ord("0")) & (records.end[fields] - starts > 1)
    if (ids < 0).any() or is_padded.any():
        return NamedEdges(records.strings(fields))
    return Batch(ids[0::2], ids[1::2])


def parse_whole(records: Records, fields: Ints) -> Ints:
    """Return each field as a whole number, or as -1 if it is anything but 1 to 18 digits.

    `fields` indexes the fields of `records`, a block of split lines.
    """
    numbers = np.empty(len(fields), np.int64)
    _parse_whole(records.text, records.start, records.end, fields, numbers)
    return numbers


@kernel
def _parse_whole(text: Bytes, start: Ints, end: Ints, fields: Ints, numbers: Ints) -> None:
    """Write each field into `numbers` as a whole number, or as -1 if it is not 1 to 18 digits.

    Number k is read from `text[start[f] : end[f]]`, where f is `fields[k]`.
    """
    for k in range(len(fields)):
        first, stop = start[fields[k]], end[fields[k]]
        number, valid = 0, 0 < stop - first <= 18
        for at in range(first, stop):
            digit = integer(text[at]) - 48
            number, valid = number * 10 + digit, valid and 0 <= digit <= 9
        numbers[k] = number if valid else -1
