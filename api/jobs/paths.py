"""Every path that a run reads, writes or removes, checked against the others before it starts.

Files are told apart by device and inode, so no link, mount or descriptor hides one.
"""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.graphs.registry import PART_EXTENSIONS, companions_of
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import is_manifest, manifest_path
from edgerain.formats.storage.output import absolute, is_stream, own_descriptor
from edgerain.formats.storage.parts import own_files, part_path, parts_folder
from edgerain.formats.storage.publishing import manifests_of
from edgerain.jobs.job import Job

GRAPH, MANIFEST = "the graph", "the manifest"
_PRINTED, _PART = "standard output", "a part"


class Use(NamedTuple):
    """One thing that a run does with one path."""

    path: str
    role: str  # What the file is to the run, in words for a message.
    writes: bool  # Removing a file counts as writing it.
    shares_with: str | None = None  # The role of another use that may be the same file.


def refuse_clashes(uses: Iterable[Use]) -> None:
    """Raise an InputError if a file that is written has any other use in the run."""
    seen: dict[object, list[Use]] = {}
    for use in uses:
        if (identity := places.identity(use.path, use.writes)) is None:
            continue
        for other in seen.setdefault(identity, []):
            if _clash(use, other):
                names = " and ".join(dict.fromkeys(_name(each) for each in (other, use)))
                raise InputError(
                    f"{names} would be both {other.role} and {use.role}. Choose another name"
                )
        seen[identity].append(use)


def reading(path: str, role: str = "an input") -> Iterator[Use]:
    """Yield the uses of reading a file or a dataset, and any manifest that describes it."""
    yield Use(path, role, False)
    yield from (Use(each, role, False) for each in places.files_in(path))
    if is_manifest(own := manifest_path(path.rstrip(os.sep))):
        yield Use(own, f"the manifest of {role}", False)


def writing(path: str, role: str, with_manifest: bool = False) -> Iterator[Use]:
    """Yield the uses of writing a file, and of the manifests that this replaces or outdates.

    `role` names the file in messages. `with_manifest` says that a manifest is written beside it,
    and an InputError is then raised if that would replace a file which is not a manifest.
    """
    yield Use(path, role, True)
    if is_stream(path):
        return
    own = manifest_path(path)
    is_empty = places.is_empty_file(own)  # The shell leaves it so if output is redirected there.
    if with_manifest and places.exists(own) and not (is_empty or is_manifest(own)):
        raise InputError(
            f"{own} is not a manifest, and that of {path} would replace it. "
            f"Move it, choose another name, or give {option('no_manifest', True)}"
        )
    for each in {*manifests_of(path), *([own] if with_manifest else [])}:
        own_role = MANIFEST if role == GRAPH else f"the stale manifest of {role}"
        yield Use(each, own_role, True, own_role)


def writing_graph(path: str, format: str, role: str, with_manifest: bool) -> Iterator[Use]:
    """Yield the uses of writing a graph, with the files that its format puts beside it.

    Raises:
        InputError: One of those files would replace a file that edgerain did not write.
    """
    yield from writing(path, role, with_manifest)
    for companion in companions_of(path, format):
        yield from writing(companion, f"a file that goes with {path}")
        is_taken = places.is_stored(companion) and not places.is_empty_file(companion)
        if is_taken and not load_format(format).writer.is_own_companion(companion):
            raise InputError(
                f"{companion} may be a file of your own, and writing {path} would replace it. "
                "Move it, or choose another name"
            )


def printing() -> Use:
    """Return the use of standard output, which the shell may have redirected to a file."""
    return Use("-", _PRINTED, True, MANIFEST)


def uses_of_job(job: Job, output_role: str = GRAPH) -> Iterator[Use]:
    """Yield every use of a path that carrying out the job would make."""
    request = job.request
    for path in job.files.values():
        yield from reading(path)
    if request.replayed:
        yield from _replayed(*request.replayed, request.output)
    if request.prints:
        yield printing()
    if not (request.dry_run and is_stream(request.output)):
        yield from writing_graph(
            request.output, request.write_options.format, output_role, request.manifest
        )
    if request.vertices and not (request.dry_run and is_stream(request.vertices)):
        yield from writing(request.vertices, "the table of vertices")
    if request.in_parts and places.is_folder(parts_folder(request.output)):
        for index in request.shards or ():
            part = part_path(
                request.output, index, request.shard_count, request.write_options.extension
            )
            yield from (Use(each, _PART, True, _PART) for each in (part, manifest_path(part)))


def _replayed(graph: str, manifest: str, output: str) -> Iterator[Use]:
    """Yield the uses of a replayed graph and its manifest.

    A graph may be written again under its own name, because its checksum is confirmed.
    """
    if own_descriptor(output) is not None:
        in_place = places.is_empty_file(output)  # The shell's redirection has emptied the graph.
    else:
        is_link = places.is_link(output) and absolute(output) != absolute(graph)
        identity = places.identity(output, True)
        in_place = (
            identity is not None and identity == places.identity(graph, False) and not is_link
        )
    for use in reading(graph) if graph != manifest and places.exists(graph) else ():
        if use.path != manifest_path(graph):
            yield Use(use.path, "the graph that is replayed", False, GRAPH if in_place else None)
    yield Use(manifest, "the manifest that is replayed", False, MANIFEST if in_place else None)


def parts_of(output: str) -> Iterator[Use]:
    """Yield the uses of the parts that a merge into this output will remove."""
    if places.is_folder(folder := parts_folder(output)):
        for name in own_files(output, PART_EXTENSIONS):
            yield Use(os.path.join(folder, name), _PART, True, _PART)


def _clash(one: Use, other: Use) -> bool:
    if one.shares_with == other.role or other.shares_with == one.role:
        return False
    if one.writes and other.writes:  # Two descriptors only add to a file, as after 2>&1.
        return own_descriptor(one.path) is None or own_descriptor(other.path) is None
    return one.writes or other.writes


def _name(use: Use) -> str:
    return use.path if use.path != "-" else _PRINTED if use.writes else "standard input"
