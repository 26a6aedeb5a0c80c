"""NumPy's .npy format.

A graph is written as an m-by-2 array of ids, or m by 3 with weights, that can be memory-mapped.
"""

from collections.abc import Iterator

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, Numbers, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.binary import AT_ONCE, expect_end, read_integers
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, matrix_listing
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.recognition.arrays import holds_matrix
from edgerain.formats.graphs.recognition.weights import find_weight_column
from edgerain.formats.tables.binary import read_npy_body, read_npy_header
from edgerain.formats.text.columns import describe_column, endpoint_columns
from edgerain.formats.text.input_file import InputFile

_HEADER_BYTES = 128
_LOOKED_AT, _MOST_COLUMNS = 4000, 64  # the rows and columns that show which column has weights


def read_array(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of an array that has an edge in each row or column, or is a matrix."""
    shape, by_column, dtype = read_npy_header(file, "biuf")
    if shape[1:] == (3,) and not by_column and (hints.ours or hints.weighted):
        column = (
            find_weight_column(hints.weights, None, lambda: [[]] * 3, (0, 1), 3)
            if hints.weights
            else None
        )
        weights = None if column is None else hints.weights
        return Listing(_weighted_batches(file, shape[0], dtype, hints, weights), is_edge_list=True)
    if len(shape) != 2 or (min(shape) < 2 and 2 not in shape):
        raise file.error(f"it holds {dtype} in the shape {shape}, not m by 2 integers or a matrix")
    read_options = hints.read_options
    is_given_as_matrix = read_options.input_format in ("matrix", "incidence")
    if 2 not in shape or dtype.kind not in "iu" or is_given_as_matrix:
        return listing_of_array(file, read_npy_body(file, shape, by_column, dtype), hints)
    if shape[1] != 2:
        shape, by_column = shape[::-1], not by_column

    def batches() -> Iterator[Batch]:
        step = max(shape[0], 1) if by_column else AT_ONCE
        for first in range(0, shape[0], step):
            ids = read_integers(file, 2 * min(step, shape[0] - first), dtype) - hints.first_id
            src, dst = ids.reshape(2, -1) if by_column else ids.reshape(-1, 2).T.copy()
            yield Batch(src, dst)
        if hints.judged:
            expect_end(file)

    return Listing(
        batches(), named=read_options.two_mode, two_sets=read_options.two_mode, is_edge_list=True
    )


def _weighted_batches(
    file: InputFile,
    edges: int,
    dtype: np.dtype[np.generic],
    hints: Hints,
    weights: WeightCollector | None,
) -> Iterator[Batch]:
    """Yield the edges of an array with three columns: the two ends and a weight."""
    for first in range(0, edges, AT_ONCE):
        rows = read_npy_body(file, (min(AT_ONCE, edges - first), 3), False, dtype)
        if not ((np.abs(ids := rows[:, :2]) < 2**53) & (ids == np.floor(ids))).all():
            raise file.error("its ends are not whole numbers")
        src, dst = ids.T.astype(np.int64, order="C") - hints.first_id
        if weights:
            _add_weights(weights, rows[:, 2], first)
        values = [rows[:, 2].astype(np.float64)] * hints.weighted
        yield Batch.with_values(src, dst, values, hints.weighted)
    if hints.judged:
        expect_end(file)


def listing_of_array(file: InputFile, array: Numbers, hints: Hints) -> Listing:
    """Return the listing of an array in memory, after deciding whether it is a matrix or edges."""
    read_options = hints.read_options
    if hints.ours and hints.judged:
        raise file.error(f"it holds {array.dtype} in the shape {array.shape}, not m by 2 integers")
    doubts: list[str] = []
    if holds_matrix(file, array, read_options, doubts):
        listing = matrix_listing(file, Cells.of(array, hints.weights), hints)
    else:
        table = array.T if array.shape[0] == 2 != array.shape[1] else array
        ends = endpoint_columns(file, read_options.column, None, table.shape[1])
        pairs = table[:, ends]
        if not ((np.abs(pairs) < 2**53) & (pairs == np.floor(pairs))).all():
            raise file.error(
                "its ends are not whole numbers. For a matrix give "
                f"{option('input_format', 'matrix')}"
            )
        if weights := hints.weights:
            cells = [list(map(str, each.tolist())) for each in table[:_LOOKED_AT, :_MOST_COLUMNS].T]
            column = find_weight_column(weights, None, lambda: cells, ends, table.shape[1])
            if column is not None:
                _add_weights(weights, table[:, column], 0)
        batch = Batch(*(pairs.T.astype(np.int64, order="C") - hints.first_id))
        listing = Listing(
            iter([batch]), named=read_options.two_mode, two_sets=read_options.two_mode
        )
        listing.has_columns = listing.is_edge_list = True
        listing.notes.append(" and ".join(describe_column(None, column) for column in ends))
    listing.warnings += doubts
    return listing


def _add_weights(weights: WeightCollector, values: Numbers, rows_before: int) -> None:
    weights.add_numbers(values, lambda index: f"row {rows_before + index + 1}")


class NpyWriter(Writer):
    """The writer of .npy files."""

    counts_first = True
    holds_weights = ("integer", "real")

    @property
    def _dtype(self) -> np.dtype[np.generic]:
        if self.weighted and not self.whole_weights:
            return np.dtype("<f8")
        most = (self.shape.most_weight or 2**40) if self.weighted else 0
        return np.dtype("<i4" if self.narrow_ids and most < 2**31 else "<i8")

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return (
            _HEADER_BYTES
            + (ids + edges * self.weighted) * (1 + self.mirrored) * self._dtype.itemsize
        )

    def header(self, tally: Tally) -> bytes:
        shape = tally.entries, 2 + self.weighted
        layout = {"descr": self._dtype.str, "fortran_order": False, "shape": shape}
        text = repr(layout).ljust(_HEADER_BYTES - 11) + "\n"
        return b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text.encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        cells = scratch.take("cells", (2 + self.weighted) * len(batch), self._dtype)
        _interleave(batch.src, batch.dst, batch.weight, self.first_id, cells)
        return cells.view(np.uint8)


@kernel
def _interleave(src: Ints, dst: Ints, weight: Floats, first_id: int, cells: Numbers) -> None:
    """Write each edge into `cells` as its two ids, followed by its weight if edges have weights."""
    if len(weight):
        for k in range(len(src)):
            cells[3 * k], cells[3 * k + 1] = src[k] + first_id, dst[k] + first_id
            cells[3 * k + 2] = weight[k]
    else:
        for k in range(len(src)):
            cells[2 * k], cells[2 * k + 1] = src[k] + first_id, dst[k] + first_id


FORMAT = Format(read_array, NpyWriter)
