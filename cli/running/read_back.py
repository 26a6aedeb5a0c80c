"""A graph's file, or the files of its dataset, read into a census."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from edgerain.cli.jobs.loading import load_model
from edgerain.cli.jobs.records import from_manifest
from edgerain.cli.running.replay import job_of
from edgerain.cli.terminal.report import Reporter
from edgerain.core.checking.census import FALLING, RISING, Census
from edgerain.core.checking.form import ObservedGraph
from edgerain.core.checking.law import LawTests
from edgerain.core.checking.unscrambling import Unscrambler
from edgerain.core.engine.pipeline import read_ahead
from edgerain.core.machine import require_memory
from edgerain.core.numerics.checksum import tally
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS, HYPERGRAPH, Shape
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges, Unsupported
from edgerain.formats.graphs.recognition import read_graph
from edgerain.formats.graphs.registry import WriteOptions, lists_both_ways, load_format
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest, confirm_replay, tally_of
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.read_options import ReadOptions

if TYPE_CHECKING:
    from edgerain.formats.graphs.common.naming import Names

_BYTES_A_VERTEX = 40
_KEPT_ENTRIES = 20_000


class GraphFiles(NamedTuple):
    path: str
    format: str | None
    shape: Shape
    first_id: int
    both_directions: bool
    manifest: Manifest | None
    read_options: ReadOptions = ReadOptions()
    names: ArrowArray | None = None  # of the weights that it is judged by
    has_law: bool = False
    gave_the_weights: bool = False  # so its ids are their names
    keeps_ids: bool = False  # the weights go by them, scrambled as they are
    written_names: Names | None = None  # where it has those in place of ids


class ReadBack(NamedTuple):
    counted: ObservedGraph
    claimed_vertices: int | None  # by the files' headers
    claimed_edges: int | None
    kept: list[Batch | Hyperedges] | None  # if they are few, for a drawing


def described_by(path: str, manifest: Manifest, moved: Sequence[str] = ()) -> GraphFiles:
    """`moved` says where the inputs are now, which a graph with names cannot be read without."""
    shape, both = from_manifest(Shape, manifest), lists_both_ways(manifest)
    name, first_id = str(manifest.get("format")), manifest["first_id"]
    names = _written_names(path, manifest, moved) if manifest.get("names") else None
    return GraphFiles(path, name, shape, first_id, both, manifest, written_names=names)


def _written_names(path: str, manifest: Manifest, moved: Sequence[str]) -> Names:
    from edgerain.cli.jobs.names import names_of

    try:
        model, provenance = load_model(job_of(manifest, path, list(moved)), with_names=True)
        confirm_replay(manifest, {"inputs": provenance.files, "checksum": None})
    except InputError as error:
        raise InputError(
            f"{path} has names, whose ids only its inputs tell: {error.message}"
        ) from error
    return names_of(model, provenance)


def disagreement(graph: GraphFiles, reporter: Reporter) -> str | None:
    """How a file differs from its manifest. Unlike a census, this needs no memory for vertices."""
    assert graph.manifest is not None
    found, mirrored = Tally(), False
    with reporter.progress("reading", graph.manifest["entries"]) as advance:
        for item in read_ahead(_contents(graph)):
            if isinstance(item, InputError):
                return item.message
            if isinstance(item, Listing):
                mirrored = item.mirrored or graph.both_directions
            elif not isinstance(item, NamedEdges):
                found = found.plus(more := tally(item, mirrored))
                advance(more.entries)
    return found.unlike(tally_of(graph.manifest))


def read_back(graph: GraphFiles, classes: LawTests | None, reporter: Reporter) -> ReadBack | str:
    """The census, or else why the file cannot be read to its end."""
    manifest, shape = graph.manifest, graph.shape
    if "shard" in (manifest or {}) and load_format(str(graph.format)).writer.adjacency:
        raise InputError(f"{graph.path} is one shard, which cannot be read alone. Merge first")
    unscrambled = None
    if manifest and shape.scrambled and not graph.keeps_ids:
        unscrambled = Unscrambler(shape, manifest.get("seed") or 0, graph.both_directions)
    listings: list[Listing] = []
    kept: list[Batch | Hyperedges] = []
    with reporter.progress("reading", manifest["entries"] if manifest else 0) as advance:
        for item in read_ahead(_contents(graph)):
            if isinstance(item, InputError):
                return item.message
            if isinstance(item, Listing):
                if not listings:
                    shape = shape if manifest else _as_listed(shape, item)
                    census = _begin_census(graph, shape)
                listings.append(item)
            elif not isinstance(item, NamedEdges):  # which a judged file never gives
                before = census.listed.entries
                census.add(drawn := unscrambled(item) if unscrambled else item, item)
                if classes:
                    classes.add(drawn)
                advance(census.listed.entries - before)
                kept += [drawn] if census.listed.entries <= _KEPT_ENTRIES else []
    for warning in listings[-1].warnings:
        reporter.warn(f"{graph.path}: {warning}")
    last, claims = listings[-1], [each.edges for each in listings if each.edges is not None]
    mirrored = last.mirrored or graph.both_directions
    if not manifest and not shape.directed and not census.asymmetry:
        mirrored |= bool(census.counts[RISING] and census.counts[FALLING])  # as other tools do
    first_id = graph.first_id if last.first_id is None else last.first_id
    shape = replace(shape, vertices=census.vertices)
    counted = ObservedGraph(census, shape, mirrored, first_id, manifest is not None)
    is_small = census.listed.entries <= _KEPT_ENTRIES
    return ReadBack(
        counted, last.vertices, sum(claims) if claims else None, kept if is_small else None
    )


def _contents(
    graph: GraphFiles,
) -> Iterator[Listing | Batch | Hyperedges | NamedEdges | InputError]:
    """Each file's listing, and then its batches. An error that stops the reading comes last."""
    shape, ours = graph.shape, graph.manifest is not None
    kinds = shape.kind == HYPERGRAPH, shape.first_side is not None
    hints = Hints(graph.first_id, shape.time_columns, *kinds, ours, judged=True)
    hints = hints._replace(read_options=graph.read_options, weighted=bool(shape.edge_weights))
    try:
        for path in dataset_files(graph.path) if os.path.isdir(graph.path) else [graph.path]:
            with open_input(path, graph.read_options, hashed=False) as file:
                listing = _as_named(file, graph) or read_graph(file, hints, graph.format)
                by_name = graph.gave_the_weights and listing.vertices is None
                if by_name or listing.named or listing.names is not None:
                    from edgerain.formats.graphs.common.matching import with_ids

                    listing = with_ids(file, listing, graph.names, graph.has_law)
                yield listing
                for batch in listing.batches:
                    if (
                        hints.weighted
                        and isinstance(batch, Batch)
                        and len(batch) > len(batch.weight)
                    ):
                        raise file.error("it has no edge weights, or none that can be read here")
                    yield _unstrided(batch) if isinstance(batch, Batch) else batch
    except Unsupported:
        raise
    except InputError as error:
        yield error


def _unstrided(batch: Batch) -> Batch:
    """Or each kernel would be compiled once more."""
    return replace(batch, src=np.ascontiguousarray(batch.src), dst=np.ascontiguousarray(batch.dst))


def _as_named(file: InputFile, graph: GraphFiles) -> Listing | None:
    if graph.manifest is None or graph.written_names is None:
        return None
    from edgerain.formats.graphs.named import read_named

    write_options = from_manifest(WriteOptions, graph.manifest)
    writer = load_format(write_options.format).writer(graph.shape, write_options)
    return read_named(file, writer.named(graph.written_names))


def _as_listed(shape: Shape, listing: Listing) -> Shape:
    return replace(
        shape,
        vertices=listing.vertices or shape.vertices,
        directed=shape.directed or (bool(listing.directed) and not shape.vertices),
        first_side=listing.first_side or shape.first_side,
        kind=HYPERGRAPH if listing.hyperedges else shape.kind,
    )


def _begin_census(graph: GraphFiles, shape: Shape) -> Census:
    job = graph.manifest["job"] if graph.manifest else {}
    factors = [job.get(key, 1) for key in ("duration", "ticks", "until")]
    latest = float(math.prod(each for each in factors if isinstance(each, int | float)))
    room = partial(reserve, graph.path)
    return Census(shape.vertices or None, shape.first_side, shape.kind == EVENTS, latest, room)


def reserve(path: str, vertices: int) -> None:
    require_memory(_BYTES_A_VERTEX * vertices, f"counting the degrees of the ids in {path}")
