import duckdb
import numpy as np
import pandas
import polars
import pyarrow.parquet
import pytest

from support.readers import GRAPH, edges


def duck(path):
    return np.column_stack(list(duckdb.sql(f"select * from '{path}'").fetchnumpy().values()))


TABLE_READERS = {
    "parquet": [
        duck,
        lambda path: polars.read_parquet(path).to_numpy(),
        lambda path: pandas.read_parquet(path).to_numpy(),
    ],
    "csv": [
        duck,
        lambda path: polars.read_csv(path).to_numpy(),
        lambda path: pandas.read_csv(path, engine="pyarrow").to_numpy(),
    ],
    "tsv": [lambda path: np.loadtxt(path, delimiter="\t", skiprows=1, ndmin=2)],
}


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        GRAPH,
        "gnp 5e9 1e-17 --first-id 1",
        "gnp 300 0.1 --times --multi --both-directions",
        "events list:4,1,6 --duration 5e4 --lifetime exponential:0.1",
        "events list:4,1,6 --duration 50 --lifetime fixed:2 --ticks 1e9",
        "events list:4e-20,1e-20 --duration 1e23",
        "events list:4e12,1e12 --duration 1e-9",
    ],
)
def test_tables_hold_the_edge_lists_values(cli, command):
    expected = edges(cli, command)
    assert len(expected) > 50
    for ending, readers in TABLE_READERS.items():
        cli(command, "-o", f"g.{ending}")
        for reader in readers if "1e23" not in command or ending == "parquet" else []:
            assert np.array_equal(reader(f"g.{ending}"), expected)
    cli(command, "-o", "plain.parquet", "--plain-encoding")
    assert np.array_equal(duck("plain.parquet"), expected)
    assert "DELTA" not in str(pyarrow.parquet.read_metadata("plain.parquet").to_dict())


@pytest.mark.parametrize("ending", ["parquet", "csv"])
def test_a_table_with_no_edges(cli, ending):
    cli(f"gnp 5 0 -o g.{ending}")
    assert [reader(f"g.{ending}").shape for reader in TABLE_READERS[ending]] == [(0, 2)] * 3
