"""The engine and the paper's algorithms, held to one law."""

import random

import igraph
import numpy as np
import pytest
from scipy import stats

from edgerain.core import reference
from edgerain.core.engine.arrivals import View
from edgerain.core.engine.blocks import cut_blocks
from edgerain.core.engine.plan import make_plan
from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.models.graph.sampler import GraphSampler
from edgerain.core.weights.laws import LAWS, rate_for_probability
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    ALPHA,
    CHANCES,
    assert_independent_edges,
    assert_near,
    assert_poisson_edges,
    assert_tails,
    batches_of,
    edges_of,
    multiplicities,
    rate_matrix,
    reseeded,
    without_loops,
)

TRIALS = 3000
LIGHT = [
    2.9,
    0.4,
    1.7,
    0,
    2.2,
    2.7,
    1.1,
    2.5,
    0.8,
    2.8,
    2.0,
    2.6,
    2.3,
    1.9,
    2.4,
    2.1,
    2.75,
    2.85,
    2.95,
]
HEAVY = [4, 1, 6, 7, 2]
MIXED = [0.3, 30, 1, 2, 0, 12, 0.1, 3, 11, 1.5, 2.5]
RUNS = [9] * 4 + [1.5] * 9 + [0] * 2 + [0.4] * 5
INWARD = [5, 1, 0, 20, 3, 12, 8, 0.4, 1, 10, 3]


def graph(
    out, into=None, bipartite=False, model="nr", stripe=None, view=None, mirrored=False, seed=0
):
    sides = [Weights.of(side) for side in (out, into) if side is not None]
    rates = Rates.of(*sides, directed=into is not None and not bipartite)
    blocks = cut_blocks(rates, LAWS[model], rates.all_degrees(LAWS[model]), stripe)
    return GraphSampler(make_plan(rates, LAWS[model], blocks), seed, view or View(), mirrored)


def hold_to_law(source, rates, model, trials):
    chances = without_loops(CHANCES[model](rates))
    assert_independent_edges(multiplicities(source, len(rates), trials), chances)


def test_the_inputs_take_the_paths_that_they_are_named_for():
    tables = {
        name: graph(w, stripe=7)._plan.tables
        for name, w in zip("lhmr", (LIGHT, HEAVY, MIXED, RUNS), strict=True)
    }
    assert [tables[name].heavy_vertices.sum() for name in "lhmr"] == [0, 3, 3, 4]
    assert len(tables["r"].run_start) > 0
    assert len(tables["l"].light_weight) >= 5
    assert graph(MIXED, stripe=2).stripes > len(
        graph(MIXED, stripe=2)._plan.blocks
    )  # a hub's row is cut


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize(
    ("weights", "stripe"),
    [(LIGHT, None), (LIGHT, 7), (HEAVY, None), (MIXED, 2), (MIXED, 12), (RUNS, 9)],
)
def test_pairs_are_independent_edges(weights, stripe, model, scale):
    hold_to_law(
        graph(weights, model=model, stripe=stripe), rate_matrix(weights), model, TRIALS * scale
    )


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("bipartite", [False, True])
def test_two_sides(bipartite, model, scale):
    source = graph(MIXED, INWARD, bipartite, model, stripe=9)
    hold_to_law(source, rate_matrix(MIXED, INWARD, bipartite), model, TRIALS * scale)


@pytest.mark.parametrize(
    ("out", "into"), [(LIGHT, None), (MIXED, None), (RUNS, None), (MIXED, INWARD)]
)
def test_multiplicities_are_poisson(out, into, scale):
    source = graph(out, into, stripe=14, view=View(multi=True))
    assert_poisson_edges(multiplicities(source, len(out), TRIALS * scale), rate_matrix(out, into))


def _presence(graphs, vertices):
    present = np.zeros((len(graphs), vertices, vertices), np.int8)
    for trial, edges in enumerate(graphs):
        for u, v in edges:
            present[trial, u, v] += 1
    return present.reshape(len(graphs), -1)


def test_the_papers_algorithms_follow_the_same_law(scale):
    rng, trials = np.random.default_rng(0), TRIALS * scale
    graphs = [reference.norros_reittu(MIXED, rng) for _ in range(trials)]
    assert_independent_edges(
        _presence(graphs, 11), without_loops(CHANCES["nr"](rate_matrix(MIXED)))
    )
    graphs = [reference.erdos_renyi(6, 0.3, rng) for _ in range(trials)]
    assert_independent_edges(_presence(graphs, 6), np.triu(np.full((6, 6), 0.3), 1))


@pytest.mark.parametrize("chance", [0.05, 0.3, 0.99])
def test_erdos_renyi(chance, scale):
    source = graph([12 * rate_for_probability(chance)] * 12, stripe=40 * chance)
    present = multiplicities(source, 12, TRIALS * scale)
    assert_independent_edges(present, np.triu(np.full((12, 12), chance), 1))


@pytest.mark.parametrize("weights", [LIGHT, MIXED])
@pytest.mark.parametrize("error", [0.98, 1.02])
def test_a_rate_that_is_two_percent_off_fails(weights, error):
    source = graph(weights, stripe=20)
    source._process = source._process._replace(total=source._process.total / error)
    with pytest.raises(AssertionError):
        hold_to_law(source, rate_matrix(weights), "nr", 4 * TRIALS)


def test_a_diagonal_tile_at_full_rate_fails(monkeypatch):
    def draw_with_doubled_diagonal(process, tables, stripe, scratch, src, dst):
        after = stripe.tiles.first_column + 1
        diagonal = stripe._replace(tiles=stripe.tiles._replace(end_column=after))
        rest = stripe._replace(tiles=stripe.tiles._replace(first_column=after))
        doubled = process._replace(total=process.total / 2)
        used = draw_stripe(doubled, tables, diagonal, scratch, src, dst)
        more = (
            -1 if used < 0 else draw_stripe(process, tables, rest, scratch, src[used:], dst[used:])
        )
        return more if more < 0 else used + more

    source = graph(LIGHT, stripe=7)
    monkeypatch.setattr(
        "edgerain.core.models.graph.sampler.draw_stripe", draw_with_doubled_diagonal
    )
    with pytest.raises(AssertionError, match="expected"):
        hold_to_law(source, rate_matrix(LIGHT), "nr", TRIALS)


@pytest.mark.parametrize("model", LAWS)
def test_degrees_and_edge_variance_of_a_large_graph(model, scale):
    weights = 2 * np.random.default_rng(1).pareto(1.2, 2000) + 1
    chances = without_loops(CHANCES[model](np.outer(weights, weights) / weights.sum()))
    spread, trials = chances * (1 - chances), 1000 * scale
    degrees, edges = np.zeros(len(weights)), []
    for source in reseeded(graph(weights, model=model, stripe=3000), trials):
        found = edges_of(source)
        degrees += np.bincount(found.ravel(), minlength=len(weights))
        edges.append(len(found))
    scores = (degrees - trials * chances.sum(1)) / np.sqrt(trials * spread.sum(1))
    assert np.abs(scores).max() < stats.norm.isf(ALPHA / 2 / len(scores))
    assert_near((scores**2).mean(), 1, 2 / len(scores))
    mean, variance = chances.sum() / 2, spread.sum() / 2
    assert_near(np.mean(edges), mean, variance / trials)
    assert_near(np.mean((np.array(edges) - mean) ** 2), variance, 2 * variance**2 / trials)


@pytest.mark.parametrize("weights", [LIGHT, MIXED, RUNS])
@pytest.mark.parametrize("seed", range(5))
def test_all_views_of_a_seed_agree(weights, seed):
    def listed(mirrored=False, **view):
        source = graph(weights, stripe=3, view=View(**view), mirrored=mirrored, seed=seed)
        times = [t for batch in batches_of(source) for t in batch.time.tolist()]
        pairs = list(map(tuple, edges_of(source).tolist()))
        return (
            [(*pair, t) for pair, t in zip(pairs, times, strict=True)]
            if view.get("times")
            else pairs
        )

    simple, arrivals = listed(), listed(multi=True, times=True)
    assert arrivals == sorted(arrivals)
    assert listed(multi=True) == [(u, v) for u, v, _ in arrivals]
    assert simple == sorted({(u, v) for u, v, _ in arrivals if u != v})
    assert listed(mirrored=True) == sorted(simple + [(v, u) for u, v in simple])
    firsts = [(*pair, min(t for u, v, t in arrivals if (u, v) == pair)) for pair in simple]
    assert listed(times=True) == firsts
    assert listed(times=True, mirrored=True) == sorted(firsts + [(v, u, t) for u, v, t in firsts])
    for until in (0.0, 0.1, 0.5):
        assert listed(until=until) == [(u, v) for u, v, t in firsts if t < until]
        assert listed(until=until, multi=True, times=True) == [a for a in arrivals if a[2] < until]


@pytest.mark.parametrize("until", [0.1, 0.25, 0.5, 1.0])
@pytest.mark.parametrize("into", [None, INWARD])
def test_a_snapshot_has_the_law_of_its_time(until, into, scale):
    source = graph(MIXED, into, view=View(until=until))
    hold_to_law(source, until * rate_matrix(MIXED, into), "nr", TRIALS * scale)


def test_arrival_times_are_uniform_even_past_one_batch():
    source = graph([1e6, 1e6], view=View(multi=True, times=True))
    times = np.concatenate([batch.time.copy() for batch in batches_of(source)])
    assert_tails(stats.poisson(1e6 / 50), np.bincount((times * 50).astype(int)))
    assert_tails(stats.poisson([2.5e5, 5e5, 2.5e5]), np.bincount(edges_of(source).sum(axis=1)))


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("kind", ["undirected", "directed", "bipartite"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph_draws_the_same_law(model, kind, scale):
    igraph.set_random_number_generator(random.Random(0))
    # Whole numbers, since igraph's Python interface cuts the fraction off a weight.
    out, into = [1, 30, 1, 2, 0, 12, 1, 3, 11, 1, 2], [5, 1, 0, 20, 3, 12, 8, 1, 1, 10, 3]
    sides = {
        "undirected": [out],
        "directed": [out, into],
        "bipartite": [out + [0] * 11, [0] * 11 + into],
    }[kind]
    variant, trials = {"nr": "nr", "chung-lu": "original", "grg": "maxent"}[model], TRIALS * scale
    graphs = (igraph.Graph.Chung_Lu(*sides, loops=False, variant=variant) for _ in range(trials))
    theirs = _presence([each.get_edgelist() for each in graphs], len(sides[0])).sum(axis=0)
    source = graph(out, None if kind == "undirected" else into, kind == "bipartite", model)
    ours = multiplicities(source, len(sides[0]), trials).sum(axis=0)
    assert_tails(stats.hypergeom(2 * trials, theirs + ours, trials), ours)


def test_hubs_that_waste_few_arrivals_stay_light_and_keep_the_law(scale):
    weights = [9, 8] + [2.5] * 10 + [1] * 40
    source = graph(weights, stripe=30)
    assert np.sqrt(sum(weights)) / 2 < 8 < source._plan.tables.heavy_from
    hold_to_law(source, rate_matrix(weights), "nr", TRIALS * scale)
