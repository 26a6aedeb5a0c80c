"""Reading GEXF of any version. A dynamic graph has every vertex and edge that ever exists."""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.xml_graph import XmlGraph
from edgerain.formats.text.input_file import InputFile

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}


class _Gexf(XmlGraph):
    root = "gexf"

    def __init__(self, file: InputFile, hints: Hints) -> None:
        super().__init__(file, hints)
        self._titles: dict[str, str] = {}  # the names of the edges' attributes, by id
        self._declares_for_edges = False  # the open <attributes> has the class "edge"
        self._title = ""  # the name of the last <attribute>
        self._pieces: list[str] = []  # the text of the open <default>

    def element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        if name == "graph":
            self.graph.directed = attributes.get("defaultedgetype") == "directed"
        elif name == "node" and parent == "nodes":
            self.graph.vertex(self.needed(attributes, name, "id"), attributes.get("label"))
        elif name == "edge" and parent == "edges":
            source, target = (self.needed(attributes, name, end) for end in ("source", "target"))
            self.graph.edge(source, target, _DIRECTED.get(attributes.get("type", "")))
            self.graph.count_zero_weight(attributes.get("weight"))
            if self.graph.weights and "weight" in attributes:
                self.graph.add_attributes([("weight", attributes["weight"])], self.error)
        elif self.graph.weights:
            self._attribute_element(name, attributes)

    def text(self, piece: str) -> None:
        if self._declares_for_edges and self.path[-1] == "default":
            self._pieces.append(piece)

    def closed(self, name: str) -> None:
        if name == "default" and self._pieces and self.graph.weights:
            self.graph.weights.add_attribute(None, self._title, "".join(self._pieces), self.error)
            self._pieces = []
        elif name == "attributes":
            self._declares_for_edges = False

    def _attribute_element(self, name: str, attributes: dict[str, str]) -> None:
        """Take note of an element that declares an attribute of edges, or gives its value."""
        if name == "attributes":
            self._declares_for_edges = attributes.get("class") == "edge"
        elif name == "attribute" and self._declares_for_edges:
            key = attributes.get("id", "")
            self._title = self._titles[key] = attributes.get("title", key)
        elif name == "attvalue" and self.path[-3:] == ["edges", "edge", "attvalues"]:
            key = attributes.get("for", attributes.get("id", ""))
            title = self._titles.get(key, key)
            self.graph.add_attributes([(title, attributes.get("value"))], self.error)


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a GEXF file."""
    return _Gexf(file, hints).listing()
