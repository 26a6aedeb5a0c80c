"""Carrying out a request, from the first check to the closing summary."""

import contextlib
import os

from edgerain.cli.jobs.job import Job, Request
from edgerain.cli.jobs.population import populate
from edgerain.cli.running import budget
from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Reporter
from edgerain.cli.terminal.summary import Outcome, print_data, summarise
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import figure
from edgerain.formats.graphs import split_extensions
from edgerain.formats.storage.manifest import (
    confirm_replay,
    manifest_bytes,
    manifest_path,
    publish_with_manifest,
)
from edgerain.formats.storage.output import Output, is_stream, publish
from edgerain.formats.storage.resources import usable_cpus


def make_graph(job: Job, request: Request, reporter: Reporter) -> None:
    _refuse_to_overwrite_inputs(job, request.output, request.vertices)
    if request.scheduler:
        from edgerain.cli.running.cluster import refuse_unless_ready

        refuse_unless_ready(job, request)
    if request.encoding.format == "null" and request.output != "-":
        reporter.warn(f"--format null writes nothing, so {request.output} is left as it is")
    with contextlib.ExitStack() as stack:
        # Outputs are opened first, so that a mistyped folder is reported before any work.
        output, beside = None, []
        if not request.dry_run and not request.in_parts:
            is_null = request.encoding.format == "null"
            output = stack.enter_context(Output(os.devnull if is_null else request.output))
        if request.vertices and not request.dry_run and 0 in (request.shards or [0]):
            beside.append(stack.enter_context(Output(request.vertices)))

        task = Task(job, request.encoding, request.threads or usable_cpus(), bool(beside))
        if request.replays:
            confirm_replay(request.replays, task.description())
        of_format = task.writer.warnings(task.model.expected_edges)
        for warning in task.people.warnings + task.model.warnings() + of_format:
            reporter.warn(warning)
        if request.dry_run:
            if not os.path.isdir(folder := os.path.dirname(request.output) or "."):
                reporter.warn(f"the folder {folder} does not exist. Create it before the real run")
            manifest = budget.dry_run(task, request)
            text = budget.describe_dry_run(task, request, manifest) + "\n"
            print_data(manifest_bytes(manifest) if request.json else text.encode(errors="replace"))
            return
        for table in beside:
            _write_vertices(task, table)
        if request.scheduler:
            from edgerain.cli.running.cluster import run_on_cluster

            outcome = run_on_cluster(task, request, beside, reporter)
        elif output:
            outcome = _write_whole(task, request, output, beside, reporter)
        else:
            from edgerain.cli.running.shards import write_shards

            outcome = write_shards(task, request, beside, reporter)
    confirmed = request.replays and "shard" not in outcome.manifest
    notes = task.people.notes + [("replay", "the checksum is the manifest's")] * bool(confirmed)
    summarise(reporter, outcome, notes, request.json)


def print_weights(job: Job, path: str, reporter: Reporter) -> None:
    from edgerain.formats.tables.vertices import write_array, write_table

    _refuse_to_overwrite_inputs(job, path, None)
    with Output(path) as output:
        people = populate(job)
        rates = people.rates
        budget.refuse_long_table(output, rates.vertices)
        if split_extensions(path)[0] == ".npy":
            write_array(output, people.weight_rows(), (rates.vertices, 2)[: 1 + rates.directed])
        else:
            write_table(output, people.weight_rows(), header=False)
        publish(output)
    for warning in people.warnings:
        reporter.warn(warning)
    if people.notes or output.seekable:
        mean = figure(sum(side.total for side in rates.vertex_sets) / rates.vertices)
        title = f"Wrote the weights of {rates.vertices:,} vertices, mean {mean}"
        reporter.table(title, people.notes)


def _write_whole(
    task: Task, request: Request, output: Output, beside: list[Output], reporter: Reporter
) -> Outcome:
    """One file or stream: the whole graph, or the shards that go to a pipe or nowhere."""
    shards, count = request.shards or range(1), request.shard_count
    if request.shards and task.writer.adjacency:
        raise InputError(f"shards of {task.encoding.format} must be merged. Give -o FILE")
    budget.refuse_what_cannot_fit(task, request, 1.0)
    sink, expected = task.sink(output), task.model.expected_edges * len(shards) / count
    stripes = task.stripes_of(shards, count) if request.shards else range(task.source.stripes)
    with reporter.progress("drawing", expected, bar=not output.is_terminal) as advance:
        tally = task.write_body(sink, stripes, advance)
    manifest = task.manifest(tally)
    if request.shards:
        manifest["shard"] = {"index": shards[0], "last": shards[-1], "count": count}
    elif request.replays:
        confirm_replay(request.replays, manifest)
    sink.finish(manifest)
    publish_with_manifest(output, manifest if request.manifest else None, beside)
    if not task.writer.warnings(task.model.expected_edges):
        for warning in task.writer.warnings(tally.edges):
            reporter.warn(warning)
    place = "standard output" if request.output == "-" else request.output
    return Outcome(f"Wrote {place}", manifest, output.size)


def _write_vertices(task: Task, output: Output) -> None:
    from edgerain.formats.tables.vertices import write_table

    budget.refuse_long_table(output, task.model.shape.vertices)
    write_table(output, task.people.vertex_rows(task.writer.first_id), header=True)


def _refuse_to_overwrite_inputs(job: Job, output: str, vertices: str | None) -> None:
    taken = {os.path.realpath(path): "an input" for path in job.files.values() if path != "-"}
    manifest = None if is_stream(output) else manifest_path(output)
    written = [
        (output, "the graph"),
        (vertices, "the table of vertices"),
        (manifest, "the manifest"),
    ]
    for path, role in written:
        if path is None or is_stream(path):
            continue
        if other := taken.get(os.path.realpath(path)):
            raise InputError(f"{path} would be both {other} and {role}. Choose another name")
        taken[os.path.realpath(path)] = role
