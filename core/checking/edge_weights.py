"""Edges sorted by their weights, with what the law expects in each range."""

from itertools import pairwise
from statistics import NormalDist

import numpy as np

from edgerain.core.models.classes import EdgeClasses
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.edge_weights import COUNT, EXPONENTIAL, INTEGER, UNIFORM, EdgeWeights

# The shares of the weights below each mark: sixteenths, and finer in both tails.
_BELOW = np.array([1 / 4096, 1 / 256, *np.arange(1, 16) / 16, 255 / 256, 4095 / 4096])
_NUDGE, _COUNT_ERROR = 0.01, 3e-4


def by_edge_weight(model: Model[Parameters], law: EdgeWeights) -> EdgeClasses:
    """The last class is of the values that no weight can have."""
    edges = model.expected_edges
    if law.kind == COUNT:
        marks, means = np.array([1, 2, 3, np.inf]), _by_count(model, 1.0)
        errors = _COUNT_ERROR * edges + _drift(model, means)
    else:
        marks, below = _marks(law)
        means, errors = np.diff(below) * edges, np.zeros(len(marks) - 1)

    def classify(batch: Batch | Hyperedges) -> Ints:
        assert isinstance(batch, Batch)
        weight = batch.weight
        found = np.searchsorted(marks, weight, "right") - 1
        is_wrong = (found < 0) | (law.are_whole & (weight != np.floor(weight)))
        return np.where(is_wrong, len(marks) - 1, found)

    names = [_title(low, high, law.are_whole) for low, high in pairwise(marks)]
    means, errors = np.append(means, 0.0), np.append(errors, 0.0)
    return EdgeClasses("edge weights", [*names, "any other value"], means, errors, classify)


def _marks(law: EdgeWeights) -> tuple[Floats, Floats]:
    """The ends of the classes, and the share of the weights below each."""
    below, first, second = np.concatenate([[0], _BELOW, [1]]), law.first, law.second
    if law.kind == INTEGER:
        steps = np.unique(np.rint(below * (values := second - first + 1)))
        steps = np.union1d(steps, [1, values - 1])  # each end by itself
        return first + steps, steps / values
    if law.kind == UNIFORM:
        return np.array([float(f"{first:.15g}"), *first + (second - first) * _BELOW, second]), below
    if law.kind == EXPONENTIAL:
        inner = -first * np.log1p(-_BELOW)
    else:
        normal = np.array(list(map(NormalDist().inv_cdf, _BELOW)))
        inner = first * np.exp(second * (normal - second / 2))
    return np.concatenate([[0], inner, [np.inf]]), below


def _by_count(model: Model[Parameters], factor: float) -> Floats:
    """The edges of 1, 2 and more arrivals. As a factor on all rates changes, the first two are
    the slope of the expected edges, and minus half their curvature."""
    fewer, edges, more = (model.edges_at(factor * (1 + turn * _NUDGE)) for turn in (-1, 0, 1))
    once, twice = (more - fewer) / (2 * _NUDGE), (2 * edges - more - fewer) / (2 * _NUDGE**2)
    return np.maximum([once, twice, edges - once - twice], 1e-9 * edges)


def _drift(model: Model[Parameters], means: Floats) -> Floats:
    """How far those may move with the time at which an exact number of edges stops.

    That time's logarithm has a deviation of at most one over the root of the single arrivals.
    """
    if not model.exact_edges:
        return np.zeros(len(means))
    reach = min(7 / np.sqrt(means[0]), 3.0)
    moved = [_by_count(model, factor) for factor in np.exp(np.linspace(-reach, reach, 6))]
    furthest: Floats = np.abs(np.array(moved) - means).max(axis=0)
    return furthest


def _title(low: float, high: float, are_whole: bool) -> str:
    if high == np.inf:
        return f"{low:.6g} and more"
    return " to ".join(dict.fromkeys(f"{end:.6g}" for end in (low, high - are_whole)))
