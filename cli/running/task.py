"""A job made ready to write in one encoding. Whole runs, shards and Dask workers all use it."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from edgerain.cli.jobs.job import Job, to_json
from edgerain.cli.models import make_model
from edgerain.cli.models.base import early_shape
from edgerain.cli.terminal.report import Advance
from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.numerics.checksum import tally as tally_batch
from edgerain.core.values.arrays import Floats, Scratch
from edgerain.core.values.batch import Sampler, Tally
from edgerain.formats.graphs import Encoding
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage.manifest import MANIFEST_VERSION, PROGRAM, Manifest, with_tally
from edgerain.formats.storage.output import Output


class Task:
    def __init__(
        self, job: Job, encoding: Encoding, threads: int, with_names: bool = False
    ) -> None:
        self.job, self.encoding, self.threads = job, encoding, threads
        encoding.writer(early_shape(job))
        self.model = make_model(job, with_names)
        self.people = self.model.people
        self.writer = encoding.writer(self.model.shape)  # to be asked; each sink has its own

    @cached_property
    def source(self) -> Sampler:
        return self.model.source(self.writer.mirrored, self.threads)

    def sink(self, output: Output, checked: bool = False) -> Sink:
        return Sink(self.encoding.writer(self.model.shape), output, checked)

    def description(self) -> Manifest:
        """The manifest, less what only drawing the graph can tell."""
        return {
            "program": PROGRAM,
            "version": VERSION,
            "manifest_version": MANIFEST_VERSION,
            "stream_version": STREAM_VERSION,
            "model": self.model.name,
            "seed": self.job.seed,
            **vars(self.model.shape),
            "edges": None,
            "expected_edges": float(f"{self.model.expected_edges:.10g}"),
            "entries": None,
            "checksum": None,
            **self.model.facts(),
            **vars(self.encoding),
            "first_id": self.writer.first_id,
            "job": {"command": self.job.command, **to_json(self.job)},
            "inputs": self.people.inputs,
        }

    def manifest(self, tally: Tally) -> Manifest:
        return with_tally(self._planned, tally)

    def stripes_of(self, shards: range, count: int) -> range:
        """Shards are ranges of stripes that write about equally much."""

        def first_stripe(shard: int) -> int:
            if self._middles is None or shard in (0, count):
                return self.source.stripes * shard // count
            return int(np.searchsorted(self._middles, shard / count))

        return range(first_stripe(shards.start), first_stripe(shards.stop))

    def write_body(self, sink: Sink, stripes: range, advance: Advance) -> Tally:
        """Write the header and these stripes. `advance` hears of each edge once in all."""
        passes = sink.needs_count_first + sink.writer.sections
        tally = Tally()
        if sink.needs_count_first:
            tally = self._draw(None, stripes, lambda edges: advance(edges / passes))
        sink.begin(tally)
        for section in range(sink.writer.sections):
            sink.begin_section(section)
            tally = self._draw(sink, stripes, lambda edges: advance(edges / passes))
        return tally

    @cached_property
    def _planned(self) -> Manifest:
        return {**self.description(), "plan": self.source.fingerprint()}

    @cached_property
    def _middles(self) -> Floats | None:
        """The share of the output that lies before the middle of each stripe."""
        if (sizes := self.source.stripe_sizes()) is None:
            return None
        through = np.cumsum(np.maximum(sizes, 0.0))
        middles: Floats = (through + np.append(0.0, through[:-1])) / (2 * through[-1] or 1.0)
        return middles

    def _draw(self, sink: Sink | None, stripes: range, advance: Advance) -> Tally:
        source, total = self.source, Tally()

        def produce(
            stripe: int, work: Scratch, take_space: Callable[[], Scratch]
        ) -> Iterator[tuple[Tally, Any]]:
            for batch in source.batches(stripe, work):
                for piece in sink.writer.pieces(batch) if sink else [batch]:
                    space = take_space()
                    yield (
                        tally_batch(piece, self.writer.mirrored),
                        sink and sink.encode(piece, space),
                    )

        def consume(produced: tuple[Tally, Any]) -> None:
            nonlocal total
            tally, chunk = produced
            if sink:
                sink.add(chunk)
            total = total.plus(tally)
            advance(tally.edges)

        run_stripes(stripes, produce, consume, self.threads)
        return total
