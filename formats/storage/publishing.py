"""Finished files put in place together, with no manifest left beside what it does not describe."""

import os
from collections.abc import Sequence

from edgerain.formats.storage.manifest import Manifest, is_manifest, manifest_bytes, manifest_path
from edgerain.formats.storage.names import rename_all
from edgerain.formats.storage.output import Output, reporting


def publish(
    output: Output, manifest: Manifest | None = None, extra_files: Sequence[Output] = ()
) -> None:
    """The output takes its name last, so that whoever sees it finds the rest in place."""
    files = [each for each in (*extra_files, output) if each.seekable]
    moves = [each.settle() for each in files]
    publish_moves([each.path for each in files], moves, manifest if output.seekable else None)


def publish_moves(
    paths: Sequence[str], moves: Sequence[tuple[str, str]], manifest: Manifest | None
) -> None:
    """The renames that put these paths in place. The manifest is that of the last."""
    stale = [each for path in paths for each in manifests_of(path)]
    if manifest is None:
        _rename(paths, stale, moves)
        return
    # A linked manifest is that of another file, unless the graph is linked there too.
    path, of_target = manifest_path(paths[-1]), manifest_path(os.path.realpath(paths[-1]))
    with Output(path, follow_link=os.path.realpath(path) == of_target) as record:
        record.write(manifest_bytes(manifest))
        own = record.settle()
        stale = [each for each in stale if each not in (path, own[1])]
        _rename(paths, stale, [*moves[:-1], own, moves[-1]])


def manifests_of(path: str) -> list[str]:
    """Those that stop being true when `path` is replaced: its own, and its link's target's."""
    names = [path, os.path.realpath(path)] if os.path.islink(path) else [path]
    return [each for each in map(manifest_path, names) if is_manifest(each)]


def _rename(paths: Sequence[str], stale: list[str], moves: Sequence[tuple[str, str]]) -> None:
    if moves:
        with reporting(paths[-1]):
            rename_all([*((None, each) for each in stale), *moves])
