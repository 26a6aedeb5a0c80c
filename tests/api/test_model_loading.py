from decimal import Decimal
from pathlib import Path

import networkit
import numpy as np
import pandas
import polars
import pyarrow
import pytest

import edgerain
from support import write
from support.calls import AFFINITY, LABELS, WEIGHTS

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")
WHOLE = [4, 1, 6, 7, 2, 0, 9, 9]


@pytest.mark.parametrize(
    "make",
    [
        tuple,
        iter,
        lambda w: dict(enumerate(w)).values(),
        lambda w: list(map(Decimal, w)),
        lambda w: np.array(w, ">u2"),
        lambda w: np.repeat(np.array(w, np.float32), 2)[::2],
        lambda w: np.array(w)[:, None],
        lambda w: np.frombuffer(np.array(w, float).tobytes()),
        lambda w: pandas.Series(w, index=list("hgfedcba"), dtype="Int64"),
        lambda w: pandas.Series(w, dtype="int32[pyarrow]"),
        lambda w: pandas.DataFrame({"degree": w}),
        pyarrow.array,
        lambda w: pyarrow.chunked_array([w[:3], w[3:]]),
        polars.Series,
        lambda w: "list:4,1,6,7,2,0,2x9",
        lambda w: edgerain.histogram([4, 1, 6, 7, 2, 0, 9], [1, 1, 1, 1, 1, 1, 2]),
    ],
)
def test_any_column_gives_the_graph_of_its_numbers(make):
    assert edgerain.generate(make(WHOLE)).checksum == edgerain.generate(WHOLE).checksum


def test_a_model_keeps_no_array_of_the_callers():
    weights = WEIGHTS.copy()
    model = edgerain.Model(weights)
    before = model.sample()
    weights[:], before.src[:], model.expected_degrees()[:] = 1, 0, 0
    assert model.sample().checksum == before.checksum
    assert model.expected_degrees().sum() == pytest.approx(2 * model.expected_edges)


@pytest.mark.parametrize(
    ("spec", "keywords"),
    [
        ("powerlaw:n=1e3,exponent=2.5,mean=16.1", {"exponent": 2.5, "mean": 16.1}),
        ("powerlaw:n=1e3,exponent=2,min=3,max=50", {"exponent": 2, "min": 3, "max": 50}),
        ("constant:n=1e3,mean=1e-7", {"mean": 1e-7}),
        ("exponential:n=1e3,mean=3,max=20", {"mean": 3, "max": np.int64(20)}),
        ("lognormal:n=1e3,mean=3,sigma=0.7", {"mean": 3, "sigma": 0.7}),
        ("uniform:n=1e3,low=2,high=9", {"low": 2, "high": 9}),
    ],
)
def test_a_distribution_has_the_commands_weights(cli, spec, keywords):
    cli("weights", spec, "-o", "w.npy")
    made = getattr(edgerain, spec.split(":")[0])(1e3, **keywords)
    assert np.array_equal(np.asarray(made), np.load("w.npy"))


@pytest.mark.parametrize(
    "names", [["b", "c", "a"], [10, -2, 3], ["10", "2", "3"], [10.0, 2.0, 3.0], [0.5, 0.1, 0.3]]
)
def test_labels_are_numbered_as_a_files_are(cli, names):
    labels = [names[k % 3] for k in range(60)]
    np.save("w", WEIGHTS), np.save("a", AFFINITY), write("l.txt", "\n".join(map(str, labels)))
    made = cli("generate w.npy --communities l.txt --affinity a.npy --format null --json").json
    for column in (labels, pandas.Series(labels, dtype="category"), pyarrow.array(labels)):
        graph = edgerain.generate(WEIGHTS, communities=column, affinity=AFFINITY)
        assert graph.checksum == made["checksum"]


def test_a_labelled_affinity_goes_by_its_labels():
    frame = pandas.DataFrame(AFFINITY, *[list(dict.fromkeys(LABELS))] * 2)
    graphs = (
        edgerain.generate(WEIGHTS, communities=LABELS, affinity=each)
        for each in (AFFINITY, frame.sort_index(), frame.sort_index().sort_index(axis=1))
    )
    assert len({graph.checksum for graph in graphs}) == 1


def test_the_sizes_of_communities_may_be_a_power_law():
    sizes = edgerain.powerlaw(exponent=1, min=10, max=30), "powerlaw:exponent=1,min=10,max=30"
    assert len({edgerain.generate(WEIGHTS, communities=s, mixing=0).checksum for s in sizes}) == 1


SERIES = pandas.Series([1.0, 2, 3], index=list("abc"))


@pytest.mark.parametrize(
    ("weights", "keywords", "message"),
    [
        ([1, -2], {}, r"`weights\[1\]` must be a finite number, 0 or more, not -2"),
        ([1, None], {}, r"weights\[1\].*None"),
        (pandas.Series([1, None], dtype="Int64"), {}, r"weights\[1\]"),
        (pyarrow.array([1, 2, None]), {}, r"weights\[2\]"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, "masked"),
        (["1", "2"], {}, "not numbers"),
        ([True, False], {}, "not numbers"),
        ([10**400], {}, "above 1e308"),
        ([1e300] * 9, {}, "add up to more"),
        ([], {}, "is empty"),
        (7, {}, "one column"),
        (None, {}, "needs `weights`"),
        ([(0, 3), (1, 2)], {}, r"shape \(2, 2\)"),
        ([[1], [1, 2]], {}, "cannot be made an array"),
        ({"a": 3}, {}, "give its values"),
        ("weights.txt", {}, "cannot read weights.txt"),
        (Path("weights.txt"), {}, "cannot read weights.txt"),
        (networkit.Graph(3), {}, "is a graph"),
        (SERIES, {"in_weights": SERIES.set_axis(list("bcd"))}, "different orders"),
        (SERIES, {"in_weights": SERIES[::-1]}, "different orders"),
        (WHOLE, {"mean_degre": 3}, "Did you mean mean_degree"),
        (WHOLE, {"seed": -1}, "`seed` must be a whole number from 0"),
        (WHOLE, {"seed": 1.5}, "`seed` must be a whole number"),
        (WHOLE, {"fit": "no"}, "True or False"),
        (WHOLE, {"model": "ba"}, "`model` must be one of"),
        (WHOLE, {"mixing": 0.1}, "`mixing` goes with `communities`"),
        (WHOLE, {"communities": 2, "mixing": 2}, "from 0 to 1"),
        (WHOLE, {"communities": [4, 4], "mixing": 0}, "2 labels for 8 vertices"),
        (WHOLE, {"communities": [*"abababa", None], "mixing": 0}, r"communities\[7\]` is missing"),
        (WHOLE, {"communities": 2, "affinity": [[1, 2], [3, 1]]}, "not symmetric"),
        (WHOLE, {"communities": 2, "fit": True}, "either `mixing`"),
        (WHOLE, {"edge_weights": "normal"}, "`edge_weights` must look like"),
        (WHOLE, {"bipartite": WHOLE, "directed": True}, "cannot be combined"),
        (WHOLE, {"threads": 0}, "`threads`"),
        (WHOLE, {"inner_degrees": WHOLE}, "goes with `communities`"),
        (WHOLE, {"duration": 3}, "not offered with `duration`, because"),
        (WHOLE, {"column": 2}, "`column` and `second_column` are for files only"),
        (WHOLE, {"format": "metis"}, "`format` is not a keyword"),
        (np.eye(3), {}, "give scipy.sparse.csr_array"),
    ],
)
def test_a_bad_argument_is_a_value_error_that_names_no_flag(weights, keywords, message):
    with pytest.raises(ValueError, match=message) as caught:
        edgerain.generate(weights, **keywords)
    assert isinstance(caught.value, edgerain.InputError)
    assert "--" not in str(caught.value)


def test_bad_ids_and_shards_are_refused_at_the_call():
    model = edgerain.Model(WHOLE)
    for u, v in [(0, 8), (-1, 2), (0.5, 1), ([0, 1], [0, 1, 2])]:
        with pytest.raises(edgerain.InputError, match="ids must"):
            model.probability(u, v)
    for shard in [(3, 3), (0, 0), 3, "1/2"]:
        with pytest.raises(edgerain.InputError, match="shard"):
            model.batches(shard=shard)
