"""Reading JSON that holds rows of numbers: a matrix, a table of edges, or lists of neighbours."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells, matrix_listing
from edgerain.formats.graphs.foreign.nodelink.edges import as_name
from edgerain.formats.graphs.npy import listing_of_array
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.input_file import InputFile

_MATRIX_KEYS = ("matrix", "adjacency", "adjacency_matrix", "adjacencyMatrix", "adj_matrix", "adj")
_NAME_KEYS = ("names", "labels", "nodes", "vertices", "columns")
_NUMBER_TYPES = {int, float, bool, type(None)}  # null is a missing value
_FEWEST_ROWS = 5  # in fewer rows, edges with weights often pass for neighbours by chance


def are_numbers(cells: Iterable[Json]) -> bool:
    """Return whether all these JSON values are numbers, true, false or null."""
    return set(map(type, cells)) <= _NUMBER_TYPES


def matrix_key(whole: Json) -> str | None:
    """Return the key under which an object has a square matrix, or None.

    The key must mean a matrix. It may be `data` if the rows and the columns have the same labels,
    as pandas writes an adjacency matrix with the orientation "split".
    """
    has_same_labels = "index" in whole and whole["index"] == whole.get("columns")
    for key in (*_MATRIX_KEYS, *["data"] * has_same_labels):
        rows = whole.get(key)
        if rows and isinstance(rows, list) and all(_is_row(row, len(rows)) for row in rows):
            return key
    return None


def read_rows(file: InputFile, rows: Json, hints: Hints) -> Listing:
    """Return the listing of equally long lists of numbers: a matrix, or a table of edges."""
    array = np.array(rows, np.float64)
    if min(array.shape) < 2 and len(rows) > 1:
        raise ValueError
    listing = listing_of_array(file, array, hints)
    is_told = hints.read_options.column or hints.read_options.input_format in (
        "matrix",
        "incidence",
    )
    if not is_told and _could_be_neighbours(array):
        listing.warnings.append(
            "its lists could also be the neighbours of each vertex. If they are, put each under "
            f'its vertex, as in {{"1": [2, 3]}}; if they are edges, give {option("column", "1,2")}'
        )
    return listing


def read_neighbours(file: InputFile, rows: Json, hints: Hints) -> Listing:
    """Return the listing of the lists of neighbours of vertex 0, 1 and so on."""
    sources = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    batch = Batch(sources, np.fromiter(chain.from_iterable(rows), np.int64))
    notes = ["a list of neighbours for each vertex, from vertex 0"]
    return Listing(iter([batch]), vertices=len(rows), first_id=0, notes=notes)


def read_matrix_under_a_key(file: InputFile, whole: Json, hints: Hints) -> Listing:
    """Return the listing of an object that has a square matrix, and may have a list of names."""
    rows = whole[file.reading.decide("matrix_key", str, lambda: matrix_key(whole) or "")]
    key = file.reading.decide("names", str | None, lambda: _key_of_names(whole, len(rows)))
    return _square_listing(file, rows, None if key is None else whole[key], hints)


def read_matrix_of_objects(file: InputFile, whole: Json, hints: Hints) -> Listing:
    """Return the listing of an object that has, for each vertex, a number for every vertex."""
    rows = [[row[name] for name in whole] for row in whole.values()]
    listing = _square_listing(file, rows, list(whole), hints)
    if listing.directed and hints.read_options.directed:
        listing.warnings.append(
            "its arcs are read from the outer keys to the inner ones. pandas writes them the other "
            "way round, unless it is given orient='index'"
        )
    return listing


def _square_listing(file: InputFile, rows: Json, names: list[Json] | None, hints: Hints) -> Listing:
    cells = Cells.of(np.array(rows, np.float64), hints.weights)
    own = names and list(map(as_name, names))
    return matrix_listing(file, cells._replace(row_names=own, column_names=own), hints)


def _is_row(row: Json, width: int) -> bool:
    return isinstance(row, list) and len(row) == width and are_numbers(row)


def _key_of_names(whole: Json, vertices: int) -> str | None:
    """Return the key, such as `names`, that has a different text or number for each vertex."""
    for key in _NAME_KEYS:
        names = whole.get(key)
        are_plain = isinstance(names, list) and set(map(type, names)) <= {str, int}
        if are_plain and len(set(names)) == len(names) == vertices:
            return key
    return None


def _could_be_neighbours(array: Floats) -> bool:
    """Return whether each row lists other rows, none twice, as nearest neighbours are listed."""
    if len(array) < _FEWEST_ROWS or not np.isin(array, np.arange(len(array) + 1)).all():
        return False
    return bool(np.diff(np.sort(array)).all())
