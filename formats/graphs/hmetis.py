"""The hMETIS format: a line of counts, then one hyperedge a line, with ids from 1."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbered import counted_blocks, read_ids
from edgerain.formats.graphs.edgelist.ids import refuse_widths
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import Records


def read_hmetis(file: InputFile, hints: Hints) -> Listing:
    """Read an hMETIS file, skipping any weights of hyperedges and vertices."""
    header, line, blocks = counted_blocks(Text(file), "hyperedges vertices [fmt]", range(2, 4))
    edges, vertices, code = [*header, 0][:3]
    if code not in (0, 1, 10, 11):
        raise file.error(f"fmt is {code}, and hMETIS has 1, 10 or 11 there", line)

    def batches() -> Iterator[Hyperedges]:
        seen = 0
        for rows in map(Records.data, blocks):
            own = rows.select(slice(max(edges - seen, 0)))
            refuse_widths(file, own, own.width <= code % 10)
            fields, starts = own.all_fields(), np.concatenate([[0], np.cumsum(own.width)])
            if code % 10:  # each line opens with a weight
                fields, starts = np.delete(fields, starts[:-1]), starts - np.arange(len(starts))
            lines = np.repeat(own.line, np.diff(starts))
            yield Hyperedges(read_ids(file, own, fields, lines, vertices), starts)
            seen += len(rows)
        if seen != edges + vertices * (code // 10):
            raise file.error(
                f"it announces {quantity(edges, 'hyperedge')} and has {quantity(seen, 'line')}"
            )

    return Listing(batches(), hyperedges=True, vertices=vertices, edges=edges, first_id=1)


class HmetisWriter(EdgeListWriter):
    holds_names = False
    holds_edges = False
    holds_repeats = False
    counts_first = True
    fixed_first_id = 1

    def header(self, tally: Tally) -> bytes:
        return f"{tally.edges} {self.shape.vertices}".ljust(36).encode() + b"\n"


FORMAT = Format(read_hmetis, HmetisWriter)
