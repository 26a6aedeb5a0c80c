import numpy as np
import pytest
import scipy.io
import scipy.sparse

from support.readers import GRAPH, SMALL, edges


@pytest.mark.parametrize("command", [GRAPH, SMALL, "generate list:3e5x1,3e5,2e6x0"])
def test_parhip(cli, command):
    expected = edges(cli, command)
    cli(command, "-o", "g.bgf")
    words = np.fromfile("g.bgf", "<i8")
    version, n, entries = words[:3]
    assert (version, entries, len(words)) == (3, 2 * len(expected), n + 4 + entries)
    matrix = scipy.sparse.csr_array(
        (np.ones(entries), words[n + 4 :], words[3 : n + 4] // 8 - n - 4), (n, n)
    )
    assert (matrix != matrix.T).nnz == 0
    assert np.array_equal(np.column_stack(scipy.sparse.triu(matrix).nonzero()), expected)


def test_kagen_reads_parhip(cli):
    kagen = pytest.importorskip("kagen")
    expected = edges(cli, SMALL).tolist()
    cli(SMALL, "-o", "g.bgf")
    loaded = kagen.KaGen().generate_from_option_string("file;filename=g.bgf;input_format=parhip")
    assert sorted([u, v] for u, v in np.asarray(loaded.edges()).tolist() if u < v) == expected
