"""A matrix whose rows and columns are two sets of vertices, whatever its shape."""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.foreign import matrix
from edgerain.formats.text.input_file import InputFile


def read(file: InputFile, hints: Hints) -> Listing:
    return matrix.read(file, hints._replace(two_sides=True))
