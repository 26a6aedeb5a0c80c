from hypothesis import given
from hypothesis import strategies as st

from support import quickly
from support.files import weights_in


@quickly
@given(st.lists(st.floats(0, 1e200), min_size=1, max_size=50))
def test_doubles_read_back_exactly(values):
    assert weights_in("".join(f"{value!r}\n" for value in values)) == values
