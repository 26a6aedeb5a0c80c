import numpy as np
import pytest
from scipy import stats

from edgerain.core.engine.arrivals import View
from support import (
    assert_near,
    assert_poisson_edges,
    assert_tails,
    batches_of,
    edges_of,
    multiplicities,
    rate_matrix,
)
from support.engine import INWARD, LIGHT, MIXED, RUNS, TRIALS, graph, hold_to_law


@pytest.mark.slow
@pytest.mark.parametrize(
    ("out", "into"), [(LIGHT, None), (MIXED, None), (RUNS, None), (MIXED, INWARD)]
)
def test_multiplicities_are_poisson(out, into, scale):
    sampler = graph(out, into, stripe=14, view=View(multi=True))
    assert_poisson_edges(multiplicities(sampler, len(out), TRIALS * scale), rate_matrix(out, into))


@pytest.mark.parametrize("weights", [LIGHT, MIXED, RUNS])
@pytest.mark.parametrize("seed", range(5))
def test_all_views_of_a_seed_agree(weights, seed):
    def listed(mirrored=False, **view):
        sampler = graph(weights, stripe=3, view=View(**view), mirrored=mirrored, seed=seed)
        times = [t for batch in batches_of(sampler) for t in batch.time.tolist()]
        pairs = list(map(tuple, edges_of(sampler).tolist()))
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


@pytest.mark.slow
@pytest.mark.parametrize("until", [0.1, 0.25, 0.5, 1.0])
@pytest.mark.parametrize("into", [None, INWARD])
def test_a_snapshot_has_the_law_of_its_time(until, into, scale):
    sampler = graph(MIXED, into, view=View(until=until))
    hold_to_law(sampler, until * rate_matrix(MIXED, into), "nr", TRIALS * scale)


def test_arrival_times_are_uniform_even_past_one_batch():
    sampler = graph([1e6, 1e6], view=View(multi=True, times=True))
    times = np.concatenate([batch.time.copy() for batch in batches_of(sampler)])
    assert_tails(stats.poisson(1e6 / 50), np.bincount((times * 50).astype(int)))
    assert_tails(stats.poisson([2.5e5, 5e5, 2.5e5]), np.bincount(edges_of(sampler).sum(axis=1)))


def test_a_snapshot_may_be_shorter_than_a_written_time(cli):
    manifest = cli("generate list:1000x1e25 --until 1e-23 --format null --json").json
    assert manifest["expected_edges"] == pytest.approx(47_534, abs=0.5)
    assert_near(manifest["edges"], 47_534, 47_534)
