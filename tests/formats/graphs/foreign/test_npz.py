from itertools import product

import numpy as np
import pytest

from edgerain.core.values.errors import InputError
from support.files import graph_in, load, saved

COO = {"shape": [3, 3], "row": [0], "col": [1], "data": [1]}
CSR = {"shape": [2, 2], "indices": [1], "indptr": [0, 1, 1], "data": [1], "format": "csr"}


def test_a_shape_of_one_number_is_refused(cli):
    np.savez("b.npz", **COO | {"shape": 3})
    assert "'shape' must be two numbers" in cli("weights degrees:b.npz", status=2).err


@pytest.mark.parametrize("arrays", [COO, CSR, CSR | {"format": "bsr", "data": [[[1]]]}])
def test_an_array_of_any_other_shape_gives_the_graph_or_a_message(arrays):
    expected, refused = graph_in(saved(lambda file: np.savez(file, **arrays)))[0], 0
    for name, value in product(arrays, [3, [], [[1, 1]], [[[1]]], "x"]):
        content = saved(lambda file, changed=arrays | {name: value}: np.savez(file, **changed))
        try:
            loaded = load(content, kind="degrees:", with_edge_weights=True)
        except InputError:
            refused += 1
        else:
            assert loaded.sides[0].expanded().tolist() == expected
    assert refused > 10


def test_the_chosen_array_is_recorded():
    content = saved(lambda file: np.savez(file, x=[1], edges=[[0, 1], [1, 2], [2, 3]]))
    assert load(content, kind="degrees:").reading["array"] == "edges"
