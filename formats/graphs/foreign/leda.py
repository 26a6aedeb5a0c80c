"""Reading LEDA's graph format.

A file gives the types of the vertices' and the edges' labels, the direction, the number of
vertices, their labels, the number of edges, and the edges.
"""

import re

from edgerain.formats.graphs.common.declared import Declared
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.text.blocks import whole_lines
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text

# Labels of edges are weights if they have one of these types.
_NUMBER_TYPES = ("int", "long", "float", "double")
_LABEL = re.compile(r"\|\{([^|]*)\}\|")


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a LEDA file."""
    lines = (
        (number, line.strip())
        for piece in whole_lines(file, Text(file).blocks())
        for number, line in enumerate(file.decode(piece.text).split("\n"), piece.first)
        if line.strip()[:1] not in ("", "#")
    )

    def take(form: str, due: str) -> re.Match[str]:
        number, line = next(lines, (None, ""))
        if not (found := re.fullmatch(form, line, re.ASCII)):
            raise file.error(f"{due} is due here" if number else "it is cut short", number)
        return found

    graph = Declared(file, hints.weights)
    take(r"LEDA\.GRAPH", "'LEDA.GRAPH'")
    take(".+", "a type")
    has_weights = take(".+", "a type")[0] in _NUMBER_TYPES
    # Old files have the number of vertices here, and no direction.
    vertices = int(take(r"-[12]|\d{1,18}", "the direction")[0])
    graph.directed = vertices != -2
    if vertices < 0:
        vertices = int(take(r"\d{1,18}", "the number of vertices")[0])
    for vertex in range(1, vertices + 1):
        graph.vertex(str(vertex), take(r"\|\{(.*)\}\|", "a vertex")[1])
    for _ in range(int(take(r"\d{1,18}", "the number of edges")[0])):
        ends = take(r"(\d+)\s+(\d+)\b.*", "an edge")
        graph.edge(ends[1], ends[2])
        if graph.weights and has_weights and (label := _LABEL.search(ends[0])):
            graph.add_attributes([("weight", label[1])], file.error)
    return graph.listing()
