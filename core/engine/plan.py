"""The plan: a graph's blocks, with their tables.

It depends on the weights and the law alone, never on the seed, threads, shards or the format.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from edgerain.core.engine.blocks import MAX_BLOCK_RUNS, Blocks
from edgerain.core.engine.tables import RANKS, Tables, fill_tables, rank_of
from edgerain.core.values.arrays import Ints, fingerprint
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights, joined


@dataclass(frozen=True, eq=False)
class Plan:
    rates: Rates
    law: int
    blocks: Blocks
    tables: Tables

    def fingerprint(self) -> str:
        """Tells apart plans that would draw different edges from one seed."""
        rates, tables, second_side = self.rates, self.tables, self.blocks.second_side
        settings = np.array([self.law, rates.total, second_side, rates.directed, tables.heavy_from])
        return fingerprint(settings, tables.weight, tables.run_start, tables.block_start)


def make_plan(rates: Rates, law: int, blocks: Blocks, threads: int = 1) -> Plan:
    weights = joined(*rates.sides) if len(rates.sides) == 2 else rates.sides[0]
    return Plan(rates, law, blocks, make_tables(weights, blocks.start, blocks.heavy_from, threads))


def make_tables(weights: Weights, block_start: Ints, heavy_from: float, threads: int) -> Tables:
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
    cuts = np.unique(np.searchsorted(tables.block_run, range(0, runs, MAX_BLOCK_RUNS)))
    cuts = np.union1d(cuts, [len(tables.block_run) - 1])

    def fill(first: int, end: int) -> None:
        fill_tables(tables, first, end, np.empty(longest), np.empty(longest, np.int64))

    pool = ThreadPoolExecutor(threads)
    try:
        list(pool.map(fill, cuts[:-1].tolist(), cuts[1:].tolist()))
    finally:
        pool.shutdown(cancel_futures=True)
