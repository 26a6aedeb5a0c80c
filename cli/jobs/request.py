"""Where a job's graph goes, in what form, and on what it runs."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from edgerain.core.machine import usable_cpus
from edgerain.formats.graphs.registry import WriteOptions

if TYPE_CHECKING:
    from edgerain.formats.storage.manifest import Manifest

MAX_FIRST_ID = 10**15
# {seed}, or {seed:04} for zeros before it.
PLACE_OF_SEED = re.compile(r"\{seed(?::(0\d{1,2})d?)?\}")


def with_seed(name: str, seed: int) -> str:
    return PLACE_OF_SEED.sub(lambda place: str(seed).zfill(int(place[1] or 0)), name)


@dataclass(frozen=True)
class Request:
    output: str = "-"
    write_options: WriteOptions = field(default_factory=WriteOptions)
    manifest: bool = True
    vertices: str | None = None
    threads: int | None = None
    json: bool = False
    dry_run: bool = False
    seeds: tuple[int, ...] = ()  # where there is a file for each
    shards: range | None = None  # those to write, out of `shard_count`
    shard_count: int = 1
    scheduler: str | None = None
    replays: "Manifest | None" = None  # the one that the graph must match
    replayed: tuple[str, str] | None = None  # the paths of that graph and of that manifest

    @property
    def cpus(self) -> int:
        return self.threads or usable_cpus()

    @property
    def in_parts(self) -> bool:
        """Shards for a pipe, or for nowhere, are written as a whole graph is."""
        from edgerain.formats.storage.output import is_stream

        return bool(self.shards) and not is_stream(self.output)
