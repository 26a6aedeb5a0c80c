"""The code that formats share, and `Format`, which pairs a reader with a writer."""

from collections.abc import Callable
from typing import NamedTuple

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.text.input_file import InputFile

Reader = Callable[[InputFile, Hints], Listing]


class Format(NamedTuple):
    """A format's function for reading and its class for writing."""

    read: Reader
    writer: type[Writer]
