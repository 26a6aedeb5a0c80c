"""Reading a graph once, and putting the census to each test."""

import contextlib
import importlib.util
import os
from dataclasses import replace
from typing import Any

import numpy as np

from edgerain.cli.check.findings import Finding, Verdict, degree_statistics
from edgerain.cli.check.form import Counted, form_findings, manifest_finding
from edgerain.cli.check.law import law_findings
from edgerain.cli.check.reading import GraphFiles
from edgerain.cli.commands.arguments import parse_job
from edgerain.cli.jobs.job import Job, from_json, from_manifest, to_json
from edgerain.cli.models import make_model
from edgerain.cli.models.base import Model
from edgerain.cli.running.replay import job_of
from edgerain.cli.terminal.report import Reporter, say
from edgerain.cli.terminal.summary import print_data
from edgerain.core import STREAM_VERSION
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import Shape
from edgerain.formats.storage.manifest import Manifest, find_manifest
from edgerain.formats.storage.output import Output, publish
from edgerain.formats.text.typed_numbers import parse_count

# Those that say which law the weights are to follow.
_LAW_OPTIONS = ("model", "fit", "in_weights", "bipartite", "mean_degree", "edges")
_READING_OPTIONS = ("column", "second_column", "delimiter", "decimal", "header", "encoding")


def run_check(given: dict[str, Any], reporter: Reporter) -> int:
    path, picture = os.path.expanduser(given["graph"]), given["plot"]
    _refuse_bad_options(path, given)
    with Output(picture) if picture else contextlib.nullcontext() as output:
        manifest = None if path == "-" else find_manifest(path)
        model, untested = _choose_model(path, manifest, given)
        graph = _describe_file(path, manifest, model, given)
        verdict, read = _judge(graph, manifest, model, untested, reporter)
        if output and read:
            from edgerain.cli.terminal.plot import draw_figure

            fits = model and model.shape.vertices == read.census.vertices
            output.write(
                draw_figure(picture, verdict.graph, read, model if fits else None, graph.kept)
            )
            publish(output)
    if given["json"]:
        print_data(verdict.as_json().encode() + b"\n")
    elif not reporter.quiet:
        print_data(verdict.as_text().encode(errors="replace") + b"\n")
    elif not verdict.ok:
        say(verdict.as_text(brief=True))
    return 0 if verdict.ok else 1


def _refuse_bad_options(path: str, given: dict[str, Any]) -> None:
    if path != "-" and not os.path.exists(path):
        raise InputError(f"cannot read {path}: No such file or directory")
    if path.endswith(".json") and os.path.exists(path[:-5]) and find_manifest(path[:-5]):
        raise InputError(f"{path} is a manifest. Give its graph, {path[:-5]}")
    for name in () if given["weights"] else (*_LAW_OPTIONS, *_READING_OPTIONS):
        if given[name] is not None and (given[name] or name == "header"):
            raise InputError(f"--{name.replace('_', '-')} needs --weights to judge by. Give both")
    if picture := given["plot"]:
        if not picture.lower().endswith((".png", ".svg")):
            raise InputError(f"--plot writes .png or .svg, not {picture}")
        if importlib.util.find_spec("matplotlib") is None:
            raise InputError(
                "--plot needs Matplotlib, which is the extra edgerain[plot]. "
                "Install it with: pip install matplotlib"
            )


def _choose_model(
    path: str, manifest: Manifest | None, given: dict[str, Any]
) -> tuple[Model | None, str]:
    """The law to judge by, or else why there is none."""
    weights = given["weights"] or []
    if manifest is not None and "shard" in manifest:
        return None, "this is one shard; merge them to test the law"
    if len(weights) > max(len(manifest["inputs"]) if manifest else 0, 1):
        raise InputError("give --weights once, and a second side with --in-weights or --bipartite")
    if weights and (manifest is None or manifest["job"].get("command") == "gnp"):
        known = {
            key: given[key] or (manifest or {}).get(key) is True for key in ("multi", "directed")
        }
        return make_model(parse_job("generate", {**given, **known, "weights": weights[0]})), ""
    if manifest is None:
        return None, "there is no manifest beside it; give --weights to judge by"
    if weights:  # the manifest's job, but for what the options say
        typed = to_json(parse_job("generate", {**given, "weights": weights[0]}))
        changes = {
            name: typed[name] for name in (*_LAW_OPTIONS, *_READING_OPTIONS) if name in typed
        }
        changes |= {"model": given["model"]} if given["model"] else {}
        if manifest["inputs"] and Job(weights=weights[0]).files:
            return make_model(replace(job_of(manifest, path, weights), **changes)), ""
        return make_model(
            replace(from_json(Job, manifest["job"]), weights=weights[0], **changes)
        ), ""
    if manifest["stream_version"] != STREAM_VERSION:
        return None, "another stream_version may deal other weights; give --weights and --model"
    try:
        model = make_model(job_of(manifest, path, []))
    except InputError as error:
        return None, str(error)
    for was, now in zip(manifest["inputs"], model.people.inputs, strict=True):
        if was["sha256"] != now["sha256"]:
            return None, f"{now['path']} has changed. Give the original with --weights"
    return model, ""


def _describe_file(
    path: str, manifest: Manifest | None, model: Model | None, given: dict[str, Any]
) -> GraphFiles:
    if manifest is None:
        shape = model.shape if model else Shape(0, given["directed"], multi=given["multi"])
        first_id = parse_count(given["first_id"] or "0", "--first-id", 0, 10**15)
        return GraphFiles(path, given["format"], shape, first_id, given["both_directions"], None)
    shape = from_manifest(Shape, manifest)
    for name in ("multi", "directed", "both_directions", "first_id", "format"):
        if given[name] and str(given[name]) != str(manifest.get(name)):
            raise InputError(f"--{name.replace('_', '-')} goes against the manifest. Drop it")
    both = manifest.get("both_directions") is True
    return GraphFiles(
        path, str(manifest.get("format")), shape, manifest["first_id"], both, manifest
    )


def _judge(
    graph: GraphFiles,
    manifest: Manifest | None,
    model: Model | None,
    untested: str,
    reporter: Reporter,
) -> tuple[Verdict, Counted | None]:
    verdict = Verdict("standard input" if graph.path == "-" else graph.path)
    findings = verdict.findings
    if isinstance(read := graph.count(reporter), str):
        findings.append(Finding("form", False, read))
        return verdict, None
    findings += form_findings(read, graph.claimed_edges)
    if manifest:
        findings.append(manifest_finding(read, manifest, graph.claimed_vertices))
    if model is None:
        findings.append(Finding("law", None, untested))
    elif _outline(model.shape) != _outline(read.shape):
        problem = (
            f"the file is {_outline(read.shape)}, and the weights give {_outline(model.shape)}"
        )
        findings.append(Finding("law", False, problem))
    else:
        more, verdict.law = law_findings(read, model)
        findings += more
        verdict.judged_by = {"command": model.job.command, **to_json(model.job)}
    verdict.statistics = degree_statistics(np.sum(read.degrees(), axis=0), read.tally.edges)
    return verdict, read


def _outline(shape: Shape) -> str:
    kind = "directed" if shape.directed else "bipartite" if shape.first_side else "undirected"
    side = f" ({shape.first_side:,} on the first side)" if shape.first_side else ""
    return f"{shape.kind}, {kind}, with {shape.vertices:,} vertices{side}"
