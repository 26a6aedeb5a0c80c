"""The edges of the geometric graph, from pairs of boxes.

A pair's rate is m_u m_v / distance^(A D), with a mass m for each vertex. Two boxes therefore have
at most (their masses' product) / gap^(A D) arrivals. If that is few, they are drawn, with ends by
mass, and each is kept with the ratio of its own rate to the bound. Otherwise the larger box is
halved, and between two leaves every pair is tried.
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
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.numerics.streams import FAR_ARRIVALS, exponential, random_words
from edgerain.core.values.arrays import Ints, Scratch, Word, integer, word

_FEW_ARRIVALS = 1.5


class Space(NamedTuple):
    stack: Ints  # the pairs of boxes that wait their turn
    near: Near
    far: Far


def work_space(scratch: Scratch) -> Space:
    return Space(scratch.take("stack", 512), near_space(scratch), far_space(scratch))


@inlined
def _rate_bound(tree: Tree, a: int, b: int, masses: float) -> float:
    """At least the sum of the rates between two boxes, from the logarithm of their masses."""
    nodes, gap = tree.nodes, 0.0
    for axis in range(len(tree.coordinates)):
        along = abs(nodes[word(a), CENTRE + axis] - nodes[word(b), CENTRE + axis])
        widths = nodes[word(a), HALF_WIDTH + axis] + nodes[word(b), HALF_WIDTH + axis]
        gap = max(gap, min(along, 1.0 - along) - widths)
    return exp_at_most(masses - tree.power * log_at_least(gap)) if gap > 0.0 else np.inf


@inlined
def _push_halves(stack: Ints, top: int, a: int, b: int) -> int:
    """Halve the larger box, or a box that is paired with itself. Returns the stack's new top."""
    if a == b:
        for k in range(3):
            stack[top], stack[top + 1], top = 2 * a + k // 2, 2 * a + (k + 1) // 2, top + 2
        return top
    halves_a = int(leading_zeros(word(a)) >= leading_zeros(word(b)))
    for k in range(2):
        stack[top] = 2 * a + k if halves_a else a
        stack[top + 1], top = (b if halves_a else 2 * b + k), top + 2
    return top


@inlined
def _draw_tile(
    seed: Word, tree: Tree, low: int, high: int, blocks: int, space: Space, ends: Ends, used: int
) -> int:
    """Go down the tree from two blocks. `used` passes the end of the arrays if they are short."""
    nodes, leaves, (stack, near, far) = tree.nodes, len(tree.nodes) >> 1, space
    clock, stream = (
        exponential(random_words(seed, FAR_ARRIVALS, low, high, 0)[0]),
        (seed, low, high),
    )
    drawn = arrivals = leaf_pairs = integer(0)  # the last two wait
    stack[0], stack[1], top = blocks + low, blocks + high, integer(2)
    while top:
        top -= 2
        a, b = stack[top], stack[top + 1]
        masses = nodes[word(a), LOG_MASS] + nodes[word(b), LOG_MASS]
        if masses == -np.inf:
            continue
        bound, both_leaves = _rate_bound(tree, a, b, masses), min(a, b) >= leaves
        if bound <= _FEW_ARRIVALS * (1 + both_leaves):
            while clock < bound:
                far.boxes[0, word(arrivals)], far.boxes[1, word(arrivals)] = a, b
                far.numbers[0, word(arrivals)] = bound
                if not arrivals & (GAPS - 1):
                    draw_gaps(stream, drawn + arrivals + 1, far.gaps)
                clock += far.gaps[word(arrivals & (GAPS - 1))]
                arrivals += 1
                if arrivals == ARRIVALS:
                    used = draw_arrivals(stream, tree, far, (drawn, arrivals), ends, used)
                    drawn, arrivals = drawn + arrivals, 0
            clock -= bound
        elif both_leaves:
            near.leaves[0, word(leaf_pairs)], near.leaves[1, word(leaf_pairs)] = (
                a - leaves,
                b - leaves,
            )
            leaf_pairs += 1
            if leaf_pairs == LEAF_PAIRS:
                used, leaf_pairs = try_leaves(seed, tree, near, leaf_pairs, ends, used), 0
        else:
            top = _push_halves(stack, top, a, b)
    if arrivals:
        used = draw_arrivals(stream, tree, far, (drawn, arrivals), ends, used)
    return try_leaves(seed, tree, near, leaf_pairs, ends, used) if leaf_pairs else used


@kernel
def draw_box_pairs(seed: Word, tree: Tree, space: Space, tiles: Tiles, src: Ints, dst: Ints) -> int:
    """Each pair appears with probability 1 - exp(-m_u m_v / distance^(A D)), independently.

    Entries are laid out, and counted, as by the engine's `draw_tiles`. Tiles end at the last block.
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
