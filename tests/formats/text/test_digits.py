import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.numerics.times import rounded
from edgerain.formats.text.digits import put_number, put_time
from support import quickly


@numba.njit
def _spelled(number, time):
    text = np.zeros(100, np.uint8)
    return text[: put_time(text, put_number(text, 0, number, 32), time, 10)]


@pytest.mark.slow
@quickly
@given(st.integers(0, 10**16 - 1), st.floats(1, 9), st.integers(-22, 30), st.integers(1, 17))
def test_numbers_and_times_read_back(number, mantissa, exponent, digits):
    exact = float(f"{mantissa:.{digits - 1}f}e{exponent}")
    time = rounded(exact, 0.0)
    whole, decimal = _spelled(number, time).tobytes().decode().split()
    assert (whole, float(decimal)) == (str(number), time)
    assert decimal == np.format_float_positional(time, trim="-")
    assert time == pytest.approx(exact, rel=1.1e-14, abs=1.1e-22)
