"""Recognising the format and the layout of a graph file from its name and its first rows.

Each guess is a list of short rules, of which the first that finds its evidence decides. Strong
evidence settles a question. With weak evidence the file is read in the simplest way, and a warning
names the option that would settle it. Such a warning is called a doubt here, and an empty string
means that there is none.
"""

from functools import cached_property

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.loading import load_reader
from edgerain.formats.graphs.recognition.layouts import by_layout
from edgerain.formats.graphs.recognition.preview import Preview, Recognised, plain_text
from edgerain.formats.graphs.recognition.signatures import by_first_bytes, by_opening
from edgerain.formats.graphs.registry import format_with_extension
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text

_EDGE_LISTS = ("edgelist", "csv", "tsv")


def read_graph(file: InputFile, hints: Hints, known: str | None = None) -> Listing:
    """Open a graph file of any readable format, and return its header's claims and its entries.

    The format is `known` if the caller gives it, or else the option `input_format`, or else it is
    recognised.
    """
    doubts: list[str] = []

    def guess() -> str:
        found = _recognise(_Candidate(file, hints, known or hints.read_options.input_format))
        doubts.extend(filter(None, [found.doubt]))
        return found.format

    name = file.reading.decide("format", str, guess)
    listing = load_reader(name)(file, hints)
    listing.format = name
    listing.warnings += doubts
    return listing


class _Candidate:
    """A file whose format is sought. `given` is the format that the caller or the user names."""

    def __init__(self, file: InputFile, hints: Hints, given: str | None) -> None:
        self.file, self.hints, self.given = file, hints, given
        self.by_extension = format_with_extension(file.extension)

    @cached_property
    def text(self) -> Text:
        """The start of the file as text. A binary file raises InputError here."""
        return Text(self.file)


def _recognise(candidate: _Candidate) -> Recognised:
    with candidate.file.looking_ahead():
        found = first_match(_RULES, candidate, candidate.hints.read_options.version)
    plain = candidate.by_extension if candidate.by_extension in _EDGE_LISTS else "edgelist"
    return Recognised(found.format or plain, found.doubt) if found else Recognised(plain)


def _given_format(candidate: _Candidate) -> Recognised | None:
    """Take the format that was named. A matrix may still be stored as .npy, Parquet and so on."""
    if candidate.given in ("matrix", "incidence"):
        return Recognised(by_first_bytes(candidate.file) or candidate.given)
    return Recognised(candidate.given) if candidate.given else None


def _magic_bytes(candidate: _Candidate) -> Recognised | None:
    """Take the format that the first bytes declare, whatever the file is called."""
    return Recognised(name) if (name := by_first_bytes(candidate.file)) else None


def _binary_extension(candidate: _Candidate) -> Recognised | None:
    """Trust the extension of ParHIP, which has no magic bytes.

    `check` trusts those of Parquet and .npy too, so that it reports a damaged file as such.
    """
    trusted = ("parhip", "parquet", "npy") if candidate.hints.judged else ("parhip",)
    return Recognised(name) if (name := candidate.by_extension or "") in trusted else None


def _opening_lines(candidate: _Candidate) -> Recognised | None:
    """Take the format that a text declares in its first lines, as GML or Pajek does."""
    name = by_opening(candidate.text, candidate.hints.read_options)
    return Recognised(name) if name else None


def _text_extension(candidate: _Candidate) -> Recognised | None:
    """Trust the extension of a format whose rows of numbers could pass for a list of edges."""
    trusted = ("metis", "mtx", "hmetis", *(["hif"] if candidate.hints.judged else []))
    return Recognised(name) if (name := candidate.by_extension or "") in trusted else None


def _known_edge_list(candidate: _Candidate) -> Recognised | None:
    """Take a text for a list of edges if edgerain wrote it, or if its columns have been given."""
    hints = candidate.hints
    return Recognised("") if hints.ours or hints.read_options.column or hints.time_columns else None


def _layouts(candidate: _Candidate) -> Recognised | None:
    """Look at the first rows for a matrix, an adjacency list or the like."""
    read_options = candidate.hints.read_options
    return by_layout(Preview(plain_text(candidate.text, read_options), read_options))


_RULES = (
    _given_format,
    _magic_bytes,
    _binary_extension,
    _opening_lines,
    _text_extension,
    _known_edge_list,
    _layouts,
)
