import numpy as np
import pytest
from scipy import stats

from edgerain.core.weights import distributions


@pytest.mark.slow
@pytest.mark.parametrize(
    ("made", "law"),
    [
        (lambda n: distributions.powerlaw(n, 2.5, 16), stats.pareto(1.5)),
        (lambda n: distributions.exponential(n, 16), stats.expon()),
        (lambda n: distributions.lognormal(n, 16, 1.5), stats.lognorm(1.5)),
        (lambda n: distributions.uniform(n, 2, 30), stats.uniform(2, 28)),
    ],
)
def test_distributions_give_their_quantiles(made, law):
    quantiles = law.isf((np.arange(10**5) + 0.5) / 10**5)
    weights = made(10**5).expanded()
    assert weights.mean() == pytest.approx(16, rel=1e-12)
    assert weights == pytest.approx(quantiles * (16 / quantiles.mean()), rel=1e-3, abs=2e-5)
    assert len(made(2**40).values) < 50_000


@pytest.mark.slow
@pytest.mark.parametrize("exponent", [1.5, 2, 2.5])
def test_a_capped_power_law_is_a_truncated_one(exponent):
    weights = distributions.powerlaw(10**5, exponent, 16, cap=1000).expanded()
    assert weights.mean() == pytest.approx(16, rel=1e-9)
    assert 950 < weights.max() <= 1000
    law = stats.truncpareto(exponent - 1, 1000 / weights[-1], scale=weights[-1])
    assert weights == pytest.approx(law.isf((np.arange(10**5) + 0.5) / 10**5), rel=3e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("exponent", "cap", "law"),
    [
        (2.5, None, stats.pareto(1.5, scale=5)),
        (2, 50, stats.truncpareto(1, 10, scale=5)),
        (1, 50, stats.loguniform(5, 50)),
        (0, 50, stats.uniform(5, 45)),
        (2, 5, stats.randint(5, 6)),
    ],
)
def test_a_power_law_by_its_range(exponent, cap, law):
    weights = distributions.powerlaw_between(10**5, exponent, 5, cap).expanded()
    assert weights == pytest.approx(law.isf((np.arange(10**5) + 0.5) / 10**5), rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("exponent=2,min=5", "Add max="),
        ("exponent=3,min=5,mean=9", "in place of mean="),
        ("exponent=3,min=0", "above 0"),
        ("exponent=3,min=5,max=4", "min=5 is above max=4"),
    ],
)
def test_a_range_that_is_none_is_refused(cli, keys, message):
    assert message in cli(f"weights powerlaw:n=10,{keys}", status=2).err
