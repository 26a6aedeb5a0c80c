"""Reading NetworkX's multiline adjacency list.

It has a line with a vertex and its number of neighbours, and then a line for each neighbour.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.dictionaries import add_dictionaries
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbered import parse_whole
from edgerain.formats.graphs.common.sections import section_edges
from edgerain.formats.graphs.recognition.preview import find_delimiter, plain_text
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import Records


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a multiline adjacency list."""
    text = plain_text(Text(file), hints.read_options)
    delimiter = find_delimiter(text, hints.read_options)
    if weights := hints.weights:
        weights.has_choice = True

    def lines() -> Iterator[tuple[ArrowArray, NDArray[np.bool_]]]:
        head = 0  # the index in the block of the next line with a vertex and its count
        entries = 0
        for records in map(Records.data, text.records(delimiter)):
            degrees = parse_whole(records, records.column(1)).tolist()
            is_head = np.zeros(len(records), np.bool_)
            while head < len(records):
                if degrees[head] < 0:
                    raise file.error(
                        "a vertex and its degree are due here", int(records.line[head])
                    )
                is_head[head] = True
                head += 1 + degrees[head]
            head -= len(records)
            if weights:
                add_dictionaries(weights, neighbours := records.select(~is_head), 1, entries)
                entries += len(neighbours)
            yield records.strings(records.column(0)), is_head
        if head:
            raise file.error(
                f"its last vertex lacks {quantity(head, 'neighbour')}. It is cut short"
            )

    return Listing(section_edges(file, lines()), named=True, two_sets=hints.read_options.two_mode)
