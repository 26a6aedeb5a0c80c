"""Recognising texts that look like edge lists, but would give wrong degrees if read as such."""

import re
from collections import Counter
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.graphs.recognition.grid import find_grid, matrix_evidence
from edgerain.formats.graphs.recognition.preview import Preview, whole_numbers
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.read_options import ReadOptions

INTERACTIONS = {"pp", "pd", "interacts"}  # SIF's words between a vertex and its neighbours


class Recognised(NamedTuple):
    """A format that was recognised, and a warning if the choice is doubtful."""

    format: str  # empty for an edge list
    doubt: str = ""


_MAY_BE_LGL = Recognised(
    "", f"it is read as a list of edges. If it is LGL, give {option('input_format', 'lgl')}"
)


def by_layout(preview: Preview, read_options: ReadOptions) -> Recognised:
    """Return the format that the first rows of a text show. An empty name means an edge list.

    Raises Unsupported if the rows differ in length so much that they cannot be edges, and fit no
    other format.
    """
    rows = [row for row in preview.rows if row.cells]
    if lgl := _as_lgl(preview):
        return lgl
    if not rows:
        return Recognised("")
    has_adjlist_hint = preview.file.extension in (".adjlist", ".adj") or preview.is_dated
    if _is_multiline(rows, has_adjlist_hint):
        return Recognised("multiline")
    if has_adjlist_hint and _first_cells_differ(rows):
        return Recognised("adjlist")
    if _is_metis(preview):
        return Recognised("metis")
    doubt = ""
    if (
        re.fullmatch(rb"# \d+\n", preview.text.opening)
        and len(rows[0].cells) == 2
        and _first_cells_differ(rows)
    ):
        return _MAY_BE_LGL
    if grid := find_grid(preview, read_options):
        is_matrix, doubt = matrix_evidence(grid, preview)
        if is_matrix:
            return Recognised("matrix", doubt)
    found = _as_two_rows(preview, rows) or _as_neighbours(preview, rows, has_adjlist_hint)
    return found or Recognised("", doubt or _matrix_with_words(rows))


def _matrix_with_words(rows: list[Row]) -> str:
    """Return a warning if the rows look like a matrix of zeros and ones, apart from some words.

    Words among the cells, such as a column of notes, keep a matrix from being recognised.
    """
    body = [row.cells[1:] for row in rows[1:200] if len(row.cells) > 4]
    bits = [[cell in ("0", "1") for cell in cells] for cells in body]
    if len(body) < 3 or 4 * sum(map(sum, bits)) < 3 * sum(map(len, bits)):
        return ""
    if 2 * sum(row[0] for row in bits) <= len(bits):  # The second column holds ids.
        return ""
    return (
        "it is read as a list of edges, although most cells are 0 or 1. If it is a matrix, "
        f"delete the cells that are words; if not, give {option('input_format', 'edgelist')}"
    )


def _as_lgl(preview: Preview) -> Recognised | None:
    """Recognise LGL, which has a line "# name" for a vertex and then a line for each neighbour.

    Return None if there is no sign of LGL.
    """
    lines = [line.split() for line in preview.content.split(b"\n") if line.strip()]
    if not lines or lines[0][0] != b"#" or any(len(line) > 2 or line == [b"#"] for line in lines):
        return None
    if preview.file.extension == ".lgl":
        return Recognised("lgl")
    heads = [line[1] for line in lines if line[0] == b"#"]
    others = [line for line in lines if line[0] != b"#"]
    if not others or preview.delimiter != " " or len(set(heads)) < len(heads):
        return None
    if all(len(line) == 1 for line in others):
        return Recognised("lgl")
    head, pairs = b"", []
    for line in lines:
        if line[0] == b"#":
            head = line[1]
        else:
            pairs.append((head, line[0]))
    # Edges that are grouped under comments would repeat the comment's name.
    loops = sum(one == other for one, other in pairs)
    recur = len(set(heads) & {line[0] for line in others})
    are_weighted = all(row.numeric[1:] == [True] for row in preview.rows)
    if not (are_weighted and (recur or len(heads) > 50) and len(heads) > 1):
        return None
    if 2 * loops >= len(pairs):
        return None
    if not all(whole_numbers(row.cells) for row in preview.rows):
        return Recognised("lgl")
    # Whole weights of numbered neighbours could be edges under comments, such as years.
    if 2 * recur >= len(heads) > 5 and 10 * len(set(pairs)) > 9 * len(pairs):
        ids, weights = ({line[column] for line in others} for column in (0, 1))
        is_sure = 2 * len(weights) <= len(ids) or 3 * recur > 2 * max(len(heads), len(ids))
        doubt = f"it is read as LGL. If it lists edges, give {option('input_format', 'edgelist')}"
        return Recognised("lgl", "" if is_sure else doubt)
    return _MAY_BE_LGL


def _is_multiline(rows: list[Row], has_adjlist_hint: bool) -> bool:
    """Return whether the rows are NetworkX's multiline adjacency list.

    That has a vertex and a count, and then so many lines with a neighbour and its attributes.
    `has_adjlist_hint` says that the file's extension or comments point to an adjacency list.
    """
    at = 0
    while at < len(rows):
        cells = rows[at].cells
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,18}", cells[1]):
            return False
        under = rows[at + 1 : at + 1 + int(cells[1])]
        if not all(len(row.cells) == 1 or row.cells[1].startswith("{") for row in under):
            return False
        at += 1 + int(cells[1])
    has_attributes = any(row.cells[1].startswith("{") for row in rows if len(row.cells) > 1)
    return has_attributes or (has_adjlist_hint and all(row.cells[1:] == ["0"] for row in rows))


def _is_metis(preview: Preview) -> bool:
    """Return whether the text has counts, and then lists of neighbours that agree with each other.

    As in METIS, the line of each vertex must list just the vertices whose lines list it.
    """
    counts, rows = whole_numbers(preview.rows[0].cells), preview.rows[1:]
    if not counts or not 2 <= len(counts) <= 4 or not rows or preview.delimiter not in " \t":
        return False
    code = [*counts, 0][2]
    if not re.fullmatch("[01]{1,3}", str(code)) or preview.is_cut:
        return False
    skipped = code // 100 + code // 10 % 10 * [*counts, 1, 1][3]
    listed = set()
    for row in rows:
        if (ids := whole_numbers(row.cells[skipped :: 1 + code % 10])) is None:
            return False
        vertex = row.line - preview.rows[0].line
        listed |= {(vertex, other) for other in ids}
    if not listed or not all(1 <= end <= counts[0] for pair in listed for end in pair):
        return False
    if len(rows) < 2 or all(u == v for u, v in listed):
        return False
    seen = [(v, u) for u, v in listed if preview.is_whole or v <= vertex]
    if preview.is_whole:
        return set(seen) == listed and abs(len(listed) - 2 * counts[1]) <= counts[0]
    return set(seen) <= listed and (len(seen) > 20 or len({len(row.cells) for row in rows}) > 3)


def _as_two_rows(preview: Preview, rows: list[Row]) -> Recognised | None:
    """Recognise a text of two rows in which each column is an edge, or return None."""
    if not preview.is_whole or len(rows) != 2 or len(rows[0].cells) < 3:
        return None
    upper, lower = (row.cells for row in rows)
    if (len(upper) != len(lower) and not preview.is_cut) or not all(
        rows[0].numeric + rows[1].numeric
    ):
        return None
    try:
        ids = {float(cell) for cell in upper + lower}
    except ValueError:
        return None
    if not all(each.is_integer() for each in ids):
        return None
    is_dense = max(ids) <= len(ids) and min(ids) >= 0
    if len(upper) > 12:
        return Recognised("edgeindex")
    if len(upper) > 4 and (is_dense or set(upper[2:]) & set(lower[:2] + upper[:2])):
        return Recognised(
            "edgeindex",
            f"each column is read as an edge. If each row is, give {option('column', '1,2')}",
        )
    if is_dense and len(upper) > 3:
        return Recognised(
            "",
            "each row is read as an edge. If each column is, give "
            f"{option('input_format', 'edgeindex')}",
        )
    return None


def _as_neighbours(preview: Preview, rows: list[Row], has_adjlist_hint: bool) -> Recognised | None:
    """Recognise an adjacency list, with a vertex and its neighbours on each line, or return None.

    `has_adjlist_hint` says that the file's extension or comments point to an adjacency list.
    """
    widths = Counter(len(row.cells) for row in rows)
    if (
        len(widths) > 1
        and all(set(row.cells[1:2]) <= INTERACTIONS for row in rows)
        and 2 not in widths
    ):
        return Recognised("adjlist")
    if all(row.cells[0].endswith(":") for row in rows) and _first_cells_differ(rows):
        return Recognised("adjlist")
    if max(widths) < 3 or any(cell.startswith("{") for cell in rows[-1].cells[2:]):
        return None
    are_numbers = all(all(row.numeric) for row in rows)
    are_alike = are_numbers or not any(any(row.numeric) for row in rows)
    wide = [row.cells for row in rows if len(row.cells) > 2]
    are_sets = len(widths) > 1 and (len(wide) > 4 or max(widths) > 6) and all(map(_ascend, wide))
    is_ragged = are_numbers and (len(widths) > 3 or are_sets)
    if are_alike and _first_cells_differ(rows):
        heads = {row.cells[0] for row in rows}
        pairs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:]}
        is_closed = all(other in heads for _, other in pairs)
        mutual = [(other, head) in pairs for head, other in pairs if other in heads]
        later = sum(cell in heads for row in rows for cell in row.cells[2:])
        is_shown = is_closed if preview.is_whole else later > 20
        if all(mutual) and is_shown and len(pairs) > len(rows) + 2:
            return Recognised("adjlist")
        is_many = not preview.is_whole and (len(rows) > 100 or preview.is_cut)
        if (is_closed or is_many) and (is_ragged or 1 in widths or len(widths) > 3):
            return Recognised("adjlist")
        if is_closed and len(rows) > 3 and len(pairs) == sum(len(row.cells) - 1 for row in rows):
            advice = (
                f"If it lists each vertex's neighbours, give {option('input_format', 'adjlist')}"
            )
            return Recognised("", f"it is read as a list of edges. {advice}")
    if is_ragged and has_adjlist_hint:
        return Recognised("adjlist")
    if is_ragged or (are_alike and len(widths) > 3 and preview.delimiter == " "):
        raise Unsupported(
            f"{preview.file.name}: its rows have {min(widths)} to {max(widths)} ids. For a vertex "
            f"and its neighbours give {option('input_format', 'adjlist')}, and for edges "
            f"{option('column', '1,2')}. Keep a hypergraph's manifest beside it, or save it as "
            "hMETIS"
        )
    return None


def _first_cells_differ(rows: list[Row]) -> bool:
    """Return whether no two rows start with the same cell."""
    return len({row.cells[0] for row in rows}) == len(rows)


def _ascend(cells: list[str]) -> bool:
    """Return whether the cells are whole numbers in strictly ascending order."""
    return all(map(str.isdigit, cells)) and cells == sorted(set(cells), key=lambda c: (len(c), c))
