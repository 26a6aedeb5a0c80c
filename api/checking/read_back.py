"""Reading a graph's file, or a folder of its shards' files, to count its edges and degrees."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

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
from edgerain.formats.graphs.loading import lists_both_ways, load_format
from edgerain.formats.graphs.recognition import read_graph
from edgerain.formats.graphs.registry import WriteOptions
from edgerain.formats.storage import places
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest, confirm_inputs, tally_of
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.unpacking.failed_downloads import FailedDownload
from edgerain.inputs.loading import load_model
from edgerain.jobs.recorded import GivenInputs, job_of
from edgerain.jobs.records import from_manifest
from edgerain.progress import Progress

if TYPE_CHECKING:
    from edgerain.formats.graphs.common.naming import Names

_BYTES_A_VERTEX = 40
_KEPT_ENTRIES = 20_000


class GraphFiles(NamedTuple):
    """A graph's file or folder of files, and all that is known of it before it is read."""

    path: str
    format: str | None  # None leaves the format to be recognised.
    shape: Shape
    first_id: int
    both_directions: bool
    manifest: Manifest | None
    read_options: ReadOptions = ReadOptions()
    names: ArrowArray | None = None  # The vertices' names in the weights that it is judged by.
    has_law: bool = False
    gave_the_weights: bool = False  # The weights are its own degrees, so its ids are their names.
    keeps_ids: bool = False  # The weights are listed by its scrambled ids, so those are not undone.
    written_names: Names | None = None  # The names that it has in place of ids.


class ReadBack(NamedTuple):
    """What reading a graph to its end has found."""

    graph: ObservedGraph
    claimed_vertices: int | None  # The counts that the files' headers give, if they give any.
    claimed_edges: int | None
    kept: list[Batch | Hyperedges] | None  # All of its edges, if they are few enough to picture.


def described_by(path: str, manifest: Manifest, names: Names | None) -> GraphFiles:
    """Return how to read the graph at `path`, from its manifest.

    `names` are the vertices' names if the file has those in place of ids, and otherwise None.
    """
    shape, both = from_manifest(Shape, manifest), lists_both_ways(manifest)
    format, first_id = str(manifest.get("format")), manifest["first_id"]
    return GraphFiles(path, format, shape, first_id, both, manifest, written_names=names)


def written_names(path: str, manifest: Manifest, given: GivenInputs) -> Names | None:
    """Return the vertices' names of a graph that was written with names, or None if it has ids.

    The manifest does not hold the names, so the graph's inputs are read again. `given` has any
    inputs that the user supplies because they have moved.
    """
    if not manifest.get("names"):
        return None
    from edgerain.inputs.names import names_of

    try:
        model, provenance = load_model(job_of(manifest, path, given), with_names=True)
        confirm_inputs(manifest, provenance.records)
    except InputError as error:
        raise InputError(
            f"{path} has names, whose ids only its inputs tell: {error.message}"
        ) from error
    return names_of(model, provenance)


def disagreement(graph: GraphFiles, progress: Progress) -> str | None:
    """Return how a graph's counts or checksum differ from its manifest's, or None if they agree.

    The whole file is read, but no degrees are counted, so this needs no memory for the vertices.
    """
    assert graph.manifest is not None
    found, mirrored = Tally(), False
    with progress.stage("reading", graph.manifest["entries"]) as advance:
        for item in read_ahead(_contents(graph)):
            if isinstance(item, InputError):
                return item.message
            if isinstance(item, Listing):
                mirrored = item.mirrored or graph.both_directions
            elif not isinstance(item, NamedEdges):
                found = found.plus(more := tally(item, mirrored))
                advance(more.entries)
    return found.unlike(tally_of(graph.manifest))


def read_back(graph: GraphFiles, tests: LawTests | None, progress: Progress) -> ReadBack | str:
    """Read a graph once, and return its degrees, its faults and the counts in its header.

    The edges are also passed to a model's statistical `tests`, if any are given. If the file cannot
    be read to its end, the result is a message that says why.
    """
    manifest, shape = graph.manifest, graph.shape
    if "shard" in (manifest or {}) and load_format(str(graph.format)).writer.adjacency:
        raise InputError(f"{graph.path} is one shard, which cannot be read alone. Merge first")
    unscrambled = None
    if manifest and shape.scrambled and not graph.keeps_ids:
        unscrambled = Unscrambler(shape, manifest.get("seed") or 0, graph.both_directions)
    listings: list[Listing] = []
    kept: list[Batch | Hyperedges] = []
    with progress.stage("reading", manifest["entries"] if manifest else 0) as advance:
        for item in read_ahead(_contents(graph)):
            if isinstance(item, InputError):
                return item.message
            if isinstance(item, Listing):
                if not listings:
                    shape = shape if manifest else _as_listed(shape, item)
                    census = _begin_census(graph, shape)
                listings.append(item)
            elif not isinstance(item, NamedEdges):  # A checked file never gives those.
                before = census.listed.entries
                census.add(drawn := unscrambled(item) if unscrambled else item, item)
                if tests:
                    tests.add(drawn)
                advance(census.listed.entries - before)
                kept += [drawn] if census.listed.entries <= _KEPT_ENTRIES else []
    for warning in listings[-1].warnings:
        progress.warn(f"{graph.path}: {warning}")
    last, claims = listings[-1], [each.edges for each in listings if each.edges is not None]
    mirrored = last.mirrored or graph.both_directions
    if not manifest and not shape.directed and not census.asymmetry:
        mirrored |= bool(census.counts[RISING] and census.counts[FALLING])  # Other tools do that.
    first_id = graph.first_id if last.first_id is None else last.first_id
    shape = replace(shape, vertices=census.vertices)
    observed = ObservedGraph(census, shape, mirrored, first_id, manifest is not None)
    is_small = census.listed.entries <= _KEPT_ENTRIES
    return ReadBack(
        observed, last.vertices, sum(claims) if claims else None, kept if is_small else None
    )


def _contents(
    graph: GraphFiles,
) -> Iterator[Listing | Batch | Hyperedges | NamedEdges | InputError]:
    """Yield, for each of a graph's files, a `Listing` of what its header says, and then its edges.

    An `InputError` that stops the reading is yielded as the last item. `Unsupported`, which is no
    fault of the file, is raised instead.
    """
    shape, ours = graph.shape, graph.manifest is not None
    kinds = shape.kind == HYPERGRAPH, shape.first_side is not None
    hints = Hints(graph.first_id, shape.time_columns, *kinds, ours, judged=True)
    hints = hints._replace(read_options=graph.read_options, weighted=bool(shape.edge_weights))
    try:
        for path in dataset_files(graph.path) if places.is_folder(graph.path) else [graph.path]:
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
                    yield _contiguous(batch) if isinstance(batch, Batch) else batch
    except (Unsupported, FailedDownload):
        raise
    except InputError as error:
        yield error


def _contiguous(batch: Batch) -> Batch:
    """Return the batch with contiguous arrays, or Numba would compile again for strided ones."""
    return replace(batch, src=np.ascontiguousarray(batch.src), dst=np.ascontiguousarray(batch.dst))


def _as_named(file: InputFile, graph: GraphFiles) -> Listing | None:
    """Open a graph that was written with names, so that its edges come back as ids.

    Returns None for any other graph.
    """
    if graph.manifest is None or graph.written_names is None:
        return None
    from edgerain.formats.graphs.named import read_named

    write_options = from_manifest(WriteOptions, graph.manifest)
    writer = load_format(write_options.format).writer(graph.shape, write_options)
    return read_named(file, writer.named(graph.written_names))


def _as_listed(shape: Shape, listing: Listing) -> Shape:
    """Return the shape updated from the file's header: its vertices, direction, sides and kind."""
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
    room = partial(require_memory_for_degrees, graph.path)
    return Census(shape.vertices or None, shape.first_side, shape.kind == EVENTS, latest, room)


def require_memory_for_degrees(path: str, vertices: int) -> None:
    """Raise an InputError unless there is memory to count the degrees of this many vertices."""
    require_memory(_BYTES_A_VERTEX * vertices, f"counting the degrees of the ids in {path}")
