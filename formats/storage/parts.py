"""Shards on disk: `OUT.parts/part-00003-of-00064.EXT`, each with a record that is written last.

A part is a whole file of its format. Its record is a manifest with one more key, `shard`, which
holds the size and CRC of each span of the part. The spans are the header, each section of the body,
and the footer.
"""

from __future__ import annotations

import json
import os
import re
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from edgerain.core.values.errors import InputError, RunError
from edgerain.core.values.wording import quantity
from edgerain.formats.storage.manifest import Manifest, is_manifest, manifest_path, read_manifest
from edgerain.formats.storage.output import describe_failure

_RECORD = re.compile(r"part-(\d+)-of-(\d+)(\..+)\.json")
_PART_OR_RECORD = re.compile(r"part-\d+-of-\d+(\..+?)(\.json)?")
_UNFINISHED = re.compile(r"\.part-\d+-of-\d+\..+\.[0-9a-f]{12}\.tmp")
_BLOCK_BYTES = 2**20
# fmt: off
_SHARED_KEYS = (
    "stream_version", "seed", "vertices", "format", "compression", "first_id", "both_directions",
    "plain_encoding", "names", "plan", "stop",
)
# fmt: on


class DamagedPart(RunError):
    """The error for a part or a record that is unreadable, altered or of another graph."""


def parts_folder(output: str) -> str:
    """Return the path of the folder that holds the parts of `output`."""
    return output + ".parts"


def part_path(output: str, index: int, count: int, extension: str) -> str:
    """Return the path of the part for shard `index` of `count`."""
    digits = max(len(str(count)), 5)
    name = f"part-{index:0{digits}}-of-{count:0{digits}}{extension}"
    return os.path.join(parts_folder(output), name)


def identity(manifest: Manifest) -> dict[str, object]:
    """Return the values of a manifest that all parts of one graph must share.

    An input is identified by its hash, so its path may differ.
    """
    hashes = {each["option"]: each["sha256"] for each in manifest["inputs"]}
    job = {key: value for key, value in manifest["job"].items() if key not in hashes}
    shared = {key: manifest.get(key) for key in _SHARED_KEYS}
    return {"stream_version": None, "seed": None, "input": hashes, **job, **shared}


def first_difference(one: Manifest, other: Manifest) -> str | None:
    """Describe the first value that shows two manifests to be of different graphs, if any."""
    ours, theirs = identity(one), identity(other)
    for key in {**ours, **theirs}:
        if ours.get(key) != theirs.get(key):
            return key if key == "input" else f"{key} ({ours.get(key)} and {theirs.get(key)})"
    return None


def with_record_crc(record: Manifest) -> Manifest:
    """Return a part's record with a CRC of the record itself, under the key `seal`.

    A changed count in the record is then detected, just as a changed byte in the part is.
    """
    bare = {**record, "shard": {**record["shard"], "seal": None}}
    return {**bare, "shard": {**bare["shard"], "seal": zlib.crc32(json.dumps(bare).encode())}}


def as_ranges(numbers: list[int]) -> str:
    """Write ascending numbers as ranges, such as 1,4-6,9, which Slurm takes for a job array."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def recorded_parts(output: str, extensions: Collection[str]) -> list[tuple[int, int, str]]:
    """Return the shard's index, the number of shards and the path of each part with a record.

    A file counts only under the exact name that a part would have, so no copy is merged twice.
    """
    found = []
    for match in filter(None, map(_RECORD.fullmatch, _names_in(parts_folder(output)))):
        index, count, extension = int(match[1]), int(match[2]), match[3]
        path = part_path(output, index, count, extension)
        if extension in extensions and os.path.basename(manifest_path(path)) == match[0]:
            found.append((index, count, path))
    return found


def own_files(output: str, extensions: Collection[str]) -> list[str]:
    """Return the names of the files that shards wrote in the folder of parts, records first."""
    paths = [path for *_, path in recorded_parts(output, extensions)]
    names = [os.path.basename(path) for path in paths if is_manifest(manifest_path(path))]
    unfinished = filter(_UNFINISHED.fullmatch, _names_in(parts_folder(output)))
    return [*map(manifest_path, names), *names, *unfinished]


def awaits_merge(output: str, extensions: Collection[str]) -> bool:
    """Return whether `output` has a folder of parts that has not been merged yet.

    `extensions` are those that a part may have.

    A folder that a merge left behind, because it holds the user's own files, does not count.
    """
    if not os.path.lexists(folder := parts_folder(output)):
        return False
    names = _names_in(folder)
    is_just_created = not names and not os.path.islink(folder)
    has_part = any(m and m[1] in extensions for m in map(_PART_OR_RECORD.fullmatch, names))
    return is_just_created or has_part or any(map(_UNFINISHED.fullmatch, names))


def _names_in(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from error


@dataclass(frozen=True)
class Part:
    """The file that holds one shard, with its record."""

    path: str
    record: Manifest

    @staticmethod
    def open(path: str, index: int) -> Part:
        """Read the record of the part at `path`, which should hold shard `index`.

        Raises DamagedPart unless the record is intact and the part has the recorded size.
        """
        try:
            record = read_manifest(manifest_path(path))
            size = os.path.getsize(path)
        except (InputError, OSError) as error:
            cause = error.message if isinstance(error, InputError) else error
            raise DamagedPart(f"{path} or its record cannot be read ({cause})") from error
        if not isinstance(record.get("shard"), dict) or record != with_record_crc(record):
            raise DamagedPart(f"the record of {path} has been altered")
        part = Part(path, record)
        if part.index != index:
            raise DamagedPart(f"{path} holds shard {part.index}")
        if size != part.size:
            change = "is truncated" if size < part.size else "has been altered"
            raise DamagedPart(
                f"{path} {change}: it has {quantity(size, 'byte')} and had {part.size:,}"
            )
        return part

    @property
    def index(self) -> int:
        return int(self.record["shard"]["index"])

    @property
    def sizes(self) -> list[int]:
        """The size in bytes of each span: the header, the body's sections and the footer."""
        return [span["size"] for span in self.record["shard"]["spans"]]

    @property
    def size(self) -> int:
        return sum(self.sizes)

    def read(self, span: int) -> Iterator[bytes]:
        """Yield the bytes of one span in blocks, and then raise DamagedPart if its CRC is wrong."""
        crc, left = 0, self.sizes[span]
        try:
            with open(self.path, "rb") as file:
                file.seek(sum(self.sizes[:span]))
                while block := file.read(min(left, _BLOCK_BYTES)):
                    crc, left = zlib.crc32(block, crc), left - len(block)
                    yield block
        except OSError as error:
            raise DamagedPart(describe_failure("read", self.path, error)) from error
        if left or crc != self.record["shard"]["spans"][span]["crc32"]:
            raise DamagedPart(f"{self.path} has been altered: its CRC differs from its record's")

    def verify(self, *spans: int) -> None:
        """Check the CRCs of the given spans, or of all if none is given. Raises DamagedPart."""
        for span in spans or range(len(self.sizes)):
            for _ in self.read(span):
                pass
