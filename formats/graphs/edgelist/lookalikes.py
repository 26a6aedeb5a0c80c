"""Files that would pass for edge lists, and give wrong degrees if they were read as such."""

import re

from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.table import Text

_EXPORT = "Export its edges, two ends to a line"
_OTHER_FORMATS = {
    "DIMACS": rb"(?:c\b.*\n)*p +(?:edge|col|sp) +\d",
    "GML": rb"(?:(?:Creator|Version)\b.*\n)*graph\s*\[",
    "GraphML or GEXF": rb"<(?:\?xml|graphml|gexf)",
    "Pajek": rb"(?i)\*(?:vertices|network)\b",
    "DOT": rb"(?:strict +)?(?:di)?graph\b[^\n{]*\{\s",
    "JSON": rb'[{\[]\s*["{\[]',
}


def other_format(text: Text) -> str | None:
    """Why this is no edge list, judging by how it opens."""
    opening = text.sample[len(text.opening) :].lstrip()
    name = next((name for name, form in _OTHER_FORMATS.items() if re.match(form, opening)), None)
    return name and f"it is {name}, which is not read. {_EXPORT}"


def other_layout(rows: list[Row]) -> str | None:
    """Why these rows of numbers are no edges with a weight or a time."""
    if not all(row.cells and all(row.numeric) for row in rows):
        return None
    widths = {len(row.cells) for row in rows}
    if len(widths) == 1 and (width := min(widths)) > 2 and len(rows) > 2:
        square = [row.cells[: len(rows)] for row in rows]
        is_symmetric = square == [list(column) for column in zip(*square, strict=True)]
        only_bits = width > 4 and len({cell for row in rows for cell in row.cells}) <= 2
        if only_bits or (is_symmetric and width >= len(rows)):
            return f"it is an adjacency matrix. {_EXPORT}"
    wide = [row.cells for row in rows if len(row.cells) > 2]
    ascending = all(
        all(map(str.isdigit, cells)) and cells == sorted(set(cells), key=lambda c: (len(c), c))
        for cells in wide
    )
    if len(widths) > 3 or (len(widths) > 1 and len(wide) > 4 and ascending):
        return (
            f"its rows have {min(widths)} to {max(widths)} ids, like hyperedges or lists of "
            f"neighbours. Keep a hypergraph's manifest beside it, or else {_EXPORT.lower()}"
        )
    return None
