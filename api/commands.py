"""The work of each command as one call, which the command line and the public functions share.

Each function takes the keywords under their options' names, checks them, and only then imports the
engine, so that a mistake is reported at once.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, TypeAlias

from edgerain.core.values.errors import InputError
from edgerain.hosting import engine
from edgerain.jobs.building import build_job, convert_for_model
from edgerain.jobs.job import Job
from edgerain.jobs.keywords import converted
from edgerain.jobs.request import Request, make_request
from edgerain.option_kinds import Option
from edgerain.options import (
    ARGUMENTS,
    COMMANDS,
    CheckOptions,
    MergeOptions,
    OutputOptions,
    ReplayOptions,
    declared_in,
)
from edgerain.progress import Progress

if TYPE_CHECKING:
    from edgerain.checking.verdict import Verdict
    from edgerain.running.outcomes import (
        AlreadyMerged,
        Compiled,
        DryRun,
        Written,
        WrittenSeeds,
        WrittenWeights,
    )
    from edgerain.running.task import LoadedModel

Given: TypeAlias = Mapping[str, object]


def draw(command: str, given: Given, progress: Progress) -> Written | WrittenSeeds | DryRun:
    """Write the graphs of a drawing command, such as `generate` or `gnp`."""
    # An option for the output that this command cannot use is refused by the format.
    keywords = convert_for_model(command, given, _options_of(command, OutputOptions))
    return write(build_job(command, keywords, make_request(keywords, progress)), progress)


def write(
    job: Job, progress: Progress, loaded: LoadedModel | None = None
) -> Written | WrittenSeeds | DryRun:
    """Write a job's graph, or one for each of its seeds. `loaded` has its inputs, if given."""
    with _started(progress, job.request.cpus):
        from edgerain.running.seeds import write_seeds
        from edgerain.running.whole import write_graph

        return (write_seeds if job.request.seeds else write_graph)(job, progress, loaded)


def weights(given: Given, progress: Progress) -> WrittenWeights:
    """Write the weights that `generate` would use."""
    keywords = converted(given, _options_of("weights"))
    job = build_job("generate", keywords, Request(str(keywords.get("output", "-")), manifest=False))
    with _started(progress):
        from edgerain.running.tables import write_weights

        return write_weights(job, progress)


def merge(given: Given, progress: Progress) -> Written | AlreadyMerged:
    """Verify the shards of an output, join them, and remove the parts."""
    keywords = converted(given, _options_of("merge", MergeOptions))
    if not (path := str(keywords["out"]).rstrip("/").removesuffix(".parts")):
        raise InputError("the name of the output is empty. Give the one that the shards were given")
    dataset, no_manifest, prints = (
        bool(keywords.get(name)) for name in ("dataset", "no_manifest", "json")
    )
    with _started(progress):
        from edgerain.running.merge import merge_or_confirm

        return merge_or_confirm(path, dataset, no_manifest, prints, progress)


def check(given: Given, progress: Progress) -> Verdict:
    """Test a graph's file. The findings mention options in both spellings."""
    # An empty name asks for no picture, as an unset variable in a Makefile would give it.
    given = {name: value for name, value in given.items() if name != "plot" or value}
    keywords = converted(given, _options_of("check", CheckOptions))
    with _started(progress):
        from edgerain.checking.check import check_graph
        from edgerain.checking.inquiry import Inquiry

        return check_graph(Inquiry.of(keywords), progress)


def replay(given: Given, progress: Progress) -> Written | WrittenSeeds | DryRun:
    """Write a manifest's graph again, and confirm its checksum."""
    in_memory = given["manifest"] if isinstance(given["manifest"], Mapping) else None
    given = {**given, "manifest": None} if in_memory is not None else given
    keywords = converted(given, _options_of("replay", ReplayOptions))
    request = make_request(keywords, progress)
    with _started(progress):
        from edgerain.jobs.recorded import GivenInputs
        from edgerain.running.replay import plan_replay

        source = str(keywords["manifest"]) if in_memory is None else in_memory
        job = plan_replay(source, GivenInputs.of(keywords), request)
    return write(job, progress)


def compile(given: Given, progress: Progress) -> Compiled:
    """Compile every kernel into the cache that other users of the installation can read."""
    with _started(progress):
        from edgerain.running.compiling import compile_all

        calls = {"weights": weights, "check": check}

        def run(command: str, keywords: Given) -> object:
            if command in calls:
                return calls[command](keywords, Progress())
            return draw(command, keywords, Progress())

        return compile_all(run, progress)


def _options_of(command: str, *keywords: type) -> dict[str, Option]:
    """Return a command's arguments and options, and the keywords that only Python has for it."""
    own = COMMANDS[command]
    return {name: ARGUMENTS[name] for name in own.arguments} | own.options | declared_in(*keywords)


@contextlib.contextmanager
def _started(progress: Progress, threads: int = 1) -> Iterator[None]:
    """Enclose the work of a command. `threads` share its passes over the weights."""
    progress.starting()
    if os.environ.get("EDGERAIN_DIRECT", "") not in ("", "0", "1"):
        raise InputError("EDGERAIN_DIRECT must be 0 or 1. Correct it, or unset it")
    with engine():
        from edgerain.core.numerics.slices import using_threads

        with using_threads(threads):
            yield
