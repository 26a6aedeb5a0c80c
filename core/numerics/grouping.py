"""A stable counting sort, several times faster than `argsort` on small keys."""

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, word


def group_by(keys: Ints, groups: int) -> tuple[Ints, Ints]:
    """The indices in order of their keys, and where each key's start, followed by the end."""
    starts = np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=groups))])
    order = np.empty(len(keys), np.int64)
    _scatter(keys, starts.copy(), order)
    return order, starts


@kernel
def _scatter(keys: Ints, places: Ints, order: Ints) -> None:
    """Put each index at its key's next free place."""
    for index in range(len(keys)):
        key = word(keys[index])
        order[word(places[key])] = index
        places[key] += 1
