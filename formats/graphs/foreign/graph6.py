"""Reading nauty's graph6, digraph6 and sparse6, which pack six bits into each character."""

import re

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.text.input_file import InputFile


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a file that holds one graph in graph6, digraph6 or sparse6."""
    lines = re.sub(rb">>\w+<<", b"", b"".join(file.text_blocks())).split()
    if len(lines) != 1:
        raise file.error(f"it has {quantity(len(lines), 'line')}, each a graph. Keep one")
    if not (found := re.fullmatch(rb"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*+)", lines[0])):
        raise file.error(f"it is not graph6 or sparse6. Drop {option('input_format')}")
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
    else:  # The bits are the upper triangle, column by column.
        places, starts = np.flatnonzero(bits[:pairs]), np.cumsum(np.arange(vertices))
        column = np.searchsorted(starts, places, "right")
        batch = Batch(places - starts[column - 1], column)
    return Listing(iter([batch]), vertices=vertices, directed=kind == b"&", first_id=0)


def _sparse(bits: Numbers, vertices: int) -> Batch:
    """Decode the edges of sparse6 from its bits.

    Each item is a bit that may advance the current vertex, and then a number. The number is a
    neighbour of the current vertex or, if it is larger, the vertex to jump to.
    """
    width = 1 + max((vertices - 1).bit_length(), 1)
    entries = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    steps, named = np.cumsum(entries[:, 0], dtype=np.int64), _numbers(entries[:, 1:])
    jumps = np.maximum.accumulate(np.append(0, named - steps))
    current = steps + jumps[:-1]
    is_edge = (named <= current) & (current < vertices)  # The other items are jumps and padding.
    return Batch(named[is_edge], current[is_edge])


def _bits(letters: bytes) -> Numbers:
    """Return the six bits of each character, with the highest first."""
    return (
        np.unpackbits(np.frombuffer(letters, np.uint8) - np.uint8(63)).reshape(-1, 8)[:, 2:].ravel()
    )


def _numbers(bits: Numbers) -> Ints:
    """Return the number that each row of bits spells, with the highest bit first."""
    numbers: Ints = bits @ (1 << np.arange(bits.shape[1])[::-1])
    return numbers
