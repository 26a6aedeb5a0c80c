"""Recognising LGL, which has a line "# name" for a vertex and then a line for each neighbour.

The difficulty is that a list of edges under comments, such as years, looks much the same.
"""

import re

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.recognition.preview import Preview, Recognised, whole_numbers
from edgerain.formats.reading.rules import first_match

_MANY_HEADS = 50  # People do not write so many comments of one word.
_FEW_HEADS = 5  # So few numbers in comments could also be ids by chance.
_MAY_BE_LGL = Recognised(
    "", f"it is read as a list of edges. If it is LGL, give {option('input_format', 'lgl')}"
)


class _Sections:
    """The lines of a text, taken as LGL. A head is the name in a line "# name"."""

    def __init__(self, preview: Preview, lines: list[list[bytes]]) -> None:
        self.preview = preview
        self.heads = [line[1] for line in lines if line[0] == b"#"]
        self.others = [line for line in lines if line[0] != b"#"]
        self.edges: list[tuple[bytes, bytes]] = []
        for line in lines:
            if line[0] == b"#":
                head = line[1]
            else:
                self.edges.append((head, line[0]))
        self.neighbours = {line[0] for line in self.others}
        self.recurring = len(set(self.heads) & self.neighbours)  # heads that are neighbours too

    @property
    def is_sound(self) -> bool:
        """Whether spaces separate the cells, some line is a neighbour, and no head comes twice."""
        is_spaced = self.preview.delimiter == " "
        return bool(self.others) and is_spaced and len(set(self.heads)) == len(self.heads)

    @property
    def could_be_weighted(self) -> bool:
        """Whether each neighbour has a number after it, and the heads behave as vertices do.

        They recur as neighbours, or else are many. Edges that are grouped under comments with their
        first end would give mostly loops.
        """
        has_weights = all(row.numeric[1:] == [True] for row in self.preview.rows)
        are_vertices = len(self.heads) > 1 and (self.recurring or len(self.heads) > _MANY_HEADS)
        loops = sum(one == other for one, other in self.edges)
        return bool(self.is_sound and has_weights and are_vertices and 2 * loops < len(self.edges))


def recognise(preview: Preview) -> Recognised | None:
    """Find LGL in a text that starts with "# name" and has no line of more than two words."""
    lines = [line.split() for line in preview.content.split(b"\n") if line.strip()]
    if not lines or lines[0][0] != b"#" or any(len(line) > 2 or line == [b"#"] for line in lines):
        return None
    return first_match(_RULES, _Sections(preview, lines), preview.read_options.version)


def one_numbered_comment(preview: Preview) -> Recognised | None:
    """Warn of one comment with a number, above pairs that could be its neighbours and weights."""
    is_numbered = re.fullmatch(rb"# \d+\n", preview.text.opening)
    is_so = is_numbered and len(preview.filled_rows[0].cells) == 2 and preview.first_cells_differ
    return _MAY_BE_LGL if is_so else None


def _lgl_extension(sections: _Sections) -> Recognised | None:
    """Trust the extension .lgl."""
    return Recognised("lgl") if sections.preview.file.extension == ".lgl" else None


def _lone_neighbours(sections: _Sections) -> Recognised | None:
    """Find lines of one word under the heads, which cannot be edges."""
    is_so = sections.is_sound and all(len(line) == 1 for line in sections.others)
    return Recognised("lgl") if is_so else None


def _names_or_fractions(sections: _Sections) -> Recognised | None:
    """Find neighbours with weights, where the lines are not all pairs of ids."""
    if not sections.could_be_weighted:
        return None
    are_ids = all(whole_numbers(row.cells) for row in sections.preview.rows)
    return None if are_ids else Recognised("lgl")


def _whole_weights(sections: _Sections) -> Recognised | None:
    """Judge pairs of whole numbers, which are neighbours with weights or else edges.

    In LGL, half of the heads or more recur as neighbours, and under a tenth of the edges repeat.
    There is no doubt if the second column has far fewer values than the first, as weights do, or if
    the heads and the neighbours are mostly the same.
    """
    if not sections.could_be_weighted:
        return None
    heads, edges, ids = len(sections.heads), sections.edges, len(sections.neighbours)
    if not (2 * sections.recurring >= heads > _FEW_HEADS and 10 * len(set(edges)) > 9 * len(edges)):
        return _MAY_BE_LGL
    weights = len({line[1] for line in sections.others})
    is_sure = 2 * weights <= ids or 3 * sections.recurring > 2 * max(heads, ids)
    doubt = f"it is read as LGL. If it lists edges, give {option('input_format', 'edgelist')}"
    return Recognised("lgl", "" if is_sure else doubt)


_RULES = _lgl_extension, _lone_neighbours, _names_or_fractions, _whole_weights
