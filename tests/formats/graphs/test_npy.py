import numpy as np
import pytest

from support.readers import GRAPH, edges


@pytest.mark.parametrize("command", [GRAPH, "gnp 5e9 1e-17", "gnp 9 0.5 --multi --both-directions"])
def test_npy_maps_into_memory(cli, command):
    cli(command, "-o", "g.npy")
    assert np.array_equal(np.load("g.npy", mmap_mode="r"), edges(cli, command))
