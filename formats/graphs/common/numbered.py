"""Graph formats that number their own vertices, from 1: METIS and Matrix Market."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, integer
from edgerain.core.values.batch import Batch
from edgerain.formats.graphs.edgelist.reader import BYTES_AN_EDGE, Edges
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import COMMENT, DATA, WHITE_SPACE, Records
from edgerain.formats.text.table import Text


def metis_batches(text: Text, every_line: bool) -> tuple[int, int, Iterator[Batch]]:
    """The vertices and edges that the header announces, and the entries of the lines."""
    file = text.file
    header, line, blocks = counted_blocks(text, "vertices edges [fmt [ncon]]", range(2, 5))
    vertices, edges, code, constraints = [*header, *[0, 1][len(header) - 2 :]]
    if not re.fullmatch("[01]{1,3}", str(code)):
        raise file.error(f"fmt is {code}, and METIS has up to three digits 0 or 1 there", line)
    leading = code // 100 + code // 10 % 10 * min(max(constraints, 1), 2**31)
    stride = 1 + code % 10

    def batches() -> Iterator[Batch]:
        vertex = 0
        for block in blocks:
            rows = block.select(block.kind != COMMENT)
            extra = rows.select(slice(max(vertices - vertex, 0), None)).data()
            if len(extra):
                problem = f"the header says {vertices:,} vertices, and this line is one more"
                raise file.error(problem, int(extra.line[0]))
            row, fields = np.repeat(np.arange(len(rows)), rows.width), rows.all_fields()
            if code:
                place = fields - rows.first_field[row] - leading
                named = (place >= 0) & (place % stride == 0)
                row, fields = row[named], fields[named]
            yield Batch(vertex + row, read_ids(file, rows, fields, rows.line[row], vertices))
            vertex += len(rows)
        if every_line and vertex < vertices:
            raise file.error(f"the header says {vertices:,} vertices, and it has {vertex:,} lines")

    return vertices, edges, batches()


def read_metis(text: Text) -> Edges:
    file = text.file
    vertices, edges, batches = metis_batches(text, every_line=False)
    require_memory(2 * BYTES_AN_EDGE * edges, f"the graph that {file.name} announces")
    src, dst = map(np.concatenate, zip(*((b.src, b.dst) for b in batches), strict=True))
    graph = Edges(src, dst, (vertices,), symmetric=True)
    # Editors strip blank lines from the end, so missing lines alone prove nothing.
    loops = int(np.count_nonzero(graph.src == graph.dst))
    if len(graph.src) not in (2 * edges, 2 * edges - loops, 2 * edges + loops):
        raise file.error(
            f"the header says {edges:,} edges, but {len(graph.src):,} ends are listed and not "
            "twice that. It may be cut short, or not METIS (name an edge list .txt)"
        )
    size = int(max(graph.src.max(initial=0), graph.dst.max(initial=0))) + 1
    require_memory(20 * size, f"the graph in {file.name}")
    one_sided = np.bincount(graph.src, None, size) != np.bincount(graph.dst, None, size)
    if one_sided.any():
        raise file.error(
            f"vertex {one_sided.argmax() + 1} does not list the vertices that list it. "
            "In METIS a blank line is a vertex with no edges"
        )
    return graph


def read_matrix_market(text: Text, two_sides: bool) -> Edges:
    file = text.file
    banner = text.opening.lstrip().split(b"\n")[0].lower().split()
    if b"array" in banner:
        raise file.error("it is a dense matrix. Save it in the coordinate format", 1)
    (rows, columns, entries), _, blocks = counted_blocks(text, "rows columns entries", range(3, 4))
    require_memory(BYTES_AN_EDGE * entries, f"the matrix that {file.name} announces")
    src, dst = [], []
    for block in map(Records.data, blocks):
        src.append(read_ids(file, block, block.column(0), block.line, rows))
        dst.append(read_ids(file, block, block.column(1), block.line, columns))
    if (found := sum(map(len, src))) != entries:
        raise file.error(f"it announces {entries:,} entries and has {found:,}. It may be cut short")
    sizes = (rows,) if rows == columns and not two_sides else (rows, columns)
    symmetric = bool({b"symmetric", b"skew-symmetric", b"hermitian"} & set(banner))
    return Edges(np.concatenate(src), np.concatenate(dst), sizes, symmetric=symmetric)


def counted_blocks(
    text: Text, form: str, widths: range
) -> tuple[list[int], int, Iterator[Records]]:
    """The whole numbers on a file's first line of data, that line's number, and all after it."""
    blocks = text.records(WHITE_SPACE)
    for block in blocks:
        if len(found := np.flatnonzero(block.kind == DATA)):
            cells, line = block.cells(found[0], 9), int(block.line[found[0]])
            if len(cells) not in widths or not all(re.fullmatch(rb"\d{1,18}", c) for c in cells):
                row = shorten(text.file.decode(b" ".join(cells)))
                raise text.file.error(f"{row} is not a header of the form '{form}'", line)
            rest = block.select(slice(found[0] + 1, None))
            return [int(cell) for cell in cells], line, chain([rest], blocks)
    raise text.file.error("it is empty, or holds only comments")


def read_ids(file: InputFile, records: Records, fields: Ints, lines: Ints, most: int) -> Ints:
    """Ids from 1 to `most`, renumbered from 0."""
    ids = parse_whole(records, fields)
    if (wrong := (ids < 1) | (ids > most)).any():
        cell = shorten(file.decode(records.field(fields[wrong.argmax()])))
        raise file.error(f"{cell} is not an id from 1 to {most:,}", int(lines[wrong.argmax()]))
    return ids - 1


def parse_whole(records: Records, fields: Ints) -> Ints:
    """-1 for anything but 1 to 18 digits."""
    numbers = np.empty(len(fields), np.int64)
    _parse_whole(records.text, records.start, records.end, fields, numbers)
    return numbers


@kernel
def _parse_whole(text: Bytes, start: Ints, end: Ints, fields: Ints, numbers: Ints) -> None:
    for k in range(len(fields)):
        first, stop = start[fields[k]], end[fields[k]]
        number, valid = 0, 0 < stop - first <= 18
        for at in range(first, stop):
            digit = integer(text[at]) - 48
            number, valid = number * 10 + digit, valid and 0 <= digit <= 9
        numbers[k] = number if valid else -1
