"""What the kernels know of the weights: runs, blocks, and each block's two tables.

A vertex is heavy from a weight that the plan sets, and its pairs are then decided directly. Each
block has an alias table over its light runs, and a ranking of all its runs by falling weight.
A band is the part of a ranking that has one rank.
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

# A rank is a double's exponent and two bits of its mantissa: four ranks to an octave.
RANK_SHIFT = 50
RANKS = 2 ** (63 - RANK_SHIFT)


class Process(NamedTuple):
    """What makes arrivals of the weights: a pair's rate is x y / total."""

    seed: Word
    law: int
    total: float


class Tables(NamedTuple):
    heavy_from: float  # the lowest weight of some rank

    # By run. No run crosses from one block into the next.
    weight: Floats
    run_start: Ints  # first vertices and then the end; empty where every run is one vertex
    alias: Words
    ranking: NDArray[np.uint32]  # runs counted from the block's first; empty if none is heavy
    ranked_end: Ints  # the block's vertices up to and with that run; empty like both of those

    # By band.
    band_end: Ints  # a position in the block's ranking, counted in vertices
    band_peak: Floats

    # By block. The first three end with one more entry.
    block_run: Ints
    block_start: Ints
    block_band: Ints
    band_stop: Ints  # the end of the block's bands, which need not fill their space
    light_weight: Floats
    light_peak: Floats
    heavy_vertices: Ints


def block_slices(tables: Tables) -> list[slice]:
    """Ranges of blocks that hold about a slice of runs each."""
    firsts = np.searchsorted(tables.block_run, range(0, len(tables.weight), SLICE_ITEMS))
    return list(starmap(slice, pairwise(np.union1d(firsts, [len(tables.block_run) - 1]).tolist())))


def rank_of(weight: float) -> int:
    return int(np.float64(weight).view(np.int64)) >> RANK_SHIFT


def lowest_of_rank(rank: int) -> float:
    return float(np.int64(rank << RANK_SHIFT).view(np.float64))


@inlined
def run_length(run_start: Ints, run: int) -> int:
    return int(run_start[run + 1] - run_start[run]) if len(run_start) else 1


@inlined
def last_at_most(ascending: Ints, low: int, end: int, value: int) -> int:
    """The last index in range(low, end) whose entry is at most `value`, or else `low`."""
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
    """Fill these blocks' entries. The work arrays hold the longest block, and `RANKS`."""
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
    """A counting sort by falling rank, which keeps the order of ids within a rank."""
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
