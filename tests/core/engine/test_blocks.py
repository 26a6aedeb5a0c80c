import numpy as np

from support import (
    rate_matrix,
)
from support.engine import HEAVY, LIGHT, MIXED, RUNS, TRIALS, graph, hold_to_law


def test_the_inputs_take_the_paths_that_they_are_named_for():
    tables = {
        name: graph(w, stripe=7)._plan.tables
        for name, w in zip("lhmr", (LIGHT, HEAVY, MIXED, RUNS), strict=True)
    }
    assert [tables[name].heavy_vertices.sum() for name in "lhmr"] == [0, 3, 3, 4]
    assert len(tables["r"].run_start) > 0
    assert len(tables["l"].light_weight) >= 5
    assert graph(MIXED, stripe=2).stripes > len(
        graph(MIXED, stripe=2)._plan.blocks
    )  # a hub's row is cut


def test_hubs_that_waste_few_arrivals_stay_light_and_keep_the_law(scale):
    weights = [9, 8] + [2.5] * 10 + [1] * 40
    sampler = graph(weights, stripe=30)
    assert np.sqrt(sum(weights)) / 2 < 8 < sampler._plan.tables.heavy_from
    hold_to_law(sampler, rate_matrix(weights), "nr", TRIALS * scale)
