"""Small graphs that take each path of the engine."""

import numpy as np

from edgerain.core.engine.arrivals import View
from edgerain.core.engine.blocks import cut_blocks
from edgerain.core.engine.plan import make_plan
from edgerain.core.models.graph.sampler import GraphSampler
from edgerain.core.weights.laws import LAWS
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    CHANCES,
    assert_independent_edges,
    multiplicities,
    without_loops,
)

TRIALS = 3000
LIGHT = [2.9, 0.4, 1.7, 0, 2.2, 2.7, 1.1, 2.5, 0.8, 2.8]
LIGHT += [2.0, 2.6, 2.3, 1.9, 2.4, 2.1, 2.75, 2.85, 2.95]
HEAVY = [4, 1, 6, 7, 2]
MIXED = [0.3, 30, 1, 2, 0, 12, 0.1, 3, 11, 1.5, 2.5]
RUNS = [9] * 4 + [1.5] * 9 + [0] * 2 + [0.4] * 5
INWARD = [5, 1, 0, 20, 3, 12, 8, 0.4, 1, 10, 3]


def graph(
    out, into=None, bipartite=False, model="nr", stripe=None, view=None, mirrored=False, seed=0
):
    sides = [Weights.of(side) for side in (out, into) if side is not None]
    rates = Rates.of(*sides, directed=into is not None and not bipartite)
    blocks = cut_blocks(rates, LAWS[model], rates.all_degrees(LAWS[model]), stripe)
    return GraphSampler(make_plan(rates, LAWS[model], blocks), seed, view or View(), mirrored)


def hold_to_law(sampler, rates, model, trials):
    chances = without_loops(CHANCES[model](rates))
    assert_independent_edges(multiplicities(sampler, len(rates), trials), chances)


def presence(graphs, vertices):
    present = np.zeros((len(graphs), vertices, vertices), np.int8)
    for trial, edges in enumerate(graphs):
        for u, v in edges:
            present[trial, u, v] += 1
    return present.reshape(len(graphs), -1)
