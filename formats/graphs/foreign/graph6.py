"""nauty's graph6, digraph6 and sparse6: bits, six to a letter."""

import re

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.batch import Batch
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.text.input_file import InputFile


def read(file: InputFile, hints: Hints) -> Listing:
    lines = re.sub(rb">>\w+<<", b"", b"".join(file.text_blocks())).split()
    if len(lines) != 1:
        raise file.error(f"it has {quantity(len(lines), 'line')}, each a graph. Keep one")
    if not (found := re.fullmatch(rb"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*+)", lines[0])):
        raise file.error("it is not graph6 or sparse6. Drop --input-format")
    kind, size, letters = found.groups()
    vertices = int(_numbers(_bits(size[{1: 0, 4: 1, 8: 2}[len(size)] :])[np.newaxis])[0])
    refuse_size(file, vertices)
    require_memory(200 * len(letters), f"reading {file.name}")
    bits = _bits(letters)
    pairs = vertices**2 if kind == b"&" else vertices * (vertices - 1) // 2
    if kind == b":":
        batch = _sparse(bits, vertices)
    elif len(letters) != -(-pairs // 6):
        raise file.error(f"it is not as long as graph6 is for {quantity(vertices, 'vertex')}")
    elif kind == b"&":
        batch = Batch(*np.divmod(np.flatnonzero(bits[:pairs]), vertices))
    else:  # the upper triangle, a column at a time
        places, starts = np.flatnonzero(bits[:pairs]), np.cumsum(np.arange(vertices))
        column = np.searchsorted(starts, places, "right")
        batch = Batch(places - starts[column - 1], column)
    return Listing(iter([batch]), vertices=vertices, directed=kind == b"&", first_id=0)


def _sparse(bits: Numbers, vertices: int) -> Batch:
    """Each entry may step to the next vertex, and then names a neighbour or a vertex to go to."""
    width = 1 + max((vertices - 1).bit_length(), 1)
    entries = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    steps, named = np.cumsum(entries[:, 0], dtype=np.int64), _numbers(entries[:, 1:])
    jumps = np.maximum.accumulate(np.append(0, named - steps))
    current = steps + jumps[:-1]
    is_edge = (named <= current) & (current < vertices)  # the rest is jumps and padding
    return Batch(named[is_edge], current[is_edge])


def _bits(letters: bytes) -> Numbers:
    return (
        np.unpackbits(np.frombuffer(letters, np.uint8) - np.uint8(63)).reshape(-1, 8)[:, 2:].ravel()
    )


def _numbers(bits: Numbers) -> Ints:
    numbers: Ints = bits @ (1 << np.arange(bits.shape[1])[::-1])
    return numbers
