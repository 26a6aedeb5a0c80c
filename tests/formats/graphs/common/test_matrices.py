import pytest

from edgerain.core.values.errors import InputError
from support.files import graph_in, names_in

SQUARE = ",x,y,z\na,1,1,0\nb,0,1,0\nc,0,1,1\n"
CROSSED = "source,b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n"


def test_names_say_whether_there_are_two_sets():
    assert graph_in(SQUARE) == ([[2, 1, 2], [1, 3, 1]], "")
    assert names_in(SQUARE) == list("abcxyz")
    assert graph_in(SQUARE, input_format="matrix") == ([1, 2, 1], "")
    degrees, warning = graph_in(CROSSED)
    assert (degrees, "--two-mode" in warning) == ([2, 2, 3, 1], True)
    assert graph_in(CROSSED, two_mode=True) == ([[2, 1, 1], [1, 2, 1]], "")


def test_a_bare_square_may_be_either():
    bare = "1 1 0\n0 1 0\n0 1 0\n"
    assert "--two-mode" in graph_in(bare)[1]
    assert graph_in(bare, input_format="incidence") == ([[2, 1, 1], [1, 3, 0]], "")
    with pytest.raises(InputError, match="input_format='incidence'"):
        graph_in(bare + "1 1 1\n", input_format="matrix")
