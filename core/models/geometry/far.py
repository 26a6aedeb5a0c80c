"""Arrivals between two boxes that expect few. They wait in a queue that is drawn in vectors."""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.stripes import Ends
from edgerain.core.models.geometry.tree import LEFT_SHARE, LOG_MASS, Tree, distance
from edgerain.core.numerics.jit import step
from edgerain.core.numerics.portable import log
from edgerain.core.numerics.streams import FAR_ARRIVALS, Stream, exponential, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, word

ARRIVALS, GAPS = 256, 32


class Far(NamedTuple):
    boxes: Ints  # of each arrival that waits; and later its two ends
    numbers: Floats  # its boxes' bound, and then work space
    pending: Ints
    gaps: Floats  # before the coming arrivals of a tile


def far_space(scratch: Scratch) -> Far:
    numbers = scratch.grid("arrivals' numbers", 4, ARRIVALS, np.float64)
    boxes, pending = scratch.grid("boxes", 2, ARRIVALS), scratch.take("pending", ARRIVALS)
    return Far(boxes, numbers, pending, scratch.take("gaps", GAPS, np.float64))


@step
def draw_gaps(stream: Stream, first: int, gaps: Floats) -> None:
    """Exponential gaps, before the arrivals of a tile from this one on."""
    seed, low, high = stream
    for k in range(GAPS):
        gaps[k] = exponential(random_words(seed, FAR_ARRIVALS, low, high, 2 * (first + k))[0])


@step
def draw_arrivals(
    stream: Stream, tree: Tree, far: Far, numbers: tuple[int, int], ends: Ends, used: int
) -> int:
    """Give each arrival its ends by mass, and keep it with the ratio of their rate to the bound.

    `numbers` are that of the first in its tile, and how many there are.
    Returns the new `used`, which passes the end of the arrays if they are too short.
    """
    (seed, low, high), (first, count), us, vs = stream, numbers, far.boxes[0], far.boxes[1]
    bounds, masses, one, two = far.numbers[0], far.numbers[1], far.numbers[2], far.numbers[3]
    if used + count > len(ends[0]):
        return len(ends[0]) + 1
    for k in range(count):
        left, right = random_words(seed, FAR_ARRIVALS, low, high, 2 * (first + k) + 1)
        one[k], two[k] = uniform(left), uniform(right)
    for k in range(count):
        masses[k] = tree.nodes[word(us[k]), LOG_MASS] + tree.nodes[word(vs[k]), LOG_MASS]
    _pick_by_mass(tree, us[:count], one, far.pending)
    _pick_by_mass(tree, vs[:count], two, far.pending)
    for k in range(count):
        one[k] = distance(tree.coordinates, us[k], vs[k])
    for k in range(count):
        coin = uniform(random_words(seed, FAR_ARRIVALS, low, high, 2 * (first + k))[1])
        one[k], two[k] = log(coin * bounds[k]), masses[k] - tree.power * log(one[k])
    for k in range(count):
        ends[0][word(used)], ends[1][word(used)] = us[k], vs[k]
        used += one[k] < two[k]
    return used


@step
def _pick_by_mass(tree: Tree, nodes: Ints, shares: Floats, pending: Ints) -> None:
    """From each node to the vertex at this share of its mass. All go down a level together, so
    that no branch depends on a draw."""
    leaves, left_over = len(tree.nodes) >> 1, 0
    for k in range(len(nodes)):
        pending[word(left_over)] = k
        left_over += nodes[k] < leaves
    while left_over:
        going, left_over = left_over, 0
        for place in range(going):
            k = word(pending[place])
            left, share = tree.nodes[word(nodes[k]), LEFT_SHARE], shares[k]
            goes_right = share >= left
            share = (share - left * goes_right) / abs(goes_right - left)
            nodes[k], shares[k] = 2 * nodes[k] + goes_right, min(share, 1.0 - 2.0**-53)
            pending[word(left_over)] = pending[place]
            left_over += nodes[k] < leaves
    for k in range(len(nodes)):
        first = vertex = tree.leaf_start[word(nodes[k] - leaves)]
        for other in range(first, tree.leaf_start[word(nodes[k] - leaves + 1)]):
            vertex += tree.share_through[word(other)] <= shares[k]
        nodes[k] = vertex
