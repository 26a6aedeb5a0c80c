"""Reading a text of two rows in which each column is an edge, such as a saved `edge_index`."""

import numpy as np
import pyarrow

from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.numbered import parse_whole
from edgerain.formats.graphs.recognition.preview import find_delimiter, plain_text
from edgerain.formats.text.arrow import as_arrow
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import Records


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a text that has the first ends in one row and the second in another."""
    text = plain_text(Text(file), hints.read_options)
    delimiter = find_delimiter(text, hints.read_options)
    rows = [
        block.select(slice(record, record + 1))
        for block in map(Records.data, text.records(delimiter))
        for record in range(min(len(block), 3))
    ]
    if len(rows) != 2 or rows[0].width[0] != rows[1].width[0]:
        raise file.error(
            f"it is not two rows of ids that are equally long. Drop {option('input_format')}"
        )
    ids = [parse_whole(row, row.all_fields()) for row in rows]
    if min(own.min(initial=0) for own in ids) >= 0 and not hints.read_options.two_mode:
        return Listing(
            iter([Batch(ids[0] - hints.first_id, ids[1] - hints.first_id)]), is_edge_list=True
        )
    names = pyarrow.concat_arrays([row.strings(row.all_fields()) for row in rows])
    ends = NamedEdges(names.take(as_arrow(np.arange(len(names)).reshape(2, -1).T.ravel())))
    return Listing(
        iter([ends]), named=True, two_sets=hints.read_options.two_mode, is_edge_list=True
    )
