import numpy as np
import pytest

from edgerain.core.engine.tiles import draw_stripe
from edgerain.core.weights.laws import LAWS, rate_for_probability
from support import (
    assert_independent_edges,
    multiplicities,
    rate_matrix,
)
from support.engine import HEAVY, INWARD, LIGHT, MIXED, RUNS, TRIALS, graph, hold_to_law


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize(
    ("weights", "stripe"),
    [(LIGHT, None), (LIGHT, 7), (HEAVY, None), (MIXED, 2), (MIXED, 12), (RUNS, 9)],
)
def test_pairs_are_independent_edges(weights, stripe, model, scale):
    hold_to_law(
        graph(weights, model=model, stripe=stripe), rate_matrix(weights), model, TRIALS * scale
    )


@pytest.mark.slow
@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("bipartite", [False, True])
def test_two_sides(bipartite, model, scale):
    sampler = graph(MIXED, INWARD, bipartite, model, stripe=9)
    hold_to_law(sampler, rate_matrix(MIXED, INWARD, bipartite), model, TRIALS * scale)


@pytest.mark.parametrize("chance", [0.05, 0.3, 0.99])
def test_erdos_renyi(chance, scale):
    sampler = graph([12 * rate_for_probability(chance)] * 12, stripe=40 * chance)
    present = multiplicities(sampler, 12, TRIALS * scale)
    assert_independent_edges(present, np.triu(np.full((12, 12), chance), 1))


@pytest.mark.slow
@pytest.mark.parametrize("weights", [LIGHT, MIXED])
@pytest.mark.parametrize("error", [0.98, 1.02])
def test_a_rate_that_is_two_percent_off_fails(weights, error):
    sampler = graph(weights, stripe=20)
    sampler._process = sampler._process._replace(total=sampler._process.total / error)
    with pytest.raises(AssertionError):
        hold_to_law(sampler, rate_matrix(weights), "nr", 4 * TRIALS)


def test_a_diagonal_tile_at_full_rate_fails(monkeypatch):
    def draw_with_doubled_diagonal(process, tables, scratch, tiles, src, dst):
        after = tiles.first_column + 1
        diagonal = tiles._replace(end_column=after)
        rest = tiles._replace(first_column=after)
        doubled = process._replace(total=process.total / 2)
        used = draw_stripe(doubled, tables, scratch, diagonal, src, dst)
        more = (
            -1 if used < 0 else draw_stripe(process, tables, scratch, rest, src[used:], dst[used:])
        )
        return more if more < 0 else used + more

    sampler = graph(LIGHT, stripe=7)
    monkeypatch.setattr(
        "edgerain.core.models.graph.sampler.draw_stripe", draw_with_doubled_diagonal
    )
    with pytest.raises(AssertionError, match="expected"):
        hold_to_law(sampler, rate_matrix(LIGHT), "nr", TRIALS)
