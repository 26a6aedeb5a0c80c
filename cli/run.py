"""Carrying out a request, from the first check to the closing summary."""

import contextlib
import os
import sys
from collections.abc import Callable

from edgerain.cli import budget
from edgerain.cli.job import Job, Request
from edgerain.cli.population import populate
from edgerain.cli.report import Reporter, abbreviate, figure
from edgerain.cli.specs import file_of
from edgerain.cli.task import Task
from edgerain.core.errors import InputError
from edgerain.formats.manifest import Manifest, manifest_bytes, manifest_path, publish_with_manifest
from edgerain.formats.output import Output, is_stream, publish
from edgerain.formats.resources import format_size, usable_cpus
from edgerain.formats.sink import Sink
from edgerain.formats.writers import split_extensions

# Raises if the manifest, whose `edges` may still be None, is not of the graph that was wanted.
Inspector = Callable[[Manifest], None]


def make_graph(
    job: Job, request: Request, reporter: Reporter, inspect: Inspector = lambda _: None
) -> None:
    _refuse_to_overwrite_inputs(job, request.output, request.vertices)
    with contextlib.ExitStack() as stack:
        # Outputs are opened first, so that a mistyped folder is reported before any work.
        whole = request.shards is None and not request.dry_run
        path = os.devnull if request.encoding.format == "null" else request.output
        output = stack.enter_context(Output(path)) if whole else None
        lists_vertices = not request.dry_run and 0 in (request.shards or [0])
        table = (
            stack.enter_context(Output(request.vertices))
            if request.vertices and lists_vertices
            else None
        )

        task = Task(job, request.encoding, request.threads or usable_cpus(), table is not None)
        inspect(task.description())
        for warning in task.people.warnings + task.model.warnings():
            reporter.warn(warning)
        if request.dry_run:
            manifest = budget.dry_run(task, request)
            text = budget.describe_dry_run(task, request, manifest) + "\n"
            print_data(manifest_bytes(manifest) if request.json else text.encode(errors="replace"))
            return
        if output:
            budget.refuse_what_cannot_fit(task, request, 1.0)
        if table:
            _write_vertices(task, table)
        beside = [table] if table else []
        if output:
            manifest = _write_whole(task, request, output, beside, reporter, inspect)
            title = f"Wrote {_place(request)}" if path == request.output else "Wrote nothing"
            size = output.size
        else:
            from edgerain.cli.shards import write_shards

            manifest, title, size = write_shards(task, request, beside, reporter, inspect)
    summarise(reporter, title, manifest, size, task.people.notes)
    if request.json:
        print_data(manifest_bytes(manifest))


def print_weights(job: Job, path: str, reporter: Reporter) -> None:
    from edgerain.formats.vertex_table import write_array, write_table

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
        reporter.table(
            f"Wrote the weights of {rates.vertices:,} vertices, mean {mean}", people.notes
        )


def print_data(data: bytes) -> None:
    sys.stdout.flush()
    with Output("-") as output:
        output.write(data)


def summarise(
    reporter: Reporter, title: str, manifest: Manifest, size: int, notes: list[tuple[str, str]]
) -> None:
    kinds = [manifest["model"], "directed" if manifest["directed"] else "undirected"]
    kinds += ["multigraph"] * manifest["multi"] + [f"seed {manifest['seed']}"]
    vertices = f"{manifest['vertices']:,}"
    if side := manifest["first_side"]:
        kinds[1], vertices = "bipartite", f"{vertices} ({side:,} + {manifest['vertices'] - side:,})"
    whole = " in the whole graph" if "shard" in manifest else ""
    rate = abbreviate(manifest["edges"] / max(reporter.elapsed, 1e-9))
    rows = [
        *notes,
        ("model", ", ".join(kinds)),
        ("vertices", vertices),
        ("edges", f"{manifest['edges']:,} ({figure(manifest['expected_edges'])} expected{whole})"),
        ("checksum", manifest["checksum"]),
        ("time", f"{reporter.elapsed:.1f} s, {rate} edges/s"),
    ]
    written = (
        f" ({manifest['format']}, {format_size(size)})" if manifest["format"] != "null" else ""
    )
    reporter.table(title + written, rows)


def _place(request: Request) -> str:
    return "standard output" if request.output == "-" else request.output


def _write_whole(
    task: Task,
    request: Request,
    output: Output,
    beside: list[Output],
    reporter: Reporter,
    inspect: Inspector,
) -> Manifest:
    sink, expected = Sink(task.new_writer(), output), task.model.expected_edges
    early = sink.writer.warnings(expected)
    for warning in early:
        reporter.warn(warning)
    tally = task.write_body(sink, range(task.source.stripes), expected, reporter)
    manifest = task.manifest(tally)
    inspect(manifest)
    sink.finish(tally.edges, manifest)
    publish_with_manifest(output, manifest if request.manifest else None, beside)
    for warning in [] if early else sink.writer.warnings(tally.edges):
        reporter.warn(warning)
    return manifest


def _write_vertices(task: Task, output: Output) -> None:
    from edgerain.formats.vertex_table import write_table

    budget.refuse_long_table(output, task.model.shape.vertices)
    write_table(output, task.people.vertex_rows(task.first_id), header=True)


def _refuse_to_overwrite_inputs(job: Job, output: str, vertices: str | None) -> None:
    inputs = [path for path in map(file_of, job.specs.values()) if path and path != "-"]
    taken = {os.path.realpath(path): "an input" for path in inputs}
    written = [(output, "the graph"), (vertices, "the table of vertices")]
    for path, role in [
        *written,
        (None if is_stream(output) else manifest_path(output), "the manifest"),
    ]:
        if path is None or is_stream(path):
            continue
        if other := taken.get(os.path.realpath(path)):
            raise InputError(f"{path} would be both {other} and {role}. Choose another name")
        taken[os.path.realpath(path)] = role
