"""Counting the degrees of a graph without its loops and repeats, and describing what was read."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Floats, Ints, Numbers, integer, word
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.core.weights.runs import Weights
from edgerain.formats.degrees import edge_weights
from edgerain.formats.degrees.edges import LOW_HALF, unpack_keys, with_both_arcs
from edgerain.formats.degrees.last_look import GraphRead, last_look
from edgerain.formats.degrees.strengths import Entries, lists_each_edge_both_ways, strengths_by_end
from edgerain.formats.graphs.common.listing import Listing
from edgerain.formats.graphs.common.numbering import Numbered, Pairs
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import Loaded, ReadOptions

_LOOKED_AT = 2**18  # how many ends are kept, to judge whether the first row is a title
# In these formats a file says in so many words whether it is directed.
_DECLARING = ("gml", "graphml", "gexf", "dot", "nodelink", "pajek", "leda", "graph6")


class _EdgeCounts(NamedTuple):
    """The result of counting the distinct edges among a file's entries."""

    ends: tuple[Ints, Ints]  # for each vertex, the edges that have it as first end, and as second
    listed: int  # all entries, with loops and repeats
    loops: int
    pairs: int  # distinct edges
    edges: EdgeList | None  # the distinct edges themselves, if they were asked for

    @property
    def repeats(self) -> int:
        return self.listed - self.loops - self.pairs


class _Weighed(NamedTuple):
    """What the weights of a file's entries give, as far as each was asked for."""

    of_edges: Floats | None = None  # the weight of each distinct edge
    strengths: tuple[Floats, Floats] | None = None  # of each vertex as a first end, and a second
    has_weights: bool = False  # some weight is not 1
    note: str = ""


def graph_degrees(
    file: InputFile,
    read_options: ReadOptions,
    listing: Listing,
    graph: Numbered,
    is_ours: bool,
    weights: WeightCollector | None,
) -> Loaded:
    """Return the degrees of a graph whose vertices have been numbered, with notes and warnings.

    This empties `graph.pieces`. `is_ours` says that the file has a manifest, so that its layout is
    not in doubt. `weights` has the entries' weights, if they were asked for.
    """
    bipartite, symmetric = len(graph.sizes) == 2, listing.directed is False
    if bipartite and read_options.directed:
        raise file.error(
            f"it holds a bipartite graph, which has no directions. Drop {option('directed')}"
        )
    top = graph._replace(pieces=[piece[:_LOOKED_AT].copy() for piece in graph.pieces[:1]])
    keeps_order = bipartite or (read_options.directed and not symmetric)
    weighed = _weigh(file, read_options, graph, weights, keeps_order)
    with_edges = read_options.with_edges or read_options.with_edge_weights
    found = _count(graph.pieces, graph.sizes, keeps_order, with_edges)
    degrees = _by_side(found.ends, keeps_order, read_options.directed)
    notes = [_summary(read_options, listing, graph.sizes, found, degrees), *listing.notes]
    if listing.is_edge_list and not listing.stated_vertices:
        notes.append("an edge list cannot show vertices that have no edges")
    notes += filter(None, [_first_edge(file, top, listing, keeps_order), weighed.note])
    read = GraphRead(top, listing, read_options, degrees[0], found.listed, found.loops)
    if read_options.directed:
        read = read._replace(degrees=np.add(*found.ends))
    has_names = read_options.with_names and graph.names is not None
    edges = found.edges and found.edges._replace(weight=weighed.of_edges)
    if weighed.strengths:
        degrees = _by_side(weighed.strengths, keeps_order, read_options.directed)
    return Loaded(
        list(map(Weights.of, degrees)),
        decode_names(file, graph.names, notes) if has_names else None,
        bipartite,
        edges=with_both_arcs(edges) if edges and read_options.directed and symmetric else edges,
        merges_arcs=not keeps_order and _declares_arcs(listing) and found.repeats != found.pairs,
        ignored="" if weighed.strengths else _ignored(found, weighed, listing),
        notes=notes,
        warnings=[*listing.warnings, *last_look(read, is_ours)],
    )


def _by_side(ends: tuple[Numbers, Numbers], keeps_order: bool, directed: bool) -> list[Numbers]:
    """Turn each vertex's counts as a first and as a second end into one or two lists of degrees."""
    return list(ends) if keeps_order else [np.add(*ends)] * (1 + directed)


def _declares_arcs(listing: Listing) -> bool:
    return listing.comment_says_directed or bool(listing.directed and listing.format in _DECLARING)


def _weigh(
    file: InputFile,
    read_options: ReadOptions,
    graph: Numbered,
    weights: WeightCollector | None,
    keeps_order: bool,
) -> _Weighed:
    """Work out the weights of the edges and the strengths of the vertices, if either is wanted.

    If an undirected graph's file lists every edge both ways, as a symmetric matrix does, then only
    one direction counts. Otherwise all entries between two vertices are added up.
    """
    if not (weights or read_options.strengths):
        return _Weighed()
    entries = edge_weights.weighted_entries(weights, graph, keeps_order)
    is_weighted = bool(entries) and entries[0].weight is not None
    has_weights = is_weighted and any(np.any(each.weight != 1) for each in entries)
    if not (read_options.strengths or (is_weighted and read_options.with_edge_weights)):
        return _Weighed(has_weights=has_weights)
    if not keeps_order and lists_each_edge_both_ways(entries):
        entries = edge_weights.one_direction(entries)
    if read_options.strengths:
        return _as_strengths(file, entries, graph.sizes, weights, is_weighted)
    assert weights
    found = edge_weights.edge_weights(weights, entries, len(graph.sizes) == 2, keeps_order)
    if not found or (weights.is_matrix and (found[0] == 1).all()):
        return _Weighed()
    return _Weighed(found[0], None, has_weights, edge_weights.describe_weights(weights, found[1]))


def _as_strengths(
    file: InputFile,
    entries: list[Entries],
    sizes: tuple[int, ...],
    weights: WeightCollector | None,
    is_weighted: bool,
) -> _Weighed:
    """Return the strengths. Raises InputError if the file has weights that cannot be used."""
    if weights and weights.error and not weights.holds_times:
        to_count = f"To count the edges instead, give {option('weight_column', 'none')}"
        raise InputError(f"{weights.error.message}. {to_count}")
    source = "how often each edge is listed"
    if weights and is_weighted:
        source = f"the {edge_weights.describe_weights(weights)}"
    return _Weighed(
        strengths=strengths_by_end(entries, sizes, file.name), note=f"strengths add up {source}"
    )


def _ignored(found: _EdgeCounts, weighed: _Weighed, listing: Listing) -> str:
    """Return the words for the repeats and the weights that degrees leave out, if there are any."""
    repeats = [quantity(found.repeats, "repeat")] * (0 < found.repeats != found.pairs)
    has_weights = weighed.has_weights or listing.has_weights
    return " and ".join([*repeats, *["the edge weights"] * has_weights])


def _first_edge(file: InputFile, graph: Numbered, listing: Listing, keeps_order: bool) -> str:
    """Return the note that shows the file's first entry with its ends as they were understood."""
    if not graph.pieces or not len(graph.pieces[0]):
        return ""
    one, other = graph.pieces[0][:2].tolist()
    ends = []
    for own, vertex in (one, one), (other, other + sum(graph.sizes[:-1])):
        name = None if graph.names is None else graph.names[vertex].as_py()
        if name is None:
            follows_first_side = listing.format in ("pajek", "dimacs")
            name = (vertex if follows_first_side else own) + (listing.first_id or 0)
        ends.append(shorten(file.decode(name)) if isinstance(name, bytes) else repr(name))
    is_arc = keeps_order and len(graph.sizes) == 1
    return f"the first edge {'leads from {} to {}' if is_arc else 'joins {} and {}'}".format(*ends)


def _summary(
    read_options: ReadOptions,
    listing: Listing,
    sizes: tuple[int, ...],
    found: _EdgeCounts,
    degrees: list[Numbers],
) -> str:
    """Return the note that gives the kind of graph, its size, and the entries that were ignored."""
    kind = "bipartite" if len(sizes) == 2 else "directed" if read_options.directed else "undirected"
    vertices = quantity(sizes[0], "vertex")
    alone = [np.maximum(degrees[0], degrees[-1])] if len(sizes) == 1 else degrees
    if len(sizes) == 2:
        vertices = f"{sizes[0]:,} + {sizes[1]:,} vertices"
    if lone := sum(len(side) - np.count_nonzero(side) for side in alone):
        vertices += f" ({lone:,} with no edges)"
    edges = quantity(int(degrees[0].sum()) * len(degrees) // 2, "edge")
    repeats, ignored = found.repeats, []
    if repeats and repeats == found.pairs:
        edges += " listed twice"
    elif repeats and read_options.strengths:
        edges += f" and {quantity(repeats, 'repeat')}"
    elif repeats:
        ignored.append(quantity(repeats, "repeat"))
    if found.loops:
        ignored.append(quantity(found.loops, "loop"))
    remarks = f", {' and '.join(ignored)} ignored" if ignored else ""
    if (listing.directed or listing.comment_says_directed) and kind == "undirected":
        remarks += f"; its arcs are read as edges ({option('directed', True)} keeps them)"
    return f"{kind}, {vertices}, {edges}{remarks}"


def _count(
    pieces: list[Pairs], sizes: tuple[int, ...], keeps_order: bool, with_edges: bool
) -> _EdgeCounts:
    """Count the distinct edges at each vertex, and with `with_edges` also return those edges.

    `keeps_order` says whether (u, v) and (v, u) are different edges. This empties `pieces` as it
    goes, so that the edges are never held twice.
    """
    listed, filled = sum(map(len, pieces)) // 2, 0
    keys = np.empty(listed, np.int64)
    while pieces:
        filled += _pack(pieces.pop(), len(sizes) == 2, keeps_order, keys[filled:])
    keys.resize(filled, refcheck=False)  # A slice could not shrink in `unpack_keys`.
    keys.sort()
    ends = np.zeros(sizes[0], np.int64), np.zeros(sizes[-1], np.int64)
    pairs = _count_distinct(keys, *ends)
    edges = unpack_keys(keys, pairs, sum(sizes[:-1])) if with_edges else None
    return _EdgeCounts(ends, listed, listed - filled, pairs, edges)


@kernel
def _pack(pairs: Pairs, keeps_loops: bool, keeps_order: bool, keys: Ints) -> int:
    """Write each pair of ids into `keys` as one integer, and return how many were written.

    The lower id comes first unless `keeps_order`. Loops are left out unless `keeps_loops`.
    """
    filled = 0
    for k in range(0, len(pairs), 2):
        one, other = integer(pairs[k]), integer(pairs[k + 1])
        low, high = (one, other) if keeps_order else (min(one, other), max(one, other))
        keys[word(filled)] = low << 32 | high
        filled += keeps_loops | (one != other)
    return filled


@kernel
def _count_distinct(keys: Ints, firsts: Ints, seconds: Ints) -> int:
    """Count each distinct key at its first and at its second id, and return how many there are.

    The keys must be sorted.
    """
    count, last = 0, -1
    for key in keys:
        if key != last:
            firsts[word(key >> 32)] += 1
            seconds[word(key & LOW_HALF)] += 1
            count, last = count + 1, key
    return count
