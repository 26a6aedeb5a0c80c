import json

import duckdb
import polars
import pyarrow.parquet
import pytest
import xgi

from support import read, write
from support.commands import SMALL_POWER

HYPER = "hypergraph list:300x4,9x0 --sizes 2:0.5,3:0.3,9:0.2"


def test_reformatted_hif_still_passes(cli):
    cli(f"hypergraph {SMALL_POWER} --sizes 3 -o h.hif")
    write("h.hif", json.dumps(json.loads(read("h.hif")), indent=1))
    assert "manifest    ok" in cli("check h.hif").out
    assert "is a manifest" in cli("check h.hif.json", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("command", [HYPER, "hypergraph constant:n=9e4,mean=4 --sizes 1:1,4:1"])
def test_hypergraph_formats(cli, command):
    expected = [list(members) for members in cli(command).rows]
    for ending in ("hgr", "hif", "parquet"):
        vertices = cli(command, "-o", f"h.{ending}", "--json").json["vertices"]
    header, *lines = read("h.hgr").splitlines()
    assert [int(count) for count in header.split()] == [len(expected), vertices]
    assert [[int(pin) - 1 for pin in line.split()] for line in lines] == expected
    assert polars.read_parquet("h.parquet")["members"].to_list() == expected
    assert pyarrow.parquet.read_table("h.parquet")["members"].to_pylist() == expected
    assert [row[0] for row in duckdb.sql("select members from 'h.parquet'").fetchall()] == expected
    loaded = xgi.read_hif("h.hif")
    assert loaded.num_nodes == vertices
    assert sorted(map(sorted, loaded.edges.members())) == expected
