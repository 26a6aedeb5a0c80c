"""The base class of the readers of GraphML and GEXF."""

from collections.abc import Iterable
from itertools import chain

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.labels import NameRule
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.markup import XmlReader


class XmlGraph(XmlReader):
    """A reader of a graph in XML. Only the first graph in a file is read.

    A subclass sets `root` to the name of its root element, and adds vertices and edges to `graph`
    in its `element` method.
    """

    root = ""

    def __init__(self, file: InputFile, hints: Hints) -> None:
        self._blocks = file.text_blocks()
        self._first = next(self._blocks).lstrip()  # Reading a block settles the encoding.
        super().__init__(file.error, file.encoding)
        self.graph, self._graphs = Declared(file, hints.weights), 0

    def listing(self, name_rules: Iterable[NameRule] = ()) -> Listing:
        """Parse the whole file, and return its graph. `name_rules` are as in `Declared.listing`."""
        self.read(chain([self._first], self._blocks))
        if self._graphs > 1:
            self.graph.warnings.append(
                f"it holds {self._graphs:,} graphs, and only the first is read"
            )
        return self.graph.listing(name_rules)

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if not self.path and name != self.root:
            raise self.error(
                f"it opens with <{name[:40]}> and not <{self.root}>. Drop {option('input_format')}"
            )
        self._graphs += name == "graph" and len(self.path) == 1
        if self.path and self._graphs < 2:
            self.element(name, self.path[-1], attributes)

    def element(self, name: str, parent: str, attributes: dict[str, str]) -> None:
        """Handle the start of an element, given its name and its parent's."""
        raise NotImplementedError

    def needed(self, attributes: dict[str, str], element: str, key: str) -> str:
        """Return the attribute `key` of an element, or raise InputError if the element lacks it."""
        if key not in attributes:
            raise self.error(f"<{element}> has no {key}. Give it one")
        return attributes[key]
