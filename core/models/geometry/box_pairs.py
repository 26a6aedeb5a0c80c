"""The edges of the geometric graph, from pairs of boxes.

A pair's rate is m_u m_v / distance^(A D), with a mass m for each vertex. Two boxes therefore have
at most (their masses' product) / gap^(A D) arrivals. If that is few, they are drawn, with ends by
mass, and each is kept with the ratio of its own rate to the bound. Otherwise the larger box is
halved, and between two leaves every pair is tried.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends, Tiles
from edgerain.core.engine.tiles import orient
from edgerain.core.numerics import streams
from edgerain.core.numerics.intrinsics import bits_float, float_bits, leading_zeros
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.portable import log, log1p
from edgerain.core.numerics.streams import exponential, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word

_Counts: TypeAlias = tuple[int, int]  # entries used, and pairs queued

LOG_MASS, LEFT_SHARE, CENTRE, HALF_WIDTH = 0, 1, 2, 5  # a node's fields, which fill a cache line
_QUEUE_LENGTH = 512
_FEW_ARRIVALS = 1.5
_LN2 = 0.6931471805599453


class Tree(NamedTuple):
    power: float  # A D
    coordinates: Floats
    leaf_start: Ints
    log_mass: Floats  # by vertex
    share_through: Floats  # of its leaf's mass, up to and with each vertex
    nodes: Floats  # node k has the children 2k and 2k + 1; the second half are leaves


class Space(NamedTuple):
    """The pairs of boxes that wait their turn, and the queue of pairs of vertices to be tried."""

    stack: Ints
    ids: Ints
    numbers: Floats


def work_space(scratch: Scratch) -> Space:
    ids = scratch.take("queued ids", 2 * _QUEUE_LENGTH).reshape(2, -1)
    numbers = scratch.take("queued numbers", 4 * _QUEUE_LENGTH, np.float64).reshape(4, -1)
    return Space(scratch.take("stack", 512), ids, numbers)


@inlined
def _log_at_least(x: float) -> float:
    """ln x from below, within 0.015, for a normal x > 0. Bounds need no more."""
    bits = float_bits(x)
    rest = (bits & (2**52 - 1)) * 2.0**-52
    return float(((bits >> 52) - 1023 + rest + 0.27 * rest * (1.0 - rest) - 1e-9) * _LN2)


@inlined
def _exp_at_most(x: float) -> float:
    """e^x from above, within 6 %, held between 2^-1000 and 2^1000."""
    return float(bits_float(int((min(max(x / _LN2, -1000.0), 1000.0) + 1023.000001) * 2.0**52)))


@inlined
def _distance(coordinates: Floats, u: int, v: int) -> float:
    longest = 0.0
    for axis in range(len(coordinates)):
        along = abs(coordinates[axis, word(u)] - coordinates[axis, word(v)])
        longest = max(longest, min(along, 1.0 - along))
    return longest


@inlined
def _pick_by_mass(tree: Tree, node: int, share: float) -> int:
    leaves = len(tree.nodes) >> 1
    while node < leaves:
        left = tree.nodes[word(node), LEFT_SHARE]
        goes_right = share >= left
        share = (share - left * goes_right) / (1.0 - left if goes_right else left)
        node, share = 2 * node + goes_right, min(share, 1.0 - 2.0**-53)
    first = vertex = tree.leaf_start[word(node - leaves)]
    for other in range(first, tree.leaf_start[word(node - leaves + 1)]):
        vertex += tree.share_through[word(other)] <= share
    return int(vertex)


@step
def _try_pairs(seed: Word, power: float, space: Space, length: int, ends: Ends, used: int) -> int:
    """A queued pair of rate r is an edge if its own exponential is below r: 1 - exp(-r)."""
    ids, numbers, (low_ends, high_ends) = space.ids, space.numbers, ends
    us, vs, distances, masses = ids[0], ids[1], numbers[0], numbers[1]
    coins, margins = numbers[2], numbers[3]
    for k in range(length):
        coins[k] = coin = uniform(random_words(seed, streams.NEAR_PAIR, us[k], vs[k], 0)[0])
        apart = _log_at_least(distances[k]) if distances[k] > 0.0 else -np.inf
        margins[k] = masses[k] - power * apart - _log_at_least(coin)
    likely = 0
    for k in range(length):
        at = word(likely)
        us[at], vs[at], distances[at], masses[at] = us[k], vs[k], distances[k], masses[k]
        coins[at] = coins[k]
        likely += margins[k] > 0.0
    for k in range(likely):
        margins[k] = masses[k] - power * log(distances[k]) - log(-log1p(-coins[k]))
    if used + likely > len(low_ends):
        return len(low_ends) + 1
    for k in range(likely):
        low_ends[word(used)], high_ends[word(used)] = us[k], vs[k]
        used += margins[k] > 0.0
    return used


@inlined
def _rate_bound(tree: Tree, a: int, b: int, masses: float) -> float:
    """At least the sum of the rates between two boxes, from the logarithm of their masses."""
    nodes, gap = tree.nodes, 0.0
    for axis in range(len(tree.coordinates)):
        along = abs(nodes[word(a), CENTRE + axis] - nodes[word(b), CENTRE + axis])
        widths = nodes[word(a), HALF_WIDTH + axis] + nodes[word(b), HALF_WIDTH + axis]
        gap = max(gap, min(along, 1.0 - along) - widths)
    return _exp_at_most(masses - tree.power * _log_at_least(gap)) if gap > 0.0 else np.inf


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
def _try_leaves(
    seed: Word, tree: Tree, leaves: tuple[int, int], space: Space, ends: Ends, counts: _Counts
) -> _Counts:
    """Queue every pair between two leaves, and try the queue whenever it is full."""
    (a, b), (used, waiting), starts = leaves, counts, tree.leaf_start
    first, end = starts[b], starts[b + 1]
    for u in range(starts[a], starts[a + 1]):
        for v in range(max(first, u + 1), end):
            at = word(waiting)
            space.ids[0, at], space.ids[1, at] = u, v
            space.numbers[0, at] = _distance(tree.coordinates, u, v)
            space.numbers[1, at] = tree.log_mass[word(u)] + tree.log_mass[word(v)]
            waiting += 1
            if waiting == _QUEUE_LENGTH:
                used, waiting = _try_pairs(seed, tree.power, space, waiting, ends, used), 0
    return used, waiting


@inlined
def _draw_tile(
    seed: Word, tree: Tree, low: int, high: int, blocks: int, space: Space, ends: Ends, used: int
) -> int:
    """Go down the tree from two blocks. `used` passes the end of the arrays if they are short."""
    nodes, leaves, stack = tree.nodes, len(tree.nodes) >> 1, space.stack
    gap_bits, coin = random_words(seed, streams.FAR_ARRIVALS, low, high, 0)
    clock, draw, waiting = exponential(gap_bits), 0, integer(0)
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
                first, second = random_words(seed, streams.FAR_ARRIVALS, low, high, 2 * draw + 1)
                u = _pick_by_mass(tree, a, uniform(first))
                v = _pick_by_mass(tree, b, uniform(second))
                if used >= len(ends[0]):
                    return used + 1
                ends[0][used], ends[1][used] = u, v
                apart = log(_distance(tree.coordinates, u, v))
                used += log(uniform(coin) * bound) < masses - tree.power * apart
                draw += 1
                gap_bits, coin = random_words(seed, streams.FAR_ARRIVALS, low, high, 2 * draw)
                clock += exponential(gap_bits)
            clock -= bound
        elif both_leaves:
            pair = a - leaves, b - leaves
            used, waiting = _try_leaves(seed, tree, pair, space, ends, (used, waiting))
        else:
            top = _push_halves(stack, top, a, b)
    return _try_pairs(seed, tree.power, space, waiting, ends, used)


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
