"""A job made ready to write in one encoding. Whole runs, shards and Dask workers all use it."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from edgerain.cli.job import Job, to_json
from edgerain.cli.models import GraphModel, early_shape
from edgerain.cli.pipeline import run_stripes
from edgerain.cli.population import populate
from edgerain.cli.report import Reporter
from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.arrays import Scratch
from edgerain.core.batch import Source, Tally
from edgerain.formats.manifest import MANIFEST_VERSION, PROGRAM, Manifest, with_tally
from edgerain.formats.sink import Sink
from edgerain.formats.writers import Encoding
from edgerain.formats.writers.base import Writer


class Task:
    def __init__(
        self, job: Job, encoding: Encoding, threads: int, with_names: bool = False
    ) -> None:
        self.job, self.encoding, self.threads = job, encoding, threads
        writer_class = encoding.writer_class()
        writer_class.refuse_unless_it_holds(early_shape(job), encoding)
        self.people = populate(job, with_names)
        self.model = GraphModel(job, self.people)
        writer_class.refuse_unless_it_holds(self.model.shape, encoding)
        writer = self.new_writer()
        self.first_id, self.mirrored = writer.first_id, writer.mirrored

    def new_writer(self) -> Writer:
        return self.encoding.writer_class()(self.model.shape, self.encoding)

    @cached_property
    def source(self) -> Source:
        return self.model.source(self.mirrored, self.threads)

    def description(self) -> Manifest:
        """The manifest, less what only drawing the graph can tell."""
        shape = self.model.shape
        return {
            "program": PROGRAM,
            "version": VERSION,
            "manifest_version": MANIFEST_VERSION,
            "stream_version": STREAM_VERSION,
            "model": self.model.name,
            "seed": self.job.seed,
            **vars(shape),
            "edges": None,
            "expected_edges": float(f"{self.model.expected_edges:.10g}"),
            "checksum": None,
            **vars(self.encoding),
            "first_id": self.first_id,
            "job": {"command": self.job.command, **to_json(self.job)},
            "inputs": self.people.inputs,
        }

    @cached_property
    def _planned(self) -> Manifest:
        return {**self.description(), "plan": self.source.fingerprint()}

    def manifest(self, tally: Tally) -> Manifest:
        return with_tally(self._planned, tally)

    def write_body(self, sink: Sink, stripes: range, expected: float, reporter: Reporter) -> Tally:
        """Write the header and these stripes, in which about `expected` edges lie."""
        edges = 0
        if sink.needs_count_first:
            edges = self._draw(None, stripes, reporter.progress("counting", expected)).edges
        sink.begin(edges)
        bar = not sink.output.is_terminal
        return self._draw(sink, stripes, reporter.progress("drawing", expected, bar=bar))

    def _draw(self, sink: Sink | None, stripes: range, progress: Any) -> Tally:
        source, total = self.source, Tally()

        def produce(
            stripe: int, work: Scratch, take_space: Callable[[], Scratch]
        ) -> Iterator[tuple[Tally, Any]]:
            for batch in source.batches(stripe, work):
                for piece in sink.writer.pieces(batch) if sink else [batch]:
                    space = take_space()
                    yield piece.tally(self.mirrored), sink and sink.encode(piece, space)

        def consume(produced: tuple[Tally, Any]) -> None:
            nonlocal total
            tally, chunk = produced
            if sink:
                sink.add(chunk)
            total = total.plus(tally)
            advance(tally.edges)

        with progress as advance:
            run_stripes(stripes, produce, consume, self.threads)
        return total
