import numpy as np
import pytest

from edgerain.core.models.forecast import degree_variances
from edgerain.core.models.geometry.torus import averaged_chances, averaged_degrees
from edgerain.core.weights.laws import CHUNG_LU
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from support import CHANCES, without_loops

NEAR_THE_CORNER = 1490 + np.arange(1, 1501) / 100


def test_a_steep_decay_expects_what_it_draws(cli):
    np.save("w.npy", NEAR_THE_CORNER)
    manifest = cli("generate w.npy --dimension 2 --decay 1000 -o g.npy --json").json
    assert manifest["expected_edges"] == pytest.approx(1_121_215, rel=1e-5)
    cli("check g.npy --strict")


@pytest.mark.slow
@pytest.mark.parametrize("decay", [1.01, 3, 12, 13, 40, 200, 1000])
@pytest.mark.parametrize("spread", [1e-4, 0.01, 0.1, 3])
def test_geometric_sums_equal_those_over_all_pairs(decay, spread):
    weights = 450 * np.exp(spread * np.linspace(-1, 1, 450))
    chances = without_loops(averaged_chances(decay, np.outer(weights, weights) / weights.sum()))
    rates = Rates.of(Weights(weights))
    assert averaged_degrees(rates, decay).sum() == pytest.approx(chances.sum(), rel=2e-5)
    variance = averaged_degrees(rates, decay, variance=True).sum()
    assert variance == pytest.approx((chances * (1 - chances)).sum(), rel=0.02)


def test_chung_lus_variance_at_its_corner():
    weights = NEAR_THE_CORNER
    chances = without_loops(CHANCES["chung-lu"](np.outer(weights, weights) / weights.sum()))
    found = degree_variances(Rates.of(Weights(weights)), CHUNG_LU, 0, 1.0)
    assert found == pytest.approx((chances * (1 - chances)).sum(1), rel=1e-6)


def test_edges_are_met_at_a_steep_decay_and_a_rough_scale_still_replays(cli, monkeypatch):
    np.save("w.npy", NEAR_THE_CORNER)
    command = "generate w.npy --dimension 1 --decay 1000 --edges 1121000 -o g.npy --json"
    fine = cli(command).json
    assert (fine["expected_edges"], fine["fine_scale"]) == (pytest.approx(1_121_000), True)
    cli("replay g.npy.json --format null")
    with monkeypatch.context() as earlier:
        earlier.setattr("edgerain.core.models.geometry.model.is_sharp", lambda *_: False)
        assert cli(command).json["checksum"] != fine["checksum"]
    cli("replay g.npy.json --format null")
    cli("check g.npy --strict")
