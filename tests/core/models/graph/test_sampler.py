import random

import igraph
import numpy as np
import pytest
from scipy import stats

from edgerain.core.weights.laws import LAWS
from support import (
    ALPHA,
    CHANCES,
    assert_near,
    assert_tails,
    edges_of,
    multiplicities,
    reseeded,
    without_loops,
)
from support.engine import TRIALS, graph, presence


@pytest.mark.slow
@pytest.mark.parametrize("model", LAWS)
def test_degrees_and_edge_variance_of_a_large_graph(model, scale):
    weights = 2 * np.random.default_rng(1).pareto(1.2, 2000) + 1
    chances = without_loops(CHANCES[model](np.outer(weights, weights) / weights.sum()))
    spread, trials = chances * (1 - chances), 1000 * scale
    degrees, edges = np.zeros(len(weights)), []
    for sampler in reseeded(graph(weights, model=model, stripe=3000), trials):
        found = edges_of(sampler)
        degrees += np.bincount(found.ravel(), minlength=len(weights))
        edges.append(len(found))
    scores = (degrees - trials * chances.sum(1)) / np.sqrt(trials * spread.sum(1))
    assert np.abs(scores).max() < stats.norm.isf(ALPHA / 2 / len(scores))
    assert_near((scores**2).mean(), 1, 2 / len(scores))
    mean, variance = chances.sum() / 2, spread.sum() / 2
    assert_near(np.mean(edges), mean, variance / trials)
    assert_near(np.mean((np.array(edges) - mean) ** 2), variance, 2 * variance**2 / trials)


@pytest.mark.slow
@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("kind", ["undirected", "directed", "bipartite"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph_draws_the_same_law(model, kind, scale):
    igraph.set_random_number_generator(random.Random(0))
    # Whole numbers, since igraph's Python interface cuts the fraction off a weight.
    out, into = [1, 30, 1, 2, 0, 12, 1, 3, 11, 1, 2], [5, 1, 0, 20, 3, 12, 8, 1, 1, 10, 3]
    sides = {
        "undirected": [out],
        "directed": [out, into],
        "bipartite": [out + [0] * 11, [0] * 11 + into],
    }[kind]
    variant, trials = {"nr": "nr", "chung-lu": "original", "grg": "maxent"}[model], TRIALS * scale
    graphs = (igraph.Graph.Chung_Lu(*sides, loops=False, variant=variant) for _ in range(trials))
    theirs = presence([each.get_edgelist() for each in graphs], len(sides[0])).sum(axis=0)
    sampler = graph(out, None if kind == "undirected" else into, kind == "bipartite", model)
    ours = multiplicities(sampler, len(sides[0]), trials).sum(axis=0)
    assert_tails(stats.hypergeom(2 * trials, theirs + ours, trials), ours)
