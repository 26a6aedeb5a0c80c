"""Helpers for Arrow arrays, which hold many names without a Python object for each.

PyArrow is imported only when a function needs it.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from edgerain.core.values.arrays import Bytes, Ints, Numbers

if TYPE_CHECKING:
    import pyarrow

ArrowArray: TypeAlias = "pyarrow.Array"


def arrow_strings(offsets: Ints, content: Bytes, type_name: str) -> ArrowArray:
    """Return an Arrow array, with no copy, whose item k is `content[offsets[k]:offsets[k + 1]]`.

    `type_name` is "large_string" or "large_binary".
    """
    import pyarrow

    buffers = [None, pyarrow.py_buffer(offsets), pyarrow.py_buffer(content)]
    return pyarrow.Array.from_buffers(getattr(pyarrow, type_name)(), len(offsets) - 1, buffers)


def as_arrow(numbers: Numbers) -> ArrowArray:
    """Return a NumPy array as an Arrow array.

    `pyarrow.array` is avoided because it would import pandas if that is installed.
    """
    import pyarrow

    buffers = [None, pyarrow.py_buffer(np.ascontiguousarray(numbers))]
    return pyarrow.Array.from_buffers(
        pyarrow.from_numpy_dtype(numbers.dtype), len(numbers), buffers
    )


def as_numpy(array: ArrowArray, dtype: DTypeLike) -> Numbers:
    """Return a NumPy view of an Arrow array that has this `dtype` and no nulls.

    `to_numpy` is avoided because it would import pandas if that is installed.
    """
    if not len(array):
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]


def as_bytes(names: ArrowArray) -> ArrowArray:
    """Return an Arrow array of names of any type, such as integers, as the bytes of their text."""
    return (
        names if names.type == "large_binary" else names.cast("large_string").cast("large_binary")
    )


def arrow_names(names: Iterable[str]) -> ArrowArray:
    """Return strings as an Arrow array of UTF-8 bytes. A lone surrogate becomes an escape."""
    encoded = [name.encode(errors="backslashreplace") for name in names]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    return arrow_strings(offsets, np.frombuffer(b"".join(encoded), np.uint8), "large_binary")
