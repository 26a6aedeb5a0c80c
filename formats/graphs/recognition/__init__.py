"""What a graph file is, by the evidence. Readers parse; every guess is made in this package.

Strong evidence decides. Weak evidence leaves the plain reading, with a warning that names the
option that settles it.
"""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.loading import load_reader
from edgerain.formats.graphs.recognition.layouts import Found, by_layout
from edgerain.formats.graphs.recognition.preview import Preview
from edgerain.formats.graphs.recognition.signatures import by_first_bytes, by_opening
from edgerain.formats.graphs.registry import format_with_extension
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text

_EDGE_LISTS = ("edgelist", "csv", "tsv")


def read_graph(file: InputFile, hints: Hints, known: str | None = None) -> Listing:
    """In the format that the caller knows or the user gave, or else the one that it shows."""
    given = known or hints.read_options.input_format
    if given in ("matrix", "incidence"):  # any container may hold one
        given = by_first_bytes(file) or given
    found = Found(given) if given else _recognise(file, hints)
    listing = load_reader(found.format)(file, hints)
    listing.format = found.format
    listing.warnings += filter(None, [found.doubt])
    return listing


def _recognise(file: InputFile, hints: Hints) -> Found:
    """Only a judged file must be what it is named."""
    if marked := by_first_bytes(file):
        return Found(marked)
    named = format_with_extension(file.extension) or "edgelist"
    if named == "parhip" or (hints.judged and named in ("parquet", "npy")):
        return Found(named)
    with file.looking_ahead():
        if opened := by_opening(text := Text(file), hints.read_options):
            return Found(opened)
        if named in ("metis", "mtx", "hmetis") or (named == "hif" and hints.judged):
            return Found(named)
        plain = named if named in _EDGE_LISTS else "edgelist"
        if (
            hints.ours
            or hints.read_options.literal
            or hints.read_options.column
            or hints.time_columns
        ):
            return Found(plain)
        found = by_layout(Preview(text, hints.read_options), hints.read_options)
    return found._replace(format=found.format or plain)
