"""Deciding whether the rows and the columns of a matrix are the same vertices, or two sets."""

from collections.abc import Callable
from difflib import SequenceMatcher
from typing import Literal, NamedTuple, TypeAlias

from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions

# With "one_set", row k and column k are one vertex. With "by_name", their names pair them.
Sides: TypeAlias = Literal["one_set", "by_name", "two_sets"]

_ALIKE = 0.6  # the share of equal letters from which difflib calls two words close
_IF_ONE = f"If they are one, give {option('input_format', 'matrix')}"


class Choice(NamedTuple):
    """How a matrix is read, and a warning if that is doubtful."""

    sides: Sides
    doubt: str = ""


class Matrix(NamedTuple):
    """What is known of a matrix, apart from where its edges are."""

    height: int
    width: int
    rows: list[str]  # their names, or none
    columns: list[str]
    edges: int
    loops: int  # the edges on the diagonal
    is_symmetric: Callable[[], bool]  # It sorts the edges, so it is called only when needed.
    is_triangular: bool
    is_given_as_two_sets: bool
    read_options: ReadOptions

    @property
    def is_square(self) -> bool:
        return self.height == self.width

    @property
    def is_given_as_one_set(self) -> bool:
        return self.read_options.input_format == "matrix"

    @property
    def names_differ(self) -> bool:
        """Whether each row and each column has a name of its own, and the two lists differ."""
        distinct = len(set(self.rows)) + len(set(self.columns))
        return self.rows != self.columns and distinct == self.height + self.width

    @property
    def shared_names(self) -> int:
        """How many names both a row and a column have, if the two lists differ, or else 0."""
        return len(set(self.rows) & set(self.columns)) if self.names_differ else 0

    @property
    def is_numbered(self) -> bool:
        return "".join(self.rows + self.columns).isdigit()


def choose_sides(matrix: Matrix) -> Choice:
    """Return how the rows and the columns of a matrix become vertices."""
    return first_match(_RULES, matrix, matrix.read_options.version) or Choice("one_set")


def _given_as_two_sets(matrix: Matrix) -> Choice | None:
    """Take two sets if the user or the file's manifest says so."""
    return Choice("two_sets") if matrix.is_given_as_two_sets else None


def _names_spelt_otherwise(matrix: Matrix) -> Choice | None:
    """Find a square whose rows are named as its columns, in order, but for a few spellings.

    The names that differ must occur nowhere else. They must also look alike, or the matrix must be
    symmetric, since a table of arcs may have one vertex that only sends and one that only receives.
    """
    if not (matrix.is_square and matrix.names_differ) or matrix.is_numbered:
        return None
    odd = [pair for pair in zip(matrix.rows, matrix.columns, strict=True) if pair[0] != pair[1]]
    if 2 * len(odd) > matrix.height or matrix.shared_names > matrix.height - len(odd):
        return None
    if all(_is_renamed(*pair) for pair in odd):
        return Choice("one_set")
    if not (all(_look_alike(*pair) for pair in odd) or matrix.is_symmetric()):
        return None
    more = f", like {quantity(len(odd) - 1, 'more pair')}" if len(odd) > 1 else ""
    return Choice(
        "one_set",
        f"the row {shorten(odd[0][0])} and the column {shorten(odd[0][1])} are read as one "
        f"vertex{more}. If they are one, spell them alike; if the rows and the columns are two "
        f"sets, give {option('two_mode', True)}",
    )


def _same_names_in_another_order(matrix: Matrix) -> Choice | None:
    """Pair rows and columns by name if all names agree, or if some do and the user gave one set."""
    shared = matrix.shared_names
    is_so = shared and (shared == matrix.height == matrix.width or matrix.is_given_as_one_set)
    return Choice("by_name") if is_so else None


def _most_names_shared(matrix: Matrix) -> Choice | None:
    """Pair by name if half of the names agree. Numbers would agree by chance."""
    if 2 * matrix.shared_names < max(min(matrix.height, matrix.width), 1) or matrix.is_numbered:
        return None
    own = [
        f"only a {kind} is called {shorten(name)}"
        for kind, names, others in (
            ("row", matrix.rows, set(matrix.columns)),
            ("column", matrix.columns, set(matrix.rows)),
        )
        for name in [each for each in names if each not in others][:1]
    ]
    return Choice(
        "by_name",
        f"its rows and columns share only some names ({', and '.join(own)}), and are read as one "
        f"set of vertices. If they are two, give {option('two_mode', True)}",
    )


def _square_with_other_names(matrix: Matrix) -> Choice | None:
    """Take a square for two sets if its columns have other names, unless R has changed them."""
    if not (matrix.is_square and matrix.names_differ) or matrix.is_given_as_one_set:
        return None
    if all(map(_is_renamed, matrix.rows, matrix.columns)):
        return None
    doubt = "its rows and columns have different names, and are read as two sets of vertices"
    is_doubtful = matrix.shared_names or matrix.is_symmetric()
    return Choice("two_sets", f"{doubt}. {_IF_ONE}" if is_doubtful else "")


def _not_square(matrix: Matrix) -> Choice | None:
    """Take any other matrix that is not square for two sets."""
    if matrix.is_square:
        return None
    doubt = "its rows and columns share some names, and are read as two sets of vertices"
    return Choice("two_sets", f"{doubt}. {_IF_ONE}" if matrix.shared_names else "")


def _diagonal_like_other_cells(matrix: Matrix) -> Choice | None:
    """Warn of a square with no names and no symmetry, whose diagonal is half as full as the rest.

    In an adjacency matrix the diagonal is usually almost empty, or full.
    """
    read_options = matrix.read_options
    has_loops = (
        0 < matrix.loops < matrix.height and 2 * matrix.loops * matrix.height >= matrix.edges
    )
    has_names = matrix.rows and matrix.columns and not "".join(matrix.columns).isdigit()
    if read_options.input_format or read_options.directed or has_names or not has_loops:
        return None
    if matrix.is_triangular or matrix.is_symmetric():
        return None
    return Choice(
        "one_set",
        "it is square but not symmetric, and is read as one set of vertices. If its rows and "
        f"columns are two sets, give {option('two_mode', True)}",
    )


def _is_renamed(row: str, column: str) -> bool:
    """Return whether a column's name is a row's name as R alters it.

    R calls nameless columns V1 or X1, and changes names that are not valid as its variables.
    """
    row, column = ("".join(filter(str.isalnum, name)) for name in (row, column))
    return column in (row, f"V{row}", f"X{row}")


def _look_alike(one: str, other: str) -> bool:
    """Return whether two names could be spellings of one.

    One must contain the other, or most of their letters must agree. Names whose digits differ, such
    as "gene1" and "gene2", are never alike.
    """
    one, other = one.casefold(), other.casefold()
    if list(filter(str.isdigit, one)) != list(filter(str.isdigit, other)):
        return False
    return one in other or other in one or SequenceMatcher(None, one, other).ratio() >= _ALIKE


_RULES = (
    _given_as_two_sets,
    _names_spelt_otherwise,
    _same_names_in_another_order,
    _most_names_shared,
    _square_with_other_names,
    _not_square,
    _diagonal_like_other_cells,
)
