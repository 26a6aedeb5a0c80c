"""Writing shards into a folder of parts, for a job array and for a Dask worker alike."""

import os
from dataclasses import asdict

from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage import parts, places
from edgerain.formats.storage.manifest import Manifest, manifest_bytes, manifest_path, tally_of
from edgerain.formats.storage.names import rename_all
from edgerain.formats.storage.output import Output, reporting
from edgerain.formats.storage.parts import DamagedPart, Part, parts_folder
from edgerain.formats.storage.publishing import publish
from edgerain.progress import Advance, Progress
from edgerain.running import budget
from edgerain.running.counting import after_counting_pass
from edgerain.running.outcomes import Written
from edgerain.running.task import Task


def write_shards(task: Task, tables: list[Output], progress: Progress) -> Written:
    """Write the requested shards that are still missing, each as one file of the folder of parts.

    `tables` holds the finished table of vertices, if there is one. It gets its name afterwards.
    """
    request = task.request
    shards, count = request.shards or range(1), request.shard_count
    paths = [
        parts.part_path(request.output, k, count, task.write_options.extension) for k in shards
    ]
    budget.refuse_what_cannot_fit(task, sum(not places.exists(p) for p in paths) / count)
    make_parts_folder(request.output)
    task = after_counting_pass(task, progress)
    total, size, written = Tally(), 0, 0
    with progress.stage("drawing", task.model.expected_edges * len(shards) / count) as advance:
        for index in shards:
            part, is_new = finish_shard(task, index, advance, progress)
            total = total.plus(tally_of(part.record))
            size, written = size + part.size, written + is_new
    for table in tables:
        publish(table)
    shard = {"index": shards[0], "last": shards[-1], "count": count}
    place = paths[0] if len(paths) == 1 else f"{len(paths)} parts in {parts_folder(request.output)}"
    verb = "Wrote" if written == len(paths) else "Completed" if written else "Verified"
    return Written(f"{verb} {place}", {**task.manifest(total), "shard": shard}, size)


def make_parts_folder(output: str) -> None:
    """Create the folder for this output's parts, unless it exists."""
    if output.endswith(os.sep):
        raise InputError(f"cannot write {output}: give the name of a file")
    places.make_folder(parts_folder(output))


def finish_shard(task: Task, index: int, advance: Advance, progress: Progress) -> tuple[Part, bool]:
    """Write a shard's part unless a sound one exists. Return it, and whether it was written."""
    request = task.request
    path = parts.part_path(request.output, index, request.shard_count, task.write_options.extension)
    if places.exists(manifest_path(path)):
        try:
            part = Part.open(path, index)
            if difference := parts.first_difference(part.record, task.manifest(Tally())):
                raise DamagedPart(f"{path} is of another graph, with another {difference}")
            part.verify()
        except DamagedPart as damage:
            progress.warn(f"{damage.message}. It is written again")
        else:
            advance(part.record["edges"])
            return part, False
    with Output(path) as output, Output(manifest_path(path)) as record_file:
        sink = Sink(task.writer, output, checked=True)
        stripes = task.stripes_of(range(index, index + 1))
        manifest = task.manifest(task.write_body(sink, stripes, advance))
        shard: Manifest = {"index": index, "count": request.shard_count}
        # Paths stay out of the part, so that copies from any folder have the same bytes.
        inside = {key: value for key, value in manifest.items() if key not in ("job", "inputs")}
        sink.finish({**inside, "shard": shard})
        shard["spans"] = [asdict(span) for span in sink.spans]
        shard["row_groups"] = sink.index
        shard["with_manifest"] = request.manifest
        shard["replays"] = request.replays and request.replays["checksum"]
        record = parts.with_record_crc({**manifest, "shard": shard})
        record_file.write(manifest_bytes(record))
        with reporting(path):  # The record comes last, since it says that the part is done.
            rename_all([output.prepare_rename(), record_file.prepare_rename()])
    return Part(path, record), True
