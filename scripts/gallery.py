"""Draw the gallery's pictures, and that of `check`, into docs/images.

Usage: gallery.py NETWORK, where NETWORK is the edge list of a real network.
"""

import contextlib
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from edgerain.checking.plot import BLUE, ORANGE, draw_against, draw_graph, spring_layout
from edgerain.cli.main import run

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
GROWING = {
    "equal": "constant:n=20,mean=3",
    "two levels": "list:4x9,16x1.5",
    "Pareto": "powerlaw:n=20,exponent=2.2,mean=3",
}


def generate(words: str) -> tuple[Any, Any]:
    """Run `edgerain generate` with these arguments, and return its edges and table of vertices."""
    if run(f"generate {words} -o g.npy --vertices v.csv --quiet".split()):
        raise SystemExit(1)
    return np.load("g.npy"), np.genfromtxt("v.csv", delimiter=",", names=True)


def growth() -> Figure:
    """Draw three small graphs at four times each, with the new edges in orange."""
    figure = Figure(figsize=(9, 6.6), layout="constrained")
    for row, (name, weights) in zip(figure.subplots(3, 4), GROWING.items(), strict=True):
        places, before = spring_layout(20, generate(weights)[0]), set()
        for axes, until in zip(row, (0.1, 0.25, 0.5, 1), strict=True):
            edges, table = generate(f"{weights} --until {until}")
            draw_graph(axes, places, edges, size=10 + 14 * table["weight"])
            now = set(map(tuple, edges.tolist()))
            for pair in now - before:
                axes.plot(*places[list(pair)].T, color=ORANGE, linewidth=1.4, zorder=1)
            axes.set_title(f"{name}, {until:.0%}: {len(edges)} edges", fontsize=10)
            before = now
    return figure


def fit(network: str) -> Figure:
    """Plot generated degrees against those of a real network, without and with fitting."""
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    real = generate(f"degrees:{network}")[1]["weight"]
    for axes, option in zip(figure.subplots(1, 2, sharey=True), ("", "--fit"), strict=True):
        observed = np.bincount(
            generate(f"degrees:{network} {option}")[0].ravel(), minlength=len(real)
        )
        draw_against(axes, observed, real, "degree in the real network")
        hub = f"largest hub {observed[real.argmax()]:,} of {real.max():,.0f}"
        axes.set_title(f"{'with' if option else 'without'} --fit: {hub}")
    return figure


def structure() -> Figure:
    """Draw graphs from one set of weights: alone, with communities, and with geometry."""
    figure = Figure(figsize=(12, 4.2), layout="constrained")
    plain, planted, flat = figure.subplots(1, 3)
    weights = "powerlaw:n=400,exponent=2.6,mean=7,max=40"
    edges, _ = generate(weights)
    draw_graph(plain, spring_layout(400, edges), edges)
    plain.set_title("the weights alone")
    edges, table = generate(f"{weights} --communities 6 --mixing 0.06")
    draw_graph(
        planted, spring_layout(400, edges, 400), edges, [f"C{c:.0f}" for c in table["community"]]
    )
    planted.set_title("--communities 6 --mixing 0.06")
    edges, table = generate(f"{weights} --dimension 2 --decay 3")
    places = np.column_stack([table["x0"], table["x1"]])
    inside = (np.abs(np.diff(places[edges], axis=1)) < 0.5).all(axis=(1, 2))
    draw_graph(flat, places, edges[inside], BLUE)
    flat.set_title("--dimension 2 --decay 3")
    return figure


if __name__ == "__main__":
    real_network = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for title, picture in {
            "growth": growth(),
            "fit": fit(real_network),
            "structure": structure(),
        }.items():
            picture.savefig(IMAGES / f"{title}.png", dpi=100)
        run(
            [
                "generate",
                "powerlaw:n=300,exponent=2.5,mean=6",
                "--dimension",
                "2",
                "-o",
                "graph.txt",
                "-q",
            ]
        )
        run(["check", "graph.txt", "--plot", str(IMAGES / "check.png"), "-q"])
