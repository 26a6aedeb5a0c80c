import numpy as np
import pytest

from support import read


@pytest.mark.slow
@pytest.mark.parametrize("options", ["", "--model chung-lu --directed", "--fit"])
def test_slices_change_no_plan_and_no_byte(cli, monkeypatch, options):
    weights = (np.random.default_rng(0).pareto(1.5, 30_000) * 4).clip(max=9000)
    weights[:700], weights[-1] = 0.0, -0.0
    np.save("w", weights)
    command = f"generate w.npy {options} --shard 1/2 --json -o"
    whole = cli(command, "whole.txt", "--threads", 1).json
    for module in ("numerics.slices", "engine.tables"):
        monkeypatch.setattr(f"edgerain.core.{module}.SLICE_ITEMS", 333)
    assert cli(command, "cut.txt", "--threads", 3).json == whole
    assert (
        len({read(f"{name}.txt.parts/part-00001-of-00002.txt") for name in ("whole", "cut")}) == 1
    )
