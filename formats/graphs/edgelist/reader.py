"""Reading edge lists in text: SNAP, KONECT, CSV and the like, and those that edgerain writes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.numbered import as_edges
from edgerain.formats.graphs.edgelist.ids import id_batches
from edgerain.formats.graphs.edgelist.plain import ANY_WIDTH, Columns, plain_edges
from edgerain.formats.graphs.edgelist.weights import RowWeights, row_weights
from edgerain.formats.graphs.recognition.counts import Counts
from edgerain.formats.graphs.recognition.edge_rows import EdgeRows
from edgerain.formats.text.arrow import as_arrow
from edgerain.formats.text.blocks import Lines, parse_blocks, whole_lines
from edgerain.formats.text.delimiters import sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.numerals import NOT_A_NUMBER, are_zero, classify_numerals, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE, Records, split_text

_ZERO_WEIGHT = re.compile(rb"'weight': (?:np\.\w+\()?-?0(?:\.0)?[,)}]")
_NO_ID = re.compile(rb"nan|n/?a|null|none|<na>|\\n|#n/a|#.*[!?]", re.I)

_PARTICIPANTS = re.compile(rb'^"?PARTICIPANT\W+PARTICIPANT_TYPE\b', re.M)


class _Block(NamedTuple):
    """What one block of lines holds."""

    edges: Batch | NamedEdges
    zero_weights: int  # how many of the edges have the weight 0
    records: Records | None = None  # the edges' rows, if there may be weights to read from them


def read_lines(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of a text file that has one edge, or one hyperedge, on each line."""
    text, read_options = Text(file), hints.read_options
    if columns := _own_columns(text, hints):
        if hints.weights:  # Only an empty part of a dataset comes here with a collector.
            hints.weights.has_choice = True
        return Listing(id_batches(text, columns, hints), hints.hyperedges)
    if hints.ours:  # Our own files have no extras, so the few rules of version 1 are right.
        read_options = replace(read_options, version=1)
    rows = EdgeRows(text, read_options)
    table, layout, listing = rows.table, rows.layout, _empty_listing(rows, read_options)
    width = ANY_WIDTH if table.delimiter == WHITE_SPACE or layout.has_dictionaries else table.width
    values = () if hints.ours else layout.values
    columns = Columns(table.delimiter, table.rows[0].line, layout.ends, values, width)
    is_weighted = hints.weights and hints.weights.is_needed
    weights = row_weights(hints.weights, rows) if hints.weights and is_weighted else None
    if hints.judged and not listing.named:
        delimiter = table.delimiter if table.width > 2 else table.delimiter.replace("\t", " ")
        listing.batches = id_batches(text, Columns(delimiter, *columns[1:3]), hints, weights)
    else:
        if weights:  # The fast parser reads no weights, so it must turn down any line that has one.
            columns = columns._replace(width=min(width, weights.column))
        parse = partial(_parse, rows, columns, hints.read_options, weights is not None)
        blocks = _above_participants(text) if layout.is_extended_sif else text.blocks()
        listing.batches = _batches(
            rows, listing, weights, parse_blocks(file, blocks, parse, read_options.threads)
        )
    return listing


def _above_participants(text: Text) -> Iterator[bytes]:
    """Yield the lines of extended SIF that come before its second table, which lists vertices."""
    has_ended = False
    for lines in whole_lines(text.file, text.blocks()):  # The file's hash covers the rest too.
        if not has_ended:
            found = _PARTICIPANTS.search(lines.text)
            has_ended = found is not None
            if edges := lines.text[: found.start()] if found else lines.text:
                yield edges


def _empty_listing(rows: EdgeRows, read_options: ReadOptions) -> Listing:
    """Return the listing of an edge list with all that its first rows show, and no entries yet."""
    table, layout = rows.table, rows.layout
    two_sets = read_options.two_mode or layout.kind == "bipartite"
    has_counts = rows.first_row is not None and rows.first_row.role != "edge"
    return Listing(
        iter(()),
        directed=False if layout.kind == "undirected" else None,
        comment_says_directed=layout.kind == "directed",
        two_sets=two_sets,
        named=two_sets or has_counts or not layout.has_ids,
        has_columns=True,
        may_have_title=not (table.header or table.commented_header or any(table.rows[0].numeric)),
        is_edge_list=True,
        has_weights=rows.has_weights,
        alternatives=rows.alternatives,
        notes=rows.notes,
        warnings=rows.warnings,
    )


def _own_columns(text: Text, hints: Hints) -> Columns | None:
    """Return the layout of a file for which nothing needs to be guessed, or else None.

    That is so for a hypergraph, and under `hints.judged` for a file that edgerain wrote or that has
    no rows of data.
    """
    if not (hints.judged or hints.hyperedges):
        return None
    first_row = text.sample[len(text.opening) :].split(b"\n", 1)[0]
    has_header = not hints.hyperedges and first_row.lstrip(b'", \t')[:1].isalpha()
    is_empty = len(sample_rows(text.file, text.sample, WHOLE_LINE)) <= has_header
    if not (hints.ours or hints.hyperedges or is_empty):
        return None
    delimiter = next((sign for sign in ",;" if sign.encode() in first_row), WHITE_SPACE)
    return Columns(delimiter, text.opening.count(b"\n") + 2 if has_header else 0, width=2)


def _batches(
    rows: EdgeRows, listing: Listing, weights: RowWeights | None, parsed: Iterator[_Block]
) -> Iterator[Batch | NamedEdges]:
    """Yield the edges of the parsed blocks, then give the listing any counts that the file has.

    A first row that is likely to hold counts is held back. It is yielded as an edge only if the ids
    or the number of the other rows contradict it.
    """
    first, count = rows.first_row, 0
    held = first if first and first.role == "counts_if_they_match" else None
    for batch, zero_weights, records in parsed:
        if held and not _lies_within(batch, max(held.counts.vertices)):
            yield _as_first_edge(held.numbers, weights)
            held = None
        size = len(batch) if isinstance(batch, Batch) else len(batch.ends) // 2
        if weights:
            weights.add(records, size)
        count += size
        listing.zero_weights += zero_weights
        yield batch
    if first and (first.role == "counts" or (held and first.counts.match(count))):
        _take_counts(listing, first.counts, count, f"line {first.line}")
    elif first:
        if held:
            yield _as_first_edge(held.numbers, weights)
        listing.warnings += filter(None, [first.doubt(count - (first.role == "edge"))])
    if rows.layout.counts and not listing.stated_vertices:
        _take_counts(listing, rows.layout.counts, count, "a comment")


def _lies_within(batch: Batch | NamedEdges, largest: int) -> bool:
    """Return whether all the ends of a batch are ids, and none is above `largest`."""
    if isinstance(batch, NamedEdges):
        return False
    return bool(max(batch.src.max(initial=0), batch.dst.max(initial=0)) <= largest)


def _as_first_edge(cells: list[int], weights: RowWeights | None) -> NamedEdges:
    """Return a first row that was held back as the edge that it turned out to be."""
    if weights:
        weights.add_whole_numbers(cells)
    return NamedEdges(as_arrow(np.array(cells[:2], np.int64)), belongs_first=True)


def _take_counts(listing: Listing, counts: Counts, rows: int, place: str) -> None:
    """Give the listing the stated numbers of vertices, or a warning if the rows contradict them.

    `rows` is the number of rows of edges, and `place` says where in the file the counts are.
    """
    if not counts.match(rows):
        cause = "It may be cut short; only" if rows < (counts.edges or 0) else "Only"
        listing.warnings.append(
            f"{place} counts {quantity(counts.edges or 0, 'edge')}, and it has "
            f"{quantity(rows, 'row')}. {cause} the vertices in its rows are kept"
        )
    elif max(counts.vertices):
        listing.stated_vertices = counts.vertices
        listing.two_sets |= len(counts.vertices) == 2
        listing.notes.append(f"counts in {place}")


def _parse(
    rows: EdgeRows, columns: Columns, read_options: ReadOptions, keeps_records: bool, lines: Lines
) -> tuple[_Block, int]:
    """Parse a block of lines. Return what it holds, and how many of its bytes were used."""
    zero_weights = len(_ZERO_WEIGHT.findall(lines.text)) if rows.layout.has_dictionaries else 0
    if found := plain_edges(lines, columns):
        return _Block(found[0], found[1] + zero_weights), len(lines.text)
    block, used = split_text(lines.text, columns.delimiter, lines.first)
    records = rows.table.body_of(block).data()
    if rows.table.header and read_options.follows("repeated_headers"):
        records = _without_headers(records, rows.table.header)
    fields = np.column_stack([records.column(column) for column in rows.layout.ends]).ravel()
    edges = as_edges(records, fields)
    _refuse_broken_edges(rows, records, fields, read_options.follows("stricter_rows"))
    if columns.values:
        zeros = [are_zero(records, records.column(column)) for column in columns.values]
        zero_weights += int(np.all(zeros, axis=0).sum())
    return _Block(edges, zero_weights, records if keeps_records else None), used


def _without_headers(records: Records, header: list[str]) -> Records:
    """Return the records without any copies of the header, which concatenated files have.

    A header of only single letters and numbers could be an edge, so its copies are kept.
    """
    if all(len(name) < 2 or name.isdigit() for name in header):
        return records
    is_header = np.ones(len(records), np.bool_)
    for column, name in enumerate(header):
        fields = records.column(column)
        is_header &= records.end[fields] - records.start[fields] == len(spelt := name.encode())
        for place, byte in enumerate(spelt):
            if not is_header.any():
                return records
            is_header[is_header] = records.text[records.start[fields[is_header]] + place] == byte
    return records.select(~is_header)


def _refuse_broken_edges(rows: EdgeRows, records: Records, fields: Ints, is_strict: bool) -> None:
    """Raise InputError at the first row that lacks an end, or whose cells are unlike the others'.

    `fields` has the two ends of each record in turn. Unless `is_strict`, a missing value such as
    NA passes for a name, and so does a row with further words.
    """
    table, is_spaced = rows.table, rows.table.delimiter == WHITE_SPACE
    missing = records.end[fields] == records.start[fields]
    wrong = (records.width > table.width) & (not is_spaced and not rows.layout.has_dictionaries)
    if all(column < len(table.numeric) and table.numeric[column] for column in rows.layout.ends):
        words = classify_numerals(records, fields)[0] == NOT_A_NUMBER
        for place in np.flatnonzero(words)[: 1000 if is_strict else 0]:
            missing[place] |= bool(_NO_ID.fullmatch(records.field(fields[place])))
        if is_spaced and all(all(row.numeric[:2]) for row in table.rows[:3]):
            # A row of two words among numbers is a second header.
            wrong = words.reshape(-1, 2).all(axis=1)
    elif is_spaced and table.width == 2:  # More cells may mean that a name holds a space.
        wrong = records.width != 2
    elif is_spaced and rows.layout.ends == (0, 1) and is_strict:
        third = records.column(2)
        if rows.layout.has_dictionaries:
            wrong = (records.width > 2) & (records.text[records.start[third]] != ord("{"))
        elif table.numeric[-1]:
            last = records.column(table.width - 1)
            wrong = (records.width > table.width) & (
                classify_numerals(records, last)[0] == NOT_A_NUMBER
            )
    missing = missing.reshape(-1, 2).any(axis=1)
    if (missing | wrong).any():
        record = int((missing | wrong).argmax())
        row = shorten(table.file.decode(table.delimiter.encode().join(records.cells(record, 9))))
        problem = "lacks an end" if missing[record] else "is not like the other edges"
        advice = f". For lone vertices give {option('input_format', 'adjlist')}"
        lone = advice if records.width[record] == 1 else ""
        raise table.file.error(
            f"{row} {problem}. Correct it, quote its names, or start the line with '# '{lone}",
            int(records.line[record]),
        )
