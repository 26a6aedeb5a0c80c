"""Reading Cytoscape's SIF, whose lines hold a vertex, a relation, and any number of targets."""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.foreign.adjlist import read_lists
from edgerain.formats.graphs.recognition.sif import find_sif_layout
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the edges and the lone vertices of a SIF file. The relations are ignored."""
    warnings: list[str] = []
    layout = find_sif_layout(text := Text(file), hints.read_options, warnings)
    listing = read_lists(text, layout, hints.read_options, needs_targets=True)
    listing.warnings += warnings
    return listing
