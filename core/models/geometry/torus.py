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
from edgerain.core.numerics.portable import exp, expm1, log
from edgerain.core.numerics.streams import POSITION, random_words
from edgerain.core.values.arrays import Floats, Ints, Word, word
from edgerain.core.weights.pair_sums import pair_sums
from edgerain.core.weights.rates import Rates

LEAF_VERTICES = 10  # at most, on average; smaller leaves try fewer pairs but visit more boxes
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


def averaged_degrees(
    rates: Rates, decay: float, factor: float = 1.0, variance: bool = False
) -> Floats:
    """The mean degree in each run, or its variance, over random positions too."""

    def per_pair(plain_rates: Floats) -> Floats:
        chances = np.array(plain_rates, np.float64, order="C")
        _average_in_place(chances.reshape(-1), decay, normaliser(decay))
        return chances * (1 - chances) if variance else chances

    summer = partial(pair_sums, function=per_pair, smooth_at_zero=False)
    return rates.partner_sums(per_pair, 0, factor, summer)


@inlined
def _gamma_series(a: float, t: float) -> float:
    """The lower incomplete gamma function of (a, t), over t^a e^-t."""
    term = total = 1.0 / a
    while term > 1e-17 * total:
        a += 1.0
        term *= t / a
        total += term
    return total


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
        if farthest < _SATURATED:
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
