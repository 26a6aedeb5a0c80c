"""One seed's graph, as arrays that the caller owns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from edgerain.conversions import Edges, WholeGraph
from edgerain.core.values.batch import Batch
from edgerain.core.values.shape import EVENTS
from edgerain.core.values.wording import quantity
from edgerain.drawn import Drawn
from edgerain.inputs.graphs import GraphInMemory

__all__ = ["Edges", "Graph"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph(Drawn, WholeGraph):
    """One seed's graph, or its contacts in time. An undirected edge is listed once.

    It has the columns of `Edges`, and these attributes, which are as in the manifest.

    Attributes:
        vertices: The number of vertices, counting those that have no edge.
        directed: Whether the edges are arcs.
        first_side: For a bipartite graph, the number of vertices on the first side. Their ids come
            first. It is None for any other graph.
        multi: Whether loops and repeated edges are kept.
        seed: The seed that the graph was drawn with.
        checksum: 16 hexadecimal digits that are equal for equal graphs.
    """

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {quantity(len(self), 'edge')}"
        return (
            f"<edgerain.Graph: {sizes}, {self._kind}, seed {self.seed}, checksum {self.checksum}>"
        )

    @property
    def _has_repeats(self) -> bool:
        return self.multi or self._model.shape.kind == EVENTS

    def _as_input(self) -> GraphInMemory:
        return GraphInMemory(
            self.src, self.dst, self.vertices, self.directed, None, self.first_side, self.weight
        )

    def _as_batch(self) -> Batch | None:
        values = {
            name: np.require(each, float, ["C", "W"]) for name, each in self._values().items()
        }
        src, dst = (np.require(ids, np.int64, ["C", "W"]) for ids in (self.src, self.dst))
        if any(each.shape != (len(src),) for each in (src, dst, *values.values())):
            return None
        return Batch(src, dst, **values)  # type: ignore[arg-type]
