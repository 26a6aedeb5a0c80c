"""A job made ready to write. Whole runs, shards and Dask workers all use it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from copy import copy
from dataclasses import replace
from functools import cached_property

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.loading import load_model
from edgerain.cli.terminal.flags import with_flags
from edgerain.cli.terminal.report import Advance
from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.engine.shares import Shares
from edgerain.core.engine.stopping import find_stop
from edgerain.core.numerics import checksum
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Sampler, Stop, Stoppable, Tally, Window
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
        drawn, own = self._drawn, self.job.parameters
        if self.job.stop and isinstance(drawn, Stoppable):
            drawn = drawn.stopped_at(Stop(*self.job.stop))
        if not (own.scramble or own.edge_weights):
            return drawn
        from edgerain.core.engine.finishing import Finished

        return Finished(drawn, self.model.shape, own.seed, own.edge_weights, self.writer.mirrored)

    @property
    def must_count(self) -> bool:
        """Is the last of an exact number of edges yet to be found?"""
        return bool(self.model.exact_edges) and self.job.stop is None

    @cached_property
    def counted_shares(self) -> Shares:
        """Those of that search, which needs each edge only once."""
        assert isinstance(self._drawn, Stoppable)
        return Shares(self._drawn.unmirrored(), self.request.shard_count)

    def stopped_within(self, windows: Iterable[Window]) -> "Task":
        """The same task, once the windows of all shards are known."""
        task, edges = copy(self), self.model.exact_edges or 0
        task.job = replace(self.job, stop=find_stop(windows, edges))
        for stale in ("sampler", "_planned"):
            vars(task).pop(stale, None)
        return task

    def notes(self) -> list[tuple[str, str]]:
        own = [(label, with_flags(note)) for label, note in self.model.notes()]
        law = self.job.record.get("edge_weights")
        return self.provenance.notes + own + ([("edge weights", str(law))] if law else [])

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
            **self.model.shape.as_record(),
            "edges": None,
            "expected_edges": float(f"{self.model.expected_edges:.10g}"),
            "entries": None,
            "checksum": None,
            **self.model.facts(),
            **({} if self.model.exact_edges is None else {"stop": self._stop_record()}),
            **vars(self.rendering),
            "first_id": self.writer.first_id,
            "job": self.job.record,
            "inputs": self.provenance.files,
            **({"reading_version": READING_VERSION} if by_evidence else {}),
        }

    def manifest(self, tally: Tally) -> Manifest:
        return with_tally(self._planned, tally)

    def stripes_of(self, shards: range) -> range:
        return self._shares.stripes_of(shards)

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
    def _drawn(self) -> Sampler:
        return self.model.sampler(self.writer.mirrored, self.threads)

    @cached_property
    def _shares(self) -> Shares:
        return Shares(self._drawn, self.request.shard_count)

    def _stop_record(self) -> Manifest | None:
        return self.job.stop and {"time": self.job.stop[0], "tie": f"{self.job.stop[1]:016x}"}
