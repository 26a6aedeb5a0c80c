"""Giving finished files their names together, and removing manifests that this makes stale."""

import os
from collections.abc import Sequence

from edgerain.formats.storage.manifest import Manifest, is_manifest, manifest_bytes, manifest_path
from edgerain.formats.storage.names import rename_all
from edgerain.formats.storage.output import Output, reporting


def publish(
    output: Output, manifest: Manifest | None = None, extra_files: Sequence[Output] = ()
) -> None:
    """Give an output, its manifest and any extra files their final names, all or none.

    The output is renamed last, so whoever sees it finds the others in place. A stream needs no
    renaming, and gets no manifest.
    """
    files = [each for each in (*extra_files, output) if each.seekable]
    moves = [each.prepare_rename() for each in files]
    publish_moves([each.path for each in files], moves, manifest if output.seekable else None)


def publish_moves(
    paths: Sequence[str], moves: Sequence[tuple[str, str]], manifest: Manifest | None
) -> None:
    """Put files in place by the (temporary, final) renames in `moves`, and remove stale manifests.

    `paths` are the final names as the user typed them, with no link followed. `manifest` describes
    the last of the files, and is written beside it. A manifest is stale if its file is replaced.
    """
    stale = [each for path in paths for each in manifests_of(path)]
    if manifest is None:
        _rename(paths, stale, moves)
        return
    # A linked manifest is that of another file, unless the graph is linked there too.
    path, of_target = manifest_path(paths[-1]), manifest_path(os.path.realpath(paths[-1]))
    with Output(path, follow_link=os.path.realpath(path) == of_target) as record:
        record.write(manifest_bytes(manifest))
        own = record.prepare_rename()
        stale = [each for each in stale if each not in (path, own[1])]
        _rename(paths, stale, [*moves[:-1], own, moves[-1]])


def manifests_of(path: str) -> list[str]:
    """Return the paths of the manifests that become stale when `path` is replaced.

    They are the manifest beside `path` and, if `path` is a link, the one beside its target.
    """
    names = [path, os.path.realpath(path)] if os.path.islink(path) else [path]
    return [each for each in map(manifest_path, names) if is_manifest(each)]


def _rename(paths: Sequence[str], stale: list[str], moves: Sequence[tuple[str, str]]) -> None:
    if moves:
        with reporting(paths[-1]):
            rename_all([*((None, each) for each in stale), *moves])
