"""Writing shards. One function does it, for a job array and for a Dask worker alike."""

import contextlib
import os
from dataclasses import asdict

from edgerain.cli.running import budget
from edgerain.cli.running.counting import counted
from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Advance, Reporter
from edgerain.cli.terminal.summary import Outcome
from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage import parts
from edgerain.formats.storage.manifest import Manifest, manifest_bytes, manifest_path, tally_of
from edgerain.formats.storage.names import rename_all
from edgerain.formats.storage.output import Output, describe_failure, reporting
from edgerain.formats.storage.parts import DamagedPart, Part, parts_folder
from edgerain.formats.storage.publishing import publish


def write_shards(task: Task, extra_files: list[Output], reporter: Reporter) -> Outcome:
    request = task.request
    shards, count = request.shards or range(1), request.shard_count
    paths = [
        parts.part_path(request.output, k, count, task.write_options.extension) for k in shards
    ]
    budget.refuse_what_cannot_fit(task, sum(not os.path.exists(p) for p in paths) / count)
    make_parts_folder(request.output)
    task = counted(task, reporter)
    total, size, written = Tally(), 0, 0
    with reporter.progress("drawing", task.model.expected_edges * len(shards) / count) as advance:
        for index in shards:
            part, is_new = finish_shard(task, index, advance, reporter)
            total = total.plus(tally_of(part.record))
            size, written = size + part.size, written + is_new
    for table in extra_files:
        publish(table)
    shard = {"index": shards[0], "last": shards[-1], "count": count}
    place = paths[0] if len(paths) == 1 else f"{len(paths)} parts in {parts_folder(request.output)}"
    verb = "Wrote" if written == len(paths) else "Completed" if written else "Verified"
    return Outcome(f"{verb} {place}", {**task.manifest(total), "shard": shard}, size)


def make_parts_folder(output: str) -> None:
    if output.endswith(os.sep):
        raise InputError(f"cannot write {output}: give the name of a file")
    try:
        with contextlib.suppress(FileExistsError):
            os.mkdir(parts_folder(output))
    except OSError as error:
        raise InputError(describe_failure("write", parts_folder(output), error)) from error


def finish_shard(task: Task, index: int, advance: Advance, reporter: Reporter) -> tuple[Part, bool]:
    """Write a shard unless it stands there sound. Also says whether it was written."""
    request = task.request
    path = parts.part_path(request.output, index, request.shard_count, task.write_options.extension)
    if os.path.exists(manifest_path(path)):
        try:
            part = Part.open(path, index)
            if difference := parts.first_difference(part.record, task.manifest(Tally())):
                raise DamagedPart(f"{path} is of another graph, with another {difference}")
            part.verify()
        except DamagedPart as damage:
            reporter.warn(f"{damage}. It is written again")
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
        with reporting(path):  # the record comes last, since it says that the part is done
            rename_all([output.prepare_rename(), record_file.prepare_rename()])
    return Part(path, record), True
