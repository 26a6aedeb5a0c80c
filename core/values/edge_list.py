"""The edges of a real network, held in memory."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.arrays import Floats


class EdgeList(NamedTuple):
    """The distinct edges of a simple graph, sorted by `src` and then by `dst`.

    Ids count the vertices from 0. An undirected edge is listed once, with the smaller id first. In
    a bipartite graph the ids of the second side follow those of the first.
    """

    src: NDArray[np.uint32]
    dst: NDArray[np.uint32]
    weight: Floats | None = None  # one for each edge, if the network has weights
