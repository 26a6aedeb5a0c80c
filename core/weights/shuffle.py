"""Dealing weights to random ids."""

import numpy as np

from edgerain.core.numerics.alias import slot_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.streams import SHUFFLE, random_words
from edgerain.core.values.arrays import Ints, Word, word
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_SWAPS_AT_ONCE = 2**22  # Ctrl-C is heard between kernel calls


def permutation(size: int, seed: int, side: int = 0) -> Ints:
    """A uniformly random order of range(size), by Fisher and Yates's method."""
    order = np.arange(size)
    for first in range(0, size, _SWAPS_AT_ONCE):
        _swap(order, first, min(first + _SWAPS_AT_ONCE, size), word(seed), side)
    return order


def shuffled(rates: Rates, seed: int) -> tuple[Rates, list[Ints]]:
    """The weights dealt anew and, for each vertex set, the row that each vertex came from."""
    orders = [permutation(side.vertices, seed, k) for k, side in enumerate(rates.vertex_sets)]
    dealt = zip(rates.sides, orders * 2 if rates.directed else orders, strict=True)
    sides = [Weights.of(side.expanded()[order]) for side, order in dealt]
    return Rates.of(*sides, directed=rates.directed), orders


@kernel
def _swap(order: Ints, first: int, end: int, seed: Word, side: int) -> None:
    """Swap each place i with one that is uniform on 0 to i, so all orders are equally likely."""
    for i in range(first, end):
        j = slot_of(i + 1, random_words(seed, SHUFFLE, i, side, 0)[0])
        order[i], order[j] = order[j], order[i]
