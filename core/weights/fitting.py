"""The fitting of weights, so that the simple graph has given expected degrees.

The wanted degrees d are called targets, and there is one unknown t for each distinct target. The
unknowns solve sum_j p(t_i t_j / L) = d_i, where p is the law and L is the sum of the targets. The
weights t sum(t) / L then give those same rates by the ordinary formula, which divides by the sum of
the weights.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.portable import exp_each, log_each, ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

TOLERANCE = 1e-8  # the relative error in the degrees below which a fit is done
_DIFFERENCE_STEP = 2.0**-10  # the relative change in the rates by which derivatives are estimated
_PATIENCE = 30  # The solver stops unless the error halves within this many steps.
_WIDEST_LOG = 40.0  # how far the logarithm of a weight may move from that of its target


class Fit(NamedTuple):
    """Fitted weights, and how close their expected degrees come to the targets."""

    rates: Rates
    error: float  # the largest relative difference between an expected degree and its target


def fit_degrees(targets: Rates, law: int, by_edges: bool = False) -> Fit:
    """Return weights whose expected degrees under the law are the weights of `targets`.

    Targets near the limit of what a simple graph can have may be missed, as the result reports.
    `by_edges` says that the option `edges` has scaled the targets, which changes only the advice of
    the error.

    Raises:
        ParameterError: No simple graph has such degrees, even on average.
    """
    if not targets.arrivals:
        return Fit(targets, 0.0)
    distinct, places = _distinct_targets(targets)
    for side in range(len(distinct.sides)):
        if cause := why_impossible(distinct, side):
            advice = f"Lower the targets (`{'edges' if by_edges else 'mean_degree'}` scales them)"
            if not by_edges or targets.arrivals < targets.possible_edges:
                advice += ", or drop `fit`"
            raise ParameterError(f"`fit` cannot succeed: {cause}. {advice}")
    solved, error = _solve(distinct, law)
    sums = [side.total for side in reversed(solved)]
    values = [
        (side.values * (total / targets.total))[place]
        for side, total, place in zip(solved, sums, places, strict=True)
    ]
    return Fit(targets.with_values(values), error)


def _distinct_targets(targets: Rates) -> tuple[Rates, list[Ints]]:
    """Merge equal targets into one run each, and return the result with the new place of each run.

    The second result has, for each side, the index of the merged run for each of the given runs. In
    a directed graph, vertices are merged only if both their out- and in-targets are equal.
    """

    def merged(keys: Floats, side: Weights) -> tuple[Floats, Ints, Ints]:
        values, place = np.unique(keys, return_inverse=True)
        return values, np.bincount(place, side.counts).astype(np.int64), place

    first = targets.sides[0]
    if targets.directed:
        pairs, counts, place = merged(first.values + 1j * targets.sides[1].values, first)
        both = (Weights(pairs.real.copy(), counts), Weights(pairs.imag.copy(), counts))
        return Rates(both, directed=True), [place, place]
    found = [merged(side.values, side) for side in targets.sides]
    return Rates(tuple(Weights(v, counts) for v, counts, _ in found)), [f[2] for f in found]


def _solve(targets: Rates, law: int) -> tuple[tuple[Weights, ...], float]:
    """Solve for the unknowns t of each side, and return them with the largest relative error.

    The method takes damped Newton steps in the logarithms, using only the Jacobian's diagonal, and
    adds Nesterov's momentum. A degree depends on its partners' weights as much as on the vertex's
    own, so half of a Newton step is stable.
    """
    wanted = np.concatenate([side.values for side in targets.sides])
    counts = np.concatenate([side.lengths() for side in targets.sides])
    cut = [len(targets.sides[0].values)][: len(targets.sides) - 1]
    positive = wanted > 0

    def sides_at(logs: Floats) -> tuple[Weights, ...]:
        parts = zip(np.split(wanted * exp_each(logs), cut), targets.sides, strict=True)
        return tuple(Weights(values, side.counts) for values, side in parts)

    def degrees_of(sides: tuple[Weights, ...], factor: float) -> Floats:
        trial = Rates(sides, targets.directed)
        factor *= trial.total / targets.total
        return np.maximum(np.concatenate(trial.all_degrees(law, factor)), 1e-300)

    logs = last_stepped = np.zeros(len(wanted))
    best, errors, streak = sides_at(logs), [np.inf], 0
    while True:
        sides = sides_at(logs)
        degrees = degrees_of(sides, 1.0)
        ratio = np.divide(degrees, wanted, out=np.ones(len(wanted)), where=positive)
        error = float(np.abs(ratio - 1).max())
        best = sides if error < errors[-1] else best
        errors.append(min(error, errors[-1]))
        if error < TOLERANCE or errors[-1] > errors[max(len(errors) - 1 - _PATIENCE, 0)] / 2:
            return best, errors[-1]
        miss = -log_each(ratio)
        elasticity = (degrees_of(sides, 1 + _DIFFERENCE_STEP) / degrees - 1) / _DIFFERENCE_STEP
        stepped = logs + np.clip(miss / (2 * np.maximum(elasticity, 1e-4)), -0.5, 0.5)
        # The momentum is reset whenever it carries the weights uphill, or the error has halved.
        uphill = ordered_sum((wanted - degrees) * counts * (stepped - last_stepped)) < 0
        streak = 0 if uphill or error < errors[-2] / 2 else streak + 1
        logs = stepped + (stepped - last_stepped) * (streak / (streak + 3))
        logs, last_stepped = np.clip(logs, -_WIDEST_LOG, _WIDEST_LOG), stepped


def why_impossible(targets: Rates, side: int = 0, kind: str = "") -> str | None:
    """Return why no simple graph has these expected degrees on one side, or None if one may.

    For every k, the k largest targets must not add up to more than their partners can supply, and a
    partner supplies at most one edge to each of the k vertices. This is the condition of Erdős and
    Gallai for an undirected graph, of Gale and Ryser for a bipartite one, and of Fulkerson for a
    directed one.

    The result is a clause for a message. It has `kind`, such as "outer ", before the word "degree".
    """
    own, others = targets.sides[side], targets.sides[-1 - side]
    ties = own.values if targets.bipartite else others.values
    order = np.lexsort((ties, own.values))[::-1]
    counts = own.lengths()[order]
    k = np.cumsum(counts)
    needed = np.cumsum(own.values[order] * counts)

    rising = np.argsort(others.values)
    values, lengths = others.values[rising], others.lengths()[rising]
    below = np.searchsorted(values, k)
    offered = np.concatenate([[0.0], np.cumsum(values * lengths)])[below]
    offered += k * (others.vertices - np.concatenate([[0.0], np.cumsum(lengths)])[below])
    if not targets.bipartite:
        offered -= _self_supply(others.values[order], counts, k)
    if (short := needed > offered * (1 + 1e-9)).any():
        first = int(short.argmax())
        kind = ("out-", "in-")[side] if targets.directed else kind
        need = (
            f"a target {kind}degree of {needed[first]:,.6g} is more than the"
            if k[first] == 1
            else f"the {k[first]:,} largest target {kind}degrees add up to {needed[first]:,.6g}, "
            "more than the"
        )
        return f"{need} {max(offered[first], 0):,.6g} that the other ends can supply"
    return None


def _self_supply(offers: Floats, counts: Ints, k: Ints) -> Floats:
    """Return, for each k, the supply that the first k vertices lose because loops are forbidden.

    That is the sum of min(offer, k) - min(offer, k - 1) over the first k vertices. Run i has
    `counts[i]` vertices that can each supply `offers[i]` edges, and `k` is the running sum of
    `counts`.
    """
    runs = np.arange(len(k))
    until = np.maximum(np.searchsorted(k, offers, "right"), runs)
    whole = np.cumsum(counts - np.bincount(until, counts, len(k) + 1)[:-1])
    part = np.clip(offers - (k[np.minimum(until, len(k) - 1)] - 1), 0, 1)
    return whole + np.bincount(until, part * counts, len(k) + 1)[:-1]
