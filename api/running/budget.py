"""What a run will need of the disk and of memory, and the forecast of a dry run."""

import os

import numpy as np

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.machine import format_size, peak_memory, require_memory
from edgerain.core.models.drawing import PROGRAM_BYTES
from edgerain.core.values.errors import InputError
from edgerain.formats.storage import places
from edgerain.formats.storage.output import free_space, is_stream
from edgerain.formats.text.compression import RATIO
from edgerain.progress import Progress
from edgerain.running.outcomes import DryRun
from edgerain.running.task import Task

_HEADROOM = 1.05


def file_bytes(task: Task) -> float:
    """Return about how many bytes the task's whole graph takes in its format."""
    model, writer = task.model, task.writer
    digits = writer.naming.mean_length if writer.naming else model.mean_digits(writer.first_id)
    size = writer.estimate_size(model.expected_edges, model.expected_ids, digits)
    return size * RATIO if task.write_options.compression else size


def memory_bytes(task: Task) -> float:
    """Return about how much memory the process holds while it draws the task's graph."""
    return PROGRAM_BYTES + task.model.table_bytes() + task.thread_budget.size


def refuse_what_cannot_fit(task: Task, share: float) -> None:
    """Raise an InputError if the run cannot fit on its disk or in memory.

    `share` is the fraction of the graph, or the number of graphs, that this run has to write.
    """
    request = task.request
    if (free := _free_bytes(task)) is not None:
        size = file_bytes(task) * share
        is_rough = task.write_options.compression or task.writer.packs or task.write_options.names
        if size * (0.25 if is_rough else 0.98) > free:
            what = request.output + " and the other seeds" * bool(request.seeds)
            raise InputError(
                f"{what} would take about {format_size(size)}, and its disk has "
                f"{format_size(free)} free. Write elsewhere, choose a smaller format such as "
                ".parquet, or ask for fewer edges"
            )
    if not request.scheduler:
        require_memory(memory_bytes(task), "this run", "Use a larger machine")


def dry_run(task: Task, progress: Progress) -> DryRun:
    """Return the forecast of the task's graph, its file and its memory, without drawing it."""
    if not places.is_folder(folder := os.path.dirname(task.request.output) or "."):
        progress.warn(f"the folder {folder} does not exist. Create it before the real run")
    expected = task.model.forecast()
    # Reading and fitting have been done, so the command's own peak so far needs no estimate. The
    # peak of a user's program says nothing of this job.
    peak = _HEADROOM * peak_memory() if task.read_its_inputs else 0
    if (hub := expected.hub) and task.model.shape.scrambled:
        scrambler = Scrambler(task.model.shape, task.job.parameters.seed)
        hub = hub._replace(vertex=int(scrambler.renamed(np.array([hub.vertex]))[0]))
    forecast = {
        "edge_deviation": expected.edge_deviation,
        "isolated_vertices": expected.isolated_vertices,
        **expected.losses,
        "hub": hub and {"vertex": hub.vertex, "weight": hub.weight, "expected_degree": hub.degree},
        "file_bytes": round(file_bytes(task)),
        "free_bytes": _free_bytes(task),
        "memory_bytes": round(max(memory_bytes(task), peak)),
    }
    manifest, threads = {**task.description(), "forecast": forecast}, task.thread_budget.threads
    return DryRun(
        manifest, task.request, task.notes(), expected.exact_edges, expected.fitted, threads
    )


def _free_bytes(task: Task) -> int | None:
    return None if is_stream(task.request.output) else free_space(task.request.output)
