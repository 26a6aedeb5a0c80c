"""Edges as arrays that the caller owns, and a whole graph's conversions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS
from edgerain.core.values.wording import quantity
from edgerain.drawn import Drawn, require
from edgerain.options import FloatArray, IntArray

if TYPE_CHECKING:
    import igraph
    import networkx
    import pyarrow
    import scipy.sparse


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Edges:
    """In the order of the command's edge list. A column that the model lacks is None."""

    src: IntArray
    dst: IntArray
    time: FloatArray | IntArray | None = None
    end: FloatArray | IntArray | None = None
    weight: FloatArray | IntArray | None = None

    def __len__(self) -> int:
        return len(self.src)

    def __repr__(self) -> str:
        return f"<edgerain.Edges: {quantity(len(self), 'edge')}>"

    @property
    def edges(self) -> int:
        """How many there are."""
        return len(self.src)

    def to_arrow(self) -> pyarrow.Table:
        """The columns `src` and `dst`, and any `time`, `end` and `weight`."""
        import pyarrow

        return pyarrow.table({"src": self.src, "dst": self.dst, **self._values()})

    def _values(self) -> dict[str, FloatArray | IntArray]:
        columns = {"time": self.time, "end": self.end, "weight": self.weight}
        return {name: cells for name, cells in columns.items() if cells is not None}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph(Edges, Drawn):
    """One seed's graph, or its contacts in time. An undirected edge is listed once."""

    directed: bool
    first_side: int | None  # of a bipartite graph: the ids below this

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {quantity(len(self), 'edge')}"
        kind = "directed" if self.directed else "bipartite" if self.first_side else "undirected"
        return f"<edgerain.Graph: {sizes}, {kind}, seed {self.seed}, checksum {self.checksum}>"

    def degrees(self) -> IntArray:
        """By id; a loop counts twice. If directed, a row of out-degrees and one of in-degrees."""
        ends = np.array([np.bincount(end, minlength=self.vertices) for end in (self.src, self.dst)])
        return ends if self.directed else np.add(*ends)

    def to_arrow(self) -> pyarrow.Table:
        """The edges' columns. The metadata under `edgerain` has the number of vertices."""
        return self._with_facts(super().to_arrow())

    def to_scipy(
        self, values: Literal["count", "weight", "time"] | None = None
    ) -> scipy.sparse.csr_array:
        """The adjacency matrix, symmetric unless directed. A loop stands once on the diagonal.

        An entry is its pair's weight if there are weights, and else its number of edges. Repeats
        add up, except that "time" gives a pair's first.
        """
        require("scipy")
        import scipy.sparse

        columns = {"count": np.ones(len(self), np.int64), **self._values()}
        if (values := values or ("count" if self.weight is None else "weight")) not in columns:
            raise InputError(f"`values` must be one of {', '.join(columns)}, not {values!r}")
        cells: Numbers = columns[values]
        src, dst = self.src, self.dst
        if values == "time":  # a pair's edges are in order of time
            firsts = np.unique(np.column_stack([src, dst]), return_index=True, axis=0)[1]
            src, dst, cells = src[firsts], dst[firsts], cells[firsts]
        if not self.directed:
            back = src != dst if self.multi else slice(None)
            # The lower triangle comes first, so that sorted edges give sorted rows.
            src, dst = np.concatenate([dst[back], src]), np.concatenate([src[back], dst])
            cells = np.concatenate([cells[back], cells])
        narrow = np.int32 if max(self.vertices, len(src)) < 2**31 else np.int64
        places = src.astype(narrow), dst.astype(narrow)  # much of SciPy takes no wider
        return scipy.sparse.csr_array((cells, places), shape=(self.vertices, self.vertices))

    def to_networkx(self) -> networkx.Graph[int]:
        """Of the class that holds these edges. Two sides have the attribute `bipartite`."""
        require("networkx")
        import networkx

        kind = "Multi" * self._repeats + "Di" * self.directed + "Graph"
        graph: networkx.Graph[int] = getattr(networkx, kind)()
        if self.first_side:
            graph.add_nodes_from(range(self.first_side), bipartite=0)
            graph.add_nodes_from(range(self.first_side, self.vertices), bipartite=1)
        else:
            graph.add_nodes_from(range(self.vertices))
        columns = [self.src.tolist(), self.dst.tolist()]
        if values := self._values():
            rows = zip(*(cells.tolist() for cells in values.values()), strict=True)
            columns.append([dict(zip(values, row, strict=True)) for row in rows])
        graph.add_edges_from(zip(*columns, strict=True))
        return graph

    def to_igraph(self) -> igraph.Graph:
        """Two sides have the attribute `type`."""
        require("igraph")
        import igraph

        pairs = list(zip(self.src.tolist(), self.dst.tolist(), strict=True))
        graph = igraph.Graph(self.vertices, pairs, self.directed)
        for name, cells in self._values().items():
            graph.es[name] = cells.tolist()
        if self.first_side:
            graph.vs["type"] = (np.arange(self.vertices) >= self.first_side).tolist()
        return graph

    @property
    def _repeats(self) -> bool:
        return self.multi or self._model.shape.kind == EVENTS
