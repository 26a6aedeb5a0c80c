"""One seed's hypergraph, as arrays that the caller owns, and its conversions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from edgerain.array_types import ColumnArray, IntArray
from edgerain.conversions import Node, WholeGraph, require, with_metadata
from edgerain.core.values import batch
from edgerain.core.values.wording import quantity
from edgerain.drawn import Drawn
from edgerain.inputs.vertex_names import object_array

if TYPE_CHECKING:
    import igraph
    import networkx
    import pyarrow
    import scipy.sparse

__all__ = ["Hyperedges", "Hypergraph"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hyperedges:
    """Some hyperedges. Iterating over them gives the members of each as a list.

    Attributes:
        members: The ids of all members, one hyperedge after another, and ascending within each.
        starts: Hyperedge k is `members[starts[k] : starts[k + 1]]`.
    """

    members: IntArray
    starts: IntArray

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[list[int]]:
        return (self.members[first:end].tolist() for first, end in pairwise(self.starts))

    def __repr__(self) -> str:
        return f"<edgerain.Hyperedges: {quantity(len(self), 'hyperedge')}>"

    @property
    def edges(self) -> int:
        """The number of hyperedges."""
        return len(self)

    def to_arrow(self) -> pyarrow.Table:
        """Convert the hyperedges to an Arrow table.

        Returns:
            A table with a row for each hyperedge. Its one column, `members`, holds lists of ids.

        Examples:
            >>> model = edgerain.Model.hypergraph([2] * 100, sizes=3)
            >>> next(model.batches()).to_arrow().column_names
            ['members']
        """
        import pyarrow

        lists = pyarrow.LargeListArray.from_arrays(self.starts, self.members)
        return pyarrow.table({"members": lists})


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hypergraph(Hyperedges, Drawn):
    """One seed's hypergraph. It has the arrays of `Hyperedges`, and these attributes.

    Attributes:
        vertices: The number of vertices, counting those that are in no hyperedge.
        multi: Whether repeated members and repeated hyperedges are kept.
        seed: The seed that the hypergraph was drawn with.
        checksum: 16 hexadecimal digits that are equal for equal hypergraphs.
    """

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {quantity(len(self), 'hyperedge')}"
        return f"<edgerain.Hypergraph: {sizes}, seed {self.seed}, checksum {self.checksum}>"

    def degrees(self) -> IntArray:
        """Count how often each vertex is a member of a hyperedge.

        Returns:
            An array by id.

        Examples:
            >>> drawn = edgerain.hypergraph([2] * 100, sizes=3)
            >>> int(drawn.degrees().sum()) == 3 * drawn.edges
            True
        """
        return np.bincount(self.members, minlength=self.vertices)

    def to_arrow(self) -> pyarrow.Table:
        """Convert the hypergraph to an Arrow table.

        Returns:
            A table with a row for each hyperedge. Its one column, `members`, holds lists of ids,
            and its metadata under the key `edgerain` has the number of vertices.

        Examples:
            >>> drawn = edgerain.hypergraph([2] * 100, sizes=3)
            >>> drawn.to_arrow()["members"].to_pylist() == list(drawn)
            True
        """
        return with_metadata(super().to_arrow(), self._facts())

    def to_scipy(self) -> scipy.sparse.csr_array:
        """Convert the hypergraph to its incidence matrix.

        Returns:
            A sparse matrix with a row for each vertex and a column for each hyperedge.

        Raises:
            ModuleNotFoundError: SciPy is not installed.

        Examples:
            >>> drawn = edgerain.hypergraph([2] * 100, sizes=3)
            >>> drawn.to_scipy().shape == (100, drawn.edges)
            True
        """
        require("scipy")
        import scipy.sparse

        ones, shape = np.ones(len(self.members), np.int64), (self.vertices, len(self))
        return scipy.sparse.csr_array((ones, (self.members, self._owners())), shape=shape)

    def to_networkx(self, *, names: bool = False) -> networkx.Graph[Node]:
        """Convert the hypergraph to NetworkX, as a bipartite graph of vertices and hyperedges.

        Args:
            names: Whether the vertices' nodes are the input's own names. Hyperedge k is then the
                node `("hyperedge", k)`, and otherwise the node `vertices + k`.

        Returns:
            A graph whose vertices have the columns of `vertex_table` as attributes. The attribute
            `bipartite` is 0 for a vertex and 1 for a hyperedge.

        Raises:
            InputError: `names` is true, and the input has no names or has one name twice.
            ModuleNotFoundError: NetworkX is not installed.

        Examples:
            >>> drawn = edgerain.hypergraph([2] * 100, sizes=3)
            >>> drawn.to_networkx().degree(100)  # The first hyperedge.
            3
        """
        return self._incidences().to_networkx(names=names)

    def to_igraph(self, *, names: bool = False) -> igraph.Graph:
        """Convert the hypergraph to igraph, as a bipartite graph of vertices and hyperedges.

        Args:
            names: Whether a vertex must have the attribute `name`. It has that anyway if a file or
                a graph gave names.

        Returns:
            A graph in which hyperedge k is the vertex `vertices + k`, and has the `type` True. The
            other vertices have the columns of `vertex_table` as attributes.

        Raises:
            InputError: `names` is true, and the input has no names.
            ModuleNotFoundError: igraph is not installed.

        Examples:
            >>> drawn = edgerain.hypergraph([2] * 100, sizes=3)
            >>> drawn.to_igraph().degree(100)  # The first hyperedge.
            3
        """
        return self._incidences().to_igraph(names=names)

    def _owners(self) -> IntArray:
        """Return the number of the hyperedge that each entry of `members` belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def _incidences(self) -> _Incidences:
        return _Incidences(
            src=self.members,
            dst=self.vertices + self._owners(),
            vertices=self.vertices + len(self),
            first_side=self.vertices,
            directed=False,
            hypergraph=self,
        )

    def _as_batch(self) -> batch.Hyperedges | None:
        members, starts = (
            np.require(each, np.int64, ["C", "W"]) for each in (self.members, self.starts)
        )
        is_sound = len(starts) and (starts[0], starts[-1]) == (0, len(members))
        return (
            batch.Hyperedges(members, starts) if is_sound and (np.diff(starts) > 0).all() else None
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Incidences(WholeGraph):
    """The bipartite graph that joins each vertex of a hypergraph to its hyperedges."""

    hypergraph: Hypergraph

    def vertex_table(self, *, names: bool = False) -> dict[str, ColumnArray]:
        count = len(self.hypergraph)
        table = {
            name: np.concatenate([cells.astype(object), np.full(count, None)])
            for name, cells in self.hypergraph.vertex_table(names=names).items()
        }
        if names:
            table["name"][self.first_side :] = object_array(
                [("hyperedge", k) for k in range(count)]
            )
        return table

    @property
    def _has_repeats(self) -> bool:
        return self.hypergraph.multi
