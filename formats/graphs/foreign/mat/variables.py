"""Parsing the matrices in a MAT-file of level 5, which MATLAB writes under the flags -v6 and -v7.

After a header, such a file is a series of elements. Each has a tag with its type and its size, and
may be compressed or hold other elements. SciPy's loader is not used, because one damaged byte can
make it crash the process.
"""

import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.text.input_file import InputFile

DAMAGED = "it is a MAT-file that is damaged or cut short. Fetch it or save it again"
_SAVE_AGAIN = "In MATLAB, load it and save it again with save(NAME, '-v7')"
_HEADER_BYTES = 128
_BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}  # by the last four bytes of the header
_MATRIX, _COMPRESSED = 14, 15  # types of elements
_NUMBER_TYPES = {
    1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8",
}  # fmt: skip
_CELL, _STRUCT, _SPARSE, _DENSE = 1, 2, 5, range(6, 16)  # classes of arrays
_IS_COMPLEX, _IS_LOGICAL = 0x800, 0x200  # flags beside the class
_DEEPEST = 4  # levels of structs and cells that are searched


class _Element(NamedTuple):
    """One element of the file, without its tag."""

    kind: int
    content: memoryview
    order: str  # "<" or ">", as NumPy writes the byte order

    def numbers(self) -> Numbers:
        """Return the content as an array, or raise ValueError if it is not numbers."""
        if self.kind not in _NUMBER_TYPES:
            raise ValueError
        stored = np.frombuffer(self.content, self.order + _NUMBER_TYPES[self.kind])
        return stored.astype(_NUMBER_TYPES[self.kind], copy=False)

    def integers(self) -> Ints:
        """Return the content as an array, or raise ValueError if it is not integers."""
        if (numbers := self.numbers()).dtype.kind == "f":
            raise ValueError
        return numbers.astype(np.int64)


class Matrix(NamedTuple):
    """A matrix of numbers that is not decoded yet. Decoding raises ValueError if it is damaged."""

    shape: tuple[int, int]
    flags: int
    parts: list[_Element]

    @property
    def is_sparse(self) -> bool:
        return self.flags & 0xFF == _SPARSE

    def dense_array(self) -> Numbers:
        """Return the values of a matrix that is not sparse."""
        values = self._values(self.parts).reshape(self.shape, order="F")
        return values != 0 if self.flags & _IS_LOGICAL else values

    def sparse_arrays(self) -> tuple[Ints, Ints, Numbers]:
        """Return the entries' rows, the place at which each column starts, and the values."""
        rows, pointers = (part.integers() for part in self.parts[:2])
        if len(pointers) != self.shape[1] + 1 or not 0 <= (entries := pointers[-1]) <= len(rows):
            raise ValueError
        # MATLAB tags the values of a logical matrix with a wrong type, and they are all true.
        is_logical = self.flags & _IS_LOGICAL
        values = np.ones(entries, np.bool_) if is_logical else self._values(self.parts[2:])
        return rows[:entries], pointers, values[:entries]

    def _values(self, parts: list[_Element]) -> Numbers:
        if self.flags & _IS_COMPLEX:
            real, imaginary = (part.numbers() for part in parts)
            with np.errstate(invalid="ignore"):
                return real + 1j * imaginary
        (only,) = parts
        return only.numbers()


def read_matrices(file: InputFile) -> dict[str, Matrix]:
    """Return each matrix of numbers in the file that has at least two rows and two columns.

    Those in structs and cell arrays are named as in MATLAB, such as `Problem.A` and `layers{2}`.
    """
    if file.head.startswith(b"MATLAB 7.3"):
        raise Unsupported(f"{file.name}: it is a MAT-file of version 7.3 (HDF5). {_SAVE_AGAIN}")
    if (order := _BYTE_ORDERS.get(file.head[_HEADER_BYTES - 4 : _HEADER_BYTES])) is None:
        raise Unsupported(f"{file.name}: it is not a MAT-file of version 5 to 7. {_SAVE_AGAIN}")
    matrices: dict[str, Matrix] = {}
    try:
        for element in _elements(memoryview(file.read_all())[_HEADER_BYTES:], order):
            variable = _decompressed(file, element) if element.kind == _COMPRESSED else element
            matrices.update(_matrices_in(variable, "", _DEEPEST))
    except InputError:  # It is a ValueError too, and must not be caught below.
        raise
    except (ValueError, IndexError, struct.error, zlib.error) as error:
        raise file.error(DAMAGED) from error
    matrices.pop("", None)  # MATLAB keeps its own data about objects in a variable with no name.
    return matrices


def _elements(content: memoryview, order: str) -> Iterator[_Element]:
    """Yield the elements that follow each other in `content`."""
    at = 0
    while at < len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind >> 16:  # A small element has its size beside its type, and takes 8 bytes in all.
            kind, size, start, at = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        else:  # All but compressed elements are padded to a multiple of 8 bytes.
            start, at = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if start + size > min(at, len(content)):
            raise ValueError
        yield _Element(kind, content[start : start + size], order)


def _decompressed(file: InputFile, element: _Element) -> _Element:
    """Return the element inside a compressed one, if it fits in memory."""
    tag = zlib.decompressobj().decompress(element.content[: 2**16], 8)
    kind, size = struct.unpack(f"{element.order}II", tag)
    require_memory(2 * size, f"a variable in {file.name}")
    # Asking for more than the size makes zlib reach its checksum.
    content = zlib.decompressobj().decompress(element.content, 8 + size + 8)
    if len(content) != 8 + size:
        raise ValueError
    return _Element(kind, memoryview(content)[8:], element.order)


def _matrices_in(array: _Element, name: str, depth: int) -> Iterator[tuple[str, Matrix]]:
    """Yield an array with its name if it is a matrix, or else the matrices that it holds.

    `name` is empty for a variable, which has its own. At most `depth` further levels are searched.
    """
    if array.kind != _MATRIX:
        raise ValueError
    parts = _elements(array.content, array.order)
    heading = list(islice(parts, 3))  # its flags, its shape and its name; nothing if it is empty
    flags = int(heading[0].integers()[0]) if heading else 0
    if (kind := flags & 0xFF) not in (_CELL, _STRUCT, _SPARSE, *_DENSE):
        return
    shape, name = heading[1].integers().tolist(), name or _text(heading[2].content)
    if kind in (_CELL, _STRUCT):
        members = _cells(parts) if kind == _CELL else _fields(parts, shape)
        for suffix, member in members if depth and name else ():
            yield from _matrices_in(member, name + suffix, depth - 1)
    elif len(shape) == 2 and min(shape) > 1:
        yield name, Matrix((shape[0], shape[1]), flags, list(islice(parts, 4)))


def _cells(parts: Iterator[_Element]) -> Iterator[tuple[str, _Element]]:
    """Yield each item of a cell array, with the text that indexes it in MATLAB."""
    return ((f"{{{number}}}", cell) for number, cell in enumerate(parts, 1))


def _fields(parts: Iterator[_Element], shape: list[int]) -> Iterator[tuple[str, _Element]]:
    """Yield each field of each struct in an array, with the text that selects it in MATLAB."""
    width, packed = islice(parts, 2)
    step = int(width.integers()[0]) or 1
    names = [_text(packed.content[at : at + step]) for at in range(0, len(packed.content), step)]
    for place, field in enumerate(parts if names else ()):
        index = "" if shape == [1, 1] else f"({place // len(names) + 1})"
        yield f"{index}.{names[place % len(names)]}", field


def _text(content: memoryview) -> str:
    return bytes(content).partition(b"\0")[0].decode(errors="replace")
