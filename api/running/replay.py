"""The job that writes a manifest's graph again."""

import json
import os
from collections.abc import Mapping
from dataclasses import replace

from edgerain.core import STREAM_VERSION
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.graphs.registry import FORMATS, WriteOptions
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import (
    Manifest,
    find_manifest,
    manifest_path,
    parse_manifest,
    read_manifest,
)
from edgerain.formats.storage.output import absolute
from edgerain.jobs.job import Job
from edgerain.jobs.recorded import GivenInputs, job_as_recorded, job_of
from edgerain.jobs.request import Request
from edgerain.options import MAX_FIRST_ID


def plan_replay(source: str | Mapping[str, object], given: GivenInputs, request: Request) -> Job:
    """Return the job that writes a recorded graph again, as the request asks.

    `source` is a manifest, the path of one, or the path of a graph that has one.
    """
    if isinstance(source, str):
        of_graph = find_manifest(source)
        name, manifest = source, of_graph or read_manifest(source)
        request = _sparing_the_original(request, source, is_graph=of_graph is not None)
    else:
        name = "the dictionary"
        manifest = parse_manifest(json.dumps(dict(source), default=repr).encode(), name)
    if manifest["stream_version"] != STREAM_VERSION:
        raise InputError(
            f"{name} has stream_version {manifest['stream_version']}, and this edgerain draws "
            f"{STREAM_VERSION}, so its seed would give another graph. "
            f"Install version {manifest.get('version')} to replay it"
        )
    if "shard" in manifest:
        raise InputError(f"{name} is of one shard. Merge the shards, and give the merged manifest")
    write_options = _inherited(_with_own_format(request, manifest), manifest)
    request = replace(request, write_options=write_options, replays=manifest)
    job = job_of(manifest, name, given)
    # A Parquet file holds its job, so the inputs are recorded as they were first typed, wherever
    # they have now been found.
    return replace(job, request=request, record=job_as_recorded(manifest).record)


def _sparing_the_original(request: Request, path: str, is_graph: bool) -> Request:
    """Return the request with the paths of the original graph and manifest, to protect them.

    `path` is that of the graph if `is_graph` is true, and otherwise that of the manifest.
    """
    graph = path.rstrip(os.sep) if is_graph else path.removesuffix(".json")
    record = manifest_path(graph) if is_graph else path
    if places.resolved(manifest_path(request.output)) == places.resolved(record):
        # The manifest is written again, because it must neither be lost nor be left untrue.
        request = replace(request, manifest=request.manifest or places.exists(record))
    return replace(request, replayed=(graph, record))


def _with_own_format(request: Request, manifest: Manifest) -> WriteOptions:
    """Return the request's options, with the original's format if it is written over the original.

    The original may have a format that its extension does not show. A format that the user gives
    now still has the last word.
    """
    asked, recorded = request.write_options, str(manifest.get("format"))
    if request.format_is_given or not request.replayed or not FORMATS.get(recorded):
        return asked
    is_in_place = absolute(request.output) == absolute(request.replayed[0])
    return replace(asked, format=recorded) if is_in_place else asked


def _inherited(asked: WriteOptions, manifest: Manifest) -> WriteOptions:
    """Return the options that were asked for, with those of the original that the format allows.

    These are the first id, both directions, the names and Parquet's plain encoding.
    """
    chosen = asked
    if _is_numbered_freely(str(manifest.get("format"))) and _is_numbered_freely(asked.format):
        inherited = 0 if asked.names else manifest["first_id"]
        chosen = replace(
            asked,
            first_id=min(inherited if asked.first_id is None else asked.first_id, MAX_FIRST_ID),
            both_directions=asked.both_directions or manifest.get("both_directions") is True,
        )
    if manifest.get("names") is True and asked.first_id is None and not asked.names:
        chosen = replace(chosen, names=load_format(asked.format).writer.holds_names)
    if manifest.get("plain_encoding") is True and asked.format == manifest.get("format"):
        chosen = replace(chosen, plain_encoding=True)
    return chosen


def _is_numbered_freely(name: str) -> bool:
    return name in FORMATS and load_format(name).writer.fixed_first_id is None
