"""The binary tree of boxes on the torus, and quick bounds on logarithms and exponentials."""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.intrinsics import bits_float, float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.portable import exp, log
from edgerain.core.values.arrays import Floats, Ints, word

# A node's eight numbers fill a cache line: the logarithm of its mass, its left child's share of
# that mass, and the centre and the half width of its bounding box along each of three axes.
LOG_MASS, LEFT_SHARE, CENTRE, HALF_WIDTH = 0, 1, 2, 5
_LN2 = 0.6931471805599453


class Tree(NamedTuple):
    """A complete binary tree of boxes, made by halving the torus along each axis in turn.

    The vertices are in its leaves. Each has a mass m, which follows from its weight, and two are an
    edge with probability 1 - exp(-m m' / distance^power). A box's mass is that of all its vertices.
    """

    power: float  # the decay times the dimension
    coordinates: Floats  # one row for each axis
    leaf_start: Ints  # each leaf's first vertex, and then the number of vertices
    log_mass: Floats  # the logarithm of each vertex's mass
    share_through: Floats  # the share of a leaf's mass up to and including each vertex
    nodes: Floats  # node k has the children 2k and 2k + 1; the second half are leaves


@inlined
def log_at_least(x: float) -> float:
    """Return a quick lower bound on ln x, within 0.015 of it, for a normal float x > 0."""
    bits = float_bits(x)
    rest = (bits & (2**52 - 1)) * 2.0**-52
    return float(((bits >> 52) - 1023 + rest + 0.27 * rest * (1.0 - rest) - 1e-9) * _LN2)


@inlined
def exp_at_most(x: float) -> float:
    """Return a quick upper bound on e^x, within 6 % of it, clamped to 2^-1000 and 2^1000."""
    return float(bits_float(int((min(max(x / _LN2, -1000.0), 1000.0) + 1023.000001) * 2.0**52)))


@inlined
def distance(coordinates: Floats, u: int, v: int) -> float:
    """Return the max-norm distance between the vertices u and v on the unit torus."""
    longest = 0.0
    for axis in range(len(coordinates)):
        along = abs(coordinates[axis, word(u)] - coordinates[axis, word(v)])
        longest = max(longest, min(along, 1.0 - along))
    return longest


@kernel
def fill_tree(tree: Tree) -> None:
    """Compute each node's mass and bounding box, and `share_through`, from the vertices.

    Masses are kept as logarithms, because powers of the weights would overflow.
    """
    nodes, log_mass, leaves = tree.nodes, tree.log_mass, len(tree.nodes) // 2
    for leaf in range(leaves):
        first, end, node = tree.leaf_start[leaf], tree.leaf_start[leaf + 1], nodes[leaves + leaf]
        peak, total, through = -np.inf, 0.0, tree.share_through
        for vertex in range(first, end):
            peak = max(peak, log_mass[vertex])
        for vertex in range(first, end if peak > -np.inf else first):
            through[vertex] = total = total + exp(log_mass[vertex] - peak)
        for vertex in range(first, end):
            through[vertex] = through[vertex] / total if total else 1.0
        node[LOG_MASS] = peak + log(total)
        for axis in range(len(tree.coordinates)):
            low, high = 1.0, 0.0
            for vertex in range(first, end):
                at = tree.coordinates[axis, vertex]
                low, high = min(low, at), max(high, at)
            node[CENTRE + axis], node[HALF_WIDTH + axis] = (low + high) / 2, (high - low) / 2
    for parent in range(leaves - 1, 0, -1):
        node, left, right = nodes[parent], nodes[2 * parent], nodes[2 * parent + 1]
        peak = max(left[LOG_MASS], right[LOG_MASS], -1e300)
        total = exp(left[LOG_MASS] - peak) + exp(right[LOG_MASS] - peak)
        node[LOG_MASS] = peak + log(total)
        node[LEFT_SHARE] = exp(left[LOG_MASS] - peak) / total if total else 0.0
        for centre in range(CENTRE, CENTRE + len(tree.coordinates)):
            half = centre + HALF_WIDTH - CENTRE
            low = min(left[centre] - left[half], right[centre] - right[half])
            high = max(left[centre] + left[half], right[centre] + right[half])
            node[centre], node[half] = (low + high) / 2, (high - low) / 2
