"""Recognising the format and layout of a graph file. Readers parse, and this package guesses.

Strong evidence decides. With weak evidence the file is read in the simplest way, and a warning
names the option that settles the question. Such a warning is called a doubt here, and an empty
string means that there is none.
"""

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.loading import load_reader
from edgerain.formats.graphs.recognition.layouts import Recognised, by_layout
from edgerain.formats.graphs.recognition.preview import Preview
from edgerain.formats.graphs.recognition.signatures import by_first_bytes, by_opening
from edgerain.formats.graphs.registry import format_with_extension
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text

_EDGE_LISTS = ("edgelist", "csv", "tsv")


def read_graph(file: InputFile, hints: Hints, known: str | None = None) -> Listing:
    """Return the listing of a graph file in any readable format.

    The format is `known` if the caller gives it, or else the option `input_format`, or else it is
    detected.
    """
    given = known or hints.read_options.input_format
    if given in ("matrix", "incidence"):  # A matrix may also come in .npy, Parquet and so on.
        given = by_first_bytes(file) or given
    doubts: list[str] = []

    def guess() -> str:
        found = Recognised(given) if given else _recognise(file, hints)
        doubts.append(found.doubt)
        return found.format

    found = Recognised(file.reading.decide("format", str, guess), "".join(doubts))
    listing = load_reader(found.format)(file, hints)
    listing.format = found.format
    listing.warnings += filter(None, [found.doubt])
    return listing


def _recognise(file: InputFile, hints: Hints) -> Recognised:
    """Detect a file's format from its content, or failing that from its extension.

    Under `hints.judged`, the extensions of Parquet, .npy and HIF are trusted too, so that a damaged
    file is reported as such.
    """
    if marked := by_first_bytes(file):
        return Recognised(marked)
    named = format_with_extension(file.extension) or "edgelist"
    if named == "parhip" or (hints.judged and named in ("parquet", "npy")):
        return Recognised(named)
    with file.looking_ahead():
        if opened := by_opening(text := Text(file), hints.read_options):
            return Recognised(opened)
        if named in ("metis", "mtx", "hmetis") or (named == "hif" and hints.judged):
            return Recognised(named)
        plain = named if named in _EDGE_LISTS else "edgelist"
        if (
            hints.ours
            or not hints.read_options.follows("layouts")
            or hints.read_options.column
            or hints.time_columns
        ):
            return Recognised(plain)
        found = by_layout(Preview(text, hints.read_options), hints.read_options)
    return found._replace(format=found.format or plain)
