"""What is guessed about each kind of table is recorded, and a replay guesses nothing."""

import io
import json

import numpy as np
import pyarrow
import pyarrow.parquet
import pytest

from edgerain.core.values.errors import InputError
from support import write
from support.files import load, saved, weights_in
from support.replays import assert_replays_without_guessing

CITIES = "Our cities\n\ncity;size\nBern;2,5\nBiel;1,5\nThun;3\nChur;2\nTotal;9\n"


def as_parquet(**columns):
    pyarrow.parquet.write_table(pyarrow.table(columns), packed := io.BytesIO())
    return packed.getvalue()


def as_npy(array):
    return saved(lambda packed: np.save(packed, array))


def test_the_record_of_a_table_of_weights(cli):
    write("w.csv", CITIES)
    assert assert_replays_without_guessing(cli, "generate w.csv")["weights"] == {
        "table": {
            "delimiter": ";",
            "width": 2,
            "number_columns": [[1, 1]],
            "header_line": 3,
            "first_line": 4,
            "names_in_comment": False,
        },
        "one_line": False,
        "column": 1,
        "name_column": 0,
        "decimal": "comma",
        "total": True,
    }


@pytest.mark.parametrize(
    ("spec", "content", "expected"),
    [
        ("generate w", "3 2 2 1\n", {"one_line": True, "decimal": "point"}),
        ("generate w --column 2", as_npy([[0, 3], [1, 2], [2, 2]]), {"column": 1}),
        ("generate w", as_parquet(weight=[3, 2], name=["a", "b"]), {"column": 0, "name_column": 1}),
        (
            "generate histogram:w",
            "count;degree\n4;1,5\n2;3\n",
            {"columns": [1, 0], "decimal": "comma", "decimal_of_counts": "point"},
        ),
        ("generate w", "```csv\nweight\n3\n2\n```\n", {"code_fence": True}),
        ("hypergraph list:9x2 --sizes w", "size\n2\n3\n", {"column": 0, "total": False}),
        (
            "generate list:4x2 --mixing 0.2 --communities w",
            "group,node\na,2\nb,1\na,3\nb,4\n",
            {
                "layout": "table",
                "delimiter": ",",
                "rows": {"width": 2, "first_line": 2},
                "columns": [1, 0],
                "ids": "from_1",
            },
        ),
        ("generate list:4x2 --mixing 0.2 --communities w", "a b a b\n", {"one_line": True}),
        (
            "generate list:4x2 --mixing 0.2 --communities w",
            "0 1 2\n3\n",
            {"layout": "members", "ids": "from_0"},
        ),
        ("generate list:4x2 --mixing 0.2 --communities w", "[[0, 1], [2, 3]]", {"layout": "json"}),
        (
            "generate list:2x2 --mixing 0.2 --communities w",
            as_npy([[1, 5], [0, 6]]),
            {"columns": [0, 1]},
        ),
        (
            "generate list:2x2 --mixing 0.2 --communities w",
            as_parquet(group=["a", "b"], id=[1, 0]),
            {"columns": [1, 0], "ids": "from_0"},
        ),
        (
            "generate list:4x2 --communities 2 --affinity w",
            "1;0\n1;0,5\n0,5;2\n",
            {"delimiter": ";", "header": True, "decimal": "comma"},
        ),
        (
            "generate list:4x2 --communities 2 --affinity w",
            "1,2,0.5\n0,0.5,1\n",
            {"header": False, "row_names": True},
        ),
    ],
)
def test_a_replay_guesses_nothing(cli, spec, content, expected):
    write("w", content)
    (reading,) = assert_replays_without_guessing(cli, spec).values()
    assert {key: reading[key] for key in expected} == expected


def test_labels_are_replayed_by_name(cli):
    write("w.csv", CITIES)
    write("labels.csv", "Chur,east\nBern,west\nBiel,west\nThun,west\n")
    readings = assert_replays_without_guessing(
        cli, "generate w.csv --mixing 0.2 --communities labels.csv"
    )
    assert readings["communities"]["ids"] == "names"


@pytest.mark.parametrize("chosen", [None, "city"])
def test_the_record_is_the_same_with_and_without_names(chosen):
    named = load(CITIES, with_names=True, name_column=chosen)
    assert named.names.to_pylist() == ["Bern", "Biel", "Thun", "Chur"]
    assert named.reading == load(CITIES, name_column=chosen).reading


def test_the_record_overrules_the_rules():
    record = json.loads(json.dumps(load(CITIES).reading))
    record["total"], record["table"]["first_line"] = False, 5
    assert weights_in(CITIES, recorded=record) == [1.5, 3, 2, 9]
    record["table"]["first_line"] = 99
    with pytest.raises(InputError, match="cannot be read in the way that the manifest records"):
        load(CITIES, recorded=record)


@pytest.mark.parametrize("count", ['"1,200"', "1.200"])
def test_a_count_is_whole_so_its_sign_groups_digits(count):
    delimiter = "," if "," in count else ";"
    content = f"degree{delimiter}count\n1{delimiter}{count}\n4{delimiter}20\n"
    assert load(content, kind="histogram:").sides[0].lengths().tolist() == [1200, 20]
    with pytest.raises(InputError, match="could be"):
        load(content.replace("200", "000"), kind="histogram:")


def test_a_histogram_whose_header_is_too_short():
    loaded = load("9\n2,5\n1,3\n", kind="histogram:", header=True, delimiter=",")
    assert loaded.sides[0].expanded().tolist() == [2] * 5 + [1] * 3


@pytest.mark.parametrize(
    ("labels", "is_doubtful"),
    [
        ("North\nnorth", True),
        ("Zürich\nZu\u0308rich", True),
        ("a\nA", False),
        ("East\nWest", False),
    ],
)
def test_labels_that_are_spelt_in_two_ways(cli, labels, is_doubtful):
    write("labels.txt", f"{labels}\n{labels}\n")
    result = cli("generate list:4x2 --mixing 0.2 --communities labels.txt -o g.txt")
    assert ("are read as two communities" in result.err) == is_doubtful
