"""Reading the lines of an edge list strictly, as ids, times and weights, with no renumbering."""

import contextlib
from collections.abc import Iterator

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.formats.graphs.common.listing import Hints
from edgerain.formats.graphs.common.numbered import parse_whole, read_values
from edgerain.formats.graphs.edgelist.plain import Columns, plain_edges
from edgerain.formats.graphs.edgelist.weights import RowWeights
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.blocks import Lines, parse_blocks
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import DATA, Records, split_text


def id_batches(
    text: Text, columns: Columns, hints: Hints, weights: RowWeights | None = None
) -> Iterator[Batch | Hyperedges]:
    """Yield the entries of an edge list whose ends are ids, with `hints.first_id` subtracted.

    Raises InputError for an end that is not an id, and for a row of the wrong width.
    """

    def parse(lines: Lines) -> tuple[tuple[Batch | Hyperedges, Records | None], int]:
        only_pairs = not (hints.hyperedges or hints.time_columns or hints.weighted or weights)
        if only_pairs and (found := plain_edges(lines, columns)):
            src, dst = found[0].src, found[0].dst
            src -= hints.first_id
            dst -= hints.first_id
            return (found[0], None), len(lines.text)
        rows, used = split_text(lines.text, columns.delimiter, lines.first)
        rows = rows.select((rows.kind == DATA) & (rows.line >= columns.first_line))
        return (_entries(text.file, rows, columns.ends, hints), rows if weights else None), used

    for batch, rows in parse_blocks(text.file, text.blocks(), parse, hints.read_options.threads):
        if weights:
            weights.add(rows, len(batch))
        yield batch
    if hints.ours and not text.file.ends_with_newline:
        raise text.file.error("its last line has no end, so it is cut short")


def _entries(
    file: InputFile, rows: Records, ends: tuple[int, int], hints: Hints
) -> Batch | Hyperedges:
    """Return a block of rows as hyperedges, or as edges with any times and weights."""
    if hints.hyperedges:
        starts = np.concatenate([[0], np.cumsum(rows.width)])
        return Hyperedges(_ids(file, rows, rows.all_fields(), hints.first_id), starts)
    width = 2 + hints.time_columns + hints.weighted
    least = max(max(ends) + 1, width * hints.weighted)
    refuse_widths(file, rows, rows.width != width if hints.ours else rows.width < least)
    src, dst = (_ids(file, rows, rows.first_field + column, hints.first_id) for column in ends)
    values = [read_values(file, rows, rows.column(column)) for column in range(2, width)]
    return Batch.with_values(src, dst, values, hints.weighted)


def refuse_widths(file: InputFile, rows: Records, wrong: np.typing.NDArray[np.bool_]) -> None:
    """Raise InputError at the first row that `wrong` marks as having too few or too many fields."""
    if wrong.any():
        row = shorten(file.decode(b" ".join(rows.cells(int(wrong.argmax()), 9))))
        raise file.error(f"{row} has too few or too many fields", int(rows.line[wrong.argmax()]))


def _ids(file: InputFile, rows: Records, fields: Ints, first_id: int) -> Ints:
    """Parse fields as ids and subtract `first_id`. Raises InputError for any other field."""
    ids = parse_whole(rows, fields)
    if len(ids) and ids.max() < 0:  # NumPy may write the id 1 as 1.000e+00.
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
