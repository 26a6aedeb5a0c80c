import numpy as np
import pytest
from scipy import stats

from edgerain.core.numerics.normal import normal_quantile


def test_normal_quantiles():
    shares = np.concatenate([np.geomspace(1e-300, 0.4, 500), np.linspace(0.01, 0.999, 500)])
    assert normal_quantile(shares) == pytest.approx(stats.norm.ppf(shares), rel=1e-13)
