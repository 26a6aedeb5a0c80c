"""Arrow arrays, which hold names with no Python object for each. Arrow is imported at need."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from edgerain.core.values.arrays import Bytes, Ints, Numbers

if TYPE_CHECKING:
    import pyarrow

ArrowArray: TypeAlias = "pyarrow.Array"


def arrow_strings(offsets: Ints, content: Bytes, type_name: str) -> ArrowArray:
    import pyarrow

    buffers = [None, pyarrow.py_buffer(offsets), pyarrow.py_buffer(content)]
    return pyarrow.Array.from_buffers(getattr(pyarrow, type_name)(), len(offsets) - 1, buffers)


def as_arrow(numbers: Numbers) -> ArrowArray:
    """`pyarrow.array` would import pandas if it is there."""
    import pyarrow

    buffers = [None, pyarrow.py_buffer(np.ascontiguousarray(numbers))]
    return pyarrow.Array.from_buffers(
        pyarrow.from_numpy_dtype(numbers.dtype), len(numbers), buffers
    )


def as_numpy(array: ArrowArray, dtype: DTypeLike) -> Numbers:
    """A view of an Arrow array with no nulls. `to_numpy` would import pandas if it is there."""
    if not len(array):
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]


def as_bytes(names: ArrowArray) -> ArrowArray:
    """Names of any type, spelt out."""
    return (
        names if names.type == "large_binary" else names.cast("large_string").cast("large_binary")
    )


def arrow_names(names: Iterable[str]) -> ArrowArray:
    """As bytes, for which a lone surrogate is spelt as an escape."""
    encoded = [name.encode(errors="backslashreplace") for name in names]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    return arrow_strings(offsets, np.frombuffer(b"".join(encoded), np.uint8), "large_binary")
