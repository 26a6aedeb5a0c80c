"""Geometry: vertices lie uniformly on a torus, and a pair has the rate (x y / (L g V))^A.

V is the volume of the max-norm ball that reaches from one to the other, A is the decay, and
g = gamma(1 - 1/A). Vertices are numbered along the boxes of a binary tree, which halves the axes
in turn, so that the edges of a stretch of ids can be drawn together.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import exp, exp_each, expm1, log, log_each
from edgerain.core.numerics.streams import POSITION, random_words
from edgerain.core.values.arrays import Floats, Ints, Word, word
from edgerain.core.weights.corner_sums import Corner, corner_sums
from edgerain.core.weights.pair_sums import FEW_RUNS, RateFunction, pair_sums
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights, levels_of

LEAF_VERTICES = 10  # at most, on average; smaller leaves try fewer pairs but visit more boxes
_SMOOTH_DECAY = 12.0  # up to this, polynomials follow a pair's chance to 1e-5
_TURN = 14.0  # below e^-14 for the farthest pair's rate, the chance is x y / L to 1e-7
_FLAT = 1e-8  # of decay - 1
_SATURATED = 38.0  # a rate at which 1 - exp(-r) rounds to 1


class Placement(NamedTuple):
    rows: Ints  # the input row of each vertex
    coordinates: Floats  # by axis, then vertex; multiples of 2^-48, so distances are exact
    leaf_start: Ints  # each leaf's first vertex, then the end


def place(
    vertices: int, dimension: int, seed: int, leaf_vertices: int = LEAF_VERTICES
) -> Placement:
    depth = ((vertices - 1) // leaf_vertices).bit_length()
    leaves = np.zeros(vertices, np.int64)
    coordinates = np.empty((dimension, vertices))
    for axis in range(dimension):
        _draw_axis(word(seed), axis, np.arange(vertices), coordinates[axis])
        _add_leaf_bits(coordinates[axis], axis, dimension, depth, leaves)
    rows, leaf_start = group_by(leaves, 2**depth)
    for axis in range(dimension):  # drawing again is faster than gathering
        _draw_axis(word(seed), axis, rows, coordinates[axis])
    return Placement(rows, coordinates, leaf_start)


def log_masses(weights: Weights, dimension: int, decay: float) -> Floats:
    """ln m for each vertex, such that a pair's rate is m m' / distance^(A D)."""
    scale = (weights.total or 1.0) * normaliser(decay) * 2**dimension
    return decay * (log_each(weights.expanded()) - log_each(scale) / 2)


def averaged_chances(decay: float, plain_rates: Floats) -> Floats:
    """A pair's probability over random positions, from its x y / L."""
    chances = np.array(plain_rates, np.float64, order="C")
    _average_in_place(chances.reshape(-1), decay, normaliser(decay))
    return chances


def averaged_degrees(
    rates: Rates, decay: float, factor: float = 1.0, variance: bool = False
) -> Floats:
    """The mean degree in each run, or its variance, over random positions too."""

    def per_pair(plain_rates: Floats) -> Floats:
        chances = averaged_chances(decay, plain_rates)
        return chances * (1 - chances) if variance else chances

    summer = partial(pair_sums, function=per_pair, smooth_at_zero=False)
    if is_sharp(rates, decay):
        turn = normaliser(decay) * exp_each(np.array([-_TURN, 4.0]) / decay)
        corner = Corner(turn[0], turn[1], float(variance), float(not variance))
        summer = partial(_sums_over_levels, function=per_pair, corner=corner, decay=decay)
    return rates.partner_sums(per_pair, 0, factor, summer)


def rough_degrees(rates: Rates, decay: float, factor: float = 1.0) -> Floats:
    """By polynomials at any decay. Blocks and scales come from these, and so a seed's graph."""
    per_pair = partial(averaged_chances, decay)
    summer = partial(pair_sums, function=per_pair, smooth_at_zero=False)
    return rates.partner_sums(per_pair, 0, factor, summer)


def is_sharp(rates: Rates, decay: float) -> bool:
    """Would polynomials stand in for these weights, and miss the turn near x y = L?"""
    return decay > _SMOOTH_DECAY and len(rates.sides[0].values) > FEW_RUNS


def _sums_over_levels(
    rows: Weights, _: Weights, total: float, function: RateFunction, corner: Corner, decay: float
) -> Floats:
    """Levels are so narrow that decay times their width squared, the error, is about 1e-5."""
    levels, level = levels_of(rows, 52 - (int(decay * 3e4).bit_length() + 1) // 2)
    sums = corner_sums(levels, levels, total, function, corner)
    per_unit = np.divide(sums, levels.values, out=np.zeros(len(sums)), where=levels.values > 0)
    found: Floats = per_unit[level] * rows.values
    return found


@inlined
def _gamma_series(a: float, t: float) -> float:
    """The lower incomplete gamma function of (a, t), over t^a e^-t."""
    term = total = 1.0 / a
    while term > 1e-17 * total:
        a += 1.0
        term *= t / a
        total += term
    return total


@inlined
def _average_if_flat(t: float) -> float:
    """1 - e^-t + t E1(t), which the average tends to as A falls to 1. From 12 it is all but 1."""
    if not 0.0 < t < 12.0:
        return min(t, 1.0)
    term, integral = -1.0, -np.euler_gamma - log(t)
    for k in range(1, 60):
        term *= -t / k
        integral += term / k
    return t * integral - expm1(-t)


@kernel
def normaliser(decay: float) -> float:
    """gamma(1 - 1/A)."""
    a = 1.0 - 1.0 / decay
    return exp(a * log(45.0) - 45.0) * _gamma_series(a, 45.0)


@kernel
def _average_in_place(rates: Floats, decay: float, gamma: float) -> None:
    """From q = x y / L to the integral of 1 - exp(-(q / (g V))^A) over V from 0 to 1."""
    for k in range(len(rates)):
        farthest = exp(decay * log(rates[k] / gamma))
        if decay - 1.0 < _FLAT:  # the difference below would cancel
            rates[k] = _average_if_flat(farthest)
        elif farthest < _SATURATED:
            lost = farthest * exp(-farthest) * _gamma_series(1.0 - 1.0 / decay, farthest)
            rates[k] = min(rates[k] - expm1(-farthest) - lost, 1.0)
        else:
            rates[k] = 1.0


@kernel
def _draw_axis(seed: Word, axis: int, rows: Ints, coordinates: Floats) -> None:
    """Each row's coordinate: uniform on the multiples of 2^-48 below 1, independently."""
    for k in range(len(rows)):
        bits, _ = random_words(seed, POSITION, rows[k], axis, 0)
        coordinates[k] = np.int64(bits >> word(16)) * 2.0**-48


@kernel
def _add_leaf_bits(
    coordinates: Floats, axis: int, dimension: int, depth: int, leaves: Ints
) -> None:
    """Set the bits of each vertex's leaf for those levels of the tree that halve this axis."""
    for level in range(axis, depth, dimension):
        halves = float(2 << level // dimension)
        for k in range(len(leaves)):
            leaves[k] |= (int(coordinates[k] * halves) & 1) << (depth - 1 - level)
