"""Carrying out a job, from the first check to the closing summary."""

import contextlib
from collections.abc import Callable

from edgerain.cli.jobs.job import Job
from edgerain.cli.running import budget
from edgerain.cli.running.companions import written_companions
from edgerain.cli.running.counting import counted
from edgerain.cli.running.paths import refuse_clashes, uses_of_job
from edgerain.cli.running.shards import write_shards
from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Reporter
from edgerain.cli.terminal.summary import Outcome, summarise, wrote
from edgerain.core.values.errors import InputError, PipeClosed
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage.manifest import confirm_replay
from edgerain.formats.storage.output import Output
from edgerain.formats.storage.publishing import publish


def make_graph(job: Job, reporter: Reporter) -> None:
    request = job.request
    refuse_clashes(uses_of_job(job))
    refuse_unready_cluster(job)
    if request.dry_run:
        budget.report_dry_run(announced(Task(job, bool(request.vertices)), reporter), reporter)
        return
    task, outcome = carry_out(job, lambda names: announced(Task(job, names), reporter), reporter)
    notes = task.notes()
    if request.replays and "shard" not in outcome.manifest:
        notes.append(("replay", "the checksum is the manifest's"))
    summarise(reporter, outcome, notes, request.json)


def refuse_unready_cluster(job: Job) -> None:
    if job.request.scheduler:
        from edgerain.cli.running import cluster

        cluster.refuse_unless_ready(job)


def announced(task: Task, reporter: Reporter) -> Task:
    if task.request.replays:
        confirm_replay(task.request.replays, task.description())
    for warning in task.warnings():
        reporter.warn(warning)
    return task


def carry_out(
    job: Job, make_task: Callable[[bool], Task], reporter: Reporter
) -> tuple[Task, Outcome]:
    """`make_task` is told whether a table needs the vertices' names."""
    request = job.request
    with contextlib.ExitStack() as stack:
        # Outputs are opened first, so that a mistyped folder is reported before any work.
        output = None if request.in_parts else stack.enter_context(Output(request.output))
        extra_files = []
        if request.vertices and 0 in (request.shards or [0]):
            extra_files.append(stack.enter_context(Output(request.vertices)))
        task = make_task(bool(extra_files))
        for table in extra_files:
            from edgerain.cli.running.tables import write_vertices

            with contextlib.suppress(PipeClosed):  # the graph is still wanted
                write_vertices(task, table)
        if request.scheduler:
            from edgerain.cli.running.cluster import run_on_cluster

            return task, run_on_cluster(task, extra_files, reporter)
        if not output:
            return task, write_shards(task, extra_files, reporter)
        try:
            return task, _write_whole(task, output, extra_files, reporter)
        except PipeClosed:  # and so is the table
            publish(output, None, extra_files)
            raise


def _write_whole(
    task: Task, output: Output, extra_files: list[Output], reporter: Reporter
) -> Outcome:
    """One file or stream: the whole graph, or the shards that go to a pipe or nowhere."""
    request = task.request
    shards, count = request.shards or range(1), request.shard_count
    if request.shards and task.writer.adjacency:
        raise InputError(f"shards of {task.write_options.format} must be merged. Give -o FILE")
    budget.refuse_what_cannot_fit(task, 1.0)
    task = counted(task, reporter)
    sink, expected = Sink(task.writer, output), task.model.expected_edges * len(shards) / count
    with reporter.progress("drawing", expected, bar=not output.is_terminal) as advance:
        tally = task.write_body(sink, task.stripes_of(shards), advance)
    manifest = task.manifest(tally)
    if request.shards:
        manifest["shard"] = {"index": shards[0], "last": shards[-1], "count": count}
    elif request.replays:
        confirm_replay(request.replays, manifest)
    sink.finish(manifest)
    with written_companions(sink, manifest) as companions:
        publish(output, manifest if request.manifest else None, [*extra_files, *companions])
    if not task.format_warnings():
        for warning in task.writer.warnings(tally.edges, len(sink.index)):
            reporter.warn(warning)
    return Outcome(wrote(request.output), manifest, output.size)
