"""Array types, and buffers that are reused because fresh pages are costly."""

from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from edgerain.core.values.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Words: TypeAlias = NDArray[np.uint64]
Bytes: TypeAlias = NDArray[np.uint8]
Numbers: TypeAlias = NDArray[Any]  # of a type that a file or a caller chooses

# An unsigned 64-bit scalar in a kernel. Numba makes a signed number of any mix with a plain
# integer, so every constant that meets one is wrapped in `word`.
Word: TypeAlias = int
word = cast(Callable[[object], Word], np.uint64)
# Starts a counter as a plain integer. From a literal 0, Numba would compile its callees twice.
integer = cast(Callable[[object], int], np.int64)


def symmetric(matrix: Floats) -> Floats:
    """The matrix with its two halves made equal, if they differ by no more than rounding."""
    if (uneven := np.abs(matrix - matrix.T) > 1e-9 * np.maximum(matrix, matrix.T)).any():
        row, column = np.argwhere(uneven)[0]
        raise InputError(
            f"not symmetric: row {row + 1}, column {column + 1} is {matrix[row, column]:g} "
            f"and row {column + 1}, column {row + 1} is {matrix[column, row]:g}. Make them equal"
        )
    return matrix / 2 + matrix.T / 2


class Scratch:
    """Named buffers for one thread at a time. They grow and are never given back."""

    def __init__(self) -> None:
        self._buffers: dict[str, Numbers] = {}
        self._types: dict[str, DTypeLike] = {}  # as they were given, which is fast to compare

    def take(self, name: str, size: int, dtype: DTypeLike = np.int64) -> Numbers:
        """`size` uninitialised items, valid until `name` is taken again."""
        buffer = self._buffers.get(name)
        if buffer is None or len(buffer) < size or self._types[name] is not dtype:
            buffer = self._buffers[name] = np.empty(size + size // 4, dtype)
            self._types[name] = dtype
        return buffer[:size]

    def grid(self, name: str, rows: int, columns: int, dtype: DTypeLike = np.int64) -> Numbers:
        """As `take`, for a name that always has this shape."""
        if name not in self._buffers:
            self._buffers[name] = np.empty((rows, columns), dtype)
        return self._buffers[name]

    def all_of(self, name: str, size: int) -> Ints:
        """As `take`, but with any further items that are there already."""
        if name not in self._buffers or len(self._buffers[name]) < size:
            self.take(name, size)
        return self._buffers[name]
