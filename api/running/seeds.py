"""Writing one job with many seeds. It is read and fitted once, and each seed gets a file."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.storage import places
from edgerain.formats.storage.parts import parts_folder
from edgerain.jobs.job import Job
from edgerain.jobs.paths import refuse_clashes, uses_of_job
from edgerain.jobs.request import PLACE_OF_SEED, Request, with_seed
from edgerain.progress import Progress
from edgerain.running import budget
from edgerain.running.outcomes import DryRun, WrittenSeeds
from edgerain.running.task import LoadedModel, Task
from edgerain.running.whole import announced, carry_out, refuse_unready_cluster


class _DistinctWarnings(Progress):
    """Passes on only warnings, each once. Two that differ only in figures count as one."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._said: set[str] = set()

    def warn(self, text: str, category: type[Warning] = UserWarning) -> None:
        if (words := "".join(filter(str.isalpha, text))) not in self._said:
            self._said.add(words)
            self._progress.warn(text, category)


def write_seeds(
    job: Job, progress: Progress, loaded: LoadedModel | None = None
) -> WrittenSeeds | DryRun:
    """Write a graph for each seed of the job's request, or forecast them in a dry run.

    If `loaded` is given, it is the model for the first seed, and no input is read again.
    """
    request, warnings = job.request, _DistinctWarnings(progress)
    _refuse_bad_paths(job)
    first = next(_jobs(job))
    task = announced(Task(first, bool(request.vertices), loaded), warnings, is_new=loaded is None)
    _refuse_one_table_for_all(job, task)
    if request.dry_run:
        return budget.dry_run(task, progress)
    if not request.in_parts:
        new = sum(not places.exists(with_seed(request.output, seed)) for seed in request.seeds)
        budget.refuse_what_cannot_fit(task, new or 1)
    edges: list[int] = []
    size = 0
    with progress.stage("drawing", len(request.seeds), "graphs") as advance:
        for own in _jobs(job):
            try:
                make_task = partial(_next_task, task, own, warnings, loaded is None)
                task, written = carry_out(own, make_task, warnings)
            except InputError as error:
                if not edges:
                    raise
                # An InputError would tell the user that nothing has been written.
                kept = f"The files of {quantity(len(edges), 'seed')} before it are whole"
                raise RunError(f"seed {own.parameters.seed}: {error.message}. {kept}") from error
            edges.append(written.manifest["edges"])
            size += written.size
            progress.wrote_seed(written.manifest)
            advance(1)
    place = "nothing" if request.output == os.devnull else request.output
    if request.in_parts and "shard" in written.manifest:
        place = f"parts in {parts_folder(place)}"
    return WrittenSeeds(place, written.manifest, edges, size, task.notes())


def _jobs(job: Job) -> Iterator[Job]:
    """Yield each seed's job. A table of vertices that all seeds share is left to the first."""
    request, table = job.request, job.request.vertices
    for seed in request.seeds:
        output, vertices = with_seed(request.output, seed), table and with_seed(table, seed)
        yield job.with_seed(seed, replace(request, output=output, vertices=vertices))
        table = table if vertices != table else None


def _refuse_bad_paths(job: Job) -> None:
    """Raise an InputError if any seed's files could not be written, before the first is begun."""
    uses = dict.fromkeys(chain.from_iterable(map(uses_of_job, _jobs(job))))
    refuse_clashes(uses)
    for use in uses:
        folder = os.path.dirname(use.path) or "."
        if use.writes and not job.request.dry_run and not places.is_folder(folder):
            raise InputError(f"cannot write {use.path}. Create its folder first")
    for own in _jobs(job):
        refuse_unready_cluster(own)
        if not own.request.dry_run:
            _refuse_unwritable(own.request)


def _refuse_unwritable(request: Request) -> None:
    if request.in_parts:
        places.refuse_unwritable_folder(parts_folder(request.output))
    else:
        places.refuse_unwritable_file(request.output)
    if request.own_table:
        places.refuse_unwritable_file(request.own_table)


def _refuse_one_table_for_all(job: Job, task: Task) -> None:
    table, varies = job.request.vertices, task.seed_decides_law or job.parameters.scramble
    if table and varies and not PLACE_OF_SEED.search(table):
        raise InputError(
            "each seed has its own table of vertices here. "
            f"Put {{seed}} in the name of {option('vertices')}"
        )


def _next_task(last: Task, job: Job, progress: Progress, is_new: bool, with_names: bool) -> Task:
    task = last.for_seed(job)
    return announced(task, progress, is_new) if task.seed_decides_law else task
