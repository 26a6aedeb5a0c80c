"""GEXF, of any version. A dynamic graph counts with all that it ever has."""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.xml_graph import XmlGraph
from edgerain.formats.text.input_file import InputFile

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}


class _Gexf(XmlGraph):
    root = "gexf"

    def element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        if name == "graph":
            self.graph.directed = attributes.get("defaultedgetype") == "directed"
        elif name == "node" and parent == "nodes":
            self.graph.vertex(self.needed(attributes, name, "id"), attributes.get("label"))
        elif name == "edge" and parent == "edges":
            source, target = (self.needed(attributes, name, end) for end in ("source", "target"))
            self.graph.edge(source, target, _DIRECTED.get(attributes.get("type", "")))
            self.graph.weigh(attributes.get("weight"))


def read(file: InputFile, hints: Hints) -> Listing:
    return _Gexf(file).listing()
