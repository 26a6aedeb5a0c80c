"""No value in memory is misread in silence, and every refusal is an InputError."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import edgerain

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

LABELS, NAMES = ["b", "a", "c"] * 20, ["a", "b", "c"]
AFFINITY = np.array([[9, 1, 0], [1, 4, 2], [0, 2, 6]])


def encoded(items):
    return pa.chunked_array([pa.array(items[:1]), pa.array(items[1:])]).dictionary_encode()


@pytest.mark.parametrize(
    "labels",
    [
        encoded(["a", "b", None, "b"]),
        pa.array(["a", "b", None, "b"]).dictionary_encode(),
        pa.table({"label": encoded(["a", "b", None, "b"])}),
        pd.Series(pd.arrays.ArrowExtensionArray(encoded(["a", "b", None, "b"]))),
        pd.Categorical(["a", "b", None, "b"]),
        pl.Series(["a", "b", None, "b"], dtype=pl.Categorical),
        ["a", "b", float("nan"), "b"],
        (each for each in ["a", "b", np.nan, "b"]),
    ],
    ids=lambda labels: type(labels).__name__,
)
def test_a_missing_label_is_refused_with_its_place(labels):
    with pytest.raises(edgerain.InputError, match=r"`communities\[2\]` is missing"):
        edgerain.Model([1] * 4, communities=labels, mixing=0.5)


def test_a_missing_weight_is_refused_with_its_place():
    with pytest.raises(edgerain.InputError, match=r"`weights\[2\]`"):
        edgerain.Model(encoded([1.0, 2.0, None, 2.0]))


def test_the_word_nan_is_a_label():
    model = edgerain.Model([1] * 4, communities=["nan", "b", "nan", "b"], mixing=0.5)
    assert model.sample().vertex_table(names=False)["community"].tolist() == [0, 1, 0, 1]


def checksum(affinity):
    return edgerain.generate([5] * 60, communities=LABELS, affinity=affinity).checksum


@pytest.mark.parametrize("make", [pa.table, pl.DataFrame, pd.DataFrame])
def test_an_affinity_goes_by_its_labels_and_a_misspelt_one_is_refused(make):
    in_order_of_labels = AFFINITY[np.ix_([1, 0, 2], [1, 0, 2])]
    assert checksum(make(dict(zip(NAMES, AFFINITY, strict=True)))) == checksum(in_order_of_labels)
    assert checksum(make(dict(zip("xyz", AFFINITY, strict=True)))) == checksum(AFFINITY)
    for names in (["a", "b", "see"], ["A", "B", "C"]):
        with pytest.raises(edgerain.InputError, match="lacks the community"):
            checksum(make(dict(zip(names, AFFINITY, strict=True))))


def test_the_widest_integers_of_polars_are_numbers():
    wide = pl.Series([3, 2, 1, 2] * 9, dtype=pl.Int128)
    assert edgerain.generate(wide).checksum == edgerain.generate(wide.to_list()).checksum
    assert edgerain.generate(wide.to_frame()).checksum == edgerain.generate(wide).checksum


def test_nested_wide_integers_are_numbers_and_an_expression_is_refused():
    nested = pl.Series([[3], [2], [1], [2]] * 9, dtype=pl.List(pl.Int128))
    assert edgerain.generate(nested).checksum == edgerain.generate([3, 2, 1, 2] * 9).checksum
    with pytest.raises(edgerain.InputError, match="must be one column"):
        edgerain.Model(pl.col("degree"))


def test_ids_of_the_wrong_shape_are_refused():
    with pytest.raises(edgerain.InputError, match="cannot be made an array"):
        edgerain.Model([1] * 4).probability([[0], [1, 2]], 1)
    with pytest.raises(edgerain.InputError, match="must be one id"):
        edgerain.Model.hypergraph([1] * 9, sizes=3).probability([0, 1], 1, 2)
