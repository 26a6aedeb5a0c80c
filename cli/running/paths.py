"""The paths that a run reads and writes, checked against each other before it starts."""

import os

from edgerain.cli.jobs.job import Job
from edgerain.core.values.errors import InputError
from edgerain.formats.storage.manifest import manifest_path
from edgerain.formats.storage.output import is_stream


def refuse_to_overwrite_inputs(job: Job) -> None:
    output, vertices = job.request.output, job.request.vertices
    taken = {os.path.realpath(path): "an input" for path in job.files.values() if path != "-"}
    manifest = None if is_stream(output) else manifest_path(output)
    written = [
        (output, "the graph"),
        (vertices, "the table of vertices"),
        (manifest, "the manifest"),
    ]
    for path, role in written:
        if path is None or is_stream(path):
            continue
        if other := taken.get(os.path.realpath(path)):
            raise InputError(f"{path} would be both {other} and {role}. Choose another name")
        taken[os.path.realpath(path)] = role
