"""Reading arrays of integers from binary formats whose header gives their length."""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints
from edgerain.formats.text.input_file import InputFile

AT_ONCE = 2**18
_WORD = np.dtype("<i8")


def read_integers(file: InputFile, count: int, dtype: np.dtype[np.generic] = _WORD) -> Ints:
    """Read `count` integers of this type as int64, or raise InputError if the file ends first."""
    require_memory(24 * count, f"what the header of {file.name} announces")
    data = file.read(count * dtype.itemsize)
    if len(data) < count * dtype.itemsize:
        raise file.error("it is cut short")
    return np.frombuffer(data, dtype).astype(np.int64)


def expect_end(file: InputFile) -> None:
    """Raise InputError if the file has any bytes left."""
    if file.read(1):
        raise file.error("it goes on past the end that its header gives")
