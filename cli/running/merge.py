"""`merge`: verifying the shards of a graph and joining them."""

import contextlib
import os
from collections import Counter
from collections.abc import Iterator
from functools import partial, reduce

from edgerain.cli.jobs.records import from_manifest
from edgerain.cli.terminal.report import Advance, Reporter
from edgerain.cli.terminal.summary import Outcome, print_data, summarise
from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.shape import Shape
from edgerain.core.values.wording import counted
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.registry import Rendering, load_format
from edgerain.formats.storage import folders
from edgerain.formats.storage.manifest import (
    Manifest,
    confirm_replay,
    find_manifest,
    manifest_bytes,
    manifest_path,
    publish_with_manifest,
    remove_stale_manifest,
    tally_of,
    with_tally,
)
from edgerain.formats.storage.output import Output, publish
from edgerain.formats.storage.parts import (
    DamagedPart,
    Part,
    as_ranges,
    first_difference,
    parts_folder,
    recorded_parts,
)
from edgerain.formats.storage.resources import format_size, free_space


def run_merge(path: str, dataset: bool, no_manifest: bool, json: bool, reporter: Reporter) -> None:
    if os.path.lexists(parts_folder(path)):
        summarise(reporter, merge(path, dataset, no_manifest, reporter), [], json)
        return
    if not os.path.exists(path):
        raise InputError(
            f"there is no {parts_folder(path)} to merge. Write shards with --shard I/N -o {path}"
        )
    # This is also what a merge leaves if it is killed as it ends, so it is no failure.
    for each in (path, parts_folder(path)):
        folders.clear_leavings(each)
    reporter.warn(f"{path} is already whole: there is no {parts_folder(path)} to merge")
    if json and (manifest := find_manifest(path)):
        print_data(manifest_bytes(manifest))


def merge(
    path: str, dataset: bool, no_manifest: bool, reporter: Reporter, count: int | None = None
) -> Outcome:
    """`count` picks the parts of one run, where the folder may hold others."""
    parts = _complete_set(path, count)
    first = parts[0].record
    whole = {key: value for key, value in first.items() if key != "shard"}
    manifest = with_tally(whole, reduce(Tally.plus, (tally_of(part.record) for part in parts)))
    if checksum := next(filter(None, (part.record["shard"]["replays"] for part in parts)), None):
        confirm_replay({**manifest, "checksum": checksum}, manifest)
    kept = manifest if first["shard"]["with_manifest"] and not no_manifest else None
    rendering = from_manifest(Rendering, manifest)
    writer = load_format(rendering.format).writer(from_manifest(Shape, manifest), rendering)
    size = sum(part.size for part in parts)
    for warning in writer.warnings(manifest["edges"]):
        reporter.warn(warning)
    with reporter.progress("merging", size, "bytes") as advance:
        if dataset:
            _link(path, parts, writer, kept, advance)
        else:
            if (free := free_space(path)) is not None and free < size:
                raise RunError(
                    f"{path} would take {format_size(size)}, and its disk has {format_size(free)} "
                    "free. Free some space, or give --dataset, which copies nothing"
                )
            with Output(path) as output:
                _join(Sink(writer, output), parts, manifest, advance)
                publish_with_manifest(output, kept)
            size = output.size
    folders.clear_away(parts_folder(path))
    return Outcome(f"Merged {counted(len(parts), 'part')} into {path}", manifest, size)


def _complete_set(path: str, count: int | None) -> list[Part]:
    folder = parts_folder(path)
    found = [each for each in recorded_parts(path) if count in (None, each[1])]
    if not found:
        raise RunError(f"{folder} holds no finished shard. Run them all")
    if len(counts := sorted({each[1] for each in found})) > 1:
        raise RunError(
            f"{folder} mixes runs that were cut {' and '.join(map(str, counts))} ways. "
            "Delete the parts of all but one"
        )
    parts, damage = [], []
    for index, _, name in found:
        try:
            parts.append(Part.open(name, index))
        except DamagedPart as error:
            damage.append(str(error))
    _refuse_strangers(parts)
    if missing := sorted(set(range(counts[0])) - {part.index for part in parts}):
        cause = f"{damage[0]}. So " if damage else ""
        raise RunError(
            f"{cause}{len(missing):,} of the {counts[0]:,} shards of {path} "
            f"{'is' if len(missing) == 1 else 'are'} missing. {_rerun(missing)}"
        )
    return sorted(parts, key=lambda part: part.index)


def _refuse_strangers(parts: list[Part]) -> None:
    """Name the parts that differ from most of the others."""
    differences = [first_difference(part.record, parts[0].record) for part in parts]
    if not any(differences):
        return
    usual = parts[differences.index(Counter(differences).most_common(1)[0][0])]
    odd = [part for part in parts if first_difference(part.record, usual.record)]
    raise RunError(
        f"{odd[0].path} and {usual.path} differ in {first_difference(odd[0].record, usual.record)}"
        f". {_rerun(sorted({part.index for part in odd}))}"
    )


def _rerun(shards: list[int]) -> str:
    return (
        f"Run {'it' if len(shards) == 1 else 'them'} and merge again: --array={as_ranges(shards)}"
    )


def _join(sink: Sink, parts: list[Part], manifest: Manifest, advance: Advance) -> None:
    writer = sink.writer
    sink.begin(tally_of(manifest))
    for section in range(writer.sections):
        sink.begin_section()
        before = Tally()
        for part in parts:
            with _blaming(part):
                if part.sizes[1 + section]:
                    sink.separate()
                for block in part.read(1 + section):
                    sink.write(writer.moved(section, block, before))
                    advance(len(block))
                part.verify(0, 1 + writer.sections)
            before = before.plus(tally_of(part.record))
    sink.index.extend(group for part in parts for group in part.record["shard"]["row_groups"])
    sink.finish(manifest)


def _link(
    path: str, parts: list[Part], writer: Writer, kept: Manifest | None, advance: Advance
) -> None:
    if writer.adjacency:
        raise InputError(
            f"a part of a {writer.rendering.format} file cannot be read by itself. Drop --dataset"
        )
    folders.refuse_foreign_folder(path)
    for part in parts:
        with _blaming(part):
            part.verify()
        advance(part.size)
    files = [part.path for part in parts]
    if kept is None:
        folders.publish_dataset(path, files, partial(remove_stale_manifest, path))
        return
    with Output(manifest_path(path)) as record:
        record.write(manifest_bytes(kept))
        folders.publish_dataset(path, files, partial(publish, record))


@contextlib.contextmanager
def _blaming(part: Part) -> Iterator[None]:
    try:
        yield
    except DamagedPart as error:
        raise RunError(f"{error}. {_rerun([part.index])}") from error
