"""Graphs in memory as inputs: ours, NetworkX's and igraph's, and SciPy's sparse matrices.

Such a graph stands for its degrees, with loops and repeated edges ignored, exactly as a file does
under `degrees:`, or on request for its strengths.
Each library is recognised by its methods, so none of them has to be imported.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np

from edgerain.core.values.arrays import Ints, Numbers
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.errors import InputError
from edgerain.core.weights.runs import Weights
from edgerain.formats.text.read_options import Loaded, ReadOptions

_MOST_VERTICES = 2**31


class GraphInMemory(NamedTuple):
    """A graph's edges as they were given, with any loops and repeats. Ids count from 0."""

    src: Ints
    dst: Ints
    vertices: int
    directed: bool
    names: Sequence[object] | None = None  # The user's own object for each vertex.
    first_side: int | None = None  # For a bipartite graph, the ids below this are one side.
    weight: Numbers | None = None  # The weight of each edge, if it has any and they are wanted.


@runtime_checkable
class _OwnGraph(Protocol):
    """A `Graph` or a `Network`."""

    @property
    def directed(self) -> bool: ...

    def _as_input(self) -> GraphInMemory: ...


def is_graph(given: object) -> bool:
    """Return whether the object is a graph or a sparse matrix that can stand for its degrees."""
    return _reader_for(given) is not None


def is_directed(given: Any) -> bool:
    """Return whether the object is a directed graph, or a square matrix that is not symmetric."""
    if isinstance(given, _OwnGraph):
        return given.directed
    if _reader_for(given) is _from_matrix:
        matrix = _as_matrix(given)
        return bool(matrix.shape[0] == matrix.shape[1] and (matrix != matrix.T).nnz)
    return is_graph(given) and bool(given.is_directed())


def load_graph(
    given: object, name: str, read_options: ReadOptions
) -> tuple[Loaded, Sequence[object] | None]:
    """Return a graph's degrees and simple edges, and the names of its vertices if it has any.

    Args:
        given: An object for which `is_graph` is true.
        name: The keyword that holds it, for messages.
        read_options: With `directed`, an undirected edge counts both ways. With `two_mode`, a
            square matrix has two sides. `strengths` and `weight_column` apply as for a file.
    """
    reader = _reader_for(given)
    assert reader is not None
    directed, two_mode = read_options.directed, read_options.two_mode
    graph = reader(given, two_mode)
    if not 0 < graph.vertices <= _MOST_VERTICES or graph.first_side in (0, graph.vertices):
        raise InputError(f"`{name}` must have from 1 to {_MOST_VERTICES:,} vertices on each side")
    if two_mode and graph.first_side is None:
        raise InputError(
            f"`two_mode` needs the sides of `{name}`. Give each vertex the attribute 'bipartite' "
            "in NetworkX, or 'type' in igraph, as 0 or 1, so that every edge joins the two"
        )
    if directed and graph.first_side is not None:
        raise InputError(f"`{name}` is bipartite, so its edges have no direction. Drop `directed`")
    edges = _simple_edges(graph, directed)
    firsts, seconds = (np.bincount(end, minlength=graph.vertices) for end in edges[:2])
    degrees: list[Numbers] = [firsts, seconds] if directed else [firsts + seconds]
    if read_options.strengths:
        degrees = _strengths(graph, _edge_weights(given, graph, name, read_options), name, directed)
    if graph.first_side is not None:
        degrees = np.split(degrees[0], [graph.first_side])
    sides = [Weights.of(each) for each in degrees]
    return Loaded(sides, bipartite=graph.first_side is not None, edges=edges), graph.names


def _strengths(
    graph: GraphInMemory, weight: Numbers | None, name: str, directed: bool
) -> list[Numbers]:
    """Return the sums of the weights at each vertex, or with `directed` out and in."""
    from edgerain.formats.degrees import strengths

    entries = [strengths.Entries(graph.src, graph.dst, weight)]
    firsts, seconds = strengths.strengths_by_end(entries, (graph.vertices,), f"`{name}`")
    if graph.directed and directed:
        return [firsts, seconds]
    is_doubled = graph.directed and strengths.lists_each_edge_both_ways(entries)
    return [firsts if is_doubled else firsts + seconds] * (1 + directed)


def _edge_weights(
    given: Any, graph: GraphInMemory, name: str, read_options: ReadOptions
) -> Numbers | None:
    """Return the weight of each of the graph's edges, with 1 where one is missing, or None."""
    reader, chosen = _reader_for(given), read_options.weight_column
    key = chosen or "weight"
    values: Any = None
    if reader is _from_networkx:
        values = [value for *_, value in given.edges(data=key)]
    elif reader is _from_igraph:
        values = given.es[key] if key in given.es.attributes() else None
    elif key == "weight":
        values = graph.weight
    if chosen == "none" or values is None or all(value is None for value in values):
        if chosen not in (None, "none"):
            raise InputError(
                f"the edges of `{name}` have no attribute {chosen!r:.40}. Give another"
            )
        return None
    try:
        return np.nan_to_num(np.array(values, np.float64), nan=1.0, posinf=np.inf)
    except (TypeError, ValueError) as error:
        raise InputError(f"the edge weights of `{name}` are not all numbers ({error})") from error


def _simple_edges(graph: GraphInMemory, directed: bool) -> EdgeList:
    is_kept = graph.src != graph.dst
    src, dst = graph.src[is_kept], graph.dst[is_kept]
    if not directed:
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    elif not graph.directed:
        src, dst = np.concatenate([src, dst]), np.concatenate([dst, src])
    keys = np.sort(src << 32 | dst)
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return EdgeList((keys >> 32).astype(np.uint32), keys.astype(np.uint32))


def _reader_for(given: object) -> Callable[[Any, bool], GraphInMemory] | None:
    # The methods are looked up on the class, because a data frame's columns are attributes too.
    kind = type(given)
    if hasattr(kind, "_as_input"):
        return lambda graph, _: graph._as_input()
    if hasattr(kind, "is_multigraph"):
        return _from_networkx
    if hasattr(kind, "get_edgelist"):
        return _from_igraph
    return _from_matrix if hasattr(kind, "tocoo") else None


def _from_networkx(graph: Any, two_mode: bool) -> GraphInMemory:
    nodes = list(graph)
    id_of = {node: number for number, node in enumerate(nodes)}
    ends = np.fromiter((id_of[end] for edge in graph.edges() for end in edge), np.int64)
    whole = GraphInMemory(ends[::2], ends[1::2], len(nodes), graph.is_directed(), nodes)
    return _with_sides(whole, [side for _, side in graph.nodes(data="bipartite")], two_mode)


def _from_igraph(graph: Any, two_mode: bool) -> GraphInMemory:
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    attributes = graph.vs.attributes()
    names = graph.vs["name"] if "name" in attributes else None
    whole = GraphInMemory(ends[:, 0], ends[:, 1], graph.vcount(), graph.is_directed(), names)
    return _with_sides(whole, graph.vs["type"] if "type" in attributes else [], two_mode)


def _with_sides(graph: GraphInMemory, sides: list[object], two_mode: bool) -> GraphInMemory:
    """Renumber a bipartite graph so that side 0 comes first. Any other graph is left as it is."""
    is_marked = sides and all(isinstance(s, int | np.integer | np.bool_ | float) for s in sides)
    if not is_marked or set(sides) != {0, 1} or (graph.directed and not two_mode):
        return graph
    is_second = np.array(sides, bool)
    if (is_second[graph.src] == is_second[graph.dst]).any():
        return graph
    order = np.argsort(is_second, kind="stable")
    new_id, names = np.argsort(order), graph.names or range(graph.vertices)
    return GraphInMemory(
        new_id[graph.src],
        new_id[graph.dst],
        graph.vertices,
        directed=False,
        names=[names[old] for old in order.tolist()],
        first_side=int(np.count_nonzero(~is_second)),
    )


def _from_matrix(given: Any, two_mode: bool) -> GraphInMemory:
    matrix = _as_matrix(given)
    rows, columns = matrix.shape
    cells = matrix.tocoo()
    src, dst, weight = (each[cells.data != 0] for each in (cells.row, cells.col, cells.data))
    src, dst = src.astype(np.int64), dst.astype(np.int64)
    if two_mode or rows != columns:
        return GraphInMemory(src, dst + rows, rows + columns, False, None, rows, weight)
    return GraphInMemory(src, dst, rows, directed=True, weight=weight)


def _as_matrix(given: Any) -> Any:
    if len(given.shape) != 2:
        raise InputError("a sparse array must be a matrix. For weights, give its toarray()")
    matrix = given.tocsr()
    if np.isnan(matrix.data).any():
        raise InputError("the sparse matrix holds NaN. Put 0 for no edge, or a number for an edge")
    return matrix
