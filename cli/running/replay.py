"""A manifest turned back into its job. It is only ever read as data."""

import os
from dataclasses import replace

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.request import MAX_FIRST_ID, Request
from edgerain.core import STREAM_VERSION
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.graphs.registry import FORMATS
from edgerain.formats.storage.manifest import Manifest, find_manifest, manifest_path, read_manifest


def plan_replay(path: str, moved: list[str], request: Request) -> Job:
    """`path` is a manifest, or a graph that has one."""
    of_graph = find_manifest(path)
    manifest = of_graph or read_manifest(path)
    if manifest["stream_version"] != STREAM_VERSION:
        raise InputError(
            f"{path} has stream_version {manifest['stream_version']}, and this edgerain draws "
            f"{STREAM_VERSION}, so its seed would give another graph. "
            f"Install version {manifest.get('version')} to replay it"
        )
    if "shard" in manifest:
        raise InputError(f"{path} is of one shard. Merge the shards, and give the merged manifest")
    write_options = request.write_options
    if _is_numbered_freely(str(manifest.get("format"))) and _is_numbered_freely(
        write_options.format
    ):
        inherited = 0 if write_options.names else manifest["first_id"]
        first_id = inherited if write_options.first_id is None else write_options.first_id
        write_options = replace(
            write_options,
            first_id=min(first_id, MAX_FIRST_ID),
            both_directions=write_options.both_directions
            or manifest.get("both_directions") is True,
        )
    if (
        manifest.get("names") is True
        and request.write_options.first_id is None
        and not write_options.names
    ):
        write_options = replace(
            write_options, names=load_format(write_options.format).writer.holds_names
        )
    graph = path.rstrip(os.sep) if of_graph else path.removesuffix(".json")
    record = manifest_path(graph) if of_graph else path
    if os.path.realpath(manifest_path(request.output)) == os.path.realpath(record):
        # It is written again, as it must neither be lost nor be left untrue.
        request = replace(request, manifest=request.manifest or os.path.exists(record))
    request = replace(
        request, write_options=write_options, replays=manifest, replayed=(graph, record)
    )
    return replace(job_of(manifest, path, moved), request=request)


def job_of(manifest: Manifest, path: str, moved: list[str]) -> Job:
    """The job, with its files where they are now. `moved` gives the first ones' places."""
    try:
        job = Job.recorded_in(manifest)
    except InputError as error:
        raise InputError(f"{path} has a job that cannot be run: {error.message}") from error
    inputs = manifest["inputs"]
    if {each["option"] for each in inputs} != job.files.keys():
        raise InputError(f"{path} is damaged: its inputs are not the files of its job")
    if len(moved) > len(inputs):
        raise InputError(
            f"{path} has {quantity(len(inputs), 'input file')}, and --weights gives {len(moved)}"
        )
    places = {}
    for number, recorded in enumerate(inputs):
        option, was = recorded["option"], recorded["path"]
        nearby = os.path.join(os.path.dirname(path), os.path.basename(was))
        known = filter(_is_stored, [] if was == "-" else [was, job.files[option], nearby])
        if not (place := moved[number] if number < len(moved) else next(known, None)):
            lost = "came from standard input" if was == "-" else f"is no longer at {was}"
            raise InputError(f"the input for {option} {lost}. Give its place with --weights")
        places[option] = place
    if (job := job.with_files(places)).files.keys() != places.keys():
        raise InputError("--weights must give the file that the manifest records, by its path")
    return job


def _is_numbered_freely(name: str) -> bool:
    return name in FORMATS and load_format(name).writer.fixed_first_id is None


def _is_stored(path: str) -> bool:
    """A file or a dataset, and no pipe or device that would keep a reader waiting."""
    return os.path.isfile(path) or os.path.isdir(path)
