"""Reading NumPy's .npz: a sparse matrix from SciPy or the GNN benchmarks, or an array of edges.

SciPy's loader is not used, because SciPy is large and does not check what the arrays hold.
"""

import zipfile
from collections.abc import Callable

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, matrix_listing
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.npy import read_array
from edgerain.formats.tables.binary import read_npy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_PREFIXES = ("", "adj_", "adj_matrix.", "adj.")
_EDGE_ARRAYS = ("edge_index", "edges", "edge_list", "edgelist")
_WHOLE_GRAPHS = (*_EDGE_ARRAYS, "adj", "adjacency", "A", "matrix")
_WEIGHT_ARRAYS = ("edge_weight", "edge_weights", "weight", "weights")


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the graph in an .npz archive."""
    if file.arrays is None:  # An archive of one array has been unpacked already.
        return read_array(file, hints)
    arrays = _Arrays(file, file.arrays)
    if (prefix := next((p for p in _PREFIXES if f"{p}shape" in arrays.names), None)) is not None:
        try:
            return _sparse(file, arrays, prefix, hints)
        except InputError:  # It is a ValueError too, and must not be caught below.
            raise
        except (ValueError, IndexError) as error:
            raise file.error("its arrays do not make a sparse matrix. Save it again") from error
    if name := next((name for name in _WHOLE_GRAPHS if name in arrays.names), None):
        listing = _whole_graph(arrays, name, hints)
        listing.notes.append(f"the array {name!r}")
        return listing
    raise file.error(
        f"none of its arrays ({', '.join(arrays.names[:9])[:200]}) is a graph by its name. "
        "Save the edges as edge_index, or alone"
    )


class _Arrays:
    """The arrays of an .npz archive, each of which is read when it is asked for."""

    def __init__(self, file: InputFile, archive: zipfile.ZipFile) -> None:
        self._file, self._archive = file, archive
        self.names = [name.removesuffix(".npy") for name in archive.namelist()]

    def open(self, name: str) -> InputFile:
        if f"{name}.npy" not in self._archive.namelist():
            raise self._file.error(f"it lacks the array {name!r}. Save it again")
        return InputFile(
            f"{self._file.name} ({name})", self._archive.open(f"{name}.npy"), ReadOptions()
        )

    def values(self, name: str) -> Numbers:
        return read_npy(self.open(name), "biufc")

    def ids(self, name: str) -> Ints:
        return read_npy(self.open(name), "iu").astype(np.int64)


def _whole_graph(arrays: _Arrays, name: str, hints: Hints) -> Listing:
    """List the graph in one array. An array of edges may have its weights in another array."""
    weights, other = hints.weights, None
    if weights and name in _EDGE_ARRAYS:
        wanted = _WEIGHT_ARRAYS if weights.chosen is None else (weights.chosen,)
        other = next((each for each in wanted if each in arrays.names), None)
    if weights is None or other is None:
        return read_array(arrays.open(name), hints)
    listing = read_array(arrays.open(name), hints._replace(weights=None))
    weights.source, weights.has_choice = f"the array {other!r}", True
    try:
        values = arrays.values(other)
    except InputError as error:
        weights.give_up(error)
    else:
        _add_weights(weights, values.ravel(), lambda index: f"place {index + 1} of {other!r}")
    return listing


def _add_weights(weights: WeightCollector, values: Numbers, place: Callable[[int], str]) -> None:
    if values.dtype.kind == "c":
        problem = "its values are complex, and a weight is real. Save their absolute values"
        weights.give_up(weights.file.error(problem))
    weights.add_numbers(values, place)


def _sparse(file: InputFile, arrays: _Arrays, prefix: str, hints: Hints) -> Listing:
    """Return the listing of a sparse matrix in the CSR, CSC, COO, BSR or DIA layout.

    The names of its arrays start with `prefix`. Raises ValueError or IndexError if they do not fit
    together.
    """
    height, width = arrays.ids(f"{prefix}shape").tolist()
    for size in (height, width):
        refuse_size(file, size)
    layout = "csr"
    if "format" in arrays.names:
        word = read_npy(arrays.open("format"), "SU").item()
        layout = word.decode("latin-1") if isinstance(word, bytes) else word
    values, zero_weights = arrays.values(f"{prefix}data"), 0
    require_memory(64 * values.size, f"the matrix in {file.name}")
    if layout == "dia":
        diagonal, columns = np.nonzero(values)
        rows = columns - arrays.ids("offsets")[diagonal]
        inside = (rows >= 0) & (rows < height) & (columns < width)
        rows, columns = rows[inside], columns[inside]
        if hints.weights:
            values = values[diagonal[inside], columns]
    elif "coords" in arrays.names:
        rows, columns = arrays.ids("coords")
    elif f"{prefix}row" in arrays.names:
        rows, columns = arrays.ids(f"{prefix}row"), arrays.ids(f"{prefix}col")
    else:
        columns, lengths = arrays.ids(f"{prefix}indices"), np.diff(arrays.ids(f"{prefix}indptr"))
        if lengths.sum() != len(columns) or lengths.max(initial=0) > len(columns):
            raise ValueError
        rows = np.repeat(np.arange(len(lengths)), lengths)
    if layout == "bsr":
        block, row, column = np.nonzero(values)
        rows, columns = (
            rows[block] * values.shape[1] + row,
            columns[block] * values.shape[2] + column,
        )
        if hints.weights:
            values = values[block, row, column]
    elif layout != "dia":
        zero_weights = values.size - int(np.count_nonzero(values))
    rows, columns = (columns, rows) if layout == "csc" else (rows, columns)
    if rows.ndim != 1 or rows.shape != columns.shape:
        raise ValueError
    for ids, size in (rows, height), (columns, width):
        if len(ids) and not 0 <= ids.min() <= ids.max() < size:
            raise ValueError
    cells = Cells(rows, columns, (height, width))
    if hints.weights and values.shape == rows.shape:
        _add_weights(hints.weights, values, cells.describe)
    elif hints.weights:
        hints.weights.give_up(file.error("its values do not match its cells. Save it again"))
    listing = matrix_listing(file, cells, hints)
    listing.zero_weights = zero_weights
    return listing
