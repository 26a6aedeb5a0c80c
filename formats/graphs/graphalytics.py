"""The LDBC Graphalytics format: a sorted edge list NAME.e, with NAME.v and NAME.properties."""

import os
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.mentions import option
from edgerain.core.values.shape import Shape
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.writer import Draw, Entries, Index
from edgerain.formats.graphs.edgelist.reader import read_lines
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.output import Buffer
from edgerain.formats.text.digits import NEWLINE, SLACK, put_number

_IDS_AT_ONCE = 2**20


class GraphalyticsWriter(EdgeListWriter):
    holds_names = False
    holds_times = False
    holds_hyperedges = False
    holds_repeats = False
    needs_order = True

    @classmethod
    def shows_stripes(cls, write_options: WriteOptions) -> bool:
        return True  # the source vertex in NAME.properties depends on the batches

    def estimate_size(self, edges: float, ids: float, digits: float) -> float:
        return super().estimate_size(edges, ids, digits) + self.shape.vertices * self.id_width

    def write_section(
        self, section: int, draw: Draw, write: Callable[[Buffer], None]
    ) -> tuple[Tally, Index]:
        """Write the edges, and find the vertex from which the benchmark's searches start.

        That is the first end with the most entries in one batch. The index holds the number of its
        entries, and the vertex.
        """
        longest = (0, 0)

        def encode(batch: Entries, scratch: Scratch) -> tuple[Buffer, tuple[int, int]]:
            assert isinstance(batch, Batch)
            return self.chunk(section, batch, scratch), _longest_row(batch.src)

        def consume(chunk: tuple[Buffer, tuple[int, int]], _: Tally) -> None:
            nonlocal longest
            write(chunk[0])
            longest = max(longest, chunk[1], key=lambda row: row[0])

        return draw(encode, consume), [[longest]]

    def companion(self, path: str, manifest: Manifest, index: Index) -> Iterable[Buffer]:
        name, ending = os.path.splitext(os.path.basename(path))
        return self._vertices() if ending == ".v" else [self._properties(name, manifest, index)]

    def _vertices(self) -> Iterator[Bytes]:
        """Yield the text of NAME.v, which lists every id on a line of its own."""
        text, end = np.empty(_IDS_AT_ONCE * self.id_width + SLACK, np.uint8), self.shape.vertices
        for first in range(0, end, _IDS_AT_ONCE):
            yield text[: _put_ids(first + self.first_id, min(_IDS_AT_ONCE, end - first), text)]

    def _properties(self, name: str, manifest: Manifest, index: Index) -> bytes:
        """Return the text of NAME.properties, which describes the graph and its algorithms.

        A graph with no edges has no source vertex, so the algorithms that need one are left out.
        """
        length, vertex = max((rows[0] for rows in index), key=lambda row: row[0])
        source, name = int(vertex) + self.first_id, _escaped(name)
        settings: dict[str, dict[str, object]] = {
            "bfs": {"source-vertex": source},
            "cdlp": {"max-iterations": 10},
            "lcc": {},
            "pr": {"damping-factor": 0.85, "num-iterations": 10},
            "sssp": {"weight-property": "weight", "source-vertex": source},
            "wcc": {},
        }
        if not length:
            del settings["bfs"]
        if not (length and self.weighted):
            del settings["sssp"]
        weights = {"edge-properties.names": "weight", "edge-properties.types": "real"}
        properties = {
            "vertex-file": f"{name}.v",
            "edge-file": f"{name}.e",
            "meta.vertices": self.shape.vertices,
            "meta.edges": manifest["edges"],
            "directed": str(self.shape.directed).lower(),
            **(weights if self.weighted else {}),
            "algorithms": ", ".join(settings),
            **{f"{a}.{key}": value for a, own in settings.items() for key, value in own.items()},
        }
        return "".join(f"graph.{name}.{k} = {value}\n" for k, value in properties.items()).encode()

    @classmethod
    def _unfit_options(cls, shape: Shape, write_options: WriteOptions) -> str | None:
        if write_options.both_directions:
            return (
                f"graphalytics lists each edge once. Drop {option('both_directions')}, "
                "or write .txt"
            )
        if write_options.compression:
            return "graphalytics names its files, and reads none that is compressed. Give NAME.e"
        return super()._unfit_options(shape, write_options)


def _escaped(text: str) -> str:
    """Escape text for a Java properties file: in ASCII, and with no sign that would end a key."""

    def units(found: re.Match[str]) -> str:
        digits = found[0].encode("utf-16-be", "surrogatepass").hex()
        return "".join(f"\\u{digits[at : at + 4]}" for at in range(0, len(digits), 4))

    return re.sub(r"[^ -~]", units, re.sub(r"[ :=\\]", r"\\\g<0>", text))


@kernel
def _longest_row(src: Ints) -> tuple[int, int]:
    """Return the length and the value of the first longest stretch of equal values in `src`."""
    longest = vertex = length = 0
    for k in range(len(src)):
        length = length + 1 if k and src[k] == src[k - 1] else 1
        if length > longest:
            longest, vertex = length, src[k]
    return longest, vertex


@kernel
def _put_ids(first: int, count: int, text: Bytes) -> int:
    """Write `count` consecutive ids from `first`, one on a line, and return the size in bytes."""
    at = 0
    for k in range(count):
        at = put_number(text, at, first + k, NEWLINE)
    return at


FORMAT = Format(read_lines, GraphalyticsWriter)
