import bz2
import gzip
import lzma
import random

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text.read_options import ReadOptions
from edgerain.inputs.specs import load_weights
from support import data
from support.files import damaged, load, saved, weights_in, zipped

WEIGHTS = [4.5, 1200, 0, 7.25]
TABLE = 'name,weight\nZürich,4.5\n"Bern, BE",1200\nGenève,0\nBasel,7.25\n'


@pytest.mark.parametrize(
    "content",
    [
        "4.5\n1200\n0\n7.25",
        "weight\r\n4.5\r\n1.2e3\r\n0\r\n7.25\r\n\r\n",
        "4.5\r1200\r0\r7.25\r",
        "# made by hand\n4.5\n\n  1200  \n% more\n0\n+7.25\n",
        "4.5 1200 0 7.25\n",
        "4.5,1200,0,7.25",
        "[4.5, 1200, 0, 7.25]\n",
        "[\n 4.5,\n 1200,\n 0,\n 7.25\n]",
        "4,5;1200;0;7,25\n",
        "Gewicht\n4,5\n1.200\n0\n7,25\n",
        '4.5\n"1,200"\n0\n7.25\n',
        "4.5\n1 200\n0\n7.25\n",
        "4.5\n1'200\n0\n7.25\n",
        "Swiss cities, 2020\n\n" + TABLE,
        "sep=;\nname;weight\na;4,5\nb;1\u00a0200\nc;0\nd;7,25\n",
        "name\tweight\nNew York\t4.5\nb\t1200\nc\t0\nd\t7.25\n",
        ",0\n0,4.5\n1,1200\n2,0\n3,7.25\n",
        "id,weight,\n1,4.5,\n2,1200,\n,,\n3,0,\n4,7.25,\n",
        "Place,Size\n" + TABLE,
        TABLE + "Total,1211.75\n",
        *(TABLE.encode(page) for page in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        *(pack(TABLE.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress)),
        pa.Codec("zstd").compress(TABLE.encode(), asbytes=True),
        zipped(table=TABLE),
        saved(lambda file: np.save(file, np.array(WEIGHTS, ">f4"))),
        saved(lambda file: pq.write_table(pa.table({"city": list("abcd"), "n": WEIGHTS}), file)),
    ],
    ids=lambda content: "",
)
def test_each_form_gives_the_clean_weights(content):
    assert weights_in(content) == WEIGHTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("1\n-2\n", "line 2.*-2 is negative"),
        ("1\nnan\n3\n", "line 2.*'nan'"),
        ("NaN\n1\n3\n", "line 1.*'NaN'"),
        ("1\n2\ninf\n", "line 3.*'inf'"),
        ("1\n1e999\n", "line 2.*not a finite"),
        ("1\ntwo\n3\n", "line 2.*'two' is not a number"),
        ("1O\n2\n3\n", "line 1.*'1O'"),
        ("1\n#N/A\n3\n", "line 2.*#N/A"),
        ("a,1\nb,\nc,3\n", "line 2.*empty"),
        ("1,234\n", "could be"),
        ("x,y\n1.5,2\n3,4\n", "several columns.*`column`"),
        ("a;1.5\nb;2,5\n", "line 2.*decimal mark"),
        ('a,1\n"b,2\n', "quotation mark"),
        ("tag,n\n#python,3\nrust,4\n", "line 2.*comment"),
        (zipped(xl__workbook="x"), "workbook.*CSV"),
        (gzip.compress(b"1\n" * 999)[:-9], "cut short"),
        (saved(lambda file: np.save(file, np.array([1, -1]))), "index 1 is -1"),
        (saved(lambda file: np.save(file, np.array([{}]))), "not numbers"),
        (saved(lambda file: pq.write_table(pa.table({"w": [1, None]}), file)), "row 2 is empty"),
    ],
    ids=lambda each: "",
)
def test_what_is_wrong_or_open_is_named(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_options_settle_what_is_open():
    assert weights_in("1,234\n", decimal="point") == [1234]
    assert weights_in("1,234\n", decimal="comma") == [1.234]
    assert (
        weights_in("x,y\n1.5,2\n3,4\n", column="y")
        == weights_in("1.5,2\n3,4\n", column="2")
        == [2, 4]
    )
    assert load(
        "Омск,1\nЖиздя,2\n".encode("cp1251"), encoding="cp1251", with_names=True
    ).names.to_pylist() == ["Омск", "Жиздя"]


def test_histograms():
    assert weights_in("degree\tfrequency\n3\t2\n1\t0\n0.5\t1\n", kind="histogram:") == [3, 3, 0.5]
    assert weights_in("   2 3\n   1 7\n", kind="histogram:", column="2") == [3, 3, 7]
    assert weights_in("count,weight\n2,3\n1,7\n", kind="histogram:") == [3, 3, 7]
    with pytest.raises(InputError, match=r"line 2.*not a whole number"):
        load("1 2\n3 2.5\n", kind="histogram:")
    weights = load_weights(f"histogram:{data('weblinks.hist')}", ReadOptions()).sides[0]
    assert (weights.vertices, weights.total) == (276_588_688, 2_210_168_772)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "name", "content"),
    [
        ("", "w.csv", TABLE.encode()),
        ("", "w.txt", b"1\n2,5\n3\n"),
        ("", "w.txt", TABLE.encode("utf-16")),
        ("", "w.gz", gzip.compress(TABLE.encode(), mtime=0)),
        ("", "w.zip", zipped(table=TABLE)),
        ("", "w.npy", saved(lambda file: np.save(file, np.arange(3.0)))),
        (
            "",
            "w.parquet",
            saved(lambda file: pq.write_table(pa.table({"c": ["a"], "w": [1.5]}), file)),
        ),
        ("histogram:", "h.txt", b"degree count\n1 20\n2 3\n"),
        ("degrees:", "g.txt", b"# g\n1 2\n2 3 0.5\n3 1\n"),
        ("degrees:", "g.csv", b"from,to\na,b\nb,c\n"),
        ("degrees:", "g.graph", b"3 2 1\n2 5\n1 5 3 4\n2 4\n"),
        (
            "degrees:",
            "g.mtx",
            b"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 2 1\n2 3 1\n",
        ),
        ("degrees:", "g.hgr", b"2 3\n1 2\n1 2 3\n"),
    ],
    ids=lambda each: "",
)
def test_damaged_files_give_weights_or_a_message(kind, name, content, scale):
    rng, refused = random.Random(0), 0
    for _ in range(200 * scale):
        try:
            values = load(damaged(rng, content), name, kind, with_names=True).sides[0].values
        except InputError:
            refused += 1
        else:
            assert np.isfinite(values).all()
            assert values.min() >= 0
    assert refused
