"""Array types, and buffers that are reused because fresh pages are costly."""

import zlib
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Words: TypeAlias = NDArray[np.uint64]
Bytes: TypeAlias = NDArray[np.uint8]

# An unsigned 64-bit scalar in a kernel. Numba makes a signed number of any mix with a plain
# integer, so every constant that meets one is wrapped in `word`.
Word: TypeAlias = Any
word: Any = np.uint64
# Starts a counter as a plain integer. From a literal 0, Numba would compile its callees twice.
integer: Any = np.int64


def fingerprint(*arrays: NDArray[Any]) -> str:
    """A check against accidents, not against forgery."""
    state = 0
    for array in arrays:
        state = zlib.crc32(array.data, state)
    return f"{state:08x}"


class Scratch:
    """Named buffers for one thread at a time. They grow and are never given back."""

    def __init__(self) -> None:
        self._buffers: dict[str, NDArray[Any]] = {}

    def take(self, name: str, size: int, dtype: DTypeLike = np.int64) -> NDArray[Any]:
        """`size` uninitialised items, valid until `name` is taken again."""
        buffer = self._buffers.get(name)
        if buffer is None or len(buffer) < size or buffer.dtype != dtype:
            buffer = self._buffers[name] = np.empty(size + size // 4, dtype)
        return buffer[:size]

    def held(self, name: str) -> int:
        return len(self._buffers.get(name, ()))
