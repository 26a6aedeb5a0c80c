import pytest

from support import read
from support.readers import GRAPH, tool


@pytest.mark.parametrize("command", [GRAPH, "gnp 5 0"])
@pytest.mark.parametrize("ending", ["txt", "csv", "graph", "mtx"])
@pytest.mark.parametrize(("suffix", "program"), [("gz", "gzip"), ("zst", "zstd")])
def test_compression(cli, command, ending, suffix, program):
    cli(command, "-o", f"g.{ending}")
    cli(command, "-o", f"g.{ending}.{suffix}")
    assert tool(program, "-dc", f"g.{ending}.{suffix}") == read(f"g.{ending}")
