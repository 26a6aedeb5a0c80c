"""The manifest: a JSON record of what a file holds and how to make it again."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from edgerain.core.values.batch import Tally
from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.mentions import either, option

Json: TypeAlias = Any
Manifest: TypeAlias = dict[str, Json]  # docs/formats.md lists its keys.

PROGRAM = "edgerain"
MANIFEST_VERSION = 1
_LARGEST = 2**26
_OPENING = re.compile(rb'\W*program": *"edgerain"')


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**64


def _is_input(value: object) -> bool:
    match value:
        case {"option": str(), "path": str() | None, "sha256": str(), **others}:
            return isinstance(others.get("reading", {}), dict)
    return False


_KEYS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(("stream_version", "vertices", "edges", "entries", "first_id"), _is_count),
    "seed": lambda value: value is None or _is_count(value),
    "checksum": lambda value: isinstance(value, str) and re.fullmatch("[0-9a-f]{16}", value),
    "job": lambda value: isinstance(value, dict),
    "inputs": lambda value: isinstance(value, list) and all(map(_is_input, value)),
}


def manifest_path(output: str) -> str:
    """Return the path of the manifest that goes beside this output."""
    return output + ".json"


def manifest_bytes(manifest: Manifest) -> bytes:
    """Return the manifest as the content of its file."""
    return (json.dumps(manifest, indent=2, allow_nan=False) + "\n").encode()


def is_manifest(path: str) -> bool:
    """Return whether any version of edgerain wrote this file as a manifest. It may be damaged."""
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
    """Read a manifest's file. Raise an InputError if it is not a sound manifest."""
    try:
        with open(path, "rb") as file:
            return parse_manifest(file.read(_LARGEST), path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def find_manifest(graph: str) -> Manifest | None:
    """Return the manifest beside a graph, or else the one in its Parquet metadata, or None."""
    if is_manifest(path := manifest_path(graph.rstrip(os.sep))):
        return read_manifest(path)
    if not (os.path.isfile(graph) and graph.lower().endswith(".parquet")):
        return None
    import pyarrow.parquet

    try:
        text = (pyarrow.parquet.read_metadata(graph).metadata or {}).get(PROGRAM.encode())
    except (pyarrow.ArrowException, OSError, UnicodeError):
        return None
    return parse_manifest(text, graph) if text else None


def parse_manifest(text: bytes, path: str) -> Manifest:
    """Parse and check a manifest's JSON. `path` says in messages where it came from."""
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
            f"{path} is of a dry run, which draws nothing. Use that of "
            + either("--format null --json", option("format", "null"))
        )
    if key := next((k for k, is_sound in _KEYS.items() if not is_sound(manifest.get(k))), None):
        raise InputError(f"{path} is damaged: its '{key}' is missing or has the wrong form")
    return manifest


def with_tally(manifest: Manifest, tally: Tally) -> Manifest:
    """Return the manifest with a graph's counts and checksum filled in.

    The checksum is text, because many readers of JSON would round a 64-bit number.
    """
    counts = {key: value for key, value in tally._asdict().items() if key in manifest}
    return {**manifest, **counts, "checksum": f"{tally.checksum:016x}"}


def tally_of(manifest: Manifest) -> Tally:
    """Return the counts and the checksum that the manifest records."""
    checksum, crossing = int(manifest["checksum"], 16), manifest.get("crossing_edges", 0)
    return Tally(manifest["edges"], checksum, manifest["entries"], crossing)


def confirm_inputs(recorded: Manifest, inputs: Sequence[Mapping[str, Json]]) -> None:
    """Raise an InputError unless each of the inputs has the hash that the manifest records."""
    for was, now in zip(recorded["inputs"], inputs, strict=True):
        if was["sha256"] == now["sha256"]:
            continue
        keyword = either(option("weights"), option(was["option"]))
        hashes = f"is {str(now['sha256'])[:12]}..., and the manifest has {was['sha256'][:12]}..."
        if now["path"] is None:
            raise InputError(
                f"the values given for {was['option']} are not those that the graph was drawn "
                f"from: their SHA-256 {hashes} Give the original ones with {keyword}"
            )
        raise InputError(
            f"{now['path']} has changed: its SHA-256 {hashes} Give the original with {keyword}"
        )


def confirm_replay(recorded: Manifest, made: Manifest) -> None:
    """Raise an error unless `made` has the recorded inputs and, once it is drawn, the checksum."""
    confirm_inputs(recorded, made["inputs"])
    if made["checksum"] not in (None, recorded["checksum"]):
        raise RunError(
            f"the graph has the checksum {made['checksum']}, and the manifest has "
            f"{recorded['checksum']}, so nothing is kept. The manifest may have been edited"
        )
