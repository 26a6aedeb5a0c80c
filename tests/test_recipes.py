"""The Makefiles of the manual make again what has changed or is missing, and nothing else."""

import os
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import coo_array, triu

from support import ROOT, read, shell, write

pytestmark = pytest.mark.slow


def make(recipe, settings):
    """Run a recipe, and return what it ran."""
    ran = shell(f"make -f {ROOT}/docs/recipes/{recipe} {settings}")
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.slow
def test_the_lfr_sweep_follows_its_weights_and_its_files():
    def run(weights, seeds=1):
        # The picture is drawn in the test of the manual. Here a script only stands in for it.
        settings = f"SCORE=score.py SIZES=20-50 MIXINGS=0.3 SEEDS='{seeds}' WEIGHTS={weights}"
        ran = make("lfr.mk", settings)
        return ran.count("edgerain generate"), ran.count("score.py")

    write("score.py", "open('nmi.png', 'w')")
    truth = Path("lfr/20-50-0.3-1.csv")
    assert run("constant:n=200,mean=8", "1 2") == (2, 1)
    assert run("constant:n=200,mean=8", "1 2") == (0, 0)
    assert run("constant:n=200,mean=8") == (0, 1)
    truth.unlink()
    assert run("constant:n=200,mean=8") == (1, 1)
    for vertices in (300, 250):
        assert run(write("w.txt", "8\n" * vertices)) == (1, 1)
        assert read(truth).count(b"\n") == 1 + vertices


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["wel", "e", "bgf", "graph.gz"])
def test_the_family_of_scales_comes_in_any_format(cli, ending):
    make("scales.mk", f"SCALES=10 FORMAT={ending}")
    assert "edgerain" not in make("scales.mk", f"SCALES=10 FORMAT={ending}")
    cli(f"check scale-10-1.{ending}")
    assert b'"edges": 16384,' in read(f"scale-10-1.{ending}.json")


@pytest.mark.slow
def test_the_family_of_scales_follows_its_weights_and_its_files():
    targets = "SCALES=10 FORMAT=e all plan-10-1.json"
    make("scales.mk", targets)
    os.remove("scale-10-1.v")
    assert make("scales.mk", targets).count("edgerain") == 1
    assert read("scale-10-1.v").count(b"\n") == 1024
    assert make("scales.mk", f"{targets} WEIGHTS=constant:n=999,mean=32").count("edgerain") == 2
    assert read("scale-10-1.v").count(b"\n") == 999
    assert b"n=999" in read("plan-10-1.json")


def triangles(src, dst, vertices):
    """Count the triangles among these edges, without their loops and repeats."""
    both = coo_array(
        (np.ones(2 * len(src), bool), (np.r_[src, dst], np.r_[dst, src])), [vertices] * 2
    )
    upper = triu(both.tocsr(), 1).tocsr().astype(np.int64)
    return (upper @ upper).multiply(upper).sum()


def kronecker(scale):
    """Draw the edges of Graph500's Kronecker graph, which picks a quadrant for each bit."""
    chances = [0.57, 0.19, 0.19, 0.05]
    quadrants = np.random.default_rng(1).choice(4, (16 << scale, scale), p=chances)
    bits = 1 << np.arange(scale)
    return (quadrants // 2) @ bits, (quadrants % 2) @ bits


@pytest.mark.slow
def test_a_kronecker_graph_has_more_triangles_as_the_manual_says():
    make("scales.mk", "SCALES=13")
    src, dst, _ = np.loadtxt("scale-13-1.wel", np.int64).T
    assert triangles(*kronecker(13), 2**13) > 4 * triangles(src, dst, 2**13) > 0
    assert "Kronecker graph has far more triangles" in (ROOT / "docs" / "datasets.md").read_text()
