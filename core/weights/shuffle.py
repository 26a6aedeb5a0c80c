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


def shuffled_rows(rates: Rates, seed: int) -> Ints:
    """The input row that each id gets. The sides of a bipartite graph are dealt apart."""
    first, *second = (permutation(s.vertices, seed, k) for k, s in enumerate(rates.vertex_sets))
    return np.concatenate([first, second[0] + len(first)]) if second else first


def shuffled(rates: Rates, rows: Ints) -> Rates:
    first = rates.sides[0].vertices
    orders = [rows[:first], rows[first:] - first if rates.bipartite else rows]
    dealt = zip(rates.sides, orders, strict=False)
    return Rates.of(*(Weights.of(s.expanded()[o]) for s, o in dealt), directed=rates.directed)


@kernel
def _swap(order: Ints, first: int, end: int, seed: Word, side: int) -> None:
    """Swap each place i with one that is uniform on 0 to i, so all orders are equally likely."""
    for i in range(first, end):
        j = slot_of(i + 1, random_words(seed, SHUFFLE, i, side, 0)[0])
        order[i], order[j] = order[j], order[i]
