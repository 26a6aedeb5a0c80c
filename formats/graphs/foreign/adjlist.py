"""Reading adjacency lists, which have a vertex and then its neighbours on each line."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.numbered import as_edges
from edgerain.formats.graphs.recognition.neighbours import ListLayout, find_list_layout
from edgerain.formats.text.arrow import as_arrow
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import DATA, Records


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the edges and the lone vertices of an adjacency list."""
    text = Text(file)
    warnings: list[str] = []
    layout = find_list_layout(text, hints.read_options, warnings)
    listing = read_lists(text, layout, hints.read_options)
    listing.warnings += warnings
    return listing


def read_lists(
    text: Text, layout: ListLayout, read_options: ReadOptions, needs_targets: bool = False
) -> Listing:
    """Return the listing of lines with a vertex, perhaps a relation, and then its neighbours.

    With `needs_targets`, a relation with no neighbour after it raises InputError.
    """

    def batches() -> Iterator[NamedEdges]:
        for block in text.records(layout.delimiter, read_options.threads):
            is_data = (block.kind == DATA) & (block.width > 0) & (block.line >= layout.first_line)
            records = _without_colons(block.select(is_data), layout)
            _refuse_broken_lines(text.file, records, needs_targets)
            heads, fields = np.repeat(records.first_field, records.width), records.all_fields()
            is_relation = layout.has_relations & (fields == heads + 1)
            kept = (records.end[fields] > records.start[fields]) & ~is_relation
            pairs = np.column_stack([heads[kept], fields[kept]])
            edges = as_edges(records, pairs.ravel())
            if isinstance(edges, Batch):
                edges = NamedEdges(as_arrow(np.column_stack([edges.src, edges.dst]).ravel()))
            yield edges._replace(is_edge=pairs[:, 0] != pairs[:, 1])

    return Listing(batches(), named=True, two_sets=read_options.two_mode)


def _without_colons(records: Records, layout: ListLayout) -> Records:
    if not layout.has_colons:
        return records
    ends = records.end.copy()
    ends[records.first_field] -= records.text[ends[records.first_field] - 1] == ord(":")
    return replace(records, end=ends)


def _refuse_broken_lines(file: InputFile, records: Records, needs_targets: bool) -> None:
    if (is_empty := records.end[records.first_field] <= records.start[records.first_field]).any():
        raise file.error("the line names no vertex first", int(records.line[is_empty.argmax()]))
    if needs_targets and (is_short := records.width == 2).any():
        raise file.error(
            "the line has a vertex and a relation, and no target. Correct it. For a title give "
            f"{option('header', True)}, and if the file is not SIF give {option('input_format')}",
            int(records.line[is_short.argmax()]),
        )
