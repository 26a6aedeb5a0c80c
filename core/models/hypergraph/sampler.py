"""The sampler of a hypergraph.

Hyperedges of size s are drawn a Poisson number of times, with the mean k_s. Each draw, called an
arrival, takes its members independently: a vertex of weight x with probability x / L, where L is
the sum of all weights. In a simple hypergraph, an arrival with a repeated member is dropped and
equal ones merge, so a set is present with probability 1 - exp(-k_s s! prod(x / L)).

The work is divided by a hyperedge's smallest member, so one thread sees all its repeats. If too
many hyperedges start with one vertex, a hub, they pose the same problem with one member fewer, and
are divided further by their next member.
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
_NEGLIGIBLE_MEAN = 1e-20


class Sizes(NamedTuple):
    """The distribution of the sizes of the hyperedges."""

    sizes: Ints  # ascending
    shares: Floats  # each size's share of the arrivals; they add up to 1

    @property
    def mean(self) -> float:
        return ordered_sum(self.sizes * self.shares)

    def rates(self, total: float) -> Floats:
        """Return the expected number of draws of each size, for weights that add up to `total`."""
        return self.shares * (total / self.mean)

    def stripe_members(self, total: float) -> tuple[float, float]:
        """Return how many members one thread's unit of work should hold, and a typical size.

        The second is the mean size of the hyperedge in which a random member lies. `total` is the
        sum of the weights.
        """
        typical = ordered_sum(self.sizes**2 * self.shares) / self.mean
        return min(max(_STRIPE_MEMBERS, 8 * math.sqrt(total * typical)), 2.0**23), typical


class HypergraphSampler:
    """A sampler of hyperedges, which come in lexicographic order unless `multi`.

    The ids are cut into ranges called blocks, and each unit of work is the hyperedges that start in
    one. `block_weight` overrides the usual sum of the weights in a block.
    """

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
        self._stripe_sizes = self._arrivals_by_block(sizes.sizes, self._rates * sizes.sizes, 0)
        self._label_stride = 10 ** len(str(int(min(2 * self._stripe_sizes.max(), 1e10)) + 1000))
        # Large hyperedges all start in the first few blocks. Below this mean a count is always 0.
        self.stripes = int(np.flatnonzero(self._stripe_sizes > _NEGLIGIBLE_MEAN).max(initial=0)) + 1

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

    def _arrivals_by_block(self, sizes: Ints, rates: Floats, first: int) -> Floats:
        """Return the expected candidate hyperedges for each block of ids, from block `first` on.

        A candidate has one marked member in the block, and no member in an earlier one, as
        `draws.py` explains. `rates` has the expected number of draws for each of the `sizes`.
        """
        tails = np.append(self._tails[first:], 0.0)
        logs, openings = log_each(np.maximum(tails[:-1], 1e-300)), np.zeros(len(tails) - 1)
        for size, rate in zip(sizes.tolist(), rates.tolist(), strict=True):
            openings += rate * size * self._shares[first:] * exp_each((size - 1) * logs)
        return openings

    def _pieces(self, whole: Piece) -> Iterator[Piece]:
        """Yield `whole` in parts that fit in memory.

        Only a part whose hyperedges all continue with the same vertex is ever cut further.
        """
        waiting = [iter([whole])]
        while waiting:  # Recursion would fail, as a hyperedge may hold thousands of hubs.
            piece = next(waiting[-1], None)
            if piece is None:
                waiting.pop()
                continue
            blocks, starts = piece.blocks, self._tables.block_start
            if len(blocks) != 1 or starts[blocks.stop] - starts[blocks.start] > 1:
                yield piece
                continue
            arrivals = self._arrivals_by_block(piece.sizes, piece.rates, blocks.start)[0]
            if arrivals <= self._limit:
                yield piece
            elif self._multi:
                parts = math.ceil(arrivals / self._limit)
                yield from (piece._replace(rates=piece.rates / parts) for _ in range(parts))
            else:
                waiting.append(self._after_hub(piece))

    def _after_hub(self, piece: Piece) -> Iterator[Piece]:
        """Split a piece whose hyperedges all continue with one vertex, by the member after that."""
        hub, first = piece.blocks.start, piece.blocks.stop
        prefix = (*piece.prefix, int(self._tables.block_start[hub]))
        sizes, rates = piece.sizes - 1, piece.rates * piece.sizes * self._shares[hub]
        if sizes[0] == 0:
            yield Piece(prefix, sizes[:1], rates[:1], range(0))
            sizes, rates = sizes[1:], rates[1:]
        if not len(sizes) or first == len(self._shares):
            return
        loads = self._arrivals_by_block(sizes, rates, first) / self._limit
        large = np.flatnonzero(loads > 1)
        filled = np.flatnonzero(np.diff(np.floor(np.cumsum(np.minimum(loads, 1))))) + 1
        cuts = np.unique(np.concatenate([[0, len(loads)], filled, large, large + 1])) + first
        for start, stop in pairwise(cuts.tolist()):
            yield Piece(prefix, sizes, rates, range(start, stop))
