"""The null format, which writes nothing. It serves for timing, and for counts and checksums."""

from edgerain.core.values.arrays import Scratch
from edgerain.core.values.mentions import either, option
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing, Unsupported
from edgerain.formats.graphs.common.writer import Entries, Writer
from edgerain.formats.text.input_file import InputFile


def refuse_to_read(file: InputFile, hints: Hints) -> Listing:
    advice = either(f"See {option('help')}", f"Choose another {option('input_format')}")
    raise Unsupported(f"null is not a format that can be read. {advice}")


class NullWriter(Writer):
    holds_hyperedges = True
    holds_times = True
    holds_names = True
    holds_weights = ("integer", "real")

    @property
    def entry_bytes(self) -> float:
        return 0.0

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return 0.0

    def chunk(self, section: int, batch: Entries, scratch: Scratch) -> bytes:
        return b""


FORMAT = Format(refuse_to_read, NullWriter)
