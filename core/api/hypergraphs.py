"""Hyperedges as arrays that the caller owns, and a whole hypergraph's conversions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from edgerain.core.values.wording import quantity
from edgerain.drawn import Drawn, require
from edgerain.graphs import Graph
from edgerain.options import IntArray

if TYPE_CHECKING:
    import igraph
    import networkx
    import pyarrow
    import scipy.sparse


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hyperedges:
    """Hyperedge k is `members[starts[k] : starts[k + 1]]`, ascending."""

    members: IntArray
    starts: IntArray

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[list[int]]:
        """Each hyperedge's members."""
        return (self.members[first:end].tolist() for first, end in pairwise(self.starts))

    def __repr__(self) -> str:
        return f"<edgerain.Hyperedges: {quantity(len(self), 'hyperedge')}>"

    @property
    def edges(self) -> int:
        """How many hyperedges there are."""
        return len(self)

    def to_arrow(self) -> pyarrow.Table:
        """The column of lists `members`."""
        import pyarrow

        lists = pyarrow.LargeListArray.from_arrays(self.starts, self.members)
        return pyarrow.table({"members": lists})


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hypergraph(Hyperedges, Drawn):
    """One seed's hypergraph."""

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {quantity(len(self), 'hyperedge')}"
        return f"<edgerain.Hypergraph: {sizes}, seed {self.seed}, checksum {self.checksum}>"

    def degrees(self) -> IntArray:
        """By id, how often each vertex is a member."""
        return np.bincount(self.members, minlength=self.vertices)

    def to_arrow(self) -> pyarrow.Table:
        """The column of lists `members`. The metadata under `edgerain` has the vertices."""
        return self._with_facts(super().to_arrow())

    def to_scipy(self) -> scipy.sparse.csr_array:
        """The incidence matrix, with a row for each vertex and a column for each hyperedge."""
        require("scipy")
        import scipy.sparse

        ones, shape = np.ones(len(self.members), np.int64), (self.vertices, len(self))
        return scipy.sparse.csr_array((ones, (self.members, self._owners())), shape=shape)

    def to_networkx(self) -> networkx.Graph[int]:
        """The bipartite graph of incidences. Hyperedge k is the node `vertices + k`."""
        return self._incidences().to_networkx()

    def to_igraph(self) -> igraph.Graph:
        """The bipartite graph of incidences. Hyperedge k is the vertex `vertices + k`."""
        return self._incidences().to_igraph()

    def _owners(self) -> IntArray:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def _incidences(self) -> Graph:
        return Graph(
            src=self.members,
            dst=self.vertices + self._owners(),
            vertices=self.vertices + len(self),
            first_side=self.vertices,
            directed=False,
            multi=self.multi,
            checksum=self.checksum,
            seed=self.seed,
            _model=self._model,
        )
