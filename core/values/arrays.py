"""The types of our arrays, and buffers that are reused because fresh memory is slow to touch."""

from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from edgerain.core.values.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Words: TypeAlias = NDArray[np.uint64]
Bytes: TypeAlias = NDArray[np.uint8]
Numbers: TypeAlias = NDArray[Any]  # an array whose element type a file or a caller chooses

# A word is an unsigned 64-bit integer in a kernel. Numba gives a signed result when a word is
# combined with a plain integer, so every constant that is combined with one is wrapped in `word`.
Word: TypeAlias = int
word = cast(Callable[[object], Word], np.uint64)
# `integer` casts to a signed 64-bit integer. A counter starts as `integer(0)`, because with a
# literal 0 Numba would compile each function that receives the counter twice.
integer = cast(Callable[[object], int], np.int64)


def symmetric(matrix: Floats) -> Floats:
    """Return the mean of a nearly symmetric matrix and its transpose.

    Raises:
        InputError: An element and its mirror image differ by more than rounding explains.
    """
    if (uneven := np.abs(matrix - matrix.T) > 1e-9 * np.maximum(matrix, matrix.T)).any():
        row, column = np.argwhere(uneven)[0]
        raise InputError(
            f"not symmetric: row {row + 1}, column {column + 1} is {matrix[row, column]:g} "
            f"and row {column + 1}, column {row + 1} is {matrix[column, row]:g}. Make them equal"
        )
    return matrix / 2 + matrix.T / 2


class Scratch:
    """A set of named, reusable buffers, for use by one thread at a time.

    A buffer grows when more is asked of it, and never shrinks.
    """

    def __init__(self) -> None:
        self._buffers: dict[str, Numbers] = {}
        # Each buffer's type is kept as the caller gave it, since that is fast to compare.
        self._types: dict[str, DTypeLike] = {}

    def take(self, name: str, size: int, dtype: DTypeLike = np.int64) -> Numbers:
        """Return `size` uninitialised items of the buffer `name`, which the next call reuses."""
        buffer = self._buffers.get(name)
        if buffer is None or len(buffer) < size or self._types[name] is not dtype:
            buffer = self._buffers[name] = np.empty(size + size // 4, dtype)
            self._types[name] = dtype
        return buffer[:size]

    def grid(self, name: str, rows: int, columns: int, dtype: DTypeLike = np.int64) -> Numbers:
        """Return a reusable two-dimensional array. One name must always have the same shape."""
        if name not in self._buffers:
            self._buffers[name] = np.empty((rows, columns), dtype)
        return self._buffers[name]

    def all_of(self, name: str, size: int) -> Ints:
        """Return the whole of the named integer buffer, which has at least `size` items.

        A buffer that is too short is replaced, and its contents are not copied.
        """
        if name not in self._buffers or len(self._buffers[name]) < size:
            self.take(name, size)
        return self._buffers[name]
