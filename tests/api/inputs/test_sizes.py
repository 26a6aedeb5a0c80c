import pytest

from support import write


@pytest.mark.parametrize("content", ["1,200\n3\n", "2,3,4\n3,4,5\n2,2,3\n"])
def test_a_file_of_sizes_gets_no_advice_that_applies_to_the_weights(cli, content):
    error = cli("hypergraph list:3x2000 --sizes", write("s.txt", content), status=2).err
    assert "s.txt" in error
    assert "--decimal" not in error
    assert "--column" not in error
