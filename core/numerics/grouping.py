"""A stable counting sort, several times faster than `argsort` on small keys."""

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, word


def group_by(keys: Ints, groups: int) -> tuple[Ints, Ints]:
    """Group the indices of `keys` by their key, which must lie in range(groups).

    Returns `order` and `starts`. The indices whose key is g are `order[starts[g] : starts[g + 1]]`,
    in ascending order.
    """
    starts = np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=groups))])
    order = np.empty(len(keys), np.int64)
    _scatter(keys, starts.copy(), order)
    return order, starts


@kernel
def _scatter(keys: Ints, places: Ints, order: Ints) -> None:
    """Write the indices of `keys` into `order`, grouped by key: the last step of a counting sort.

    `places[g]` is the next free position in `order` for the key g, and is advanced.
    """
    for index in range(len(keys)):
        key = word(keys[index])
        order[word(places[key])] = index
        places[key] += 1
