"""A linear-time method that gives, for every weight x, the sum of f(x y / L) over all weights y.

The weights are put into bins, eight for each factor of two. Within a bin, f is replaced by the
polynomial that interpolates it at six evenly spaced nodes, so f is evaluated only at pairs of
nodes. For a smooth f, such as 1 - exp(-r), the relative error is about 1e-9. Short sequences are
summed pair by pair. The order of every sum is fixed, since a seed's edges depend on the last bit of
the result.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TypeAlias

import numpy as np

from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Ints, word
from edgerain.core.weights.runs import Weights

RateFunction: TypeAlias = Callable[[Floats], Floats]

_NODES = 6
_BIN_SHIFT = 49  # This shift keeps a double's exponent and three bits of its mantissa.
FEW_RUNS = 400  # A sequence with no more runs than this is not put into bins.
_PAIRS_AT_ONCE = 2**16


def pair_sums(
    rows: Weights,
    others: Weights,
    total: float,
    function: RateFunction,
    smooth_at_zero: bool = True,
    less_own: bool = False,
) -> Floats:
    """Return, for each x in `rows.values`, the sum of `function(x y / total)` over all y.

    The weights y are those of all vertices of `others`. With `less_own`, the term in which y is x
    itself is subtracted. Long inputs are put into bins, and the function is interpolated in each.
    All small weights share one bin, whose upper end is 2^24 times lower if the function is not
    `smooth_at_zero`.
    """
    floor_factor = 1 if smooth_at_zero else 2**-24
    if len(others.values) <= FEW_RUNS:
        nodes, node_counts = others.values, others.lengths().astype(np.float64)
    else:
        bins = _Bins(others, rows.largest / total, floor_factor)
        nodes, node_counts = bins.nodes, bins.node_counts()

    def sums_at(x: Floats) -> Floats:
        sums = _direct_sums(x, nodes / total, node_counts, function)
        return sums - function(x * (x / total)) if less_own else sums

    if len(rows.values) <= FEW_RUNS:
        return sums_at(rows.values)
    if rows is not others:
        bins = _Bins(rows, others.largest / total, floor_factor)
    return bins.interpolate(sums_at(bins.nodes))


def clipped_pair_sums(rows: Weights, others: Weights, total: float) -> Floats:
    """Return, for each x in `rows.values`, the sum of min(x y / total, 1) over all y.

    The weights y are those of all vertices of `others`. No polynomial fits the corner of this
    function, which is Chung-Lu's edge probability, but sorting the weights gives the sums exactly.
    """
    can_clip = others.values * (rows.largest / total) > 1.0
    unclipped = others.sum_over_vertices(np.where(can_clip, 0.0, others.values))
    large = others.values[can_clip]
    if others.counts is None:
        large.sort()
        lengths = np.ones(len(large))
    else:
        order = np.argsort(large, kind="stable")
        large, lengths = large[order], others.counts[can_clip][order].astype(np.float64)
    weight_below = np.cumsum(np.concatenate([[unclipped], large * lengths])) / total
    count_from = np.concatenate([np.cumsum(lengths[::-1])[::-1], [0.0]])
    sums: Floats = rows.values * weight_below[-1]
    for first in range(0, len(sums) if len(large) else 0, _PAIRS_AT_ONCE):
        x = rows.values[first : first + _PAIRS_AT_ONCE]
        clips = np.flatnonzero(x * (large[-1] / total) > 1.0)
        corner = np.searchsorted(large, total / x[clips])
        sums[first + clips] = x[clips] * weight_below[corner] + count_from[corner]
    return sums


def _direct_sums(x: Floats, shares: Floats, counts: Floats, function: RateFunction) -> Floats:
    """Return, for each x, the sum over k of `counts[k] * function(x * shares[k])`, term by term."""
    sums = np.empty(len(x))
    stride = max(1, _PAIRS_AT_ONCE // len(shares))
    for first in range(0, len(x), stride):
        terms = function(np.multiply.outer(x[first : first + stride], shares)) * counts
        sums[first : first + stride] = np.cumsum(terms, axis=1)[:, -1]
    return sums


class _Bins:
    """The bins into which a sequence's weights fall, and the interpolation nodes of those bins.

    Bin 0 holds all weights below a floor. For them x y / L never exceeds 1/32, so one polynomial is
    enough for them. `largest_share` is the largest y / L, and `floor_factor` lowers the floor
    further.
    """

    def __init__(self, weights: Weights, largest_share: float, floor_factor: float) -> None:
        self._weights = weights
        highest = min(weights.largest, 1 / (32 * largest_share) if largest_share else np.inf)
        self._floor = float(np.ldexp(0.5, np.frexp(max(highest * floor_factor, 1e-300))[1]))
        floor_bin = _bin_bits(self._floor)
        count = max(_bin_bits(weights.largest) - floor_bin, 0) + 2
        self._moments = np.zeros((count, _NODES))
        _add_moments(
            weights.values, weights.kernel_lengths(), self._floor, self._moments.reshape(-1)
        )
        self._used = np.flatnonzero(self._moments[:, 0])
        edges = ((floor_bin + np.arange(count)) << _BIN_SHIFT).view(np.float64)
        edges = np.minimum(np.concatenate([[0.0], edges]), np.finfo(np.float64).max)
        low, width = edges[self._used, None], np.diff(edges)[self._used, None]
        self.nodes: Floats = (low + width * (np.arange(_NODES) / (_NODES - 1))).ravel()

    def node_counts(self) -> Floats:
        """Return a factor c for each node, so that the sum of c f(node) approximates that of f(x).

        The second sum is over the weights x of all vertices, for any smooth f. A factor may be
        negative.
        """
        return _transform(self._moments[self._used], _lagrange_basis().T).ravel()

    def interpolate(self, at_nodes: Floats) -> Floats:
        """Interpolate a function at each stored weight, given its values at the nodes."""
        polynomials = np.zeros_like(self._moments)
        polynomials[self._used] = _transform(at_nodes.reshape(-1, _NODES), _lagrange_basis())
        values, terms = self._weights.values, polynomials.reshape(-1)
        result = np.empty(len(values))
        by_slices(
            len(values), lambda some: _evaluate(values[some], self._floor, terms, result[some])
        )
        return result


def _bin_bits(weight: float) -> int:
    """Return the leading bits of a weight, which are the same for all weights of one bin."""
    return int(np.float64(weight).view(np.int64)) >> _BIN_SHIFT


def _transform(rows: Floats, matrix: Floats) -> Floats:
    """Return `rows @ matrix`, added in a fixed order and therefore without BLAS."""
    return np.cumsum(rows[:, :, None] * matrix, axis=1)[:, -1]


@cache
def _lagrange_basis() -> Floats:
    """Return the coefficients of Lagrange's basis polynomials for the nodes from 0 to 1.

    Row k, constant term first, is the polynomial that is 1 at node k and 0 at the other nodes.
    """
    places = [Fraction(k, _NODES - 1) for k in range(_NODES)]
    basis = []
    for own in places:
        terms = [Fraction(1)]
        for other in (place for place in places if place != own):
            raised_and_kept = zip([Fraction(0), *terms], [*terms, Fraction(0)], strict=True)
            terms = [(raised - other * kept) / (own - other) for raised, kept in raised_and_kept]
        basis.append([float(term) for term in terms])
    return np.array(basis)


@inlined
def _locate(weight: float, floor: float) -> tuple[int, float]:
    """Return a weight's bin, and its position within that bin on a scale from 0 to 1.

    Bin 0 holds the weights below `floor`. Above it there are eight bins for each factor of two.
    """
    bits = float_bits(weight)
    own_bin = (bits >> _BIN_SHIFT) - (float_bits(floor) >> _BIN_SHIFT) + 1
    place = (bits & (2**_BIN_SHIFT - 1)) * 2.0**-_BIN_SHIFT
    return (own_bin if own_bin > 0 else 0), (place if own_bin > 0 else weight * (1.0 / floor))


@kernel
def _add_moments(values: Floats, lengths: Ints, floor: float, moments: Floats) -> None:
    """For each bin and each power k, add the sum of t^k over the bin's vertices to `moments`.

    Here t is the position of a vertex's weight within its bin, from 0 to 1. `lengths[i]` vertices
    have the weight `values[i]`, or one has if `lengths` is empty. Bin 0 holds the weights below
    `floor`.
    """
    for run in range(len(values)):
        own_bin, place = _locate(values[run], floor)
        term = float(lengths[run]) if len(lengths) else 1.0
        for power in range(_NODES):
            moments[word(own_bin * _NODES + power)] += term
            term *= place


@kernel
def _evaluate(values: Floats, floor: float, terms: Floats, result: Floats) -> None:
    """Evaluate a piecewise polynomial at each weight in `values`, and store it in `result`.

    The pieces are bins of weights, of which bin 0 ends at `floor`. `terms` holds the polynomials'
    coefficients, bin after bin and constant term first.
    """
    for run in range(len(values)):
        own_bin, place = _locate(values[run], floor)
        value = 0.0
        for power in range(_NODES):
            value = value * place + terms[word((own_bin + 1) * _NODES - 1 - power)]
        result[run] = value
