"""Reading JSON that lists its nodes, as D3, NetworkX, Cytoscape, Gephi and Graphviz write it."""

from typing import NamedTuple

from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.labels import GEPHI
from edgerain.formats.graphs.foreign.dot import DRAWING
from edgerain.formats.graphs.foreign.nodelink.edges import add_edges, add_object, as_name
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.input_file import InputFile

_ID_KEYS = ("id", "key", "name")
_CYTOSCAPE_KEYS = {"name": "name", "shared_name": "shared name", "SUID": "suid"}
_GRAPHVIZ_LAYOUT = ("pos", "lp", "xlp", "head_lp", "tail_lp")


class _NodeIds(NamedTuple):
    """The key under which each node's JSON object holds the id that the edges use for it."""

    key: str | None  # None if edges give the places of nodes in their list
    in_data: bool  # the key is in a node's object `data`, where it has one


def add_nodes_and_links(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the graph of an object with `nodes`, and with `links`, `edges` or `adjacency`."""
    parts = whole.get("elements", whole)
    edges = parts["adjacency"] if "adjacency" in parts else parts.get("links", parts.get("edges"))
    ids = _add_nodes(file, graph, parts.get("nodes", []), edges)
    if "adjacency" in parts:
        rows = zip(ids, edges, strict=True)
        edges = ([own, other["id"], other] for own, row in rows for other in row)
    add_edges(file, graph, edges)


def add_elements(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the graph of Cytoscape.js's list of elements, in which nodes and edges may be mixed."""
    elements = whole if isinstance(whole, list) else whole["elements"]
    edges = list(filter(is_edge_element, elements))
    _add_nodes(file, graph, [each for each in elements if not is_edge_element(each)], edges)
    add_edges(file, graph, edges)


def is_edge_element(element: Json) -> bool:
    """Return whether an element of Cytoscape.js is an edge, by its group or its two ends."""
    if element.get("group") in ("nodes", "edges"):
        return bool(element["group"] == "edges")
    return {"source", "target"} <= set(_data_of(element))


def add_graphology(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add a graph as Graphology and Gephi write it. An edge is an arc unless it says otherwise."""
    graph.directed = whole.get("options", {}).get("type") != "undirected"
    graph.direction_is_unknown = False
    _add_nodes(file, graph, whole["nodes"], whole["edges"])
    for edge in whole["edges"]:
        directed = False if edge.pop("undirected", None) is True else None
        add_object(file, graph, edge, ("source", "target"), directed)


def add_graphviz(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add a graph as Graphviz writes it. Its `objects` are the subgraphs and then the nodes."""
    first, chosen = whole["_subgraph_cnt"], graph.weights and graph.weights.chosen
    for node in whole["objects"][first:]:
        graph.vertex(as_name(node["_gvid"] - first), as_name(node["name"]))
    for edge in whole.get("edges", []):
        own = {key: value for key, value in edge.items() if key == chosen or not _is_drawn(key)}
        own |= {end: edge[end] - first for end in ("tail", "head")}
        add_object(file, graph, own, ("tail", "head"))


def _is_drawn(key: str) -> bool:
    """Return whether an attribute of an edge is Graphviz's own, or only says how to draw it."""
    return key in DRAWING or key in _GRAPHVIZ_LAYOUT or key.startswith("_")


def _add_nodes(file: InputFile, graph: Declared, listed: Json, edges: Json) -> list[str]:
    """Declare the nodes, each of which is an object or just an id, and return their ids."""
    nodes = [node if isinstance(node, dict) else {"id": node} for node in listed]
    key, in_data = file.reading.decide("node_ids", _NodeIds, lambda: _find_ids(file, nodes, edges))
    nodes = list(map(_data_of, nodes)) if in_data else nodes
    ids = [as_name(node[key]) if key else str(number) for number, node in enumerate(nodes)]
    for own, node in zip(ids, nodes, strict=True):
        named = node if "name" in node or "label" in node else _data_of(node)
        label = named.get("name", named.get("label"))
        graph.vertex(own, None if label is None else as_name(label))
        _describe(graph, own, node)
    return ids


def _describe(graph: Declared, vertex: str, node: Json) -> None:
    """Record those attributes of a node in which Cytoscape and Gephi keep its name."""
    found = {attribute: node.get(key) for key, attribute in _CYTOSCAPE_KEYS.items()}
    if isinstance(node.get("attributes"), dict):
        found[GEPHI] = node["attributes"].get("label")
    for attribute, value in found.items():
        if isinstance(value, str | int):
            graph.describe_vertex(vertex, attribute, str(value))


def _find_ids(file: InputFile, nodes: list[Json], edges: Json) -> _NodeIds:
    """Find the first of the usual keys that every node has.

    Cytoscape wraps each node in `data`. But a node that has its own id beside that is not wrapped,
    and merely has an attribute of that name.
    """
    inner = list(map(_data_of, nodes))
    outer_key, inner_key = _key_of_ids(nodes), _key_of_ids(inner)
    has_own_id = outer_key in ("id", "key") or (outer_key is not None and inner_key != "id")
    in_data = inner != nodes and not (
        has_own_id and file.read_options.follows("attributes_called_data")
    )
    key = inner_key if in_data else outer_key
    # D3's nodes have only names, and its links give the places of nodes in their list.
    are_places = key == "name" and all(
        isinstance(edge, dict) and type(edge.get("source")) is int for edge in edges
    )
    return _NodeIds(None if are_places else key, in_data)


def _key_of_ids(nodes: list[Json]) -> str | None:
    return next((key for key in _ID_KEYS if all(key in node for node in nodes)), None)


def _data_of(node: Json) -> Json:
    return node["data"] if isinstance(node.get("data"), dict) else node
