"""Graphviz's DOT. Attributes and ports are passed over.

Parsed here because pydot keeps several objects for each edge.
"""

import re
from itertools import islice, product, takewhile

from edgerain.core.machine import require_memory
from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.tokens import Tokens

_TOKEN = re.compile(
    rb"(?m)^#[^\n]*+|//[^\n]*+|/\*.*?(?:\*/|\Z)"
    rb'|("(?:[^"\\]|\\.|(?!))*+"?|<(?:[^<>]++|<(?:[^<>]++|<[^<>]*+>|(?!))*+>|(?!))*+>'
    rb"|-[->]|-?[\w.\x80-\xff]++(?:(?<=\de)[-+]\d+)?|\S)",
    re.S,
)
_LINKS, _SIGNS = (b"--", b"->"), b"{}[]=;,:<>+"


def read(file: InputFile, hints: Hints) -> Listing:
    tokens, graph = Tokens(file, _TOKEN), Declared(file)
    heading = list(takewhile(b"{".__ne__, islice(tokens, 4)))
    if not {b"graph", b"digraph"} & (words := {word.lower() for word in heading}):
        raise file.error("it does not open with 'graph {' or 'digraph {', as DOT does")
    graph.directed = b"digraph" in words
    _Statements(file, tokens, graph).read_block(1)
    if any(token != b";" for token in tokens):
        graph.warnings.append("it goes on after its first graph, and only that is read")
    return graph.listing()


class _Statements:
    def __init__(self, file: InputFile, tokens: Tokens, graph: Declared) -> None:
        self._file, self._tokens, self._graph = file, tokens, graph
        self._subgraphs: dict[str, dict[str, None]] = {}  # the members of those that have names

    def read_block(self, depth: int) -> list[str]:
        """Up to its closing brace. Returns its vertices, since an edge may end at all of them."""
        self._tokens.refuse_depth(depth)
        take, members = self._tokens.take, dict[str, None]()
        last: list[str] = []
        token, is_linked = take(), False
        while token != b"}":
            if token in _LINKS or token in (b";", b","):
                is_linked, token = token in _LINKS, take()
                continue
            own, token = self._operand(token, depth)
            while token == b"," and own and (token := take()) not in (b"}", b";"):
                more, token = self._operand(token, depth)
                own += more
            if is_linked:
                require_memory(64 * len(last) * len(own), f"reading {self._file.name}")
                for source, target in product(last, own):
                    self._graph.edge(source, target)
            members |= dict.fromkeys(own if depth > 1 else ())
            last, is_linked = own, False
        return list(members)

    def _operand(self, token: bytes, depth: int) -> tuple[list[str], bytes]:
        """The vertices that it names, if any, and the token after it."""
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
            while (token := take()) != b"]":
                self._word(token)
            return [], take()
        if token in _SIGNS:
            raise self._tokens.error(f"{token.decode()!r} stands where a name is due")
        name, after = self._word(token), take()
        if after == b"=":
            self._word(take())
            return [], take()
        while after == b":":  # a port
            _, after = take(), take()
        if token.lower() in (b"graph", b"node", b"edge"):
            return [], after
        self._graph.vertex(name)
        return [name], after

    def _word(self, token: bytes) -> str:
        if token == b"<":
            raise self._tokens.error("a '<' is never closed. Close it, or put it in quotes")
        if token[:1] == b'"':
            token = token[1:-1].replace(b'\\"', b'"').replace(b"\\\n", b"")
        elif token[:1] == b"<":
            token = token[1:-1]
        return self._file.decode(token)
