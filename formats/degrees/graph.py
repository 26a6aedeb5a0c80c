"""Counting the degrees of a graph without its loops and repeats, and describing what was read."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, integer, word
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.core.weights.runs import Weights
from edgerain.formats.degrees.edge_weights import edge_weights
from edgerain.formats.degrees.edges import LOW_HALF, unpack_keys, with_both_arcs
from edgerain.formats.graphs.common.listing import Listing
from edgerain.formats.graphs.common.numbering import Numbered, Pairs
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.recognition import doubts
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.read_options import Loaded, ReadOptions

_LOOKED_AT = 2**18  # how many ends are kept, to judge whether the first row is a title


class _EdgeCounts(NamedTuple):
    """The result of counting the distinct edges among a file's entries."""

    ends: tuple[Ints, Ints]  # for each vertex, the edges that have it as first end, and as second
    listed: int  # all entries, with loops and repeats
    loops: int
    pairs: int  # distinct edges
    edges: EdgeList | None  # the distinct edges themselves, if they were asked for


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
    values = edge_weights(weights, graph, keeps_order) if weights else None
    with_edges = read_options.with_edges or read_options.with_edge_weights
    found = _count(graph.pieces, graph.sizes, keeps_order, with_edges)
    degrees = (
        list(found.ends) if keeps_order else [np.add(*found.ends)] * (1 + read_options.directed)
    )
    notes = [_summary(read_options, listing, graph.sizes, found, degrees), *listing.notes]
    warnings = [*listing.warnings, doubts.two_spellings(graph.names)]
    if listing.zero_weights:
        warnings.append(
            f"the weight is 0 for {quantity(listing.zero_weights, 'edge')}, and an edge counts "
            "whatever its weight. If 0 means no edge, delete such rows"
        )
    if listing.vertices is None and not is_ours:
        words = doubts.words_among_numbers(graph.names) if listing.is_edge_list else ""
        warnings.append(words or doubts.missing_for_a_name(graph.names))
    if listing.is_edge_list and not is_ours:
        if read_options.column is None and not any(warnings):
            warnings.append(doubts.mostly_loops(found.listed, found.loops))
        if read_options.header is None and not bipartite and listing.may_have_title:
            warnings.append(doubts.title_for_an_edge(top, np.add(*found.ends)))
        if not (
            read_options.input_format
            or read_options.directed
            or symmetric
            or listing.stated_vertices
            or any(warnings)
        ):
            warnings.append(doubts.two_sets_of_ids(graph, found.listed, found.loops))
    if listing.is_edge_list and not listing.stated_vertices:
        notes.append("an edge list cannot show vertices that have no edges")
    names = None
    if read_options.with_names and graph.names is not None:
        names = decode_names(file, graph.names, notes)
    sides = [Weights.of(each) for each in degrees]
    given = [w for w in warnings if w]
    edges = None if found.edges is None else found.edges._replace(weight=values)
    if edges is not None and read_options.directed and symmetric:
        edges = with_both_arcs(edges)
    return Loaded(sides, names, bipartite, edges=edges, notes=notes, warnings=given)


def _summary(
    read_options: ReadOptions,
    listing: Listing,
    sizes: tuple[int, ...],
    found: _EdgeCounts,
    degrees: list[Ints],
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
    repeats, ignored = found.listed - found.loops - found.pairs, []
    if repeats and repeats == found.pairs:
        edges += " listed twice"
    elif repeats:
        ignored.append(quantity(repeats, "repeat"))
    if found.loops:
        ignored.append(quantity(found.loops, "loop"))
    remarks = f", {' and '.join(ignored)} ignored" if ignored else ""
    if listing.directed and kind == "undirected":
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
