"""The METIS format: the counts, then one line of neighbours for each vertex, with ids from 1."""

import re
from collections.abc import Iterator

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Floats, Ints, Scratch, word
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.mentions import either, option
from edgerain.core.values.shape import Shape
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.numbered import counted_blocks, read_ids, read_values
from edgerain.formats.graphs.common.writer import AdjacencyWriter
from edgerain.formats.graphs.edgelist.ids import refuse_widths
from edgerain.formats.text.digits import NEWLINE, SLACK, SPACE, put_number
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.records import COMMENT


def read_metis(file: InputFile, hints: Hints) -> Listing:
    """Read a METIS file's header, and return its counts with an iterator over the edges.

    Each edge comes twice, once from each of its ends, with ids from 0.
    """
    header, line, blocks = counted_blocks(
        Text(file), "vertices edges [fmt [ncon]]", range(2, 5), hints.read_options.threads
    )
    vertices, edges, code, constraints = [*header, *[0, 1][len(header) - 2 :]]
    if not re.fullmatch("[01]{1,3}", str(code)):
        raise file.error(f"fmt is {code}, and METIS has up to three digits 0 or 1 there", line)
    leading = code // 100 + code // 10 % 10 * min(max(constraints, 1), 2**31)
    stride = 1 + code % 10
    if weights := hints.weights if stride == 2 else None:
        weights.source = "the number after each neighbour"

    def batches() -> Iterator[Batch]:
        vertex = 0
        for block in blocks:
            rows = block.select(block.kind != COMMENT)
            extra = rows.select(slice(max(vertices - vertex, 0), None)).data()
            if len(extra):
                problem = (
                    f"the header says {quantity(vertices, 'vertex')}, and this line is one more"
                )
                raise file.error(problem, int(extra.line[0]))
            row, fields = np.repeat(np.arange(len(rows)), rows.width), rows.all_fields()
            values = []
            if code:
                place = fields - rows.first_field[row] - leading
                named = (place >= 0) & (place % stride == 0)
                if hints.weighted and stride == 2:
                    refuse_widths(file, rows, np.maximum(rows.width - leading, 0) % 2 > 0)
                    values = [read_values(file, rows, fields[named] + 1)]
                row, fields = row[named], fields[named]
                if weights:
                    if (is_odd := np.maximum(rows.width - leading, 0) % 2 > 0).any():
                        problem = "the last neighbour on the line has no weight. Give it one"
                        weights.give_up(file.error(problem, int(rows.line[is_odd.argmax()])))
                    weights.add_cells(rows, fields + 1, rows.line[row])
            ids = read_ids(file, rows, fields, rows.line[row], vertices)
            yield Batch.with_values(vertex + row, ids, values, bool(values))
            vertex += len(rows)
        if hints.judged and vertex < vertices:
            raise file.error(
                f"the header says {quantity(vertices, 'vertex')}, and it has lines for {vertex:,}"
            )

    entries = batches() if hints.judged else _checked_batches(file, batches(), vertices, edges)
    return Listing(entries, False, True, vertices, edges, directed=False, first_id=1)


def _checked_batches(
    file: InputFile, batches: Iterator[Batch], vertices: int, edges: int
) -> Iterator[Batch]:
    """Yield the batches, and then raise InputError if they contradict the header or each other.

    `vertices` and `edges` are the header's counts. Editors strip blank lines from the end of a
    file, so the number of lines cannot show that some are lost. Only the listed neighbours can.
    """
    require_memory(8 * vertices, f"the graph that {file.name} announces")
    surplus, ends, loops = np.zeros(vertices, np.int64), 0, 0
    for batch in batches:
        np.add.at(surplus, batch.src, 1)
        np.add.at(surplus, batch.dst, -1)
        ends, loops = ends + len(batch), loops + int(np.count_nonzero(batch.src == batch.dst))
        yield batch
    if ends not in (2 * edges, 2 * edges - loops, 2 * edges + loops):
        raise file.error(
            f"the header says {quantity(edges, 'edge')}, but it lists {quantity(ends, 'end')} and "
            "not twice that. It may be cut short, or not METIS (for an edge list give "
            f"{option('input_format', 'edgelist')})"
        )
    if surplus.any():
        raise file.error(
            f"vertex {np.flatnonzero(surplus)[0] + 1} does not list the vertices that list it. "
            "In METIS a blank line is a vertex with no edges"
        )


class MetisWriter(AdjacencyWriter):
    """The writer of METIS files."""

    is_text = True
    fixed_first_id = 1
    holds_weights = ("integer",)

    def warnings(self, edges: float, groups: float) -> list[str]:
        if not edges:
            return ["the graph has no edges, and METIS refuses such a file"]
        if edges >= 2**30 or self.shape.vertices >= 2**31:
            return [
                f"{edges:,.0f} edges among {self.shape.vertices:,} vertices: METIS and KaHIP read "
                "fewer than 2^30 edges and 2^31 vertices. ParHIP's .bgf holds more"
            ]
        if edges * ((self.shape.least_weight or 0) + (self.shape.most_weight or 0)) >= 2**31:
            return ["the weights add up to 2^31 or more, for which METIS needs a 64-bit build"]
        return []

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return max(ids * (digits + 1 + self.weight_bytes), self.shape.vertices)

    def header(self, tally: Tally) -> bytes:
        counts = f"{tally.edges} 1" if self.weighted else tally.edges
        return f"{self.shape.vertices} {counts:<20}\n".encode()

    def encode(self, batch: Batch, scratch: Scratch) -> Bytes:
        size = (self.id_width + self.weight_width) * len(batch) + len(batch.rows) + SLACK
        text, rows = scratch.take("text", size, np.uint8), batch.rows
        return text[: _put_rows(batch.src, batch.dst, batch.weight, rows.start, rows.stop, text)]

    @classmethod
    def _unfit_shape(cls, shape: Shape, name: str) -> str | None:
        if shape.least_weight == 0:
            example = f"integer:1,{shape.most_weight or 1}"
            given = either(example, option("edge_weights", example))
            return f"{name} takes weights from 1 up. Give {given}"
        return super()._unfit_shape(shape, name)


@kernel
def _put_rows(src: Ints, dst: Ints, weight: Floats, row: int, end_row: int, text: Bytes) -> int:
    """Write sorted edges into `text` as METIS's lines of neighbours, and return the size in bytes.

    Each edge gives `dst + 1`, followed by its weight unless `weight` is empty. The line of every
    vertex from `row` up to `end_row` is ended, even if it has no neighbours.
    """
    at = 0
    for k in range(len(src)):
        while row < src[k]:
            text[word(at)] = NEWLINE
            at, row = at + 1, row + 1
        following = src[word(k + 1)] if k + 1 < len(src) else end_row
        ends_line = int(following != row)
        last = dst[k] + 1
        if len(weight):
            at, last = put_number(text, at, last, SPACE), int(weight[k])
        at = put_number(text, at, last, SPACE + ends_line * (NEWLINE - SPACE))
        row += ends_line
    for _ in range(row, end_row):
        text[word(at)] = NEWLINE
        at += 1
    return at


FORMAT = Format(read_metis, MetisWriter)
