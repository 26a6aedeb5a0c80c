"""From the words on the command line to a job and a request."""

import dataclasses
import os
import re
import secrets
from typing import Any

from edgerain.cli.jobs.job import RANGES, Job, Request
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs import Encoding, format_for, split_extensions
from edgerain.formats.text.typed_numbers import parse_amount, parse_count

MAX_SHARDS = 10**6
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")
_DELIMITER_NAMES = {"space": " ", "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


def _parse_seed(text: str) -> int:
    if text == "random":
        return secrets.randbits(48)  # any reader of JSON holds this exactly
    return parse_count(text, "--seed (or 'random')", 0, 2**64 - 1)


def _parse_field(name: str, typed: Any) -> Any:
    if name == "seed":
        return _parse_seed(typed)
    if name in RANGES:
        what = name.upper() if len(name) == 1 else "--" + name.replace("_", "-")
        least, most = RANGES[name]
        return (
            parse_count(typed, what, least, int(most)) if least else parse_amount(typed, what, most)
        )
    return _DELIMITER_NAMES.get(typed, typed) if name == "delimiter" else typed


def parse_job(command: str, given: dict[str, Any]) -> Job:
    names = (each.name for each in dataclasses.fields(Job))
    values = {
        name: _parse_field(name, given[name]) for name in names if given.get(name) is not None
    }
    values["directed"] = values.get("directed", False) or "in_weights" in values
    return Job(command, **values)


def parse_request(given: dict[str, Any]) -> Request:
    def count(name: str, least: int, most: int) -> int | None:
        option = "--" + name.replace("_", "-")
        return None if given.get(name) is None else parse_count(given[name], option, least, most)

    output = output_path(given["output"])
    encoding = Encoding(
        *format_for(output, given["format"]),
        count("first_id", 0, 10**15),
        given.get("both_directions", False),
        given["plain_encoding"],
    )
    shards, shard_count = _parse_shards(given["shard"], count("shards", 1, MAX_SHARDS))
    request = Request(
        output=output,
        encoding=encoding,
        manifest=not given["no_manifest"],
        vertices=None if given["vertices"] is None else output_path(given["vertices"]),
        threads=count("threads", 1, 4096),
        json=given["json"],
        dry_run=given["dry_run"],
        shards=shards,
        shard_count=shard_count,
        scheduler=given["scheduler"],
    )
    if (given["shards"] is None) != (request.scheduler is None):
        raise InputError("--shards and --scheduler go together. For one shard, give --shard I/N")
    _refuse_clashing_outputs(request)
    return request


def output_path(typed: str) -> str:
    if not typed:
        raise InputError("the name of an output is empty. Give a file, or - for standard output")
    return os.path.expanduser(typed)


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
    graph_is_printed = request.encoding.format != "null" and not request.dry_run
    printed = {
        "the graph": graph_is_printed and request.output in _STANDARD_OUTPUT,
        "--json": request.json,
        "--vertices": request.vertices in _STANDARD_OUTPUT,
    }
    if len(clash := [name for name, goes in printed.items() if goes]) > 1:
        raise InputError(f"{' and '.join(clash)} cannot share standard output. Give -o FILE")
    extension, compression = split_extensions(request.vertices or "")
    if extension not in ("", ".csv", ".tsv", ".txt") and (extension != ".parquet" or compression):
        raise InputError(f"--vertices writes .csv, .tsv or .parquet, not {request.vertices}")
