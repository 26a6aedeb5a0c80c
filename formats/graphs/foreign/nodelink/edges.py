"""Reading JSON that has no list of nodes: a list or a data frame of edges, or named neighbours."""

import json
from collections.abc import Iterable, Iterator

from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.input_file import InputFile

Ends = tuple[str, str]  # the keys of an edge's source and target


def add_edges(file: InputFile, graph: Declared, edges: Iterable[Json]) -> None:
    """Add edges to the graph. Each is a list of its two ends, or an object that names them."""
    ends = None
    for edge in edges:
        if isinstance(edge, list):
            _add_pair(file, graph, edge)
            continue
        ends = ends or _decide_ends(file, edge)
        add_object(file, graph, edge if ends[0] in edge else edge["data"], ends)


def add_object(
    file: InputFile, graph: Declared, edge: Json, ends: Ends, directed: bool | None = None
) -> None:
    """Add an edge that is an object, whose keys other than `ends` are its attributes."""
    graph.edge(as_name(edge[ends[0]]), as_name(edge[ends[1]]), directed)
    graph.count_zero_weight(edge.get("weight"))
    if graph.weights:
        own = {key: value for key, value in edge.items() if key not in ends}
        if isinstance(own.get("attributes"), dict):  # Graphology nests them.
            own |= own.pop("attributes")
        graph.add_attributes(((str(key), value) for key, value in own.items()), file.error)


def add_split_frame(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the edges of a data frame that has its header in `columns` and its rows in `data`."""
    add_edges(file, graph, (dict(zip(whole["columns"], row, strict=True)) for row in whole["data"]))


def add_table(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the edges of a data frame that has an object for each row in `data`."""
    add_edges(file, graph, whole["data"])


def add_edges_by_key(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the edges that are the values of an object."""
    add_edges(file, graph, whole.values())


def add_columns(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the edges of an edge index, or of a data frame that is stored by column.

    Each other column that is as long is an attribute of the edges.
    """
    if "edge_index" in whole:
        keys: tuple[str, ...] = ("edge_index",)
        columns = whole["edge_index"]
    else:
        keys = file.reading.decide("json_ends", Ends, lambda: keys_of_ends(whole) or ())
        columns = [whole[key] for key in keys]
    add_edges(file, graph, map(list, zip(*map(_cells, columns), strict=True)))
    for name, column in whole.items() if graph.weights else ():
        if name not in keys and isinstance(column, list | dict) and len(column) == graph.edges:
            for entry, value in enumerate(_cells(column)):
                graph.add_attributes([(name, value)], file.error, entry)


def add_neighbours(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the graph of an object that maps each vertex to a list or an object of its neighbours."""
    for vertex in whole:
        graph.vertex(vertex)
    for vertex, others in whole.items():
        if not isinstance(others, list) and not all(isinstance(d, dict) for d in others.values()):
            raise ValueError
        if graph.weights and isinstance(others, dict):
            add_edges(file, graph, _with_attributes(vertex, others))
        else:
            add_edges(file, graph, ([vertex, other] for other in others))


def add_weighted_neighbours(file: InputFile, graph: Declared, whole: Json) -> None:
    """Add the graph of an object that maps each vertex to a weight for each of its neighbours."""
    for vertex in whole:
        graph.vertex(vertex)
    for vertex, others in whole.items():
        for other, weight in others.items():
            edge = {"source": vertex, "target": other, "weight": weight}
            add_object(file, graph, edge, ("source", "target"))


def keys_of_ends(whole: Json) -> Ends | None:
    """Return the keys of the two columns of ends in a data frame that is stored by column.

    Return None if the keys are vertices. That shows when a key is also among the values.
    """
    keys = list(whole)
    if (found := named_ends(keys)) is None:
        return None
    ends = keys[found[0]], keys[found[1]]
    cells = (cell for key in ends for cell in _cells(whole[key]))
    return None if any(isinstance(cell, dict) or as_name(cell) in whole for cell in cells) else ends


def as_name(value: Json) -> str:
    """Return a JSON value as the name of a vertex. Raises ValueError for null or an object."""
    if value is None or isinstance(value, dict):
        raise ValueError
    return value if isinstance(value, str) else json.dumps(value)


def _add_pair(file: InputFile, graph: Declared, edge: list[Json]) -> None:
    """Add an edge that is a list of its two ends, and perhaps its attributes or its weight."""
    source, target, *rest = edge
    if (
        rest
        and type(rest[0]) in (int, float)
        and isinstance(source, str)
        and isinstance(target, str)
    ):
        rest[0] = {"weight": rest[0]}
        graph.count_zero_weight(edge[2])
    if len(rest) > 1 or (rest and not isinstance(rest[0], dict)):
        raise ValueError  # The list could be a row of a matrix, or a hyperedge.
    graph.edge(as_name(source), as_name(target))
    if rest:
        graph.add_attributes(rest[0].items(), file.error)


def _decide_ends(file: InputFile, edge: Json) -> Ends:
    """Return the keys that name the ends of each edge, given the first edge's object.

    They may be in its `data`, as in Cytoscape. Raises ValueError if there are no such keys.
    """

    def guess() -> Ends:
        has_data = "source" not in edge and isinstance(edge.get("data"), dict)
        if has_data and file.read_options.follows("attributes_called_data"):
            has_data = not named_ends(list(edge)) or "source" in edge["data"]
        keys = list(edge["data"] if has_data else edge)
        if (found := named_ends(keys) or twin_columns(keys)) is None:
            raise ValueError
        return keys[found[0]], keys[found[1]]

    return file.reading.decide("json_ends", Ends, guess)


def _cells(column: Json) -> Json:
    """Return the values of a column, which is a list or an object with a key for each row."""
    return column.values() if isinstance(column, dict) else column


def _with_attributes(vertex: str, others: Json) -> Iterator[Json]:
    """Yield a vertex's edges with their attributes, from NetworkX's dictionary of dictionaries.

    In a multigraph, each neighbour has one more dictionary, with an item for each parallel edge.
    """
    for other, own in others.items():
        are_parallel = bool(own) and all(isinstance(each, dict) for each in own.values())
        for attributes in own.values() if are_parallel else [own]:
            yield [vertex, other, attributes]
