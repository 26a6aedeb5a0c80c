"""Sizes of communities that follow a power law and add up to a given number of vertices."""

import numpy as np

from edgerain.core.numerics.portable import exp_each, ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.errors import InputError
from edgerain.core.weights.distributions import power_shape


def power_sizes(vertices: int, exponent: float, low: int, high: int) -> Ints:
    """Return whole sizes from `low` to `high` that add up to `vertices`, largest first.

    The sizes are the rounded quantiles of the density x^-exponent. What their sum lacks or has in
    excess is spread evenly over the sizes that can still change.

    Raises:
        InputError: No sizes in that range add up to `vertices`.
    """
    fewest, most = -(-vertices // high), vertices // low
    if fewest > most:
        ways = [f"min={vertices // fewest}", f"max={-(-vertices // (most or 1))}"][: 1 + bool(most)]
        raise InputError(
            f"no sizes from {low:,} to {high:,} add up to {vertices:,}. "
            f"The nearest that do have {' or '.join(ways)}"
        )
    high = min(high, vertices)
    shape = power_shape(exponent, low, high)

    def quantiles(count: int) -> Floats:
        return np.clip(np.rint(exp_each(shape((np.arange(count) + 0.5) / count))), low, high)

    # The sum is about the count times the mean size, so rescaling the count brings the sum close.
    count = fewest
    for _ in range(8):
        count = min(max(round(count * vertices / ordered_sum(quantiles(count))), fewest), most)
    sizes = quantiles(count).astype(np.int64)
    while left := vertices - int(sizes.sum()):
        movable = np.flatnonzero(sizes < high if left > 0 else sizes > low)[: abs(left)]
        sizes[movable] = np.clip(sizes[movable] + int(left / len(movable)), low, high)
    return np.sort(sizes)[::-1].copy()
