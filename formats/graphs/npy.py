"""NumPy's .npy: an m-by-2 array of ids that can be mapped into memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.formats.graphs.common.writer import Writer

_HEADER_BYTES = 128


class NpyWriter(Writer):
    counts_first = True

    @property
    def _dtype(self) -> np.dtype[Any]:
        return np.dtype("<i4" if self.narrow_ids else "<i8")

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return _HEADER_BYTES + ids * (1 + self.mirrored) * self._dtype.itemsize

    def header(self, tally: Tally) -> bytes:
        layout = {"descr": self._dtype.str, "fortran_order": False, "shape": (tally.entries, 2)}
        text = repr(layout).ljust(_HEADER_BYTES - 11) + "\n"
        return b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text.encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        pairs = scratch.take("pairs", 2 * len(batch), self._dtype)
        _interleave(batch.src, batch.dst, self.first_id, pairs)
        return pairs.view(np.uint8)


@kernel
def _interleave(src: Ints, dst: Ints, first_id: int, pairs: NDArray[Any]) -> None:
    for k in range(len(src)):
        pairs[2 * k], pairs[2 * k + 1] = src[k] + first_id, dst[k] + first_id
