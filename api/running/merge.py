"""Merging: verifying the parts of a graph, and joining them into one file or a dataset."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from functools import reduce

from edgerain.checking.read_back import described_by, disagreement, written_names
from edgerain.core.machine import format_size, usable_cpus
from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.mentions import either, option
from edgerain.core.values.shape import Shape
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.graphs.common.writer import Writer
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.graphs.registry import (
    PART_EXTENSIONS,
    WriteOptions,
    companions_of,
)
from edgerain.formats.storage import folders, places
from edgerain.formats.storage.manifest import (
    Manifest,
    confirm_replay,
    find_manifest,
    tally_of,
    with_tally,
)
from edgerain.formats.storage.output import Output, free_space
from edgerain.formats.storage.parts import (
    DamagedPart,
    Part,
    as_ranges,
    awaits_merge,
    first_difference,
    own_files,
    parts_folder,
    recorded_parts,
)
from edgerain.formats.storage.publishing import publish
from edgerain.jobs.paths import (
    GRAPH,
    Use,
    parts_of,
    printing,
    reading,
    refuse_clashes,
    writing_graph,
)
from edgerain.jobs.recorded import GivenInputs, recorded_files
from edgerain.jobs.records import from_manifest
from edgerain.progress import Advance, Progress
from edgerain.running.companions import written_companions
from edgerain.running.outcomes import AlreadyMerged, Written

_LAST_ARRAY_INDEX = 1000  # Slurm's default MaxArraySize allows no higher index.


def merge_or_confirm(
    path: str, dataset: bool, no_manifest: bool, prints: bool, progress: Progress
) -> Written | AlreadyMerged:
    """Merge the parts of the output `path`, or confirm that an earlier merge has finished it.

    With `dataset`, the output becomes a folder of the parts instead of one file. `prints` says
    whether the caller will print the manifest on standard output.
    """
    if prints:
        refuse_clashes([printing(), Use(path, GRAPH, True), *parts_of(path)])
    if awaits_merge(path, PART_EXTENSIONS):
        return merge(path, dataset, no_manifest, progress)
    nothing = f"there is no {parts_folder(path)} with parts to merge"
    if not places.exists(path):
        shards = either(f"--shard I/N -o {path}", f"write({path!r}, shard=(i, n))")
        raise InputError(f"{nothing}. Write shards with {shards}")
    # A merge that is killed as it ends leaves a whole graph and no parts, which is no failure.
    manifest = find_manifest(path)
    if manifest is None or "shard" in manifest:
        raise RunError(f"{nothing}, and {path} has no manifest to show that it is whole")
    if dataset and not places.is_folder(path):
        raise InputError(
            f"{path} is already one file, and {nothing} into a folder. Run the shards again "
            f"first, or drop {option('dataset')} to keep the file"
        )
    graph = described_by(path, manifest, written_names(path, manifest, GivenInputs()))
    if problem := disagreement(graph, progress):
        raise RunError(f"{nothing}, and {path} is not whole: {problem}. Run the shards again")
    for each in (places.resolved(path), parts_folder(path)):
        folders.remove_hidden_folders(each)
    if places.is_folder(path) and not dataset:
        progress.warn(
            f"{path} is already whole, but as a dataset folder: {nothing}. For one file, "
            "replay it under another name"
        )
    else:
        progress.warn(f"{path} is already whole: {nothing}")
    return AlreadyMerged(manifest)


def merge(
    path: str, dataset: bool, no_manifest: bool, progress: Progress, count: int | None = None
) -> Written:
    """Verify the parts of the output `path`, join them, and remove them.

    If `count` is given, only the parts of a run with that many shards are taken.
    """
    parts = _complete_set(path, count)
    first = parts[0].record
    whole = {key: value for key, value in first.items() if key != "shard"}
    manifest = with_tally(whole, reduce(Tally.plus, (tally_of(part.record) for part in parts)))
    if checksum := next(filter(None, (part.record["shard"]["replays"] for part in parts)), None):
        confirm_replay({**manifest, "checksum": checksum}, manifest)
    kept = manifest if first["shard"]["with_manifest"] and not no_manifest else None
    inputs = [use for each in recorded_files(manifest) if each != "-" for use in reading(each)]
    write_options = from_manifest(WriteOptions, manifest)
    written = writing_graph(path, write_options.format, GRAPH, kept is not None)
    refuse_clashes([*inputs, *written, *parts_of(path)])
    writer = load_format(write_options.format).writer(from_manifest(Shape, manifest), write_options)
    size = sum(part.size for part in parts)
    groups = sum(len(part.record["shard"]["row_groups"]) for part in parts)
    warnings = writer.warnings(manifest["edges"], 0 if dataset else groups)
    for warning in [*warnings, *writer.extension_warnings(path)]:
        progress.warn(warning)
    with progress.stage("merging", size, "bytes") as advance:
        if dataset:
            _link(path, parts, writer, kept, advance)
        else:
            if (free := free_space(path)) is not None and free < size:
                raise RunError(
                    f"{path} would take {format_size(size)}, and its disk has {format_size(free)} "
                    f"free. Free some space, or give {option('dataset', True)}, "
                    "which copies nothing"
                )
            with Output(path) as output:
                with output.from_threads(usable_cpus()):
                    _join(sink := Sink(writer, output), parts, manifest, advance)
                sink.finish(manifest)
                with written_companions(sink, manifest) as companions:
                    publish(output, kept, companions)
            size = output.size
    if others := folders.remove_own_files(parts_folder(path), own_files(path, PART_EXTENSIONS)):
        progress.note(f"{parts_folder(path)} stays, since it holds {others[0]}")
    return Written(f"Merged {quantity(len(parts), 'part')} into {path}", manifest, size)


def _complete_set(path: str, count: int | None) -> list[Part]:
    """Return the output's parts in order. Raise a RunError if any is missing or damaged."""
    folder = parts_folder(path)
    found = [each for each in recorded_parts(path, PART_EXTENSIONS) if count in (None, each[1])]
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
            damage.append(error.message)
    _refuse_other_graphs(parts)
    if missing := sorted(set(range(counts[0])) - {part.index for part in parts}):
        cause = f"{damage[0]}. So " if damage else ""
        raise RunError(
            f"{cause}{len(missing):,} of the {counts[0]:,} shards of {path} "
            f"{'is' if len(missing) == 1 else 'are'} missing. {_advice_to_rerun(missing)}"
        )
    return sorted(parts, key=lambda part: part.index)


def _refuse_other_graphs(parts: list[Part]) -> None:
    """Raise a RunError that names any parts whose job differs from that of most of the others."""
    differences = [first_difference(part.record, parts[0].record) for part in parts]
    if not any(differences):
        return
    usual = parts[differences.index(Counter(differences).most_common(1)[0][0])]
    odd = [part for part in parts if first_difference(part.record, usual.record)]
    raise RunError(
        f"{odd[0].path} and {usual.path} differ in {first_difference(odd[0].record, usual.record)}"
        f". {_advice_to_rerun(sorted({part.index for part in odd}))}"
    )


def _advice_to_rerun(shards: list[int]) -> str:
    again, ranges = f"Run {'it' if len(shards) == 1 else 'them'} and merge again", as_ranges(shards)
    if shards[-1] <= _LAST_ARRAY_INDEX:
        for_slurm = f": --array={ranges}"
    else:
        for_slurm = (
            f", with --shard or the Slurm recipe, as sbatch refuses such indices: ARRAY={ranges}"
        )
    return again + either(for_slurm, f": {ranges}")


def _join(sink: Sink, parts: list[Part], manifest: Manifest, advance: Advance) -> None:
    """Write the whole graph's header to `sink`, and then the parts' bodies, checking their CRCs."""
    writer = sink.writer
    sink.begin(tally_of(manifest))
    for section in range(writer.sections):
        sink.begin_section()
        before = Tally()
        for part in parts:
            with _naming_damage(part):
                if part.sizes[1 + section]:
                    sink.separate()
                for block in part.read(1 + section):
                    sink.write(writer.moved(section, block, before))
                    advance(len(block))
                part.verify(0, 1 + writer.sections)
            before = before.plus(tally_of(part.record))
    sink.index.extend(group for part in parts for group in part.record["shard"]["row_groups"])


def _link(
    path: str, parts: list[Part], writer: Writer, kept: Manifest | None, advance: Advance
) -> None:
    """Verify the parts, and make `path` a folder of them, with the manifest `kept` beside it."""
    if writer.adjacency or companions_of(path, writer.write_options.format):
        raise InputError(
            f"a part of a {writer.write_options.format} file cannot be read by itself. "
            f"Drop {option('dataset')}"
        )
    folders.refuse_foreign_folder(path, PART_EXTENSIONS)
    for part in parts:
        with _naming_damage(part):
            part.verify()
        advance(part.size)
    folders.publish_dataset(path, [part.path for part in parts], kept)


@contextlib.contextmanager
def _naming_damage(part: Part) -> Iterator[None]:
    try:
        yield
    except DamagedPart as error:
        raise RunError(f"{error.message}. {_advice_to_rerun([part.index])}") from error
