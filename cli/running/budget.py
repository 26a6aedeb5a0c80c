"""What a run will need of the disk and of memory, and the report of a dry run."""

import os

import numpy as np

from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Reporter, format_table
from edgerain.cli.terminal.summary import NOUNS, expected_crossing_share, print_data
from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.machine import format_size, peak_memory, require_memory
from edgerain.core.models.drawing import PROGRAM_BYTES
from edgerain.core.models.forecast import Forecast
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import figure, quantity
from edgerain.formats.storage.manifest import Manifest, manifest_bytes
from edgerain.formats.storage.output import free_space, is_stream
from edgerain.formats.text.compression import RATIO

_HEADROOM = 1.05


def file_bytes(task: Task) -> float:
    model, writer = task.model, task.writer
    digits = writer.naming.mean_length if writer.naming else model.mean_digits(writer.first_id)
    size = writer.estimate_size(model.expected_edges, model.expected_ids, digits)
    return size * RATIO if task.write_options.compression else size


def memory_bytes(task: Task) -> float:
    return PROGRAM_BYTES + task.model.table_bytes() + task.thread_budget.size


def refuse_what_cannot_fit(task: Task, share: float) -> None:
    """`share` is the part of the graph, or the number of graphs, that this run has to write."""
    request = task.request
    if (free := _free_bytes(task)) is not None:
        size = file_bytes(task) * share
        rough = task.write_options.compression or task.writer.packs or task.write_options.names
        if size * (0.25 if rough else 0.98) > free:
            what = request.output + " and the other seeds" * bool(request.seeds)
            raise InputError(
                f"{what} would take about {format_size(size)}, and its disk has "
                f"{format_size(free)} free. Write elsewhere, choose a smaller format such as "
                ".parquet, or ask for fewer edges"
            )
    if not request.scheduler:
        require_memory(memory_bytes(task), "this run", "Use a larger machine")


def _free_bytes(task: Task) -> int | None:
    return None if is_stream(task.request.output) else free_space(task.request.output)


def report_dry_run(task: Task, reporter: Reporter) -> None:
    if not os.path.isdir(folder := os.path.dirname(task.request.output) or "."):
        reporter.warn(f"the folder {folder} does not exist. Create it before the real run")
    expected = task.model.forecast()
    manifest = _forecast(task, expected)
    text = (_describe(task, manifest, expected) + "\n").encode(errors="replace")
    print_data(manifest_bytes(manifest) if task.request.json else text)


def _forecast(task: Task, expected: Forecast) -> Manifest:
    # Reading and fitting have been done, so their peak is known and needs no estimate.
    memory, hub = max(memory_bytes(task), _HEADROOM * peak_memory()), expected.hub
    if hub and task.model.shape.scrambled:
        scrambler = Scrambler(task.model.shape, task.job.parameters.seed)
        hub = hub._replace(vertex=int(scrambler.renamed(np.array([hub.vertex]))[0]))
    forecast = {
        "edge_deviation": expected.edge_deviation,
        "isolated_vertices": expected.isolated_vertices,
        **expected.losses,
        "hub": hub and {"vertex": hub.vertex, "weight": hub.weight, "expected_degree": hub.degree},
        "file_bytes": round(file_bytes(task)),
        "free_bytes": _free_bytes(task),
        "memory_bytes": round(memory),
    }
    return {**task.description(), "forecast": forecast}


def _describe(task: Task, manifest: Manifest, expected: Forecast) -> str:
    request, forecast = task.request, manifest["forecast"]
    edges = f"{figure(manifest['expected_edges'])} ± {figure(forecast['edge_deviation'])}"
    exact = expected.exact_edges is not None and f"exactly {expected.exact_edges:,}"
    rows = [
        *task.notes(),
        ("vertices", f"{manifest['vertices']:,}"),
        (f"expected {NOUNS[manifest['kind']]}", exact or f"{edges} (one standard deviation)"),
        ("isolated vertices", f"{figure(forecast['isolated_vertices'])} expected"),
    ]
    if "arrivals" in forecast:
        causes = {key: lost for key, lost in forecast.items() if key.startswith("lost_to_")}
        losses = [f"{figure(lost)} {key.replace('_', ' ')}" for key, lost in causes.items()]
        rows.append(("arrivals", f"{figure(forecast['arrivals'])}, with {' and '.join(losses)}"))
    if "communities" in manifest:
        crossing = f"{expected_crossing_share(manifest):.1%} of edges are expected to cross them"
        rows.append(("communities", f"{manifest['communities']:,}; {crossing}"))
    hub = forecast["hub"]
    if hub and hub["weight"]:
        short = 1 - hub["expected_degree"] / hub["weight"]
        verdict = "as fitted" if expected.fitted else f"{max(short, 0):.1%} short"
        vertex, weight = hub["vertex"] + task.writer.first_id, figure(hub["weight"])
        degree = f"expected degree {figure(hub['expected_degree'])} ({verdict})"
        rows.append(("worst hub", f"vertex {vertex:,} has weight {weight} and {degree}"))
    size = f"about {format_size(forecast['file_bytes'])} as {task.write_options.format}"
    if request.shard_count > 1:
        size += f", {format_size(forecast['file_bytes'] / request.shard_count)} a shard"
    in_all = forecast["file_bytes"] * (len(request.seeds) or 1)
    if request.seeds:
        size += f", {format_size(in_all)} for {quantity(len(request.seeds), 'seed')}"
    if (free := forecast["free_bytes"]) is not None:
        fits = "" if free > in_all else ", which is too little"
        size += f"; {os.path.dirname(request.output) or '.'} has {format_size(free)} free{fits}"
    memory = (
        f"about {format_size(forecast['memory_bytes'])} with --threads {task.thread_budget.threads}"
    )
    return format_table("Dry run: nothing is written", [*rows, ("size", size), ("memory", memory)])
