"""Every path that a run reads, writes or removes, checked against the others before it starts.

Files are told apart by device and inode, so no link, mount or descriptor hides one.
"""

import contextlib
import os
import stat
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edgerain.cli.jobs.job import Job
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.registry import PART_EXTENSIONS, companions_of
from edgerain.formats.storage.manifest import is_manifest, manifest_path
from edgerain.formats.storage.output import absolute, is_stream, own_descriptor
from edgerain.formats.storage.parts import own_files, part_path, parts_folder
from edgerain.formats.storage.publishing import manifests_of

GRAPH, MANIFEST = "the graph", "the manifest"
_PRINTED, _PART = "standard output", "a part"


class Use(NamedTuple):
    path: str
    role: str
    writes: bool  # or removes
    shares_with: str | None = None  # the role of another use that may be the same file


def refuse_clashes(uses: Iterable[Use]) -> None:
    seen: dict[object, list[Use]] = {}
    for use in uses:
        if (identity := _identity(use.path, use.writes)) is None:
            continue
        for other in seen.setdefault(identity, []):
            if _clash(use, other):
                names = " and ".join(dict.fromkeys(_name(each) for each in (other, use)))
                raise InputError(
                    f"{names} would be both {other.role} and {use.role}. Choose another name"
                )
        seen[identity].append(use)


def read_options(path: str, role: str = "an input") -> Iterator[Use]:
    """A file or a dataset, and any manifest that describes it."""
    yield Use(path, role, False)
    if os.path.isdir(path):
        with contextlib.suppress(OSError):  # the reader reports that
            yield from (Use(os.path.join(path, name), role, False) for name in os.listdir(path))
    if is_manifest(own := manifest_path(path.rstrip(os.sep))):
        yield Use(own, f"the manifest of {role}", False)


def writing(path: str, role: str, with_manifest: bool = False) -> Iterator[Use]:
    """A file, and the manifests that it brings or makes untrue."""
    yield Use(path, role, True)
    if is_stream(path):
        return
    own = manifest_path(path)
    is_empty = os.path.isfile(own) and not os.path.getsize(own)  # as `--json > OUT.json` leaves it
    if with_manifest and os.path.exists(own) and not (is_empty or is_manifest(own)):
        raise InputError(
            f"{own} is not a manifest, and that of {path} would replace it. "
            "Move it, choose another name, or give --no-manifest"
        )
    for each in {*manifests_of(path), *([own] if with_manifest else [])}:
        own_role = MANIFEST if role == GRAPH else f"the stale manifest of {role}"
        yield Use(each, own_role, True, own_role)


def writing_graph(path: str, format: str, role: str, with_manifest: bool) -> Iterator[Use]:
    yield from writing(path, role, with_manifest)
    for companion in companions_of(path, format):
        yield from writing(companion, f"a file that goes with {path}")


def printing() -> Use:
    return Use("-", _PRINTED, True, MANIFEST)


def uses_of_job(job: Job, output_role: str = GRAPH) -> Iterator[Use]:
    request = job.request
    for path in job.files.values():
        yield from read_options(path)
    if request.replayed:
        yield from _replayed(*request.replayed, request.output)
    if request.json or request.dry_run:
        yield printing()
    if not (request.dry_run and is_stream(request.output)):
        yield from writing_graph(
            request.output, request.write_options.format, output_role, request.manifest
        )
    if request.vertices and not (request.dry_run and is_stream(request.vertices)):
        yield from writing(request.vertices, "the table of vertices")
    if request.in_parts and os.path.isdir(parts_folder(request.output)):
        for index in request.shards or ():
            part = part_path(
                request.output, index, request.shard_count, request.write_options.extension
            )
            yield from (Use(each, _PART, True, _PART) for each in (part, manifest_path(part)))


def _replayed(graph: str, manifest: str, output: str) -> Iterator[Use]:
    """A graph may be written again under its own name, since its checksum is confirmed."""
    if (descriptor := own_descriptor(output)) is not None:
        in_place = False
        with contextlib.suppress(OSError):
            in_place = not os.fstat(descriptor).st_size  # the shell has emptied it
    else:
        is_link = os.path.islink(output) and absolute(output) != absolute(graph)
        identity = _identity(output, True)
        in_place = identity is not None and identity == _identity(graph, False) and not is_link
    for use in read_options(graph) if graph != manifest and os.path.exists(graph) else ():
        if use.path != manifest_path(graph):
            yield Use(use.path, "the graph that is replayed", False, GRAPH if in_place else None)
    yield Use(manifest, "the manifest that is replayed", False, MANIFEST if in_place else None)


def parts_of(output: str) -> Iterator[Use]:
    """What a merge will remove."""
    if os.path.isdir(folder := parts_folder(output)):
        for name in own_files(output, PART_EXTENSIONS):
            yield Use(os.path.join(folder, name), _PART, True, _PART)


def _clash(one: Use, other: Use) -> bool:
    if one.shares_with == other.role or other.shares_with == one.role:
        return False
    if one.writes and other.writes:  # two descriptors only add to a file, as after 2>&1
        return own_descriptor(one.path) is None or own_descriptor(other.path) is None
    return one.writes or other.writes


def _identity(path: str, writes: bool) -> object:
    """A file's inode, or its folder's and its name where there is none yet. None for a stream."""
    descriptor = 0 if path == "-" and not writes else own_descriptor(path)
    try:
        status = os.stat(path if descriptor is None else descriptor)
        if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
            return status.st_dev, status.st_ino
    except (OSError, ValueError):
        with contextlib.suppress(OSError, ValueError):  # whoever opens it reports why it cannot
            folder, name = os.path.split(os.path.realpath(path))
            status = os.stat(folder)
            return status.st_dev, status.st_ino, name
    return None


def _name(use: Use) -> str:
    return use.path if use.path != "-" else _PRINTED if use.writes else "standard input"
