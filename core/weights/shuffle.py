"""Random permutations, and their use to assign the input's weights to random ids."""

import numpy as np

from edgerain.core.numerics.alias import slot_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.streams import SHUFFLE, random_words
from edgerain.core.values.arrays import Ints, Word, word
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_SWAPS_AT_ONCE = 2**22  # Python notices Ctrl-C only between calls of a kernel.


def permutation(size: int, seed: int, side: int = 0) -> Ints:
    """Return a uniformly random permutation of range(size), by Fisher and Yates's method.

    `side` selects the random stream, so that one seed can give several independent permutations.
    """
    order = np.arange(size)
    for first in range(0, size, _SWAPS_AT_ONCE):
        _swap(order, first, min(first + _SWAPS_AT_ONCE, size), word(seed), side)
    return order


def shuffled_rows(rates: Rates, seed: int) -> Ints:
    """Return, for each id, the position in the input whose weight that id gets by shuffling.

    The permutation is uniformly random. The sides of a bipartite graph are shuffled separately.
    """
    first, *second = (permutation(s.vertices, seed, k) for k, s in enumerate(rates.vertex_sets))
    return np.concatenate([first, second[0] + len(first)]) if second else first


def shuffled(rates: Rates, rows: Ints) -> Rates:
    """Return the rates in which vertex i has the weights that vertex `rows[i]` has in `rates`."""
    first = rates.sides[0].vertices
    by_side = [rows[:first], rows[first:] - first if rates.bipartite else rows]
    sides = zip(rates.sides, by_side, strict=False)
    return Rates.of(*(Weights.of(s.expanded()[o]) for s, o in sides), directed=rates.directed)


@kernel
def _swap(order: Ints, first: int, end: int, seed: Word, side: int) -> None:
    """Do steps `first` to `end - 1` of a Fisher-Yates shuffle of `order`.

    Step i swaps position i with one that is uniform on 0 to i, so all orders are equally likely.
    `seed` and `side` select the random stream.
    """
    for i in range(first, end):
        j = slot_of(i + 1, random_words(seed, SHUFFLE, i, side, 0)[0])
        order[i], order[j] = order[j], order[i]
