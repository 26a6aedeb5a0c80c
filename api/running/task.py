"""A task: a job with its model and its writer. Whole runs, shards and Dask workers all use one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.engine.pipeline import run_stripes_with_release
from edgerain.core.engine.shares import Shares
from edgerain.core.engine.thread_budget import ThreadBudget
from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.prepared import PreparedModel
from edgerain.core.numerics import checksum
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Stop, Tally, Window
from edgerain.core.values.mentions import mark_options
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.common.writer import Chunk, Entries, Writer
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.storage.manifest import MANIFEST_VERSION, PROGRAM, Manifest, with_tally
from edgerain.inputs.loading import load_prepared
from edgerain.inputs.provenance import InputRecord, Provenance
from edgerain.jobs.job import Job
from edgerain.progress import Advance


class LoadedModel(NamedTuple):
    """A job's inputs after reading, scaling and fitting, so that a task need not repeat that."""

    inputs: Inputs
    provenance: Provenance
    model: Model[Parameters] | None = None  # The model for the job's seed, if it has been built.


class Task:
    """A job that is ready to be written: its inputs are loaded and its format has accepted it."""

    def __init__(
        self, job: Job, with_names: bool = False, loaded: LoadedModel | None = None
    ) -> None:
        """Load the job's inputs, unless `loaded` has them, and build its model and its writer.

        `with_names` asks for the vertices' names even if the graph is written with ids.
        """
        self.job, self.request = job, job.request
        self.write_options = options = job.request.write_options
        self._writer_class, shape = load_format(options.format).writer, job.parameters.shape
        # This comes before any long read.
        self._writer_class.refuse_unfit(shape, options, job.request.output)
        self.read_its_inputs = loaded is None
        loaded = loaded or LoadedModel(*load_prepared(job, with_names or options.names))
        self.provenance = loaded.provenance
        # Dask's workers cannot read an input that has no file, so it has to be sent to them.
        self.for_workers = loaded._replace(model=None) if job.by_value else None
        mirrored = self._writer_class.mirrors(shape, options)
        batching = Batching(mirrored, self._writer_class.shows_stripes(options))
        inputs = loaded.inputs._replace(threads=job.request.cpus)
        prepared = PreparedModel(job.parameters, inputs, batching, loaded.model)
        # It is kept only for other seeds, because it holds the weights a second time.
        self._prepared = prepared if job.request.seeds else None
        self.seed_decides_law = prepared.seed_decides_law
        self.drawing = prepared.drawing(job.parameters.seed).stopped_at(
            job.stop and Stop(*job.stop)
        )
        self.writer = self._make_writer()

    @property
    def model(self) -> Model[Parameters]:
        """The model for the job's seed."""
        return self.drawing.model

    @property
    def thread_budget(self) -> ThreadBudget:
        """How many threads draw and encode, and how far ahead of the writer they may work."""
        return self.drawing.thread_budget(self.writer.entry_bytes)

    def for_seed(self, job: Job) -> "Task":
        """Return the task for another seed of the same request, sharing what the seeds share."""
        assert self._prepared
        task = self._with(job, self._prepared.drawing(job.parameters.seed))
        if self.seed_decides_law or job.parameters.scramble:  # The names then go to other ids.
            task.writer = task._make_writer()
        return task

    @cached_property
    def counting_shares(self) -> Shares:
        """The stripes that each shard scans in the counting pass for an exact number of edges."""
        return Shares(self.drawing.counter, self.request.shard_count)

    def stopped_within(self, windows: Iterable[Window]) -> "Task":
        """Return a task that stops at the last edge, given each shard's counting pass."""
        drawing = self.drawing.stopped_within(windows)
        return self._with(replace(self.job, stop=drawing.stop), drawing)

    def notes(self) -> list[tuple[str, str]]:
        """Return the summary's rows about the inputs and the model, each with its label."""
        own = [(label, mark_options(note)) for label, note in self.model.notes()]
        law = self.job.record.get("edge_weights")
        return self.provenance.notes + own + ([("edge weights", str(law))] if law else [])

    def shortfalls(self) -> list[str]:
        """Return the warnings that say how the graph will fall short of what was asked for."""
        holds_repeats = self._writer_class.holds_repeats
        own = [] if self.job.weights_are_strengths else self.model.warnings(holds_repeats)
        return [*self.provenance.fit_warnings, *map(mark_options, own)]

    def format_warnings(self) -> list[str]:
        """Return the warnings about what the format's usual readers will make of this graph."""
        edges, ids = self.model.expected_edges, self.model.expected_ids
        is_lone_shard = self.request.shards and not (self.request.scheduler or self.request.dry_run)
        # A lone shard is not the whole file, so a warning about the index is left to the merge.
        groups = 0 if is_lone_shard else self.writer.estimate_groups(edges, ids)
        by_extension = self.writer.extension_warnings(self.request.output)
        return [*self.writer.warnings(edges, groups), *by_extension]

    def description(self) -> Manifest:
        """Return the manifest as it is known before drawing, with None for the counts."""
        has_files = any(each["path"] is not None for each in self.provenance.records)
        version = self.job.read_options.version if has_files else 1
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
            "inputs": self._input_records(),
            **({"reading_version": version} if version > 1 else {}),
        }

    def manifest(self, tally: Tally) -> Manifest:
        """Return the complete manifest of a graph, or of some shards, with these counts."""
        return with_tally(self._planned, tally)

    def stripes_of(self, shards: range) -> range:
        """Return the numbers of the stripes, or pieces of work, in these consecutive shards."""
        return self._shares.stripes_of(shards)

    def write_body(self, sink: Sink, stripes: range, advance: Advance) -> Tally:
        """Write the header and these stripes, and return their counts and checksum.

        A stripe is one thread's piece of work. `advance` is told of the progress, in amounts that
        add up to the number of edges however many passes the format takes.
        """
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
            with closing(run_stripes_with_release(stripes, produce, thread_budget)) as chunks:
                for (tally, chunk), release in chunks:
                    consume(chunk, total)
                    sink.output.once_written(release)
                    total = total.plus(tally)
                    advance(tally.edges / passes)
            return total

        with sink.output.from_threads(thread_budget.threads):
            return sink.write_body(draw)

    def _with(self, job: Job, drawing: Drawing) -> "Task":
        task = copy(self)
        task.job, task.request, task.drawing = job, job.request, drawing
        for stale in ("counting_shares", "_planned", "_shares"):
            vars(task).pop(stale, None)
        return task

    def _make_writer(self) -> Writer:
        writer = self._writer_class(self.model.shape, self.write_options)
        if not self.write_options.names:
            return writer
        from edgerain.inputs.names import names_of

        return writer.named(names_of(self.model, self.provenance))

    @cached_property
    def _planned(self) -> Manifest:
        return {**self.description(), "plan": self.drawing.planned.fingerprint()}

    @cached_property
    def _shares(self) -> Shares:
        return Shares(self.drawing.planned, self.request.shard_count)

    def _input_records(self) -> list[InputRecord]:
        """Return the manifest's `inputs`. A replay records a `reading` only if the original did.

        The replay keeps the original's `reading_version`, and versions 1 and 2 have no such key.
        """
        if not self.request.replays or self.job.readings:
            return self.provenance.records
        return [
            {key: value for key, value in each.items() if key != "reading"}
            for each in self.provenance.records
        ]

    def _stop_record(self) -> Manifest | None:
        return self.job.stop and {"time": self.job.stop[0], "tie": f"{self.job.stop[1]:016x}"}
