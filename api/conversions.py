"""Edges as arrays, and the conversions that a drawn graph and a real network share."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from edgerain.array_types import ColumnArray, FloatArray, IntArray
from edgerain.core.values.arrays import Numbers
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity

if TYPE_CHECKING:
    import igraph
    import networkx
    import pyarrow
    import scipy.sparse

# A vertex of a NetworkX graph: an id, or with `names=True` any object.
Node: TypeAlias = Any


def require(library: str) -> None:
    """Raise a ModuleNotFoundError that says how to install the library, unless it is installed."""
    if find_spec(library) is None:
        raise ModuleNotFoundError(f"this needs {library}: pip install {library}", name=library)


def with_metadata(table: pyarrow.Table, facts: Mapping[str, object]) -> pyarrow.Table:
    """Return the table with these facts as JSON under the key `edgerain` of its metadata."""
    return table.replace_schema_metadata({"edgerain": json.dumps(facts)})


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Edges:
    """Some edges as columns of equal length, in the order of the command's edge list.

    Attributes:
        src: The id of each edge's first end. Ids count from 0.
        dst: The id of each edge's second end.
        time: When each edge arrives, or None if the model has no times.
        end: When each contact ends, or None if contacts have no lifetime.
        weight: The weight of each edge, or None if edges have no weights.
    """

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
        """The number of edges."""
        return len(self.src)

    def to_arrow(self) -> pyarrow.Table:
        """Convert the edges to an Arrow table.

        Returns:
            A table with the columns `src` and `dst`, and any `time`, `end` and `weight`.

        Examples:
            >>> next(edgerain.Model.gnp(3, 1).batches()).to_arrow().to_pydict()
            {'src': [0, 0, 1], 'dst': [1, 2, 2]}
        """
        import pyarrow

        return pyarrow.table({"src": self.src, "dst": self.dst, **self._values()})

    def _values(self) -> dict[str, FloatArray | IntArray]:
        columns = {"time": self.time, "end": self.end, "weight": self.weight}
        return {name: cells for name, cells in columns.items() if cells is not None}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WholeGraph(Edges):
    """All the edges of a graph, and its vertices. This is the base of `Graph` and `Network`."""

    vertices: int
    directed: bool
    first_side: int | None

    def vertex_table(self, *, names: bool = False) -> dict[str, ColumnArray]:
        """Return the columns that the conversions give to the vertices as attributes."""
        raise NotImplementedError

    def degrees(self) -> IntArray:
        """Count the edges at every vertex. A loop counts twice.

        Returns:
            An array by id. A directed graph has a row of out-degrees and a row of in-degrees.

        Examples:
            >>> edgerain.gnp(4, 1).degrees().tolist()
            [3, 3, 3, 3]
        """
        ends = np.array([np.bincount(end, minlength=self.vertices) for end in (self.src, self.dst)])
        return ends if self.directed else np.add(*ends)

    def to_arrow(self, *, names: bool = False) -> pyarrow.Table:
        """Convert the edges to an Arrow table.

        Args:
            names: Whether `src` and `dst` hold the input's own names, as strings, in place of ids.

        Returns:
            A table with the columns `src` and `dst`, and any `time`, `end` and `weight`. Its
            metadata under the key `edgerain` has the number of vertices.

        Raises:
            InputError: `names` is true, and the input has no names or has one name twice.

        Examples:
            >>> edgerain.gnp(3, 1).to_arrow().to_pydict()
            {'src': [0, 0, 1], 'dst': [1, 2, 2]}
        """
        import pyarrow

        ends = {"src": self.src, "dst": self.dst}
        if names:
            text = pyarrow.array(map(str, self._nodes(self.vertex_table(names=True))))
            ends = {key: text.take(ids) for key, ids in ends.items()}
        return with_metadata(pyarrow.table({**ends, **self._values()}), self._facts())

    def to_scipy(
        self, values: Literal["count", "weight", "time"] | None = None
    ) -> scipy.sparse.csr_array:
        """Convert the graph to its adjacency matrix, which is symmetric unless it is directed.

        Args:
            values: What an entry holds: the number of a pair's edges, the sum of their weights, or
                the time of the first. By default it is the weight, if the edges have one.

        Returns:
            A sparse matrix with a row and a column for each vertex. A loop is on the diagonal once.

        Raises:
            InputError: The edges lack the column that `values` names.
            ModuleNotFoundError: SciPy is not installed.

        Examples:
            >>> edgerain.gnp(3, 1).to_scipy().toarray().tolist()
            [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
        """
        require("scipy")
        import scipy.sparse

        columns = {"count": np.ones(len(self), np.int64), **self._values()}
        if (values := values or ("count" if self.weight is None else "weight")) not in columns:
            raise InputError(f"`values` must be one of {', '.join(columns)}, not {values!r}")
        cells: Numbers = columns[values]
        src, dst = self.src, self.dst
        if values == "time":  # A pair's edges are in order of time.
            firsts = np.unique(np.column_stack([src, dst]), return_index=True, axis=0)[1]
            src, dst, cells = src[firsts], dst[firsts], cells[firsts]
        if not self.directed:
            back = src != dst if self._has_repeats else slice(None)
            # The lower triangle comes first, so that sorted edges give sorted rows.
            src, dst = np.concatenate([dst[back], src]), np.concatenate([src[back], dst])
            cells = np.concatenate([cells[back], cells])
        narrow = np.int32 if max(self.vertices, len(src)) < 2**31 else np.int64
        places = src.astype(narrow), dst.astype(narrow)  # Much of SciPy takes no wider indices.
        return scipy.sparse.csr_array((cells, places), shape=(self.vertices, self.vertices))

    def to_networkx(self, *, names: bool = False) -> networkx.Graph[Node]:
        """Convert the graph to NetworkX, with every vertex, including those that have no edge.

        Args:
            names: Whether the nodes, and the labels of communities, are the input's own. By default
                they are numbers from 0. With `copies`, a node is the text NAME#COPY.

        Returns:
            A Graph, DiGraph, MultiGraph or MultiDiGraph, as the edges need. The columns of
            `vertex_table` are attributes of the nodes, and times and weights are attributes of the
            edges. The two sides of a bipartite graph have the attribute `bipartite`.

        Raises:
            InputError: `names` is true, and the input has no names or has one name twice.
            ModuleNotFoundError: NetworkX is not installed.

        Examples:
            >>> import networkx
            >>> families = networkx.florentine_families_graph()
            >>> twin = edgerain.generate(families, fit=True).to_networkx(names=True)
            >>> set(twin) == set(families)
            True
        """
        require("networkx")
        import networkx

        kind = "Multi" * self._has_repeats + "Di" * self.directed + "Graph"
        graph: networkx.Graph[Node] = getattr(networkx, kind)()
        table = self.vertex_table(names=names)
        nodes = self._nodes(table) if names else np.arange(self.vertices)
        if self.first_side:
            table["bipartite"] = (np.arange(self.vertices) >= self.first_side).astype(np.int64)
        graph.add_nodes_from(zip(nodes.tolist(), _rows(table), strict=False))
        columns = [nodes[self.src].tolist(), nodes[self.dst].tolist()]
        if values := self._values():
            columns.append(_rows(values))
        graph.add_edges_from(zip(*columns, strict=True))
        return graph

    def to_igraph(self, *, names: bool = False) -> igraph.Graph:
        """Convert the graph to igraph, with every vertex, including those that have no edge.

        Args:
            names: Whether the labels of communities are the input's own, and whether a vertex must
                have the attribute `name`. It has that anyway if a file or a graph gave names.

        Returns:
            A graph whose vertices have the columns of `vertex_table` as attributes, and whose edges
            have any times and weights. In a bipartite graph, the attribute `type` gives the side.

        Raises:
            InputError: `names` is true, and the input has no names.
            ModuleNotFoundError: igraph is not installed.

        Examples:
            >>> graph = edgerain.generate([5] * 100, communities=4, mixing=0.1).to_igraph()
            >>> sorted(set(graph.vs["community"]))
            [0, 1, 2, 3]
        """
        require("igraph")
        import igraph

        pairs = list(zip(self.src.tolist(), self.dst.tolist(), strict=True))
        graph = igraph.Graph(self.vertices, pairs, self.directed)
        for name, cells in self._values().items():
            graph.es[name] = cells.tolist()
        table = self.vertex_table(names=names)
        for name, column in table.items():
            graph.vs[name] = column.tolist()
        if "name" in table:  # igraph finds a vertex by its name only if that is a string.
            graph.vs["name"] = [None if each is None else str(each) for each in _full_names(table)]
        if self.first_side:
            graph.vs["type"] = (np.arange(self.vertices) >= self.first_side).tolist()
        return graph

    @property
    def _has_repeats(self) -> bool:
        return False

    @property
    def _kind(self) -> str:
        return "directed" if self.directed else "bipartite" if self.first_side else "undirected"

    def _facts(self) -> dict[str, object]:
        """Return what an Arrow table's metadata says of the graph."""
        return {"vertices": self.vertices, "directed": self.directed, "first_side": self.first_side}

    def _nodes(self, table: Mapping[str, ColumnArray]) -> ColumnArray:
        """Return the name of each vertex, after checking that no two vertices share one."""
        nodes = _full_names(table)
        name, count = Counter(nodes.tolist()).most_common(1)[0]
        if name is None or count > 1 or any(each is None for each in nodes):
            fault = f"{count:,} vertices are called {name!r:.40}" if count > 1 else "one has none"
            raise InputError(
                f"`names` needs a name of its own for each vertex, and {fault}. Drop it, and take "
                "the names from `vertex_table`"
            )
        return nodes


def _full_names(table: Mapping[str, ColumnArray]) -> ColumnArray:
    """Return the table's names, each followed by # and its copy's number if there are copies."""
    if "copy" not in table:
        return table["name"]
    pairs = zip(table["name"], table["copy"].tolist(), strict=True)
    return np.array([name if name is None else f"{name}#{copy}" for name, copy in pairs], object)


def _rows(columns: Mapping[str, ColumnArray]) -> Iterator[dict[str, object]]:
    """Yield a dictionary for each row of the columns, without the cells that are None."""
    for row in zip(*(cells.tolist() for cells in columns.values()), strict=True):
        yield {name: cell for name, cell in zip(columns, row, strict=True) if cell is not None}
