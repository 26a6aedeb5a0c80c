"""A job made ready to write. Whole runs, shards and Dask workers all use it."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cached_property

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.loading import load_model
from edgerain.cli.terminal.flags import with_flags
from edgerain.cli.terminal.report import Advance
from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.numerics import checksum
from edgerain.core.values.arrays import Floats, Scratch
from edgerain.core.values.batch import Sampler, Tally
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.common.writer import Chunk, Entries
from edgerain.formats.graphs.registry import load_format
from edgerain.formats.storage.manifest import MANIFEST_VERSION, PROGRAM, Manifest, with_tally
from edgerain.formats.storage.resources import usable_cpus
from edgerain.formats.text.reading import READING_VERSION


class Task:
    def __init__(self, job: Job, with_names: bool = False) -> None:
        self.job, self.request, self.rendering = job, job.request, job.request.rendering
        self.threads = job.request.threads or usable_cpus()
        writer_class = load_format(self.rendering.format).writer
        writer_class.refuse_unfit(job.parameters.shape, self.rendering)  # before any long read
        self.model, self.provenance = load_model(job, with_names)
        self.writer = writer_class(self.model.shape, self.rendering)

    @cached_property
    def sampler(self) -> Sampler:
        return self.model.sampler(self.writer.mirrored, self.threads)

    def notes(self) -> list[tuple[str, str]]:
        own = [(label, with_flags(note)) for label, note in self.model.notes()]
        return self.provenance.notes + own

    def warnings(self) -> list[str]:
        of_model = map(with_flags, self.model.warnings())
        return [*self.provenance.warnings, *of_model, *self.format_warnings()]

    def format_warnings(self) -> list[str]:
        """Parts are not yet one file, so their merge speaks of its index."""
        edges, ids = self.model.expected_edges, self.model.expected_ids
        is_lone_shard = self.request.shards and not (self.request.scheduler or self.request.dry_run)
        groups = 0 if is_lone_shard else self.writer.estimate_groups(edges, ids)
        return self.writer.warnings(edges, groups)

    def description(self) -> Manifest:
        """The manifest, less what only drawing the graph can tell."""
        by_evidence = self.provenance.files and not self.job.reading.literal
        return {
            "program": PROGRAM,
            "version": VERSION,
            "manifest_version": MANIFEST_VERSION,
            "stream_version": STREAM_VERSION,
            "model": self.model.name,
            "seed": self.job.parameters.seed,
            **vars(self.model.shape),
            "edges": None,
            "expected_edges": float(f"{self.model.expected_edges:.10g}"),
            "entries": None,
            "checksum": None,
            **self.model.facts(),
            **vars(self.rendering),
            "first_id": self.writer.first_id,
            "job": self.job.record,
            "inputs": self.provenance.files,
            **({"reading_version": READING_VERSION} if by_evidence else {}),
        }

    def manifest(self, tally: Tally) -> Manifest:
        return with_tally(self._planned, tally)

    def stripes_of(self, shards: range) -> range:
        """Shards are ranges of stripes that write about equally much."""
        count = self.request.shard_count

        def first_stripe(shard: int) -> int:
            if shard in (0, count) or self._middles is None:
                return self.sampler.stripes * shard // count
            return int(np.searchsorted(self._middles, shard / count))

        return range(first_stripe(shards.start), first_stripe(shards.stop))

    def write_body(self, sink: Sink, stripes: range, advance: Advance) -> Tally:
        """Write the header and these stripes. `advance` hears of each edge once in all."""
        sampler, writer = self.sampler, self.writer
        passes = sink.needs_count_first + writer.sections

        def draw(
            encode: Callable[[Entries, Scratch], Chunk], consume: Callable[[Chunk, Tally], None]
        ) -> Tally:
            def produce(
                stripe: int, work: Scratch, take_space: Callable[[], Scratch]
            ) -> Iterator[tuple[Tally, Chunk]]:
                for batch in sampler.batches(stripe, work):
                    for piece in writer.pieces(batch):
                        yield checksum.tally(piece, writer.mirrored), encode(piece, take_space())

            total = Tally()
            with closing(run_stripes(stripes, produce, self.threads)) as chunks:
                for tally, chunk in chunks:
                    consume(chunk, total)
                    total = total.plus(tally)
                    advance(tally.edges / passes)
            return total

        return sink.write_body(draw)

    @cached_property
    def _planned(self) -> Manifest:
        return {**self.description(), "plan": self.sampler.fingerprint()}

    @cached_property
    def _middles(self) -> Floats | None:
        """The share of the output that lies before the middle of each stripe."""
        if (sizes := self.sampler.stripe_sizes()) is None:
            return None
        through = np.cumsum(np.maximum(sizes, 0.0))
        middles: Floats = (through + np.append(0.0, through[:-1])) / (2 * through[-1] or 1.0)
        return middles
