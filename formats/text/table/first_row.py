"""The rules that tell whether a first row that looks like data is the header after all.

Each rule returns True for a header, False for data, or None if it lacks its evidence.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from edgerain.core.values.mentions import option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text import columns
from edgerain.formats.text.columns import ID_NAMES, normal_name
from edgerain.formats.text.delimiters import Row
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import is_missing, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import ROW_MARK, WHITE_SPACE
from edgerain.formats.text.table.pattern import RowPattern, has_known_name

_SHORTEST_STEM = 3  # Shorter pairs, such as v1 and v2, are as likely to be vertices as headings.

_KINDS_OF_VERTEX = {"participant", "interactor", "protein", "gene", "entity", "person", "country"}


@dataclass(frozen=True)
class FirstRow:
    """The first row of a table that looks like data, and the rows below it."""

    text: Text
    read_options: ReadOptions
    row: Row
    later: list[Row]
    pattern: RowPattern
    names_in_comment: bool  # whether the last comment names the columns

    @cached_property
    def later_ends(self) -> set[str]:
        """The first two cells of the later rows, which in a list of edges are vertices."""
        return {cell for row in self.later for cell in row.cells[:2]}

    @property
    def compares_names(self) -> bool:
        """Whether the reading version compares the form of this row's names with later ones."""
        return self.read_options.follows("header_by_its_names")


def is_header(first: FirstRow) -> bool:
    """Return whether the row is a header. Raises InputError if it could also be an edge."""
    rules = (
        _header_by_option,
        _nothing_to_compare,
        _unnamed_index,
        _word_above_numbers,
        _name_of_ids,
        # Only a list of edges gets further.
        _numbered_columns,
        _vertex_of_later_edges,
        _header_is_elsewhere,
        _pair_of_headings,
        _words_for_ends,
        _edge_by_default,
        _pair_of_known_headings,
        _headings_of_roles,
    )
    if (verdict := first_match(rules, first, first.read_options.version)) is None:
        raise first.text.file.error(
            f"{shorten(first.pattern.delimiter.join(first.row.cells))} could be a header (give "
            f"{option('header', True)}) or an edge ({option('header', False)})",
            first.row.line,
        )
    return verdict


def end_patterns(rows: list[Row]) -> set[str]:
    """Return the rows' first two cells with each number made 0, so that user7 matches user12."""
    return {re.sub(r"\d+", "0", cell) for row in rows for cell in row.cells[:2]}


def _header_by_option(first: FirstRow) -> bool | None:
    """The user says that there is a header. It is this row, unless a comment is likelier."""
    if not first.read_options.header:
        return None
    is_like_later_rows = end_patterns([first.row]) & end_patterns(first.later)
    return not (first.names_in_comment and (is_like_later_rows or any(first.row.numeric)))


def _nothing_to_compare(first: FirstRow) -> bool | None:
    """The only row of a table is data, and so is a number at the top of a lone column."""
    return False if not first.later or first.pattern.width == 1 else None


def _unnamed_index(first: FirstRow) -> bool | None:
    """Only this row has an empty first cell, as the header above a data frame's index has."""
    is_unnamed = not normal_name(first.row.cells[0])
    return True if is_unnamed and all(row.cells[0] for row in first.later if row.cells) else None


def _word_above_numbers(first: FirstRow) -> bool | None:
    """The row has a word in a column of numbers.

    Among weights that may be a mistyped value, so the row also needs a usual name for a column.
    """
    cells = zip(first.row.numeric, first.row.cells, strict=True)
    words = [not is_number and not is_missing(cell) for is_number, cell in cells]
    is_credible = not first.pattern.holds_values or has_known_name(first.row)
    return True if is_credible and first.pattern.in_number_columns(words) else None


def _name_of_ids(first: FirstRow) -> bool | None:
    """In a table of values, the row is a header just if it starts with a word such as "city"."""
    return normal_name(first.row.cells[0]) in ID_NAMES if first.pattern.holds_values else None


def _numbered_columns(first: FirstRow) -> bool | None:
    """The row is 0, 1 and so on above edges between names, as a data frame's default header is."""
    counts_up = first.row.cells == list(map(str, range(first.pattern.width)))
    has_ids = any(any(row.numeric[:2]) for row in first.later)
    return True if first.compares_names and counts_up and not has_ids else None


def _vertex_of_later_edges(first: FirstRow) -> bool | None:
    """The row holds a number, or one of its ends is a vertex of a later edge, so it is an edge."""
    return False if any(first.row.numeric) or first.later_ends & set(first.row.cells[:2]) else None


def _header_is_elsewhere(first: FirstRow) -> bool | None:
    """A comment is the header, or the row's ends differ from later ones only in their digits."""
    is_like_later_rows = end_patterns([first.row]) <= end_patterns(first.later)
    return (
        False if first.compares_names and (first.names_in_comment or is_like_later_rows) else None
    )


def _pair_of_headings(first: FirstRow) -> bool | None:
    """The row starts with a pair such as "gene1" and "gene2", and no vertex's name starts so."""
    if not first.compares_names or columns.twin_columns(first.row.cells) != (0, 1):
        return None
    stem = first.row.cells[0][:-1]
    is_shared = any(name.startswith(stem) for name in first.later_ends)
    return True if len(stem) >= _SHORTEST_STEM and not is_shared else None


def _words_for_ends(first: FirstRow) -> bool | None:
    """One of the row's first two cells has a word such as "source" or "node"."""
    words = {
        word.rstrip("12") for cell in first.row.cells[:2] for word in normal_name(cell).split()
    }
    return True if words & columns.ENDPOINT_WORDS else None


def _edge_by_default(first: FirstRow) -> bool | None:
    """The row is an edge if one of its ends recurs far below, or if white space separates cells.

    Files with white space between their cells seldom have a header, whereas CSV files often do.
    """
    if first.pattern.delimiter == WHITE_SPACE:
        return False
    return False if any(_occurs_again(first, name) for name in first.row.cells[:2]) else None


def _pair_of_known_headings(first: FirstRow) -> bool | None:
    """Any two cells are a pair such as "Interactor A" and "Interactor B", unlike those below."""
    if (pair := columns.twin_columns(first.row.cells)) is None:
        return None
    heading = first.row.cells[pair[0]]
    is_known = _KINDS_OF_VERTEX & set(normal_name(heading).split())
    is_like_a_vertex = any(cell[:-1] == heading[:-1] for row in first.later for cell in row.cells)
    return True if is_known and not is_like_a_vertex else None


def _headings_of_roles(first: FirstRow) -> bool | None:
    """Two cells are a pair of roles, such as "exporter" and "importer"."""
    return True if columns.ends_by_roles(first.row.cells) else None


def _occurs_again(first: FirstRow, name: str) -> bool:
    """Return whether a name is a whole cell more than once in the text that is held so far."""
    edge = re.escape(first.pattern.delimiter.encode()) + b'\n"' + ROW_MARK
    cell = rb"(?<![^%b])%b(?![^%b])" % (edge, re.escape(name.encode()), edge)
    return bool(name) and len(re.findall(cell, next(first.text.blocks()))) > 1
