"""Deciding whether an array of numbers is a matrix, or a list of edges with further columns."""

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition.preview import Recognised
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_MOST_COLUMNS = 4  # the most that a list of edges has: two ends, a weight and a time
_IF_EDGES = f"If its rows are edges, give {option('column', '1,2')}"
_MATRIX, _EDGES = Recognised("matrix"), Recognised("")


def holds_matrix(file: InputFile, array: Numbers, said: ReadOptions, warnings: list[str]) -> bool:
    """Return whether an array is a matrix and not a list of edges, and record that.

    `said` has the user's options. Any doubt is added to `warnings`.
    """

    def guess() -> bool:
        if said.column or said.input_format in ("matrix", "incidence"):
            return not said.column
        found = first_match(_RULES, array, said.version) or _EDGES
        warnings.extend(filter(None, [found.doubt]))
        return bool(found.format)

    return file.reading.decide("is_matrix", bool, guess)


def _truth_values(array: Numbers) -> Recognised | None:
    """Find truth values, or only 0 and 1 in over two rows and columns."""
    are_bits = min(array.shape) > 2 and np.isin(array, (0, 1)).all()
    return _MATRIX if array.dtype == np.bool_ or are_bits else None


def _two_rows_or_columns(array: Numbers) -> Recognised | None:
    """Take two rows or two columns for the ends of edges."""
    return _EDGES if 2 in array.shape else None


def _sparse_or_square(array: Numbers) -> Recognised | None:
    """Find many zeros, or a square that is too wide for edges or looks like an adjacency matrix."""
    height, width = array.shape
    is_square = height == width and (width > _MOST_COLUMNS or looks_adjacent(array))
    return _MATRIX if is_square or is_sparse(array) else None


def _wide_rows(array: Numbers) -> Recognised | None:
    """Take rows that are too wide for edges for a matrix, with a warning."""
    is_so = array.shape[1] > _MOST_COLUMNS
    return Recognised("matrix", f"it is read as a matrix. {_IF_EDGES}") if is_so else None


def _small_square(array: Numbers) -> Recognised | None:
    """Warn of three or four edges that form a square."""
    advice = f"If it is a matrix, give {option('input_format', 'matrix')}"
    is_so = array.shape[0] == array.shape[1]
    return Recognised("", f"it is read as a list of edges. {advice}") if is_so else None


_RULES = _truth_values, _two_rows_or_columns, _sparse_or_square, _wide_rows, _small_square


def is_sparse(array: Numbers) -> bool:
    """Return whether an array has too many zeros to be a list of edges, or only zeros and ones.

    Read as edges, a third or more of the rows of such an array would be loops at vertex 0.
    """
    filled = np.nan_to_num(array) != 0
    is_empty = 3 * np.count_nonzero(~filled[:, :2].any(axis=1)) >= len(array)
    return bool((is_empty and filled.mean() <= 0.6) or np.isin(array, (0, 1)).all())


def looks_adjacent(square: Numbers) -> bool:
    """Return whether a square array is symmetric, has an empty diagonal, or is sparse."""
    is_symmetric = np.array_equal(square, square.T, equal_nan=square.dtype.kind == "f")
    return is_symmetric or not square.diagonal().any() or is_sparse(square)
