"""Deciding whether an array of numbers is a matrix, or a list of edges with further columns."""

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.mentions import option
from edgerain.formats.text.read_options import ReadOptions

_MOST_COLUMNS = 4  # the most that a list of edges has: two ends, a weight and a time


def holds_matrix(array: Numbers, read_options: ReadOptions) -> tuple[bool, str]:
    """Return whether an array is a matrix and not a list of edges, and a warning if in doubt."""
    if read_options.column or read_options.input_format in ("matrix", "incidence"):
        return not read_options.column, ""
    height, width = array.shape
    if array.dtype == np.bool_ or (min(height, width) > 2 and np.isin(array, (0, 1)).all()):
        return True, ""
    if 2 in array.shape:
        return False, ""
    if is_sparse(array) or (height == width and (width > _MOST_COLUMNS or looks_adjacent(array))):
        return True, ""
    if width > _MOST_COLUMNS:
        return (
            True,
            f"it is read as a matrix. If its rows are edges, give {option('column', '1,2')}",
        )
    doubt = (
        f"it is read as a list of edges. If it is a matrix, give {option('input_format', 'matrix')}"
    )
    return False, doubt if height == width else ""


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
