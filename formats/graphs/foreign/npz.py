"""Reading NumPy's .npz: a sparse matrix from SciPy or the GNN benchmarks, or an array of edges.

SciPy's loader is not used, because SciPy is large and does not check what the arrays hold.
"""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.graphs.common.sparse import add_real_weights, expand_pointers, sparse_listing
from edgerain.formats.graphs.npy import read_array
from edgerain.formats.tables.binary import read_npy
from edgerain.formats.text.input_file import InputFile

_PREFIXES = ("", "adj_", "adj_matrix.", "adj.")
_EDGE_ARRAYS = ("edge_index", "edges", "edge_list", "edgelist")
_WHOLE_GRAPHS = (*_EDGE_ARRAYS, "adj", "adjacency", "A", "matrix")
_WEIGHT_ARRAYS = ("edge_weight", "edge_weights", "weight", "weights")


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the graph in an .npz archive."""
    if file.archive is None:  # An archive of one array has been unpacked already.
        return read_array(file, hints)
    arrays = _Arrays(file, file.archive.namelist())
    name = file.reading.decide("array", str, lambda: _main_array(file, arrays.names))
    if not name.endswith("shape"):
        listing = _whole_graph(file, arrays, name, hints)
        listing.notes.append(f"the array {name!r}")
        return listing
    try:
        return _sparse(file, arrays, name.removesuffix("shape"), hints)
    except InputError:  # It is a ValueError too, and must not be caught below.
        raise
    except (ValueError, IndexError, TypeError) as error:
        raise file.error("its arrays do not make a sparse matrix. Save it again") from error


def _main_array(file: InputFile, names: list[str]) -> str:
    """Return the array that has the shape of a sparse matrix, or else one that is a whole graph."""
    known = (*(f"{prefix}shape" for prefix in _PREFIXES), *_WHOLE_GRAPHS)
    if name := next((name for name in known if name in names), None):
        return name
    raise file.error(
        f"none of its arrays ({', '.join(names[:9])[:200]}) is a graph by its name. "
        "Save the edges as edge_index, or alone"
    )


class _Arrays:
    """The arrays of an .npz archive, each of which is read when it is asked for."""

    def __init__(self, file: InputFile, members: list[str]) -> None:
        self._file, self._members = file, members
        self.names = [name.removesuffix(".npy") for name in members]

    def open(self, name: str) -> InputFile:
        if f"{name}.npy" not in self._members:
            raise self._file.error(f"it lacks the array {name!r}. Save it again")
        return self._file.member(f"{name}.npy", name)

    def values(self, name: str) -> Numbers:
        return read_npy(self.open(name), "biufc")

    def ids(self, name: str) -> Ints:
        return read_npy(self.open(name), "iu").astype(np.int64)


def _whole_graph(file: InputFile, arrays: _Arrays, name: str, hints: Hints) -> Listing:
    """List the graph in one array. An array of edges may have its weights in another array."""
    weights, other = hints.weights, None
    if weights and name in _EDGE_ARRAYS:
        wanted = _WEIGHT_ARRAYS if weights.chosen is None else (weights.chosen,)
        other = found = next((each for each in wanted if each in arrays.names), None)
        if hints.read_options.strengths:  # Only then do the weights decide what is drawn.
            other = file.reading.decide("weight_array", str | None, lambda: found)
    if weights is None or other is None:
        return read_array(arrays.open(name), hints)
    listing = read_array(arrays.open(name), hints._replace(weights=None))
    weights.source, weights.has_choice = f"the array {other!r}", True
    try:
        values = arrays.values(other)
    except InputError as error:
        weights.give_up(error)
    else:
        add_real_weights(weights, values.ravel(), lambda index: f"place {index + 1} of {other!r}")
    return listing


def _sparse(file: InputFile, arrays: _Arrays, prefix: str, hints: Hints) -> Listing:
    """Return the listing of a sparse matrix in the CSR, CSC, COO, BSR or DIA layout.

    The names of its arrays start with `prefix`. Raises ValueError, IndexError or TypeError if they
    do not fit together.
    """
    if (shape := arrays.ids(f"{prefix}shape")).shape != (2,):
        raise file.error(
            f"its array '{prefix}shape' must be two numbers, those of the rows and the columns. "
            "Save it again"
        )
    height, width = shape.tolist()
    for size in (height, width):
        refuse_size(file, size)
    layout = "csr"
    if "format" in arrays.names:
        word = read_npy(arrays.open("format"), "SU").item()
        layout = word.decode("latin-1") if isinstance(word, bytes) else word
    values = arrays.values(f"{prefix}data")
    require_memory(64 * values.size, f"the matrix in {file.name}")
    if layout == "dia":
        diagonal, columns = np.nonzero(values)
        rows = columns - arrays.ids("offsets")[diagonal]
        inside = (rows >= 0) & (rows < height) & (columns < width)
        rows, columns = rows[inside], columns[inside]
        values = values[diagonal[inside], columns]
    else:
        rows, columns = _positions(arrays, prefix)
    if layout == "bsr":
        block, row, column = np.nonzero(values)
        rows, columns = (
            rows[block] * values.shape[1] + row,
            columns[block] * values.shape[2] + column,
        )
        values = values[block, row, column]
    rows, columns = (columns, rows) if layout == "csc" else (rows, columns)
    return sparse_listing(file, Cells(rows, columns, (height, width)), values, hints)


def _positions(arrays: _Arrays, prefix: str) -> tuple[Ints, Ints]:
    """Return the row and the column of each stored value, or for CSC its column and its row."""
    if "coords" in arrays.names:
        rows, columns = arrays.ids("coords")
        return rows, columns
    if f"{prefix}row" in arrays.names:
        return arrays.ids(f"{prefix}row"), arrays.ids(f"{prefix}col")
    columns = arrays.ids(f"{prefix}indices")
    return expand_pointers(arrays.ids(f"{prefix}indptr"), len(columns)), columns
