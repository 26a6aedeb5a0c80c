"""Weights under which the simple graph has given expected degrees.

The unknowns t are one for each distinct target, and solve sum_j p(t_i t_j / L) = d_i with L the
sum of the targets. The weights t sum(t) / L then give those same rates under the ordinary law.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.portable import exp_each, log_each, ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

TOLERANCE = 1e-8
_NUDGE = 2.0**-10
_PATIENCE = 30  # steps within which the error must halve
_WIDEST_LOG = 40.0  # how far a weight may move from its target


class Fit(NamedTuple):
    rates: Rates
    error: float  # the largest relative miss of a target


def fit_degrees(targets: Rates, law: int) -> Fit:
    """Raises ParameterError if no graph has such degrees, even on average."""
    if not targets.arrivals:
        return Fit(targets, 0.0)
    distinct, places = _distinct(targets)
    for side in range(len(distinct.sides)):
        if cause := why_impossible(distinct, side):
            raise ParameterError(
                f"`fit` cannot succeed: {cause}. Lower the targets (`mean_degree` scales them), "
                "or drop `fit`"
            )
    solved, error = _solve(distinct, law)
    sums = [side.total for side in reversed(solved)]
    values = [
        (side.values * (total / targets.total))[place]
        for side, total, place in zip(solved, sums, places, strict=True)
    ]
    return Fit(targets.with_values(values), error)


def _distinct(targets: Rates) -> tuple[Rates, list[Ints]]:
    """One run for each distinct target (or pair of out- and in-targets), and where each went."""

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
    """Damped Newton steps on the diagonal, in logarithms, with Nesterov's momentum.

    A degree answers to its partners' weights as much as to its own, so half a step is stable.
    """
    wanted = np.concatenate([side.values for side in targets.sides])
    counts = np.concatenate([side.lengths() for side in targets.sides])
    cut = [len(targets.sides[0].values)][: len(targets.sides) - 1]
    live = wanted > 0

    def sides_at(logs: Floats) -> tuple[Weights, ...]:
        parts = zip(np.split(wanted * exp_each(logs), cut), targets.sides, strict=True)
        return tuple(Weights(values, side.counts) for values, side in parts)

    def degrees_of(sides: tuple[Weights, ...], factor: float) -> Floats:
        trial = Rates(sides, targets.directed)
        factor *= trial.total / targets.total
        return np.maximum(np.concatenate(trial.all_degrees(law, factor)), 1e-300)

    logs = settled = np.zeros(len(wanted))
    best, errors, streak = sides_at(logs), [np.inf], 0
    while True:
        sides = sides_at(logs)
        degrees = degrees_of(sides, 1.0)
        ratio = np.divide(degrees, wanted, out=np.ones(len(wanted)), where=live)
        error = float(np.abs(ratio - 1).max())
        best = sides if error < errors[-1] else best
        errors.append(min(error, errors[-1]))
        if error < TOLERANCE or errors[-1] > errors[max(len(errors) - 1 - _PATIENCE, 0)] / 2:
            return best, errors[-1]
        miss = -log_each(ratio)
        elasticity = (degrees_of(sides, 1 + _NUDGE) / degrees - 1) / _NUDGE
        stepped = logs + np.clip(miss / (2 * np.maximum(elasticity, 1e-4)), -0.5, 0.5)
        # Momentum is dropped whenever it has come to push against the gradient.
        uphill = ordered_sum((wanted - degrees) * counts * (stepped - settled)) < 0
        streak = 0 if uphill or error < errors[-2] / 2 else streak + 1
        logs = stepped + (stepped - settled) * (streak / (streak + 3))
        logs, settled = np.clip(logs, -_WIDEST_LOG, _WIDEST_LOG), stepped


def why_impossible(targets: Rates, side: int = 0, kind: str = "") -> str | None:
    """The k largest targets need partners, and a partner serves each of them once at most.

    This is the condition of Erdős and Gallai, of Gale and Ryser, or of Fulkerson, as the case is.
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
        offered -= _offered_to_themselves(others.values[order], counts, k)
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


def _offered_to_themselves(offers: Floats, counts: Ints, k: Ints) -> Floats:
    """For each k, the sum of min(offer, k) - min(offer, k - 1) over the first k vertices."""
    runs = np.arange(len(k))
    until = np.maximum(np.searchsorted(k, offers, "right"), runs)
    whole = np.cumsum(counts - np.bincount(until, counts, len(k) + 1)[:-1])
    part = np.clip(offers - (k[np.minimum(until, len(k) - 1)] - 1), 0, 1)
    return whole + np.bincount(until, part * counts, len(k) + 1)[:-1]
