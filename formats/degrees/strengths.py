"""The strengths of a network's vertices: the sums of their edges' weights, repeats included."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.checksum import tally
from edgerain.core.values.arrays import Floats, Numbers
from edgerain.core.values.batch import Batch, Tally
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option

_AT_ONCE = 2**20  # entries, so that the temporary arrays stay small


class Entries(NamedTuple):
    """Some edges as a file or a graph lists them, with any loops and repeats."""

    src: Numbers
    dst: Numbers
    weight: Floats | None = None  # None gives each the weight 1.


def lists_each_edge_both_ways(entries: list[Entries]) -> bool:
    """Return whether reversing every entry would give the same entries, with the same weights.

    The two lists are compared by a checksum that does not depend on their order.
    """
    rising = sum(np.count_nonzero(each.src < each.dst) for each in entries)
    if rising != sum(np.count_nonzero(each.src > each.dst) for each in entries):
        return False  # This settles most files in a fraction of the checksums' time.
    forward = backward = Tally()
    for src, dst, weight in _without_loops(entries):
        values = [] if weight is None else [weight]
        forward = forward.plus(tally(Batch.with_values(src, dst, values, bool(values)), False))
        backward = backward.plus(tally(Batch.with_values(dst, src, values, bool(values)), False))
    return forward.edges > 0 and forward.checksum == backward.checksum


def strengths_by_end(
    entries: list[Entries], sizes: tuple[int, ...], name: str
) -> tuple[Floats, Floats]:
    """Return each vertex's total weight as the first end of an entry, and as the second.

    Args:
        entries: The edges. Loops are left out, unless the graph is bipartite.
        sizes: The number of vertices, or of each side's if the ids of both count from 0.
        name: What holds the edges, for messages.

    Raises:
        InputError: A weight is negative or missing, or the sums are too large.
    """
    sums = np.zeros(sizes[0]), np.zeros(sizes[-1])
    for src, dst, weight in _without_loops(entries, keeps_loops=len(sizes) == 2):
        if weight is not None and not weight.min(initial=0) >= 0:
            raise InputError(
                f"{name} has the edge weight {weight.min():g}, and a strength is a sum of weights "
                f"of 0 or more. To count the edges instead, give {option('weight_column', 'none')}"
            )
        with np.errstate(over="ignore"):
            for total, ids in zip(sums, (src, dst), strict=True):
                np.add.at(total, ids, 1.0 if weight is None else weight)
    if not all(np.isfinite(total).all() for total in sums):
        raise InputError(f"the edge weights of {name} add up to more than 1e308. Scale them down")
    return sums


def _without_loops(entries: Iterable[Entries], keeps_loops: bool = False) -> Iterator[Entries]:
    """Yield the entries in short pieces, with their ids as 64-bit integers."""
    for whole in entries:
        for start in range(0, len(whole.src), _AT_ONCE):
            piece = slice(start, start + _AT_ONCE)
            src, dst = (ids[piece].astype(np.int64) for ids in whole[:2])
            kept = (src != dst) | keeps_loops
            weight = None if whole.weight is None else whole.weight[piece][kept]
            yield Entries(src[kept], dst[kept], weight)
