"""Tiny graphs at the ends of every stated range, against the law worked out pair by pair."""

import math

import mpmath
import numpy as np
import pytest
from scipy import stats

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_shell
from edgerain.inputs.loading import load_model
from edgerain.jobs.job import Job
from support import CHANCES, assert_tails, batches_of, multiplicities, without_loops
from support.laws import split_rates

SHAPE = np.array([4, 1, 6, 0, 7, 2, 0.01])
SIZES = [5e-324, 1e-300, 1e-150, 1e-20, 1e-3, 1, 1e3, 1e8, 1e15, 1e22, 1e25, 1e100, 1e200, 4e298]
UNEVEN = [
    [1e299, 1, 2, 0.5],
    [1e150, 1e150, 1, 1e-150, 3],
    [1e200, 1e100, 1e100, 3e99, 1],
    [1e16, 1e8, 2e8, 1, 1e-8],
    [5e-324, 1e-310, 2, 3],
]
WEIGHTS = [*((SHAPE * size).tolist() for size in SIZES), *UNEVEN]
TRIALS = 300


def model_of(weights, **settings):
    return load_model(Job.of({"weights": "list:" + ",".join(map(repr, weights)), **settings}))[0]


def log_rates(weights):
    """ln(x y / L) for each pair once, which no size of weight overflows."""
    with np.errstate(divide="ignore"):
        logs = np.log(weights)
    pairs = np.add.outer(logs, logs) - math.log(math.fsum(weights))
    return np.where(np.triu(np.ones(pairs.shape), 1) > 0, pairs, -np.inf)


def rates_of(weights, factor=1.0):
    return np.exp(np.minimum(log_rates(weights) + (math.log(factor) if factor else -np.inf), 700))


def hold_to(model, chances, trials=TRIALS):
    counts = multiplicities(model.sampler(False, 1), len(chances), trials).sum(axis=0)
    assert_tails(stats.binom(trials, np.where(chances > 1e-200, chances, 0).ravel()), counts)


@pytest.mark.parametrize("law", CHANCES)
@pytest.mark.parametrize("weights", WEIGHTS, ids=max)
def test_weights(weights, law):
    model, chances = model_of(weights, model=law), CHANCES[law](rates_of(weights))
    assert model.expected_edges == pytest.approx(chances.sum(), rel=1e-5)
    hold_to(model, chances)


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS[4:], ids=max)
def test_snapshots(weights):
    telling = np.exp(-np.maximum(log_rates(weights).max(), 0)) * np.array([0.3, 1])
    for until in [0.0, 5e-324, 1e-30, 1.5e-22, 1 - 1e-16, *telling.tolist()]:
        model, chances = model_of(weights, until=until), CHANCES["nr"](rates_of(weights, until))
        assert model.expected_edges == pytest.approx(chances.sum(), rel=1e-5)
        hold_to(model, chances)
        if rates_of(weights, until).max() < 100 and weights not in UNEVEN:
            multi = model_of(weights, until=until, multi=True)
            counts = multiplicities(multi.sampler(False, 1), len(weights), TRIALS).sum(axis=0)
            pairs = np.isfinite(log_rates(weights))
            assert_tails(
                stats.poisson(TRIALS * rates_of(weights, until)[pairs]), counts[pairs.ravel()]
            )


@pytest.mark.parametrize("weights", WEIGHTS, ids=max)
def test_durations(weights):
    busiest = log_rates(weights).max()
    for duration in [0.0, 5e-324, 1e-30, 1.0, 1e30, math.exp(min(math.log(3000) - busiest, 69))]:
        means = rates_of(weights, duration)
        try:
            model = model_of(weights, command="events", duration=duration)
        except InputError as error:
            assert means.max() > 1e299, error  # noqa: PT017
            assert "--duration" in for_shell(error.message)  # noqa: PT017
            continue
        assert model.expected_edges == pytest.approx(means.sum(), rel=1e-5)
        if means.sum() < 1e6:
            counts = multiplicities(model.sampler(False, 1), len(weights), 3).sum(axis=0)
            assert_tails(stats.poisson(3 * means.ravel()), counts)
            assert all(
                b.time.max(initial=0) <= duration for b in batches_of(model.sampler(False, 1))
            )


@mpmath.workdps(40)
def chance_over_positions(log_rate, decay):
    """The integral of 1 - exp(-(q / (g V))^A) over V from 0 to 1."""
    if log_rate == -np.inf:
        return 0.0
    power = 1 - 1 / mpmath.mpf(decay)
    reach = mpmath.exp(log_rate) / mpmath.gamma(power)
    if (farthest := reach**decay) > 1000:
        return 1.0
    if farthest < 1e-30:  # the first term of the series, which mpmath is slow to find
        return float(mpmath.exp(log_rate) + farthest * (1 - 1 / power))
    return float(-mpmath.expm1(-farthest) + reach * mpmath.gammainc(power, farthest))


@pytest.mark.slow
@pytest.mark.parametrize("decay", [1 + 1e-15, 1 + 1e-6, 1.01, 2, 50, 1000])
@pytest.mark.parametrize("dimension", [1, 3])
def test_decays(decay, dimension):
    for weights in [*WEIGHTS, (np.linspace(0.3, 3, 40) / min(decay - 1, 1)).tolist()]:
        model = model_of(weights, dimension=dimension, decay=float(decay))
        if dimension == 1:
            exact = sum(chance_over_positions(each, decay) for each in log_rates(weights).ravel())
            assert model.expected_edges == pytest.approx(exact, rel=1e-4)
        columns = model.vertex_columns()
        places = np.array([columns[f"x{axis}"] for axis in range(dimension)])
        along = np.abs(places[:, :, None] - places[:, None])
        volumes = (2 * np.minimum(along, 1 - along).max(axis=0)) ** dimension + np.eye(len(weights))
        logs = log_rates(np.array(weights)[columns["row"]]) - math.lgamma((decay - 1) / decay)
        hold_to(
            model, CHANCES["nr"](np.exp(np.minimum(decay * (logs - np.log(volumes)), 700))), 100
        )


@pytest.mark.parametrize("weights", WEIGHTS, ids=max)
def test_copied_communities(weights):
    weights = np.minimum(weights, 1e299 / 2).tolist()
    model = model_of(weights, communities="2", mixing=0.25, copies=2)
    labels = np.add.outer(model.vertex_columns()["community"] * 2, [0, 1]).ravel()
    repeated = np.repeat(weights, 2)
    totals = np.bincount(labels, repeated)[labels]
    with np.errstate(divide="ignore"):
        boost = np.log(0.75) + math.log(math.fsum(repeated)) - np.log(np.maximum(totals, 5e-324))
    factors = np.logaddexp(math.log(0.25), np.where(labels[:, None] == labels, boost, -np.inf))
    chances = CHANCES["nr"](np.exp(np.minimum(log_rates(repeated) + factors, 700)))
    assert model.expected_edges == pytest.approx(chances.sum(), rel=1e-5)
    hold_to(model, chances)


@pytest.mark.slow
@pytest.mark.parametrize("mixing", [0.0, 5e-324, 1e-12, 0.5, 1 - 1e-16, 1.0])
@pytest.mark.parametrize("size", SIZES)
def test_fitted_communities(size, mixing):
    weights = (np.array([1, 1, 0.9, 0.8, 0, 1, 0.7, 1, 1]) * size).tolist()
    try:
        model = model_of(weights, communities="3", mixing=mixing, fit=True, copies=2)
    except InputError as error:
        assert size > 1, error  # noqa: PT017
        assert "--fit cannot succeed" in for_shell(error.message)  # noqa: PT017
        return
    columns = model.vertex_columns()
    rates, _ = split_rates(*(columns[k] for k in ("inner_weight", "outer_weight", "community")), 2)
    chances = without_loops(CHANCES["nr"](rates))
    assert chances.sum(axis=1) == pytest.approx(np.repeat(weights, 2), rel=1e-5, abs=1e-90)
    hold_to(model, np.triu(chances))
