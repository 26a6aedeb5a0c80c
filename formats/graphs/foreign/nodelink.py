"""Reading graphs in JSON.

A file may have nodes and links as in D3, NetworkX and Cytoscape, a list of edges, a data frame of
edges, or the neighbours of each vertex.
"""

import json
from collections.abc import Iterator

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.listing import Hints, Listing, Unsupported
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.json_text import read_json

_NO_GRAPH = "it is JSON, but not of nodes and links. Export its edges, two ends to a line"


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a JSON file, or raise Unsupported if no graph is found in it."""
    graph, whole = Declared(file, hints.weights), read_json(file)
    try:
        _add_graph(graph, whole)
    except InputError:  # It is a ValueError too, and must not be caught below.
        raise
    except (KeyError, IndexError, TypeError, AttributeError, ValueError, RecursionError) as error:
        raise Unsupported(f"{file.name}: {_NO_GRAPH}") from error
    return graph.listing()


def _add_graph(graph: Declared, whole: Json) -> None:
    """Add the vertices and edges of a whole JSON document to the graph."""
    if isinstance(whole, list):
        graph.direction_is_unknown = True
        return _add_edges(graph, whole)
    graph.directed, graph.direction_is_unknown = (
        whole.get("directed") is True,
        "directed" not in whole,
    )
    parts = whole.get("elements", whole)
    if not {"nodes", "links", "edges"} & parts.keys():
        return _add_columns_or_neighbours(graph, whole)
    nodes = [
        node.get("data", node) if isinstance(node, dict) else {"id": node}
        for node in parts.get("nodes", [])
    ]
    edges = parts["adjacency"] if "adjacency" in parts else parts.get("links", parts.get("edges"))
    key = next((key for key in ("id", "key", "name") if all(key in node for node in nodes)), None)
    ids = [_name(node[key]) if key else str(number) for number, node in enumerate(nodes)]
    if key == "name" and all(
        isinstance(edge, dict) and type(edge.get("source")) is int for edge in edges
    ):
        # D3's links give the places of nodes in their list.
        ids = list(map(str, range(len(nodes))))
    for own, node in zip(ids, nodes, strict=True):
        label = node.get("name", node.get("label"))
        graph.vertex(own, None if label is None else _name(label))
    if "adjacency" in parts:
        if graph.weights:
            graph.weights.lists_both_ways = not graph.directed
        rows = zip(ids, edges, strict=True)
        edges = ([own, other["id"], other] for own, row in rows for other in row)
    return _add_edges(graph, edges)


def _add_edges(graph: Declared, edges: Json) -> None:
    """Add edges to the graph. Each is a list of its two ends, or an object that names them."""
    ends = None
    for edge in edges:
        if isinstance(edge, list):
            if len(edge) > 2 and (len(edge) > 3 or not isinstance(edge[2], dict)):
                raise ValueError  # The list could be a row of a matrix.
            graph.edge(_name(edge[0]), _name(edge[1]))
            if graph.weights and len(edge) > 2:
                graph.add_attributes(edge[2].items(), graph.weights.file.error)
            continue
        edge = edge.get("data", edge) if "source" not in edge else edge
        ends = ends or _ends(list(edge))
        graph.edge(_name(edge[ends[0]]), _name(edge[ends[1]]))
        graph.count_zero_weight(edge.get("weight"))
        if graph.weights:
            own = {key: value for key, value in edge.items() if key not in ends}
            if isinstance(own.get("attributes"), dict):  # Graphology nests them.
                own |= own.pop("attributes")
            items = ((str(key), value) for key, value in own.items())
            graph.add_attributes(items, graph.weights.file.error)


def _add_columns_or_neighbours(graph: Declared, whole: Json) -> None:
    """Add the edges of an object that holds a data frame, or that maps vertices to neighbours."""
    if {"columns", "data"} <= whole.keys():  # a data frame with pandas' orient="split"
        return _add_edges(
            graph, (dict(zip(whole["columns"], row, strict=True)) for row in whole["data"])
        )
    if "schema" in whole and "data" in whole:
        return _add_edges(graph, whole["data"])
    if columns := _columns_of_ends(whole):
        pairs = zip(*(c.values() if isinstance(c, dict) else c for c in columns), strict=True)
        _add_edges(graph, map(list, pairs))
        return _add_other_columns(graph, whole, columns)
    # This is a data frame with pandas' orient="index".
    if all(isinstance(row, dict) and "source" in row for row in whole.values()):
        return _add_edges(graph, whole.values())
    for vertex in whole:
        graph.vertex(vertex)
    for vertex, others in whole.items():
        if not isinstance(others, list) and not all(isinstance(d, dict) for d in others.values()):
            raise ValueError
        if graph.weights and isinstance(others, dict):
            _add_edges(graph, _with_attributes(graph.weights, vertex, others))
        else:
            _add_edges(graph, ([vertex, other] for other in others))
    return None


def _add_other_columns(graph: Declared, whole: Json, ends: list[Json]) -> None:
    """Record each column beside the two columns of ends as an attribute of the edges."""
    if graph.weights is None:
        return
    for name, column in whole.items():
        is_end = name == "edge_index" or any(column is end for end in ends)
        if not is_end and isinstance(column, list | dict) and len(column) == graph.edges:
            values = column.values() if isinstance(column, dict) else column
            for entry, value in enumerate(values):
                graph.add_attributes([(name, value)], graph.weights.file.error, entry)


def _with_attributes(weights: WeightCollector, vertex: str, others: Json) -> Iterator[Json]:
    """Yield a vertex's edges with their attributes, from NetworkX's dictionary of dictionaries.

    In a multigraph, each neighbour has one more dictionary, with an item for each parallel edge.
    """
    for other, own in others.items():
        are_parallel = bool(own) and all(isinstance(each, dict) for each in own.values())
        weights.lists_both_ways |= are_parallel
        for attributes in own.values() if are_parallel else [own]:
            yield [vertex, other, attributes]


def _columns_of_ends(whole: Json) -> list[Json]:
    """Return the two columns of ends of an edge index, or of a data frame stored by column.

    Return an empty list if the keys are vertices. That shows when a key is also among the values.
    """
    if "edge_index" in whole:
        return list(whole["edge_index"])
    keys = list(whole)
    columns = [whole[keys[end]] for end in named_ends(keys) or ()]
    cells = (cell for c in columns for cell in (c.values() if isinstance(c, dict) else c))
    are_neighbours = any(isinstance(cell, dict) or _name(cell) in whole for cell in cells)
    return [] if are_neighbours else columns


def _ends(keys: list[str]) -> tuple[str, str]:
    """Return the two keys of an edge's object that name its ends, or raise ValueError."""
    if (found := named_ends(keys) or twin_columns(keys)) is None:
        raise ValueError
    return keys[found[0]], keys[found[1]]


def _name(value: Json) -> str:
    """Return a JSON value as the name of a vertex. Raises ValueError for null or an object."""
    if value is None or isinstance(value, dict):
        raise ValueError
    return value if isinstance(value, str) else json.dumps(value)
