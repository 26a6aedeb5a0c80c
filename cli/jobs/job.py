"""A job says which graph; a request says where it goes and how. Both are small and immutable."""

from __future__ import annotations

import codecs
import dataclasses
import math
import os
import re
import typing
from dataclasses import dataclass, field
from typing import Any, TypeVar

from edgerain.core import MAX_VERTICES
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs import Encoding
from edgerain.formats.text.typed_numbers import parse_amount

MODELS = ("nr", "chung-lu", "grg")
RANGES: dict[str, tuple[int, float]] = {
    "seed": (0, 2**64 - 1),
    "n": (1, MAX_VERTICES),
    "p": (0, 1),
    "mean_degree": (0, 1e280),
    "edges": (0, 1e280),
    "until": (0, 1),
    "mixing": (0, 1),
    "dimension": (1, 3),
    "decay": (0, 1000),
    "duration": (0, 1e30),
    "ticks": (1, 10**15),
}
_TYPED_OUT = re.compile(r"(list|powerlaw|constant|exponential|lognormal|uniform):")
_NUMBERS = re.compile(r"[-+\d\s.,:^e_]*|\d+[kKMG]")
_READER = re.compile(r"((?:degrees|histogram):)?(.*)", re.S)

Value = TypeVar("Value")


@dataclass(frozen=True)
class Job:
    """Everything that decides the edges. Fields are named after their options."""

    command: str = "generate"
    weights: str | None = None
    n: int | None = None
    p: float | None = None
    model: str = "nr"
    seed: int = 0
    multi: bool = False
    directed: bool = False
    in_weights: str | None = None
    bipartite: str | None = None
    mean_degree: float | None = None
    edges: float | None = None
    fit: bool = False
    shuffle: bool = False
    times: bool = False
    until: float | None = None
    communities: str | None = None
    mixing: float | None = None
    affinity: str | None = None
    dimension: int | None = None
    decay: float | None = None
    duration: float | None = None
    lifetime: str | None = None
    ticks: int | None = None
    sizes: str | None = None
    column: str | None = None
    second_column: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if problem := self._bad_value() or self._bad_combination() or self._bad_extension():
            raise InputError(problem)

    @property
    def specs(self) -> dict[str, str]:
        """Each field that holds WEIGHTS, and its value."""
        given = {name: getattr(self, name) for name in ("weights", "in_weights", "bipartite")}
        return {name: spec for name, spec in given.items() if spec is not None}

    @property
    def files(self) -> dict[str, str]:
        """Each field that names an input file, and its path."""
        named = {name: spec for name, spec in self.specs.items() if not _TYPED_OUT.match(spec)}
        for name in ("sizes", "communities"):
            value = getattr(self, name) or ""
            if not _NUMBERS.fullmatch(value) and not _TYPED_OUT.match(value):
                named[name] = value
        if self.affinity is not None:
            named["affinity"] = self.affinity
        return {name: os.path.expanduser(_reader_and_path(v)[1]) for name, v in named.items()}

    def with_files(self, paths: dict[str, str]) -> Job:
        """The same job with some of its files elsewhere."""
        moved: dict[str, Any] = {
            name: _reader_and_path(getattr(self, name))[0] + _reader_and_path(path)[1]
            for name, path in paths.items()
        }
        return dataclasses.replace(self, **moved)

    @property
    def kernel(self) -> str | None:
        """The option that asks for communities or geometry."""
        if self.communities is not None:
            return "--communities"
        return None if self.dimension is None else "--dimension"

    def _bad_value(self) -> str | None:
        for name, value in vars(self).items():
            least, most = RANGES.get(name, (0, 0))
            if type(value) in (int, float) and not least <= value <= most:
                return f"{name} must be from {least} to {most}, not {value}"
        if self.decay is not None and self.decay <= 1:
            return f"--decay must be above 1, not {self.decay:g}, or no degree would be finite"
        parse_lifetime(self.lifetime)
        if self.command not in ("generate", "gnp", "events", "hypergraph"):
            return f"'{self.command}' is not a command that makes a graph"
        if None in ((self.n, self.p) if self.command == "gnp" else (self.weights,)):
            return f"{self.command} lacks its arguments"
        if self.model not in MODELS:
            return f"--model {self.model} is not a model. Choose from {', '.join(MODELS)}"
        if self.decimal not in (None, "point", "comma"):
            return f"--decimal must be point or comma, not '{self.decimal}'"
        if self.delimiter is not None and self.delimiter not in tuple(" \t,;|:/&~^"):
            return f"--delimiter must be space, tab or one of , ; | : not '{self.delimiter}'"
        if self.encoding is not None and not _is_text_encoding(self.encoding):
            return f"--encoding {self.encoding} is unknown. Try utf-8, cp1252 or cp1251"
        return None

    def _bad_combination(self) -> str | None:
        if self.mean_degree is not None and self.edges is not None:
            return "--mean-degree and --edges both set the scale. Give one of them"
        if self.bipartite is not None and self.directed:
            return "--bipartite cannot be combined with --directed or --in-weights. Drop one"
        if self.multi and self.model != "nr":
            return f"--multi is for the nr model; {self.model} has no repeats. Drop one"
        if self.multi and self.fit:
            return "--fit is for simple graphs; with --multi the degrees are already exact"
        if self.multi and self.p == 1:
            return "--multi needs P below 1: at 1 every pair has infinitely many arrivals"
        if self.second_column is not None and len(self.specs) < 2:
            return "--second-column is for the file of --in-weights or --bipartite. Give one"
        return None

    def _bad_extension(self) -> str | None:
        growth = "--times" if self.times else None if self.until is None else "--until"
        model = f"--model {self.model}" if self.model != "nr" else None
        if growth and (model or self.p == 1):
            return (
                f"{growth} is for nr, and for gnp with P below 1; {model or 'P = 1'} has no times"
            )
        if self.until is not None and self.edges is not None and (self.fit or not self.until):
            return f"--edges cannot be met with {'--fit and --until' if self.fit else '--until 0'}"
        if (self.communities is None) != (self.mixing is None and self.affinity is None):
            return "--communities goes with --mixing M or --affinity FILE. Give both or neither"
        if self.mixing is not None and self.affinity is not None:
            return "--mixing and --affinity both set how communities link. Give one of them"
        if self.decay is not None and self.dimension is None:
            return "--decay is for geometry. Give --dimension too"
        clashes = {
            "--dimension": self.communities is not None and self.dimension is not None,
            "--multi": self.multi and self.dimension is not None,
            "--in-weights": self.in_weights is not None,
            "--directed": self.directed,
            "--bipartite": self.bipartite is not None,
            "--fit": self.fit,
        }
        clash = next((name for name, given in clashes.items() if given), model or growth)
        if self.kernel and clash:
            return f"{self.kernel} is not offered with {clash}. Drop one"
        return None


@dataclass(frozen=True)
class Request:
    output: str = "-"
    encoding: Encoding = field(default_factory=Encoding)
    manifest: bool = True
    vertices: str | None = None
    threads: int | None = None
    json: bool = False
    dry_run: bool = False
    shards: range | None = None  # those to write, out of `shard_count`
    shard_count: int = 1
    scheduler: str | None = None
    replays: dict[str, Any] | None = None  # the manifest that the graph must match

    @property
    def in_parts(self) -> bool:
        """Shards for a pipe, or for nowhere, are written as a whole graph is."""
        from edgerain.formats.storage.output import is_stream

        return bool(self.shards) and self.encoding.format != "null" and not is_stream(self.output)


def parse_lifetime(text: str | None) -> tuple[float, float]:
    """The fixed part of a lifetime, and the mean of its exponential part."""
    kind, _, amount = (text if text is not None else "fixed:0").partition(":")
    if kind not in ("fixed", "exponential") or not amount:
        raise InputError(f"--lifetime must look like fixed:0.1 or exponential:0.1, not '{text}'")
    length = parse_amount(amount, "--lifetime", RANGES["duration"][1])
    return (length, 0.0) if kind == "fixed" else (0.0, length)


def _reader_and_path(spec: str) -> tuple[str, str]:
    match = _READER.fullmatch(spec)
    assert match
    return match[1] or "", match[2]


def to_json(value: Any) -> dict[str, Any]:
    """The fields that are not at their defaults, so that a later option changes no record."""
    defaults = {each.name: each.default for each in dataclasses.fields(value)}
    return {name: own for name, own in vars(value).items() if own != defaults[name]}


def from_json(kind: type[Value], record: Any) -> Value:
    """A `Job` or an `Encoding`, from data that need not be trusted."""
    hints = typing.get_type_hints(kind)
    if not isinstance(record, dict):
        raise InputError(f"its {kind.__name__.lower()} is missing")
    for name, value in record.items():
        allowed = typing.get_args(hints.get(name)) or (hints.get(name),)
        fits = type(value) in allowed or (type(value) is int and float in allowed)
        if not fits or (isinstance(value, float) and not math.isfinite(value)):
            raise InputError(f"its '{name}' is unknown or has the wrong type: {value!r:.40}")
    return kind(**record)


def from_manifest(kind: type[Value], manifest: dict[str, Any]) -> Value:
    """A `Shape` or an `Encoding`, whose fields are keys of the manifest itself."""
    return from_json(kind, {name: manifest.get(name) for name in typing.get_type_hints(kind)})


def _is_text_encoding(name: str) -> bool:
    try:
        codecs.lookup(name)
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True
