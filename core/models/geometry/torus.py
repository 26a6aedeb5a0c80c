"""The geometric model's formula, the positions of its vertices, and its averages over positions.

Vertices lie uniformly on a torus. Two with the weights x and y are an edge with probability 1 -
exp(-r), for the rate r = (x y / (L g V))^A. L is the sum of all weights, V is the volume of the
max-norm ball that reaches from one vertex to the other, A is the decay, and g = gamma(1 - 1/A).

Halving the axes in turn gives a binary tree of boxes. Vertices are numbered in the order of its
leaves, so that the edges of a range of ids can be drawn together.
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

# A leaf holds at most this many vertices on average. Smaller leaves try fewer pairs, but visit more
# boxes.
LEAF_VERTICES = 10
_SMOOTH_DECAY = 12.0  # Up to this decay, polynomials follow a pair's probability to 1e-5.
# If a pair's rate at the largest distance is below e^-14, its probability is x y / L to 1e-7.
_LINEAR_BELOW = 14.0
_DECAY_NEAR_ONE = 1e-8  # A decay that is this close to 1 is treated as the limit at 1.
_SATURATED = 38.0  # a rate at which 1 - exp(-r) rounds to 1


class Placement(NamedTuple):
    """The positions of the vertices, in order of id.

    The torus is cut into small boxes, called leaves, and the vertices of each have consecutive ids.
    """

    rows: Ints  # the input row of each vertex
    coordinates: Floats  # a row for each axis, in multiples of 2^-48 so that distances are exact
    leaf_start: Ints  # each leaf's first vertex, and then the number of vertices


def place(
    vertices: int, dimension: int, seed: int, leaf_vertices: int = LEAF_VERTICES
) -> Placement:
    """Give each vertex a uniformly random position, and number the vertices box by box.

    The boxes are small enough to hold at most `leaf_vertices` vertices on average.
    """
    depth = ((vertices - 1) // leaf_vertices).bit_length()
    leaves = np.zeros(vertices, np.int64)
    coordinates = np.empty((dimension, vertices))
    for axis in range(dimension):
        _draw_axis(word(seed), axis, np.arange(vertices), coordinates[axis])
        _add_leaf_bits(coordinates[axis], axis, dimension, depth, leaves)
    rows, leaf_start = group_by(leaves, 2**depth)
    for axis in range(dimension):  # Drawing again is faster than reordering.
        _draw_axis(word(seed), axis, rows, coordinates[axis])
    return Placement(rows, coordinates, leaf_start)


def log_masses(weights: Weights, dimension: int, decay: float) -> Floats:
    """Return the logarithm of each vertex's mass, which is a scaled power of its weight.

    Masses are defined so that two vertices are an edge with probability 1 - exp(-m m' /
    distance^(decay * dimension)).
    """
    scale = (weights.total or 1.0) * normaliser(decay) * 2**dimension
    return decay * (log_each(weights.expanded()) - log_each(scale) / 2)


def averaged_chances(decay: float, plain_rates: Floats) -> Floats:
    """Return the probability of each pair's edge, averaged over random positions.

    `plain_rates` has x y / L for each pair: the product of its weights over the sum of all weights.
    """
    chances = np.array(plain_rates, np.float64, order="C")
    _average_in_place(chances.reshape(-1), decay, normaliser(decay))
    return chances


def averaged_degrees(
    rates: Rates, decay: float, factor: float = 1.0, variance: bool = False
) -> Floats:
    """Return the expected degree for each of the weights' `values`, averaged over positions.

    With `variance`, return the degree's variance instead. Every weight is first multiplied by
    `factor`.
    """

    def per_pair(plain_rates: Floats) -> Floats:
        chances = averaged_chances(decay, plain_rates)
        return chances * (1 - chances) if variance else chances

    summer = partial(pair_sums, function=per_pair, smooth_at_zero=False)
    if is_sharp(rates, decay):
        turn = normaliser(decay) * exp_each(np.array([-_LINEAR_BELOW, 4.0]) / decay)
        corner = Corner(turn[0], turn[1], float(variance), float(not variance))
        summer = partial(_sums_over_levels, function=per_pair, corner=corner, decay=decay)
    return rates.partner_sums(per_pair, 0, factor, summer)


def rough_degrees(rates: Rates, decay: float, factor: float = 1.0) -> Floats:
    """Return `averaged_degrees` by a polynomial approximation, even where that `is_sharp`.

    The division of the work and the scale for `edges` come from these values, so changing them
    changes the graph that a seed gives.
    """
    per_pair = partial(averaged_chances, decay)
    summer = partial(pair_sums, function=per_pair, smooth_at_zero=False)
    return rates.partner_sums(per_pair, 0, factor, summer)


def is_sharp(rates: Rates, decay: float) -> bool:
    """Return whether `rough_degrees` may be inaccurate for these weights and this decay.

    Sums over many distinct weights use polynomials. At a steep decay these miss the sharp bend that
    a pair's probability has where the product of its weights is near the sum of all weights.
    """
    return decay > _SMOOTH_DECAY and len(rates.sides[0].values) > FEW_RUNS


def _sums_over_levels(
    rows: Weights, _: Weights, total: float, function: RateFunction, corner: Corner, decay: float
) -> Floats:
    """Return, for each weight x in `rows`, the sum of `function(x y / total)` over all weights y.

    `corner` says where the function bends sharply. Nearly equal weights are grouped and taken as
    equal. The error is the decay times the square of a group's relative width, which is set to make
    it about 1e-5.
    """
    levels, level = levels_of(rows, 52 - (int(decay * 3e4).bit_length() + 1) // 2)
    sums = corner_sums(levels, levels, total, function, corner)
    per_unit = np.divide(sums, levels.values, out=np.zeros(len(sums)), where=levels.values > 0)
    found: Floats = per_unit[level] * rows.values
    return found


@inlined
def _gamma_series(a: float, t: float) -> float:
    """Return the lower incomplete gamma function of (a, t), divided by t^a e^-t."""
    term = total = 1.0 / a
    while term > 1e-17 * total:
        a += 1.0
        term *= t / a
        total += term
    return total


@inlined
def _average_near_decay_one(t: float) -> float:
    """Return an edge's probability, averaged over positions, in the limit of a decay of 1.

    That is 1 - e^-t + t E1(t), where E1 is the exponential integral, and 1 - e^-t is the
    probability at the largest distance. From t = 12 on, the result is taken as 1.
    """
    if not 0.0 < t < 12.0:
        return min(t, 1.0)
    term, integral = -1.0, -np.euler_gamma - log(t)
    for k in range(1, 60):
        term *= -t / k
        integral += term / k
    return t * integral - expm1(-t)


@kernel
def normaliser(decay: float) -> float:
    """Return gamma(1 - 1 / decay), the constant that keeps degrees near their weights."""
    a = 1.0 - 1.0 / decay
    return exp(a * log(45.0) - 45.0) * _gamma_series(a, 45.0)


@kernel
def _average_in_place(rates: Floats, decay: float, gamma: float) -> None:
    """Replace each pair's q = x y / L in `rates` by its probability, averaged over positions.

    That is the integral of 1 - exp(-(q / (gamma V))^decay) over the volume V from 0 to 1. `gamma`
    is `normaliser(decay)`.
    """
    for k in range(len(rates)):
        farthest = exp(decay * log(rates[k] / gamma))
        if decay - 1.0 < _DECAY_NEAR_ONE:  # The difference below would lose its digits.
            rates[k] = _average_near_decay_one(farthest)
        elif farthest < _SATURATED:
            lost = farthest * exp(-farthest) * _gamma_series(1.0 - 1.0 / decay, farthest)
            rates[k] = min(rates[k] - expm1(-farthest) - lost, 1.0)
        else:
            rates[k] = 1.0


@kernel
def _draw_axis(seed: Word, axis: int, rows: Ints, coordinates: Floats) -> None:
    """Draw one coordinate for each vertex in `rows`, which are the vertices' places in the input.

    Coordinates are independent, and uniform on the multiples of 2^-48 below 1.
    """
    for k in range(len(rows)):
        bits, _ = random_words(seed, POSITION, rows[k], axis, 0)
        coordinates[k] = np.int64(bits >> word(16)) * 2.0**-48


@kernel
def _add_leaf_bits(
    coordinates: Floats, axis: int, dimension: int, depth: int, leaves: Ints
) -> None:
    """Add one axis's bits to `leaves`, the number of the smallest box in which each vertex lies.

    The torus is halved `depth` times, along the axes in turn, and each halving gives one bit.
    """
    for level in range(axis, depth, dimension):
        halves = float(2 << level // dimension)
        for k in range(len(leaves)):
            leaves[k] |= (int(coordinates[k] * halves) & 1) << (depth - 1 - level)
