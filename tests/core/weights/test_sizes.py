import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.values.errors import InputError
from edgerain.core.weights.sizes import power_sizes
from support import quickly


@quickly
@given(st.integers(1, 5000), st.floats(0, 50), st.integers(1, 300), st.integers(0, 6000))
def test_sizes_add_up_within_their_range_wherever_any_can(vertices, exponent, low, more):
    high = low + more
    if any(count * low <= vertices <= count * high for count in range(1, vertices + 1)):
        sizes = power_sizes(vertices, exponent, low, high)
        assert sizes.sum() == vertices
        assert low <= sizes.min() <= sizes.max() <= high
    else:
        with pytest.raises(InputError, match="no sizes"):
            power_sizes(vertices, exponent, low, high)


@pytest.mark.parametrize("exponent", [0, 0.5, 1, 2])
def test_sizes_are_the_rounded_quantiles_but_for_a_remainder(exponent):
    sizes, power = power_sizes(100_000, exponent, 20, 100), 1 - exponent
    above = (np.arange(len(sizes)) + 0.5) / len(sizes)
    exact = 100 * 0.2**above
    if power:
        exact = (100**power + above * (20**power - 100**power)) ** (1 / power)
    moved = np.abs(sizes - np.rint(exact))
    assert moved.max() <= 1
    assert moved.sum() <= sizes.mean()
