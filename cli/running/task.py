"""A job made ready to write. Whole runs, shards and Dask workers all use it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from copy import copy
from dataclasses import replace
from functools import cached_property

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.loading import load_prepared
from edgerain.cli.terminal.flags import with_flags
from edgerain.cli.terminal.report import Advance
from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.engine.pipeline import lend_stripes
from edgerain.core.engine.shares import Shares
from edgerain.core.engine.thread_budget import ThreadBudget
from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.prepared import PreparedModel
from edgerain.core.numerics import checksum
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Stop, Tally, Window
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.common.writer import Chunk, Entries, Writer
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.storage.manifest import MANIFEST_VERSION, PROGRAM, Manifest, with_tally
from edgerain.formats.text.read_options import READING_VERSION


class Task:
    def __init__(self, job: Job, with_names: bool = False) -> None:
        self.job, self.request, self.write_options = job, job.request, job.request.write_options
        self._writer_class, shape = (
            load_format(self.write_options.format).writer,
            job.parameters.shape,
        )
        self._writer_class.refuse_unfit(shape, self.write_options)  # before any long read
        inputs, self.provenance = load_prepared(job, with_names or self.write_options.names)
        mirrored = self._writer_class.mirrors(shape, self.write_options)
        batching = Batching(mirrored, self._writer_class.shows_stripes(self.write_options))
        if True:
            series = PreparedModel(job.parameters, inputs, batching)
        self._series = series if job.request.seeds else None  # it holds the weights once more
        self.seed_decides_law = series.seed_decides_law
        self.drawing = series.drawing(job.parameters.seed).stopped_at(job.stop and Stop(*job.stop))
        self.writer = self._make_writer()

    @property
    def model(self) -> Model[Parameters]:
        return self.drawing.model

    @property
    def thread_budget(self) -> ThreadBudget:
        return self.drawing.thread_budget(self.writer.entry_bytes)

    def for_seed(self, job: Job) -> "Task":
        """That of the same job under another of its seeds."""
        assert self._series
        if True:
            task = self._with(job, self._series.drawing(job.parameters.seed))
        if self.seed_decides_law or job.parameters.scramble:  # so names go to other ids
            task.writer = task._make_writer()
        return task

    @cached_property
    def counted_shares(self) -> Shares:
        """Those of the search for the last of an exact number of edges."""
        return Shares(self.drawing.counter, self.request.shard_count)

    def stopped_within(self, windows: Iterable[Window]) -> "Task":
        """The same task, once the windows of all shards are known."""
        drawing = self.drawing.stopped_within(windows)
        return self._with(replace(self.job, stop=drawing.stop), drawing)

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
        by_evidence = self.provenance.files and not self.job.read_options.literal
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
            **self.write_options.as_record(),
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
        sampler, writer = self.drawing.sampler, self.writer
        thread_budget = self.thread_budget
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
            with closing(lend_stripes(stripes, produce, thread_budget)) as chunks:
                for (tally, chunk), give_back in chunks:
                    consume(chunk, total)
                    sink.output.once_written(give_back)
                    total = total.plus(tally)
                    advance(tally.edges / passes)
            return total

        with sink.output.from_threads(thread_budget.threads):
            return sink.write_body(draw)

    def _with(self, job: Job, drawing: Drawing) -> "Task":
        task = copy(self)
        task.job, task.request, task.drawing = job, job.request, drawing
        for stale in ("counted_shares", "_planned", "_shares"):
            vars(task).pop(stale, None)
        return task

    def _make_writer(self) -> Writer:
        writer = self._writer_class(self.model.shape, self.write_options)
        if not self.write_options.names:
            return writer
        from edgerain.cli.jobs.names import names_of

        return writer.named(names_of(self.model, self.provenance))

    @cached_property
    def _planned(self) -> Manifest:
        return {**self.description(), "plan": self.drawing.planned.fingerprint()}

    @cached_property
    def _shares(self) -> Shares:
        return Shares(self.drawing.planned, self.request.shard_count)

    def _stop_record(self) -> Manifest | None:
        return self.job.stop and {"time": self.job.stop[0], "tie": f"{self.job.stop[1]:016x}"}
