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


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the first graph in a GML file."""
    tokens, graph, graphs = Tokens(file, _TOKEN), Declared(file, hints.weights), 0
    lists: list[tuple[bytes, dict[bytes, str]]] = []  # the key and values of each open list
    for key in tokens:
        if key == b"]" and lists:
            kind, values = lists.pop()
            if graphs == 1 and len(lists) <= 1 and (lists[0][0] if lists else kind) == b"graph":
                _add(graph, kind, values, tokens)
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


def _add(graph: Declared, kind: bytes, values: dict[bytes, str], tokens: Tokens) -> None:
    """Add a `node` or `edge` list to the graph, or take the direction from the `graph` list."""
    label = values.get(b"label", values.get(b"name"))
    if kind == b"graph":
        graph.directed = values.get(b"directed", "0").lower() in ("1", "true")
    elif kind == b"node":
        if (name := values.get(b"id", label)) is None:
            raise tokens.error("a node has no id. Give it one")
        graph.vertex(name, label)
    elif kind == b"edge":
        if b"source" not in values or b"target" not in values:
            raise tokens.error("an edge lacks its source or its target. Give it both")
        graph.edge(values[b"source"], values[b"target"])
        graph.count_zero_weight(values.get(b"weight", values.get(b"value")))
        if graph.weights:
            named = ((key.decode(errors="replace"), value) for key, value in values.items())
            graph.add_attributes(named, tokens.error)
