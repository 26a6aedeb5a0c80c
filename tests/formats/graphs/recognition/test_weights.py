"""Which column is taken for the edge weights."""

import pandas
import pytest

from edgerain.core.values.mentions import for_python
from support import write
from support.networks import network_in

ROWS = [["ann", "bob", 5, 70], ["bob", "cy", 3, 90], ["cy", "di", 4, 80]]
THIRD, FOURTH = [5, 3, 4], [70, 90, 80]


def read(path, **options):
    loaded = network_in(path, with_edge_weights=True, **options)
    weights = None if loaded.edges.weight is None else loaded.edges.weight.tolist()
    return weights, for_python(" ".join(loaded.warnings)), for_python(loaded.notes[-1])


def table(headings, ending):
    names = ["source", "target", *headings.split(",")]
    frame = pandas.DataFrame([row[: len(names)] for row in ROWS], columns=names)
    save = {"csv": frame.to_csv, "xlsx": frame.to_excel, "parquet": frame.to_parquet}[ending]
    save(f"g.{ending}")
    return f"g.{ending}"


@pytest.mark.parametrize("ending", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Weight", THIRD),
        ("strength,age", THIRD),
        ("count,weight", FOURTH),
        ("edgeWeight,count", THIRD),
        ("timestamp,value", FOURTH),
        ("total_passengers,year", THIRD),
        ("time", None),
        ("start_time,end_time", None),
        ("edge_id", None),
        ("p_value", None),
    ],
)
def test_headings_that_leave_no_doubt(headings, expected, ending):
    weights, warnings, note = read(table(headings, ending))
    assert (weights, warnings) == (expected, "")
    assert note.startswith("edge weights from column") == bool(expected)


@pytest.mark.parametrize("ending", ["csv", "parquet"])
@pytest.mark.parametrize("headings", ["count,value", "distance,passengers", "alpha,beta"])
def test_several_columns_need_the_option(headings, ending):
    weights, warnings, _ = read(path := table(headings, ending))
    assert weights is None
    assert all(word in warnings for word in [*headings.split(","), "`weight_column`"])
    assert read(path, weight_column=headings.split(",")[1])[:2] == (FOURTH, "")


def test_one_column_of_another_name_is_pointed_out():
    weights, warnings, note = read(table("layer", "csv"))
    assert (weights, warnings) == (None, "")
    assert "'layer'" in note
    assert "`weight_column`" in note


def test_without_a_header_only_the_third_of_three_is_taken():
    assert read(write("g.txt", "1 2 5\n2 3 3\n3 4 4\n"))[:2] == (THIRD, "")
    assert read(write("g.txt", "1 2 red\n2 3 blue\n3 4 red\n"))[:2] == (None, "")
    assert read(write("g.txt", "# one other time\n1 2 5\n2 3 3\n3 4 4\n"))[:2] == (None, "")
    weights, warnings, _ = read(write("g.txt", "1 2 5 70\n2 3 3 90\n3 4 4 80\n"))
    assert weights is None
    assert "column 3 or column 4. Choose one with `weight_column`" in warnings
    assert read("g.txt", weight_column=4)[:2] == (FOURTH, "")


def test_a_nameless_column_that_may_hold_times():
    rows = [(k, k + 1, 1_700_000_000 + 7 * k % 40) for k in range(40)]
    weights, warnings, _ = read(write("g.txt", "".join(f"{u} {v} {t}\n" for u, v, t in rows)))
    assert weights is None
    assert "Unix times" in warnings
    assert read("g.txt", weight_column=3)[:2] == ([row[2] for row in rows], "")
    weights, warnings, _ = read(write("g.txt", "".join(f"{u} {v} {u}.5\n" for u, v, _ in rows)))
    assert weights == [k + 0.5 for k in range(40)]
    assert "rises from row to row" in warnings
