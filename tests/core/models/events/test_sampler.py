import numpy as np
import pytest
from scipy import stats

from edgerain.core.models.events.sampler import Clock, EventsSampler, contact_rate
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import (
    ALPHA,
    assert_poisson_edges,
    assert_tails,
    batches_of,
    rate_matrix,
    without_loops,
)

PLAIN, INWARD = [4, 1, 6, 0, 7, 2], [1, 5, 5, 3, 0, 6]


def contacts(rates, clock, multi=False, span=2**17):
    sampler = EventsSampler(rates, 0, clock, multi, span)
    found = [
        [column.copy() for column in (b.src, b.dst, b.time, b.end)] for b in batches_of(sampler)
    ]
    return [np.concatenate(column) for column in zip(*found, strict=True)]


@pytest.mark.parametrize(
    ("out", "into", "bipartite", "multi"),
    [
        (PLAIN, None, False, False),
        (PLAIN, None, False, True),
        (PLAIN, INWARD, False, False),
        (PLAIN, INWARD, False, True),
        (PLAIN, INWARD, True, False),
        ([3] * 6 + [1] * 7, None, False, False),
        ([1, 1e15, 2, 0.5], None, False, False),
        ([1, 50, 2, 1], [3, 45, 0, 6], False, False),
    ],
)
def test_each_pair_meets_as_a_poisson_process(out, into, bipartite, multi, scale):
    rates = Rates.of(
        *(Weights.of(w) for w in (out, into) if w), directed=bool(into) and not bipartite
    )
    expected, duration = rate_matrix(out, into, bipartite), 20_000 * scale
    expected = expected if multi else without_loops(expected)
    src, dst, time, _ = contacts(rates, Clock(float(duration)), multi, span=700)
    assert (np.diff(time) >= 0).all()
    assert 0 <= time[0] <= time[-1] < duration
    cells = time.astype(int) * expected.size + src * len(expected) + dst
    assert_poisson_edges(
        np.bincount(cells, None, duration * expected.size).reshape(duration, -1), expected
    )
    assert contact_rate(rates, multi) == pytest.approx(expected.sum())


def test_a_pairs_gaps_are_exponential_across_spans():
    src, dst, time, _ = contacts(Rates.of(Weights.of(PLAIN)), Clock(2e4), span=25)
    gaps = np.diff(time[(src == 2) & (dst == 4)])
    assert stats.kstest(gaps, stats.expon(scale=20 / 42).cdf).pvalue > ALPHA


@pytest.mark.parametrize(("fixed", "mean"), [(0.4, 0.0), (0.0, 0.4)])
@pytest.mark.parametrize("moment", [0.2, 1.5])
def test_the_chance_of_being_in_contact(fixed, mean, moment, scale):
    """Under one seed, 400 pairs of equal rate are 400 independent trials."""
    side, touching, seeds = Weights.of([30.0] * 20), 0, 60 * scale
    for seed in range(seeds):
        sampler = EventsSampler(
            Rates.of(side, side), seed, Clock(2.0, 0.0, fixed, mean, True), False
        )
        for batch in batches_of(sampler):
            now = (batch.time <= moment) & (moment < batch.end)
            touching += len(np.unique(batch.src[now] * 40 + batch.dst[now]))
    lived = min(fixed, moment) if fixed else mean * -np.expm1(-moment / mean)
    assert_tails(stats.binom(400 * seeds, -np.expm1(-1.5 * lived)), touching)


def test_a_longer_duration_only_adds_and_ticks_only_round():
    rates = Rates.of(Weights.of(PLAIN))
    short, long, ticked = (
        contacts(rates, c, span=50) for c in (Clock(30.0), Clock(90.0), Clock(30.0, 100.0))
    )
    for own, more in zip(short[:3], long[:3], strict=True):
        assert own.tolist() == more[long[2] < 30].tolist()
    assert ticked[2].tolist() == np.floor(short[2] * 100).tolist()
