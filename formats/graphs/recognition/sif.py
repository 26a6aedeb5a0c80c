"""Recognising Cytoscape's SIF, whose lines hold a vertex, a relation, and any number of targets.

The relation may be any word, and a vertex with no edges has a line of its own.
"""

from collections import Counter

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition.neighbours import ListLayout
from edgerain.formats.graphs.recognition.preview import Preview, Recognised
from edgerain.formats.text.columns import named_ends, twin_columns
from edgerain.formats.text.delimiters import Row, sample_rows
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE

_MOST_TITLES = 20  # lines
_MOST_ROWS = 4000
_ENDS = ("node", "vertex", "gene", "protein", "id")


def sif_extension(preview: Preview) -> Recognised | None:
    """Trust the extension .sif, unless the rows are plainly of another kind."""
    if preview.file.extension != ".sif":
        return None
    rows = [row.cells for row in _split(preview)[1]]
    is_other = _has_header(rows) or _seconds_are_vertices(rows)
    # A matrix has an empty corner, and an adjacency list may have a colon after each vertex.
    is_other |= not all(cells[0] for cells in rows) or all(cells[0][-1] == ":" for cells in rows)
    return None if is_other else Recognised("sif")


def _has_header(rows: list[list[str]]) -> bool:
    """Return whether the first row of several cells names the two ends, as in a table of edges.

    "node1" and "node2" are taken for headings. Other such pairs, like "v1" and "v2", are vertices,
    and so is any word that recurs.
    """
    cells = next((cells for cells in rows if len(cells) > 2), None)
    if not cells or named_ends(cells):
        return bool(cells)
    is_numbered_name = cells[0][-1:].isdigit() and cells[0][:-1].lower().strip(" _") not in _ENDS
    recurs = any(set(cells) & set(other) for other in rows if other is not cells)
    return bool(twin_columns(cells)) and not is_numbered_name and not recurs


def _seconds_are_vertices(rows: list[list[str]]) -> bool:
    """Return whether the second column holds vertices, and not relations.

    SIF has no row of two cells. Ids of edges may be numbers that vertices have too, but then the
    third column has more vertices than the second.
    """
    links = [cells for cells in rows if len(cells) > 2]
    pairs = [cells for cells in rows if len(cells) == 2]
    sources, seconds, thirds = ({cells[k] for cells in links} for k in range(3))
    if len(pairs) > len(links) or any(cells[1] in sources for cells in pairs):
        return True
    return len(sources & seconds) > len(sources & thirds)


def find_sif_layout(text: Text, read_options: ReadOptions, warnings: list[str]) -> ListLayout:
    """Return the layout of a SIF file, and record it. Any doubt is added to `warnings`."""

    def guess() -> ListLayout:
        delimiter, rows = _split(Preview(text, read_options))
        odd = _odd_first_rows(rows) if read_options.header is not False else []
        if read_options.header and (titles := odd or rows[:1]):
            return ListLayout(delimiter, titles[-1].line + 1, has_relations=True)
        if odd:
            warnings.append(
                f"line {odd[0].line}, {shorten(' '.join(odd[0].cells))}, is read as part of the "
                f"network, and its names come nowhere else. If it is a title or a header, give "
                f"{option('header', True)}; if not, {option('header', False)}"
            )
        return ListLayout(delimiter, has_relations=True)

    return text.file.reading.decide("lists", ListLayout, guess)


def _split(preview: Preview) -> tuple[str, list[Row]]:
    """Return the delimiter, and the first rows split at it.

    By SIF's definition that is a tab if the file has any, so that names may hold spaces. But a
    spreadsheet may have saved the file with another sign, and an editor may have mixed in a tab.
    """
    given = preview.read_options.delimiter or preview.text.declared_delimiter
    splits = {
        sign: [r for r in sample_rows(preview.file, preview.content, sign, _MOST_ROWS) if r.cells]
        for sign in ([given] if given else ["\t", ";", "|", ",", WHITE_SPACE])
    }
    for sign, rows in splits.items():
        # Every line with two words or more that is not split could be a lone name with a space.
        links = sum(len(row.cells) > 2 for row in rows)
        broken = sum(len(row.cells) == 2 or row.cells[0].count(" ") > 1 for row in rows)
        if links and (links >= broken or (sign == "\t" and links == _rows_with_tabs(rows))):
            return sign, rows
    sign = given or (WHITE_SPACE if any(len(r.cells) > 1 for r in splits[WHITE_SPACE]) else "\t")
    return sign, splits[sign]


def _rows_with_tabs(rows: list[Row]) -> int:
    return sum(len(row.cells) > 1 for row in rows)


def _odd_first_rows(rows: list[Row]) -> list[Row]:
    """Return the rows at the top that may be titles: none of their cells occurs in another row.

    A relation nearly always recurs, and so does a vertex unless it stands alone. A lone vertex is
    doubted only if its name has a space, or if no other vertex stands alone.
    """
    counts = Counter(cell for row in rows for cell in set(row.cells))
    has_lone_vertices = sum(len(row.cells) == 1 for row in rows) > 1
    relations_recur = any(counts[row.cells[1]] > 1 for row in rows if len(row.cells) > 2)
    odd: list[Row] = []
    for row in rows[:_MOST_TITLES]:
        if len(row.cells) == 1:
            is_usual = has_lone_vertices and " " not in row.cells[0]
        else:
            is_usual = len(row.cells) > 2 and not relations_recur and _is_like(row, rows[-1])
        if is_usual or any(counts[cell] > 1 for cell in row.cells if cell):
            break
        odd.append(row)
    return odd if len(odd) < min(len(rows), _MOST_TITLES) else []


def _is_like(row: Row, other: Row) -> bool:
    return row.numeric[:3] == other.numeric[:3]
