"""Networks read with their edges."""

import os

import numpy as np

from edgerain.formats.degrees.files import read_dataset_degrees, read_degrees
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.read_options import ReadOptions


def network_in(path, **options):
    read_options = ReadOptions(**{"with_edges": True, "with_names": True, **options})
    if os.path.isdir(path):
        return read_dataset_degrees(str(path), read_options)
    with open_input(str(path), read_options) as file:
        return read_degrees(file, read_options)


def assert_has_its_degrees(loaded):
    """The edges are distinct, sorted and without loops, and their degrees are those read."""
    assert loaded.edges.src.dtype == loaded.edges.dst.dtype == np.uint32
    src, dst = loaded.edges.src.astype(np.int64), loaded.edges.dst.astype(np.int64)
    sides = [side.expanded() for side in loaded.sides]
    assert (np.diff(src << 32 | dst) > 0).all()
    if len(sides) == 1:
        assert (src < dst).all()
        ends = [np.append(src, dst)]
    else:
        assert (src != dst).all()
        ends = [src, dst - len(sides[0]) * loaded.bipartite]
    for ids, degrees in zip(ends, sides, strict=True):
        assert np.array_equal(np.bincount(ids, minlength=len(degrees)), degrees)


def weights_by_ends(loaded):
    """Each edge's weight under the names of its ends, or their ids if it has none; or None."""
    edges = loaded.edges
    if edges.weight is None:
        return None
    assert edges.weight.dtype == np.float64
    names = loaded.names.to_pylist() if loaded.names is not None else None
    ends = ([names[k] if names else k for k in ids.tolist()] for ids in (edges.src, edges.dst))
    return dict(zip(zip(*ends, strict=True), edges.weight.tolist(), strict=True))
