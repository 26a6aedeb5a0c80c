"""Reading GraphML. A node that holds a nested graph is a vertex, and so is each node inside it."""

from edgerain.formats.graphs.common.labels import CYTOSCAPE, YED, cytoscape_names, yed_labels
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.xml_graph import XmlGraph
from edgerain.formats.text.input_file import InputFile

_DIRECTED = {"true": True, "1": True, "false": False, "0": False}
# The <data> elements whose text is always needed, by their parent and their attribute's name.
_WANTED = {"edge weight", "node label", *(f"node {attribute}" for attribute in CYTOSCAPE)}


class _GraphMl(XmlGraph):
    root = "graphml"

    def __init__(self, file: InputFile, hints: Hints) -> None:
        super().__init__(file, hints)
        self._meanings: dict[str, str] = {}  # the lower-case name of each key's attribute
        self._vertex, self._meaning = "", ""
        self._label: list[str] = []  # the text of the open <y:NodeLabel>
        self._pieces: list[str] = []
        # The rest is used only if the edge weights are wanted.
        self._edge_keys: dict[str, str] = {}  # the names of the edges' attributes, by key
        self._key = ""  # the id of the last <key>
        self._attribute: str | None = None  # the one whose <data> or <default> is open

    def element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        if self.graph.weights:
            self._attribute_element(name, parent, attributes)
        if name == "key":
            self._meanings[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif name == "graph" and parent == self.root:
            self.graph.directed = attributes.get("edgedefault") == "directed"
        elif name == "node" and parent == "graph":
            self._vertex = self.needed(attributes, name, "id")
            self.graph.vertex(self._vertex)
        elif name == "edge" and parent == "graph":
            source, target = (self.needed(attributes, name, end) for end in ("source", "target"))
            self.graph.edge(source, target, _DIRECTED.get(attributes.get("directed", "")))
        elif name == "data":
            self._meaning = f"{parent} {self._meanings.get(attributes.get('key', ''))}"
        elif name == "hyperedge":
            raise self.error("it has hyperedges, which are not read. Save it as HIF or hMETIS")

    def text(self, piece: str) -> None:
        if self._meaning in _WANTED or self._attribute:
            self._pieces.append(piece)
        elif self.path[-1] == YED:
            self._label.append(piece)

    def closed(self, name: str) -> None:
        if self._attribute and name in ("data", "default") and self.graph.weights:
            entry = self.graph.edges - 1 if name == "data" else None
            value = "".join(self._pieces)
            self.graph.weights.add_attribute(entry, self._attribute, value, self.error)
            self._attribute = None
            self._pieces = self._pieces if name == "data" else []
        if name == "data":
            if self._meaning == "edge weight":
                self.graph.count_zero_weight("".join(self._pieces))
            elif self._pieces and self.path[-2:] == ["graph", "node"]:
                self._describe_vertex(self._meaning.removeprefix("node "), "".join(self._pieces))
            self._meaning, self._pieces = "", []
        elif name == YED:  # A label on several lines becomes a name on one.
            self.graph.describe_vertex(self._vertex, YED, " ".join("".join(self._label).split()))
            self._label = []

    def _describe_vertex(self, attribute: str, value: str) -> None:
        """Give the latest vertex an attribute that may hold its name."""
        if attribute in ("name", "label"):
            self.graph.vertex(self._vertex, value.strip())
        if attribute in CYTOSCAPE:
            self.graph.describe_vertex(self._vertex, attribute, value.strip())

    def _attribute_element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        """Take note of an element that declares an attribute of edges, or holds a value of one."""
        if name == "key":
            self._key = attributes.get("id", "")
            if attributes.get("for", "all") in ("edge", "all"):
                self._edge_keys[self._key] = attributes.get("attr.name", self._key)
        elif name == "default" and parent == "key":
            self._attribute = self._edge_keys.get(self._key)
        elif name == "data" and self.path[-2:] == ["graph", "edge"] and self.graph.edges:
            key = attributes.get("key", "")
            self._attribute = self._edge_keys.get(key, key)


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the first graph in a GraphML file."""
    return _GraphMl(file, hints).listing([cytoscape_names, yed_labels])
