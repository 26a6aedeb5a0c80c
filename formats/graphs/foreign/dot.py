"""Reading Graphviz's DOT. Ports are ignored, and so are attributes other than names and weights.

pydot is not used, because it keeps several objects for each edge.
"""

import re
from itertools import chain, islice, product, takewhile

from edgerain.core.machine import require_memory
from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.labels import dot_names
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.tokens import Tokens

_COMMENT = rb"^#[^\n]*+|//[^\n]*+|/\*.*?(?:\*/|\Z)"
_STRING = rb'"(?:[^"\\]|\\.|(?!))*+"?'
_GAP = rb"(?:\s|" + _COMMENT + rb"|(?!))*+"
# Strings that are joined with + are one token.
_JOINED = _STRING + rb"(?:" + _GAP + rb"\+" + _GAP + _STRING + rb"|(?!))*+"
_PIECE = re.compile(_COMMENT + rb"|(" + _STRING + rb")", re.M | re.S)
_TOKEN = re.compile(
    _COMMENT + rb"|(" + _JOINED + rb"|<(?:[^<>]++|<(?:[^<>]++|<[^<>]*+>|(?!))*+>|(?!))*+>"
    rb"|-[->]|-?[\w.\x80-\xff]++(?:(?<=\de)[-+]\d+)?|\S)",
    re.M | re.S,
)
_LINKS, _SIGNS = (b"--", b"->"), b"{}[]=;,:<>+"
# Numbers that only say how to draw an edge.
DRAWING = {
    "penwidth", "arrowsize", "fontsize", "labelfontsize", "labelangle", "labeldistance", "len",
    "minlen", "color", "fontcolor", "headlabel", "taillabel", "xlabel",
}  # fmt: skip


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the first graph in a DOT file."""
    tokens, graph = Tokens(file, _TOKEN), Declared(file, hints.weights)
    heading = list(takewhile(b"{".__ne__, islice(tokens, 4)))
    if not {b"graph", b"digraph"} & (words := {word.lower() for word in heading}):
        raise file.error("it does not open with 'graph {' or 'digraph {', as DOT does")
    graph.directed = b"digraph" in words
    _Statements(file, tokens, graph).read_block(1)
    if any(token != b";" for token in tokens):
        graph.warnings.append("it goes on after its first graph, and only that is read")
    return graph.listing([dot_names])


class _Statements:
    """A parser that adds the vertices and edges of DOT's statements to a graph."""

    def __init__(self, file: InputFile, tokens: Tokens, graph: Declared) -> None:
        self._file, self._tokens, self._graph = file, tokens, graph
        self._subgraphs: dict[str, dict[str, None]] = {}  # the vertices of each named subgraph
        self._attributes: dict[str, str] = {}  # from the last list in square brackets
        self._defaults: dict[str, str] = {}  # from the `edge [...]` statements in force
        # In other programs' files a label is only what is drawn, and may be any text.
        self._naming = ("name", "label") if b"Created by igraph" in file.head else ("name",)

    def read_block(self, depth: int) -> list[str]:
        """Read statements up to the closing brace of a graph or subgraph.

        Return the vertices of a subgraph, since an edge to a subgraph is an edge to each of them.
        `depth` is 1 for the graph itself.
        """
        self._tokens.refuse_depth(depth)
        take, members = self._tokens.take, dict[str, None]()
        last: list[str] = []
        declared: list[str] = []  # the vertices of the statement, unless it has edges
        token, is_linked = take(), False
        outer_defaults, wants_weights = self._defaults, self._graph.weights is not None
        statement: list[range] = []  # the edges of the statement that is being read
        attributes: dict[str, str] = {}  # the attributes of that statement
        sets_defaults = False  # that statement opens with `edge`
        while token != b"}":
            if token in _LINKS or token in (b";", b","):
                is_linked, token = token in _LINKS, take()
                continue
            is_list = token == b"["
            if wants_weights and not (is_linked or is_list):
                self._describe(statement, attributes)
                statement, attributes, sets_defaults = [], {}, token.lower() == b"edge"
            own, token = self._operand(token, depth)
            if is_list:
                attributes |= self._attributes
                self._defaults = self._defaults | attributes if sets_defaults else self._defaults
                self._name_vertices(declared)
            while token == b"," and own and (token := take()) not in (b"}", b";"):
                more, token = self._operand(token, depth)
                own += more
            if is_linked:
                statement += self._link(last, own)
            if not is_list:
                declared = [] if is_linked else own
            members |= dict.fromkeys(own if depth > 1 else ())
            last, is_linked = own, False
        self._describe(statement, attributes)
        self._defaults = outer_defaults
        return list(members)

    def _link(self, sources: list[str], targets: list[str]) -> list[range]:
        """Join each source to each target. Return the edges' numbers if weights are wanted."""
        require_memory(64 * len(sources) * len(targets), f"reading {self._file.name}")
        first = self._graph.edges
        for source, target in product(sources, targets):
            self._graph.edge(source, target)
        return [range(first, self._graph.edges)] if self._graph.weights else []

    def _name_vertices(self, vertices: list[str]) -> None:
        """Give these vertices any attribute of the last list that may be a name."""
        for vertex, attribute in product(vertices, self._naming):
            self._graph.describe_vertex(vertex, attribute, self._attributes.get(attribute, ""))

    def _describe(self, statement: list[range], attributes: dict[str, str]) -> None:
        """Give the edges of a finished statement its attributes, and the defaults for the rest."""
        for entry in chain.from_iterable(statement):
            items = (self._defaults | attributes).items()
            self._graph.add_attributes(items, self._tokens.error, entry)

    def _operand(self, token: bytes, depth: int) -> tuple[list[str], bytes]:
        """Read the vertex, subgraph, list of attributes or setting that starts with this token.

        Return the vertices that it names, if any, and the token after it.
        """
        take = self._tokens.take
        if token.lower() == b"subgraph" and (token := take()) != b"{":
            members = self._subgraphs.setdefault(self._word(token), {})
            if (token := take()) == b"{":
                members |= dict.fromkeys(self.read_block(depth + 1))
                token = take()
            return list(members), token
        if token == b"{":
            return self.read_block(depth + 1), take()
        if token == b"[":
            self._read_attributes()
            return [], take()
        if token in _SIGNS:
            raise self._tokens.error(f"{token.decode()!r} stands where a name is due")
        name, after = self._word(token), take()
        if after == b"=":
            self._word(take())
            return [], take()
        while after == b":":  # A port follows, and is ignored.
            _, after = take(), take()
        if token.lower() in (b"graph", b"node", b"edge"):
            return [], after
        self._graph.vertex(name)
        return [name], after

    def _read_attributes(self) -> None:
        """Read attributes up to the closing bracket, and keep any that may be names or weights."""
        take, weights = self._tokens.take, self._graph.weights
        self._attributes, name, before = {}, "", b""
        while (token := take()) != b"]":
            word = self._word(token)
            may_be_a_weight = weights and (name not in DRAWING or name == weights.chosen)
            if before == b"=" and (may_be_a_weight or name in self._naming):
                self._attributes[name] = word
            name, before = name if token == b"=" else word, token

    def _word(self, token: bytes) -> str:
        """Return a token as text, without its quotes or angle brackets."""
        if token == b"<":
            raise self._tokens.error("a '<' is never closed. Close it, or put it in quotes")
        if token[:1] == b'"':
            pieces = _PIECE.findall(token) if b"+" in token else [token]
            token = b"".join(piece[1:-1] for piece in pieces)
            token = token.replace(b'\\"', b'"').replace(b"\\\n", b"")
        elif token[:1] == b"<":
            token = token[1:-1]
        return self._file.decode(token)
