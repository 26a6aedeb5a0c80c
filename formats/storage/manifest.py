"""The manifest: a JSON record of what a file holds and how to make it again."""

import json
import os
import re
from collections.abc import Callable
from typing import Any, TypeAlias

from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError, RunError

Json: TypeAlias = Any
Manifest: TypeAlias = dict[str, Json]  # docs/formats.md lists its keys

PROGRAM = "edgerain"
MANIFEST_VERSION = 1
_LARGEST = 2**26
_OPENING = re.compile(rb'\W*program": *"edgerain"')


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**64


def _is_input(value: object) -> bool:
    keys = ("option", "path", "sha256")
    return isinstance(value, dict) and all(isinstance(value.get(key), str) for key in keys)


_KEYS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(("stream_version", "vertices", "edges", "entries", "first_id"), _is_count),
    "seed": lambda value: value is None or _is_count(value),
    "checksum": lambda value: isinstance(value, str) and re.fullmatch("[0-9a-f]{16}", value),
    "job": lambda value: isinstance(value, dict),
    "inputs": lambda value: isinstance(value, list) and all(map(_is_input, value)),
}


def manifest_path(output: str) -> str:
    return output + ".json"


def manifest_bytes(manifest: Manifest) -> bytes:
    return (json.dumps(manifest, indent=2, allow_nan=False) + "\n").encode()


def is_manifest(path: str) -> bool:
    """Was this file written here, by any version? It may be damaged."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            text = file.read(_LARGEST)
        return bool(json.loads(text)["program"] == PROGRAM)
    except ValueError:
        return bool(_OPENING.match(text))
    except (OSError, KeyError, TypeError, RecursionError):
        return False


def read_manifest(path: str) -> Manifest:
    try:
        with open(path, "rb") as file:
            return _parse_manifest(file.read(_LARGEST), path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def find_manifest(graph: str) -> Manifest | None:
    """The manifest beside a graph, or else the one in its Parquet metadata."""
    if is_manifest(path := manifest_path(graph.rstrip(os.sep))):
        return read_manifest(path)
    if not (os.path.isfile(graph) and graph.lower().endswith(".parquet")):
        return None
    import pyarrow.parquet

    try:
        text = (pyarrow.parquet.read_metadata(graph).metadata or {}).get(PROGRAM.encode())
    except (pyarrow.ArrowException, OSError, UnicodeError):
        return None
    return _parse_manifest(text, graph) if text else None


def _parse_manifest(text: bytes, path: str) -> Manifest:
    try:
        manifest = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a manifest: it is not valid JSON ({error})") from error
    if not isinstance(manifest, dict) or manifest.get("program") != PROGRAM:
        raise InputError(f"{path} is not a manifest of {PROGRAM}'s. Look for OUT.json beside OUT")
    if manifest.get("manifest_version") != MANIFEST_VERSION:
        raise InputError(
            f"{path} has manifest_version {manifest.get('manifest_version')!r}, and {PROGRAM} "
            f"here reads {MANIFEST_VERSION}. Install version {manifest.get('version')} or later"
        )
    if "forecast" in manifest:
        raise InputError(
            f"{path} is of a dry run, which draws nothing. Use that of --format null --json"
        )
    if key := next((k for k, is_sound in _KEYS.items() if not is_sound(manifest.get(k))), None):
        raise InputError(f"{path} is damaged: its '{key}' is missing or has the wrong form")
    return manifest


def with_tally(manifest: Manifest, tally: Tally) -> Manifest:
    """The checksum is text, since many JSON readers would round a 64-bit number."""
    counts = {key: value for key, value in tally._asdict().items() if key in manifest}
    return {**manifest, **counts, "checksum": f"{tally.checksum:016x}"}


def tally_of(manifest: Manifest) -> Tally:
    checksum, crossing = int(manifest["checksum"], 16), manifest.get("crossing_edges", 0)
    return Tally(manifest["edges"], checksum, manifest["entries"], crossing)


def confirm_replay(recorded: Manifest, made: Manifest) -> None:
    """Raise unless `made` is the recorded graph, as far as it is known yet."""
    for was, now in zip(recorded["inputs"], made["inputs"], strict=True):
        if was["sha256"] != now["sha256"]:
            raise InputError(
                f"{now['path']} has changed: its SHA-256 is {now['sha256'][:12]}..., and the "
                f"manifest has {was['sha256'][:12]}... Give the original with --weights"
            )
    if made["checksum"] not in (None, recorded["checksum"]):
        raise RunError(
            f"the graph has the checksum {made['checksum']}, and the manifest has "
            f"{recorded['checksum']}, so nothing is kept. The manifest may have been edited"
        )
