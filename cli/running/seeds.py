"""`--seeds`: one job under many seeds, read and fitted once, with a file for each."""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.request import PLACE_OF_SEED, with_seed
from edgerain.cli.running import budget
from edgerain.cli.running.paths import refuse_clashes, uses_of_job
from edgerain.cli.running.task import Task
from edgerain.cli.running.whole import announced, carry_out, refuse_unready_cluster
from edgerain.cli.terminal.report import Reporter
from edgerain.cli.terminal.summary import NOUNS, print_data
from edgerain.core.machine import format_size
from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.wording import figure, quantity
from edgerain.formats.storage.parts import parts_folder


class _OnceEach(Reporter):
    """For one of the graphs: it shows no progress, and repeats no warning."""

    def __init__(self) -> None:
        super().__init__(quiet=True)
        self._said: set[str] = set()

    def warn(self, text: str) -> None:
        """Two that differ only in their figures count as one."""
        if (words := "".join(filter(str.isalpha, text))) not in self._said:
            self._said.add(words)
            super().warn(text)


def make_graphs(job: Job, reporter: Reporter) -> None:
    request, each = job.request, _OnceEach()
    _refuse_bad_paths(job)
    refuse_unready_cluster(first := next(_jobs(job)))
    task = announced(Task(first, bool(request.vertices)), each)
    _refuse_one_table_for_all(job, task)
    if request.dry_run:
        budget.report_dry_run(task, reporter)
        return
    if not request.in_parts:
        new = sum(not os.path.exists(with_seed(request.output, seed)) for seed in request.seeds)
        budget.refuse_what_cannot_fit(task, new or 1)
    counts: list[int] = []
    size = 0
    with reporter.progress("drawing", len(request.seeds), "graphs") as advance:
        for own in _jobs(job):
            try:
                task, outcome = carry_out(own, partial(_next_task, task, own, each), each)
            except InputError as error:
                if not counts:
                    raise
                # Status 2 would say that nothing is written.
                kept = f"The files of {quantity(len(counts), 'seed')} before it are whole"
                raise RunError(f"seed {own.parameters.seed}: {error.message}. {kept}") from error
            counts.append(outcome.manifest["edges"])
            size += outcome.size
            if request.json:
                print_data(json.dumps(outcome.manifest).encode() + b"\n")
            advance(1)
    manifest = outcome.manifest
    spread = f"{min(counts):,} to {max(counts):,}, mean {figure(sum(counts) / len(counts))}"
    expected = f"{figure(manifest['expected_edges'])} expected{' in all' * ('shard' in manifest)}"
    rows = [
        *task.notes(),
        ("vertices", f"{manifest['vertices']:,}"),
        (NOUNS[manifest["kind"]], f"{spread} ({expected})"),
        ("time", f"{reporter.elapsed:.1f} s"),
    ]
    place = "nothing" if request.output == os.devnull else request.output
    place = f"parts in {parts_folder(place)}" if request.in_parts and "shard" in manifest else place
    written = f"{quantity(len(counts), 'seed')} ({manifest['format']}, {format_size(size)})"
    reporter.table(f"Wrote {place} for {written}", rows)


def _jobs(job: Job) -> Iterator[Job]:
    """A table of vertices that has one name for all is written with the first graph."""
    request, table = job.request, job.request.vertices
    for seed in request.seeds:
        output, vertices = with_seed(request.output, seed), table and with_seed(table, seed)
        yield job.with_seed(seed, replace(request, output=output, vertices=vertices))
        table = table if vertices != table else None


def _refuse_bad_paths(job: Job) -> None:
    uses = dict.fromkeys(chain.from_iterable(map(uses_of_job, _jobs(job))))
    refuse_clashes(uses)
    for use in uses:
        folder = os.path.dirname(use.path) or "."
        if use.writes and not job.request.dry_run and not os.path.isdir(folder):
            raise InputError(f"cannot write {use.path}. Create its folder first")


def _refuse_one_table_for_all(job: Job, task: Task) -> None:
    table, varies = job.request.vertices, task.seed_decides_law or job.parameters.scramble
    if table and varies and not PLACE_OF_SEED.search(table):
        raise InputError(
            "each seed has its own table of vertices here. Put {seed} in the name of --vertices"
        )


def _next_task(last: Task, job: Job, reporter: Reporter, with_names: bool) -> Task:
    task = last.for_seed(job)
    return announced(task, reporter) if task.seed_decides_law else task
