"""Recognising texts that look like lists of edges, but would give wrong degrees if read so."""

import re

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition import lgl, neighbours, sif
from edgerain.formats.graphs.recognition.matrix import judge_matrix
from edgerain.formats.graphs.recognition.preview import Preview, Recognised, whole_numbers
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.delimiters import Row

# By chance, a few edges may be listed from both ends, and a few rows may differ in length.
_MANY_MUTUAL_EDGES, _MANY_WIDTHS = 20, 3
# An edge seldom has over 4 columns, and hardly ever over 12 that all hold whole numbers.
_USUAL_COLUMNS, _MOST_COLUMNS = 4, 12
_LOOKED_AT = 200  # rows


def by_layout(preview: Preview) -> Recognised | None:
    """Return the format that the first rows of a text show, or None for a plain list of edges.

    Raises Unsupported if the rows differ in length so much that they cannot be edges, and fit no
    other format.
    """
    rules = _RULES if preview.filled_rows else (lgl.recognise,)
    return first_match(rules, preview, preview.read_options.version)


def _multiline(preview: Preview) -> Recognised | None:
    """Find NetworkX's multiline adjacency list: a vertex and a count, then so many neighbours.

    The counts must fit the lines throughout. As a list of edges could do that too, the neighbours
    must also have attributes in braces, unless the file claims to hold lists and has no edge.
    """
    rows = preview.filled_rows
    if not _counts_fit_lines(rows):
        return None
    has_attributes = any(row.cells[1].startswith("{") for row in rows if len(row.cells) > 1)
    is_empty = preview.claims_adjacency_lists and all(row.cells[1:] == ["0"] for row in rows)
    return Recognised("multiline") if has_attributes or is_empty else None


def _counts_fit_lines(rows: list[Row]) -> bool:
    at = 0
    while at < len(rows):
        cells = rows[at].cells
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,18}", cells[1]):
            return False
        under = rows[at + 1 : at + 1 + int(cells[1])]
        if not all(len(row.cells) == 1 or row.cells[1].startswith("{") for row in under):
            return False
        at += 1 + int(cells[1])
    return True


def _claimed_adjacency_lists(preview: Preview) -> Recognised | None:
    """Trust an extension or comments that claim adjacency lists, if no vertex has two lines."""
    is_so = preview.claims_adjacency_lists and preview.first_cells_differ
    return Recognised("adjlist") if is_so else None


def _metis(preview: Preview) -> Recognised | None:
    """Find METIS: counts, and then for each vertex a line of just the vertices that list it.

    A whole file must also have about as many entries as its counts say. The start of a longer file
    must show more than chance would: many edges from both ends, or lines of many lengths.
    """
    counts, rows = whole_numbers(preview.rows[0].cells) or [], preview.rows[1:]
    listed = _metis_entries(preview, counts)
    if len(rows) < 2 or all(u == v for u, v in listed):
        return None
    last = rows[-1].line - preview.rows[0].line
    mirrored = {(v, u) for u, v in listed if preview.is_whole or v <= last}
    if preview.is_whole:
        is_so = mirrored == listed and abs(len(listed) - 2 * counts[1]) <= counts[0]
    else:
        is_ragged = len({len(row.cells) for row in rows}) > _MANY_WIDTHS
        is_so = mirrored <= listed and (len(mirrored) > _MANY_MUTUAL_EDGES or is_ragged)
    return Recognised("metis") if is_so else None


def _metis_entries(preview: Preview, counts: list[int]) -> set[tuple[int, int]]:
    """Return each vertex with each neighbour under METIS's header, or none if the rows misfit."""
    if not 2 <= len(counts) <= 4 or preview.delimiter not in " \t" or preview.is_cut:
        return set()
    code = [*counts, 0][2]  # Its digits stand for vertices' sizes, their weights, and edge weights.
    if not re.fullmatch("[01]{1,3}", str(code)):
        return set()
    skipped, listed = code // 100 + code // 10 % 10 * [*counts, 1, 1][3], set()
    for row in preview.rows[1:]:
        if (ids := whole_numbers(row.cells[skipped :: 1 + code % 10])) is None:
            return set()
        listed |= {(row.line - preview.rows[0].line, other) for other in ids}
    return listed if all(1 <= end <= counts[0] for pair in listed for end in pair) else set()


def _matrix(preview: Preview) -> Recognised | None:
    """Find a matrix, by the rules in `matrix.py`."""
    found = judge_matrix(preview)
    return found if found and found.format else None


def _two_rows(preview: Preview) -> Recognised | None:
    """Find a file of just two rows of ids, in which each column is an edge.

    Long rows cannot be two edges. Shorter ones could be, with further columns, so they get a
    warning, and count as columns only if their ids are dense or recur.
    """
    if (ids := _ids_in_two_rows(preview)) is None:
        return None
    upper, lower = (row.cells for row in preview.filled_rows)
    is_dense = max(ids) <= len(ids) and min(ids) >= 0
    if len(upper) > _MOST_COLUMNS:
        return Recognised("edgeindex")
    if len(upper) > _USUAL_COLUMNS and (is_dense or set(upper[2:]) & set(lower[:2] + upper[:2])):
        advice = f"If each row is, give {option('column', '1,2')}"
        return Recognised("edgeindex", f"each column is read as an edge. {advice}")
    if is_dense and len(upper) >= _USUAL_COLUMNS:
        advice = f"If each column is, give {option('input_format', 'edgeindex')}"
        return Recognised("", f"each row is read as an edge. {advice}")
    return None


def _ids_in_two_rows(preview: Preview) -> set[float] | None:
    """Return the numbers in a file of two equally long rows of whole numbers, or else None."""
    rows = preview.filled_rows
    if not preview.is_whole or len(rows) != 2 or len(rows[0].cells) < 3:
        return None
    is_even = len(rows[0].cells) == len(rows[1].cells) or preview.is_cut
    if not (is_even and all(rows[0].numeric + rows[1].numeric)):
        return None
    try:
        ids = {float(cell) for cell in rows[0].cells + rows[1].cells}
    except ValueError:
        return None
    return ids if all(each.is_integer() for each in ids) else None


def _matrix_with_words(preview: Preview) -> Recognised | None:
    """Warn of wide rows in which three cells in four are 0 or 1, the second column's too.

    Words among its cells, such as a column of notes, keep a matrix from being recognised. In a list
    of edges with many flags, the second column would hold ids.
    """
    rows = preview.filled_rows[1:_LOOKED_AT]
    body = [row.cells[1:] for row in rows if len(row.cells) > _USUAL_COLUMNS]
    bits = [[cell in ("0", "1") for cell in cells] for cells in body]
    if len(body) < 3 or 4 * sum(map(sum, bits)) < 3 * sum(map(len, bits)):
        return None
    if 2 * sum(row[0] for row in bits) <= len(bits):
        return None
    return Recognised(
        "",
        "it is read as a list of edges, although most cells are 0 or 1. If it is a matrix, "
        f"delete the cells that are words; if not, give {option('input_format', 'edgelist')}",
    )


_RULES = (
    sif.sif_extension,
    lgl.recognise,
    _multiline,
    _claimed_adjacency_lists,
    _metis,
    lgl.one_numbered_comment,
    _matrix,
    _two_rows,
    neighbours.recognise,
    judge_matrix,  # By now it can only give the warning that the edges might be a matrix.
    _matrix_with_words,
)
