"""The plan: ids cut into blocks of about equal expected degree, with their tables.

It depends on the weights and the law alone, never on threads, shards or the format. The two sides
of a directed or bipartite graph are laid end to end, and no block holds ids of both.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from edgerain.core.engine.tables import RANKS, Tables, fill_tables, lowest_of_rank, rank_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Floats, Ints, fingerprint, word
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights, joined

STRIPE_EDGES = 2**17
_WASTE = 1.5  # arrivals for each edge
_MAX_BLOCK_RUNS = 2**18  # bounds the work space, and keeps 44 bits for an alias threshold


@dataclass(frozen=True, eq=False)
class Plan:
    rates: Rates
    tables: Tables
    second_side: int  # its first block, or 0 where there is one side
    block_degree: Floats  # the expected simple degree of each block's vertices together
    stripe_edges: float  # no block has a higher degree, unless it is a single vertex

    @property
    def blocks(self) -> int:
        return len(self.block_degree)

    def fingerprint(self) -> str:
        """Tells apart plans that would draw different edges from one seed."""
        tables = self.tables
        settings = np.array(
            [tables.law, tables.total, self.second_side, self.rates.directed, tables.heavy_from]
        )
        return fingerprint(settings, tables.weight, tables.run_start, tables.block_start)


def stripe_edges_for(simple_edges: float) -> float:
    """Stripes grow once there are about sqrt(m) / 4 blocks, so that tiles stay fewer than edges."""
    return max(float(STRIPE_EDGES), 8 * math.sqrt(simple_edges))


def make_plan(
    rates: Rates,
    law: int,
    seed: int,
    threads: int = 1,
    degrees: list[Floats] | None = None,
    stripe_edges: float | None = None,
) -> Plan:
    """Plan a graph, in stripes of the usual size unless `stripe_edges` gives another.

    `degrees` is `rates.all_degrees(law)`, if known. It is emptied to make room for the tables.
    """
    degrees = degrees or rates.all_degrees(law)
    limit = stripe_edges or stripe_edges_for(rates.over_pairs(degrees[0]))
    heavy_from = _lightest_heavy(rates, law, degrees)
    starts, loads = cut_blocks(rates.sides[0], degrees.pop(0), limit)
    weights, second_side = rates.sides[0], 0
    if len(rates.sides) == 2:
        more_starts, more_loads = cut_blocks(rates.sides[1], degrees.pop(), limit)
        second_side = len(starts)
        starts = np.concatenate([starts, more_starts + weights.vertices])
        loads = np.concatenate([loads, more_loads])
        weights = joined(*rates.sides)
    starts = np.append(starts, weights.vertices)
    tables = make_tables(weights, starts, rates.total, heavy_from, law, seed, threads)
    return Plan(rates, tables, second_side, loads, limit)


def _lightest_heavy(rates: Rates, law: int, degrees: list[Floats]) -> float:
    """From sqrt(L) / 2, below which no rate passes 1/4, as the thinned laws need.

    Plain arrivals are right at any rate and cost a fifth as much, so Norros-Reittu keeps to them
    for every vertex that does not waste too many.
    """
    lightest = math.sqrt(rates.total) / 2
    if law == NORROS_REITTU:
        wasteful = []
        for side, expected in zip(rates.sides, degrees, strict=True):
            large = np.flatnonzero(side.values >= lightest)
            weights = side.values[large]
            wasteful.append(weights.min(where=weights > _WASTE * expected[large], initial=np.inf))
        lightest = min(wasteful)
    return lowest_of_rank(rank_of(lightest))


def cut_blocks(weights: Weights, degrees: Floats, limit: float) -> tuple[Ints, Floats]:
    """The first vertex of each block, and its load. `degrees` is the load of a run's vertex."""
    # Any two blocks in a row pass the limit together, unless one is full of runs.
    most = 2 * (
        int((degrees if weights.counts is None else degrees * weights.counts).sum() / limit)
        + 1
        + len(degrees) // _MAX_BLOCK_RUNS
    )
    most = min(most, weights.vertices)
    starts, loads = np.zeros(most + 4, np.int64), np.zeros(most + 4)
    blocks = _fill_blocks(degrees, weights.kernel_lengths(), limit, starts, loads)
    return starts[:blocks], loads[:blocks]


@kernel
def _fill_blocks(degrees: Floats, lengths: Ints, limit: float, starts: Ints, loads: Floats) -> int:
    """Give each block vertices until one more would take its degree past `limit`."""
    block = vertex = runs = 0
    load = 0.0
    for run in range(len(degrees)):
        degree, left = degrees[run], (lengths[run] if len(lengths) else 1)
        while left > 0:
            if runs > 0 and (load + degree > limit or runs == _MAX_BLOCK_RUNS):
                loads[block] = load
                block += 1
                starts[block], load, runs = vertex, 0.0, 0
            taken = left
            if left > 1 and load + degree * left > limit:
                taken = max(1, int((limit - load) / degree))
            load += degree * taken
            vertex += taken
            left -= taken
            runs += 1
    loads[block] = load
    return block + 1


def make_tables(
    weights: Weights,
    block_start: Ints,
    total: float,
    heavy_from: float,
    law: int,
    seed: int,
    threads: int,
) -> Tables:
    if weights.counts is None:
        weight, run_start, block_run = weights.values, np.empty(0, np.int64), block_start
    else:
        starts = weights.starts()
        run_start = np.union1d(starts, block_start)
        weight = weights.values[np.searchsorted(starts, run_start[:-1], "right") - 1]
        block_run = np.searchsorted(run_start, block_start)
    ranked = len(weight) if weights.largest >= heavy_from else 0
    blocks = len(block_start) - 1
    lightest = weight.min(where=weight > 0, initial=np.inf) if ranked else 0.0
    ranks = rank_of(weights.largest) - rank_of(lightest) + 2 if ranked else 0
    block_band = np.concatenate([[0], np.cumsum(np.minimum(np.diff(block_run), ranks))])
    tables = Tables(
        seed=word(seed),
        law=law,
        total=total,
        heavy_from=heavy_from,
        weight=weight,
        run_start=run_start,
        alias=np.empty(len(weight), np.uint64),
        ranking=np.empty(ranked, np.uint32),
        ranked_end=np.empty(ranked if len(run_start) else 0, np.int64),
        band_end=np.empty(block_band[-1], np.int64),
        band_peak=np.empty(block_band[-1]),
        block_run=block_run,
        block_start=block_start,
        block_band=block_band,
        band_stop=np.zeros(blocks, np.int64),
        light_weight=np.empty(blocks),
        light_peak=np.empty(blocks),
        heavy_vertices=np.empty(blocks, np.int64),
    )
    _fill_in_threads(tables, threads)
    return tables


def _fill_in_threads(tables: Tables, threads: int) -> None:
    longest = max(int(np.diff(tables.block_run).max()), RANKS)
    runs = len(tables.weight)
    cuts = np.unique(np.searchsorted(tables.block_run, range(0, runs, _MAX_BLOCK_RUNS)))
    cuts = np.union1d(cuts, [len(tables.block_run) - 1])

    def fill(first: int, end: int) -> None:
        fill_tables(tables, first, end, np.empty(longest), np.empty(longest, np.int64))

    pool = ThreadPoolExecutor(threads)
    try:
        list(pool.map(fill, cuts[:-1].tolist(), cuts[1:].tolist()))
    finally:
        pool.shutdown(cancel_futures=True)
