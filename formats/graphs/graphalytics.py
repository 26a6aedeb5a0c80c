"""The LDBC Graphalytics format: a sorted edge list NAME.e, with NAME.v and NAME.properties."""

import contextlib
import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Bytes, Ints, Scratch
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.shape import Shape
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.common.writer import Draw, Entries, Index
from edgerain.formats.graphs.edgelist.reader import read_lines
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import Manifest, find_manifest
from edgerain.formats.storage.output import Buffer
from edgerain.formats.text.digits import NEWLINE, SLACK, put_number

_IDS_AT_ONCE = 2**20
_MOST_PROPERTIES_BYTES = 2**16  # enough for our 14 lines, even with the longest name
_IDS_COMPARED = 1000  # at each end of NAME.v, which may be too large to read before every run


class _Properties(NamedTuple):
    """The facts about a graph from which NAME.properties is written."""

    vertices: int
    edges: int
    directed: bool
    weighted: bool
    source: int | None  # the id at which searches start, or None if the graph has no edges

    def text(self, name: str) -> bytes:
        """Return the content of NAME.properties, which describes the graph and its algorithms.

        If there is no source vertex, the algorithms that need one are left out.
        """
        name = _escaped(name)
        settings: dict[str, dict[str, object]] = {
            "bfs": {"source-vertex": self.source},
            "cdlp": {"max-iterations": 10},
            "lcc": {},
            "pr": {"damping-factor": 0.85, "num-iterations": 10},
            "sssp": {"weight-property": "weight", "source-vertex": self.source},
            "wcc": {},
        }
        if self.source is None:
            del settings["bfs"]
        if self.source is None or not self.weighted:
            del settings["sssp"]
        weights = {"edge-properties.names": "weight", "edge-properties.types": "real"}
        properties = {
            "vertex-file": f"{name}.v",
            "edge-file": f"{name}.e",
            "meta.vertices": self.vertices,
            "meta.edges": self.edges,
            "directed": str(self.directed).lower(),
            **(weights if self.weighted else {}),
            "algorithms": ", ".join(settings),
            **{f"{a}.{key}": value for a, own in settings.items() for key, value in own.items()},
        }
        return "".join(f"graph.{name}.{k} = {value}\n" for k, value in properties.items()).encode()

    @staticmethod
    def written_at(path: str) -> "_Properties | None":
        """Return the facts in a file, or None unless they would give exactly that file again."""
        text = places.bytes_at(path, 0, _MOST_PROPERTIES_BYTES)
        found = re.findall(rb"\.(meta\.\w+|bfs\.source-vertex) = (\d{1,20})\n", text)
        numbers = {key.decode(): int(number) for key, number in found}
        facts = _Properties(
            vertices=numbers.get("meta.vertices", 0),
            edges=numbers.get("meta.edges", 0),
            directed=b".directed = true\n" in text,
            weighted=b".edge-properties.names = " in text,
            source=numbers.get("bfs.source-vertex"),
        )
        return facts if facts.text(os.path.splitext(os.path.basename(path))[0]) == text else None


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

        That is the vertex which starts the most lines within one batch. The index that is returned
        holds the number of those lines, and the vertex.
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
        if ending == ".v":
            return self._vertices()
        length, vertex = max((rows[0] for rows in index), key=lambda row: row[0])
        source, shape = int(vertex) + self.first_id if length else None, self.shape
        facts = _Properties(
            shape.vertices, manifest["edges"], shape.directed, self.weighted, source
        )
        return [facts.text(name)]

    @classmethod
    def is_own_companion(cls, path: str) -> bool:
        """Recognise an earlier run's NAME.properties by its text, and its NAME.v by its ids.

        Anybody may list consecutive ids, so NAME.v counts only if the number of them is confirmed
        by our own NAME.properties or by the manifest of NAME.e.
        """
        stem, ending = os.path.splitext(path)
        properties = _Properties.written_at(f"{stem}.properties")
        if ending != ".v":
            return properties is not None
        vertices = properties.vertices if properties else _vertices_in_manifest(f"{stem}.e")
        return vertices is not None and _lists_consecutive_ids(path, vertices)

    def _vertices(self) -> Iterator[Bytes]:
        """Yield the text of NAME.v, which lists every id on a line of its own."""
        text, end = np.empty(_IDS_AT_ONCE * self.id_width + SLACK, np.uint8), self.shape.vertices
        for first in range(0, end, _IDS_AT_ONCE):
            yield text[: _put_ids(first + self.first_id, min(_IDS_AT_ONCE, end - first), text)]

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


def _vertices_in_manifest(graph: str) -> int | None:
    """Return the number of vertices in a graph's manifest, if it is a sound one of this format."""
    with contextlib.suppress(InputError):
        if (manifest := find_manifest(graph)) and manifest.get("format") == "graphalytics":
            return int(manifest["vertices"])
    return None


def _lists_consecutive_ids(path: str, count: int) -> bool:
    """Return whether a file has the size, the start and the end of `count` consecutive ids."""
    if not (first := re.match(rb"(\d{1,19})\n", places.bytes_at(path, 0, 20))):
        return False
    start, stop = int(first[1]), int(first[1]) + count
    # An id takes a digit and a line end, and one more digit for each power of ten that it reaches.
    size = 2 * count + sum(max(stop - max(10**power, start), 0) for power in range(1, 20))
    head, tail = (
        "".join(f"{each}\n" for each in ids).encode()
        for ids in (range(start, stop)[:_IDS_COMPARED], range(start, stop)[-_IDS_COMPARED:])
    )
    return (
        places.size_of(path) == size
        and places.bytes_at(path, 0, len(head)) == head
        and places.bytes_at(path, size - len(tail), len(tail)) == tail
    )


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
