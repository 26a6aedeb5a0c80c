"""Reading GML, which consists of keys with values, and of lists of those in square brackets.

NetworkX's parser is not used, because it refuses real files, such as those that repeat an edge.
"""

import html
import re

from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.tokens import Tokens

_TOKEN = re.compile(rb'#[^\n]*+|("[^"]*+"?|[\[\]]|[^\s\[\]"]++)')
_ENTITY = re.compile(r"&#?\w{1,32};")
_WANTED = (b"id", b"label", b"name", b"source", b"target", b"weight", b"value", b"directed")
_STRUCTURE = (
    b"id",
    b"source",
    b"target",
    b"directed",
)  # the keys of an edge that are no attributes
_DIRECTED = {"1": True, "true": True, "0": False, "false": False}


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the first graph in a GML file."""
    tokens, graph, graphs = Tokens(file, _TOKEN), Declared(file, hints.weights), 0
    lists: list[tuple[bytes, dict[bytes, str]]] = []  # the key and values of each open list
    edges_have_directions = file.read_options.follows("direction_of_each_edge")
    for key in tokens:
        if key == b"]" and lists:
            kind, values = lists.pop()
            if graphs == 1 and _belongs_to_graph(kind, lists):
                _add(graph, kind, values, tokens, edges_have_directions)
        elif not key[:1].isalpha() and key[:1] != b"_":
            raise tokens.error(f"{shorten(file.decode(key))} stands where a key is due")
        elif (value := tokens.take()) == b"[":
            graphs += not lists and key == b"graph"
            lists.append((key.lower(), {}))
            tokens.refuse_depth(len(lists))
        elif value == b"]":
            raise tokens.error(f"{shorten(file.decode(key))} has no value")
        elif lists and (key in _WANTED or (graph.weights and lists[-1][0] == b"edge")):
            lists[-1][1][key] = _ENTITY.sub(_unescaped, file.decode(value.strip(b'"')))
    if lists:
        tokens.take()
    if not graphs:
        raise file.error("it has no 'graph [ ... ]', as GML has")
    if graphs > 1:
        graph.warnings.append(f"it holds {graphs:,} graphs, and only the first is read")
    return graph.listing()


def _unescaped(entity: re.Match[str]) -> str:
    return html.unescape(entity[0])


def _belongs_to_graph(kind: bytes, outer: list[tuple[bytes, dict[bytes, str]]]) -> bool:
    """Return whether a list with the key `kind`, inside these lists, is a graph or its part."""
    return len(outer) <= 1 and (outer[0][0] if outer else kind) == b"graph"


def _add(
    graph: Declared,
    kind: bytes,
    values: dict[bytes, str],
    tokens: Tokens,
    edges_have_directions: bool,
) -> None:
    """Add a `node` or `edge` list to the graph, or take the direction from the `graph` list.

    With `edges_have_directions`, an edge's own key `directed`, which Gephi writes, overrides that.
    """
    directed = _DIRECTED.get(values.get(b"directed", "").lower())
    label = values.get(b"label", values.get(b"name"))
    if kind == b"graph":
        graph.directed = bool(directed)
    elif kind == b"node":
        if (name := values.get(b"id", label)) is None:
            raise tokens.error("a node has no id. Give it one")
        graph.vertex(name, label)
    elif kind == b"edge":
        if b"source" not in values or b"target" not in values:
            raise tokens.error("an edge lacks its source or its target. Give it both")
        graph.edge(
            values[b"source"], values[b"target"], directed if edges_have_directions else None
        )
        graph.count_zero_weight(values.get(b"weight", values.get(b"value")))
        if graph.weights:
            named = (
                (key.decode(errors="replace"), value)
                for key, value in values.items()
                if key not in _STRUCTURE
            )
            graph.add_attributes(named, tokens.error)
