"""Writing one graph, from the first check of its paths to its finished files."""

import contextlib
from collections.abc import Callable

from edgerain.core.values.errors import InputError, PipeClosed, ShortfallWarning
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage.manifest import confirm_replay
from edgerain.formats.storage.output import Output, is_stream
from edgerain.formats.storage.pipes import is_named_pipe, opened_in_background
from edgerain.formats.storage.publishing import publish
from edgerain.jobs.job import Job
from edgerain.jobs.paths import refuse_clashes, uses_of_job
from edgerain.jobs.request import GIVE_A_FILE, Request
from edgerain.progress import Progress
from edgerain.running import budget
from edgerain.running.companions import written_companions
from edgerain.running.counting import after_counting_pass
from edgerain.running.outcomes import DryRun, Written, wrote
from edgerain.running.shards import write_shards
from edgerain.running.task import LoadedModel, Task


def write_graph(
    job: Job, progress: Progress, loaded: LoadedModel | None = None
) -> Written | DryRun:
    """Write the job's graph or its shards, or forecast them if the job is a dry run.

    If `loaded` is given, the job's inputs are taken from it and are not read again.
    """
    request = job.request
    refuse_clashes(uses_of_job(job))
    refuse_unready_cluster(job)

    def make_task(with_names: bool) -> Task:
        return announced(Task(job, with_names, loaded), progress, is_new=loaded is None)

    if request.dry_run:
        return budget.dry_run(make_task(bool(request.vertices)), progress)
    task, written = carry_out(job, make_task, progress)
    notes = task.notes()
    if request.replays and "shard" not in written.manifest:
        notes.append(("replay", "the checksum is the manifest's"))
    return written._replace(notes=notes)


def refuse_unready_cluster(job: Job) -> None:
    """Raise an InputError if the job asks for Dask and cannot be run on it."""
    if job.request.scheduler:
        from edgerain.running import cluster

        cluster.refuse_unless_ready(job)


def announced(task: Task, progress: Progress, is_new: bool = True) -> Task:
    """Confirm the inputs of a replay, pass on the task's warnings, and return the task.

    `is_new` is false if the task's model was built earlier. That model has given its own warnings
    already, so only those about the output's format are passed on.
    """
    if task.request.replays:
        confirm_replay(task.request.replays, task.description())
    if is_new:
        for warning in task.provenance.reading_warnings:
            progress.warn(warning)
        for warning in task.shortfalls():
            progress.warn(warning, ShortfallWarning)
    for warning in task.format_warnings():
        progress.warn(warning)
    return task


def carry_out(
    job: Job, make_task: Callable[[bool], Task], progress: Progress
) -> tuple[Task, Written]:
    """Open the job's outputs, make its task, and write the graph and any table of vertices.

    The argument of `make_task` says whether a table is written, which needs the vertices' names.
    The table comes first. If it is a pipe, it is closed before any of the graph is written.
    """
    request = job.request
    with contextlib.ExitStack() as stack:
        # The outputs are opened first, so that a mistyped folder is reported before any work.
        graph_output = None if request.in_parts else _open_graph(request, stack, progress)
        tables = [stack.enter_context(Output(request.own_table))] if request.own_table else []
        task = make_task(bool(tables))
        for table in tables:
            from edgerain.running.tables import write_vertices

            with contextlib.suppress(PipeClosed):  # The graph is still wanted.
                write_vertices(task, table)
            if not table.seekable:  # Its reader may wait for its end before reading the graph.
                table.close()
        if request.scheduler:
            from edgerain.running.cluster import run_on_cluster

            return task, run_on_cluster(task, tables, progress)
        if not graph_output:
            return task, write_shards(task, tables, progress)
        output = graph_output()
        try:
            return task, _write_whole(task, output, tables, progress)
        except PipeClosed:  # The table is still wanted.
            publish(output, None, tables)
            raise


def _open_graph(
    request: Request, stack: contextlib.ExitStack, progress: Progress
) -> Callable[[], Output]:
    """Open the graph's output until `stack` is closed, and return a function that returns it.

    A named pipe may get its reader only after a piped table of vertices has been read. In that
    case the wait for the reader is put off until the function is called.
    """
    if request.own_table and is_stream(request.own_table) and is_named_pipe(request.output):
        if is_named_pipe(request.own_table):
            progress.note(f"{request.own_table} is written first, and then {request.output}")
        return stack.enter_context(opened_in_background(request.output))
    output = stack.enter_context(Output(request.output))
    return lambda: output


def _write_whole(task: Task, output: Output, tables: list[Output], progress: Progress) -> Written:
    """Write one file or stream: the whole graph, or shards that go to a pipe or nowhere."""
    request = task.request
    shards, count = request.shards or range(1), request.shard_count
    if request.shards and task.writer.adjacency:
        raise InputError(f"shards of {task.write_options.format} must be merged. {GIVE_A_FILE}")
    budget.refuse_what_cannot_fit(task, 1.0)
    task = after_counting_pass(task, progress)
    sink, expected = Sink(task.writer, output), task.model.expected_edges * len(shards) / count
    with progress.stage("drawing", expected, bar=not output.is_terminal) as advance:
        tally = task.write_body(sink, task.stripes_of(shards), advance)
    manifest = task.manifest(tally)
    if request.shards:
        manifest["shard"] = {"index": shards[0], "last": shards[-1], "count": count}
    elif request.replays:
        confirm_replay(request.replays, manifest)
    sink.finish(manifest)
    with written_companions(sink, manifest) as companions:
        publish(output, manifest if request.manifest else None, [*tables, *companions])
    if not task.format_warnings():
        for warning in task.writer.warnings(tally.edges, len(sink.index)):
            progress.warn(warning)
    return Written(wrote(request.output), manifest, output.size)
