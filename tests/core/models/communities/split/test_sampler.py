from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from edgerain.core.engine.arrivals import View
from edgerain.core.models.communities.split.law import Parts, SplitLaw
from edgerain.core.models.communities.split.sampler import _ACROSS, SplitSampler
from edgerain.core.weights.laws import LAWS
from support import (
    CHANCES,
    assert_independent_edges,
    assert_near,
    assert_poisson_edges,
    assert_tails,
    batches_of,
    edges_of,
    multiplicities,
    upper,
    without_loops,
)
from support.laws import split_rates

LABELS = np.array([0, 1, 0, 2, 2, 1, 0, 1, 0, 2, 3])
INNER = np.array([0.9, 0.3, 4, 0, 0.7, 1.4, 0.5, 0.6, 0.2, 1.1, 0.8])
OUTER = np.array([0.3, 0.5, 0.1, 0.4, 0, 0.6, 0.2, 2.5, 0.45, 0.35, 0.55])
# Community 0 is near half of all outer degree, and two of its members near a limit inside it.
LOPSIDED = np.where(LABELS == 0, 300.0, 1 / 300) * OUTER
EXTREME = INNER * np.array([1e40, 1, 1e20, 1, 1, 1, 1e-20, 1, 1e-40, 1, 1])
# The pairs for each edge up to which coins are tossed: in no community, in some, and in all.
SOME_DENSE = 5.0
ways = pytest.mark.parametrize("dense", [0.0, SOME_DENSE, 1e9])


def split_of(model="nr", copies=1, inner=INNER, outer=OUTER):
    return SplitLaw(Parts(inner, outer / np.sqrt(copies)), LABELS, 4, LAWS[model], copies)


def hold_to_law(drawn, split, model, stripe, trials, dense=SOME_DENSE):
    rates, inside = split_rates(*split.weights, LABELS, split.copies)
    sampler = SplitSampler(drawn, 0, View(), False, 1, stripe, dense)
    counts = multiplicities(sampler, len(rates), trials)
    chances = without_loops(CHANCES[model](upper(rates))).ravel()
    for part in (inside.ravel(), ~inside.ravel()):
        assert_independent_edges(counts[:, part], chances[part])
    assert_independent_edges(counts, chances)
    return sampler


@pytest.mark.slow
@pytest.mark.parametrize("model", ["nr", "grg"])
@pytest.mark.parametrize(("copies", "stripe"), [(1, None), (1, 9), (3, None), (3, 25), (5, 12)])
@ways
def test_pairs(model, copies, stripe, dense, scale):
    split = split_of(model, copies)
    sampler = hold_to_law(split, split, model, stripe, 1000 * scale, dense)
    assert bool(sampler._members) == (dense > 0)
    assert sampler._walks or dense > SOME_DENSE
    assert (sampler.stripes > 1) == bool(stripe)
    assert copies < 5 or len(set(sampler._row_ranges.width)) > 2  # rows are cut at different copies


@pytest.mark.slow
@pytest.mark.parametrize("model", ["nr", "grg"])
@pytest.mark.parametrize("stripe", [None, 9, 2])
@ways
def test_pairs_near_the_limits(model, stripe, dense, scale):
    split = split_of(model, inner=EXTREME, outer=LOPSIDED)
    sampler = hold_to_law(split, split, model, stripe, 1000 * scale, dense)
    assert _ACROSS in sampler._walks


@pytest.mark.slow
@pytest.mark.parametrize("part", [0, 1])
def test_rates_that_are_two_percent_off_fail(part):
    split = split_of(copies=3)
    weights = [each * np.sqrt(1.02 if k == part else 1) for k, each in enumerate(split.weights)]
    hold_to_law(split, split, "nr", None, 16_000)
    with pytest.raises(AssertionError):
        hold_to_law(replace(split, weights=Parts(*weights)), split, "nr", None, 16_000)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["nr", "grg"])
@pytest.mark.parametrize("dense", [0.0, 1e9])
def test_a_million_copies_hold_each_pair_of_rows_to_within_two_percent(model, dense):
    copies, labels = 10**6, np.array([0, 1, 0, 1, 0])
    s, u = np.array([0.9, 0.7, 0.6, 1.1, 0.5]), np.array([0.7, 0.6, 0.8, 0.65, 0.75]) / 1000
    split = SplitLaw(Parts(s, u), labels, 2, LAWS[model], copies)
    seen = np.zeros((2, 5, 5), np.int64)
    for batch in batches_of(SplitSampler(split, 0, View(), False, pairs_an_edge=dense)):
        row, other = batch.src // copies, batch.dst // copies
        crosses = (batch.src % copies != batch.dst % copies) | (labels[row] != labels[other])
        assert batch.crossing_edges == crosses.sum()
        np.add.at(seen, (crosses.astype(int), row, other), 1)
    inner = np.triu(labels[:, None] == labels, 1) * copies
    outer = (
        np.triu(np.full((5, 5), copies**2), 1)
        - inner
        + np.eye(5, dtype=int) * (copies * (copies - 1) // 2)
    )
    pairs, rates = np.stack([inner, outer]), np.stack([np.outer(s, s), np.outer(u, u)])
    assert_tails(stats.binom(pairs, CHANCES[model](rates)), seen)
    for place in zip(*np.nonzero(pairs), strict=True):
        wrong = rates.copy()
        wrong[place] *= 1.02
        with pytest.raises(AssertionError):
            assert_tails(stats.binom(pairs, CHANCES[model](wrong)), seen)


@pytest.mark.slow
@pytest.mark.parametrize(("copies", "stripe"), [(2, None), (4, 12)])
@ways
def test_repeats_and_loops(copies, stripe, dense, scale):
    split = split_of(copies=copies)
    rates, _ = split_rates(*split.weights, LABELS, copies)
    sampler = SplitSampler(split, 0, View(multi=True), False, 1, stripe, dense)
    assert_poisson_edges(multiplicities(sampler, len(rates), 1000 * scale), upper(rates))


@pytest.mark.slow
@pytest.mark.parametrize("outer", [OUTER, LOPSIDED])
@pytest.mark.parametrize(
    ("copies", "stripe"), [(1, None), (1, 2), (1, 9), (3, 2), (7, 11), (7, 60)]
)
@ways
def test_a_seed_has_one_graph_from_either_end_and_under_multi(outer, copies, stripe, dense):
    split = split_of(copies=copies, outer=np.minimum(outer, 9))
    for seed in range(6):
        once, both, multi = (
            edges_of(SplitSampler(split, seed, *view, 1, stripe, dense)).tolist()
            for view in ((View(), False), (View(), True), (View(multi=True), False))
        )
        assert both == sorted(once + [edge[::-1] for edge in once])
        assert list(map(tuple, once)) == sorted({(u, v) for u, v in multi if u != v})


def test_large_segments_give_each_vertex_its_degree():
    random = np.random.default_rng(0)
    labels, s = random.integers(0, 2, 3000), random.pareto(1.5, 3000) / 6
    split = SplitLaw(Parts(s, s / 3), labels, 2, LAWS["grg"])
    chances = without_loops(CHANCES["grg"](split_rates(s, s / 3, labels)[0]))
    edges = edges_of(SplitSampler(split, 0, View(), False, 1, 20_000, 0.0))
    degrees, variances = np.bincount(edges.ravel(), minlength=3000), chances * (1 - chances)
    assert_near(len(edges), chances.sum() / 2, variances.sum() / 2)
    assert_tails(stats.poisson(chances.sum(axis=1)), degrees)  # whose tails are the wider


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("copies", [1, 40])
def test_the_sizes_of_stripes_are_foreseen(mirrored, copies):
    rows = 20_000 // copies
    labels, s = np.arange(rows) // 50, np.linspace(0.9, 0.3, rows)
    split = SplitLaw(Parts(s, s / 40), labels, labels[-1] + 1, LAWS["nr"], copies)
    sampler = SplitSampler(split, 0, View(), mirrored, stripe_edges=30_000)
    sizes = [len(batch) for batch in batches_of(sampler)]
    assert sampler.stripe_sizes() == pytest.approx(sizes, rel=0.05, abs=200)
