"""Undoing the permutation of a scrambled graph's ids, which makes its edges sorted again."""

from dataclasses import replace

import numpy as np

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.shape import Shape


class Unscrambler:
    """A function that returns a batch with the seed's permutation of the ids undone.

    The batch given is not changed. Faults, such as a larger id before a smaller, are preserved so
    that later tests find them. `mirrored` says that each edge is listed at both of its ends.
    """

    def __init__(self, shape: Shape, seed: int, mirrored: bool) -> None:
        self._scrambler = Scrambler(shape, seed, backwards=True)
        self._vertices, self._mirrored = shape.vertices, mirrored
        self._is_one_way = not (mirrored or shape.directed)

    def __call__(self, batch: Batch | Hyperedges) -> Batch | Hyperedges:
        if isinstance(batch, Batch):
            copy = replace(batch, src=batch.src.copy(), dst=batch.dst.copy())
            drawn = self._scrambler.edges(copy, self._mirrored)
            if self._is_one_way:
                wrong = batch.src > batch.dst
                drawn.src[wrong], drawn.dst[wrong] = drawn.dst[wrong], drawn.src[wrong]
            return drawn
        members = batch.members
        ascends = np.isin(np.flatnonzero(np.diff(members) < 0) + 1, batch.starts).all()
        if not (ascends and ((members >= 0) & (members < self._vertices)).all()):
            return batch
        return self._scrambler.hyperedges(replace(batch, members=members.copy()))
