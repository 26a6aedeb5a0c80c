"""The sampler of the geometric graph. Each unit of work is the edges of one box of the torus."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from edgerain.core.engine.blocks import stripe_edges_for
from edgerain.core.engine.projection import sorted_edges
from edgerain.core.engine.stripes import Stripe, Tiles
from edgerain.core.models.geometry import box_pairs
from edgerain.core.models.geometry.torus import Placement, log_masses
from edgerain.core.models.geometry.tree import Tree, fill_tree
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Scratch, word
from edgerain.core.values.batch import Batch
from edgerain.core.weights.runs import Weights


class GeometrySampler:
    """A sampler of the geometric graph, whose edges come sorted by (src, dst).

    `weights` and the expected `degrees` are in order of id, as `placement` numbers the vertices.
    The degrees set the number of stripes, which are the threads' units of work, and `stripe_edges`
    overrides the usual number of edges in one. If `mirrored`, each edge is listed at both of its
    ends.
    """

    def __init__(
        self,
        weights: Weights,
        degrees: Floats,
        placement: Placement,
        decay: float,
        seed: int,
        mirrored: bool,
        stripe_edges: float | None = None,
    ) -> None:
        self._seed, self._mirrored = word(seed), mirrored
        dimension, leaves = len(placement.coordinates), len(placement.leaf_start) - 1
        log_mass = log_masses(weights, dimension, decay)
        nodes, share_through = np.zeros((2 * leaves, 8)), np.empty(len(log_mass))
        parts = placement.coordinates, placement.leaf_start, log_mass, share_through, nodes
        self._tree = Tree(decay * dimension, *parts)
        fill_tree(self._tree)

        ends = ordered_sum(degrees)
        limit = stripe_edges or stripe_edges_for(ends / 2)
        blocks = min(2 ** (math.ceil(ends / limit / 2) - 1).bit_length(), leaves)
        self._block_start = placement.leaf_start[:: leaves // blocks]
        self._sizes = np.diff(np.concatenate([[0.0], np.cumsum(degrees)])[self._block_start])
        self.stripes = len(self._sizes)

    def fingerprint(self) -> str:
        return fingerprint(self._tree.log_mass, self._block_start.copy())

    def stripe_sizes(self) -> Floats:
        return self._sizes

    def batches(self, block: int, scratch: Scratch) -> Iterator[Batch]:
        tiles = Tiles(block, 0 if self._mirrored else block, self.stripes, self._mirrored)
        rows = range(*self._block_start[block : block + 2].tolist())
        stripe = Stripe(tiles, rows, range(self._block_start[-1]), True, self._sizes[block])
        draw = partial(
            box_pairs.draw_box_pairs, self._seed, self._tree, box_pairs.work_space(scratch)
        )
        yield sorted_edges(stripe, draw, False, scratch)
