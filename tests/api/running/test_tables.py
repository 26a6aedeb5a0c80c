import csv
from pathlib import Path

import pyarrow.parquet
import pytest

from support import write
from support.commands import MEDIUM_POWER


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["txt", "csv", "npy", "parquet"])
def test_printed_weights_give_the_same_graph(cli, ending):
    options = f"{MEDIUM_POWER} --mean-degree 3 --shuffle --fit"
    cli(f"weights {options} -o w.{ending}")
    assert cli(f"generate w.{ending}").out == cli(f"generate {options}").out


def test_names_follow_their_weights_and_stay_text(cli):
    names = ["=1+1", "007", "MARCH1", "Zürich, ZH", "-x", "12", "'q"]
    write("w.csv", "name,weight\n" + "".join(f'"{name}",{k + 1}\n' for k, name in enumerate(names)))
    for table in ("v.csv", "v.parquet"):
        cli(f"generate w.csv --shuffle --first-id 1 -o g.txt --vertices {table}")
    rows = list(csv.DictReader(Path("v.csv").read_text().splitlines()))
    assert [row["id"] for row in rows] == list("1234567") != [row["weight"] for row in rows]
    by_weight = [row["name"] for row in sorted(rows, key=lambda row: row["weight"])]
    assert by_weight == ["'=1+1", "'007", "'MARCH1", "Zürich, ZH", "'-x", "12", "''q"]
    assert pyarrow.parquet.read_table("v.parquet").sort_by("weight")["name"].to_pylist() == names
