"""Reading adjacency lists, which have a vertex and then its neighbours on each line.

SIF is read too. It has a word for the kind of interaction between the vertex and its neighbours.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from edgerain.core.values.batch import Batch
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.numbered import as_edges
from edgerain.formats.graphs.recognition.layouts import INTERACTIONS
from edgerain.formats.graphs.recognition.preview import Preview
from edgerain.formats.text.arrow import as_arrow
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import DATA


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of an adjacency list."""
    preview = Preview(text := Text(file), hints.read_options)
    header = preview.rows[0].line if preview.rows and hints.read_options.header else 0
    rows = [row.cells for row in preview.rows if row.cells and row.line > header]
    is_sif = any(row[1:] for row in rows) and all(set(row[1:2]) <= INTERACTIONS for row in rows)
    has_colons = bool(rows) and all(row[0].endswith(":") for row in rows)

    def batches() -> Iterator[NamedEdges]:
        for block in text.records(preview.delimiter, hints.read_options.threads):
            records = block.select((block.kind == DATA) & (block.width > 0) & (block.line > header))
            if has_colons:
                ends = records.end.copy()
                ends[records.first_field] -= records.text[ends[records.first_field] - 1] == ord(":")
                records = replace(records, end=ends)
            if (
                is_empty := records.end[records.first_field] <= records.start[records.first_field]
            ).any():
                raise file.error(
                    "the line names no vertex first", int(records.line[is_empty.argmax()])
                )
            heads, fields = np.repeat(records.first_field, records.width), records.all_fields()
            kept = (records.end[fields] > records.start[fields]) & ~(is_sif & (fields == heads + 1))
            pairs = np.column_stack([heads[kept], fields[kept]])
            edges = as_edges(records, pairs.ravel())
            if isinstance(edges, Batch):
                edges = NamedEdges(as_arrow(np.column_stack([edges.src, edges.dst]).ravel()))
            yield edges._replace(is_edge=pairs[:, 0] != pairs[:, 1])

    return Listing(batches(), named=True, two_sets=hints.read_options.two_mode)
