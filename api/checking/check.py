"""Checking a graph: choosing a model to test it against, reading it once, and running the tests."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from edgerain.checking.choosing import Law, choose_law
from edgerain.checking.inquiry import GRAPH_READING_KEYS, Inquiry
from edgerain.checking.read_back import GraphFiles, ReadBack, described_by, read_back, written_names
from edgerain.checking.verdict import Verdict
from edgerain.core.checking.findings import Finding, degree_statistics
from edgerain.core.checking.form import form_findings, manifest_finding
from edgerain.core.values.errors import InputError, PipeClosed
from edgerain.core.values.mentions import mark_options, option
from edgerain.core.values.shape import Shape
from edgerain.core.values.wording import quantity
from edgerain.formats.storage.manifest import Manifest, find_manifest, tally_of
from edgerain.formats.storage.output import Output
from edgerain.formats.storage.publishing import publish
from edgerain.formats.text.read_options import ReadOptions
from edgerain.jobs.job import is_set
from edgerain.jobs.paths import GRAPH, Use, printing, reading, refuse_clashes, writing
from edgerain.jobs.recorded import recorded_files
from edgerain.jobs.records import from_record
from edgerain.progress import Progress


def check_graph(asked: Inquiry, progress: Progress) -> Verdict:
    """Test that a graph is well formed, matches its manifest, and fits its model's distribution.

    A plot is also written, if one was asked for.
    """
    with Output(asked.picture) if asked.picture else contextlib.nullcontext() as picture:
        manifest = None if asked.path == "-" else find_manifest(asked.path)
        chosen = choose_law(asked, manifest, progress)
        law = chosen if isinstance(chosen, Law) else None
        refuse_clashes(_uses(asked, manifest, law))
        read = read_back(_describe(asked, manifest, law), law.tests if law else None, progress)
        name = "standard input" if asked.path == "-" else asked.path
        verdict = replace(_judge(name, read, manifest, chosen), strict=asked.strict)
        if picture and not isinstance(read, str):
            _draw_picture(picture, name, read, law)
    return verdict


def _uses(asked: Inquiry, manifest: Manifest | None, law: Law | None) -> Iterator[Use]:
    yield from reading(asked.path, GRAPH)
    for path in law.job.files.values() if law else recorded_files(manifest) if manifest else ():
        yield from reading(path)
    if asked.prints:
        yield printing()
    if asked.picture:
        yield from writing(asked.picture, "the picture")


def _describe(asked: Inquiry, manifest: Manifest | None, law: Law | None) -> GraphFiles:
    """Return how the graph's file is to be read, from the options, the manifest and the model.

    `manifest` is None if the file has none, and `law` is None if there is no model to test against.
    """
    if manifest is not None:
        files = _describe_by_manifest(asked, manifest, law)
    else:
        said = Shape(directed="directed" in asked.settings, multi="multi" in asked.settings)
        shape, first_id = law.model.shape if law else said, asked.first_id or 0
        files = GraphFiles(asked.path, None, shape, first_id, asked.both_directions, None)
    names = law.provenance.names_as_text if law and manifest is None else None
    is_plain = not (manifest or asked.first_id or files.shape.time_columns)
    is_one_set = names is not None and files.shape.first_side is None
    return files._replace(
        read_options=_options_for_the_graph(asked),
        names=names,
        has_law=law is not None,
        keeps_ids=law is not None and law.is_other_file,
        gave_the_weights=is_plain and is_one_set and asked.uses_own_degrees,
    )


def _describe_by_manifest(asked: Inquiry, manifest: Manifest, law: Law | None) -> GraphFiles:
    said = {**asked._asdict(), **{key: key in asked.settings for key in ("multi", "directed")}}
    for name in ("multi", "directed", "both_directions", "first_id", "format"):
        if is_set(name, said[name]) and said[name] != manifest.get(name):
            raise InputError(f"{option(name)} goes against the manifest. Drop it")
    if "times" in asked.settings and not manifest.get("time_columns"):
        raise InputError(f"{option('times')} goes against the manifest. Drop it")
    if manifest.get("names") and law and law.is_recorded:
        from edgerain.inputs.names import names_of

        return described_by(asked.path, manifest, names_of(law.model, law.provenance))
    return described_by(asked.path, manifest, written_names(asked.path, manifest, asked.given))


def _options_for_the_graph(asked: Inquiry) -> ReadOptions:
    """Return the options, such as the delimiter, with which to read the graph's own file.

    If the weights come from another file, the user's options for reading apply to that one instead.
    """
    applies = asked.uses_own_degrees or not asked.reads_weights_from_a_file
    given = {k: v for k, v in asked.settings.items() if k in GRAPH_READING_KEYS and applies}
    said = {"input_format": asked.format} if asked.format else {}
    return from_record(ReadOptions, {**given, **said, "directed": "directed" in asked.settings})


def _judge(name: str, read: ReadBack | str, manifest: Manifest | None, law: Law | str) -> Verdict:
    """Run the tests on the graph in the file `name`, and return all their results.

    `read` is what reading the file found, and `law` is the model to test against. Either may be a
    message instead, which says why it is missing.
    """
    if isinstance(read, str):
        return Verdict(name, [Finding("form", False, read)])
    graph = read.graph
    form = form_findings(graph, read.claimed_edges)
    findings = [replace(each, detail=mark_options(each.detail)) for each in form]
    if manifest:
        findings.append(manifest_finding(graph, tally_of(manifest), read.claimed_vertices))
    statistics = degree_statistics(np.sum(graph.degrees(), axis=0), graph.tally.edges)
    if isinstance(law, str):
        return Verdict(name, [*findings, Finding("law", None, law)], statistics)
    if (found := _outline(graph.shape)) != (wanted := _outline(law.model.shape)):
        unlike = Finding("law", False, f"the file is {found}, and the weights give {wanted}")
        return Verdict(name, [*findings, unlike], statistics)
    more, figures = law.tests.results(graph)
    return Verdict(name, findings + more, statistics, law.job.record, figures)


def _outline(shape: Shape) -> str:
    kind = "directed" if shape.directed else "bipartite" if shape.first_side else "undirected"
    side = f" ({shape.first_side:,} on the first side)" if shape.first_side else ""
    return f"{shape.kind}, {kind}, with {quantity(shape.vertices, 'vertex')}{side}"


def _draw_picture(output: Output, title: str, read: ReadBack, law: Law | None) -> None:
    from edgerain.checking.plot import draw_figure

    fits = law is not None and law.model.shape.vertices == read.graph.shape.vertices
    model = law.model if law and fits else None
    content = draw_figure(output.path, title, read.graph, model, read.kept)
    with contextlib.suppress(PipeClosed):
        output.write(content)
    publish(output)
