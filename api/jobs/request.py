"""A request: where a job's graph goes, in what form, and what it runs on."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from edgerain.core.machine import usable_cpus
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.formats.graphs.registry import WriteOptions, format_for
from edgerain.formats.text.compression import split_extensions
from edgerain.jobs.keywords import count_of, text_of
from edgerain.option_kinds import Shards
from edgerain.progress import Progress

if TYPE_CHECKING:
    from edgerain.formats.storage.manifest import Manifest

# This matches {seed}, or {seed:04} for a seed that is padded with zeros.
PLACE_OF_SEED = re.compile(r"\{seed(?::(0\d{1,2})d?)?\}")
GIVE_A_FILE = either("Give -o FILE", "Give the name of a file")
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")


def with_seed(name: str, seed: int) -> str:
    """Return a file's name with the seed in place of each `{seed}`."""
    return PLACE_OF_SEED.sub(lambda place: str(seed).zfill(int(place[1] or 0)), name)


@dataclass(frozen=True)
class Request:
    """The output of a job. Nothing here changes which edges are drawn."""

    output: str = "-"
    write_options: WriteOptions = field(default_factory=WriteOptions)
    format_is_given: bool = False  # False if the format comes from the output's extension.
    manifest: bool = True  # Whether a manifest is written beside the graph.
    vertices: str | None = None  # The file for the table of vertices.
    threads: int | None = None
    prints: bool = False  # Whether the caller will print the result on standard output.
    dry_run: bool = False
    seeds: tuple[int, ...] = ()  # If there are any, each gets a file of its own.
    shards: range | None = None  # The shards to write, out of `shard_count`.
    shard_count: int = 1
    scheduler: str | None = None
    replays: "Manifest | None" = None  # The manifest that the graph must match.
    replayed: tuple[str, str] | None = None  # The paths of that manifest's graph and of itself.

    @property
    def cpus(self) -> int:
        """The number of threads that was asked for, or else that of the usable CPUs."""
        return self.threads or usable_cpus()

    @property
    def own_table(self) -> str | None:
        """The table of vertices that this run writes, if any. Of all shards, only shard 0 does."""
        return self.vertices if 0 in (self.shards or [0]) else None

    @property
    def in_parts(self) -> bool:
        """Whether shards are written as files in the folder OUT.parts, and not to a pipe."""
        from edgerain.formats.storage.output import is_stream

        return bool(self.shards) and not is_stream(self.output)


def make_request(keywords: Mapping[str, object], progress: Progress) -> Request:
    """Build a request from converted keywords. Without `output`, it is for standard output.

    Raises:
        InputError: Some of the keywords do not go together.
    """
    output, dry_run = text_of(keywords, "output") or "-", bool(keywords.get("dry_run"))
    if keywords.get("format") == "null":
        if output != "-":
            progress.warn(
                f"{option('format', 'null')} writes nothing, so {output} is left as it is"
            )
        output = os.devnull
    shards = _shards(keywords)
    request = Request(
        output=output,
        write_options=WriteOptions(
            *format_for(output, text_of(keywords, "format")),
            count_of(keywords, "first_id"),
            bool(keywords.get("both_directions")),
            bool(keywords.get("plain_encoding")),
            bool(keywords.get("names")),
        ),
        format_is_given=text_of(keywords, "format") is not None,
        manifest=not keywords.get("no_manifest"),
        vertices=text_of(keywords, "vertices"),
        threads=count_of(keywords, "threads"),
        # Only the command has the keyword `json`, and it always prints a dry run.
        prints=bool(keywords.get("json")) or (dry_run and "json" in keywords),
        dry_run=dry_run,
        seeds=_seeds(keywords, output, progress),
        shards=shards.indices if shards else None,
        shard_count=shards.total if shards else 1,
        scheduler=text_of(keywords, "scheduler"),
    )
    _refuse_clashing_outputs(request, bool(keywords.get("json")))
    return request


def _seeds(keywords: Mapping[str, object], output: str, progress: Progress) -> tuple[int, ...]:
    seeds, has_place = keywords.get("seeds"), PLACE_OF_SEED.search(output)
    if not isinstance(seeds, tuple):
        if has_place:
            progress.warn(
                f"{output} is taken as it stands. Only {option('seeds')} fills in {{seed}}"
            )
        return ()
    if "seed" in keywords:
        raise InputError(
            f"{option('seed')} makes one graph and {option('seeds')} many. Give one of them"
        )
    if not (has_place or keywords.get("format") == "null" or keywords.get("dry_run")):
        raise InputError(
            f"{option('seeds')} needs {{seed}} in the output's name, as in "
            f"{either('-o ', '')}twin-{{seed}}.txt or {{seed:03}}.txt"
        )
    return seeds


def _shards(keywords: Mapping[str, object]) -> Shards | None:
    some, total = keywords.get("shard"), count_of(keywords, "shards")
    if some is not None and total is not None:
        advice = f"Drop {option('shards')}"
        if keywords.get("scheduler") is not None:
            advice += f" and {option('scheduler')}, or drop {option('shard')}"
        raise InputError(
            f"{option('shard')} writes some shards and {option('shards')} runs them all. {advice}"
        )
    if (total is None) != (keywords.get("scheduler") is None):
        one = either("--shard I/N", "`shard=(i, n)`")
        advice = (
            f"Drop {option('scheduler')}"
            if some
            else f"Give both, or for one shard give {one} in its place"
        )
        raise InputError(f"{option('shards')} and {option('scheduler')} go together. {advice}")
    assert isinstance(some, Shards | None)
    return some if total is None else Shards(range(total), total)


def _refuse_clashing_outputs(request: Request, prints_json: bool) -> None:
    printed = {
        "the graph": request.output in _STANDARD_OUTPUT and not request.dry_run,
        option("json"): prints_json,
        option("vertices"): request.vertices in _STANDARD_OUTPUT,
    }
    if len(clash := [name for name, is_printed in printed.items() if is_printed]) > 1:
        raise InputError(f"{' and '.join(clash)} cannot share standard output. {GIVE_A_FILE}")
    extension, compression = split_extensions(request.vertices or "")
    if extension not in ("", ".csv", ".tsv", ".txt") and (extension != ".parquet" or compression):
        raise InputError(
            f"{option('vertices')} writes .csv, .tsv or .parquet, not {request.vertices}"
        )
