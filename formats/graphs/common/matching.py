"""Giving ids to the named vertices of a file under `check`, so that they match its weights."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch
from edgerain.formats.graphs.common.listing import Listing, Unsupported
from edgerain.formats.graphs.common.numbering import number_vertices
from edgerain.formats.text.arrow import ArrowArray, as_bytes, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import integer_values


def with_ids(file: InputFile, listing: Listing, known: ArrowArray | None, has_law: bool) -> Listing:
    """Return the listing with ids in place of the names of its ends.

    An id is the name's place in `known`, the names of the vertex weights, if that has them all.
    Failing that, names that are integers and can serve as ids are used as such. Otherwise the
    vertices keep the file's order. `has_law` says that the graph will be tested against a model,
    for which the ids must match the weights. The edges are held in memory, unlike those of a file
    of ids.
    """
    graph = number_vertices(file, listing)
    assert graph.names is not None
    vertices, first_side = sum(graph.sizes), graph.sizes[0] if len(graph.sizes) == 2 else None
    numbered = replace(listing, vertices=vertices, first_side=first_side, first_id=0, named=False)
    ids, values = None, integer_values(graph.names)
    if first_side is None and known is not None:
        ids = _places(graph.names, known)
    if ids is not None and known is not None:
        numbered.vertices = len(known)
    elif first_side is None and values is not None and len(np.unique(values)) == vertices:
        first_id = int(values.min() == 1 and values.max() == vertices)
        if values.min() >= 0 and (has_law or values.max() - first_id < vertices):
            ids, numbered.first_id = values - first_id, first_id
            numbered.vertices = vertices if ids.max() < vertices else None
    elif has_law and listing.vertices is None and values is None:
        raise Unsupported(
            f"{file.name}: its ends are names, and the weights do not have them all. Give weights "
            "with those names, or number the vertices"
        )
    batches = graph.batches()
    numbered.batches = batches if ids is None else (Batch(ids[b.src], ids[b.dst]) for b in batches)
    return numbered


def _places(names: ArrowArray, known: ArrowArray) -> Ints | None:
    """Return the index of each name in `known`, or None if one is absent or `known` has repeats."""
    places = pyarrow.compute.index_in(as_bytes(names), as_bytes(known))
    if places.null_count or len(known.unique()) < len(known):
        return None
    return as_numpy(places, np.int32).astype(np.int64)
