"""Reading a matrix in text as a bipartite graph, even if the matrix is square."""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.foreign import matrix
from edgerain.formats.text.input_file import InputFile


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a bipartite graph whose sides are a matrix's rows and its columns."""
    return matrix.read(file, hints._replace(two_sides=True))
