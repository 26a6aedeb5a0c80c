"""Drawing the edges of the geometric graph from pairs of boxes on the torus.

The torus is halved again and again, which gives a binary tree of boxes (see `tree.py`). A pair of
vertices is an edge with probability 1 - exp(-r), for the rate r = m_u m_v / distance^power. The
mass m of a vertex follows from its weight.

So the rates between two boxes add up to at most (their masses' product) / gap^power. If that bound
is small, a Poisson number of candidate pairs is drawn, with ends in proportion to mass, and each is
kept with the ratio of its own rate to the bound. Otherwise the larger box is halved, and between
two leaves of the tree every pair is tried.
"""

from typing import NamedTuple

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends, Tiles
from edgerain.core.engine.tiles import orient
from edgerain.core.models.geometry.far import (
    ARRIVALS,
    GAPS,
    Far,
    draw_arrivals,
    draw_gaps,
    far_space,
)
from edgerain.core.models.geometry.near import LEAF_PAIRS, Near, near_space, try_leaves
from edgerain.core.models.geometry.tree import (
    CENTRE,
    HALF_WIDTH,
    LOG_MASS,
    Tree,
    exp_at_most,
    log_at_least,
)
from edgerain.core.numerics.intrinsics import leading_zeros
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.streams import FAR_ARRIVALS, exponential, random_words
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word

_FEW_ARRIVALS = 1.5
_LOW_LEVELS = 10  # Two boxes with at most this many levels below them in all go to `_split_all`.


class Space(NamedTuple):
    """The working arrays of `draw_box_pairs`."""

    stack: Ints  # the pairs of boxes that are still to be visited
    boxes: Ints  # two lists of pairs that are filled in turn, and the places of the new pairs
    bounds: Floats  # the bound on the rate of each pair in those two lists
    near: Near
    far: Far


def work_space(scratch: Scratch) -> Space:
    """Take the working arrays of `draw_box_pairs` from a thread's scratch memory."""
    boxes = scratch.grid("pairs of boxes", 5, 2**_LOW_LEVELS + 2)
    bounds = scratch.grid("bounds of pairs of boxes", 2, 2**_LOW_LEVELS + 2, np.float64)
    return Space(scratch.take("stack", 512), boxes, bounds, near_space(scratch), far_space(scratch))


@inlined
def _rate_bound(tree: Tree, a: int, b: int) -> float:
    """Return an upper bound on the expected edges between the boxes a and b, nodes of `tree`.

    It bounds the sum of the pairs' rates, by taking every distance to be the gap between the boxes.
    """
    nodes, gap = tree.nodes, 0.0
    for axis in range(len(tree.coordinates)):
        along = abs(nodes[word(a), CENTRE + axis] - nodes[word(b), CENTRE + axis])
        widths = nodes[word(a), HALF_WIDTH + axis] + nodes[word(b), HALF_WIDTH + axis]
        gap = max(gap, min(along, 1.0 - along) - widths)
    masses = nodes[word(a), LOG_MASS] + nodes[word(b), LOG_MASS]
    bound = max(exp_at_most(masses - tree.power * log_at_least(gap)), 1e300 * (gap == 0.0))
    return float(bound * (masses > -np.inf))


@inlined
def _push_halves(stack: Ints, top: int, a: int, b: int) -> int:
    """Split the pair of boxes (a, b), push the parts on the stack, and return its new top.

    The larger box is halved. A box that is paired with itself gives three pairs of halves.
    """
    if a == b:
        for k in range(3):
            stack[top], stack[top + 1], top = 2 * a + k // 2, 2 * a + (k + 1) // 2, top + 2
        return top
    halves_a = int(leading_zeros(word(a)) >= leading_zeros(word(b)))
    for k in range(2):
        stack[top] = 2 * a + k if halves_a else a
        stack[top + 1], top = (b if halves_a else 2 * b + k), top + 2
    return top


@step
def _split_all(tree: Tree, pair: tuple[int, int], space: Space) -> tuple[Ints, Ints, Floats]:
    """Split a pair of boxes until each part expects few edges, or is a pair of leaves of `tree`.

    Return the parts' first boxes, their second boxes and the `_rate_bound` of each. All parts are
    halved together, with no branches, and come in the order that `_push_halves` would give.
    """
    boxes, leaves, fresh = space.boxes, len(tree.nodes) >> 1, space.boxes[4]
    boxes[0, 0], boxes[1, 0], fresh[0], count, new, turn = pair[0], pair[1], 0, 1, 1, 0
    while True:
        lows, highs, bounds = boxes[2 * turn], boxes[2 * turn + 1], space.bounds[turn]
        if not new:
            return lows[:count], highs[:count], bounds[:count]
        for k in range(new):
            place = word(fresh[k])
            bounds[place] = _rate_bound(tree, lows[place], highs[place])
        turn, listed, count, new = 1 - turn, count, 0, 0
        to_lows, to_highs, to_bounds = boxes[2 * turn], boxes[2 * turn + 1], space.bounds[turn]
        for k in range(listed):
            a, b, at = lows[k], highs[k], word(count)
            splits = integer((bounds[k] > _FEW_ARRIVALS) & (min(a, b) < leaves))
            of_a = splits & integer(leading_zeros(word(a)) >= leading_zeros(word(b)))
            a, b = a << of_a, b << (splits - of_a)
            to_lows[at], to_highs[at], to_bounds[at] = a + of_a, b + splits - of_a, bounds[k]
            to_lows[word(count + 1)], to_highs[word(count + 1)] = a, b
            fresh[word(new)], fresh[word(new + 1)] = count, count + 1
            count, new = count + 1 + splits, new + 2 * splits


@inlined
def _draw_tile(
    seed: Word, tree: Tree, low: int, high: int, blocks: int, space: Space, ends: Ends, used: int
) -> int:
    """Draw the edges between two boxes, and append them to `ends` at the position `used`.

    The boxes are those numbered `low` and `high` on the level of `tree` that has `blocks` boxes.
    Return the new `used`, which passes the end of the arrays if they are too short.
    """
    leaves, stack, near, far = len(tree.nodes) >> 1, space.stack, space.near, space.far
    stream, leaf_level = (seed, low, high), leading_zeros(word(leaves))
    clock = exponential(random_words(seed, FAR_ARRIVALS, low, high, 0)[0])
    # `drawn` counts finished arrivals. The other two count what is queued in `far` and `near`.
    drawn = arrivals = leaf_pairs = integer(0)
    stack[0], stack[1], top = blocks + low, blocks + high, integer(2)
    while top:
        top -= 2
        a, b = stack[top], stack[top + 1]
        levels = leading_zeros(word(a)) + leading_zeros(word(b)) - 2 * leaf_level
        if levels > (0 if a == b else _LOW_LEVELS) and _rate_bound(tree, a, b) > _FEW_ARRIVALS:
            top = _push_halves(stack, top, a, b)
            continue
        lows, highs, bounds = _split_all(tree, (a, b), space)
        for k in range(len(bounds)):
            is_near = bounds[k] > 2 * _FEW_ARRIVALS  # Only two leaves can still have so many.
            at, bound = word(leaf_pairs), 0.0 if is_near else bounds[k]
            near.leaves[0, at], near.leaves[1, at] = lows[k] - leaves, highs[k] - leaves
            leaf_pairs += is_near
            if leaf_pairs == LEAF_PAIRS:
                used, leaf_pairs = try_leaves(seed, tree, near, leaf_pairs, ends, used), 0
            while clock < bound:
                at = word(arrivals)
                far.boxes[0, at], far.boxes[1, at], far.numbers[0, at] = lows[k], highs[k], bound
                if not arrivals & (GAPS - 1):
                    draw_gaps(stream, drawn + arrivals + 1, far.gaps)
                clock += far.gaps[word(arrivals & (GAPS - 1))]
                arrivals += 1
                if arrivals == ARRIVALS:
                    used = draw_arrivals(stream, tree, far, (drawn, arrivals), ends, used)
                    drawn, arrivals = drawn + arrivals, 0
            clock -= bound
    if arrivals:
        used = draw_arrivals(stream, tree, far, (drawn, arrivals), ends, used)
    return try_leaves(seed, tree, near, leaf_pairs, ends, used) if leaf_pairs else used


@kernel
def draw_box_pairs(seed: Word, tree: Tree, space: Space, tiles: Tiles, src: Ints, dst: Ints) -> int:
    """Draw the edges of `tiles`, which are pairs of boxes on one level of `tree`.

    Two vertices with the masses m and m' are an edge with probability 1 - exp(-m m' /
    distance^power), independently. `src` and `dst` are filled as by the engine's `draw_tiles`.
    Returns how many edges were written, or `OUT_OF_ROOM` if the arrays are too short. The tiles
    must reach the level's last box.
    """
    block, blocks, used = tiles.block, tiles.end_column, integer(0)
    for other in range(tiles.first_column, blocks):
        low, high = (other, block) if other < block else (block, other)
        ends = (dst, src) if other < block else (src, dst)
        first, used = used, _draw_tile(seed, tree, low, high, blocks, space, ends, used)
        if other == block and used <= len(src):
            used = orient(src, dst, first, used, tiles.mirrored)
        if used > len(src):
            return OUT_OF_ROOM
    return used
