"""Ids cut into blocks of about equal expected degree.

The two sides of a directed or bipartite graph are laid end to end, and no block holds ids of both.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from edgerain.core.engine.tables import lowest_of_rank, rank_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.laws import NORROS_REITTU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

STRIPE_EDGES = 2**17  # larger stripes miss the CPU's cache less in drawing, and more in sorting
MAX_BLOCK_RUNS = 2**18  # bounds the work space, and keeps 44 bits for an alias threshold
_WASTE = 1.5  # arrivals for each edge


@dataclass(frozen=True, eq=False)
class Blocks:
    start: Ints  # each one's first vertex, and then the end
    degree: Floats  # the expected simple degree of each one's vertices together
    limit: float  # no block has a higher degree, unless it is a single vertex
    second_side: int  # its first block, or 0 where there is one side
    heavy_from: float  # the weight from which a vertex's pairs are decided directly

    def __len__(self) -> int:
        return len(self.degree)


def stripe_edges_for(simple_edges: float) -> float:
    """Stripes grow once there are about sqrt(m) / 4 blocks, so that tiles stay fewer than edges."""
    return max(float(STRIPE_EDGES), 8 * math.sqrt(simple_edges))


def cut_blocks(
    rates: Rates, law: int, degrees: Sequence[Floats], stripe_edges: float | None = None
) -> Blocks:
    """For stripes of the usual size, or of `stripe_edges`. `degrees` are by side and run."""
    limit = stripe_edges or stripe_edges_for(rates.over_pairs(degrees[0]))
    starts, loads, before = [], [], 0
    for side, expected in zip(rates.sides, degrees, strict=True):
        own_starts, own_loads = cut_side(side, expected, limit)
        starts.append(own_starts + before)
        loads.append(own_loads)
        before += side.vertices
    second_side = len(starts[0]) if len(starts) == 2 else 0
    start, degree = np.concatenate([*starts, [before]]), np.concatenate(loads)
    return Blocks(start, degree, limit, second_side, lightest_heavy(rates, law, degrees))


def lightest_heavy(rates: Rates, law: int, degrees: Sequence[Floats]) -> float:
    """From sqrt(L) / 2, below which no rate passes 1/4, as the thinned laws need.

    Plain arrivals are right at any rate and cost a fifth as much, so Norros-Reittu keeps to them
    for every vertex that does not waste too many.
    """
    lightest = math.sqrt(rates.total) / 2
    if law == NORROS_REITTU:

        def least_wasteful(values: Floats, expected: Floats, some: slice) -> float:
            large = some.start + np.flatnonzero(values[some] >= lightest)
            is_wasteful = values[large] * rates.speed > _WASTE * expected[large]
            return float(values[large].min(where=is_wasteful, initial=np.inf))

        lightest = min(
            min(by_slices(len(expected), partial(least_wasteful, side.values, expected)))
            for side, expected in zip(rates.sides, degrees, strict=True)
        )
    return lowest_of_rank(rank_of(lightest))


def cut_side(weights: Weights, degrees: Floats, limit: float) -> tuple[Ints, Floats]:
    """The first vertex of each block, and its load. `degrees` is the load of a run's vertex."""
    # Any two blocks in a row pass the limit together, unless one is full of runs.
    load = (degrees if weights.counts is None else degrees * weights.counts).sum()
    most = min(2 * (int(load / limit) + 1 + len(degrees) // MAX_BLOCK_RUNS), weights.vertices)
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
            if runs > 0 and (load + degree > limit or runs == MAX_BLOCK_RUNS):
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
