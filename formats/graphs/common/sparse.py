"""Checking and listing the arrays of a sparse matrix, as SciPy and MATLAB store them."""

from collections.abc import Callable

import numpy as np

from edgerain.core.values.arrays import Ints, Numbers
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, matrix_listing
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.input_file import InputFile


def expand_pointers(pointers: Ints, entries: int) -> Ints:
    """Return the row of each entry of a CSR matrix, or the column of each in a CSC matrix.

    `pointers` has the place at which each row starts, and then the end of the last. Raises
    ValueError unless they span exactly `entries` entries.
    """
    lengths = np.diff(pointers)
    if lengths.sum() != entries or lengths.max(initial=0) > entries:
        raise ValueError
    return np.repeat(np.arange(len(lengths)), lengths)


def sparse_listing(file: InputFile, cells: Cells, values: Numbers, hints: Hints) -> Listing:
    """Return the graph of a sparse matrix, in which each stored cell is an edge even if it is 0.

    Raises ValueError if the cells' rows and columns do not pair up, or lie outside the shape.
    """
    if cells.rows.ndim != 1 or cells.rows.shape != cells.columns.shape:
        raise ValueError
    for ids, size in zip((cells.rows, cells.columns), cells.shape, strict=True):
        if len(ids) and not 0 <= ids.min() <= ids.max() < size:
            raise ValueError
    if hints.weights and values.shape == cells.rows.shape:
        add_real_weights(hints.weights, values, cells.describe)
    elif hints.weights:
        hints.weights.give_up(file.error("its values do not match its cells. Save it again"))
    listing = matrix_listing(file, cells, hints)
    listing.zero_weights = values.size - int(np.count_nonzero(values))
    return listing


def add_real_weights(
    weights: WeightCollector, values: Numbers, place: Callable[[int], str]
) -> None:
    """Add edge weights unless they are complex. `place` words where a value is, from its index."""
    if values.dtype.kind == "c":
        problem = "its values are complex, and a weight is real. Save their absolute values"
        weights.give_up(weights.file.error(problem))
    weights.add_numbers(values, place)
