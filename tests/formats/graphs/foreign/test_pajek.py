import pytest

from edgerain.core.values.errors import InputError
from support.files import T, graph_in

NETWORK = "*Vertices 4\n*Edges\n1 2\n1 3\n2 3\n3 4\n"


@pytest.mark.parametrize(
    "title",
    ["Trees", "Ann's trees, 1998\nsecond line", "/* trees */", "*** trees ***", 'A 5" oak', "1 2"],
)
def test_a_title_is_skipped(title):
    content = f"{title}\n{NETWORK}"
    assert graph_in(content) == graph_in(content, input_format="pajek") == (T, "")


@pytest.mark.parametrize(
    ("rows", "spare"),
    [
        ("1 0 1\n1 1 2\n0 1 1\n", "last"),
        ("1 0 0\n1 1 0\n0 1 0\n", "last"),
        ("1 1 0\n2 1 1\n3 0 1\n", "first"),
        ('"a" 1 0\n"b" 1 1\n"c" 0 1\n', "first"),
    ],
)
def test_a_spare_column_of_a_two_mode_matrix_is_left_out(rows, spare):
    degrees, warning = graph_in(f"*Vertices 5 3\n*Matrix\n{rows}")
    assert degrees == [[1, 2, 1], [2, 2]]
    assert f"the {spare} is left out" in warning


def test_a_spare_cell_in_only_some_rows_is_refused():
    with pytest.raises(InputError, match=r"line 4.*2 cells, and not 3"):
        graph_in("*Vertices 5 3\n*Matrix\n1 0 1\n1 1\n0 1\n")
