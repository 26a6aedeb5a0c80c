"""`check`: choosing the law, reading the graph once, and putting its census to each test."""

from __future__ import annotations

import contextlib
import importlib.util
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edgerain.cli.jobs.job import READING_KEYS, Job, is_set, names_a_file
from edgerain.cli.jobs.loading import load_model
from edgerain.cli.jobs.records import Record, from_record
from edgerain.cli.running.paths import GRAPH, Use, printing, read_options, refuse_clashes, writing
from edgerain.cli.running.read_back import GraphFiles, ReadBack, described_by, read_back, reserve
from edgerain.cli.running.replay import job_of
from edgerain.cli.terminal.flags import flag, with_flags
from edgerain.cli.terminal.report import Reporter, say
from edgerain.cli.terminal.summary import print_data
from edgerain.cli.terminal.verdict import Verdict
from edgerain.core import STREAM_VERSION
from edgerain.core.checking.findings import Finding, degree_statistics
from edgerain.core.checking.form import form_findings, manifest_finding
from edgerain.core.checking.law import LawTests
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.errors import InputError, PipeClosed
from edgerain.core.values.mentions import for_shell
from edgerain.core.values.shape import Shape
from edgerain.core.values.wording import quantity
from edgerain.formats.storage.manifest import Manifest, find_manifest, tally_of
from edgerain.formats.storage.output import Output
from edgerain.formats.storage.publishing import publish
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.read_options import ReadOptions

# Those that say which law the weights are to follow, and how to read them.
_LAW_KEYS = (
    "model",
    "fit",
    "in_weights",
    "bipartite",
    "mean_degree",
    "edges",
    "copies",
    "exact",
    "edge_weights",
    "until",
    *READING_KEYS,
)
_GRAPH_KEYS = set(READING_KEYS) - {"second_column", "decimal"}


class Inquiry(NamedTuple):
    """What the user has said."""

    path: str
    weights: list[str]
    settings: Record  # as for a job, less its weights
    format: str | None
    first_id: int | None
    both_directions: bool
    picture: str | None
    json: bool
    strict: bool


class _Law(NamedTuple):
    job: Job
    model: Model[Parameters]
    classes: LawTests
    names: ArrowArray | None = None
    is_other_file: bool = False  # than the one that the manifest's weights came from


def run_check(asked: Inquiry, reporter: Reporter) -> int:
    _refuse_bad_options(asked)
    with Output(asked.picture) if asked.picture else contextlib.nullcontext() as output:
        manifest = None if asked.path == "-" else find_manifest(asked.path)
        law = _choose_law(asked, manifest, reporter)
        model, classes, names = (None, None, None) if isinstance(law, str) else law[1:4]
        refuse_clashes(_uses(asked, manifest, law))
        files = _describe_file(asked, manifest, model)
        files = files._replace(
            read_options=_graphs_reading(asked), names=names, has_law=bool(model)
        )
        files = files._replace(keeps_ids=isinstance(law, _Law) and law.is_other_file)
        is_plain = not (manifest or asked.first_id or files.shape.time_columns)
        is_one_set = names is not None and files.shape.first_side is None
        files = files._replace(gave_the_weights=is_plain and is_one_set and _is_own(asked))
        read = read_back(files, classes, reporter)
        verdict = _judge("standard input" if asked.path == "-" else asked.path, read, manifest, law)
        said = [replace(each, detail=for_shell(each.detail)) for each in verdict.findings]
        verdict = replace(verdict, findings=said, strict=asked.strict)
        if output and not isinstance(read, str):
            from edgerain.cli.terminal.plot import draw_figure

            fitting = (
                model if model and model.shape.vertices == read.counted.shape.vertices else None
            )
            picture = draw_figure(output.path, verdict.graph, read.counted, fitting, read.kept)
            with contextlib.suppress(PipeClosed):
                output.write(picture)
            publish(output)
    if asked.json:
        print_data(verdict.as_json().encode() + b"\n")
    elif not reporter.quiet:
        print_data(verdict.as_text().encode(errors="replace") + b"\n")
    elif not verdict.ok:
        say(verdict.as_text(brief=True))
    return 0 if verdict.ok else 1


def _refuse_bad_options(asked: Inquiry) -> None:
    path = asked.path
    if path != "-" and not os.path.exists(path):
        raise InputError(f"cannot read {path}: No such file or directory")
    if path.endswith(".json") and os.path.exists(path[:-5]) and find_manifest(path[:-5]):
        raise InputError(f"{path} is a manifest. Give its graph, {path[:-5]}")
    for name in (*_LAW_KEYS, "times"):
        if name in asked.settings and not asked.weights and name not in _GRAPH_KEYS:
            raise InputError(f"{flag(name)} needs --weights to judge by. Give both")
    if picture := asked.picture:
        if not picture.lower().endswith((".png", ".svg")):
            raise InputError(f"--plot writes .png or .svg, not {picture}")
        if importlib.util.find_spec("matplotlib") is None:
            raise InputError(
                "--plot needs Matplotlib, which is the extra edgerain[plot]. "
                "Install it with: pip install matplotlib"
            )


def _uses(asked: Inquiry, manifest: Manifest | None, law: _Law | str) -> Iterator[Use]:
    yield from read_options(asked.path, GRAPH)
    recorded = [each["path"] for each in manifest["inputs"]] if manifest else []
    for path in recorded if isinstance(law, str) else law.job.files.values():
        yield from read_options(path)
    yield printing()
    if asked.picture:
        yield from writing(asked.picture, "the picture")


def _choose_law(asked: Inquiry, manifest: Manifest | None, reporter: Reporter) -> _Law | str:
    """The law to judge by, or else why there is none."""
    if manifest is not None and "shard" in manifest:
        return "this is one shard; merge them to test the law"
    if asked.weights:
        job = _job_with_weights(asked, manifest)
        model, provenance = load_model(job, with_names=manifest is None)
        for warning in provenance.reading_warnings:
            reporter.warn(warning)
        known = {each["sha256"] for each in manifest["inputs"]} if manifest else set()
        is_other = any(
            e["option"] == "weights" and e["sha256"] not in known for e in provenance.files
        )
        law = _law_of(asked.path, job, model)
        return law._replace(names=provenance.names, is_other_file=is_other)
    if manifest is None:
        return "there is no manifest beside it; give --weights to judge by"
    if manifest["stream_version"] != STREAM_VERSION:
        return "another stream_version may deal other weights; give --weights and --model"
    try:
        model, provenance = load_model(job := job_of(manifest, asked.path, []))
    except InputError as error:
        return error.message
    for was, now in zip(manifest["inputs"], provenance.files, strict=True):
        if was["sha256"] != now["sha256"]:
            return f"{now['path']} has changed. Give the original with --weights"
    return _law_of(asked.path, job, model)


def _law_of(path: str, job: Job, model: Model[Parameters]) -> _Law:
    reserve(path, model.shape.vertices)
    return _Law(job, model, model.law_tests())


def _job_with_weights(asked: Inquiry, manifest: Manifest | None) -> Job:
    """The manifest's job, if it has weights, but for what the options say."""
    weights, settings = asked.weights, asked.settings
    if not _weights_are_read(asked):
        settings = {name: value for name, value in settings.items() if name not in _GRAPH_KEYS}
    if len(weights) > max(len(manifest["inputs"]) if manifest else 0, 1):
        raise InputError("give --weights once, and a second side with --in-weights or --bipartite")
    if manifest is None or manifest["job"].get("command") in ("gnp", "gnm"):
        known = {key: True for key in ("multi", "directed") if (manifest or {}).get(key) is True}
        return Job.of({**settings, **known, "weights": weights[0]})
    changes = {name: value for name, value in settings.items() if name in _LAW_KEYS}
    if manifest["inputs"] and names_a_file("weights", weights[0]):
        if weights[0].startswith(("degrees:", "histogram:")):  # else it is read as the job's was
            changes["weights"] = weights[0]
        return job_of(manifest, asked.path, weights).changed(changes)
    return Job.recorded_in(manifest).changed({"weights": weights[0], **changes})


def _weights_are_read(asked: Inquiry) -> bool:
    sides = [*asked.weights, *(asked.settings.get(key) for key in ("in_weights", "bipartite"))]
    return any(names_a_file("weights", str(spec)) for spec in sides if spec)


def _is_own(asked: Inquiry) -> bool:
    return asked.weights == [f"degrees:{asked.path}"]


def _graphs_reading(asked: Inquiry) -> ReadOptions:
    """The reading options are for the weights' file, if there is one other than the graph."""
    is_own = _is_own(asked) or not _weights_are_read(asked)
    given = {key: value for key, value in asked.settings.items() if key in _GRAPH_KEYS and is_own}
    said = {"input_format": asked.format} if asked.format else {}
    return from_record(ReadOptions, {**given, **said, "directed": "directed" in asked.settings})


def _describe_file(
    asked: Inquiry, manifest: Manifest | None, model: Model[Parameters] | None
) -> GraphFiles:
    path, directed, multi = asked.path, "directed" in asked.settings, "multi" in asked.settings
    if manifest is None:
        shape = model.shape if model else Shape(directed=directed, multi=multi)
        return GraphFiles(path, None, shape, asked.first_id or 0, asked.both_directions, None)
    said = {**asked._asdict(), "multi": multi, "directed": directed}
    for name in ("multi", "directed", "both_directions", "first_id", "format"):
        if is_set(name, said[name]) and said[name] != manifest.get(name):
            raise InputError(f"{flag(name)} goes against the manifest. Drop it")
    if "times" in asked.settings and not manifest.get("time_columns"):
        raise InputError("--times goes against the manifest. Drop it")
    return described_by(path, manifest, asked.weights)


def _judge(name: str, read: ReadBack | str, manifest: Manifest | None, law: _Law | str) -> Verdict:
    if isinstance(read, str):
        return Verdict(name, [Finding("form", False, read)])
    counted = read.counted
    form = form_findings(counted, read.claimed_edges)
    findings = [replace(each, detail=with_flags(each.detail)) for each in form]
    if manifest:
        findings.append(manifest_finding(counted, tally_of(manifest), read.claimed_vertices))
    statistics = degree_statistics(np.sum(counted.degrees(), axis=0), counted.tally.edges)
    if isinstance(law, str):
        return Verdict(name, [*findings, Finding("law", None, law)], statistics)
    if (found := _outline(counted.shape)) != (wanted := _outline(law.model.shape)):
        unlike = Finding("law", False, f"the file is {found}, and the weights give {wanted}")
        return Verdict(name, [*findings, unlike], statistics)
    more, figures = law.classes.results(counted)
    return Verdict(name, findings + more, statistics, law.job.record, figures)


def _outline(shape: Shape) -> str:
    kind = "directed" if shape.directed else "bipartite" if shape.first_side else "undirected"
    side = f" ({shape.first_side:,} on the first side)" if shape.first_side else ""
    return f"{shape.kind}, {kind}, with {quantity(shape.vertices, 'vertex')}{side}"
