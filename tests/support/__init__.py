"""What the tests share: the laws as plain formulas, the statistical verdicts, and processes."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from scipy import stats

from edgerain.core.values.arrays import Scratch, word

ROOT = Path(__file__).resolve().parents[2]
EDGERAIN = [sys.executable, "-m", "edgerain.cli"]

# The chance that one verdict fails a correct sampler. It was fixed before any test was run.
ALPHA = 1e-6
SIGMAS = float(stats.norm.isf(ALPHA / 2))

quickly = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)

CHANCES = {
    "nr": lambda rate: -np.expm1(-rate),
    "chung-lu": lambda rate: np.minimum(rate, 1.0),
    "grg": lambda rate: rate / (1 + rate),
}


def data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip("the real data in ../shared/data is absent")
    return path


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def read(name):
    return Path(name).read_bytes()


def contents():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def rate_matrix(out, into=None, bipartite=False):
    """The rate of each pair as it is listed, with loops on the diagonal."""
    rates = np.outer(out, out if into is None else into) / np.sum(out)
    if bipartite:
        return np.pad(rates, [(0, len(into)), (len(out), 0)])
    return rates if into is not None else upper(rates)


def upper(rates):
    return np.triu(rates, 1) + np.diag(np.diag(rates) / 2)


def without_loops(matrix):
    return matrix * (1 - np.eye(len(matrix)))


def batches_of(sampler):
    scratch = vars(sampler).setdefault("scratch_of_the_test", Scratch())
    for stripe in range(sampler.stripes):
        yield from sampler.batches(stripe, scratch)


def edges_of(sampler):
    return np.concatenate([np.column_stack([b.src, b.dst]) for b in batches_of(sampler)])


def reseeded(sampler, trials):
    """A sampler planned with seed 0, under one seed after another, without planning again."""
    (name,) = {"_seed", "_process", "_background"} & vars(sampler).keys()
    for seed in map(word, range(trials)):
        setattr(sampler, name, seed if name == "_seed" else vars(sampler)[name]._replace(seed=seed))
        yield sampler


def multiplicities(sampler, vertices, trials):
    """By trial, how often each ordered pair is listed."""
    counts = np.zeros((trials, vertices * vertices), np.int32)
    for trial, same in enumerate(reseeded(sampler, trials)):
        for batch in batches_of(same):
            counts[trial] += np.bincount(batch.src * vertices + batch.dst, None, vertices**2)
    return counts


def assert_tails(distribution, observed):
    """No count lies in a tail that all of them together reach with a chance below ALPHA."""
    tails = np.minimum(distribution.cdf(observed), distribution.sf(np.asarray(observed) - 1))
    worst = np.argmin(tails)
    assert np.ravel(tails)[worst] > ALPHA / (2 * np.size(tails)), (
        f"{np.ravel(observed)[worst]} at {worst}, {np.ravel(distribution.mean())[worst]} expected"
    )


def assert_near(observed, mean, variance):
    assert abs(observed - mean) <= SIGMAS * np.sqrt(variance) + 1e-9, (observed, mean, variance)


def assert_independent_edges(present, chances):
    """Each cell's frequency, that of each two together, and the total."""
    chances, trials = np.clip(np.ravel(chances), 0, 1), len(present)
    assert present.max() <= 1
    assert_tails(stats.binom(trials, chances), present.sum(axis=0))
    assert_near(present.sum(), trials * chances.sum(), trials * (chances * (1 - chances)).sum())
    live = np.flatnonzero(chances)[:600]
    some, apart = present[:, live].astype(np.float32), np.triu_indices(len(live), 1)
    if len(live) > 1:
        both = np.outer(chances[live], chances[live])
        assert_tails(stats.binom(trials, both[apart]), (some.T @ some)[apart])


def assert_poisson_edges(counts, rates):
    """Each cell's total, and how often it is 0 and 1."""
    rates, trials = np.ravel(rates), len(counts)
    assert_tails(stats.poisson(trials * rates), counts.sum(axis=0))
    assert_near(counts.sum(), trials * rates.sum(), trials * rates.sum())
    for value in (0, 1):
        assert_tails(stats.binom(trials, stats.poisson.pmf(value, rates)), (counts == value).sum(0))


def process(words, env=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    return subprocess.Popen(
        [*EDGERAIN, *words.split()], env={**os.environ, **(env or {})}, **options
    )


def shell(script, **options):
    """Runs a line of bash in which `edgerain` is this program."""
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    options = {"capture_output": True, "text": True, **options}
    env = {**os.environ, "PATH": path, "EDGERAIN_TRACEBACK": "", **options.pop("env", {})}
    return subprocess.run(["bash", "-o", "pipefail", "-c", script], env=env, **options)


def failing(error, real, when=lambda *arguments: True):
    """A system call that answers with this error whenever its arguments meet the condition."""

    def call(*arguments, **options):
        if when(*arguments):
            raise OSError(error, os.strerror(error))
        return real(*arguments, **options)

    return call


def finish(started, status=0):
    out, err = started.communicate(timeout=600)
    assert started.returncode == status, err
    return out, err


def wait_for(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
