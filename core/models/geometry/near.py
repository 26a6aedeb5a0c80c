"""Edges between small boxes of the torus that are so close that every pair of vertices is tried.

These boxes are the leaves of the tree in `tree.py`. A pair is an edge with probability 1 - exp(-r),
that is, if an exponential variate of its own is below its rate r. Nearly all pairs fail. So the
vertices that a leaf is tried against, its partners, are copied side by side, where a vectorised
loop rejects most by a rough bound.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.stripes import Ends
from edgerain.core.models.geometry.tree import Tree, distance, log_at_least
from edgerain.core.numerics.jit import inlined, step
from edgerain.core.numerics.portable import log, log1p
from edgerain.core.numerics.streams import NEAR_PAIR, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word

LEAF_PAIRS = 2**13  # the length of the queue
_PARTNERS, _LANES, _CHAINS = 256, 16, 2**10
_MASS, _MARGIN = 3, 4  # the rows of `Near.numbers` that follow the three coordinates


class Near(NamedTuple):
    """The queue of pairs of small, close boxes (leaves) whose vertices have yet to be tried."""

    leaves: Ints  # for each queued pair: its first leaf, its second, and the next pair in its chain
    chains: Ints  # the head of each chain, in a hash table keyed by the first leaf
    partners: Ints  # the partners' ids, and the places of those that pass the rough bound
    numbers: Floats  # the partners' coordinates, log masses, and margins over the bound
    likely: Ints  # the two ends of each pair that has passed the rough bound
    exact: Floats  # the exact distance and margin of each likely pair


def near_space(scratch: Scratch) -> Near:
    """Take the arrays of a `Near` from a thread's scratch memory."""
    return Near(
        scratch.grid("leaf pairs", 3, LEAF_PAIRS),
        scratch.take("chains", _CHAINS),
        scratch.grid("partners", 2, _PARTNERS),
        scratch.grid("partners' numbers", 5, _PARTNERS, np.float64),
        scratch.grid("likely pairs", 2, 2 * _PARTNERS),
        scratch.grid("likely pairs' numbers", 2, 2 * _PARTNERS, np.float64),
    )


@step
def try_leaves(seed: Word, tree: Tree, near: Near, count: int, ends: Ends, used: int) -> int:
    """Try every pair of vertices between the first `count` pairs of boxes in the queue `near`.

    Two vertices with the masses m and m' are an edge with probability 1 - exp(-m m' /
    distance^power). The edges are appended to `ends` at `used`. Return the new `used`, which passes
    the end of the arrays if they are too short.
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
                _copy_partners(tree, near, first, taken, filled)
                first, filled = first + taken, filled + taken
                if filled == _PARTNERS or pair < 0 or leaves[0, pair] != leaf:
                    for u in range(starts[leaf], starts[leaf + 1]):
                        likely = _find_likely_pairs(seed, tree, near, u, filled, likely)
                        if likely >= _PARTNERS:
                            used, likely = (
                                _decide_likely_pairs(seed, tree, near, likely, ends, used),
                                0,
                            )
                    filled = 0
                if first == end:
                    break
    return _decide_likely_pairs(seed, tree, near, likely, ends, used)


@inlined
def _copy_partners(tree: Tree, near: Near, first: int, count: int, filled: int) -> None:
    """Copy the ids, positions and masses of `count` vertices into `near`, at the index `filled`.

    The vertices are those from the id `first` on. With fewer than three axes, an axis is repeated,
    which leaves max-norm distances the same.
    """
    coordinates, numbers, last = tree.coordinates, near.numbers, len(tree.coordinates) - 1
    for k in range(count):
        v, at = word(first + k), word(filled + k)
        near.partners[0, at], numbers[_MASS, at] = first + k, tree.log_mass[v]
        numbers[0, at], numbers[1, at] = coordinates[0, v], coordinates[last >> 1, v]
        numbers[2, at] = coordinates[last, v]


@inlined
def _torus_distance(along: float) -> float:
    return min(abs(along), 1.0 - abs(along))


@inlined
def _find_likely_pairs(seed: Word, tree: Tree, near: Near, u: int, count: int, likely: int) -> int:
    """Queue the pairs of the vertex u that may be edges, after a quick test that rejects most.

    The other ends are those of the first `count` vertices in `near.partners` that have a larger id
    than u. `likely` pairs are already queued in `near.likely`. Return their new number.
    """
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
    lanes = -(-count // _LANES) * _LANES  # This fills whole vectors. The surplus is ignored.
    for k in range(lanes):
        margins[k] = uniform(random_words(seed, NEAR_PAIR, u, ids[k], 0)[0])
    for k in range(lanes):
        apart = max(
            max(_torus_distance(xs[k] - x), _torus_distance(ys[k] - y)), _torus_distance(zs[k] - z)
        )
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
def _decide_likely_pairs(
    seed: Word, tree: Tree, near: Near, count: int, ends: Ends, used: int
) -> int:
    """Decide the first `count` pairs of `near.likely` exactly, and append the edges to `ends`.

    `used` is the number of edges in `ends`. Return its new value, which passes the end of the
    arrays if they are too short.
    """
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
