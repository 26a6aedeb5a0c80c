"""Edges between two boxes of the torus that expect few, drawn by rejection sampling.

Each candidate for an edge is called an arrival. Arrivals are queued, so that loops vectorise.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.stripes import Ends
from edgerain.core.models.geometry.tree import LEFT_SHARE, LOG_MASS, Tree, distance
from edgerain.core.numerics.jit import step
from edgerain.core.numerics.portable import log
from edgerain.core.numerics.streams import FAR_ARRIVALS, Stream, exponential, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, word

ARRIVALS, GAPS = 256, 32  # the length of the queue, and the number of gaps drawn at once


class Far(NamedTuple):
    """The queue of candidate edges whose boxes are known, but whose ends are yet to be drawn."""

    boxes: Ints  # the two boxes of each queued arrival, which are then replaced by its two ends
    numbers: Floats  # the bound on each arrival's boxes in row 0, and then three working rows
    pending: Ints  # the arrivals that have not yet gone down to a leaf
    gaps: Floats  # the exponential gaps before a tile's next arrivals


def far_space(scratch: Scratch) -> Far:
    """Take the arrays of a `Far` from a thread's scratch memory."""
    numbers = scratch.grid("arrivals' numbers", 4, ARRIVALS, np.float64)
    boxes, pending = scratch.grid("boxes", 2, ARRIVALS), scratch.take("pending", ARRIVALS)
    return Far(boxes, numbers, pending, scratch.take("gaps", GAPS, np.float64))


@step
def draw_gaps(stream: Stream, first: int, gaps: Floats) -> None:
    """Fill `gaps` with a Poisson process's standard exponential gaps, from number `first` on."""
    seed, low, high = stream
    for k in range(GAPS):
        gaps[k] = exponential(random_words(seed, FAR_ARRIVALS, low, high, 2 * (first + k))[0])


@step
def draw_arrivals(
    stream: Stream, tree: Tree, far: Far, numbers: tuple[int, int], ends: Ends, used: int
) -> int:
    """Draw the ends of each candidate edge in the queue `far`, and keep or reject it.

    Each end is a vertex of its box, drawn in proportion to mass. The edge is kept with the
    probability that corrects for their true distance, since the candidate was drawn as if they were
    as close as their boxes allow.

    `numbers` holds the first candidate's position in the random stream, and the length of the
    queue. The edges are appended to `ends` at `used`. Return the new `used`, which passes the end
    of the arrays if they are too short.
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
    """Replace each box in `nodes` by one of its vertices, drawn in proportion to mass.

    `shares` has a uniform random number for each box, and `pending` is work space. All boxes go
    down a level of the tree together, so that no branch depends on a random number.
    """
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
