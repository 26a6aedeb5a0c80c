import numpy as np
from scipy import stats

from edgerain.core.weights.shuffle import permutation
from support import ALPHA


def test_every_order_is_equally_likely():
    _, counts = np.unique(
        [permutation(4, seed) for seed in range(12_000)], axis=0, return_counts=True
    )
    assert len(counts) == 24
    assert stats.chisquare(counts).pvalue > ALPHA
