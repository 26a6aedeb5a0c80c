import warnings
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.foreign.mat.variables import read_matrices
from edgerain.formats.text.input_file import open_input
from support.files import graph_in
from support.foreign import ROWS, mat

# SciPy ships files that several versions of MATLAB wrote, in both byte orders.
BY_MATLAB = sorted((Path(scipy.io.__file__).parent / "matlab/tests/data").glob("test*_[5-7].*.mat"))


@pytest.mark.skipif(not BY_MATLAB, reason="SciPy was installed without its tests")
def test_matrices_that_matlab_wrote_are_those_that_scipy_reads():
    compared = 0
    for path in (path for path in BY_MATLAB if "hdf5" not in path.name):
        with open_input(str(path)) as file:
            matrices = read_matrices(file)
        with warnings.catch_warnings(action="ignore"):
            expected = scipy.io.loadmat(path)
        for name in matrices.keys() & expected.keys():
            if (matrix := matrices[name]).is_sparse:
                rows, pointers, values = matrix.sparse_arrays()
                found = scipy.sparse.csc_array((values, rows, pointers), matrix.shape).toarray()
                assert np.array_equal(found, expected[name].toarray())
            else:
                assert np.array_equal(matrix.dense_array(), expected[name])
            compared += 1
    assert compared >= 12


@pytest.mark.slow
def test_any_one_damaged_byte_gives_degrees_or_a_message():
    content, refused = mat(s={"A": scipy.sparse.csc_array(np.array(ROWS, float))}), 0
    for place in range(128, len(content)):
        try:
            graph_in(content[:place] + bytes([content[place] ^ 0x88]) + content[place + 1 :])
        except InputError:
            refused += 1
    assert refused > 50
