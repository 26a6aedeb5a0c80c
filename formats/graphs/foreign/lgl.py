"""Reading LGL: a line "# name" for a vertex, then a line for each neighbour and any weight."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.sections import section_edges
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import are_zero
from edgerain.formats.text.records import WHITE_SPACE, Records


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of an LGL file."""
    text = Text(file)
    text.rewrite(lambda lines: re.sub(rb"(?m)^[ \t]*#[ \t]+(\S+)", rb"\1 #head", lines))
    if weights := hints.weights:
        weights.source = "the number after each neighbour"

    def lines() -> Iterator[tuple[ArrowArray, NDArray[np.bool_]]]:
        for records in map(Records.data, text.records(WHITE_SPACE)):
            second = records.column(1)
            listing.zero_weights += int(are_zero(records, second).sum())
            is_head = (records.width > 1) & (records.text[records.start[second]] == ord("#"))
            if weights:
                weights.add_cells(records, second[~is_head], records.line[~is_head])
            yield records.strings(records.column(0)), is_head

    listing = Listing(
        section_edges(file, lines()), named=True, two_sets=hints.read_options.two_mode
    )
    return listing
