"""Opening the binary inputs: NumPy arrays and Parquet tables."""

import contextlib
import math
import warnings
from collections.abc import Iterator
from tokenize import TokenError
from typing import IO, TYPE_CHECKING, cast

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Numbers
from edgerain.core.values.errors import InputError
from edgerain.formats.storage.inputs import open_parquet_file
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.streams import BLOCK_BYTES

if TYPE_CHECKING:
    import pyarrow.parquet


def is_npy(file: InputFile) -> bool:
    return file.head.startswith(b"\x93NUMPY")


def is_parquet(file: InputFile) -> bool:
    return file.head.startswith(b"PAR1") and file.head[4:5] == b"\x15"


def read_npy_header(
    file: InputFile, kinds: str = "iuf"
) -> tuple[tuple[int, ...], bool, np.dtype[np.generic]]:
    """Read a .npy header, and return the array's shape, whether it is in Fortran order, and dtype.

    `kinds` lists the allowed values of `dtype.kind`. Nothing is unpickled.
    """
    npy, stream = np.lib.format, cast(IO[bytes], file)
    try:
        with warnings.catch_warnings(action="ignore"):
            first_version = npy.read_magic(stream) == (1, 0)
            read = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
            shape, fortran_order, dtype = read(stream)
    except InputError:  # it is a ValueError too, and must pass unchanged
        raise
    except (ValueError, SyntaxError, TypeError, TokenError) as error:
        raise file.error("its .npy header is damaged. Save the array again") from error
    if dtype.kind not in kinds or not dtype.itemsize or min(shape, default=0) < 0:
        raise file.error(f"it holds {dtype}, not numbers. Save it with .astype(float)")
    return shape, fortran_order, dtype


def read_npy(file: InputFile, kinds: str = "iuf") -> Numbers:
    """Read a whole .npy file whose `dtype.kind` is one of `kinds`."""
    return read_npy_body(file, *read_npy_header(file, kinds))


def read_npy_body(
    file: InputFile, shape: tuple[int, ...], fortran_order: bool, dtype: np.dtype[np.generic]
) -> Numbers:
    """Read the array that follows a .npy header, given what `read_npy_header` returned."""
    require_memory(math.prod(shape) * dtype.itemsize, f"the array in {file.name}")
    array = np.empty(math.prod(shape), dtype)
    content = array.view(np.uint8)
    for first in range(0, len(content), BLOCK_BYTES):
        space = content[first : first + BLOCK_BYTES]
        block = file.read(len(space))
        if len(block) < len(space):
            raise file.error(f"it is cut short: the header promises the shape {shape}")
        space[:] = np.frombuffer(block, np.uint8)
    return array.reshape(shape, order="F" if fortran_order else "C")


@contextlib.contextmanager
def parquet_errors(file: InputFile) -> Iterator[None]:
    """Turn any failure to decode Parquet within the block into an InputError."""
    import pyarrow

    try:
        yield
    except (pyarrow.ArrowException, UnicodeError, KeyError) as error:
        cause = " ".join(str(error).split())
        raise file.error(f"it cannot be read as Parquet ({cause})") from error


@contextlib.contextmanager
def open_parquet(file: InputFile) -> Iterator["pyarrow.parquet.ParquetFile"]:
    """Read a whole Parquet input into memory, and yield a `ParquetFile` for use in the block."""
    import pyarrow.parquet

    with parquet_errors(file):
        table = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(file.read_all()))
        require_memory(16 * table.metadata.num_rows, f"the table in {file.name}")
        yield table


def stream_parquet(file: InputFile) -> "pyarrow.parquet.ParquetFile":
    """Open a Parquet input that is to be read in batches, within `parquet_errors`.

    A regular file is read where it is stored. A pipe or a compressed file is first read into
    memory, because Parquet's reader must seek.
    """
    import pyarrow.parquet

    if file.own_path:
        return open_parquet_file(file.own_path)
    return pyarrow.parquet.ParquetFile(pyarrow.BufferReader(file.read_all()), pre_buffer=False)


def is_number_type(arrow_type: "pyarrow.DataType") -> bool:
    from pyarrow import types

    return any(test(arrow_type) for test in (types.is_integer, types.is_floating, types.is_decimal))
