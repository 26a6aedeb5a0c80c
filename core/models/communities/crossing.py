"""Finding the edges that join two different communities, which are said to cross.

The graph may consist of several `copies` of its vertices. `labels` has the community of each vertex
of one copy. Copy k of vertex i has the id i * copies + k, and each copy has communities of its own.
"""

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Ints, word


@inlined
def _crosses(labels: NDArray[np.uint32], copies: int, u: int, v: int) -> bool:
    """Return whether the ids `u` and `v` lie in different communities, or in different copies."""
    if copies == 1:
        return bool(labels[word(u)] != labels[word(v)])
    row, other = word(u) // word(copies), word(v) // word(copies)
    return bool(
        (u - v != (np.int64(row) - np.int64(other)) * copies) | (labels[row] != labels[other])
    )


@kernel
def keep_crossing(labels: NDArray[np.uint32], copies: int, src: Ints, dst: Ints) -> int:
    """Remove the edges inside a community from `src` and `dst`, and return how many are left."""
    kept = 0
    for k in range(len(src)):
        u, v = src[k], dst[k]
        src[word(kept)], dst[word(kept)] = u, v
        kept += _crosses(labels, copies, u, v)
    return kept


@kernel
def count_crossing(labels: NDArray[np.uint32], copies: int, src: Ints, dst: Ints) -> int:
    """Count the edges between two communities. An edge listed at both ends counts once."""
    crossing = 0
    for k in range(len(src)):
        crossing += (src[k] < dst[k]) & _crosses(labels, copies, src[k], dst[k])
    return crossing
