"""The manifest: a JSON record of what a file holds and how to make it again."""

import contextlib
import json
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

from edgerain.core.batch import Tally
from edgerain.core.errors import InputError
from edgerain.formats.output import Output, publish

Manifest: TypeAlias = dict[str, Any]

PROGRAM = "edgerain"
MANIFEST_VERSION = 1
_LARGEST = 2**26


def manifest_path(output: str) -> str:
    return output + ".json"


def manifest_bytes(manifest: Manifest) -> bytes:
    return (json.dumps(manifest, indent=2, allow_nan=False) + "\n").encode()


def read_manifest(path: str) -> Manifest:
    try:
        with open(path, "rb") as file:
            manifest = json.loads(file.read(_LARGEST))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a manifest: it is not valid JSON ({error})") from error
    if not isinstance(manifest, dict) or manifest.get("program") != PROGRAM:
        raise InputError(f"{path} is not a manifest of {PROGRAM}'s. Look for OUT.json beside OUT")
    if manifest.get("manifest_version") != MANIFEST_VERSION:
        raise InputError(
            f"{path} has manifest_version {manifest.get('manifest_version')}, and this {PROGRAM} "
            f"reads {MANIFEST_VERSION}. Install version {manifest.get('version')} or later"
        )
    return manifest


def with_tally(manifest: Manifest, tally: Tally) -> Manifest:
    """The checksum is text, since many JSON readers would round a 64-bit number."""
    return {**manifest, "edges": tally.edges, "checksum": f"{tally.checksum:016x}"}


def tally_of(manifest: Manifest) -> Tally:
    return Tally(manifest["edges"], int(manifest["checksum"], 16))


def publish_with_manifest(
    output: Output, manifest: Manifest | None, beside: Sequence[Output] = ()
) -> None:
    """The graph takes its name last, so that whoever sees it finds the rest in place."""
    if manifest is None or not output.seekable:
        publish(*beside, output)
        if output.seekable:
            remove_stale_manifest(output.path)
        return
    with Output(manifest_path(output.path)) as record:
        record.write(manifest_bytes(manifest))
        publish(*beside, record, output)


def remove_stale_manifest(output: str) -> None:
    """An earlier graph's manifest must not stand beside a new graph."""
    with contextlib.suppress(InputError, OSError):
        read_manifest(manifest_path(output))
        os.unlink(manifest_path(output))
