import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import numpy as np
import pandas
import pytest
from scipy import stats

import edgerain
from support import CHANCES, assert_near, assert_tails, data, rate_matrix, without_loops, write
from support.calls import (
    CALLS,
    LARGE,
    SMALL,
    WEIGHTS,
    keywords_of,
    model_of,
    rows_of,
    write_inputs,
)

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


@pytest.mark.slow
@pytest.mark.parametrize("words", CALLS)
def test_python_gives_what_the_command_gives(cli, words):
    write_inputs()
    model = model_of(words, threads=3)
    for seed in (2**64 - 1, 0):
        manifest = cli(words, "--seed", seed, "--format", "null", "--json").json
        alone = getattr(edgerain, words.split()[0])(**keywords_of(words), seed=seed, threads=1)
        for graph in (model.sample(seed=seed), alone):
            found = graph.checksum, graph.vertices, graph.edges, graph.seed
            assert found == tuple(map(manifest.get, ("checksum", "vertices", "edges", "seed")))
    assert rows_of(alone) == rows_of(model.sample()) == cli(words).rows
    assert model.expected_edges == pytest.approx(manifest["expected_edges"])


@pytest.mark.slow
@pytest.mark.parametrize("words", [words for words in CALLS if LARGE in words or "exact" in words])
def test_batches_that_are_kept_are_the_commands_shards(cli, words):
    write_inputs()
    model = model_of(words, threads=2)
    for index in range(3):
        kept = list(model.batches(seed=4, shard=(index, 3)))
        listed = [row for batch in kept for row in rows_of(batch)]
        assert listed == cli(words, "--seed", 4, "--shard", f"{index}/3").rows


def test_a_shard_of_a_trillion_edges_streams():
    model = edgerain.Model(edgerain.powerlaw(n=2**36, exponent=2.5, mean=32))
    batch = next(model.batches(seed=0, shard=(5, 20000)))
    assert len(batch) > 1000
    assert (batch.src < batch.dst).all()
    with pytest.raises(edgerain.InputError, match="batches"):
        model.sample()


def test_a_twin_keeps_its_inner_degrees_as_the_command_does(cli):
    network, departments = data("email-Eu-core.txt"), data("email-Eu-core-department-labels.txt")
    pairs = np.unique(np.sort(np.loadtxt(network, int)), axis=0)
    pairs, labels = pairs[pairs[:, 0] != pairs[:, 1]], np.loadtxt(departments, int)[:, 1]
    degrees, inner = (
        np.bincount(some.ravel(), minlength=len(labels))
        for some in (pairs, pairs[labels[pairs[:, 0]] == labels[pairs[:, 1]]])
    )
    twin = edgerain.generate(degrees, communities=labels, inner_degrees=inner, fit=True)
    made = cli(f"generate degrees:{network} --communities {departments} --fit --format null --json")
    assert twin.checksum == made.json["checksum"]


@pytest.mark.parametrize("law", CHANCES)
def test_probabilities_are_the_formulas(law):
    model, ids = edgerain.Model(WEIGHTS, model=law, directed=True), np.arange(60)
    wanted = without_loops(CHANCES[law](rate_matrix(WEIGHTS, WEIGHTS)))
    assert model.probability(ids[:, None], ids) == pytest.approx(wanted)
    assert model.probability(3, np.int64(5)) == pytest.approx(wanted[3, 5])
    assert type(model.probability(3, 5)) is float


def has_one_law(words):
    return not ("--exact" in words and "--multi" not in words) and "hypergraph" not in words


@pytest.mark.slow
@pytest.mark.parametrize("words", list(filter(has_one_law, SMALL)))
def test_pairs_and_degrees_come_as_often_as_is_said_for_each_seed(words):
    """Where the law goes with the seed, a count is less spread than the binomial of its mean."""
    model, trials = model_of(words), 200
    ids, seen, chances, degrees, expected = np.arange(model.vertices), 0, 0, 0, 0
    for seed in range(trials):
        graph, own = model.sample(seed), model.probability(ids[:, None], ids, seed=seed)
        seen, chances = seen + (graph.to_scipy("count").toarray() > 0), chances + own
        degrees, expected = degrees + graph.degrees(), expected + model.expected_degrees(seed=seed)
    assert_tails(stats.binom(trials, np.minimum(chances / trials, 1).ravel()), seen.ravel())
    assert_near(seen.sum(), chances.sum(), 2 * chances.sum())
    for degree, mean in zip(degrees.flat, expected.flat, strict=True):
        assert_near(degree, mean, 2 * mean)  # a loop counts twice
    if not (graph.multi or "events" in words):
        sums = [own.sum(axis=1), own.sum(axis=0)] if graph.directed else own.sum(axis=0)
        assert model.expected_degrees(seed=seed) == pytest.approx(np.array(sums), rel=2e-4)


def test_a_hypergraphs_chances_and_degrees_are_sums_over_its_sets():
    weights = np.array([30.0, 9, 4, 4, 1, 0])
    model, degrees = edgerain.Model.hypergraph(weights, sizes=[2, 3]), np.zeros(6)
    for size, orders in ((2, 2), (3, 6)):
        for members in map(list, combinations(range(6), size)):
            chance = -np.expm1(-48 / 5 * orders * np.prod(weights[members] / 48))
            assert model.probability(*members) == pytest.approx(chance)
            degrees[members] += chance
    assert model.expected_degrees() == pytest.approx(degrees, rel=1e-5)
    assert model.probability(0, 0) == model.probability(0) == 0
    repeating = edgerain.Model.hypergraph(weights, sizes=3, multi=True)
    assert repeating.probability(2, 1, 2) == pytest.approx(-np.expm1(-16 * 3 * 9 * 16 / 48**3))


def test_a_law_that_goes_with_the_seed_asks_for_it():
    with pytest.warns(UserWarning, match="Give `seed`"):
        unsaid = edgerain.Model(WEIGHTS, shuffle=True).expected_degrees()
    assert (unsaid == edgerain.Model(WEIGHTS, shuffle=True, seed=0).expected_degrees()).all()


@pytest.mark.parametrize("words", SMALL)
def test_a_model_is_pickled_and_shared_by_threads(words):
    model = model_of(words)
    wanted = [model.sample(seed).checksum for seed in range(12)]
    again = pickle.loads(pickle.dumps(model))
    with ThreadPoolExecutor(4) as pool:
        graphs = list(pool.map(again.sample, range(12)))
    assert [pickle.loads(pickle.dumps(graph)).checksum for graph in graphs] == wanted


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_draw_the_same_after_the_parent_has_used_threads(method):
    model = edgerain.Model(LARGE, threads=2)
    wanted = [model.sample(seed).checksum for seed in range(4)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        graphs = pool.map_async(model.sample, range(4)).get(300)
    assert [graph.checksum for graph in graphs] == wanted


def test_the_table_of_vertices_is_the_commands(cli):
    write("w.txt", "\n".join(map(str, WEIGHTS)))
    for words, keywords in {
        "--dimension 2 --scramble": {"dimension": 2, "scramble": True},
        "--communities 3 --mixing 0.1 --copies 2": {"communities": 3, "mixing": 0.1, "copies": 2},
    }.items():
        cli("generate w.txt --seed 3 --format null --vertices v.parquet", *words.split())
        table = edgerain.generate(WEIGHTS, seed=3, **keywords).vertex_table()
        wanted = pandas.read_parquet("v.parquet").drop(columns="id")
        pandas.testing.assert_frame_equal(pandas.DataFrame(table), wanted, check_dtype=False)
