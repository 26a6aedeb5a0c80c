import numpy as np
import pytest
import scipy.io
from scipy.sparse import csc_array

import edgerain
from edgerain.core.values.errors import InputError
from support import write
from support.files import T, graph_in, load, saved
from support.foreign import PAIRS, ROWS, mat
from support.replays import assert_replays_without_guessing

DENSE, TABLE = np.array(ROWS, float), np.ones((5, 3))
SPARSE = csc_array(DENSE)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize(
    ("variables", "chosen"),
    [
        ({"network": SPARSE, "group": csc_array(TABLE)}, "network"),
        ({"local_info": TABLE, "A": SPARSE}, "A"),
        (
            {"Problem": {"name": "x", "Zeros": SPARSE, "A": SPARSE, "aux": {"xy": TABLE}}},
            "Problem.A",
        ),
        ({"trees": SPARSE > 0, "n": 5, "ids": np.arange(5), "title": "Trees"}, "trees"),
        ({"ties": DENSE.astype(np.uint8), "features": csc_array(TABLE)}, "ties"),
        ({"ties": DENSE > 0}, "ties"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_graph_is_found_among_the_variables(compressed, variables, chosen):
    content = mat(compressed, **variables)
    assert graph_in(content, "g.mat") == ([*T, 0], "")
    assert load(content, kind="degrees:").reading["variable"] == chosen


@pytest.mark.parametrize("form", [np.array, csc_array])
def test_rows_are_sources_and_cells_are_weights(form):
    path = write("g.mat", mat(A=form(np.triu(DENSE) * np.arange(5))))
    network = edgerain.read(path, directed=True)
    assert list(zip(network.src, network.dst, strict=True)) == PAIRS
    assert network.weight.tolist() == [1, 2, 2, 3]


def test_other_shapes_are_two_sets_or_a_list_of_edges():
    assert graph_in(mat(B=csc_array(TABLE)))[0] == [[3] * 5, [5] * 3]
    assert graph_in(mat(edges=np.array(PAIRS) + 1.0, xy=TABLE)) == (T, "")


def test_one_of_several_matrices_is_chosen_as_a_sheet_is(cli):
    layers = np.empty(2, object)
    layers[:] = [csc_array(np.eye(5)), SPARSE]
    path = write("g.mat", mat(layers=layers))
    said = cli(f"weights degrees:{path}", status=2).err
    assert "'layers{1}' (5 by 5), 'layers{2}' (5 by 5). Choose one with --sheet" in said
    assert cli(f"weights degrees:{path} --sheet layers{{2}}").out.split() == list("22310")
    assert "no matrix 'x'" in cli(f"weights degrees:{path} --sheet x", status=2).err
    reading = assert_replays_without_guessing(cli, f"generate degrees:{path} --sheet layers{{2}}")
    assert reading["weights"]["variable"] == "layers{2}"
    assert "also has 'B' (5 by 5)" in graph_in(mat(B=np.eye(5), A=SPARSE))[1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM".ljust(388, b"\0") + b"\x89HDF", "7.3.*-v7"),
        (saved(lambda file: scipy.io.savemat(file, {"A": DENSE}, format="4")), "5 to 7.*-v7"),
        (mat(n=5, title="Trees"), "no matrix"),
        (mat(A=SPARSE)[:-9], "cut short"),
        (mat(True, A=SPARSE)[:-1] + b"x", "damaged"),
        (mat(A=DENSE * 1j), "complex"),
    ],
    ids=lambda each: "",
)
def test_what_is_wrong_is_named(content, message):
    with pytest.raises(InputError, match=message):
        graph_in(content, "g.mat")


def test_a_matrix_in_text_may_be_called_mat():
    assert graph_in("".join(" ".join(map(str, row)) + "\n" for row in ROWS), "g.mat")[0] == [*T, 0]
