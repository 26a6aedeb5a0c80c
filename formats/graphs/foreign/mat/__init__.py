"""Reading a graph from one of the matrices in a MATLAB .mat file."""

from typing import NamedTuple

from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.matrices import Cells
from edgerain.formats.graphs.common.numbering import refuse_size
from edgerain.formats.graphs.common.sparse import expand_pointers, sparse_listing
from edgerain.formats.graphs.foreign.mat.variables import DAMAGED, Matrix, read_matrices
from edgerain.formats.graphs.npy import listing_of_array
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import ReadOptions

# Names of adjacency matrices in lower case, with the least ambiguous first.
_GRAPH_NAMES = ("network", "adjacency", "adj", "graph", "net", "a", "w", "g")
_EDGE_NAMES = ("edge_index", "edges", "edge_list", "edgelist")
_MOST_LISTED = 12  # variables that a message names


class _Variables(NamedTuple):
    """The evidence for the rules: the matrices by name, and which of them are square."""

    matrices: dict[str, Matrix]
    square: list[str]


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the matrix that the option `sheet` names, or that is the graph."""
    matrices, warnings = read_matrices(file), list[str]()
    name = file.reading.decide(
        "variable", str, lambda: _choose(file, matrices, hints.read_options, warnings)
    )
    matrix = matrices[name]
    try:
        listing = _sparse(file, matrix, hints) if matrix.is_sparse else _dense(file, matrix, hints)
    except InputError:  # It is a ValueError too, and must not be caught below.
        raise
    except ValueError as error:
        raise file.error(DAMAGED) from error
    if hints.read_options.sheet == name:
        file.sheet = name  # This shows that the option was used, and puts it in the summary.
    else:
        listing.notes.append(f"the variable {name!r}")
    listing.warnings += warnings
    return listing


def _sparse(file: InputFile, matrix: Matrix, hints: Hints) -> Listing:
    for size in matrix.shape:
        refuse_size(file, size)
    rows, pointers, values = matrix.sparse_arrays()
    require_memory(64 * len(rows), f"the matrix in {file.name}")
    cells = Cells(rows, expand_pointers(pointers, len(rows)), matrix.shape)
    return sparse_listing(file, cells, values, hints)


def _dense(file: InputFile, matrix: Matrix, hints: Hints) -> Listing:
    if (array := matrix.dense_array()).dtype.kind == "c":
        raise file.error("its values are complex. Save their absolute values")
    return listing_of_array(file, array, hints)


def _choose(
    file: InputFile, matrices: dict[str, Matrix], read_options: ReadOptions, warnings: list[str]
) -> str:
    """Return the name of the matrix to read, and add a warning if another could be meant."""
    if not matrices:
        problem = "it holds no matrix of numbers with two dimensions"
        raise file.error(f"{problem}. Save the adjacency matrix in it")
    if read_options.sheet in matrices:
        return str(read_options.sheet)
    if read_options.sheet is not None and not read_options.sheet_is_a_hint:
        problem = f"it has no matrix {read_options.sheet!r}"
        raise file.error(f"{problem}. Give {option('sheet')} one of {_listed(matrices)}")
    square = [name for name, matrix in matrices.items() if matrix.shape[0] == matrix.shape[1]]
    name = first_match(_RULES, _Variables(matrices, square), read_options.version)
    if name is None:
        problem = f"several matrices could be the graph: {_listed(matrices)}"
        raise file.error(f"{problem}. Choose one with {option('sheet')}")
    others = {other: matrices[other] for other in square if other != name}
    if others and name != "Problem.A":
        warnings.append(
            f"the variable {name!r} is read, though it also has {_listed(others)}. Choose one "
            f"with {option('sheet')}"
        )
    return name


def _only_matrix(variables: _Variables) -> str | None:
    """Take a matrix that has no other beside it."""
    return next(iter(variables.matrices)) if len(variables.matrices) == 1 else None


def _suitesparse_problem(variables: _Variables) -> str | None:
    """Take the matrix of a problem from the SuiteSparse collection, whatever its shape."""
    return "Problem.A" if "Problem.A" in variables.matrices else None


def _named_as_a_graph(variables: _Variables) -> str | None:
    """Take a square matrix that is named like a graph, or a list of edges that is named so."""
    for wanted in (*_GRAPH_NAMES, *_EDGE_NAMES):
        names = variables.square if wanted in _GRAPH_NAMES else variables.matrices
        found = [name for name in names if name.rpartition(".")[2].lower() == wanted]
        if len(found) == 1:
            return found[0]
    return None


def _only_square_matrix(variables: _Variables) -> str | None:
    """Take the only square matrix, since those of features and labels are seldom square."""
    return variables.square[0] if len(variables.square) == 1 else None


_RULES = (_only_matrix, _suitesparse_problem, _named_as_a_graph, _only_square_matrix)


def _listed(matrices: dict[str, Matrix]) -> str:
    """Return the names and shapes of some matrices, for a message."""
    shapes = [(name, *matrix.shape) for name, matrix in matrices.items()][:_MOST_LISTED]
    return ", ".join(f"{name[:70]!r} ({height:,} by {width:,})" for name, height, width in shapes)
