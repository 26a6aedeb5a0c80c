"""The distinct edges of a graph that has been read, as an `EdgeList`.

A key is a pair of ids in one integer, `first << 32 | second`, so sorting keys sorts the edges.
"""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Ints
from edgerain.core.values.edge_list import EdgeList

LOW_HALF = 2**32 - 1
_KEYS_AT_ONCE = 2**18


def unpack_keys(keys: Ints, distinct: int, second_side: int) -> EdgeList:
    """Return the `distinct` different edges among sorted keys, and leave `keys` empty.

    `keys` shrinks as the result fills, so that the edges are never held twice. It must therefore
    own its memory, and no view of it may exist. `second_side` is added to each second id.
    """
    src, dst = np.empty(distinct, np.uint32), np.empty(distinct, np.uint32)
    for start in reversed(range(0, len(keys), _KEYS_AT_ONCE)):
        is_new = np.diff(keys[start:], prepend=keys[start - 1] if start else -1) != 0
        new = keys[start:][is_new]
        places = slice(distinct - len(new), distinct)
        src[places], dst[places] = new >> 32, (new & LOW_HALF) + second_side
        distinct -= len(new)
        keys.resize(start, refcheck=False)
    return EdgeList(src, dst)


def with_both_arcs(edges: EdgeList) -> EdgeList:
    """Return the directed graph that has two opposite arcs for each undirected edge."""
    require_memory(64 * len(edges.src), "listing each edge in both directions")
    # The reversed arcs come first, so that a stable sort by source also sorts each row.
    src, dst = np.concatenate([edges.dst, edges.src]), np.concatenate([edges.src, edges.dst])
    order = np.argsort(src, kind="stable")
    weight = None if edges.weight is None else np.tile(edges.weight, 2)[order]
    return EdgeList(src[order], dst[order], weight)
