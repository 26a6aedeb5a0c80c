"""The hypergraph: hyperedges of size s arrive at the rate k_s, each with s members from x / L.

In the simple one, an arrival with a repeated member is dropped and equal ones merge, so a set is
present with probability 1 - exp(-k_s s! prod(x / L)). A hyperedge belongs to the stripe of its
smallest member, where all of its copies meet. What starts with a hub is the same problem again,
one member smaller, and is cut by its next member in turn.
"""

import math
from collections.abc import Iterator
from copy import copy
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from edgerain.core.engine.blocks import cut_side
from edgerain.core.engine.plan import make_tables
from edgerain.core.models.hypergraph.draws import Piece, draw_piece
from edgerain.core.numerics.crc import fingerprint
from edgerain.core.numerics.portable import exp_each, log_each, ordered_sum
from edgerain.core.values.arrays import Floats, Ints, Scratch, word
from edgerain.core.values.batch import Hyperedges
from edgerain.core.weights.runs import Weights

MAX_SIZE = 10**5
_STRIPE_MEMBERS = 2**18
_NEVER = 1e-20


class Sizes(NamedTuple):
    sizes: Ints  # ascending
    shares: Floats  # which add up to 1

    @property
    def mean(self) -> float:
        return ordered_sum(self.sizes * self.shares)

    def rates(self, total: float) -> Floats:
        """k_s, for weights that add up to `total`."""
        return self.shares * (total / self.mean)

    def stripe_members(self, total: float) -> tuple[float, float]:
        """How many members a stripe should hold, and the size of a typical member's hyperedge."""
        typical = ordered_sum(self.sizes**2 * self.shares) / self.mean
        return min(max(_STRIPE_MEMBERS, 8 * math.sqrt(total * typical)), 2.0**23), typical


class HypergraphSampler:
    """Hyperedges, which unless `multi` come in lexicographic order."""

    def __init__(
        self,
        weights: Weights,
        sizes: Sizes,
        seed: int,
        multi: bool,
        threads: int = 1,
        block_weight: float | None = None,
    ) -> None:
        self._seed, self._sizes, self._multi = word(seed), sizes, multi
        members, typical = sizes.stripe_members(weights.total)
        self._limit = block_weight or members / typical
        starts = np.append(cut_side(weights, weights.values, self._limit)[0], weights.vertices)
        self._tables = make_tables(weights, starts, np.inf, threads)
        self._shares = self._tables.light_weight / (weights.total or 1.0)
        self._tails = np.cumsum(self._shares[::-1])[::-1]
        self._rates = sizes.rates(weights.total)
        self._stripe_sizes = self._openings(sizes.sizes, self._rates * sizes.sizes, 0)
        self._label_stride = 10 ** len(str(int(min(2 * self._stripe_sizes.max(), 1e10)) + 1000))
        # Large hyperedges all start in the first few blocks. Below this mean a count is always 0.
        self.stripes = int(np.flatnonzero(self._stripe_sizes > _NEVER).max(initial=0)) + 1

    def with_seed(self, seed: int) -> Self:
        other = copy(self)
        other._seed = word(seed)
        return other

    def fingerprint(self) -> str:
        tables = self._tables
        return fingerprint(*self._sizes, tables.weight, tables.run_start, tables.block_start)

    def stripe_sizes(self) -> Floats:
        return self._stripe_sizes[: self.stripes]

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Hyperedges]:
        whole = Piece((), self._sizes.sizes, self._rates, range(stripe, stripe + 1))
        label = stripe * self._label_stride
        for number, piece in enumerate(self._pieces(whole)):
            masses, stream = self._shares[piece.blocks.start :], (self._seed, stripe, number)
            drawn = draw_piece(self._tables, masses, piece, stream, self._multi, scratch)
            yield Hyperedges(*drawn, label)
            label += len(drawn[1]) - 1

    def _openings(self, sizes: Ints, rates: Floats, first: int) -> Floats:
        """For each block from `first`, the arrivals with a member there and none before it."""
        tails = np.append(self._tails[first:], 0.0)
        logs, openings = log_each(np.maximum(tails[:-1], 1e-300)), np.zeros(len(tails) - 1)
        for size, rate in zip(sizes.tolist(), rates.tolist(), strict=True):
            openings += rate * size * self._shares[first:] * exp_each((size - 1) * logs)
        return openings

    def _pieces(self, whole: Piece) -> Iterator[Piece]:
        """Cut a piece until each part is small, or is no hub's."""
        waiting = [iter([whole])]
        while waiting:  # not recursive, as a hyperedge may hold thousands of hubs
            piece = next(waiting[-1], None)
            if piece is None:
                waiting.pop()
                continue
            blocks, starts = piece.blocks, self._tables.block_start
            if len(blocks) != 1 or starts[blocks.stop] - starts[blocks.start] > 1:
                yield piece
                continue
            arrivals = self._openings(piece.sizes, piece.rates, blocks.start)[0]
            if arrivals <= self._limit:
                yield piece
            elif self._multi:
                parts = math.ceil(arrivals / self._limit)
                yield from (piece._replace(rates=piece.rates / parts) for _ in range(parts))
            else:
                waiting.append(self._after_hub(piece))

    def _after_hub(self, piece: Piece) -> Iterator[Piece]:
        """The hyperedges that go on with this piece's one vertex, by what follows it."""
        hub, first = piece.blocks.start, piece.blocks.stop
        prefix = (*piece.prefix, int(self._tables.block_start[hub]))
        sizes, rates = piece.sizes - 1, piece.rates * piece.sizes * self._shares[hub]
        if sizes[0] == 0:
            yield Piece(prefix, sizes[:1], rates[:1], range(0))
            sizes, rates = sizes[1:], rates[1:]
        if not len(sizes) or first == len(self._shares):
            return
        loads = self._openings(sizes, rates, first) / self._limit
        large = np.flatnonzero(loads > 1)
        filled = np.flatnonzero(np.diff(np.floor(np.cumsum(np.minimum(loads, 1))))) + 1
        cuts = np.unique(np.concatenate([[0, len(loads)], filled, large, large + 1])) + first
        for start, stop in pairwise(cuts.tolist()):
            yield Piece(prefix, sizes, rates, range(start, stop))
