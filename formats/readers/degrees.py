"""The degrees of an existing graph, with loops and repeats ignored."""

import re

import numpy as np

from edgerain.core.arrays import Ints
from edgerain.core.weights import Weights
from edgerain.formats.readers import Loaded, Reading
from edgerain.formats.readers.binary import is_npy, is_parquet
from edgerain.formats.readers.edges import (
    Edges,
    edges_from_npy,
    edges_from_parquet,
    edges_from_text,
)
from edgerain.formats.readers.numbered import read_matrix_market, read_metis
from edgerain.formats.readers.source import InputFile
from edgerain.formats.readers.table import Text
from edgerain.formats.resources import require_memory

_MOST_VERTICES = 2**31  # so that a pair of ids fits one word


def read_degrees(file: InputFile, reading: Reading) -> Loaded:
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
    return Loaded([Weights.of(d) for d in degrees], graph.names, bipartite, [note, *graph.notes])


def _read_graph(file: InputFile, reading: Reading) -> Edges:
    if is_npy(file):
        return edges_from_npy(file, reading)
    if is_parquet(file):
        return edges_from_parquet(file, reading)
    if file.extension == ".hgr":
        raise file.error("it holds a hypergraph, not a graph")
    text = Text(file)
    if re.match(rb"\s*%+\s*matrixmarket", text.opening, re.I) or file.extension == ".mtx":
        return read_matrix_market(text)
    if file.extension in (".graph", ".metis"):
        return read_metis(text)
    return edges_from_text(text, reading, bool(re.match(rb"\s*%\s*bip\b", text.opening)))


def _distinct_pairs(src: Ints, dst: Ints) -> tuple[Ints, Ints]:
    keys = src << 32 | dst
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return keys >> 32, keys & 0xFFFFFFFF
