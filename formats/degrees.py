"""The degrees of an existing graph, with loops and repeats ignored.

Where the file does not number its vertices, they are numbered by ascending name if all names are
integers, and else by first appearance.
"""

from __future__ import annotations

import contextlib
import hashlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow

from edgerain.core.numerics.checksum import tally
from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import HYPERGRAPH
from edgerain.core.values.wording import counted
from edgerain.core.weights.runs import Weights
from edgerain.formats.graphs.common.listing import Hints, Listing, NamedEdges
from edgerain.formats.graphs.recognition import recognise
from edgerain.formats.graphs.registry import FORMATS, load_format
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest, find_manifest, tally_of
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.text.arrow import ArrowArray, as_arrow, as_numpy
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.names import decode_names, name_ranks
from edgerain.formats.text.reading import Loaded, Reading

_CUT_SHORT = "Its last line is cut short"
_BYTES_AN_EDGE = 100  # at the peak of reading a graph
_MOST_VERTICES = 2**31  # so that a pair of ids fits one word


class _Edges(NamedTuple):
    src: Ints
    dst: Ints
    sizes: tuple[int, ...]  # two for a bipartite graph, whose sides both start at 0
    names: ArrowArray | None = None


def read_degrees(file: InputFile, reading: Reading) -> Loaded:
    manifest: Manifest = {}
    with contextlib.suppress(InputError):
        manifest = find_manifest(file.name) or {}
    hints = Hints(two_sides=bool(manifest.get("first_side")), reading=reading)
    name = recognise(file, judged=False)
    if manifest.get("kind") == HYPERGRAPH and str(manifest.get("format")) in FORMATS:
        name, hints = manifest["format"], Hints(manifest["first_id"], hyperedges=True)
    try:
        listing = load_format(name).read(file, hints)
        if reading.column is not None and not (listing.has_columns or listing.hyperedges):
            raise file.error("its format has no columns to choose from. Drop --column")
        return _degrees(file, reading, listing, manifest, file.name)
    except InputError as error:
        if manifest and not file.ends_with_newline:
            raise InputError(f"{error}. {_CUT_SHORT}, so it disagrees with its manifest") from error
        raise


def read_dataset_degrees(folder: str, reading: Reading) -> Loaded:
    """Of a folder that `merge --dataset` made. Its hash is that of its parts' hashes."""
    if (manifest := find_manifest(folder)) is None:
        raise InputError(f"{folder} is a folder with no manifest beside it. Give a file")
    hyper, digest = manifest.get("kind") == HYPERGRAPH, hashlib.sha256()
    first_id, two_sides = manifest["first_id"], manifest.get("first_side") is not None
    read = load_format(str(manifest.get("format"))).read
    hints = Hints(first_id, 0, hyper, two_sides, judged=True)
    batches: list[Batch | Hyperedges | NamedEdges] = []
    require_memory(_BYTES_AN_EDGE * manifest["entries"], f"reading {folder}")
    for path in dataset_files(folder):
        with open_input(path) as file:
            batches += read(file, hints).batches
            digest.update(file.sha256().encode())
    listed = iter(batches) if hyper else (_named(batch, first_id) for batch in batches)
    loaded = _degrees(file, reading, Listing(listed, hyper), manifest, folder)
    return replace(loaded, path=folder, sha256=digest.hexdigest())


def _degrees(
    file: InputFile, reading: Reading, listing: Listing, manifest: Manifest, name: str
) -> Loaded:
    """With a warning if the manifest, which may be empty, is of another graph."""
    if listing.hyperedges:
        loaded, found = _hypergraph_degrees(file, reading, listing, manifest.get("vertices", 0))
    else:
        require_memory(_BYTES_AN_EDGE * (listing.edges or 0), f"the graph that {name} announces")
        numbering = _number_names if listing.vertices is None else _gather_ids
        graph = numbering(file, listing)
        found = _tally(graph, listing, manifest) if manifest else Tally()
        loaded = _graph_degrees(file, reading, listing, graph)
    if not manifest:
        return loaded
    recorded = tally_of(manifest)
    if manifest.get("time_columns"):  # the checksum covers times, which are not read here
        found = found._replace(checksum=recorded.checksum)
    if problem := found.unlike(recorded) or ("" if file.ends_with_newline else _CUT_SHORT.lower()):
        warning = f"{name} and its manifest disagree: {problem}. Its degrees are taken as it stands"
        return replace(loaded, warnings=[warning])
    if manifest.get("first_side") and not loaded.bipartite:
        warning = f"{name} is bipartite, but is read as one set of vertices. A .mtx keeps its sides"
        return replace(loaded, warnings=[warning])
    one_way = listing.directed is None and not manifest.get("both_directions")
    if reading.directed and one_way and not manifest.get("directed"):
        warning = f"{name} is undirected, so each edge is read as an arc from its lower id alone"
        return replace(loaded, warnings=[warning])
    return loaded


def _tally(graph: _Edges, listing: Listing, manifest: Manifest) -> Tally:
    mirrored = listing.mirrored or manifest.get("both_directions") is True
    if graph.names is None:
        return tally(Batch(graph.src, graph.dst + (listing.first_side or 0)), mirrored)
    ids = name_ranks(graph.names) - min(manifest["first_id"], 2**62)
    return tally(Batch(ids[graph.src], ids[graph.dst]), mirrored)


def _graph_degrees(file: InputFile, reading: Reading, listing: Listing, graph: _Edges) -> Loaded:
    if not 0 < min(graph.sizes) <= max(graph.sizes) <= _MOST_VERTICES:
        raise file.error(
            f"it has {counted(max(graph.sizes), 'vertex')}. Give 1 to {_MOST_VERTICES:,}"
        )
    require_memory(40 * sum(graph.sizes), f"counting the degrees of {file.name}")
    bipartite, symmetric = len(graph.sizes) == 2, listing.directed is False
    if bipartite and reading.directed:
        raise file.error("it holds a bipartite graph, which has no directions. Drop --directed")
    src, dst, listed = graph.src, graph.dst, len(graph.src)
    if not bipartite:
        src, dst = src[src != dst], dst[src != dst]
    loops = listed - len(src)
    if not bipartite and (symmetric or not reading.directed):
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    src, dst = _distinct_pairs(src, dst)
    degrees = [np.bincount(src, None, graph.sizes[0]), np.bincount(dst, None, graph.sizes[-1])]
    kind = "bipartite" if bipartite else "directed" if reading.directed else "undirected"
    if kind == "undirected":
        degrees = [degrees[0] + degrees[1]]
    elif reading.directed and symmetric:
        degrees = [degrees[0] + degrees[1]] * 2
    edges = counted(int(degrees[0].sum()) * len(degrees) // 2, "edge")
    sizes = counted(graph.sizes[-1], "vertex")
    sizes = f"{graph.sizes[0]:,} + {graph.sizes[1]:,} vertices" if bipartite else sizes
    ignored = f", {counted(loops, 'loop')} ignored" if loops else ""
    notes, names = [f"{kind}, {sizes}, {edges}{ignored}", *listing.notes], None
    if reading.with_names and graph.names is not None:
        names = decode_names(file, graph.names, notes)
    return Loaded([Weights.of(each) for each in degrees], names, bipartite, notes=notes)


def _gather_ids(file: InputFile, listing: Listing) -> _Edges:
    pairs = [np.stack([b.src, b.dst]) for b in listing.batches if isinstance(b, Batch)]
    src, dst = np.concatenate([np.empty((2, 0), np.int64), *pairs], axis=1)
    vertices, side = listing.vertices or 0, listing.first_side
    if len(dst) and not 0 <= dst.min() <= dst.max() < vertices:
        raise file.error("it names a vertex that its header does not count")
    if side is None:
        return _Edges(src, dst, (vertices,))
    return _Edges(src, dst - side, (side, vertices - side))


def _named(batch: Batch | Hyperedges | NamedEdges, first_id: int = 0) -> NamedEdges:
    """Ids that no header counts are names like any others."""
    if isinstance(batch, NamedEdges):
        return batch
    assert isinstance(batch, Batch)
    return NamedEdges(as_arrow(np.column_stack([batch.src, batch.dst]).ravel() + first_id))


def _number_names(file: InputFile, listing: Listing) -> _Edges:
    pieces, edges = [], 0
    for batch in listing.batches:
        pieces.append(_named(batch).ends)
        edges += len(pieces[-1]) // 2
        require_memory(_BYTES_AN_EDGE * edges, f"reading {file.name}")
    if not edges:
        raise file.error("it has no edges")
    ends, pieces = pyarrow.concat_arrays(pieces), []
    encoded = ends.dictionary_encode()
    names, ids = encoded.dictionary, as_numpy(encoded.indices, np.int32)
    rank, numbered, chosen = name_ranks(names), [], []
    for side in [ids[0::2], ids[1::2]] if listing.two_sets else [ids]:
        used = np.flatnonzero(np.bincount(side, minlength=len(names)))
        _, firsts, places = np.unique(rank[used], return_index=True, return_inverse=True)
        number = np.zeros(len(names), np.int64)
        number[used] = places
        numbered.append(number[side])
        chosen.append(used[firsts])
    src, dst = numbered if listing.two_sets else (numbered[0][0::2], numbered[0][1::2])
    return _Edges(src, dst, tuple(map(len, chosen)), names.take(as_arrow(np.concatenate(chosen))))


def _hypergraph_degrees(
    file: InputFile, reading: Reading, listing: Listing, vertices: int
) -> tuple[Loaded, Tally]:
    """A member that is repeated within a hyperedge counts once."""
    if reading.directed:
        raise file.error("it holds a hypergraph, which has no directions. Drop --directed")
    members, sizes = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    found = Tally()
    for batch in listing.batches:
        if isinstance(batch, Hyperedges) and len(batch.members):
            found = found.plus(tally(batch, False))
            if not 0 <= batch.members.min() <= batch.members.max() < _MOST_VERTICES:
                raise file.error(f"it has an id outside the first {_MOST_VERTICES:,}")
            numbers = np.repeat(np.arange(len(batch)), np.diff(batch.starts))
            numbers, distinct = _distinct_pairs(numbers, batch.members)
            members.append(distinct)
            sizes.append(np.bincount(numbers))
    pins, counts = np.concatenate(members), np.bincount(np.concatenate(sizes))
    if not len(pins):
        raise file.error("it has no hyperedges")
    vertices = max(listing.vertices or vertices, int(pins.max()) + 1)
    require_memory(40 * vertices, f"counting the degrees of {file.name}")
    totals = {"vertex": vertices, "hyperedge": int(counts.sum()), "member": len(pins)}
    note = ", ".join(["hypergraph", *(counted(total, noun) for noun, total in totals.items())])
    by_size = Weights(np.flatnonzero(counts).astype(np.float64), counts[counts > 0])
    degrees = Weights.of(np.bincount(pins, minlength=vertices))
    return Loaded([degrees], hyperedge_sizes=by_size, notes=[note]), found


def _distinct_pairs(src: Ints, dst: Ints) -> tuple[Ints, Ints]:
    keys = src << 32 | dst
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return keys >> 32, keys & 0xFFFFFFFF
