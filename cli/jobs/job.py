"""A job: a model's parameters, where its inputs come from, and where its graph goes."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from edgerain.cli.jobs.records import Record, from_record, wrong_field
from edgerain.cli.jobs.request import Request
from edgerain.core.models.parameters import TWO_SIDES, Parameters
from edgerain.core.models.registry import FIELDS, INPUTS, choose_model
from edgerain.core.models.specs import parse_edge_weights, parse_lifetime
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.registry import READABLE
from edgerain.formats.text.read_options import ReadOptions

if TYPE_CHECKING:
    from edgerain.formats.storage.manifest import Manifest

# fmt: off
READING_KEYS = (
    "column", "second_column", "delimiter", "decimal", "header", "encoding", "input_format",
    "two_mode", "sheet", "label_column", "name_column",
)
# fmt: on
# Parquet files hold the record, so its order is part of their bytes. Other keys follow these.
_ORDER = (
    "command weights n p m model seed multi directed in_weights bipartite mean_degree edges fit "
    "shuffle times until communities mixing affinity dimension decay duration lifetime ticks sizes"
)
KEYS = tuple(dict.fromkeys([*_ORDER.split(), *READING_KEYS, *INPUTS, *FIELDS]))

_TYPED_OUT = re.compile(r"(list|powerlaw|constant|exponential|lognormal|uniform):")
_NUMBERS = re.compile(r"[-+\d\s.,:^e_]*|\d+[kKMG]")
_READER = re.compile(r"(degrees|histogram):|")


@dataclass(frozen=True)
class Job:
    parameters: Parameters
    sources: Mapping[str, str]  # each input as it was typed: a file, or a spec
    read_options: ReadOptions
    request: Request
    record: Record  # the first three as the manifest has them, by their options' names
    implied: Record  # settings that a manifest sets by what it lacks
    stop: tuple[float, int] | None = None  # of an exact number of edges, once it has been found

    @staticmethod
    def of(
        settings: Record, request: Request | None = None, implied: Record | None = None
    ) -> "Job":
        """From options or from a manifest's `job`, which need not be trusted."""
        record = _as_record(settings)
        whole = {**record, **(implied or {})}
        given = {key: value for key, value in record.items() if key in FIELDS}
        sources = {key: str(value) for key, value in record.items() if key in INPUTS}
        if "lifetime" in given:
            given["lifetime"] = parse_lifetime(str(given["lifetime"]), "--lifetime")
        if "edge_weights" in given:
            given["edge_weights"] = parse_edge_weights(str(given["edge_weights"]), "--edge-weights")
        if True:
            parameters = from_record(
                choose_model(str(record["command"]), [*given, *sources]),
                {**{key: whole[key] for key in whole if key in FIELDS}, **given},
            )
        read_options = from_record(
            ReadOptions, {key: whole[key] for key in (*READING_KEYS, "literal") if key in whole}
        )
        if read_options.input_format not in (None, *READABLE):
            raise InputError(
                f"--input-format {read_options.input_format} is not a format. "
                f"Choose from {', '.join(READABLE)}"
            )
        job = Job(parameters, sources, read_options, request or Request(), record, implied or {})
        if "bipartite" in sources and parameters.shape.directed:
            raise InputError(
                "--bipartite cannot be combined with --directed or --in-weights. Drop one"
            )
        if read_options.second_column is not None and len(job.sides) < 2:
            raise InputError(
                "--second-column is for the file of --in-weights or --bipartite. Give one"
            )
        return job

    @staticmethod
    def recorded_in(manifest: "Manifest") -> "Job":
        implied = {}
        if "dimension" in manifest["job"] and "fine_scale" not in manifest:
            implied["fine_scale"] = False
        if manifest["inputs"] and "reading_version" not in manifest:
            implied["literal"] = True
        return replace(Job.of(manifest["job"], implied=implied), stop=_stop_in(manifest))

    @property
    def sides(self) -> dict[str, str]:
        """The sources that are WEIGHTS."""
        return {name: spec for name, spec in self.sources.items() if name in TWO_SIDES}

    @property
    def files(self) -> dict[str, str]:
        """The path of each source that is a file."""
        return {
            name: os.path.expanduser(spec.removeprefix(_reader(spec)))
            for name, spec in self.sources.items()
            if names_a_file(name, spec)
        }

    def changed(self, settings: Record) -> "Job":
        job = Job.of({**self.record, **settings}, self.request, self.implied)
        return replace(job, stop=self.stop)

    def with_seed(self, seed: int, request: Request) -> "Job":
        record = _as_record({**self.record, "seed": seed})
        parameters = replace(self.parameters, seed=seed)
        return replace(self, parameters=parameters, record=record, request=request)

    def with_files(self, paths: Mapping[str, str]) -> "Job":
        """The same job with some of its files elsewhere."""
        moved = {
            name: _reader(self.sources[name]) + path.removeprefix(_reader(path))
            for name, path in paths.items()
        }
        return self.changed(moved)


def names_a_file(option: str, spec: str) -> bool:
    is_number = option not in TWO_SIDES and _NUMBERS.fullmatch(spec)
    return option == "affinity" or not (is_number or _TYPED_OUT.match(spec))


def is_set(key: str, value: object) -> bool:
    """Only --header has a flag for each answer."""
    return value is not None and (value is not False or key == "header")


def _as_record(settings: Record) -> Record:
    """Defaults are left out, so that a later option changes no record."""
    for key, value in settings.items():
        if key not in KEYS or (key in INPUTS and not isinstance(value, str | None)):
            raise wrong_field(key, value)
    arcs = {"directed": True} if settings.get("in_weights") is not None else {}
    whole = {**settings, **arcs, "command": settings.get("command") or "generate"}
    given = ((key, whole[key]) for key in KEYS if is_set(key, whole.get(key)))
    return dict(pair for pair in given if pair not in (("seed", 0), ("model", "nr")))


def _stop_in(manifest: "Manifest") -> tuple[float, int] | None:
    match manifest.get("stop"):
        case None:
            return None
        case {"time": float(time), "tie": str(tie)} if re.fullmatch("[0-7][0-9a-f]{15}", tie):
            return time, int(tie, 16)
    raise wrong_field("stop", manifest["stop"])


def _reader(spec: str) -> str:
    match = _READER.match(spec)
    return match[0] if match else ""
