"""Reading graphs in JSON.

A file may have nodes and links as in D3, NetworkX, Cytoscape, Gephi and Graphviz (`nodes.py`), a
list or a data frame of edges or the neighbours of each vertex (`edges.py`), or rows of numbers
(`arrays.py`). `layouts.py` tells which.
"""

from collections.abc import Callable

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.labels import cytoscape_names, gephi_labels
from edgerain.formats.graphs.common.listing import Hints, Listing, Unsupported
from edgerain.formats.graphs.foreign.nodelink import arrays, edges, nodes
from edgerain.formats.graphs.foreign.nodelink.layouts import Layout, find_layout
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.json_text import read_json

_NO_GRAPH = "it is JSON, but not of nodes and links. Export its edges, two ends to a line"
# What Python raises when a value has another type or shape than its layout needs.
_WRONG_SHAPE = (LookupError, TypeError, AttributeError, ValueError, OverflowError, RecursionError)

_OF_NUMBERS: dict[Layout, Callable[[InputFile, Json, Hints], Listing]] = {
    "rows of numbers": arrays.read_rows,
    "neighbours by position": arrays.read_neighbours,
    "matrix under a key": arrays.read_matrix_under_a_key,
    "matrix of objects": arrays.read_matrix_of_objects,
}
_OF_NAMES: dict[Layout, Callable[[InputFile, Declared, Json], None]] = {
    "nodes and links": nodes.add_nodes_and_links,
    "elements": nodes.add_elements,
    "graphology": nodes.add_graphology,
    "graphviz": nodes.add_graphviz,
    "edges": edges.add_edges,
    "split frame": edges.add_split_frame,
    "table": edges.add_table,
    "columns": edges.add_columns,
    "edges by key": edges.add_edges_by_key,
    "neighbours": edges.add_neighbours,
    "weighted neighbours": edges.add_weighted_neighbours,
}


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a JSON file, or raise Unsupported if no graph is found in it."""
    whole = read_json(file)
    try:
        layout = file.reading.decide(
            "json_layout", Layout, lambda: find_layout(file, whole, hints.read_options)
        )
        if layout in _OF_NUMBERS:
            return _OF_NUMBERS[layout](file, whole, hints)
        graph = Declared(file, hints.weights)
        graph.direction_is_unknown = isinstance(whole, list) or "directed" not in whole
        graph.directed = not graph.direction_is_unknown and whole["directed"] is True
        _OF_NAMES[layout](file, graph, whole)
    except InputError:  # It is a ValueError too, and must not be caught below.
        raise
    except _WRONG_SHAPE as error:
        raise Unsupported(f"{file.name}: {_NO_GRAPH}") from error
    return graph.listing([cytoscape_names, gephi_labels])
