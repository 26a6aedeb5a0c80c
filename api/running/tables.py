"""Writing the tables that have a row for each vertex: the weights, and the table of vertices."""

from collections.abc import Iterator

import numpy as np

from edgerain.core.machine import format_size
from edgerain.core.models.vertices import Vertices
from edgerain.core.values.errors import InputError
from edgerain.core.weights.rates import Rates
from edgerain.formats.storage.output import Output, free_space
from edgerain.formats.storage.publishing import publish
from edgerain.formats.tables.vertices import Rows, with_copy, write_array, write_table
from edgerain.formats.text.arrow import arrow_names
from edgerain.formats.text.compression import split_extensions
from edgerain.inputs.loading import load_inputs
from edgerain.jobs.job import Job
from edgerain.jobs.paths import refuse_clashes, uses_of_job
from edgerain.progress import Progress
from edgerain.running.outcomes import WrittenWeights
from edgerain.running.task import Task

_ROWS_AT_ONCE = 2**20
_WEIGHTS = ("weight", "in_weight")


def write_weights(job: Job, progress: Progress) -> WrittenWeights:
    """Write the weights that the job's model would use, with a row for each vertex."""
    refuse_clashes(uses_of_job(job, "the weights"))
    with Output(job.request.output) as output:
        inputs, provenance = load_inputs(job)
        rates = Rates(inputs.sides, job.parameters.shape.directed)
        _refuse_long_table(output, rates.vertices)
        if split_extensions(output.path)[0] == ".npy":
            write_array(output, _weight_rows(rates), (rates.vertices, 2)[: 1 + rates.directed])
        else:
            write_table(output, _weight_rows(rates), header=False)
        publish(output)
    for warning in (*provenance.reading_warnings, *provenance.fit_warnings):
        progress.warn(warning)
    mean = sum(side.total for side in rates.vertex_sets) / rates.vertices
    return WrittenWeights(rates.vertices, mean, output.seekable, provenance.notes)


def write_vertices(task: Task, output: Output) -> None:
    """Write the table of the task's vertices to an open output."""
    _refuse_long_table(output, task.model.shape.vertices)
    write_table(output, _vertex_rows(task), header=True)


def _weight_rows(rates: Rates) -> Iterator[Rows]:
    """Yield the column `weight`, and `in_weight` if directed, for some vertices at a time."""
    for sides in [rates.sides] if rates.directed else [(side,) for side in rates.sides]:
        for pieces in zip(*(side.pieces(_ROWS_AT_ONCE) for side in sides), strict=True):
            yield dict(zip(_WEIGHTS, pieces, strict=False))


def _vertex_rows(task: Task) -> Iterator[Rows]:
    model, provenance = task.model, task.provenance
    if provenance.names_failure:
        raise InputError(provenance.names_failure)
    names, communities = provenance.names_as_text, None
    if provenance.community_labels is not None:
        communities = arrow_names(map(str, provenance.community_labels)).cast("large_string")
    vertices, copies, has_copies = Vertices(model), model.copies, "copies" in task.job.record
    for first in range(0, model.shape.vertices, _ROWS_AT_ONCE):
        ids = np.arange(first, min(first + _ROWS_AT_ONCE, model.shape.vertices))
        columns = vertices.columns(ids)
        rows: Rows = {"id": ids + task.writer.first_id}
        rows |= {name: columns.pop(name) for name in (*_WEIGHTS, "side") if name in columns}
        if names is not None:
            rows["name"] = names.take(columns["row"])
        copy = columns["copy"] if has_copies else columns.pop("copy")
        if not (has_copies or model.shape.scrambled or "x0" in columns):
            del columns["row"]
        rows |= columns
        if communities is not None:
            named = communities.take(rows["community"])
            rows["community"] = named if copies == 1 else with_copy(named, copy)
        elif "community" in rows:
            rows["community"] = rows["community"] * copies + copy
        yield rows


def _refuse_long_table(output: Output, vertices: int) -> None:
    free = free_space(output.path) if output.seekable else None
    if free is not None and 2 * vertices > free:  # No format takes under 2 bytes a row.
        raise InputError(
            f"{output.path} would have {vertices:,} rows, and its disk has {format_size(free)} free"
        )
