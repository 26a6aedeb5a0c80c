import os

import pytest


@pytest.mark.parametrize(
    "command",
    [
        "weights list:1,2 -o h.csv",
        "weights list:1,2 -o link.csv",
        "gnp 5 1 --vertices h.csv",
        "gnp 5 1 -o link.csv",
    ],
)
def test_no_manifest_outlives_its_graph(cli, command):
    cli("gnp 9 0.5 -o h.csv")
    os.symlink("h.csv", "link.csv")
    cli(command)
    assert not os.path.exists("h.csv.json")
