"""The degrees of an existing graph, with loops and repeats ignored."""

import contextlib
import hashlib
import re
from collections.abc import Iterable

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import HYPERGRAPH
from edgerain.core.weights.runs import Weights
from edgerain.formats.graphs.common.numbered import read_matrix_market, read_metis
from edgerain.formats.graphs.edgelist.reader import (
    BYTES_AN_EDGE,
    Edges,
    edges_from_npy,
    edges_from_pairs,
    edges_from_parquet,
    edges_from_text,
)
from edgerain.formats.listings import READABLE, Hints, Listing, list_file
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest, find_manifest
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.tables.binary import is_npy, is_parquet
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.reading import Loaded, Reading
from edgerain.formats.text.table import Text

_HYPER_FORMATS = ("edgelist", "hmetis", "hif", "parquet")
_MOST_VERTICES = 2**31  # so that a pair of ids fits one word


def read_degrees(file: InputFile, reading: Reading) -> Loaded:
    if found := _own_hypergraph(file):
        return _hypergraph_degrees(file, reading, *found)
    return _count_degrees(file, reading, _read_graph(file, reading))


def read_dataset_degrees(folder: str, reading: Reading) -> Loaded:
    """Of a folder that `merge --dataset` made. Its hash is that of its parts' hashes."""
    if (manifest := find_manifest(folder)) is None or manifest.get("format") not in READABLE:
        raise InputError(f"{folder} is a folder with no manifest beside it. Give a file")
    hyper, digest = manifest.get("kind") == HYPERGRAPH, hashlib.sha256()
    hints = Hints(manifest["first_id"], 0, hyper, manifest.get("first_side") is not None)
    batches: list[Batch | Hyperedges] = []
    require_memory(BYTES_AN_EDGE * manifest["entries"], f"reading {folder}")
    for path in dataset_files(folder):
        with open_input(path) as file:
            batches += list_file(file, manifest["format"], hints).batches
            digest.update(file.sha256().encode())
    if hyper:
        loaded = _hypergraph_degrees(file, reading, Listing(iter(batches)), manifest["vertices"])
    else:
        pairs = _pairs_of(batches).T + manifest["first_id"]
        loaded = _count_degrees(file, reading, edges_from_pairs(file, reading, pairs))
    loaded.path, loaded.sha256 = folder, digest.hexdigest()
    return loaded


def _pairs_of(batches: Iterable[Batch | Hyperedges]) -> Ints:
    pairs = [np.stack([each.src, each.dst]) for each in batches if isinstance(each, Batch)]
    return np.concatenate([np.empty((2, 0), np.int64), *pairs], axis=1)


def _count_degrees(file: InputFile, reading: Reading, graph: Edges) -> Loaded:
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
    has_columns = not is_npy(file) and file.extension not in (".graph", ".metis", ".mtx", ".bgf")
    if reading.column is not None and not has_columns:
        raise file.error("its format has no columns to choose from. Drop --column")
    if is_npy(file):
        return edges_from_npy(file, reading)
    if is_parquet(file):
        return edges_from_parquet(file, reading)
    if file.extension == ".bgf":
        listing = list_file(file, "parhip", Hints())
        require_memory(2 * BYTES_AN_EDGE * (listing.edges or 0), f"the graph in {file.name}")
        src, dst = _pairs_of(listing.batches)
        if len(dst) and not 0 <= dst.min() <= dst.max() < (listing.vertices or 0):
            raise file.error("it names a vertex that its header does not count")
        return Edges(src, dst, (listing.vertices or 0,), symmetric=True)
    text = Text(file)
    if re.match(rb"\s*%+\s*matrixmarket", text.opening, re.I) or file.extension == ".mtx":
        return read_matrix_market(text, two_sides=bool(_manifest_of(file).get("first_side")))
    if file.extension in (".graph", ".metis"):
        return read_metis(text)
    return edges_from_text(text, reading, text.is_konect_bipartite)


def _manifest_of(file: InputFile) -> Manifest:
    with contextlib.suppress(InputError):
        return find_manifest(file.name) or {}
    return {}


def _own_hypergraph(file: InputFile) -> tuple[Listing, int] | None:
    """Its listing and its vertices, if its name or its manifest says that it is one."""
    manifest = _manifest_of(file)
    if manifest.get("kind") == HYPERGRAPH and manifest.get("format") in _HYPER_FORMATS:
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
