"""Classes of edges by their weights, with the expected number of edges in each range."""

from collections.abc import Callable
from itertools import pairwise
from statistics import NormalDist

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.edge_weights import EXPONENTIAL, INTEGER, UNIFORM, EdgeWeights

# The share of the weights below each boundary of a class: sixteenths, and finer in both tails.
_BELOW = np.array([1 / 4096, 1 / 256, *np.arange(1, 16) / 16, 255 / 256, 4095 / 4096])
_DERIVATIVE_STEP = 0.01  # the relative change in the rates from which derivatives are estimated
_COUNT_ERROR = 3e-4  # the error allowed in those estimates, as a share of all edges


def by_drawn_weight(edges: float, law: EdgeWeights) -> EdgeClasses:
    """Return ranges of edge weight, with the expected number of edges in each.

    The graph expects `edges` edges, whose weights are independent draws from the distribution
    `law`.
    """
    marks, below = _marks(law)
    return _classes(marks, np.diff(below) * edges, np.zeros(len(marks) - 1), law.are_whole)


def by_arrival_count(
    edges: float, edges_at: Callable[[float], float], is_exact: bool
) -> EdgeClasses:
    """Return the classes of edges whose pair was drawn once, twice and more often.

    They are for edge weights that count those draws. `edges` are expected in all, and
    `edges_at(factor)` if every pair's rate is multiplied by the factor. `is_exact` says that the
    drawing stops at an exact number of edges.
    """
    means = _edges_by_count(edges_at, 1.0)
    errors = _COUNT_ERROR * edges + (_drift(edges_at, means) if is_exact else np.zeros(len(means)))
    return _classes(np.array([1, 2, 3, np.inf]), means, errors, are_whole=True)


def _classes(marks: Floats, means: Floats, errors: Floats, are_whole: bool) -> EdgeClasses:
    """Return a class of edge weights between each two consecutive boundaries in `marks`.

    `means` has the expected edges in each, and `errors` the numerical error of that. A last class
    takes impossible weights: those out of range and, if `are_whole`, those with a fraction.
    """

    def classify(batch: Batch | Hyperedges) -> Ints:
        assert isinstance(batch, Batch)
        weight = batch.weight
        found = np.searchsorted(marks, weight, "right") - 1
        is_wrong = (found < 0) | (are_whole & (weight != np.floor(weight)))
        return np.where(is_wrong, len(marks) - 1, found)

    names = [_title(low, high, are_whole) for low, high in pairwise(marks)]
    means, errors = np.append(means, 0.0), np.append(errors, 0.0)
    return EdgeClasses("edge weights", [*names, "any other value"], means, errors, classify)


def _marks(law: EdgeWeights) -> tuple[Floats, Floats]:
    """Return boundaries that cut a distribution into classes, and the probability below each."""
    below, first, second = np.concatenate([[0], _BELOW, [1]]), law.first, law.second
    if law.kind == INTEGER:
        steps = np.unique(np.rint(below * (values := second - first + 1)))
        steps = np.union1d(steps, [1, values - 1])  # The least and the most get their own class.
        return first + steps, steps / values
    if law.kind == UNIFORM:
        return np.array([float(f"{first:.15g}"), *first + (second - first) * _BELOW, second]), below
    if law.kind == EXPONENTIAL:
        inner = -first * np.log1p(-_BELOW)
    else:
        normal = np.array(list(map(NormalDist().inv_cdf, _BELOW)))
        inner = first * np.exp(second * (normal - second / 2))
    return np.concatenate([[0], inner, [np.inf]]), below


def _edges_by_count(edges_at: Callable[[float], float], factor: float) -> Floats:
    """Return the expected numbers of pairs that are drawn once, twice and more often.

    Each pair is drawn a Poisson number of times, and every mean is multiplied by `factor`. Let E(s)
    be `edges_at(factor * s)`, the expected number of pairs that are drawn at all. Then E'(1) is the
    number drawn once, and -E''(1) / 2 is the number drawn twice.
    """
    fewer, edges, more = (edges_at(factor * (1 + k * _DERIVATIVE_STEP)) for k in (-1, 0, 1))
    once = (more - fewer) / (2 * _DERIVATIVE_STEP)
    twice = (2 * edges - more - fewer) / (2 * _DERIVATIVE_STEP**2)
    return np.maximum([once, twice, edges - once - twice], 1e-9 * edges)


def _drift(edges_at: Callable[[float], float], means: Floats) -> Floats:
    """Return how far `means` may be off because drawing stops at an exact number of edges.

    `means` has the expected numbers of pairs that are drawn once, twice and more often. The time of
    the stop is random, and its logarithm has a standard deviation of at most 1 / sqrt(n), where n
    pairs are drawn once.
    """
    reach = min(7 / np.sqrt(means[0]), 3.0)
    moved = [_edges_by_count(edges_at, factor) for factor in np.exp(np.linspace(-reach, reach, 6))]
    furthest: Floats = np.abs(np.array(moved) - means).max(axis=0)
    return furthest


def _title(low: float, high: float, are_whole: bool) -> str:
    if high == np.inf:
        return f"{low:.6g} and more"
    return " to ".join(dict.fromkeys(f"{end:.6g}" for end in (low, high - are_whole)))
