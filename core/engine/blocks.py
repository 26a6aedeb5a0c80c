"""The division of the vertex ids into ranges, called blocks, of about equal expected degree.

Each block's edges are drawn and sorted together, as one unit of work called a stripe. A directed or
bipartite graph has two lists of weights, its sides. They are numbered one after the other, and no
block holds ids of both.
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

# Larger stripes would miss the CPU's cache less often in drawing, but more often in sorting.
STRIPE_EDGES = 2**17
# This limit bounds the work space, and leaves 44 bits for the thresholds of an alias table.
MAX_BLOCK_RUNS = 2**18
# Under Norros-Reittu, a vertex with more arrivals than this for each of its edges wastes too many.
_MOST_ARRIVALS_PER_EDGE = 1.5


@dataclass(frozen=True, eq=False)
class Blocks:
    """A division of the ids into ranges, called blocks, with similar sums of expected degrees."""

    start: Ints  # the first vertex of each block, and then the end
    degree: Floats  # for each block, the sum of its vertices' expected degrees in the simple graph
    limit: float  # the most that a block's `degree` can be, unless the block is a single vertex
    second_side: int  # the first block of the second side, or 0 if there is only one side
    heavy_from: float  # the weight from which a vertex's pairs are decided one by one

    def __len__(self) -> int:
        return len(self.degree)


def stripe_edges_for(simple_edges: float) -> float:
    """Return how many edges one unit of work, a stripe, should have out of `simple_edges` in all.

    The size is fixed until a graph of m edges has about sqrt(m) / 4 stripes. From there it grows as
    sqrt(m). The work grows with the square of the number of stripes, and this keeps that square
    below m.
    """
    return max(float(STRIPE_EDGES), 8 * math.sqrt(simple_edges))


def cut_blocks(
    rates: Rates, law: int, degrees: Sequence[Floats], stripe_edges: float | None = None
) -> Blocks:
    """Cut the ids into ranges, called blocks, whose expected degrees add up to about equal sums.

    `degrees[s][k]` is the expected degree of a vertex of weight `rates.sides[s].values[k]`, and
    `law` is a constant from `laws.py`. `stripe_edges` is the limit on a block's sum, which by
    default follows from the number of edges.
    """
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
    """Return the weight from which vertices are heavy, so that their pairs are decided one by one.

    The other pairs are drawn as arrivals: random pairs whose ends are chosen by weight. If `law` is
    Chung-Lu or the generalised random graph, the threshold is sqrt(L) / 2, where L is the sum of
    the weights. No pair of lighter vertices has a rate x y / L above 1/4, and the thinning of
    arrivals that these laws use relies on that.

    Under Norros-Reittu, arrivals are exact at any rate and cost a fifth as much as deciding pairs
    one by one. So the threshold is raised to the lightest vertex that would waste too many of its
    arrivals on repeats. `degrees[s][k]` is the expected degree of a vertex of weight
    `rates.sides[s].values[k]`.

    The threshold is rounded down to three significant bits, the precision to which `tables.py`
    sorts weights. It is infinite under Norros-Reittu if no vertex wastes too many.
    """
    lightest = math.sqrt(rates.total) / 2
    if law == NORROS_REITTU:

        def least_wasteful(values: Floats, expected: Floats, some: slice) -> float:
            large = some.start + np.flatnonzero(values[some] >= lightest)
            is_wasteful = values[large] * rates.speed > _MOST_ARRIVALS_PER_EDGE * expected[large]
            return float(values[large].min(where=is_wasteful, initial=np.inf))

        lightest = min(
            min(by_slices(len(expected), partial(least_wasteful, side.values, expected)))
            for side, expected in zip(rates.sides, degrees, strict=True)
        )
    return lowest_of_rank(rank_of(lightest))


def cut_side(weights: Weights, degrees: Floats, limit: float) -> tuple[Ints, Floats]:
    """Cut the vertices into ranges of ids, and return each range's first id and sum of degrees.

    `degrees[k]` is the degree of a vertex of weight `weights.values[k]`. No range's sum is above
    `limit`, unless the range is a single vertex.
    """
    # Two consecutive blocks together exceed the limit, unless one has the most runs allowed. That
    # bounds the number of blocks.
    load = (degrees if weights.counts is None else degrees * weights.counts).sum()
    most = min(2 * (int(load / limit) + 1 + len(degrees) // MAX_BLOCK_RUNS), weights.vertices)
    starts, loads = np.zeros(most + 4, np.int64), np.zeros(most + 4)
    blocks = _fill_blocks(degrees, weights.kernel_lengths(), limit, starts, loads)
    return starts[:blocks], loads[:blocks]


@kernel
def _fill_blocks(degrees: Floats, lengths: Ints, limit: float, starts: Ints, loads: Floats) -> int:
    """Cut the vertices greedily into ranges of ids, called blocks, and return how many there are.

    Run k is `lengths[k]` consecutive vertices of degree `degrees[k]`, or one vertex if `lengths` is
    empty. A block ends when one more vertex would take its sum of degrees above `limit`, or when it
    has `MAX_BLOCK_RUNS` runs. `starts` and `loads` receive each block's first vertex and its sum.
    """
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
