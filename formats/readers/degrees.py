"""The degrees of an existing graph, with loops and repeats ignored."""

import contextlib
import re

import numpy as np

from edgerain.core.arrays import Ints
from edgerain.core.batch import HYPERGRAPH, Batch, Hyperedges
from edgerain.core.errors import InputError
from edgerain.core.weights import Weights
from edgerain.formats.listings import Hints, Listing, list_file
from edgerain.formats.manifest import find_manifest
from edgerain.formats.readers import Loaded, Reading
from edgerain.formats.readers.binary import is_npy, is_parquet
from edgerain.formats.readers.edges import (
    BYTES_AN_EDGE,
    Edges,
    edges_from_npy,
    edges_from_parquet,
    edges_from_text,
)
from edgerain.formats.readers.numbered import read_matrix_market, read_metis
from edgerain.formats.readers.source import InputFile
from edgerain.formats.readers.table import Text
from edgerain.formats.resources import require_memory

_HYPER_FORMATS = ("edgelist", "hmetis", "hif", "parquet")
_MOST_VERTICES = 2**31  # so that a pair of ids fits one word


def read_degrees(file: InputFile, reading: Reading) -> Loaded:
    if found := _own_hypergraph(file):
        return _hypergraph_degrees(file, reading, *found)
    graph = _read_graph(file, reading)
    if not 0 < min(graph.sizes) <= max(graph.sizes) <= _MOST_VERTICES:
        raise file.error(f"it has {max(graph.sizes):,} vertices. Give 1 to {_MOST_VERTICES:,}")
    require_memory(40 * sum(graph.sizes), f"counting the degrees of {file.name}")
    bipartite = len(graph.sizes) == 2
    if bipartite and reading.directed:
        raise file.error("it holds a bipartite graph, which has no directions. Drop --directed")
    src, dst, listed = graph.src, graph.dst, len(graph.src)
    if not bipartite:
        src, dst = src[src != dst], dst[src != dst]
    loops = listed - len(src)
    if not bipartite and (graph.symmetric or not reading.directed):
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    src, dst = _distinct_pairs(src, dst)
    degrees = [np.bincount(src, None, graph.sizes[0]), np.bincount(dst, None, graph.sizes[-1])]
    kind = "bipartite" if bipartite else "directed" if reading.directed else "undirected"
    if kind == "undirected":
        degrees = [degrees[0] + degrees[1]]
    elif reading.directed and graph.symmetric:
        degrees = [degrees[0] + degrees[1]] * 2
    edges = int(degrees[0].sum()) * len(degrees) // 2
    sizes = " + ".join(f"{size:,}" for size in graph.sizes)
    note = f"{kind}, {sizes} vertices, {edges:,} edges" + (
        f", {loops:,} loops ignored" * bool(loops)
    )
    return Loaded(
        [Weights.of(d) for d in degrees], graph.names, bipartite, notes=[note, *graph.notes]
    )


def _read_graph(file: InputFile, reading: Reading) -> Edges:
    if is_npy(file):
        return edges_from_npy(file, reading)
    if is_parquet(file):
        return edges_from_parquet(file, reading)
    if file.extension == ".bgf":
        listing = list_file(file, "parhip", Hints())
        require_memory(2 * BYTES_AN_EDGE * (listing.edges or 0), f"the graph in {file.name}")
        pairs = [(b.src, b.dst) for b in listing.batches if isinstance(b, Batch)]
        src, dst = np.concatenate([np.empty((2, 0), np.int64), *pairs], axis=1)
        if len(dst) and not 0 <= dst.min() <= dst.max() < (listing.vertices or 0):
            raise file.error("it names a vertex that its header does not count")
        return Edges(src, dst, (listing.vertices or 0,), symmetric=True)
    text = Text(file)
    if re.match(rb"\s*%+\s*matrixmarket", text.opening, re.I) or file.extension == ".mtx":
        return read_matrix_market(text)
    if file.extension in (".graph", ".metis"):
        return read_metis(text)
    return edges_from_text(text, reading, bool(re.match(rb"\s*%\s*bip\b", text.opening)))


def _own_hypergraph(file: InputFile) -> tuple[Listing, int] | None:
    """Its listing and its vertices, if its name or its manifest says that it is one."""
    manifest = None
    with contextlib.suppress(InputError):
        manifest = find_manifest(file.name)
    if manifest and manifest.get("kind") == HYPERGRAPH and manifest.get("format") in _HYPER_FORMATS:
        hints = Hints(manifest["first_id"], hyperedges=True)
        return list_file(file, manifest["format"], hints), manifest["vertices"]
    if name := {".hgr": "hmetis", ".hif": "hif"}.get(file.extension):
        return list_file(file, name, Hints()), 0
    return None


def _hypergraph_degrees(
    file: InputFile, reading: Reading, listing: Listing, vertices: int
) -> Loaded:
    """A member that is repeated within a hyperedge counts once."""
    if reading.directed:
        raise file.error("it holds a hypergraph, which has no directions. Drop --directed")
    members, sizes = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for batch in listing.batches:
        if isinstance(batch, Hyperedges) and len(batch.members):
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
    note = f"hypergraph, {vertices:,} vertices, {counts.sum():,} hyperedges, {len(pins):,} members"
    loaded = Loaded([Weights.of(np.bincount(pins, minlength=vertices))], notes=[note])
    loaded.hyperedge_sizes = Weights(np.flatnonzero(counts).astype(np.float64), counts[counts > 0])
    return loaded


def _distinct_pairs(src: Ints, dst: Ints) -> tuple[Ints, Ints]:
    keys = src << 32 | dst
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return keys >> 32, keys & 0xFFFFFFFF
