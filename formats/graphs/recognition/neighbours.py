"""Recognising adjacency lists, which have a vertex and then its neighbours on each line."""

from functools import cached_property
from typing import NamedTuple

from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.graphs.recognition.preview import Preview, Recognised, plain_text
from edgerain.formats.reading.record import Character
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.columns import ENDPOINT_WORDS, ID_NAMES, normal_name, twin_columns
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions

INTERACTIONS = {"pp", "pd", "interacts"}  # SIF's usual words between a vertex and its neighbours

_MANY_WIDTHS = 3  # A title, and a weight that some edges lack, give edges up to three widths.
_MANY_ROWS = 100  # So many edges would hardly all have different first ends.
_MANY_LATER_HEADS = 20  # So many weights or times would hardly all be vertices that link back.
# More rows than this, or a longer row, would hardly hold ascending numbers by chance.
_FEW_ASCENDING_ROWS, _SHORT_ROW = 4, 6
_LISTS = Recognised("adjlist")


class ListLayout(NamedTuple):
    """How the lines of an adjacency list are laid out."""

    delimiter: Character
    first_line: int = 0  # Any lines above this one are a header or a title.
    has_relations: bool = False  # The second cell is the kind of link, as in SIF.
    has_colons: bool = False  # A colon follows the vertex.


def find_list_layout(text: Text, read_options: ReadOptions, warnings: list[str]) -> ListLayout:
    """Return the layout of an adjacency list, and record it. Any doubt is added to `warnings`."""

    def guess() -> ListLayout:
        preview = Preview(text, read_options)
        first = _first_line_of_lists(preview, warnings)
        rows = [row.cells for row in preview.filled_rows if row.line >= first]
        seconds = {cell for row in rows for cell in row[1:2]}
        has_colons = bool(rows) and all(row[0].endswith(":") for row in rows)
        has_relations = bool(seconds) and seconds <= INTERACTIONS
        return ListLayout(preview.delimiter, first, has_relations, has_colons)

    return plain_text(text, read_options).file.reading.decide("lists", ListLayout, guess)


def _first_line_of_lists(preview: Preview, warnings: list[str]) -> int:
    """Return the line below any header, or 0 if there is none.

    A header has no cell that occurs again. It is plain if it has words above nothing but numbers,
    and possible if it starts with a word such as "id", or numbers its columns from the second.
    """
    said, rows = preview.read_options, preview.filled_rows
    if said.header is not None or len(rows) < 2 or not said.follows("header_above_lists"):
        return preview.rows[0].line + 1 if preview.rows and said.header else 0
    top, later = rows[0], rows[1:]
    if any(top.numeric) or set(top.cells) & {cell for row in later for cell in row.cells if cell}:
        return 0
    are_ids = all(cell.rstrip(":").isdigit() for row in later for cell in row.cells if cell)
    if are_ids and len(top.cells) > 1:
        return top.line + 1
    is_named = normal_name(top.cells[0]) in ID_NAMES | ENDPOINT_WORDS | {"ego"}
    if is_named or twin_columns(top.cells) == (1, 2):
        warnings.append(
            f"line {top.line}, {shorten(' '.join(top.cells))}, is read as a vertex and its "
            f"neighbours, and its names come nowhere else. If it is a header, give "
            f"{option('header', True)}; if not, {option('header', False)}"
        )
    return 0


class _Rows:
    """The first rows of a text, taken as lists. A head is the vertex that starts a row."""

    def __init__(self, preview: Preview) -> None:
        self.preview, self.rows = preview, preview.filled_rows
        self.widths = {len(row.cells) for row in self.rows}
        self.are_numbers = all(all(row.numeric) for row in self.rows)
        # Edges with weights or times usually mix names with numbers.
        self.are_alike = self.are_numbers or not any(any(row.numeric) for row in self.rows)
        self.could_be_lists = self.are_alike and preview.first_cells_differ
        self.heads = {row.cells[0] for row in self.rows}

    @cached_property
    def edges(self) -> set[tuple[str, str]]:
        return {(row.cells[0], cell) for row in self.rows for cell in row.cells[1:]}

    @cached_property
    def is_closed(self) -> bool:
        """Whether every neighbour has a row of its own."""
        return all(other in self.heads for _, other in self.edges)

    @cached_property
    def are_ragged_numbers(self) -> bool:
        """Whether the rows are numbers of many lengths, or of several lengths and all ascending."""
        wide = [row.cells for row in self.rows if len(row.cells) > 2]
        is_telling = len(wide) > _FEW_ASCENDING_ROWS or max(self.widths) > _SHORT_ROW
        are_sets = len(self.widths) > 1 and is_telling and all(map(_ascend, wide))
        return self.are_numbers and (len(self.widths) > _MANY_WIDTHS or are_sets)


def recognise(preview: Preview) -> Recognised | None:
    """Find an adjacency list. Raises Unsupported for ragged rows that fit nothing else."""
    return first_match(_RULES, _Rows(preview), preview.read_options.version)


def _usual_interactions(lists: _Rows) -> Recognised | None:
    """Find SIF by its usual words in every second cell, where the rows differ in length."""
    are_words = all(set(row.cells[1:2]) <= INTERACTIONS for row in lists.rows)
    return _LISTS if are_words and len(lists.widths) > 1 and 2 not in lists.widths else None


def _colons(lists: _Rows) -> Recognised | None:
    """Find a colon after the first cell of every row, with no vertex on two rows."""
    is_so = all(row.cells[0].endswith(":") for row in lists.rows)
    return _LISTS if is_so and lists.preview.first_cells_differ else None


def _wide_rows(lists: _Rows) -> Recognised | None:
    """Judge rows of over two cells, unless those are the attributes that NetworkX gives an edge."""
    if max(lists.widths) < 3 or any(cell.startswith("{") for cell in lists.rows[-1].cells[2:]):
        return None
    return first_match(_RULES_FOR_WIDE_ROWS, lists, lists.preview.read_options.version)


def _mutual_neighbours(lists: _Rows) -> Recognised | None:
    """Find rows in which each listed head lists the row's head too, as in an undirected graph."""
    if not lists.could_be_lists or len(lists.edges) <= len(lists.rows) + 2:
        return None
    edges, heads = lists.edges, lists.heads
    are_mutual = all((other, head) in edges for head, other in edges if other in heads)
    later = sum(cell in heads for row in lists.rows for cell in row.cells[2:])
    is_shown = lists.is_closed if lists.preview.is_whole else later > _MANY_LATER_HEADS
    return _LISTS if are_mutual and is_shown else None


def _ragged_lists(lists: _Rows) -> Recognised | None:
    """Find rows of many lengths, where every neighbour has a row or the file goes on for long."""
    if not lists.could_be_lists:
        return None
    is_long = not lists.preview.is_whole and (len(lists.rows) > _MANY_ROWS or lists.preview.is_cut)
    is_ragged = lists.are_ragged_numbers or 1 in lists.widths or len(lists.widths) > _MANY_WIDTHS
    return _LISTS if is_ragged and (is_long or lists.is_closed) else None


def _even_lists(lists: _Rows) -> Recognised | None:
    """Warn of over three rows in which every cell is a head, and none is repeated in its row."""
    cells = sum(len(row.cells) - 1 for row in lists.rows)
    if (
        lists.could_be_lists
        and len(lists.rows) > 3
        and lists.is_closed
        and len(lists.edges) == cells
    ):
        advice = f"If it lists each vertex's neighbours, give {option('input_format', 'adjlist')}"
        return Recognised("", f"it is read as a list of edges. {advice}")
    return None


def _claimed_ragged_lists(lists: _Rows) -> Recognised | None:
    """Trust a claim of adjacency lists for ragged numbers, even if a vertex has several rows."""
    return _LISTS if lists.are_ragged_numbers and lists.preview.claims_adjacency_lists else None


def _refuse_ragged_rows(lists: _Rows) -> None:
    """Refuse any other ragged rows, since they could as well be hyperedges."""
    is_spaced = lists.preview.delimiter == " "
    if lists.are_ragged_numbers or (
        lists.are_alike and is_spaced and len(lists.widths) > _MANY_WIDTHS
    ):
        raise Unsupported(
            f"{lists.preview.file.name}: its rows have {min(lists.widths)} to {max(lists.widths)} "
            f"ids. For a vertex and its neighbours give {option('input_format', 'adjlist')}, and "
            f"for edges {option('column', '1,2')}. Keep a hypergraph's manifest beside it, or save "
            "it as hMETIS"
        )


def _ascend(cells: list[str]) -> bool:
    """Return whether the cells are whole numbers in strictly ascending order."""
    return all(map(str.isdigit, cells)) and cells == sorted(set(cells), key=lambda c: (len(c), c))


_RULES = _usual_interactions, _colons, _wide_rows
_RULES_FOR_WIDE_ROWS = (
    _mutual_neighbours,
    _ragged_lists,
    _even_lists,
    _claimed_ragged_lists,
    _refuse_ragged_rows,
)
