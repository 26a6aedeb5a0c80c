"""Recognising how a JSON document lays out its graph.

Each rule returns a layout if its evidence is there. A document that fits no layout makes a rule or
its reader raise one of Python's own errors, which `read` turns into a message.
"""

from typing import Literal, NamedTuple

from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.graphs.foreign.nodelink.arrays import are_numbers, matrix_key
from edgerain.formats.graphs.foreign.nodelink.edges import keys_of_ends
from edgerain.formats.graphs.foreign.nodelink.nodes import is_edge_element
from edgerain.formats.reading.rules import first_match
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

Layout = Literal[
    "rows of numbers", "neighbours by position", "matrix under a key", "matrix of objects",
    "nodes and links", "elements", "graphology", "graphviz",
    "edges", "split frame", "table", "columns", "edges by key", "neighbours", "weighted neighbours",
]  # fmt: skip


class _Document(NamedTuple):
    """The evidence for the rules."""

    whole: Json
    read_options: ReadOptions
    name: str  # the file's, for messages


def find_layout(file: InputFile, whole: Json, read_options: ReadOptions) -> Layout:
    """Return the layout of the JSON document `whole`, which was read from `file`."""
    document, version = _Document(whole, read_options, file.name), read_options.version
    if isinstance(whole, list):
        return first_match(_RULES_FOR_A_LIST, document, version) or "edges"
    return first_match(_RULES_FOR_AN_OBJECT, document, version) or "neighbours"


def _list_of_elements(document: _Document) -> Layout | None:
    """Match Cytoscape.js's objects with `data`, if some of them are nodes."""
    whole = document.whole
    has_data = (isinstance(each, dict) and isinstance(each.get("data"), dict) for each in whole)
    if not all(has_data) or all(map(is_edge_element, whole)):
        return None
    return "elements" if any(map(is_edge_element, whole)) else None


def _lists_of_numbers(document: _Document) -> Layout | None:
    """Match lists of numbers, unless all are pairs, which are edges.

    They are the neighbours of vertex 0, 1 and so on if each lists the others back. Lists of unequal
    length are also that if one is empty or the graph is directed; otherwise they could as well be
    hyperedges or half a matrix.
    """
    rows, read_options = document.whole, document.read_options
    if not rows or not all(isinstance(row, list) and are_numbers(row) for row in rows):
        return None
    widths = set(map(len, rows))
    is_given = read_options.input_format in ("matrix", "incidence") or read_options.column
    if len(widths) == 1 and is_given:
        return "rows of numbers"
    if widths == {2}:
        return None
    may_be_one_way = len(widths) > 1 and (0 in widths or read_options.directed)
    if _are_positions(rows) and (may_be_one_way or _are_mutual(rows)):
        return "neighbours by position"
    if len(widths) > 1:
        raise Unsupported(
            f"{document.name}: its lists differ in length, so they are neither edges nor a matrix. "
            "If each has a vertex's neighbours, put it under that vertex, as in "
            '{"1": [2, 3]}; if they are hyperedges, save them as HIF or hMETIS'
        )
    return "rows of numbers"


def _graphviz_objects(document: _Document) -> Layout | None:
    """Match the count of subgraphs that Graphviz writes in each of its JSON formats."""
    return "graphviz" if {"_subgraph_cnt", "objects"} <= document.whole.keys() else None


def _graphology_keys(document: _Document) -> Layout | None:
    """Match nodes beside Graphology's type of graph, or with its flag on an undirected edge."""
    whole = document.whole
    options, edges = whole.get("options"), whole.get("edges")
    if "nodes" not in whole or not isinstance(edges, list):
        return None
    if isinstance(options, dict) and options.get("type") in ("undirected", "directed", "mixed"):
        return "graphology"
    has_flag = any(isinstance(edge, dict) and edge.get("undirected") is True for edge in edges)
    return "graphology" if has_flag and "directed" not in whole else None


def _labelled_matrix(document: _Document) -> Layout | None:
    """Match rows of numbers under a key such as `matrix`, or a number for each two keys."""
    whole = document.whole
    if matrix_key(whole) and not {"links", "edges", "edge_index"} & whole.keys():
        return "matrix under a key"
    is_square = len(whole) > 1 and all(
        isinstance(row, dict) and row.keys() == whole.keys() and are_numbers(row.values())
        for row in whole.values()
    )
    return "matrix of objects" if is_square else None


def _nodes_and_links(document: _Document) -> Layout | None:
    """Match the keys `nodes`, `links` or `edges`, which Cytoscape puts under `elements`."""
    parts = document.whole.get("elements", document.whole)
    if isinstance(parts, list):
        return "elements"
    return "nodes and links" if {"nodes", "links", "edges"} & parts.keys() else None


def _frame_with_data(document: _Document) -> Layout | None:
    """Match a data frame as pandas writes it with the orientation "split" or "table"."""
    if {"columns", "data"} <= document.whole.keys():
        return "split frame"
    return "table" if {"schema", "data"} <= document.whole.keys() else None


def _columns_of_ends(document: _Document) -> Layout | None:
    """Match an `edge_index`, or two keys that are named like ends and are no vertices."""
    return "columns" if "edge_index" in document.whole or keys_of_ends(document.whole) else None


def _edges_by_key(document: _Document) -> Layout | None:
    """Match objects that all have a `source`, as pandas writes with the orientation "index"."""
    are_edges = all(isinstance(row, dict) and "source" in row for row in document.whole.values())
    return "edges by key" if are_edges else None


def _weighted_neighbours(document: _Document) -> Layout | None:
    """Match objects of numbers, if most of their keys are the outer keys, and thus vertices.

    Their keys must also differ, since objects with equal keys are the rows or columns of a table.
    """
    rows = document.whole.values()
    if not all(isinstance(row, dict) and are_numbers(row.values()) for row in rows):
        return None
    inner = set().union(*rows)
    are_vertices = 2 * len(inner & document.whole.keys()) > len(inner)
    return "weighted neighbours" if are_vertices and min(map(len, rows)) < len(inner) else None


def _lists_for_neighbours(document: _Document) -> Layout | None:
    """Raise ValueError for a list of lists under any other key, as no neighbour is a list."""
    for others in document.whole.values():
        if isinstance(others, list) and any(isinstance(other, list) for other in others):
            raise ValueError
    return None


_RULES_FOR_A_LIST = (_list_of_elements, _lists_of_numbers)
_RULES_FOR_AN_OBJECT = (
    _graphviz_objects,
    _graphology_keys,
    _labelled_matrix,
    _nodes_and_links,
    _frame_with_data,
    _columns_of_ends,
    _edges_by_key,
    _weighted_neighbours,
    _lists_for_neighbours,
)


def _are_positions(rows: list[list[Json]]) -> bool:
    """Return whether each row has only places in the list of rows, and none of them twice."""
    return all(
        len(set(row)) == len(row) and all(type(k) is int and 0 <= k < len(rows) for k in row)
        for row in rows
    )


def _are_mutual(rows: list[list[int]]) -> bool:
    """Return whether row u holds v whenever row v holds u."""
    pairs = {(vertex, other) for vertex, row in enumerate(rows) for other in row}
    return all((other, vertex) in pairs for vertex, other in pairs)
