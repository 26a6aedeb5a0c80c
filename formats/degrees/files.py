"""Reading a network from a file or a dataset, and comparing it with any manifest beside it."""

from __future__ import annotations

import contextlib
import hashlib
import io
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from edgerain.core.machine import require_memory
from edgerain.core.numerics.checksum import tally
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.shape import HYPERGRAPH, Shape
from edgerain.formats.degrees.graph import graph_degrees
from edgerain.formats.degrees.hypergraph import hypergraph_degrees
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.common.numbering import BYTES_AN_EDGE, Numbered, number_vertices
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.loading import lists_both_ways, load_format
from edgerain.formats.graphs.recognition import read_graph
from edgerain.formats.graphs.registry import FORMATS
from edgerain.formats.reading.record import LargeNumber
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest, find_manifest, tally_of
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.names import name_ranks
from edgerain.formats.text.read_options import Loaded, ReadOptions

_CUT_SHORT = "Its last line is cut short"


class _OwnFile(NamedTuple):
    """What the manifest beside a file says of how to read it. A replay may no longer find it."""

    is_hypergraph: bool
    is_bipartite: bool
    vertices: LargeNumber
    first_id: LargeNumber
    has_escaped_names: bool  # Apostrophes keep a spreadsheet from changing its names.

    @staticmethod
    def of(manifest: Manifest) -> _OwnFile | None:
        if not manifest:
            return None
        name = str(manifest.get("format"))
        return _OwnFile(
            manifest.get("kind") == HYPERGRAPH and name in FORMATS,
            bool(manifest.get("first_side")),
            min(manifest["vertices"], 2**62),
            min(manifest["first_id"], 2**62),
            bool(manifest.get("names")) and name in ("csv", "tsv"),
        )


def read_degrees(file: InputFile, read_options: ReadOptions) -> Loaded:
    """Return the degrees of the graph or hypergraph in a file of any readable format.

    The result also has the names, edges and edge weights if `read_options` asks for them. Raises
    InputError if the file cannot be read as a network.
    """
    manifest: Manifest = {}
    with contextlib.suppress(InputError):
        manifest = find_manifest(file.name) or {}
    read_options = _as_written(read_options, manifest)
    weights = _weight_collector(file, read_options, manifest)
    own = file.reading.decide("from_manifest", _OwnFile | None, lambda: _OwnFile.of(manifest))
    hints = Hints(
        two_sides=bool(own and own.is_bipartite),
        ours=own is not None,
        read_options=read_options,
        weights=weights,
    )
    known = None
    if own and own.is_hypergraph:
        known = read_options.input_format or manifest.get("format")
        hints = Hints(own.first_id, hyperedges=True)
    try:
        listing = read_graph(file, hints, known)
        if read_options.column is not None and not (listing.has_columns or listing.hyperedges):
            raise file.error(f"its format has no columns to choose from. Drop {option('column')}")
        if weights:
            _refuse_idle_choice(weights)
        return _degrees(file, read_options, listing, manifest, own, weights)
    except InputError as error:
        if manifest and not file.ends_with_newline:
            cause = f"{_CUT_SHORT}, so it disagrees with its manifest"
            raise InputError(f"{error.message}. {cause}") from error
        raise


def read_dataset_degrees(folder: str, read_options: ReadOptions) -> Loaded:
    """Return what `read_degrees` does, for a dataset: a folder of parts with a manifest beside it.

    The SHA-256 in the result is the hash of the parts' hashes, in order.
    """
    if (manifest := find_manifest(folder)) is None:
        raise InputError(f"{folder} is a folder with no manifest beside it. Give a file")
    hyper, digest = manifest.get("kind") == HYPERGRAPH, hashlib.sha256()
    first_id, name = manifest["first_id"], str(manifest.get("format"))
    hints = Hints(first_id, 0, hyper, manifest.get("first_side") is not None, judged=True)
    hints = hints._replace(weighted=bool(manifest.get("edge_weights")))
    if manifest.get("names") and not hyper:
        hints = Hints(
            two_sides=hints.two_sides, ours=True, read_options=_as_written(read_options, manifest)
        )
    require_memory(BYTES_AN_EDGE * manifest["entries"], f"reading {folder}")

    whole = InputFile(folder, io.BytesIO(), ReadOptions())
    weights = _weight_collector(whole, read_options, manifest)

    def batches() -> Iterator[Batch | Hyperedges | NamedEdges]:
        for path in dataset_files(folder):
            with open_input(path) as file:
                part, entries = _weight_collector(file, read_options, manifest), 0
                for batch in read_graph(file, hints._replace(weights=part), name).batches:
                    # The readers subtract the first id, but here the ids also serve as the names.
                    if isinstance(batch, Batch):
                        batch = Batch(batch.src + first_id, batch.dst + first_id)
                    entries += len(batch.ends) // 2 if isinstance(batch, NamedEdges) else len(batch)
                    yield batch
                if weights and part:
                    _refuse_idle_choice(part)
                    weights.add_part(part, entries)
                digest.update(file.sha256().encode())

    listing = Listing(
        batches(), hyper, two_sets=read_options.two_mode, is_edge_list=True, format=name
    )
    loaded = _degrees(whole, read_options, listing, manifest, _OwnFile.of(manifest), weights)
    return replace(loaded, path=folder, sha256=digest.hexdigest())


def _weight_collector(
    file: InputFile, read_options: ReadOptions, manifest: Manifest
) -> WeightCollector | None:
    """Return a collector for the file's edge weights, or None if they are not asked for."""
    said = read_options
    is_asked = (
        said.with_edge_weights or said.strengths or (said.notices_weights and not said.recorded)
    )
    if not is_asked or said.weight_column == "none" or manifest.get("kind") == HYPERGRAPH:
        return None
    if not manifest:
        return WeightCollector(file, read_options)
    times = next((count for count in (1, 2) if manifest.get("time_columns") == count), 0)
    shape = Shape(time_columns=times, edge_weights=manifest.get("edge_weights"))
    return WeightCollector(file, read_options, shape.columns)


def _refuse_idle_choice(weights: WeightCollector) -> None:
    """Raise InputError if the user chose a weight column in a format that has none."""
    if weights.chosen is not None and not weights.has_choice:
        raise weights.file.error(
            "its format has no columns or attributes to choose from. "
            f"Drop {option('weight_column')}"
        )


def _as_written(read_options: ReadOptions, manifest: Manifest) -> ReadOptions:
    """Return the options with the delimiter and header of a file that edgerain wrote with names.

    Names may look like anything, so the layout of such a file must not be guessed from them.
    """
    name = str(manifest.get("format"))
    has_names = manifest.get("names") and name in FORMATS
    if not (has_names and (separator := load_format(name).writer.separator)):
        return read_options
    return replace(read_options, delimiter=separator, header=separator != " ")


def _degrees(
    file: InputFile,
    read_options: ReadOptions,
    listing: Listing,
    manifest: Manifest,
    own: _OwnFile | None,
    weights: WeightCollector | None,
) -> Loaded:
    """Count the degrees of a listing, and gather the notes and warnings about its file.

    `manifest` is empty if the file has none. If it describes another graph, a warning says so.
    """
    if listing.hyperedges:
        loaded, found = hypergraph_degrees(file, read_options, listing, own.vertices if own else 0)
    else:
        graph = number_vertices(file, listing)
        found = _tally(graph, listing, manifest) if manifest else Tally()
        loaded = graph_degrees(file, read_options, listing, graph, own is not None, weights)
    if read_options.two_mode and not loaded.bipartite:
        raise file.error(
            f"its format has one set of vertices, and numbers them. Drop {option('two_mode')}"
        )
    warnings = [f"{file.name}: {warning}" for warning in loaded.warnings]
    if manifest and (
        warning := _against_manifest(file, read_options, listing, loaded, found, manifest)
    ):
        warnings.append(f"{file.name} {warning}")
    if own and own.has_escaped_names and loaded.names is not None:
        from edgerain.formats.text.spelling import as_they_were

        loaded = replace(loaded, names=as_they_were(loaded.names))
    first = listing.first_id if listing.first_id is not None else own.first_id if own else 0
    # A matrix numbers its columns afresh. Pajek and DIMACS number the second side after the first.
    second = first + (loaded.sides[0].vertices if listing.format in ("pajek", "dimacs") else 0)
    notes, first_ids = [listing.format, *loaded.notes], (first, second)[: 1 + loaded.bipartite]
    if weights and weights.is_needed:
        notes += weights.notes
        warnings += _warnings_about_weights(weights, read_options.strengths)
    return replace(
        loaded,
        notes=notes,
        warnings=warnings,
        first_ids=first_ids,
        file_is_directed=_declared_direction(listing, manifest),
    )


def _warnings_about_weights(weights: WeightCollector, for_strengths: bool) -> list[str]:
    warnings = [f"{weights.file.name}: {warning}" for warning in weights.warnings]
    if weights.error and not for_strengths:  # For strengths, times are what contacts should have.
        warnings.append(f"{weights.error.message}. The network is read without edge weights")
    return warnings


def _declared_direction(listing: Listing, manifest: Manifest) -> bool | None:
    """Return whether the file, or else its manifest, says that the graph is directed."""
    if listing.directed is not None:
        return listing.directed
    if manifest:
        return bool(manifest.get("directed"))
    return True if listing.comment_says_directed else None


def _against_manifest(
    file: InputFile,
    read_options: ReadOptions,
    listing: Listing,
    loaded: Loaded,
    found: Tally,
    manifest: Manifest,
) -> str:
    """Return a warning if what was read disagrees with the manifest, or else an empty string.

    `found` has the counts and the checksum of the file's entries.
    """
    recorded = tally_of(manifest)
    # The manifest's checksum covers times, weights and the ids behind names. `found` lacks them.
    if any(map(manifest.get, ("time_columns", "edge_weights", "names"))):
        found = found._replace(checksum=recorded.checksum)
    if problem := found.unlike(recorded) or ("" if file.ends_with_newline else _CUT_SHORT.lower()):
        return f"and its manifest disagree: {problem}. Its degrees are taken as it stands"
    if manifest.get("first_side") and not loaded.bipartite:
        return (
            f"is bipartite, but is read as one set of vertices. Give {option('two_mode', True)} "
            "for its sides"
        )
    one_way = listing.directed is None and not manifest.get("both_directions")
    if read_options.directed and one_way and not manifest.get("directed"):
        return "is undirected, so each edge is read as an arc from its lower id alone"
    return ""


def _tally(graph: Numbered, listing: Listing, manifest: Manifest) -> Tally:
    """Return the counts and the checksum of the graph's entries, computed as for a manifest."""
    mirrored, found = listing.mirrored or lists_both_ways(manifest), Tally()
    ids = None
    if graph.names is not None:
        ids = name_ranks(graph.names) - min(manifest["first_id"], 2**62)
    for batch in graph.batches():
        as_written = batch if ids is None else Batch(ids[batch.src], ids[batch.dst])
        found = found.plus(tally(as_written, mirrored))
    return found
