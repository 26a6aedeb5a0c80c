"""From the words on the command line to a job and a request."""

import os
import re
import secrets

from edgerain.cli.jobs.job import KEYS, is_set
from edgerain.cli.jobs.records import Record
from edgerain.cli.jobs.request import MAX_FIRST_ID, PLACE_OF_SEED, Request
from edgerain.cli.terminal.flags import flag
from edgerain.cli.terminal.report import Reporter
from edgerain.core import MAX_SHARDS
from edgerain.core.models.registry import FIELDS
from edgerain.core.values.errors import InputError
from edgerain.core.values.typed_numbers import parse_amount, parse_count
from edgerain.formats.graphs.registry import WriteOptions, format_for
from edgerain.formats.text.compression import split_extensions

MAX_SEEDS = 10**6
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")
_DELIMITER_NAMES = {"space": " ", "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


class Given(dict[str, object]):
    """A command's arguments, by name. Those that it does not take read as unset."""

    def text(self, name: str) -> str | None:
        return None if self.get(name) is None else str(self[name])

    def count(self, name: str, least: int, most: int) -> int | None:
        typed = self.text(name)
        return None if typed is None else parse_count(typed, flag(name), least, most)


def parse_settings(given: Given) -> Record:
    """The options that belong to a job, with numbers for those that are typed as text."""
    return {key: _parse_setting(key, given[key]) for key in KEYS if is_set(key, given.get(key))}


def _parse_setting(name: str, typed: object) -> object:
    if (name, typed) == ("seed", "random"):
        return secrets.randbits(48)  # any reader of JSON holds this exactly
    if name in FIELDS and (limits := FIELDS[name].metadata.get("range")):
        what = "--seed (or 'random')" if name == "seed" else flag(name)
        if FIELDS[name].type in (int, int | None):
            return parse_count(str(typed), what, *limits)
        return parse_amount(str(typed), what, limits[1])
    return _DELIMITER_NAMES.get(str(typed), typed) if name == "delimiter" else typed


def parse_request(given: Given, reporter: Reporter) -> Request:
    output, vertices = output_path(str(given["output"])), given.text("vertices")
    if given["format"] == "null":
        if output != "-":
            reporter.warn(f"--format null writes nothing, so {output} is left as it is")
        output = os.devnull
    write_options = WriteOptions(
        *format_for(output, given.text("format")),
        given.count("first_id", 0, MAX_FIRST_ID),
        bool(given.get("both_directions")),
        bool(given["plain_encoding"]),
        bool(given.get("names")),
    )
    shards, shard_count = _parse_shards(given.text("shard"), given.count("shards", 1, MAX_SHARDS))
    request = Request(
        output=output,
        write_options=write_options,
        manifest=not given["no_manifest"],
        vertices=None if vertices is None else output_path(vertices),
        threads=given.count("threads", 1, 4096),
        json=bool(given["json"]),
        dry_run=bool(given["dry_run"]),
        seeds=_parse_seeds(given, output, reporter),
        shards=shards,
        shard_count=shard_count,
        scheduler=given.text("scheduler"),
    )
    if (given["shards"] is None) != (request.scheduler is None):
        raise InputError("--shards and --scheduler go together. For one shard, give --shard I/N")
    _refuse_clashing_outputs(request)
    return request


def output_path(typed: str) -> str:
    if not typed:
        raise InputError("the name of an output is empty. Give a file, or - for standard output")
    return os.path.expanduser(typed)


def _parse_seeds(given: Given, output: str, reporter: Reporter) -> tuple[int, ...]:
    if (typed := given.text("seeds")) is None:
        if PLACE_OF_SEED.search(output):
            reporter.warn(f"{output} is taken as it stands. Only --seeds fills in {{seed}}")
        return ()
    if given["seed"] is not None:
        raise InputError("--seed makes one graph and --seeds many. Give one of them")
    if not (given["format"] == "null" or given["dry_run"] or PLACE_OF_SEED.search(output)):
        raise InputError(
            "--seeds needs {seed} in the output's name, as in -o twin-{seed}.txt or {seed:03}.txt"
        )
    seeds: dict[int, None] = {}
    for item in typed.split(","):
        if not (match := re.fullmatch(r"([^-]+)(?:-([^-]+))?", item)):
            raise InputError(f"--seeds must look like 0-999 or 1,5,10-20, not '{typed}'")
        first = parse_count(match[1], "a seed of --seeds", 0, 2**64 - 1)
        last = parse_count(match[2] or match[1], f"in --seeds {item}, the last", first, 2**64 - 1)
        if len(seeds) + last - first >= MAX_SEEDS:
            raise InputError(f"--seeds takes {MAX_SEEDS:,} seeds at most. Share them among runs")
        seeds |= dict.fromkeys(range(first, last + 1))
    return tuple(seeds)


def _parse_shards(shard: str | None, all_shards: int | None) -> tuple[range | None, int]:
    if shard is None:
        return (None, 1) if all_shards is None else (range(all_shards), all_shards)
    if all_shards is not None:
        raise InputError("--shard writes some shards and --shards runs them all. Give one of them")
    match = re.fullmatch(r"([^/-]+)(?:-([^/-]+))?/([^/]+)", shard)
    if not match:
        raise InputError(f"--shard must look like 3/64 or 2-5/64, not '{shard}'")
    count = parse_count(match[3], "the N of --shard", 1, MAX_SHARDS)
    first = parse_count(match[1], f"in --shard {shard}, the shard", 0, count - 1)
    last = parse_count(match[2] or match[1], f"in --shard {shard}, the last", first, count - 1)
    return range(first, last + 1), count


def _refuse_clashing_outputs(request: Request) -> None:
    printed = {
        "the graph": request.output in _STANDARD_OUTPUT and not request.dry_run,
        "--json": request.json,
        "--vertices": request.vertices in _STANDARD_OUTPUT,
    }
    if len(clash := [name for name, goes in printed.items() if goes]) > 1:
        raise InputError(f"{' and '.join(clash)} cannot share standard output. Give -o FILE")
    extension, compression = split_extensions(request.vertices or "")
    if extension not in ("", ".csv", ".tsv", ".txt") and (extension != ".parquet" or compression):
        raise InputError(f"--vertices writes .csv, .tsv or .parquet, not {request.vertices}")
