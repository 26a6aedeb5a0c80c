"""What formats are made of: a reader that gives a listing, and a writer that fills a sink."""

from collections.abc import Callable
from typing import NamedTuple

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.text.input_file import InputFile

Reader = Callable[[InputFile, Hints], Listing]


class Format(NamedTuple):
    read: Reader
    writer: type[Writer]
