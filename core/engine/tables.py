"""The tables from which kernels draw vertices.

A block is a range of ids, and a run is consecutive vertices of equal weight. A vertex is heavy if
its weight reaches a threshold, and otherwise it is light. Pairs of light vertices are drawn by
choosing both ends by weight, for which each block has an alias table over its light runs. Pairs
with a heavy end are decided one by one, for which each block has a ranking.

A weight's rank is a coarse logarithm of the weight, with four ranks for each factor of two. A
block's ranking lists all its runs by descending rank. A band is the part of a ranking that has one
rank, so the weights in a band differ by a quarter at most.
"""

from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.numerics.alias import build_alias
from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.slices import SLICE_ITEMS
from edgerain.core.values.arrays import Floats, Ints, Word, Words

# A weight's rank consists of the exponent of its double and the top two bits of the mantissa.
RANK_SHIFT = 50
RANKS = 2 ** (63 - RANK_SHIFT)


class Process(NamedTuple):
    """The seed, the formula and the divisor that together turn weights into random edges.

    A pair with weights x and y has the rate x y / `total`. `law` is a constant from `laws.py`,
    which selects the formula that turns a rate into the probability of an edge.
    """

    seed: Word
    law: int
    total: float


class Tables(NamedTuple):
    """The arrays from which compiled code draws vertices by weight.

    A block is a range of ids, and a run is consecutive vertices of equal weight. A weight's rank is
    its leading bits. A block's ranking lists its runs by descending rank, and a band is the runs of
    one rank in it. Pairs with a heavy end are decided one by one, and other vertices are light.
    """

    heavy_from: float  # the weight from which a vertex is heavy; it is the lowest of its rank

    # These arrays have an item for each run. No run crosses from one block into the next.
    weight: Floats  # the weight of each of the run's vertices
    # The first vertex of each run, and then the end. It is empty if every run is one vertex.
    run_start: Ints
    alias: Words  # the blocks' alias tables, in which a heavy run has no mass
    # Each block's runs by descending rank, numbered from the block's first run. It is empty if no
    # vertex is heavy.
    ranking: NDArray[np.uint32]
    # For each place in a ranking, the number of the block's vertices up to and including that run.
    # It is empty if `run_start` or `ranking` is.
    ranked_end: Ints

    # These arrays have an item for each band.
    band_end: Ints  # the number of the block's vertices in this band and the bands before it
    band_peak: Floats  # the largest weight in the band

    # These arrays have an item for each block. The first three have one more, which is the end.
    block_run: Ints  # the block's first run
    block_start: Ints  # the block's first vertex
    block_band: Ints  # the block's first band
    band_stop: Ints  # the end of the block's bands, which may come before the next block's first
    light_weight: Floats  # the sum of the weights of the block's light vertices
    light_peak: Floats  # the largest weight among those vertices
    heavy_vertices: Ints  # the number of the block's heavy vertices


def block_slices(tables: Tables) -> list[slice]:
    """Group the blocks, or ranges of ids, into slices for threads to share.

    Each slice covers about `SLICE_ITEMS` items of `tables.weight`.
    """
    firsts = np.searchsorted(tables.block_run, range(0, len(tables.weight), SLICE_ITEMS))
    return list(starmap(slice, pairwise(np.union1d(firsts, [len(tables.block_run) - 1]).tolist())))


def rank_of(weight: float) -> int:
    """Return a weight's rank, a coarse logarithm that rises by four when the weight doubles."""
    return int(np.float64(weight).view(np.int64)) >> RANK_SHIFT


def lowest_of_rank(rank: int) -> float:
    """Return the smallest weight of a rank, which is a double's exponent and next two bits."""
    return float(np.int64(rank << RANK_SHIFT).view(np.float64))


@inlined
def run_length(run_start: Ints, run: int) -> int:
    """Return the number of vertices in a run, which is consecutive vertices of equal weight.

    `run_start` has each run's first vertex and then the end, or is empty if each run is one vertex.
    """
    return int(run_start[run + 1] - run_start[run]) if len(run_start) else 1


@inlined
def last_at_most(ascending: Ints, low: int, end: int, value: int) -> int:
    """Return the last index in range(low, end) whose item is at most `value`, or else `low`.

    The method is a binary search with no unpredictable branch.
    """
    span = end - low
    while span > 1:
        half = span >> 1
        low += half * int(ascending[low + half] <= value)
        span -= half
    return low


@kernel
def fill_tables(
    tables: Tables, first_block: int, end_block: int, masses: Floats, work: Ints
) -> None:
    """Fill in `tables` for the blocks, or ranges of ids, in `range(first_block, end_block)`.

    Each gets its alias table, its totals and, if any vertex is heavy, its ranking by weight.
    `masses` and `work` are work space. Each needs an item for every stored weight of the longest
    block, and at least `RANKS` items.
    """
    for block in range(first_block, end_block):
        first, end = tables.block_run[block], tables.block_run[block + 1]
        peak, heavy = 0.0, 0
        for run in range(first, end):
            weight, length = tables.weight[run], run_length(tables.run_start, run)
            light = weight < tables.heavy_from
            masses[run - first] = weight * length if light else 0.0
            peak = weight if light and weight > peak else peak
            heavy += 0 if light else length
        tables.light_peak[block], tables.heavy_vertices[block] = peak, heavy
        tables.light_weight[block] = build_alias(masses, tables.alias[first:end], work)
        if len(tables.ranking):
            _rank_runs(tables.weight[first:end], tables.ranking[first:end], work)
            _find_bands(tables, block)


@inlined
def _find_bands(tables: Tables, block: int) -> None:
    """Cut a block's ranking into bands, and record each band's end and largest weight in `tables`.

    The ranking lists a range of ids by descending weight, and a band is a stretch of it whose
    weights have the same leading bits. This also fills in the block's part of `ranked_end`, unless
    that array is empty.
    """
    first = tables.block_run[block]
    band, rank, vertices, peak = tables.block_band[block] - 1, RANKS, 0, 0.0
    for place in range(first, tables.block_run[block + 1]):
        run = first + tables.ranking[place]
        weight = tables.weight[run]
        if float_bits(weight) >> RANK_SHIFT != rank:
            band, rank, peak = band + 1, float_bits(weight) >> RANK_SHIFT, weight
        peak = weight if weight > peak else peak
        vertices += run_length(tables.run_start, run)
        tables.band_end[band], tables.band_peak[band] = vertices, peak
        if len(tables.ranked_end):
            tables.ranked_end[place] = vertices
    tables.band_stop[block] = band + 1


@step
def _rank_runs(weights: Floats, ranking: NDArray[np.uint32], places: Ints) -> None:
    """Fill `ranking` with the indices of `weights`, in roughly descending order of weight.

    The method is a stable counting sort by rank, which is a weight's exponent and next two bits.
    `places` is work space with an item for each rank.
    """
    low, high = RANKS, 0
    for run in range(len(weights)):
        rank = float_bits(weights[run]) >> RANK_SHIFT
        low, high = (rank if rank < low else low), (rank if rank > high else high)
    for rank in range(low, high + 1):
        places[rank] = 0
    for run in range(len(weights)):
        places[float_bits(weights[run]) >> RANK_SHIFT] += 1
    taken = 0
    for rank in range(high, low - 1, -1):
        places[rank], taken = taken, taken + places[rank]
    for run in range(len(weights)):
        rank = float_bits(weights[run]) >> RANK_SHIFT
        ranking[places[rank]] = run
        places[rank] += 1
