"""The plan of a graph: its ids cut into ranges, called blocks, and tables to draw from each.

A plan depends only on the weights and on the formula for an edge's probability, never on the seed,
threads, shards or format.
"""

from dataclasses import dataclass

import numpy as np

from edgerain.core.engine.blocks import Blocks
from edgerain.core.engine.tables import RANKS, Tables, block_slices, fill_tables, rank_of
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.numerics.slices import by_parts, using_threads
from edgerain.core.values.arrays import Ints
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights, joined


@dataclass(frozen=True, eq=False)
class Plan:
    """Everything but the seed that is needed to draw a graph's edges."""

    rates: Rates
    law: int  # a constant from `laws.py`, which selects the formula for an edge's probability
    blocks: Blocks
    tables: Tables

    def fingerprint(self) -> str:
        """Return a short hash that tells apart plans that would draw different edges for a seed."""
        rates, tables, second_side = self.rates, self.tables, self.blocks.second_side
        settings = np.array([self.law, rates.total, second_side, rates.directed, tables.heavy_from])
        return fingerprint(settings, tables.weight, tables.run_start, tables.block_start)


def make_plan(rates: Rates, law: int, blocks: Blocks, threads: int = 1) -> Plan:
    """Build the tables for drawing from each block, a range of ids, and return the complete plan.

    `law` is a constant from `laws.py`. If there are two lists of weights, as in a directed or
    bipartite graph, the tables number the second list's vertices after the first's.
    """
    weights = joined(*rates.sides) if len(rates.sides) == 2 else rates.sides[0]
    return Plan(rates, law, blocks, make_tables(weights, blocks.start, blocks.heavy_from, threads))


def make_tables(weights: Weights, block_start: Ints, heavy_from: float, threads: int) -> Tables:
    """Build an alias table and a ranking by weight for each block, which is a range of ids.

    `block_start` has the first vertex of each block and then the end. A run of equal weights that
    crosses a block's boundary is cut there. Vertices with a weight of `heavy_from` or more are left
    out of the alias tables, and if there are none, no ranking is built.
    """
    if weights.counts is None:
        weight, run_start, block_run = weights.values, np.empty(0, np.int64), block_start
    else:
        starts = weights.starts()
        run_start = np.union1d(starts, block_start)
        weight = weights.values[np.searchsorted(starts, run_start[:-1], "right") - 1]
        block_run = np.searchsorted(run_start, block_start)
    ranked = len(weight) if weights.largest >= heavy_from else 0
    blocks = len(block_start) - 1
    lightest = weights.least_above(0.0) if ranked else 0.0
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
    longest = max(int(np.diff(block_run).max()), RANKS)

    def fill(some: slice) -> None:
        fill_tables(tables, some.start, some.stop, np.empty(longest), np.empty(longest, np.int64))

    with using_threads(threads):
        by_parts(block_slices(tables), fill)
    return tables
