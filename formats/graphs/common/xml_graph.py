"""What GraphML and GEXF share."""

from itertools import chain

from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.markup import XmlReader


class XmlGraph(XmlReader):
    """A subclass adds what it hears of to `graph`. Only a file's first graph is read."""

    root = ""

    def __init__(self, file: InputFile, hints: Hints) -> None:
        self._blocks = file.text_blocks()
        self._first = next(self._blocks).lstrip()  # settles the encoding
        super().__init__(file.error, file.encoding)
        self.graph, self._graphs = Declared(file, hints.weights), 0

    def listing(self) -> Listing:
        self.read(chain([self._first], self._blocks))
        if self._graphs > 1:
            self.graph.warnings.append(
                f"it holds {self._graphs:,} graphs, and only the first is read"
            )
        return self.graph.listing()

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if not self.path and name != self.root:
            raise self.error(
                f"it opens with <{name[:40]}> and not <{self.root}>. Drop --input-format"
            )
        self._graphs += name == "graph" and len(self.path) == 1
        if self.path and self._graphs < 2:
            self.element(name, self.path[-1], attributes)

    def element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def needed(self, attributes: dict[str, str], element: str, key: str) -> str:
        if key not in attributes:
            raise self.error(f"<{element}> has no {key}. Give it one")
        return attributes[key]
