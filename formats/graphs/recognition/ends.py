"""Deciding which two columns of an edge list hold the ends of the edges."""

from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from edgerain.core.values.mentions import either, option
from edgerain.formats.graphs.common.listing import Alternatives
from edgerain.formats.graphs.recognition import headings
from edgerain.formats.graphs.recognition.cells import (
    Cells,
    Pair,
    are_ends,
    as_numbers,
    expected_loops,
    holds_measurements,
    loops,
    rises,
    share_values,
)
from edgerain.formats.graphs.recognition.neighbours import INTERACTIONS
from edgerain.formats.graphs.recognition.preview import count_up
from edgerain.formats.graphs.recognition.stray_column import Evidence, weigh
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text import columns
from edgerain.formats.text.columns import describe_column
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

_LINK_WORDS = {"->", "--", "-", "<->", *INTERACTIONS}
_LINK_SIGNS = {*_LINK_WORDS, "|", "=>", "-->", "<-", "<=>", "~", "→", "↔"}
_MOST_RIVALS = 12  # Only so many columns are tried as the ends, since each pair takes a pass.
_MANY_LOOPS = 10  # Numbers without loops mean something only if chance would give them this many.


class Ends(NamedTuple):
    """The two columns that hold the ends of the edges, and a warning if the choice is doubtful."""

    columns: Pair
    doubt: str = ""


class FirstCells:
    """The first rows of a table of edges, as evidence of what its columns hold.

    Args:
        file: The file, for messages.
        read_options: The user's options.
        names: The headings of the columns, if there are any.
        table: The first cells of each column.
        is_sure: False if the headings come from a comment, and so may not be headings at all.
    """

    def __init__(
        self,
        file: InputFile,
        read_options: ReadOptions,
        names: list[str] | None,
        table: list[Cells],
        is_sure: bool = True,
    ) -> None:
        self.file, self.read_options, self.names, self.table = file, read_options, names, table
        self.header = names if is_sure or read_options.column else None
        # The ends by the user's choice, or else by the headings or the order of the columns alone.
        self.plain = columns.endpoint_columns(file, read_options.column, self.header, len(table))

    @cached_property
    def usable(self) -> list[int]:
        """The columns that could hold ids or names: they are filled, and hold no measurements."""
        return [
            c for c, cells in enumerate(self.table) if any(cells) and not holds_measurements(cells)
        ]

    @cached_property
    def paired(self) -> Pair | None:
        """Two columns that are headed as a pair, such as "Gene A" and "Gene B"."""
        return columns.twin_columns(self.names)

    @cached_property
    def third(self) -> int | None:
        """The first usable column after the plain ends, unless those are headed as a pair."""
        if self.paired and set(self.paired) == set(self.plain):
            return None
        return next((column for column in self.usable if column > max(self.plain)), None)

    def doubting(self, other: Pair) -> Ends:
        """Return the plain ends, with the warning that the columns `other` could be the ends."""
        taken = " and ".join(describe_column(self.names, column) for column in self.plain)
        return Ends(
            self.plain,
            f"{taken} are read as the ends, but those could be {other[0] + 1} and {other[1] + 1}. "
            f"Give {as_option(other)} or {as_option(self.plain)}",
        )


def find_ends(cells: FirstCells) -> Ends:
    """Return the two columns that hold the ends of the edges."""
    found = first_match(_RULES, cells, cells.read_options.version)
    doubt = headings.two_kinds(cells.names, cells.plain, cells.table, cells.read_options)
    return found or Ends(cells.plain, doubt)


def find_alternatives(cells: FirstCells, ends: Pair) -> Alternatives:
    """Return what the last look at the whole graph needs to know about the table's columns."""
    named = columns.named_ends(cells.names) or cells.paired or columns.ends_by_roles(cells.names)
    table, rivals = cells.table, []
    for end in ends if max(ends) < len(table) else ():
        for other in (c for c in cells.usable[:_MOST_RIVALS] if c not in ends):
            # Small numbers, such as weights, are also ids by chance. Words are not.
            shared = {cell for cell in set(table[end]) & set(table[other]) if cell}
            has_names = any(as_numbers([cell]) is None for cell in shared)
            is_copy = 2 * loops(table[end], table[other]) > len(table[end])
            if not is_copy and (has_names or share_values(table[end], table[other])):
                rivals.append((len(shared), (min(end, other), max(end, other))))
    return Alternatives(
        ends,
        (describe_column(cells.names, ends[0]), describe_column(cells.names, ends[1])),
        are_named=set(named or ()) == set(ends),
        has_spare_columns=bool(set(cells.usable) - set(ends)),
        rival=max(rivals, key=lambda rival: rival[0])[1] if rivals else None,
    )


def as_option(ends: Pair) -> str:
    """Return a mention of the option that chooses these columns as the ends."""
    return option("column", f"{ends[0] + 1},{ends[1] + 1}")


def _chosen_by_the_user(cells: FirstCells) -> Ends | None:
    """Take the columns that the option `column` gives."""
    return None if cells.read_options.column is None else Ends(cells.plain)


def _one_link_word(cells: FirstCells) -> Ends | None:
    """Find one word such as `->` or `pp` in every second cell of a table that has no header."""
    words = set(cells.table[1]) if len(cells.table) > 2 else set()
    return Ends((0, 2)) if not cells.header and len(words) == 1 and words <= _LINK_WORDS else None


def _link_signs(cells: FirstCells) -> Ends | None:
    """Find a column of signs such as `|` or `->`, between two columns that share a name.

    The first two columns must share none. A later column of `-` may just mark missing values.
    """
    table = cells.table
    if cells.header or len(table) < 3 or set(table[0]) & set(table[1]):
        return None
    for column in range(1, min(len(table) - 1, _MOST_RIVALS)):
        before, signs, after = map(set, table[column - 1 : column + 2])
        if signs <= _LINK_SIGNS and (column == 1 or (signs != {"-"} and before & after - signs)):
            return Ends((column - 1, column + 1))
    return None


def _at_face_value(cells: FirstCells) -> Ends | None:
    """Look no further at a single column, or for a manifest of the first reading version."""
    is_so = len(cells.table) < 2 or not cells.read_options.follows("ends_by_evidence")
    return Ends(cells.plain) if is_so else None


def _refuse_table_of_vertices(cells: FirstCells) -> None:
    """Refuse a table whose header is that of a histogram or of the vertices' weights."""
    if cells.header and not cells.read_options.input_format:
        headings.refuse_table_of_vertices(cells.file, cells.header)


def _headed_source_and_target(cells: FirstCells) -> Ends | None:
    """Take the columns that are headed "from" and "to", or the like.

    A comment may use those words in a sentence, so there they must be side by side, and later than
    the first two columns, which would be taken anyway.
    """
    named = columns.named_ends(cells.names)
    if named and (cells.header or (abs(named[0] - named[1]) == 1 and max(named) > 1)):
        return Ends(named, headings.two_kinds(cells.names, named, cells.table, cells.read_options))
    return None


def _headed_as_a_pair(cells: FirstCells) -> Ends | None:
    """Take columns that are headed like "Gene A" and "Gene B", unless the first two are ends."""
    paired, plain = cells.paired, cells.plain
    if not paired:
        return None
    doubt = headings.more_than_two_alike(cells.names, paired)
    if set(paired) == set(plain):
        return Ends(plain, doubt) if doubt and paired == plain else None
    is_likely = set(paired) & set(plain) or are_ends(cells.table, paired)
    is_so = set(paired) <= set(cells.usable) and is_likely and not are_ends(cells.table, plain)
    return Ends(paired, doubt) if is_so else None


def _headed_by_roles(cells: FirstCells) -> Ends | None:
    """Take columns that are headed like "exporter" and "importer", if they share a value.

    The first two columns are kept if they are headed as a pair, or look like ends themselves.
    """
    pair, table = columns.ends_by_roles(cells.header), cells.table
    if not pair or pair == cells.plain or not set(pair) <= set(cells.usable):
        return None
    if cells.paired == cells.plain or are_ends(table, cells.plain):
        return None
    return Ends(pair) if set(table[pair[0]]) & set(table[pair[1]]) - {""} else None


def _refuse_ends_in_one_cell(cells: FirstCells) -> None:
    """Refuse a table that has no column for either end, as Cytoscape exports it."""
    if cells.header:
        headings.refuse_ends_in_one_cell(cells.file, cells.header, cells.table)


def _names_like_measurements(cells: FirstCells) -> Ends | None:
    """Keep first columns that hold names such as 1.5, which recur in both as names do."""
    plain, table = cells.plain, cells.table
    if set(plain) <= set(cells.usable):
        return None
    if max(plain) >= len(table) or are_ends(table, plain):
        return Ends(plain)
    shared = set(table[plain[0]]) & set(table[plain[1]]) - {""}
    return Ends(plain) if shared and not set(plain) & set(cells.usable) else None


def _measurements_first(cells: FirstCells) -> Ends | None:
    """Pass over a first or second column that is empty, or holds times or measurements.

    Fractions that are not sorted may be codes, such as 250.01, so they give only a warning unless
    the other columns look like ends.
    """
    plain, usable = cells.plain, cells.usable
    if set(plain) <= set(usable):
        return None
    if len(usable) < 2:
        odd = describe_column(cells.names, next(c for c in plain if c not in usable))
        as_weights = either("drop degrees:", "give the path itself to a model")
        advice = f"For a table of weights {as_weights}, and for edges give {option('column')}"
        return Ends(plain, f"{odd} holds no ids, yet is read as an end. {advice}")
    other, first = (usable[0], usable[1]), as_numbers(cells.table[plain[0]])
    is_time_first = plain[1] in usable and (first is None or rises(first))
    if is_time_first or not set(plain) & set(usable) or are_ends(cells.table, other):
        return Ends(other)
    return cells.doubting(_rival_ends(cells) or other)


def _stray_first_or_second_column(cells: FirstCells) -> Ends | None:
    """Find a first or a second column that is no end, by the rules in `stray_column.py`."""
    if (third := cells.third) is None:
        return None
    first, second = cells.plain
    for pair, stray in ((second, third), first), ((first, third), second):
        evidence = weigh(cells.table, pair, stray, cells.read_options.version)
        if evidence != Evidence.NONE:
            return Ends(pair) if evidence == Evidence.STRONG else cells.doubting(pair)
    return None


def _row_numbers_before_ids(cells: FirstCells) -> Ends | None:
    """Warn of a first column that counts the rows, before two whose headings end in "id"."""
    if cells.third is None or not count_up(cells.table[cells.plain[0]]):
        return None
    pair = cells.plain[1], cells.third
    return cells.doubting(pair) if headings.are_ids(cells.names, pair) else None


def _later_columns_like_ends(cells: FirstCells) -> Ends | None:
    """Warn of two later columns that look like the ends, if the first two do not."""
    rival = None if cells.third is None else _rival_ends(cells)
    return cells.doubting(rival) if rival else None


def _rival_ends(cells: FirstCells) -> Pair | None:
    """Return two later columns that look like the ends, if the plain two do not, or else None."""
    table = cells.table
    if are_ends(table, cells.plain):
        return None
    for pair in combinations([c for c in cells.usable if c > cells.plain[0]][:_MOST_RIVALS], 2):
        one, other = table[pair[0]], table[pair[1]]
        if are_ends(table, pair) and (
            as_numbers(one) is None or expected_loops(one, other) >= _MANY_LOOPS
        ):
            return pair
    return None


_RULES = (
    _chosen_by_the_user,
    _one_link_word,
    _link_signs,
    _at_face_value,
    _refuse_table_of_vertices,
    _headed_source_and_target,
    _headed_as_a_pair,
    _headed_by_roles,
    _refuse_ends_in_one_cell,
    _names_like_measurements,
    _measurements_first,
    _stray_first_or_second_column,
    _row_numbers_before_ids,
    _later_columns_like_ends,
)
