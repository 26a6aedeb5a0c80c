"""The degrees of a hypergraph, and the sizes of its hyperedges."""

from __future__ import annotations

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.numerics.checksum import tally
from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Hyperedges, Tally
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.core.weights.runs import Weights
from edgerain.formats.graphs.common.listing import Listing
from edgerain.formats.graphs.common.numbering import BYTES_A_VERTEX, MOST_VERTICES
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import Loaded, ReadOptions


def hypergraph_degrees(
    file: InputFile, read_options: ReadOptions, listing: Listing, vertices: int
) -> tuple[Loaded, Tally]:
    """Return a hypergraph's degrees and hyperedge sizes, and the tally of its entries.

    A member that is repeated within a hyperedge counts once. `vertices` is the number of vertices
    in the manifest, or 0. It is used if the file does not give one.
    """
    if read_options.directed:
        raise file.error(
            f"it holds a hypergraph, which has no directions. Drop {option('directed')}"
        )
    if read_options.strengths:
        raise file.error(
            "it holds a hypergraph, whose degrees count every repeated hyperedge already. "
            f"Drop {option('strengths')}"
        )
    members, sizes = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    found, owners, hyperedges = Tally(), [], 0
    for batch in listing.batches:
        if isinstance(batch, Hyperedges) and len(batch.members):
            found = found.plus(tally(batch, False))
            if not 0 <= batch.members.min() <= batch.members.max() <= MOST_VERTICES:
                raise file.error(f"it has an id outside the first {MOST_VERTICES + 1:,}")
            numbers = np.repeat(np.arange(len(batch)), np.diff(batch.starts))
            numbers, distinct = _distinct_pairs(numbers, batch.members)
            members.append(distinct)
            sizes.append(np.bincount(numbers))
            if read_options.with_edges:
                owners.append(hyperedges + np.cumsum(np.diff(numbers, prepend=numbers[0]) > 0))
                hyperedges = int(owners[-1][-1]) + 1
    pins, counts = np.concatenate(members), np.bincount(np.concatenate(sizes))
    if not len(pins):
        raise file.error("it has no hyperedges")
    vertices = max(listing.vertices or vertices, int(pins.max()) + 1)
    require_memory(BYTES_A_VERTEX * vertices, f"counting the degrees of {file.name}")
    totals = {"vertex": vertices, "hyperedge": int(counts.sum()), "member": len(pins)}
    note = ", ".join(["hypergraph", *(quantity(total, noun) for noun, total in totals.items())])
    by_size = Weights(np.flatnonzero(counts).astype(np.float64), counts[counts > 0])
    degrees = Weights.of(np.bincount(pins, minlength=vertices))
    edges = None
    if owners:
        src, dst = _distinct_pairs(pins, vertices + np.concatenate(owners))
        edges = EdgeList(src.astype(np.uint32), dst.astype(np.uint32))
    return Loaded([degrees], hyperedge_sizes=by_size, edges=edges, notes=[note]), found


def _distinct_pairs(src: Ints, dst: Ints) -> tuple[Ints, Ints]:
    """Return the distinct pairs among `zip(src, dst)`, sorted, as two arrays."""
    keys = src << 32 | dst
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return keys >> 32, keys & 0xFFFFFFFF
