"""For every weight x, the sum over all weights y of f(x y / L), in linear time.

Weights fall into bins, eight to an octave, and within a bin f is replaced by its polynomial
through six nodes. Only pairs of nodes are then evaluated. For the smooth laws the relative error
is about 1e-9. Short sequences are summed pair by pair. The order of every sum is fixed, since
block cuts, scales and fits depend on the result.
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
_BIN_SHIFT = 49  # keeps a double's exponent and three bits of its mantissa
FEW_RUNS = 400
_PAIRS_AT_ONCE = 2**16


def pair_sums(
    rows: Weights,
    others: Weights,
    total: float,
    function: RateFunction,
    smooth_at_zero: bool = True,
    less_own: bool = False,
) -> Floats:
    """For each run of `rows`, the sum of `function(x y / total)` over all vertices of `others`.

    With `less_own`, the term of x with itself is taken off.
    """
    reach = 1 if smooth_at_zero else 2**-24  # of the lowest bin, against the usual
    if len(others.values) <= FEW_RUNS:
        nodes, node_counts = others.values, others.lengths().astype(np.float64)
    else:
        bins = _Bins(others, rows.largest / total, reach)
        nodes, node_counts = bins.nodes, bins.node_counts()

    def sums_at(x: Floats) -> Floats:
        sums = _direct_sums(x, nodes / total, node_counts, function)
        return sums - function(x * (x / total)) if less_own else sums

    if len(rows.values) <= FEW_RUNS:
        return sums_at(rows.values)
    if rows is not others:
        bins = _Bins(rows, others.largest / total, reach)
    return bins.interpolate(sums_at(bins.nodes))


def clipped_pair_sums(rows: Weights, others: Weights, total: float) -> Floats:
    """`pair_sums` of min(r, 1). Its corner defeats polynomials, but sorting gives it exactly."""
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
    sums = np.empty(len(x))
    stride = max(1, _PAIRS_AT_ONCE // len(shares))
    for first in range(0, len(x), stride):
        terms = function(np.multiply.outer(x[first : first + stride], shares)) * counts
        sums[first : first + stride] = np.cumsum(terms, axis=1)[:, -1]
    return sums


class _Bins:
    """The bins that hold a sequence's weights, and their nodes.

    Bin 0 is everything below `floor`, where no rate passes 1/32 and one polynomial is enough.
    """

    def __init__(self, weights: Weights, largest_share: float, lowered: float) -> None:
        self._weights = weights
        reach = min(weights.largest, 1 / (32 * largest_share) if largest_share else np.inf)
        self._floor = float(np.ldexp(0.5, np.frexp(max(reach * lowered, 1e-300))[1]))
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
        """How many vertices each node stands for; some of these are negative."""
        return _transform(self._moments[self._used], _lagrange_basis().T).ravel()

    def interpolate(self, at_nodes: Floats) -> Floats:
        polynomials = np.zeros_like(self._moments)
        polynomials[self._used] = _transform(at_nodes.reshape(-1, _NODES), _lagrange_basis())
        values, terms = self._weights.values, polynomials.reshape(-1)
        result = np.empty(len(values))
        by_slices(
            len(values), lambda some: _evaluate(values[some], self._floor, terms, result[some])
        )
        return result


def _bin_bits(weight: float) -> int:
    return int(np.float64(weight).view(np.int64)) >> _BIN_SHIFT


def _transform(rows: Floats, matrix: Floats) -> Floats:
    """rows @ matrix, without BLAS."""
    return np.cumsum(rows[:, :, None] * matrix, axis=1)[:, -1]


@cache
def _lagrange_basis() -> Floats:
    """Row k: the coefficients, constant first, of the polynomial that is 1 at node k alone."""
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
    """A weight's bin, and its place in that bin from 0 to 1."""
    bits = float_bits(weight)
    own_bin = (bits >> _BIN_SHIFT) - (float_bits(floor) >> _BIN_SHIFT) + 1
    place = (bits & (2**_BIN_SHIFT - 1)) * 2.0**-_BIN_SHIFT
    return (own_bin if own_bin > 0 else 0), (place if own_bin > 0 else weight * (1.0 / floor))


@kernel
def _add_moments(values: Floats, lengths: Ints, floor: float, moments: Floats) -> None:
    """For each bin and each power k, add up place^k over the bin's vertices."""
    for run in range(len(values)):
        own_bin, place = _locate(values[run], floor)
        term = float(lengths[run]) if len(lengths) else 1.0
        for power in range(_NODES):
            moments[word(own_bin * _NODES + power)] += term
            term *= place


@kernel
def _evaluate(values: Floats, floor: float, terms: Floats, result: Floats) -> None:
    """Each weight's value under its bin's polynomial."""
    for run in range(len(values)):
        own_bin, place = _locate(values[run], floor)
        value = 0.0
        for power in range(_NODES):
            value = value * place + terms[word((own_bin + 1) * _NODES - 1 - power)]
        result[run] = value
