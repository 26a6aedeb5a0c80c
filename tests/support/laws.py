"""The laws of communities and hypergraphs, and expectations, as sums over everything."""

import math
from collections import Counter
from itertools import combinations, combinations_with_replacement

import numpy as np
import pytest

from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import CHANCES, without_loops

AFFINITY = np.array([[3.0, 1, 0], [1, 0.5, 2], [0, 2, 1]])
KINDS = ["undirected", "directed", "bipartite"]
WEIGHTS, HUBS = [4, 1, 6, 0, 7, 2, 3], [60, 2, 1, 90, 3, 2]
MIX = {1: 0.1, 2: 0.3, 3: 0.4, 4: 0.2}


def community_rates(weights, labels, mixing, affinity):
    totals = np.bincount(labels, weights)
    if affinity is None:
        between = mixing / weights.sum() + (1 - mixing) * np.diag(1 / totals)
    else:
        scales = np.ones(len(totals))
        for _ in range(5000):
            scales = np.sqrt(scales / (affinity @ (scales * totals)))
        between = np.outer(scales, scales) * affinity
    rates = np.outer(weights, weights) * between[np.ix_(labels, labels)]
    assert rates.sum(axis=1) == pytest.approx(weights)
    return rates


def rates_of(kind, out, into):
    sides = [out] if kind == "undirected" else [out, into * (out.sum() / into.sum())]
    return Rates.of(*map(Weights.of, sides), directed=kind == "directed")


def chances_of(rates, model):
    out, into = rates.sides[0].expanded(), rates.sides[-1].expanded()
    chances = CHANCES[model](np.outer(out, into) / out.sum())
    return chances if rates.bipartite else without_loops(chances)


def set_rates(weights, mix, multi):
    total, mean = sum(weights), sum(size * share for size, share in mix.items())
    choose = combinations_with_replacement if multi else combinations
    return {
        members: share
        * total
        / mean
        * math.factorial(size)
        * math.prod(
            (weights[v] / total) ** c / math.factorial(c) for v, c in Counter(members).items()
        )
        for size, share in mix.items()
        for members in choose(range(len(weights)), size)
    }


def split_rates(inner, outer, labels, copies=1):
    """By id, and which pairs lie inside a community."""
    s, u = np.repeat(inner, copies), np.repeat(outer, copies)
    community = np.add.outer(np.asarray(labels) * copies, np.arange(copies)).ravel()
    inside = community[:, None] == community
    return np.where(inside, np.outer(s, s), np.outer(u, u)), inside
