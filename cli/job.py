"""A job says which graph; a request says where it goes and how. Both are small and immutable."""

from __future__ import annotations

import codecs
import dataclasses
import math
import typing
from dataclasses import dataclass, field
from typing import Any, TypeVar

from edgerain.core import MAX_VERTICES
from edgerain.core.errors import InputError
from edgerain.formats.writers import Encoding

MODELS = ("nr", "chung-lu", "grg")
_RANGES = {"seed": (0, 2**64 - 1), "n": (1, MAX_VERTICES), "p": (0, 1)}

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
    column: str | None = None
    second_column: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if problem := self._bad_value() or self._bad_combination():
            raise InputError(problem)

    @property
    def specs(self) -> dict[str, str]:
        """Each field that holds WEIGHTS, and its value."""
        given = {name: getattr(self, name) for name in ("weights", "in_weights", "bipartite")}
        return {name: spec for name, spec in given.items() if spec is not None}

    def _bad_value(self) -> str | None:
        for name, value in vars(self).items():
            least, most = _RANGES.get(name, (0, 1e300))
            if type(value) in (int, float) and not least <= value <= most:
                return f"{name} must be from {least} to {most}, not {value}"
        if self.command not in ("generate", "gnp"):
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


def _is_text_encoding(name: str) -> bool:
    try:
        codecs.lookup(name)
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True
