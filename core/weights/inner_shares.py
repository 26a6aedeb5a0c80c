"""The share of each vertex's degree that lies inside its own community, in a real network."""

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Floats, Ints, word
from edgerain.core.values.edge_list import EdgeList


def inner_shares(edges: EdgeList, labels: Ints) -> Floats:
    """Return, for each vertex, the share of its edges whose other end has the same label.

    `labels` has an integer for each vertex. Edge weights are ignored, and a vertex with no edges
    has the share 0.
    """
    src, dst = (np.ascontiguousarray(ids, np.uint32) for ids in (edges.src, edges.dst))
    if len(src) != len(dst) or (len(src) and max(src.max(), dst.max()) >= len(labels)):
        raise ValueError("every edge needs two ends, and every end needs a label")
    counts = np.zeros((2, len(labels)), np.int64)
    _count_inner(src, dst, np.ascontiguousarray(labels, np.int64), counts)
    shares: Floats = counts[1] / np.maximum(counts[0] + counts[1], 1)
    return shares


@kernel
def _count_inner(
    src: NDArray[np.uint32], dst: NDArray[np.uint32], labels: Ints, counts: Ints
) -> None:
    """Count each edge at both of its ends: in row 1 if they have the same label, else in row 0."""
    for k in range(len(src)):
        one, other = word(src[k]), word(dst[k])
        row = word(labels[one] == labels[other])
        counts[row, one] += 1
        counts[row, other] += 1
