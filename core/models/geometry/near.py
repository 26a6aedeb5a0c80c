"""Pairs of vertices in leaves so close that each pair is tried.

A pair of rate r is an edge if its own exponential is below r. Nearly all fail, so the partners of a
leaf are laid side by side, where a rough bound turns them down in vectors.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.stripes import Ends
from edgerain.core.models.geometry.tree import Tree, distance, log_at_least
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import log, log1p
from edgerain.core.numerics.streams import NEAR_PAIR, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word

LEAF_PAIRS = 2**13
_PARTNERS, _LANES, _CHAINS = 256, 16, 2**10
_MASS, _MARGIN = 3, 4  # the rows after the axes


class Near(NamedTuple):
    leaves: Ints  # pairs of leaves that wait: the first, the second, and the next in its chain
    chains: Ints  # by first leaf
    partners: Ints  # their ids, and then the places of those that pass
    numbers: Floats  # of the partners
    likely: Ints  # pairs that have passed
    exact: Floats  # of those


def near_space(scratch: Scratch) -> Near:
    return Near(
        scratch.grid("leaf pairs", 3, LEAF_PAIRS),
        scratch.take("chains", _CHAINS),
        scratch.grid("partners", 2, _PARTNERS),
        scratch.grid("partners' numbers", 5, _PARTNERS, np.float64),
        scratch.grid("likely pairs", 2, 2 * _PARTNERS),
        scratch.grid("their numbers", 2, 2 * _PARTNERS, np.float64),
    )


@step
def try_leaves(seed: Word, tree: Tree, near: Near, count: int, ends: Ends, used: int) -> int:
    """Each pair between the first `count` pairs of leaves appears with probability 1 - exp(-r).

    Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    leaves, chains, starts = near.leaves, near.chains, tree.leaf_start
    mask = _CHAINS - 1 if count > 64 else 15
    for chain in range(mask + 1):
        chains[chain] = -1
    for k in range(count):
        leaves[2, k], chains[leaves[0, k] & mask] = chains[leaves[0, k] & mask], k
    likely = filled = integer(0)
    for chain in range(mask + 1):
        pair = chains[chain]
        while pair >= 0:
            leaf, other, pair = leaves[0, pair], leaves[1, pair], leaves[2, pair]
            first, end = starts[other], starts[other + 1]
            while True:
                taken = min(end - first, _PARTNERS - filled)
                _lay_out(tree, near, first, taken, filled)
                first, filled = first + taken, filled + taken
                if filled == _PARTNERS or pair < 0 or leaves[0, pair] != leaf:
                    for u in range(starts[leaf], starts[leaf + 1]):
                        likely = _sift(seed, tree, near, u, filled, likely)
                        if likely >= _PARTNERS:
                            used, likely = _settle(seed, tree, near, likely, ends, used), 0
                    filled = 0
                if first == end:
                    break
    return _settle(seed, tree, near, likely, ends, used)


@inlined
def _lay_out(tree: Tree, near: Near, first: int, count: int, filled: int) -> None:
    """With fewer than three axes, the last stands for the others."""
    coordinates, numbers, last = tree.coordinates, near.numbers, len(tree.coordinates) - 1
    for k in range(count):
        v, at = word(first + k), word(filled + k)
        near.partners[0, at], numbers[_MASS, at] = first + k, tree.log_mass[v]
        numbers[0, at], numbers[1, at] = coordinates[0, v], coordinates[last >> 1, v]
        numbers[2, at] = coordinates[last, v]


@inlined
def _around(along: float) -> float:
    return min(abs(along), 1.0 - abs(along))


@inlined
def _sift(seed: Word, tree: Tree, near: Near, u: int, count: int, likely: int) -> int:
    """Add u's pairs that may be edges to the `likely`. Returns how many those now are."""
    ids, places, numbers = near.partners[0], near.partners[1], near.numbers
    xs, ys, zs, masses, margins = (
        numbers[0],
        numbers[1],
        numbers[2],
        numbers[_MASS],
        numbers[_MARGIN],
    )
    last, power, mass = len(tree.coordinates) - 1, tree.power, tree.log_mass[u]
    x, y, z = tree.coordinates[0, u], tree.coordinates[last >> 1, u], tree.coordinates[last, u]
    lanes = -(-count // _LANES) * _LANES  # whole vectors; the surplus is never read
    for k in range(lanes):
        margins[k] = uniform(random_words(seed, NEAR_PAIR, u, ids[k], 0)[0])
    for k in range(lanes):
        apart = max(max(_around(xs[k] - x), _around(ys[k] - y)), _around(zs[k] - z))
        bound = log_at_least(apart) if apart > 0.0 else -np.inf
        margin = mass + masses[k] - power * bound - log_at_least(margins[k])
        margins[k] = margin if ids[k] > u else 0.0
    passed = 0
    for k in range(count):
        places[word(passed)] = k
        passed += margins[k] > 0.0
    for k in range(passed):
        near.likely[0, word(likely + k)], near.likely[1, word(likely + k)] = u, ids[word(places[k])]
    return likely + passed


@step
def _settle(seed: Word, tree: Tree, near: Near, count: int, ends: Ends, used: int) -> int:
    """Keep the likely pairs that are edges."""
    us, vs, distances, margins = near.likely[0], near.likely[1], near.exact[0], near.exact[1]
    if used + count > len(ends[0]):
        return len(ends[0]) + 1
    for k in range(count):
        distances[k] = distance(tree.coordinates, us[k], vs[k])
        margins[k] = tree.log_mass[word(us[k])] + tree.log_mass[word(vs[k])]
    for k in range(count):
        coin = uniform(random_words(seed, NEAR_PAIR, us[k], vs[k], 0)[0])
        margins[k] = margins[k] - tree.power * log(distances[k]) - log(-log1p(-coin))
    for k in range(count):
        ends[0][word(used)], ends[1][word(used)] = us[k], vs[k]
        used += margins[k] > 0.0
    return used
