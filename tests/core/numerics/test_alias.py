from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.numerics.alias import build_alias, pick
from edgerain.core.values.arrays import word
from support import quickly


def _exact_chances(table):
    """Return each index's exact probability, by finding where `pick` changes within each slot."""
    size, chances = len(table), [Fraction(0)] * len(table)
    for slot in range(size):
        first, end = (-(-k * 2**64 // size) for k in (slot, slot + 1))
        low, high = first, end
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (middle + 1, high) if pick(table, 0, size, word(middle)) == slot else (low, middle)
            )
        chances[slot] += Fraction(low - first, 2**64)
        chances[pick(table, 0, size, word(end - 1))] += Fraction(end - low, 2**64)
    return chances


@pytest.mark.slow
@quickly
@given(st.lists(st.just(0.0) | st.floats(1e-9, 1e9), min_size=1, max_size=20).filter(any))
def test_alias_tables_have_the_exact_probabilities(masses):
    table = np.empty(len(masses), np.uint64)
    build_alias(np.array(masses), table, np.empty(len(masses), np.int64))
    for chance, mass in zip(_exact_chances(table), masses, strict=True):
        assert abs(chance - Fraction(mass) / sum(map(Fraction, masses))) <= 2**-50 * bool(mass)
