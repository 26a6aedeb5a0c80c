"""A last look at a graph that has been read, for signs that its file was misread.

Each sign gives a warning that names the option which settles the question.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Alternatives, Listing
from edgerain.formats.graphs.common.numbering import FIRST, SECOND, Numbered
from edgerain.formats.graphs.recognition import odd_names
from edgerain.formats.graphs.recognition.ends import as_option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.names import integer_values
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions

_ENOUGH_EDGES = 30  # Fewer edges than this show no pattern in their numbers.
_SOME_EDGES = 10  # So many edges within one set of vertices would use some name in both columns.
_FEW_VALUES = 10  # Kinds, signs and ratings have no more values than this.


class GraphRead(NamedTuple):
    """A graph as it was read, with what is known of its file."""

    graph: Numbered  # It need only have the first entries.
    listing: Listing
    read_options: ReadOptions
    degrees: Ints  # of the first side, if there are two
    listed: int  # all entries, with loops and repeats
    loops: int


def last_look(read: GraphRead, is_ours: bool) -> list[str]:
    """Return the warnings about a graph. `is_ours` says that its manifest leaves no doubt."""
    listing, names = read.listing, read.graph.names
    found = [odd_names.two_spellings(names) or odd_names.changed_by_r(names), _zeros(listing)]
    if listing.vertices is None and not is_ours:
        words = odd_names.words_among_numbers(names) if listing.is_edge_list else ""
        found.append(words or odd_names.missing_for_a_name(names))
        found.append(odd_names.joined_by_no_break_spaces(names))
    if listing.is_edge_list and not is_ours:
        found.append(_title_for_an_edge(read))
        if not listing.warnings:  # The recogniser has doubted the same thing more precisely.
            found.append(first_match(_SIGNS, read, read.read_options.version) or "")
    return list(filter(None, found))


def _zeros(listing: Listing) -> str:
    if not listing.zero_weights:
        return ""
    return (
        f"the weight is 0 for {quantity(listing.zero_weights, 'edge')}, and an edge counts "
        "whatever its weight. If 0 means no edge, delete such rows"
    )


def _title_for_an_edge(read: GraphRead) -> str:
    """Warn if neither end of the first edge has another, as holds for under 1 in 100 others."""
    graph = read.graph
    is_open = read.read_options.header is None and read.listing.may_have_title
    if not (is_open and graph.pieces and len(graph.sizes) == 1):
        return ""
    if graph.names is None or integer_values(graph.names) is not None:
        return ""
    first, *others = (read.degrees[graph.pieces[0]] == 1).reshape(-1, 2).all(axis=1).tolist()
    if len(others) < 3 or not first or 100 * sum(others) > len(others) + 1:
        return ""
    words = b" ".join(graph.names[int(end)].as_py() for end in graph.pieces[0][:2])
    return (
        f"its first row, {shorten(words.decode(errors='replace'))}, is read as an edge, and its "
        f"names come nowhere else. If it is a title or a header, give {option('header', True)}; "
        f"if not, {option('header', False)}"
    )


class _Ends(NamedTuple):
    """The two columns that were read as the ends, where the user did not choose them."""

    columns: Alternatives
    distinct: tuple[int, int]  # how many different values each has
    shared: int  # how many values both have

    @staticmethod
    def of(read: GraphRead) -> _Ends | None:
        graph, columns = read.graph, read.listing.alternatives
        if columns is None or graph.roles is None or read.read_options.column is not None:
            return None
        counts = np.bincount(graph.roles, minlength=4).tolist()
        both = counts[FIRST | SECOND]
        return _Ends(columns, (counts[FIRST] + both, counts[SECOND] + both), both)

    @property
    def advice(self) -> str:
        rival, own = self.columns.rival, as_option(self.columns.ends)
        other = as_option(rival) if rival else option("column")
        if rival or self.columns.has_spare_columns:
            return f"If other columns hold the ends, give {other}; if not, {own}"
        return f"If it does list edges, give {own}"


def _mostly_loops(read: GraphRead) -> str | None:
    """Warn if over half of the entries are loops."""
    if read.read_options.column is not None or not _ENOUGH_EDGES <= read.listed < 2 * read.loops:
        return None
    return f"most of its rows are loops. If other columns hold the ends, give {option('column')}"


def _two_sets_of_ids(read: GraphRead) -> str | None:
    """Warn if the two columns seem to number two sets of vertices.

    Both count from the same start and skip under a fifth of the ids, and one goes a tenth further.
    There are also an eighth of the loops that chance would give, which one set seldom has.
    """
    graph, said, listing = read.graph, read.read_options, read.listing
    is_settled = said.input_format or said.directed or listing.directed is False
    if is_settled or listing.stated_vertices or read.listed < _ENOUGH_EDGES or not read.loops:
        return None
    if graph.roles is None or graph.names is None or (ids := integer_values(graph.names)) is None:
        return None
    first, second = (ids[graph.roles & end > 0] for end in (FIRST, SECOND))
    lower, higher = sorted([int(first[-1]), int(second[-1])])
    is_full = all(5 * len(own) >= 4 * int(own[-1]) for own in (first, second))
    is_so = is_full and first[0] == second[0] in (0, 1) and higher >= 1.1 * lower + 1
    if not is_so or read.loops < read.listed / (higher + 1) / 8:
        return None
    return (
        f"one column counts up to {first[-1]:,} and the other to {second[-1]:,}, as two sets of "
        "vertices would, but they are read as one. If they are two, give "
        f"{option('two_mode', True)}; if not, {option('input_format', 'edgelist')}"
    )


def _very_few_values(read: GraphRead) -> str | None:
    """Warn of a column with a handful of values, beside one that has five times as many."""
    if not (ends := _Ends.of(read)) or ends.columns.are_named or read.listed < _ENOUGH_EDGES:
        return None
    few, many = sorted(ends.distinct)
    if few > _FEW_VALUES or many < max(5 * few, _ENOUGH_EDGES):
        return None
    column = ends.columns.described[ends.distinct.index(few)]
    values = f"only {quantity(few, 'different value')} in {read.listed:,} rows"
    return f"{column} is read as an end, and has {values}. {ends.advice}"


def _every_value_new(read: GraphRead) -> str | None:
    """Warn of a column in which no value comes twice, as in one of ids of edges.

    The children in a tree are like that too, so another column must look like an end, or else the
    two must share no names.
    """
    if not (ends := _Ends.of(read)) or ends.columns.are_named or read.listed < _SOME_EDGES:
        return None
    is_possible = ends.columns.rival or (ends.columns.has_spare_columns and not ends.shared)
    if not is_possible or ends.distinct.count(read.listed) != 1:
        return None
    column = ends.columns.described[ends.distinct.index(read.listed)]
    return f"{column} is read as an end, and has a new value in every row. {ends.advice}"


def _no_shared_names(read: GraphRead) -> str | None:
    """Warn of two columns with no name in common, though names recur within them.

    That is a bipartite graph, or else one column holds something other than vertices. A few rows
    are enough if another column does share names with one of the two.
    """
    if not (ends := _Ends.of(read)) or ends.shared:
        return None
    rival = None if ends.columns.are_named else ends.columns.rival
    recur = 2 * min(ends.distinct) <= read.listed >= _SOME_EDGES
    is_open = not (read.read_options.directed or read.listing.directed is False)
    if not (rival or (recur and is_open)):
        return None
    two_sets = f" If they are two sets of vertices, give {option('two_mode', True)}." * is_open
    return f"{' and '.join(ends.columns.described)} share no names.{two_sets} {ends.advice}"


_SIGNS = _mostly_loops, _two_sets_of_ids, _very_few_values, _every_value_new, _no_shared_names
