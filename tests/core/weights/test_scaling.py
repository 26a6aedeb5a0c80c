import numpy as np
import pytest

from support import assert_near
from support.commands import MEDIUM_POWER, counts


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "mean"),
    [
        ("generate constant:n=1000,mean=10 --multi", 5000),
        ("gnp 65536 0.0001", 65536 * 65535 / 2e4),
        ("gnp 2e8 1e-12", 2e4),
        ("gnp 5e9 1e-17", 125),
        ("gnp 4 0.2 --directed", 2.4),
        ("hypergraph constant:n=1000,mean=3 --sizes 3 --multi", 1000),
        (f"generate {MEDIUM_POWER} --edges 1e4", 1e4),
        ("generate list:300x1e-320 --edges 100", 100),
        ("generate list:300x1e290 --bipartite list:50x1e-200 --edges 100", 100),
        ("hypergraph list:3x1e290 --sizes 1", 3),
        (f"generate {MEDIUM_POWER} --edges 1e4 --model grg --directed", 1e4),
        (f"generate {MEDIUM_POWER} --edges 1e4 --until 0.25", 1e4),
        (f"generate {MEDIUM_POWER} --edges 1e4 --dimension 2 --decay 1.3", 1e4),
        (f"generate {MEDIUM_POWER} --edges 1e4 --communities 30 --mixing 0.1", 1e4),
        (f"events {MEDIUM_POWER} --edges 1e4 --duration 7", 1e4),
        (f"hypergraph {MEDIUM_POWER} --edges 1e4 --sizes 2:1,4:1", 1e4),
        (f"generate {MEDIUM_POWER} --mean-degree 2 --multi", 3e4),
    ],
)
def test_edges_on_average(cli, command, mean):
    assert cli(command, "--dry-run", "--json").json["expected_edges"] == pytest.approx(
        mean, rel=1e-5
    )
    assert_near(np.mean(counts(cli, command, 10)), mean, mean / 10)
